"""The paper's deletion of pendant edges, which puts any forest in canonical order.

Each vertex has a row in `link`: its degree, and the XOR of its neighbours. For a leaf that is its
one neighbour, so no adjacency lists are needed. Lengths travel the same way, as the XOR of their
bits in column 1 of `load`, which views the same rows to share their cache line. Without lengths,
`load` is empty.

Positions are given out from the back: position i holds vertex order[i], whose parent is parent[i]
(-1 for a root) at a distance of carried[i]. Once a vertex is placed, its position replaces its
degree.
"""

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import (
        Flag,
        FloatArray,
        Floats,
        Index,
        IntArray,
        IntRows,
        Ints,
        LongRows,
        Longs,
        Values,
        Vertices,
        Words,
        prefetch,
    )


def tally_edges(
    source: Vertices, target: Vertices, bits: Words, link: IntRows, load: LongRows
) -> None:
    """Add edges to rows that start at zero."""
    m: Index = len(source)
    loaded: Flag = len(load) > 0
    i: Index
    with cython.nogil:
        for i in range(m):
            if i + 24 < m:
                prefetch(link[source[i + 24], 0])
                prefetch(link[target[i + 24], 0])
            u, v = source[i], target[i]
            link[u, 0] += 1
            link[u, 1] ^= v
            link[v, 0] += 1
            link[v, 1] ^= u
            if loaded:
                load[u, 1] ^= bits[i]
                load[v, 1] ^= bits[i]


def peel_edges(
    link: IntRows,
    load: LongRows,
    order: Ints,
    parent: Ints,
    carried: Longs,
    patience: Index,
) -> int:
    """Place leaves until none is left, and return the number of vertices without a place.

    Stop early if only a few long chains are left, with more than `patience` vertices in all.
    """
    n: Index = len(order)
    loaded: Flag = len(load) > 0
    free: Index = n  # Leaves queue in order[free:], just before the positions given out.
    i: Index
    with cython.nogil:
        for i in range(n):  # Write, then count: a branch here would often be mispredicted.
            order[free - 1] = i
            free -= link[i, 0] <= 1

        i = n - 1
        while i >= free:
            if i - 32 >= free:
                prefetch(link[order[i - 32], 0])
                prefetch(link[link[order[i - 16], 1], 0])
            elif i - 8 < free and i > patience:
                break
            end = order[i]
            remote = link[end, 1] if link[end, 0] else -1
            parent[i], link[end, 0] = remote, i
            if loaded:
                carried[i] = load[end, 1]
            if remote >= 0:
                degree = link[remote, 0] - 1
                link[remote, 0] = degree
                link[remote, 1] ^= end
                if loaded:
                    load[remote, 1] ^= carried[i]
                if free:
                    order[free - 1] = remote
                    free -= degree == 1
            i -= 1
    return i + 1


def tally_parents(above: Vertices) -> IntArray:
    """Each vertex's degree, counting a root's missing parent too."""
    degree: Ints = np.ones(len(above), np.int32)
    v: Index
    with cython.nogil:
        for v in range(len(above)):
            if above[v] >= 0:
                degree[above[v]] += 1
    return np.asarray(degree)


def peel_parents(above: Vertices, degree: Ints, order: Ints, parent: Ints, patience: Index) -> int:
    """As `peel_edges`, where each vertex's parent is known."""
    n: Index = len(order)
    free: Index = n
    i: Index
    with cython.nogil:
        for i in range(n):
            order[free - 1] = i
            free -= degree[i] == 1

        i = n - 1
        while i >= free:
            if i - 32 >= free:
                prefetch(above[order[i - 32]])
                prefetch(degree[order[i - 32]])
                prefetch(degree[max(above[order[i - 16]], 0)])
            elif i - 8 < free and i > patience:
                break
            end = order[i]
            remote = above[end]
            parent[i], degree[end] = remote, i
            if remote >= 0:
                degree[remote] -= 1
                if free:
                    order[free - 1] = remote
                    free -= degree[remote] == 1
            i -= 1
    return i + 1


def append_leaves(above: Vertices, position: Vertices, order: Ints, parent: Ints, i: Index) -> None:
    """Place the vertices whose position is -1, from i on. The arrays have one place to spare."""
    v: Index
    with cython.nogil:
        for v in range(len(above)):
            order[i], parent[i] = v, position[max(above[v], 0)]
            i += position[v] < 0


def to_positions(parent: Ints, link: IntRows) -> None:
    """Replace each parent by its position."""
    n: Index = len(parent)
    i: Index
    with cython.nogil:
        for i in range(n):
            if i + 32 < n:
                prefetch(link[max(parent[i + 32], 0), 0])
            if parent[i] >= 0:
                parent[i] = link[parent[i], 0]


def gather(values: Values, order: Vertices) -> FloatArray:
    """values[order], without NumPy's copy of the indices."""
    gathered: Floats = np.empty(len(order))
    i: Index
    with cython.nogil:
        for i in range(len(order)):
            gathered[i] = values[order[i]]
    return np.asarray(gathered)
