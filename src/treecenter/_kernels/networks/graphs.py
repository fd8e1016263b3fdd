"""The shape of a network. Vertex v has the neighbours neighbour[start[v]:start[v + 1]].

An index into `neighbour` is a *slot*. There are no self-loops and no parallel edges.
"""

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import Flags, Index, IntArray, Ints, LongArray, Longs, Vertices


def adjacency(n: Index, source: Vertices, target: Vertices) -> tuple[LongArray, IntArray, IntArray]:
    """`start`, `neighbour`, and the edge of each slot. O(n + m)."""
    m: Index = len(source)
    start: Longs = np.zeros(n + 1, np.int64)
    neighbour: Ints = np.empty(2 * m, np.int32)
    edge: Ints = np.empty(2 * m, np.int32)
    i: Index
    with cython.nogil:
        for i in range(m):
            start[source[i]] += 1
            start[target[i]] += 1
        for i in range(n):
            start[i + 1] += start[i]
        for i in range(m - 1, -1, -1):
            u, v = source[i], target[i]
            start[u] -= 1
            neighbour[start[u]], edge[start[u]] = v, i
            start[v] -= 1
            neighbour[start[v]], edge[start[v]] = u, i
    return np.asarray(start), np.asarray(neighbour), np.asarray(edge)


def breadth_first(start: Longs, neighbour: Vertices, roots: Vertices) -> IntArray:
    """All vertices as a search meets them, given one root in each piece. O(n + m)."""
    order: Ints = np.empty(len(start) - 1, np.int32)
    seen: Flags = np.zeros(len(order), np.uint8)
    head: Index = 0
    i: Index
    tail: Index
    with cython.nogil:
        for i in range(len(roots)):
            order[head], seen[roots[i]] = roots[i], True
            tail = head + 1
            while head < tail:
                for slot in range(start[order[head]], start[order[head] + 1]):
                    if not seen[neighbour[slot]]:
                        order[tail], seen[neighbour[slot]] = neighbour[slot], True
                        tail += 1
                head += 1
    return np.asarray(order)


def pendants(start: Longs, neighbour: Vertices) -> tuple[IntArray, LongArray]:
    """Peel leaves until the cycles are left, and one vertex of each tree. O(n + m).

    Gives the peeled vertices, each before the one that it hangs from, and the slot of that one.
    """
    n: Index = len(start) - 1
    degree: Ints = np.diff(start).astype(np.int32)
    peeled: Ints = np.empty(n, np.int32)
    upward: Longs = np.empty(n, np.int64)
    count: Index = 0
    first: Index
    v: Index
    slot: Index
    with cython.nogil:
        for first in range(n - 1, -1, -1):
            v = first
            while degree[v] == 1:
                slot = start[v]
                while degree[neighbour[slot]] == 0:
                    slot += 1
                peeled[count], upward[count], degree[v] = v, slot, 0
                count += 1
                v = neighbour[slot]
                degree[v] -= 1
    return np.array(peeled[:count]), np.array(upward[:count])


def along_chain(start: Longs, neighbour: Vertices, first: Index, slot: Index) -> LongArray:
    """The slots from `first` by `slot` to a vertex of degree other than 2, or round to it."""
    slots: Longs = np.empty(len(start), np.int64)
    count: Index = 1
    slots[0] = slot
    before: Index = first
    v: Index = neighbour[slot]
    while v != first and start[v + 1] - start[v] == 2:
        slot = start[v] + (neighbour[start[v]] == before)
        slots[count] = slot
        count += 1
        before, v = v, neighbour[slot]
    return np.array(slots[:count])


def strong_parts(start: Longs, neighbour: Vertices) -> IntArray:
    """The number of each vertex's strongly connected part, by Tarjan's method. O(n + m).

    Here a slot is an arc. No arc leads to a part with a higher number.
    """
    n: Index = len(start) - 1
    part: Ints = np.full(n, -1, np.int32)
    rank: Ints = np.zeros(n, np.int32)  # from 1, in the order of first visits
    low: Ints = np.empty(n, np.int32)  # the least rank that a vertex is known to lead back to
    path: Ints = np.empty(n, np.int32)
    waiting: Ints = np.empty(n, np.int32)  # the visited vertices that have no part yet
    slot: Longs = np.array(start)  # each vertex's next one
    visited: Index = 0
    waits: Index = 0
    parts: Index = 0
    root: Index
    depth: Index
    with cython.nogil:
        for root in range(n):
            if rank[root]:
                continue
            path[0], depth = root, 0
            while depth >= 0:
                v = path[depth]
                if not rank[v]:
                    visited += 1
                    rank[v], low[v], waiting[waits] = visited, visited, v
                    waits += 1
                if slot[v] < start[v + 1]:
                    w = neighbour[slot[v]]
                    if not rank[w]:  # The slot is looked at again on the way back.
                        depth += 1
                        path[depth] = w
                        continue
                    if part[w] < 0:
                        low[v] = min(low[v], low[w])
                    slot[v] += 1
                    continue
                depth -= 1
                if low[v] == rank[v]:
                    while part[v] < 0:
                        waits -= 1
                        part[waiting[waits]] = parts
                    parts += 1
    return np.asarray(part)
