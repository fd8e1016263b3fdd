"""The trees of DendroPy, scikit-bio, ete and Biopython. None of these is imported here."""

from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

import numpy as np

from ..._model.building.blocks import Blocks
from ..._model.labels import Labels, Objects
from ..._model.numbers import Floats, as_floats, check_values, taken
from ..._model.words import count, quote
from ..edge_list import EdgeList
from ..reading import Reading
from .document import SUPPORT
from .nodes import unique_labels

Parts: TypeAlias = Callable[[Any], tuple[Any, Any, Iterable[Any]]]  # name, length and children


def from_dendropy(tree: Any, reading: Reading) -> EdgeList:
    def parts(node: Any) -> tuple[Any, Any, Iterable[Any]]:
        name = node.label if node.taxon is None else node.taxon.label
        return name, node.edge.length, node.child_nodes()

    return _from_nodes(tree.seed_node, parts, reading)


def from_skbio(tree: Any, reading: Reading) -> EdgeList:
    return _from_nodes(tree, lambda node: (node.name, node.length, node.children), reading)


def from_ete(tree: Any, reading: Reading) -> EdgeList:
    return _from_nodes(tree, lambda node: (node.name, node.dist, node.children), reading)


def from_biopython(tree: Any, reading: Reading) -> EdgeList:
    return _from_nodes(
        tree.root, lambda node: (node.name, node.branch_length, node.clades), reading
    )


def _from_nodes(root: Any, parts: Parts, reading: Reading) -> EdgeList:
    """Labels and lengths are as if the tree were read from Newick."""
    reading.refuse_length_name()
    parent: list[int] = []
    written, given = [], []
    pending = [(root, -1)]
    while pending:
        node, above = pending.pop()
        name, length, below = parts(node)
        children, name = list(below), "" if name is None else str(name)
        pending += [(child, len(parent)) for child in reversed(children)]
        parent.append(above)
        written.append("" if children and SUPPORT.fullmatch(name) else name)
        given.append(length)

    labels, n = Objects(unique_labels(written)), len(parent)
    lengths = _settled(as_floats(given, "length", n, "node"), labels, reading)
    ids = np.arange(n, dtype=np.int32)
    blocks = Blocks(ids, np.array(parent, np.int32), lengths, np.array([0, n]))
    child, upper = blocks.edges()

    def place(edge: int) -> str:
        return f"node {quote(labels.one(edge + 1))}"

    return EdgeList(
        labels, child, upper, taken(lengths, child), place, blocks=blocks, phylogeny=True
    )


def _settled(lengths: Floats, labels: Labels, reading: Reading) -> Floats | None:
    if not reading.wants("length") or len(lengths) == 1:
        return None
    if np.isnan(lengths[1:]).all():
        reading.warn("there are no branch lengths, so edges are counted")
        return None
    lengths[0] = 0
    for wrong, what in ((np.isnan(lengths), "missing"), (lengths < 0, "negative")):
        if wrong.any():
            first = quote(labels.one(wrong.argmax()))
            reading.warn(
                f"{count(int(wrong.sum()), what + ' length')} counted as 0 (first: {first})"
            )
            lengths[wrong] = 0
    check_values(lengths, lambda v: f"the length above {quote(labels.one(v))}")
    reading.used["length"] = "the branch lengths"
    return lengths
