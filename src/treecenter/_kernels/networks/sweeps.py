"""Many searches at once, in a contraction hierarchy: a short search up, and one sweep down.

The slots of vertex v lead to `higher` vertices. Those come earlier in the order, unless v is
among the first `top`, which were not contracted and are all as high as each other.
"""

# Cython's stubs know `nogil` only as a context, and lack `void`.
# mypy: disable-error-code="operator, name-defined"

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import (
        INF,
        LANES,
        Flags,
        FloatArray,
        FloatRows,
        Floats,
        Index,
        IntArray,
        Ints,
        LongArray,
        Longs,
        Vectorized,
    )
    from .search import Heap


def lane_count() -> int:
    return LANES


def raise_limits(start: Longs, higher: Ints, down: Floats, top: Index, limit: Floats) -> None:
    """Raise each vertex's limit, until a longer way to it can keep none below it. O(n + m)."""
    v: Index
    with cython.nogil:
        for v in range(len(limit) - 1, top - 1, -1):
            for slot in range(start[v], start[v + 1]):
                if down[slot] < INF:
                    limit[higher[slot]] = max(limit[higher[slot]], limit[v] - down[slot])


def descent(
    start: Longs, higher: Ints, down: Floats, top: Index, row_of: Ints, limit: Floats
) -> tuple[LongArray, IntArray, FloatArray]:
    """The arcs down to each vertex that has a row: their `start`, their rows above and lengths.

    Those that are longer than the vertex's limit are left out. O(n + m).
    """
    first: Longs = np.zeros(int(np.max(row_of)) + 2, np.int64)
    above: Ints = np.empty(len(higher), np.int32)
    length: Floats = np.empty(len(higher))
    count: Index = 0
    v: Index
    with cython.nogil:
        for v in range(top, len(row_of)):
            if row_of[v] < 0:
                continue
            for slot in range(start[v], start[v + 1]):
                if down[slot] <= limit[v] and down[slot] < INF:
                    above[count], length[count] = row_of[higher[slot]], down[slot]
                    count += 1
            first[row_of[v] + 1] = count
    return np.asarray(first), np.asarray(above)[:count], np.asarray(length)[:count]


@cython.final
@cython.cclass
class Sweeper:
    """One thread's memory for sweeps. `rows` has a lane for each search, and is INF where not met.

    Only the rows within their limit are carried on, so a sweep takes time for those alone.
    """

    start: Longs  # the way up
    higher: Ints
    up: Floats
    row_of: Ints
    first: Longs  # the way down, as `descent` gives it
    above: Ints
    length: Floats
    first_below: Longs  # the same arcs, by their upper row
    below: Ints
    limit: Floats
    reach: float  # the largest limit
    rows: FloatRows
    is_due: Flags
    has_due: Flags  # for each block of 64 rows
    met: Ints
    count: Index
    heap: Heap
    distance: Floats  # INF between searches
    settled: Ints

    def __init__(
        self,
        upward: tuple[LongArray, IntArray, FloatArray, IntArray],
        downward: tuple[LongArray, IntArray, FloatArray, LongArray, IntArray],
        limit: Floats,
        rows: FloatRows,
    ) -> None:
        self.start, self.higher, self.up, self.row_of = upward
        self.first, self.above, self.length, self.first_below, self.below = downward
        self.limit, self.reach, self.rows = limit, np.max(limit, initial=0), rows
        n, blocks = len(self.row_of), len(limit) // 64 + 1
        self.is_due, self.has_due = np.zeros(64 * blocks, np.uint8), np.zeros(blocks, np.uint8)
        self.met, self.count = np.empty(len(limit), np.int32), 0
        self.heap = Heap(len(self.higher) + n)
        self.distance, self.settled = np.full(n, INF), np.empty(n, np.int32)

    def sweep(self, sources: Ints, bounds: Longs) -> IntArray:
        """Lane i gets the distances from the nearest of sources[bounds[i]:bounds[i + 1]].

        Gives the rows that were met. A distance beyond its row's limit may be too long.
        """
        lane: Index
        i: Index
        with cython.nogil:
            _clear(self)
            for lane in range(len(bounds) - 1):
                for i in range(bounds[lane], bounds[lane + 1]):
                    if self.distance[sources[i]] > 0:
                        self.distance[sources[i]] = 0
                        self.heap.push(0, sources[i])
                _search_up(self, lane)
            _sweep_down(self)
        return np.asarray(self.met)[: self.count]


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _clear(own: Sweeper) -> Vectorized:
    i: Index
    lane: Index
    for i in range(own.count):
        row = own.met[i]
        for lane in range(LANES):
            own.rows[row, lane] = INF


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _search_up(own: Sweeper, lane: Index) -> cython.void:
    """Dijkstra's method, from what is in the heap."""
    count: Index = 0
    i: Index
    while own.heap.size:
        reached, u = own.heap.key[1], own.heap.vertex[1]
        own.heap.pop()
        if reached > own.distance[u]:
            continue
        own.settled[count], row = u, own.row_of[u]
        count += 1
        if row >= 0 and reached <= own.limit[row]:
            own.rows[row, lane] = reached
            own.is_due[row] = own.has_due[row >> 6] = True
        for slot in range(own.start[u], own.start[u + 1]):
            v, far = own.higher[slot], reached + own.up[slot]
            if far < own.distance[v] and far <= own.reach:
                own.distance[v] = far
                own.heap.push(far, v)
    for i in range(count):
        own.distance[own.settled[i]] = INF


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _sweep_down(own: Sweeper) -> Vectorized:
    block: Index
    row: Index
    lane: Index
    own.count = 0
    for block in range(len(own.has_due)):
        if not own.has_due[block]:
            continue
        for row in range(64 * block, 64 * block + 64):
            if not own.is_due[row]:
                continue
            for slot in range(own.first[row], own.first[row + 1]):
                upper, length = own.above[slot], own.length[slot]
                for lane in range(LANES):
                    own.rows[row, lane] = min(own.rows[row, lane], own.rows[upper, lane] + length)
            own.is_due[row], own.met[own.count] = False, row
            own.count += 1
            limit = own.limit[row]
            within: Index = limit == INF
            if not within:
                for lane in range(LANES):
                    within += own.rows[row, lane] <= limit
            if within:
                for slot in range(own.first_below[row], own.first_below[row + 1]):
                    lower = own.below[slot]
                    own.is_due[lower] = own.has_due[lower >> 6] = True
        own.has_due[block] = False
