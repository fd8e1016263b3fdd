"""From any edges to a forest or a network: merge repeats, and refuse, break or keep the cycles."""

from dataclasses import replace

import numpy as np

from .._kernels.building import arrange
from .._model.building.blocks import in_blocks
from .._model.building.cycles import find_cycle
from .._model.building.peeling import Ordered, peel_edges
from .._model.building.simple_graph import shortest_of_each_pair
from .._model.errors import NotATreeError
from .._model.geometry import pair_keys
from .._model.labels import Strings
from .._model.numbers import Ints
from .._model.origin import NOTHING_DROPPED, Dropped
from .._model.words import count, listing, quote
from .edge_list import EdgeList
from .reading import Reading

SAME_LENGTH = 1e-6  # relative; wide enough for a length that went through float32


def as_trees(edges: EdgeList, reading: Reading, cycles_allowed: bool = False) -> EdgeList:
    """The list without its surplus edges, and with its `blocks` unless cycles are left."""
    spanning = reading.options.spanning_tree
    if spanning:
        edges = replace(edges, dropped=NOTHING_DROPPED)
    if edges.blocks is not None:
        return edges
    ordered = _peeled(edges)
    if ordered is None:
        edges = without_repeats(edges, reading, strict=not (spanning or cycles_allowed))
        if spanning:
            edges = _spanning_forest(edges, reading)
        elif cycles_allowed:
            edges = simple(edges, reading)
        ordered = _peeled(edges)
    if ordered is not None:
        return replace(edges, blocks=in_blocks(ordered))
    if cycles_allowed:
        return edges
    edge, cycle = find_cycle(edges.labels, edges.source, edges.target)
    raise NotATreeError(
        f"not a tree: {cycle} ({edges.place(edge)}); use load_network, or remove an edge that is "
        "not in use. --spanning-tree (Python: spanning_tree=True) drops the longest, in use or not"
    )


def _peeled(edges: EdgeList) -> Ordered | None:
    n = len(edges.labels)
    return (
        peel_edges(n, edges.source, edges.target, edges.length) if len(edges.source) < n else None
    )


def simple(edges: EdgeList, reading: Reading) -> EdgeList:
    """Without self-loops, and with the shortest of parallel edges."""
    kept = shortest_of_each_pair(edges.source, edges.target, edges.length)
    gone = np.setdiff1d(np.arange(len(edges.source)), kept, assume_unique=True)
    is_loop = edges.source[gone] == edges.target[gone]
    for which, noun, why in (
        (gone[is_loop], "self-loop", ""),
        (gone[~is_loop], "parallel edge", ", as the shortest between two vertices counts"),
    ):
        if len(which):
            first = edges.place(int(which[0]))
            reading.warn(f"left out {count(len(which), noun)}{why} (first: {first})")
    geometry = edges.geometry
    if geometry is not None and geometry.lines is not None:  # A point may yet be attached to those.
        geometry = edges.only(np.r_[kept, gone]).geometry
        geometry = geometry and replace(geometry, spare=edges.lengths()[gone])
    return replace(edges.only(kept), geometry=geometry)


def without_repeats(edges: EdgeList, reading: Reading, strict: bool) -> EdgeList:
    """Keep one of the edges that join the same ends at the same length.

    Other parallel edges are an error if `strict`, and otherwise stay.
    """
    keys = pair_keys(edges.source, edges.target)
    length = edges.lengths()
    order = np.lexsort((length, keys))
    repeat = np.diff(keys[order], prepend=-1) == 0
    shortest = order[np.maximum.accumulate(np.where(repeat, 0, np.arange(len(keys))))]
    differs = (length[order] - length[shortest]) > SAME_LENGTH * length[order]
    if strict:
        differs &= (edges.source != edges.target)[order]
    if strict and differs.any():
        a, b = sorted((int(order[differs][0]), int(shortest[differs][0])))
        ends = quote((edges.labels.one(edges.source[a]), edges.labels.one(edges.target[a])))
        raise NotATreeError(
            f"the edge {ends} is listed twice with different lengths, {length[a]:.12g} "
            f"({edges.place(a)}) and {length[b]:.12g} ({edges.place(b)}), which makes a cycle; "
            "remove one, or keep the shorter with load_network or spanning_tree=True"
        )
    merged = order[repeat & ~differs]
    if edges.is_noded and len(merged):
        reading.warn(
            f"{count(len(merged), 'stretch', 'stretches')} of line overlapping another, or as long "
            f"between the same ends, counted once (first: {edges.place(int(merged.min()))})"
        )
    return edges.only(np.sort(order[~repeat | differs]))


def _spanning_forest(edges: EdgeList, reading: Reading) -> EdgeList:
    """Kruskal's algorithm. Of equally long edges, the earlier is kept."""
    source, target, length = edges.source, edges.target, edges.lengths()
    order = np.argsort(length, kind="stable")
    joins, piece = arrange.join(len(edges.labels), source[order], target[order])
    kept, gone = np.sort(order[joins > 0]), np.sort(order[joins == 0])
    if not len(gone):
        return edges
    ends = (edges.labels.take(end[gone[:10]]) for end in (source, target))
    reading.warn(
        f"dropped {count(len(gone), 'edge')} to get the minimum spanning tree: "
        f"{listing(list(zip(*ends, strict=True)), len(gone))}; "
        "the answer holds for that tree alone"
    )
    gone = gone[np.argsort(piece[source[gone]], kind="stable")]
    dropped = Dropped(source[gone], target[gone], length[gone], piece[source[gone]], piece)
    geometry = edges.only(np.r_[kept, gone]).geometry  # Pictures show the dropped ones too.
    return replace(edges.only(kept), dropped=dropped, geometry=geometry)


def why_apart(edges: EdgeList, piece: Ints) -> str:
    """Advice on separate pieces, to follow a sentence; given each vertex's piece."""
    if edges.on_pieces is not None:
        return edges.on_pieces(piece)
    if not isinstance(edges.labels, Strings) or len(edges.labels) > 200_000:
        return ""
    from .columns.label_columns import look_alikes

    return look_alikes(edges.labels.values, piece)
