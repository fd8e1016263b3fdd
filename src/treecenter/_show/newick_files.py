"""Write a phylogeny, pruned to an answer's tips, as Newick or Nexus."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .._kernels.reading import newick
from .._kernels.trees import sums
from .._model.errors import InputError
from .._model.words import quote
from .._solve.arguments import as_tree
from .._solve.solved import Solved

_SPECIAL_IN_NEWICK = re.compile(r"[\s()\[\]':;,]")
SPECIAL_IN_NEXUS = re.compile(r"[\s()\[\]':;,{}/\\=*\"`+<>-]")


def quoted(name: str, nexus: bool) -> bytes:
    special = SPECIAL_IN_NEXUS if nexus else _SPECIAL_IN_NEWICK
    if special.search(name):
        name = "'" + name.replace("'", "''") + "'"
    return name.encode()


def nexus_file(taxa: Iterable[str], trees: list[bytes]) -> bytes:
    """The trees are rooted, and lack their semicolons."""
    distinct = dict.fromkeys(taxa)
    lines = [b"#NEXUS", b"BEGIN TAXA;", b"  DIMENSIONS NTAX=%d;" % len(distinct), b"  TAXLABELS"]
    lines += [b"    " + quoted(name, nexus=True) for name in distinct]
    lines += [b"  ;", b"END;", b"BEGIN TREES;"]
    for number, tree in enumerate(trees, 1):
        rooted = b"" if tree.upper().startswith(b"[&R]") else b"[&R] "
        lines.append(b"  TREE tree%d = %b%b;" % (number, rooted, tree))
    return b"\n".join([*lines, b"END;\n"])


class Pruned(NamedTuple):
    tips: list[str]
    text: bytes  # without its semicolon


def pruned(solved: Solved, nexus: bool) -> Pruned:
    """The tree that joins the new and the existing sites. Distances and names stay."""
    tree, vertices, places = solved.arrays, solved.vertices, solved.answer.places
    if not vertices.origin.phylogeny or places is None or places.shape != "sites":
        raise InputError("a pruned tree needs a phylogeny and sites on it; write a table")
    tree = as_tree(tree, vertices, "a pruned tree")
    sites = vertices.find((*places.labels, *places.existing), "the result")
    if len(inner := sites[~vertices.are_tips(tree.degrees())[sites]]) or not len(sites):
        chosen = (
            f"{quote(vertices.name(inner[0]))} is no tip" if len(inner) else "no site was chosen"
        )
        raise InputError(
            f"a pruned tree keeps tips, and {chosen}; give --tip-sites "
            "(Python: candidates=tree.tips)"
        )
    tree, order = tree.rerooted(int(vertices.all_ids().argmin()))  # at the file's own root
    vertices, is_site = vertices.reordered(order), np.isin(order, sites)
    in_use = sums.subtree_sums(tree.parent, is_site.astype(np.float64)) > 0
    is_fork = np.bincount(tree.parent[1:][in_use[1:]], minlength=len(tree)) > 1
    kept = np.flatnonzero(is_site | is_fork)
    kept = kept[np.argsort(vertices.ids_of(kept))]

    parent: list[int] = []
    tails = []
    row_of = {v: row for row, v in enumerate(kept.tolist())}
    for v, label in zip(kept.tolist(), map(str, vertices.names(kept)), strict=True):
        is_made_up = not is_site[v] and re.fullmatch(r"node\d+_*", label)
        tail = b"" if is_made_up else quoted(label, nexus)
        length, above = Decimal(0), v
        while parent and (above == v or above not in row_of):
            length += Decimal(repr(tree.lengths.item(above)))
            above = tree.parent.item(above)
        tails.append(tail + b":" + digits(length) if parent else tail)
        parent.append(row_of[above] if parent else -1)
    spans = np.zeros((len(kept), 8), np.int64)
    spans[:, 3] = np.cumsum(list(map(len, tails)))
    spans[1:, 2] = spans[:-1, 3]
    text = newick.write(b"".join(tails), spans, np.array(parent, np.int32), 0)
    text += b"".join(b"[%b]" % words.encode() for words in solved.caveats())
    return Pruned(list(map(str, vertices.names(kept[is_site[kept]]))), text)


def digits(number: Decimal) -> bytes:
    number = number.normalize()
    return format(number, "f" if -10 < number.adjusted() < 20 else "e").encode()


@contextmanager
def writer(path: Path) -> Iterator[Callable[[list[Pruned]], None]]:
    trees: list[Pruned] = []
    yield trees.extend
    if trees and path.suffix.startswith(".nex"):
        taxa = (tip for tree in trees for tip in tree.tips)
        path.write_bytes(nexus_file(taxa, [tree.text for tree in trees]))
    elif trees:
        path.write_bytes(b"".join(tree.text + b";\n" for tree in trees))
