"""Shortest paths, by Dijkstra's method. The arrays are as in `graphs`, with a length a slot."""

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import (
        INF,
        Flag,
        Flags,
        FloatArray,
        Floats,
        Index,
        IntArray,
        Ints,
        Longs,
        Values,
        Vertices,
        whole,
    )


class Heap:
    """A binary heap from index 1. A vertex that gets a lower key is pushed again."""

    # search.pxd declares its attributes, so that other kernels can use it.
    def __init__(self, room: Index) -> None:
        self.key, self.vertex = np.empty(room + 2), np.empty(room + 2, np.int32)
        self.key[0], self.size = -INF, 0

    def push(self, key: float, vertex: Index) -> None:
        self.size += 1
        self._rise(self.size, key, vertex)

    def pop(self) -> None:
        """The hole sinks to the bottom without a branch to guess, and the last entry fills it."""
        last: Index = self.size
        self.size -= 1
        hole: Index = 1
        child: Index = 2
        while child < last:
            child += self.key[child + 1] < self.key[child]
            self.key[hole], self.vertex[hole] = self.key[child], self.vertex[child]
            hole, child = child, 2 * child
        if hole < last:
            self._rise(hole, self.key[last], self.vertex[last])

    def _rise(self, hole: Index, key: float, vertex: Index) -> None:
        while self.key[hole >> 1] > key:
            self.key[hole], self.vertex[hole] = self.key[hole >> 1], self.vertex[hole >> 1]
            hole >>= 1
        self.key[hole], self.vertex[hole] = key, vertex


def spread(
    start: Longs,
    neighbour: Vertices,
    length: Floats,
    seeds: Vertices,
    distance: Floats,
    tag: Ints,
    traces: Flag,
    is_directed: Flag,
) -> None:
    """Lower `distance` from the seeds outwards. O((n + m) log n).

    Unless `tag` is empty, each vertex takes the tag of the one before it; or that vertex itself,
    if `traces`. Unless the slots are arcs, vertices of degree 2 are walked past, and never enter
    the heap.
    """
    heap: Heap = Heap(len(neighbour) + len(seeds))
    is_tagged: Flag = len(tag) > 0
    i: Index
    before: Index
    v: Index
    far: float
    with cython.nogil:
        for i in range(len(seeds)):
            heap.push(distance[seeds[i]], seeds[i])
        while heap.size:
            reached, u = heap.key[1], heap.vertex[1]
            heap.pop()
            if reached > distance[u]:
                continue
            for slot in range(start[u], start[u + 1]):
                before, v, far = u, neighbour[slot], reached + length[slot]
                while far < distance[v]:
                    distance[v] = far
                    if is_tagged:
                        tag[v] = before if traces else tag[before]
                    if start[v + 1] - start[v] != 2 or is_directed:
                        heap.push(far, v)
                        break
                    i = start[v] + (neighbour[start[v]] == before)
                    before, v, far = v, neighbour[i], far + length[i]


def hand_on(
    giver: Ints, taker: Ints, length: Floats, way: Index, distance: Floats, tag: Ints, traces: Flag
) -> None:
    """As `spread`, over each edge once: in their order if `way` is 1, and backwards if -1."""
    is_tagged: Flag = len(tag) > 0
    i: Index = 0 if way > 0 else len(giver) - 1
    with cython.nogil:
        while 0 <= i < len(giver):
            far = distance[giver[i]] + length[i]
            if far < distance[taker[i]]:
                distance[taker[i]] = far
                if is_tagged:
                    tag[taker[i]] = giver[i] if traces else tag[giver[i]]
            i += way


def add_on(giver: Ints, taker: Ints, way: Index, value: Floats) -> None:
    """Add each giver's value to its taker's, in the order of `hand_on`."""
    i: Index = 0 if way > 0 else len(giver) - 1
    while 0 <= i < len(giver):
        value[taker[i]] += value[giver[i]]
        i += way


@cython.final
@cython.cclass
class Nearest:
    """Short searches for the `wanted` vertices. Each takes time for what it meets alone."""

    start: Longs
    neighbour: Vertices
    length: Floats
    wanted: Flags
    heap: Heap
    distance: Floats  # INF between searches
    settled: Ints

    def __init__(self, start: Longs, neighbour: Vertices, length: Floats, wanted: Flags) -> None:
        self.start, self.neighbour, self.length, self.wanted = start, neighbour, length, wanted
        self.heap = Heap(len(neighbour) + 1)
        self.distance, self.settled = np.full(len(wanted), INF), np.empty(len(wanted), np.int32)

    def around(self, source: Index, reach: float, most: Index) -> tuple[IntArray, FloatArray, int]:
        """At most `most` within `reach`, the nearest first; their distances; the vertices met."""
        heap: Heap = self.heap
        found: Ints = np.empty(most, np.int32)
        away: Floats = np.empty(most)
        count: Index = 0
        met: Index = 0
        i: Index
        with cython.nogil:
            self.distance[source] = 0
            heap.push(0, source)
            while heap.size and count < most and heap.key[1] <= reach:
                reached, u = heap.key[1], heap.vertex[1]
                heap.pop()
                if reached > self.distance[u]:
                    continue
                self.settled[met], found[count], away[count] = u, u, reached
                met += 1
                count += self.wanted[u]
                for slot in range(self.start[u], self.start[u + 1]):
                    v, far = self.neighbour[slot], reached + self.length[slot]
                    if far < self.distance[v]:
                        self.distance[v] = far
                        heap.push(far, v)
            for i in range(met):
                self.distance[self.settled[i]] = INF
            for i in range(1, heap.size + 1):
                self.distance[heap.vertex[i]] = INF
            heap.size = 0
        return np.array(found[:count]), np.array(away[:count]), met


def least_totals(distance: Values, weight: Values, at: Values) -> FloatArray:
    """For each t of `at`, a bound from below on sum weight * |distance - t|. O(n).

    The distances are summed in bins, and only the bin of t itself loses anything.
    """
    bins: Index = 4096
    scale: float = (bins - 1) / max(float(np.max(distance)), 1e-300)
    load: Floats = np.zeros(bins + 1)
    moment: Floats = np.zeros(bins + 1)
    least: Floats = np.empty(len(at))
    i: Index
    b: Index
    with cython.nogil:
        for i in range(len(distance)):
            b = whole(distance[i] * scale) + 1
            load[b] += weight[i]
            moment[b] += weight[i] * distance[i]
        for b in range(bins):
            load[b + 1] += load[b]
            moment[b + 1] += moment[b]
        for i in range(len(at)):
            t = at[i]
            b = whole(min(t * scale, bins - 1.0))
            before, through = t * load[b] - moment[b], t * load[b + 1] - moment[b + 1]
            least[i] = before + abs(through - before) + through - (t * load[bins] - moment[bins])
    return np.asarray(least)
