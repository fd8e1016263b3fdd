"""Longest paths, and the paths that serve a tree best. Offsets are as in `centers`."""

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import (
        INF,
        FloatArray,
        FloatRows,
        Floats,
        Index,
        IntArray,
        Ints,
        LongArray,
        Longs,
        Values,
        Vertices,
        prefetch,
    )


def path_between(parent: Vertices, u: Index, v: Index) -> IntArray:
    """The vertices from u to v. Of two vertices, the later is never the other's ancestor."""
    path: Ints = np.empty(max(u, v) + 1, np.int32)
    front: Index = 0
    back: Index = len(path)
    with cython.nogil:
        while u != v:
            if u > v:
                path[front] = u
                front += 1
                u = parent[u]
            else:
                back -= 1
                path[back] = v
                v = parent[v]
        path[front] = u
    return np.concatenate((path[: front + 1], path[back:]))


def farthest_pair(parent: Vertices, length: Values, offset: Values) -> tuple[int, int]:
    """The ends of the longest path, offsets included.

    The ends differ, unless fewer than two vertices are served: then the result is (-1, -1).
    """
    height: Floats = np.array(offset)
    deepest: Ints = np.arange(len(parent), dtype=np.int32)
    best: float = -INF
    u: Index = -1
    v: Index = -1
    end: Index
    with cython.nogil:
        for end in range(len(parent) - 1, 0, -1):
            remote = parent[end]
            reach = height[end] + length[end]
            through = reach + height[remote]
            if through > best:
                best, u, v = through, deepest[remote], deepest[end]
            deepest[remote] = deepest[end] if reach > height[remote] else deepest[remote]
            height[remote] = max(height[remote], reach)
    return u, v


def edge_needs(
    parent: Vertices, length: Values, offset: Values, floor: float
) -> tuple[IntArray, FloatArray, float]:
    """PATH-CENTER's measurements, from any root. Returns (edges, their needs, three).

    An arm of a vertex is its own offset, or the farthest reach through one of its edges. An edge
    is an arm of both its ends; its need is the shorter of the two. A route that avoids the edge
    leaves someone that far away, so a route of radius r holds every edge whose need exceeds r.
    Those edges form a path unless r is below `three`: the longest third arm of any vertex, or
    `floor` if that is more. `edges` holds, in order, at least all whose need exceeds `three`.
    """
    arms: FloatRows = np.empty((len(parent), 2))  # the paper's ONE and TWO
    edges: Ints = np.empty(len(parent), np.int32)
    count, three = _measure_needs(parent, length, offset, floor, arms, edges)
    return np.asarray(edges[:count]), np.asarray(arms)[:count, 0], three


@cython.cfunc
def _measure_needs(
    parent: Vertices, length: Values, offset: Values, floor: float, arms: FloatRows, edges: Ints
) -> tuple[Index, float]:
    n: Index = len(parent)
    third: float = -INF  # among the arms that lead away from the root
    diameter: float = -INF
    count: Index = 0
    last: Index
    v: Index
    with cython.nogil:
        for v in range(n):
            arms[v, 0], arms[v, 1] = offset[v], -INF

        last, one, two = 0, arms[0, 0], arms[0, 1]  # kept at hand, as in `centers.raise_heights`
        for v in range(n - 1, 0, -1):
            reach = (one if v == last else arms[v, 0]) + length[v]
            if parent[v] != last:
                prefetch(arms[parent[max(v - 32, 1)], 0])
                arms[last, 0], arms[last, 1] = one, two
                last = parent[v]
                one, two = arms[last, 0], arms[last, 1]
            diameter = max(diameter, one + reach)
            third = max(third, min(two, reach))
            one, two = max(one, reach), max(two, min(one, reach))
        arms[last, 0], arms[last, 1] = one, two

        three = max(third, floor)
        for v in range(1, n):
            need = arms[v, 0] + length[v]
            if need <= three:
                continue
            # The arm towards the root is the longest, except between the root and the center.
            third = arms[v, 1]
            if need >= diameter / 2:
                up = length[v] + arms[parent[v], 1]
                need, third, arms[v, 1] = min(need, up), min(third, up), max(third, up)
            three = max(three, third)
            edges[count], arms[count, 0] = v, need  # ONE is done with, up to v.
            count += 1
    return count, three


def needed_path(
    parent: Vertices, edges: Vertices, need: Values, radius: float
) -> tuple[IntArray, float]:
    """The path of those `edges` whose need exceeds `radius`, and the largest need left out.

    The radius must be at least `three`. The path is empty if no edge is needed.
    """
    path: Ints = np.empty(2 * len(edges) + 1, np.int32)
    start, stop, worst = _trace(parent, edges, need, radius, path)
    return np.asarray(path[start:stop]), worst


@cython.cfunc
def _trace(
    parent: Vertices, edges: Vertices, need: Values, radius: float, path: Ints
) -> tuple[Index, Index, float]:
    """The path grows both ways from the middle."""
    m: Index = len(edges)
    left: Index = m
    right: Index = m
    left_end: Index = -1
    worst: float = -INF
    i: Index
    with cython.nogil:
        for i in range(m):
            v = edges[i]
            if need[i] <= radius:
                worst = max(worst, need[i])
            elif left_end < 0 or parent[v] == left_end:
                path[left], path[left - 1] = parent[v], v
                left, left_end = left - 1, v
            else:
                right += 1
                path[right] = v
    return left, right + (left < right), worst


def needed_paths(
    parent: Vertices, length: Values, offset: Values, bounds: Longs, floor: Floats, tolerance: float
) -> tuple[IntArray, LongArray, FloatArray]:
    """The best path of each tree of a forest, one after another; their bounds, and their radii."""
    largest: Index = int(np.diff(bounds).max())
    arms: FloatRows = np.empty((largest, 2))
    edges: Ints = np.empty(largest, np.int32)
    path: Ints = np.empty(2 * largest + 1, np.int32)
    found: Ints = np.empty(len(parent), np.int32)
    ends: Longs = np.zeros(len(bounds), np.int64)
    radius: Floats = np.empty(len(floor))
    i: Index
    for i in range(len(floor)):
        a, b = bounds[i], bounds[i + 1]
        m, three = _measure_needs(parent[a:b], length[a:b], offset[a:b], floor[i], arms, edges)
        tied = three * (1 + tolerance)
        start, stop, worst = _trace(parent[a:b], edges[:m], arms[:m, 0], tied, path)
        for step in range(stop - start):
            found[ends[i] + step] = a + path[start + step]
        ends[i + 1], radius[i] = ends[i] + stop - start, max(three, worst)
    return np.asarray(found[: ends[len(floor)]]), np.asarray(ends), np.asarray(radius)
