"""A cost matrix, row by row. Each function is at most linear in the number of pairs.

Customer i can be served from site[e] at cost[e], for start[i] <= e < start[i + 1]. Once the rows
are sorted, their costs rise.
"""

from collections.abc import Callable

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import (
        INF,
        Flags,
        FloatArray,
        FloatRows,
        Floats,
        Index,
        IntArray,
        Ints,
        LongArray,
        LongRows,
        Longs,
        Values,
        Vertices,
        Words,
        is_pause_due,
    )


def sort_rows(start: Words, site: Ints, key: Longs) -> None:
    """Sort each row by its keys, which are not negative. Equal keys keep their order.

    A short row is sorted by insertion, and a long one by a radix sort on the bytes of its keys.
    """
    longest: Index = int(np.diff(start).max(initial=0))
    spare_site: Ints = np.empty(longest, np.int32)
    spare_key: Longs = np.empty(longest, np.int64)
    place: LongRows = np.empty((8, 256), np.int64)
    short: Index = 64  # Below this length, clearing the radix sort's counts takes most of its time.
    i: Index
    e: Index
    to: Index
    byte: Index
    digit: Index
    with cython.nogil:
        for i in range(len(start) - 1):
            first, size = start[i], start[i + 1] - start[i]
            if size < short:
                for e in range(first + 1, first + size):
                    moved_site, moved_key, to = site[e], key[e], e
                    while to > first and key[to - 1] > moved_key:
                        site[to], key[to] = site[to - 1], key[to - 1]
                        to -= 1
                    site[to], key[to] = moved_site, moved_key
                continue
            place[:, :] = 0
            for e in range(first, first + size):
                for byte in range(8):
                    place[byte, key[e] >> 8 * byte & 255] += 1
            for byte in range(8):
                if place[byte, key[first] >> 8 * byte & 255] == size:  # All keys share this byte.
                    continue
                to = 0
                for digit in range(256):
                    place[byte, digit], to = to, to + place[byte, digit]
                for e in range(first, first + size):
                    digit = key[e] >> 8 * byte & 255
                    to = place[byte, digit]
                    spare_site[to], spare_key[to], place[byte, digit] = site[e], key[e], to + 1
                for e in range(size):
                    site[first + e], key[first + e] = spare_site[e], spare_key[e]


def within(table: FloatRows, sites: Ints, reach: Floats) -> tuple[LongArray, IntArray, FloatArray]:
    """The unsorted rows of a table that has a column for each site, each up to its reach."""
    start: Longs = np.zeros(len(reach) + 1, np.int64)
    site: Ints = np.empty(len(reach) * len(sites) + 1, np.int32)
    cost: Floats = np.empty(len(site))
    count: Index = 0
    i: Index
    j: Index
    with cython.nogil:
        for i in range(len(reach)):
            for j in range(len(sites)):
                site[count], cost[count] = sites[j], table[i, j]
                count += (table[i, j] <= reach[i]) & (table[i, j] < INF)
            start[i + 1] = count
    return np.asarray(start), np.asarray(site)[:count], np.asarray(cost)[:count]


def nearest(
    start: Words, site: Vertices, cost: Values, is_open: Flags, distance: Floats, serving: Ints
) -> None:
    """Write each customer's cheapest open site and its cost, where it has one."""
    i: Index
    with cython.nogil:
        for i in range(len(start) - 1):
            for e in range(start[i], start[i + 1]):
                if is_open[site[e]]:
                    distance[i], serving[i] = cost[e], site[e]
                    break


def around(
    start: Words,
    site: Vertices,
    cost: Values,
    customers: Words,
    reach: Values,
    most: Index,
    is_wanted: Flags,
    pause: Callable[[], None],
) -> tuple[LongArray, IntArray, FloatArray]:
    """The rows of these customers, each with at most `most` wanted sites within its reach.

    `pause` may raise.
    """
    room: Index = int(np.minimum(np.diff(start)[np.asarray(customers)], most).sum())
    new_start: Longs = np.zeros(len(customers) + 1, np.int64)
    new_site: Ints = np.empty(room, np.int32)
    new_cost: Floats = np.empty(room)
    count: Index = 0
    i: Index
    with cython.nogil:
        for i in range(len(customers)):
            for e in range(start[customers[i]], start[customers[i] + 1]):
                if cost[e] > reach[i] or count - new_start[i] == most:
                    break
                if is_wanted[site[e]]:
                    new_site[count], new_cost[count] = site[e], cost[e]
                    count += 1
            new_start[i + 1] = count
            if is_pause_due(new_start[i], count):
                with cython.gil:
                    pause()
    return np.asarray(new_start), np.asarray(new_site)[:count], np.asarray(new_cost)[:count]


def dense(
    start: Words, site: Vertices, cost: Values, customers: Words, column: Ints, columns: Index
) -> FloatArray:
    """A row for each of these customers, with site j in column[j] unless that is -1."""
    table: FloatRows = np.full((len(customers), columns), INF)
    i: Index
    with cython.nogil:
        for i in range(len(customers)):
            for e in range(start[customers[i]], start[customers[i] + 1]):
                if column[site[e]] >= 0:
                    table[i, column[site[e]]] = cost[e]
    return np.asarray(table)


def alone(
    start: Words, site: Vertices, cost: Values, offset: Values, demand: Values
) -> tuple[LongArray, FloatArray, FloatArray]:
    """For each site: how many customers with demand it can serve, their worst cost and the sum."""
    served: Longs = np.zeros(len(demand), np.int64)
    worst: Floats = np.zeros(len(demand))
    total: Floats = np.zeros(len(demand))
    i: Index
    with cython.nogil:
        for i in range(len(start) - 1):
            if demand[i] == 0:
                continue
            for e in range(start[i], start[i + 1]):
                own = demand[i] * (offset[i] + cost[e])
                served[site[e]] += 1
                worst[site[e]] = max(worst[site[e]], own)
                total[site[e]] += own
    return np.asarray(served), np.asarray(worst), np.asarray(total)
