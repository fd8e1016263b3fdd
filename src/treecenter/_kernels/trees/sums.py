"""Sums over subtrees and over root paths, and the median that follows from them."""

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import FlagArray, Flags, FloatArray, Floats, Index, Values, Vertices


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
    n: Index = len(parent)
    tied: Flags = np.zeros(n, np.uint8)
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
    return np.asarray(tied)
