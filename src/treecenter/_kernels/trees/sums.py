"""Sums over subtrees and over root paths, and the medians that follow from them."""

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import (
        FlagArray,
        Flags,
        FloatArray,
        FloatRows,
        Floats,
        Index,
        IntRows,
        Longs,
        Values,
        Vertices,
        prefetch,
    )


def subtree_sums(parent: Vertices, value: Values) -> FloatArray:
    """Each vertex's value plus that of all below it. Backward sweep."""
    total: Floats = np.array(value)
    v: Index
    with cython.nogil:
        for v in range(len(parent) - 1, 0, -1):
            total[parent[v]] += total[v]
    return np.asarray(total)


def depths(parent: Vertices, length: Values) -> FloatArray:
    """Each vertex's distance from the root. Forward sweep."""
    depth: Floats = np.zeros(len(parent))
    v: Index
    with cython.nogil:
        for v in range(1, len(parent)):
            depth[v] = depth[parent[v]] + length[v]
    return np.asarray(depth)


def medians(parent: Vertices, length: Values, below: Values, tolerance: float) -> FlagArray:
    """Mark every median, given the demand at and below each vertex.

    The last vertex with more than half of all demand is one. Crossing an edge from there costs
    nothing if the edge has no length, or splits the demand evenly.
    """
    tied: Flags = np.zeros(len(parent), np.uint8)
    _mark_medians(parent, length, below, tolerance, tied)
    return np.asarray(tied)


def all_medians(
    parent: Vertices, length: Values, demand: Values, bounds: Longs, tolerance: float
) -> FlagArray:
    """The same for each tree of a forest, from each vertex's own demand."""
    below: Floats = np.array(demand)
    tied: Flags = np.zeros(len(parent), np.uint8)
    i: Index
    for i in range(len(bounds) - 1):
        a, b = bounds[i], bounds[i + 1]
        for v in range(b - 1, a, -1):
            below[a + parent[v]] += below[v]
        _mark_medians(parent[a:b], length[a:b], below[a:b], tolerance, tied[a:b])
    return np.asarray(tied)


@cython.cfunc
def _mark_medians(
    parent: Vertices, length: Values, below: Values, tolerance: float, tied: Flags
) -> None:
    n: Index = len(parent)
    half: float = below[0] / 2
    top: Index = n - 1
    v: Index
    with cython.nogil:
        while top > 0 and below[top] <= half * (1 + tolerance):
            top -= 1
        while top > 0 and length[top] == 0:
            top = parent[top]
        tied[top] = True
        for v in range(top + 1, n):
            if length[v] == 0 or below[v] >= half * (1 - tolerance):
                tied[v] = tied[parent[v]]


def median_path_ends(parent: Vertices, length: Values, below: Values) -> tuple[int, int]:
    """The ends of a path of least summed cost, given the demand at and below each vertex.

    Backward sweep. A vertex holds three costs of its subtree so far: with the route at the vertex
    alone; with the best route down from it; and with the best route anywhere below, to which the
    demand outside must then travel too. Costs are only added, so a small one is never lost.
    """
    n: Index = len(parent)
    cost: FloatRows = np.zeros((n, 3))
    ends: IntRows = np.zeros((n, 3), np.int32)  # of the second route, and of the third; 0: itself
    v: Index
    with cython.nogil:
        for v in range(n - 1, 0, -1):
            prefetch(cost[parent[max(v - 32, 1)], 0])
            prefetch(ends[parent[max(v - 32, 1)], 0])
            p = parent[v]
            alone, down, anywhere = cost[p, 0], cost[p, 1], cost[p, 2]
            avoided = cost[v, 0] + length[v] * below[v]
            joined = down + cost[v, 1]
            inside = alone + cost[v, 2] + length[v] * (below[0] - below[v])
            tip = ends[v, 0] or v

            cost[p, 2] = min(anywhere + avoided, joined, inside)
            if joined == cost[p, 2]:
                ends[p, 1], ends[p, 2] = ends[p, 0] or p, tip
            elif inside == cost[p, 2]:
                ends[p, 1], ends[p, 2] = ends[v, 1] or v, ends[v, 2] or v
            if alone + cost[v, 1] < down + avoided:
                ends[p, 0] = tip
            cost[p, 0], cost[p, 1] = alone + avoided, min(alone + cost[v, 1], down + avoided)
    return ends[0, 1], ends[0, 2]
