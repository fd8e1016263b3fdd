"""From any edges to a network's arrays."""

import numpy as np

from ..._kernels.building import arrange
from ..._kernels.networks import graphs
from ..geometry import arc_keys, edge_keys
from ..networks.arrays import NetworkArrays, Undirected
from ..networks.directed import DirectedArrays
from ..numbers import Floats, Indices, Ints, taken
from .blocks import in_blocks
from .peeling import peel_edges


def shortest_of_each_pair(
    source: Indices, target: Indices, length: Floats | None, directed: bool = False
) -> Indices:
    """The edges that count, in their order: no self-loop, and of parallel ones the shortest."""
    keys = edge_keys(source, target, directed)
    proper = np.flatnonzero(source != target)
    if np.diff(np.sort(keys[proper])).all():
        return proper
    by = (keys[proper],) if length is None else (length[proper], keys[proper])
    order = proper[np.lexsort(by)]
    return np.sort(order[np.diff(keys[order], prepend=-1) != 0])


def in_search_order(
    n: int, source: Ints, target: Ints, length: Floats | None
) -> tuple[NetworkArrays, Ints]:
    """The arrays of a graph without self-loops or parallel edges, and the id of each position."""
    bounds, ids, position = _search_order(n, source, target)
    return in_place(bounds, position[source], position[target], length), ids


def _search_order(n: int, source: Ints, target: Ints) -> tuple[Indices, Ints, Ints]:
    """The bounds of the pieces, the id of each position, and the position of each id."""
    _, roots, sizes = np.unique(
        arrange.join(n, source, target)[1], return_index=True, return_counts=True
    )
    ranking = np.lexsort((roots, -sizes))
    start, neighbour, _ = graphs.adjacency(n, source, target)
    ids = graphs.breadth_first(start, neighbour, roots[ranking].astype(np.int32))
    position = np.empty(n, np.int32)
    position[ids] = np.arange(n)
    return np.concatenate(([0], np.cumsum(sizes[ranking]))), ids, position


def in_place(bounds: Indices, u: Indices, v: Indices, length: Floats | None) -> NetworkArrays:
    """The same for vertices that have their positions."""
    early, late = np.minimum(u, v).astype(np.int32), np.maximum(u, v).astype(np.int32)
    order = np.argsort(late.astype(np.int64) << 32 | early)
    return NetworkArrays(bounds, early[order], late[order], taken(length, order))


def arranged(n: int, source: Ints, target: Ints, length: Floats | None) -> tuple[Undirected, Ints]:
    """The arrays of any graph, and the id of each position. They are a tree's if they can be."""
    ordered = peel_edges(n, source, target, length) if len(source) < n else None
    if ordered is None:
        kept = shortest_of_each_pair(source, target, length)
        source, target, length = source[kept], target[kept], taken(length, kept)
        ordered = peel_edges(n, source, target, length) if len(source) < n else None
    if ordered is None:
        return in_search_order(n, source, target, length)
    blocks = in_blocks(ordered)
    return blocks.as_one(), blocks.ids


def arranged_arcs(
    n: int, source: Ints, target: Ints, length: Floats | None
) -> tuple[DirectedArrays, Ints]:
    """The arrays of any directed graph, and the id of each position."""
    kept = shortest_of_each_pair(source, target, length, directed=True)
    bounds, ids, position = _search_order(n, source[kept], target[kept])
    tail, head = position[source[kept]], position[target[kept]]
    order = np.argsort(arc_keys(tail, head))
    return DirectedArrays(bounds, tail[order], head[order], taken(length, kept[order])), ids


def without_direction(network: DirectedArrays) -> NetworkArrays:
    """In the same positions, with the shorter of each two opposite arcs."""
    kept = shortest_of_each_pair(network.source, network.target, network.length)
    return in_place(network.bounds, *network.ends(kept), taken(network.length, kept))
