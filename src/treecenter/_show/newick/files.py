"""Put trees, as text, into a Newick or Nexus file."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from .spelling import unquoted

_STATES_ROOTING = re.compile(rb"(?i)[^(]*?\[&[RU]\]")


class TreeText(NamedTuple):
    text: bytes  # without its semicolon
    tips: list[bytes]  # as the text spells them
    nexus: bool  # whether it is quoted for Nexus, which also suits Newick
    name: bytes = b""


def file_of(trees: Sequence[TreeText]) -> bytes:
    """Nexus if every tree is meant for it, and otherwise Newick."""
    if not all(tree.nexus for tree in trees):
        return b"".join(tree.text + b";\n" for tree in trees)
    spellings = dict.fromkeys(tip for tree in trees for tip in tree.tips)
    # Quotes make another taxon only around an underscore, which is otherwise a blank.
    taxa = {(unquoted(tip), b"_" in tip and tip[:1] == b"'"): tip for tip in spellings}.values()
    lines = [b"#NEXUS", b"BEGIN TAXA;", b"  DIMENSIONS NTAX=%d;" % len(taxa), b"  TAXLABELS"]
    lines += [b"    " + name for name in taxa]
    lines += [b"  ;", b"END;", b"BEGIN TREES;"]
    names = [tree.name or b"tree%d" % number for number, tree in enumerate(trees, 1)]
    if len(set(names)) < len(names):
        names = [b"tree%d" % number for number in range(1, len(trees) + 1)]
    for name, tree in zip(names, trees, strict=True):
        rooted = b"" if _STATES_ROOTING.match(tree.text) else b"[&R] "
        lines.append(b"  TREE %b = %b%b;" % (name, rooted, tree.text))
    return b"\n".join([*lines, b"END;\n"])


@contextmanager
def writer(path: Path) -> Iterator[Callable[[list[TreeText]], None]]:
    trees: list[TreeText] = []
    yield trees.extend
    if trees:
        path.write_bytes(file_of(trees))
