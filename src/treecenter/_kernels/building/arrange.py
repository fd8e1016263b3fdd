"""Check and rearrange parent arrays, and find the pieces of a graph."""

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import FlagArray, Flags, Index, IntArray, Ints, Vertices, prefetch


def is_canonical(parent: Vertices) -> bool:
    """Whether this is one tree, already in canonical order."""
    v: Index
    for v in range(1, len(parent)):
        if not 0 <= parent[v] < v:
            return False
    return bool(parent[0] == -1)


def reroot(parent: Vertices, root: Index) -> tuple[IntArray, IntArray, IntArray]:
    """A canonical order that starts at `root`: its ancestors first, then the rest as they were.

    Returns (order, new_parent, edge): each new position's old position, its new parent, and the
    old position whose length it takes.
    """
    n: Index = len(parent)
    order: Ints = np.empty(n, np.int32)
    new_parent: Ints = np.empty(n, np.int32)
    edge: Ints = np.empty(n, np.int32)
    position: Ints = np.full(n, -1, np.int32)
    i: Index = 0
    v: Index = root
    with cython.nogil:
        while v >= 0:
            order[i], position[v], new_parent[i] = v, i, i - 1
            edge[i] = order[i - 1] if i else 0
            v = parent[v]
            i += 1
        for v in range(n):
            if position[v] < 0:
                order[i], position[v], new_parent[i] = v, i, position[parent[v]]
                edge[i] = v
                i += 1
    return np.asarray(order), np.asarray(new_parent), np.asarray(edge)


def pieces(parent: Vertices) -> IntArray:
    """Number the trees of a forest (many roots, parents first), and give each vertex's."""
    piece: Ints = np.empty(len(parent), np.int32)
    count: Index = 0
    v: Index
    with cython.nogil:
        for v in range(len(parent)):
            piece[v] = count if parent[v] < 0 else piece[parent[v]]
            count += parent[v] < 0
    return np.asarray(piece)


def gather_pieces(parent: Vertices, piece: Vertices, start: Vertices) -> tuple[IntArray, IntArray]:
    """Move each piece to a block of its own, from start[piece] on, keeping its order.

    Returns each new position's old position, and its parent counted from the block's start.
    """
    n: Index = len(parent)
    order: Ints = np.empty(n, np.int32)
    new_parent: Ints = np.empty(n, np.int32)
    rank: Ints = np.empty(n, np.int32)
    filled: Ints = np.zeros(len(start), np.int32)
    v: Index
    with cython.nogil:
        for v in range(n):
            prefetch(rank[max(parent[min(v + 16, n - 1)], 0)])
            rank[v] = filled[piece[v]]
            filled[piece[v]] += 1
            i = start[piece[v]] + rank[v]
            order[i] = v
            new_parent[i] = rank[parent[v]] if parent[v] >= 0 else -1
    return np.asarray(order), np.asarray(new_parent)


def join(n: Index, source: Vertices, target: Vertices) -> tuple[FlagArray, IntArray]:
    """Take any graph's edges in turn, skipping those that close a cycle (union-find).

    Returns a flag for each edge taken, and for each vertex the least vertex of its piece.
    """
    taken: Flags = np.zeros(len(source), np.uint8)
    leader: Ints = np.arange(n, dtype=np.int32)
    i: Index
    with cython.nogil:
        for i in range(len(source)):
            u, v = source[i], target[i]
            while leader[u] != u:
                leader[u] = leader[leader[u]]
                u = leader[u]
            while leader[v] != v:
                leader[v] = leader[leader[v]]
                v = leader[v]
            taken[i] = u != v
            leader[max(u, v)] = min(u, v)
        for i in range(n):
            leader[i] = leader[leader[i]]
    return np.asarray(taken), np.asarray(leader)


def heavy_first(parent: Vertices) -> IntArray:
    """Each vertex's place in an order in which it comes just after its subtree.

    Of siblings, the one with the largest subtree comes first. So a sweep that keeps a stack has
    only a logarithmic number of unfinished ancestors on it.
    """
    n: Index = len(parent)
    size: Ints = np.ones(n, np.int32)
    heavy: Ints = np.zeros(n, np.int32)
    place: Ints = np.empty(n, np.int32)
    free: Ints = np.empty(n, np.int32)  # where the subtree of the vertex's next light child starts
    v: Index
    with cython.nogil:
        for v in range(n - 1, 0, -1):
            size[parent[v]] += size[v]
            if heavy[parent[v]] == 0 or size[v] > size[heavy[parent[v]]]:
                heavy[parent[v]] = v
        for v in range(n):
            if v == 0:
                start = 0
            elif v == heavy[parent[v]]:
                start = place[parent[v]] + 1 - size[parent[v]]
            else:
                start = free[parent[v]]
                free[parent[v]] += size[v]
            place[v] = start + size[v] - 1
            free[v] = start + (size[heavy[v]] if heavy[v] else 0)
    return np.asarray(place)
