"""The paper's height sweep, and the centers that follow from it.

An offset of -INF marks a vertex that is not served. Other offsets may be negative too.
"""

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import (
        INF,
        FloatArray,
        FloatRows,
        Floats,
        Index,
        Ints,
        Longs,
        Values,
        Vertices,
        prefetch,
    )


def jordan_center(parent: Vertices) -> tuple[int, int]:
    """JORDAN-CENTER. Returns (vertex, diameter); with an odd diameter its parent is central too."""
    n: Index = len(parent)
    height: Ints = np.zeros(n, np.int32)
    diameter: Index = 0
    end: Index = n - 1
    with cython.nogil:
        while end > 0:
            remote = parent[end]
            tallest = height[remote]
            while parent[end] == remote:  # Siblings in a row need only one trip to memory.
                reach = height[end] + 1
                diameter = max(diameter, reach + tallest)
                tallest = max(tallest, reach)
                end -= 1
            height[remote] = tallest

        end = 0
        while height[end] != diameter // 2:
            end += 1
    return end, diameter


@cython.ccall
def raise_heights(parent: Vertices, length: Values, height: Floats) -> tuple[float, float]:
    """Turn offsets into heights, in place: the largest offset plus distance in each subtree.

    Returns the diameter between different vertices, and the length of the shortest edge.
    """
    diameter: float = -INF
    shortest: float = INF
    last: Index = 0  # Its height stays at hand, since a path or a star needs it again at once.
    tallest: float = height[0]
    end: Index = len(parent) - 1
    with cython.nogil:
        while end > 0:
            prefetch(height[parent[max(end - 32, 1)]])
            remote = parent[end]
            below = tallest if end == last else height[end]
            last, tallest = remote, height[remote]
            while True:
                reach = below + length[end]
                diameter = max(diameter, reach + tallest)
                tallest = max(tallest, reach)
                shortest = min(shortest, length[end])
                end -= 1
                if parent[end] != remote:
                    break
                below = height[end]
            height[remote] = tallest
    return diameter, shortest


@cython.ccall
def middle_edge(
    parent: Vertices, length: Values, height: Floats, least_span: float, tolerance: float
) -> tuple[float, float, Index, float, float]:
    """WEIGHTED-JORDAN-CENTER: raise the heights, and find the edge that holds the best point.

    That is the middle of a longest path, or of `least_span` if one offset outweighs them all.
    Returns what `raise_heights` does; then the edge's lower vertex, that vertex's eccentricity,
    and its parent's. If the root alone is central, within `tolerance`, it is the vertex.
    """
    diameter: float
    shortest: float
    diameter, shortest = raise_heights(parent, length, height)
    half: float = max(diameter, least_span) / 2
    if height[0] <= half or shortest > 2 * (height[0] * (1 + tolerance) - half):
        return diameter, shortest, 0, height[0], INF
    v: Index = 1
    with cython.nogil:
        while height[v] + length[v] < half or height[v] > half:
            v += 1
    return diameter, shortest, v, 2 * half - height[v], height[v] + length[v]


def middle_edges(
    parent: Vertices, length: Values, height: Floats, bounds: Longs, span: Floats, tolerance: float
) -> FloatArray:
    """`middle_edge` for each tree of a forest, as a row."""
    found: FloatRows = np.empty((len(span), 5))
    i: Index
    for i in range(len(span)):
        a, b = bounds[i], bounds[i + 1]
        row = middle_edge(parent[a:b], length[a:b], height[a:b], span[i], tolerance)
        found[i, 0], found[i, 1], found[i, 2], found[i, 3], found[i, 4] = row
    return np.asarray(found)


def to_eccentricities(parent: Vertices, length: Values, height: Floats, span: float) -> None:
    """Turn heights into eccentricities, in place. Forward sweep.

    From the root down to the midpoint of a longest path, the farthest vertex is one of that
    path's ends. Everywhere else, it is the parent's farthest.
    """
    half: float = span / 2
    v: Index
    with cython.nogil:
        height[0] = max(height[0], span - height[0])
        for v in range(1, len(parent)):
            if height[v] + length[v] > half:
                height[v] = max(height[v], span - height[v])
            else:
                height[v] = height[parent[v]] + length[v]
