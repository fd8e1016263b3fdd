"""The trees of DendroPy, scikit-bio, ete and Biopython. None of these is imported here."""

from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

import numpy as np

from ..._model.errors import InputError
from ..._model.labels import Objects
from ..._model.numbers import as_floats, check_values
from ..._model.words import quote
from ..reading import Reading
from ..record import Record
from .document import SUPPORT, find_hybrids, settle_lengths
from .nodes import to_record, unique_labels

Parts: TypeAlias = Callable[[Any], tuple[Any, Any, Iterable[Any]]]  # name, length and children


def from_dendropy(source: Any, reading: Reading) -> Record:
    """A node, a tree, a `TreeList` or a `DataSet`."""

    def parts(node: Any) -> tuple[Any, Any, Iterable[Any]]:
        name = node.label if node.taxon is None else node.taxon.label
        return name, node.edge.length, node.child_nodes()

    if hasattr(source, "tree_lists"):
        trees = [tree for tree_list in source.tree_lists for tree in tree_list]
    else:
        trees = source if hasattr(source, "as_tree_array") else [source]
    return _from_nodes([getattr(tree, "seed_node", tree) for tree in trees], parts, reading)


def from_skbio(tree: Any, reading: Reading) -> Record:
    return _from_nodes([tree], lambda node: (node.name, node.length, node.children), reading)


def from_ete(tree: Any, reading: Reading) -> Record:
    return _from_nodes([tree], lambda node: (node.name, node.dist, node.children), reading)


def from_biopython(source: Any, reading: Reading) -> Record:
    """A clade, a tree, or the trees of a `Phyloxml`."""
    roots = [tree.root for tree in getattr(source, "phylogenies", [source])]
    return _from_nodes(roots, lambda node: (node.name, node.branch_length, node.clades), reading)


def refuse(source: Any, reading: Reading) -> Record:
    """Their other objects. Bio.Nexus is among them, as it may take a support for a length."""
    raise InputError(
        f"cannot read a {type(source).__module__}.{type(source).__name__}; give the path of a "
        "Newick or Nexus file, or a tree of Bio.Phylo, DendroPy, scikit-bio or ete"
    )


def _from_nodes(roots: list[Any], parts: Parts, reading: Reading) -> Record:
    """Labels, lengths and hybrids are as if the trees were read from Newick."""
    if not roots:
        raise InputError("it holds no tree, so there are no vertices")
    parent, given, labels, hybrids, starts = [], [], [], [], [0]
    for root in roots:
        names: list[str] = []
        pending = [(root, -1)]
        while pending:
            node, above = pending.pop()
            name, length, below = parts(node)
            children, name = list(below), "" if name is None else str(name)
            pending += [(child, len(names)) for child in reversed(children)]
            parent.append(above)
            names.append("" if children and SUPPORT.fullmatch(name) else name)
            given.append(length)
        labels += unique_labels(names)
        hybrids.append(find_hybrids(names))
        starts.append(len(parent))

    lengths, bounds = as_floats(given, "length", len(parent), "node"), np.array(starts)
    counted = settle_lengths(lengths, bounds, lambda v: f"node {quote(labels[v])}", reading)
    if reading.wants("length"):
        check_values(lengths, lambda v: f"the length above {quote(labels[v])}")
    stated = None if all(counted) else lengths
    return to_record(Objects(labels), np.array(parent, np.int32), stated, bounds, hybrids)
