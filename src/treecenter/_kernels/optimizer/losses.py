"""Loops over rows of losses. Each is at most linear in the number of entries.

Customer i loses cost[e] if served from site[e], for start[i] <= e < start[i + 1], and these costs
rise. With none of those sites open it loses cap[i], which is no less.
"""

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import (
        INF,
        Flags,
        FloatArray,
        Floats,
        Index,
        IntArray,
        Ints,
        LongArray,
        Longs,
    )


def savings(start: Longs, site: Ints, cost: Floats, price: Floats, width: Index) -> FloatArray:
    """What each site would save the customers, if they paid `price` without it."""
    saved: Floats = np.zeros(width)
    i: Index
    e: Index
    with cython.nogil:
        for i in range(len(price)):
            e, stop, paid = start[i], start[i + 1], price[i]
            while e < stop and cost[e] < paid:
                saved[site[e]] += paid - cost[e]
                e += 1
    return np.asarray(saved)


def bids(start: Longs, site: Ints, cost: Floats, price: Floats, is_open: Flags) -> FloatArray:
    """How many open sites would serve each customer below its price."""
    count: Floats = np.empty(len(price))
    i: Index
    found: Index
    e: Index
    with cython.nogil:
        for i in range(len(price)):
            e, stop, paid, found = start[i], start[i + 1], price[i], 0
            while e < stop and cost[e] < paid:
                found += is_open[site[e]]
                e += 1
            count[i] = found
    return np.asarray(count)


def two_best(
    start: Longs, site: Ints, cost: Floats, cap: Floats, is_open: Flags
) -> tuple[IntArray, FloatArray, FloatArray]:
    """Each customer's best open site or -1, its loss, and its loss without that site."""
    serving: Ints = np.full(len(cap), -1, np.int32)
    first: Floats = np.array(cap)
    second: Floats = np.array(cap)
    i: Index
    with cython.nogil:
        for i in range(len(cap)):
            for e in range(start[i], start[i + 1]):
                if is_open[site[e]]:
                    if serving[i] >= 0:
                        second[i] = cost[e]
                        break
                    serving[i], first[i] = site[e], cost[e]
    return np.asarray(serving), np.asarray(first), np.asarray(second)


def replacements(
    start: Longs,
    site: Ints,
    cost: Floats,
    first: Floats,
    second: Floats,
    saved: Floats,
    members: Longs,
    bounds: Longs,
) -> tuple[IntArray, FloatArray]:
    """For each open site, the best one to put in its place, and the gain.

    Open site g serves members[bounds[g]:bounds[g + 1]]. `saved` has the savings against `first`.
    """
    top: Index = int(np.argmax(saved))
    best: Ints = np.full(len(bounds) - 1, top, np.int32)
    gain: Floats = np.full(len(best), saved[top])
    regained: Floats = np.zeros(len(saved))
    touched: Ints = np.empty(len(saved), np.int32)
    g: Index
    count: Index
    t: Index
    e: Index
    member: Index
    with cython.nogil:
        for g in range(len(best)):
            count, lost = 0, 0.0
            for member in range(bounds[g], bounds[g + 1]):
                i = members[member]
                lost += second[i] - first[i]
                e = start[i]
                while e < start[i + 1] and max(cost[e], first[i]) < second[i]:
                    if regained[site[e]] == 0:
                        touched[count] = site[e]
                        count += 1
                    regained[site[e]] += second[i] - max(cost[e], first[i])
                    e += 1
            for t in range(count):
                j = touched[t]
                if saved[j] + regained[j] > gain[g]:
                    best[g], gain[g] = j, saved[j] + regained[j]
                regained[j] = 0
            gain[g] -= lost
    return np.asarray(best), np.asarray(gain)


def middles(
    start: Longs, site: Ints, cost: Floats, members: Longs, bounds: Longs, width: Index
) -> IntArray:
    """For each group, as in `replacements`, the site in all its rows of least largest cost."""
    best: Ints = np.full(len(bounds) - 1, -1, np.int32)
    worst: Floats = np.empty(width)
    seen: Longs = np.full(width, -1, np.int64)  # up to which member a site is in every row
    g: Index
    member: Index
    e: Index
    with cython.nogil:
        for g in range(len(best)):
            least = INF
            for member in range(bounds[g], bounds[g + 1]):
                for e in range(start[members[member]], start[members[member] + 1]):
                    j = site[e]
                    if member == bounds[g]:
                        worst[j] = -INF
                    elif seen[j] != member - 1:
                        continue
                    seen[j], worst[j] = member, max(worst[j], cost[e])
                    if member == bounds[g + 1] - 1 and worst[j] < least:
                        best[g], least = j, worst[j]
    return np.asarray(best)


def narrowed(
    start: Longs, site: Ints, cost: Floats, cap: Floats, is_kept: Flags
) -> tuple[LongArray, IntArray, FloatArray]:
    """Only the entries of the kept sites that are below the cap."""
    new_start: Longs = np.zeros(len(start), np.int64)
    new_site: Ints = np.empty(len(site), np.int32)
    new_cost: Floats = np.empty(len(site))
    count: Index = 0
    i: Index
    e: Index
    with cython.nogil:
        for i in range(len(cap)):
            e = start[i]
            while e < start[i + 1] and cost[e] < cap[i]:
                new_site[count], new_cost[count] = site[e], cost[e]
                count += is_kept[site[e]]
                e += 1
            new_start[i + 1] = count
    return np.asarray(new_start), np.asarray(new_site)[:count], np.asarray(new_cost)[:count]
