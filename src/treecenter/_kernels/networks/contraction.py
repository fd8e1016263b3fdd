"""The steps that contract a network into a hierarchy.

Vertex v has the slots start[v]:start[v + 1]. A slot has a `neighbour`, the length `out` to it and
the length `back` from it, of which one may be infinite. Without direction those are one array.
"""

# Cython's stubs know `nogil` only as a context, and lack `void`.
# mypy: disable-error-code="operator, name-defined"

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import (
        INF,
        Flag,
        FlagArray,
        Flags,
        FloatArray,
        Floats,
        Index,
        IntArray,
        Ints,
        LongArray,
        Longs,
    )
    from .search import Heap


def independent(start: Longs, neighbour: Ints, order: Longs) -> FlagArray:
    """Flag each vertex of `order` that has no flagged neighbour by its turn. O(n + m)."""
    is_chosen: Flags = np.zeros(len(start) - 1, np.uint8)
    is_blocked: Flags = np.zeros(len(start) - 1, np.uint8)
    i: Index
    with cython.nogil:
        for i in range(len(order)):
            v = order[i]
            if not is_blocked[v]:
                is_chosen[v] = True
                for slot in range(start[v], start[v + 1]):
                    is_blocked[neighbour[slot]] = True
    return np.asarray(is_chosen)


@cython.final
@cython.cclass
class Witnesses:
    """Finds the shortcuts that keep all distances when the chosen vertices go, all at once.

    A way a-v-b needs none if a *witness* avoids v and is no longer. Two ways of equal length must
    not vouch for each other, so a way through a chosen vertex before v counts as a little longer.
    """

    start: Longs
    neighbour: Ints
    out: Floats
    back: Floats
    is_chosen: Flags
    heap: Heap
    distance: Floats  # INF between searches
    to_beat: Floats  # for each b that lacks a witness, the length of a-v-b; else negative
    met: Ints
    effort: Index
    work: Index

    def __init__(
        self, start: Longs, neighbour: Ints, out: Floats, back: Floats, is_chosen: Flags
    ) -> None:
        self.start, self.neighbour, self.out, self.back = start, neighbour, out, back
        self.is_chosen = is_chosen
        self.distance, self.to_beat = np.full(len(is_chosen), INF), np.full(len(is_chosen), -1.0)

    def shortcuts(
        self, vertices: Longs, is_directed: Flag, effort: Index
    ) -> tuple[IntArray, IntArray, FloatArray, int]:
        """The tails, heads and lengths of these vertices' shortcuts; and the slots looked at.

        A search gives up after `effort` slots, which may cost a needless shortcut.
        """
        room: Index = int(np.square(np.diff(self.start)[np.asarray(vertices)]).sum())
        tail: Ints = np.empty(room, np.int32)
        head: Ints = np.empty(room, np.int32)
        length: Floats = np.empty(room)
        self.heap, self.met = Heap(effort + 1), np.empty(effort + 1, np.int32)
        self.effort, self.work = effort, 0
        count: Index = 0
        i: Index
        way_in: Index
        way_out: Index
        with cython.nogil:
            for i in range(len(vertices)):
                v = vertices[i]
                for way_in in range(self.start[v], self.start[v + 1]):
                    first = self.start[v] if is_directed else way_in + 1
                    for way_out in range(first, self.start[v + 1]):
                        through = self.back[way_in] + self.out[way_out]
                        if way_out != way_in and through < INF:
                            self.to_beat[self.neighbour[way_out]] = through
                    self._search(self.neighbour[way_in], v)
                    for way_out in range(first, self.start[v + 1]):
                        b = self.neighbour[way_out]
                        if self.to_beat[b] >= 0:
                            tail[count], head[count] = self.neighbour[way_in], b
                            length[count], self.to_beat[b] = self.to_beat[b], -1
                            count += 1
        return np.array(tail[:count]), np.array(head[:count]), np.array(length[:count]), self.work

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _longest_to_beat(self, v: Index) -> float:
        longest: float = -1
        for slot in range(self.start[v], self.start[v + 1]):
            longest = max(longest, self.to_beat[self.neighbour[slot]])
        return longest

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _search(self, a: Index, v: Index) -> cython.void:
        """Clear `to_beat` for each neighbour of v to which a has a witness."""
        reach: float = self._longest_to_beat(v)
        left: Index = self.effort
        count: Index = 1
        i: Index
        self.distance[a], self.distance[v], self.met[0] = 0, -INF, a
        self.heap.push(0, a)
        while self.heap.size and self.heap.key[1] <= reach:
            reached, u = self.heap.key[1], self.heap.vertex[1]
            self.heap.pop()
            if reached > self.distance[u] or self.start[u + 1] - self.start[u] > left:
                continue
            left -= self.start[u + 1] - self.start[u]
            loses_ties: Flag = self.is_chosen[u] and u < v
            for slot in range(self.start[u], self.start[u + 1]):
                w, far = self.neighbour[slot], reached + self.out[slot]
                if loses_ties:
                    far = far * (1 + 2.0**-51) + 1e-300
                if far <= reach and far < self.distance[w]:
                    self.distance[w], self.met[count] = far, w
                    count += 1
                    self.heap.push(far, w)
                    if far <= self.to_beat[w]:
                        self.to_beat[w] = -1
                        reach = self._longest_to_beat(v)
        for i in range(count):
            self.distance[self.met[i]] = INF
        self.distance[v], self.heap.size = INF, 0
        self.work += self.effort - left


def rebuilt(
    start: Longs,
    neighbour: Ints,
    out: Floats,
    back: Floats,
    number: Ints,
    tail: Ints,
    head: Ints,
    length: Floats,
    is_directed: Flag,
) -> tuple[LongArray, IntArray, FloatArray, FloatArray]:
    """The graph with more arcs, and with each vertex v as number[v]; without it, if that is -1.

    The numbers rise from 0. Of parallel arcs the shortest stays. O(n + m).
    """
    added: Longs = np.zeros(len(number) + 1, np.int64)  # where each vertex's new slots start
    arc: Longs = np.empty(2 * len(tail), np.int64)
    room: Index = len(neighbour) + len(arc)
    new_start: Longs = np.zeros(int(np.max(number, initial=-1)) + 2, np.int64)
    new_neighbour: Ints = np.empty(room, np.int32)
    new_out: Floats = np.empty(room)
    new_back: Floats = np.empty(room) if is_directed else new_out
    slot_of: Longs = np.full(len(number), -1, np.int64)  # of each neighbour, when last seen
    count: Index = 0
    i: Index
    v: Index
    with cython.nogil:
        for i in range(len(tail)):
            added[tail[i]] += 1
            added[head[i]] += 1
        for v in range(len(number)):
            added[v + 1] += added[v]
        for i in range(len(tail)):
            added[tail[i]] -= 1
            added[head[i]] -= 1
            arc[added[tail[i]]], arc[added[head[i]]] = i, i
        for v in range(len(number)):
            if number[v] < 0:
                continue
            for slot in range(start[v], start[v + 1]):
                if number[neighbour[slot]] >= 0:
                    new_neighbour[count], slot_of[neighbour[slot]] = number[neighbour[slot]], count
                    new_out[count], new_back[count] = out[slot], back[slot]
                    count += 1
            for slot in range(added[v], added[v + 1]):
                i = arc[slot]
                w = head[i] if tail[i] == v else tail[i]
                if slot_of[w] < new_start[number[v]]:
                    new_neighbour[count], slot_of[w] = number[w], count
                    new_out[count], new_back[count] = INF, INF
                    count += 1
                if tail[i] == v:
                    new_out[slot_of[w]] = min(new_out[slot_of[w]], length[i])
                else:
                    new_back[slot_of[w]] = min(new_back[slot_of[w]], length[i])
            new_start[number[v] + 1] = count
    outs = np.asarray(new_out)[:count]
    backs = np.asarray(new_back)[:count] if is_directed else outs
    return np.asarray(new_start), np.asarray(new_neighbour)[:count], outs, backs


def clustered(start: Longs, higher: Ints, out: Floats, back: Floats, top: Index) -> IntArray:
    """Each vertex's place in an order that keeps near ones together. O(n + m).

    From `top` on, the slots lead to earlier vertices. Each hangs from the nearest of those, and
    the order is depth-first in that forest.
    """
    n: Index = len(start) - 1
    parent: Ints = np.full(n, -1, np.int32)
    size: Ints = np.ones(n, np.int32)
    place: Ints = np.empty(n, np.int32)
    roots: Index = 0
    v: Index
    with cython.nogil:
        for v in range(n - 1, top - 1, -1):
            least = INF
            for slot in range(start[v], start[v + 1]):
                if min(out[slot], back[slot]) < least:
                    parent[v], least = higher[slot], min(out[slot], back[slot])
            if parent[v] >= 0:
                size[parent[v]] += size[v]
        for v in range(n):  # From here on, `size` has the next free place below each vertex.
            if parent[v] < 0:
                place[v] = roots
                roots += size[v]
            else:
                place[v] = size[parent[v]]
                size[parent[v]] += size[v]
            size[v] = place[v] + 1
    return np.asarray(place)


def after_higher(start: Longs, higher: Ints, top: Index, wanted: Ints) -> IntArray:
    """The vertices before `top`, then the others as `wanted`, but each after its higher ones."""
    order: Ints = np.arange(len(wanted), dtype=np.int32)
    is_seen: Flags = (np.asarray(order) < top).view(np.uint8)
    next_slot: Longs = np.array(start)
    stack: Ints = np.empty(len(wanted), np.int32)
    count: Index = top
    depth: Index
    i: Index
    with cython.nogil:
        for i in range(len(wanted)):
            stack[0], depth = wanted[i], not is_seen[wanted[i]]
            while depth:
                v = stack[depth - 1]
                if next_slot[v] == start[v + 1]:
                    order[count], is_seen[v] = v, True
                    count, depth = count + 1, depth - 1
                    continue
                if not is_seen[higher[next_slot[v]]]:
                    stack[depth] = higher[next_slot[v]]
                    depth += 1
                next_slot[v] += 1
    return np.asarray(order)
