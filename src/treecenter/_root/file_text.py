"""A phylogeny file's new text, with every tree rerooted, in its own format or in the other."""

from collections.abc import Sequence
from typing import Any

from .._model.errors import InputError, NotATreeError
from .._model.words import listing, quote
from .._read.dispatch import opened
from .._read.files.input_file import is_file
from .._read.formats import format_of_object
from .._read.phylogenies.document import Document
from .._read.reading import Reading
from .._show.newick.annotations import Owner
from .._show.newick.files import TreeText, file_of
from .midpoint import Rerooting


def rerooted(
    source: Any, reading: Reading, as_nexus: Sequence[bool | None], keep_on: Owner | None
) -> list[bytes]:
    """A new file, in UTF-8, for each of `as_nexus`. None stands for the format of the old."""
    if keep_on not in (None, "node", "branch"):
        raise InputError(f"keep_on is 'node' or 'branch', not {quote(keep_on)}")
    with reading.naming_errors():
        if not is_file(source) or format_of_object(source) is not None:
            raise InputError(f"reroot takes a path or an open file, not a {type(source).__name__}")
        file, format = opened(source, reading)
        if format.holds != "phylogeny":
            raise InputError(
                f"reroot needs Newick or Nexus, not {format.name}; if it is, give --format newick"
            )
        document = Document(file)
        formats = [document.is_nexus if nexus is None else nexus for nexus in as_nexus]
        texts = {
            nexus: _file(document, reading, nexus, keep_on) for nexus in dict.fromkeys(formats)
        }
    return [texts[nexus] for nexus in formats]


def _file(document: Document, reading: Reading, nexus: bool, keep_on: Owner | None) -> bytes:
    trees = [_tree(document, i, reading, nexus, keep_on) for i in range(len(document.entries))]
    if nexus != document.is_nexus:
        return file_of(trees)

    parts, at = [], 0
    for entry, tree in zip(document.entries, trees, strict=True):
        parts += [document.text[at : entry.start], tree.text, b";"]
        at = entry.stop + 1
    rest = document.text[at:]
    return b"".join(parts) + (rest if rest.endswith(b"\n") else rest + b"\n")


def _tree(
    document: Document, index: int, reading: Reading, nexus: bool, keep_on: Owner | None
) -> TreeText:
    if hybrids := document.hybrids(document.entries[index]):
        raise NotATreeError(
            f"tree {index} is a network in extended Newick, with the hybrids "
            f"{listing(list(hybrids), limit=5)}; only a tree has a midpoint root"
        )
    converting = nexus != document.is_nexus
    tree = Rerooting(document, index, reading, keep_on, nexus if converting else None)
    tree.move_root()
    tips = tree.respell() if converting else []
    return TreeText(tree.written(), tips, nexus)
