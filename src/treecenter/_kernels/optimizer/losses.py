"""Loops over rows of losses. Each is at most linear in the number of entries.

Customer i loses cost[e] if served from site[e], for start[i] <= e < start[i + 1], and these costs
rise. With none of those sites open it loses cap[i], which is no less.
"""

from collections.abc import Callable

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
        is_pause_due,
        sqrt,
        whole,
    )


def weigh(start: Longs, distance: Floats, demand: Floats, offset: Floats) -> None:
    """Turn each row's distances into costs, demand * (offset + distance), in place."""
    i: Index
    with cython.nogil:
        for i in range(len(demand)):
            for e in range(start[i], start[i + 1]):
                distance[e] = demand[i] * (offset[i] + distance[e])


def from_columns(
    first: Longs, customer: Ints, saved: Floats, cap: Floats
) -> tuple[LongArray, IntArray, FloatArray]:
    """Unsorted rows, where site j saves customer[e] so much, for first[j] <= e < first[j + 1]."""
    start: Longs = np.zeros(len(cap) + 1, np.int64)
    site: Ints = np.empty(len(customer), np.int32)
    cost: Floats = np.empty(len(customer))
    i: Index
    j: Index
    with cython.nogil:
        for i in range(len(customer)):
            start[customer[i]] += 1
        for i in range(len(cap)):
            start[i + 1] += start[i]
        for j in range(len(first) - 2, -1, -1):
            for e in range(first[j], first[j + 1]):
                i = customer[e]
                start[i] -= 1
                site[start[i]], cost[start[i]] = j, max(cap[i] - saved[e], 0.0)
    return np.asarray(start), np.asarray(site), np.asarray(cost)


def savings(start: Longs, site: Ints, cost: Floats, multiplier: Floats, width: Index) -> FloatArray:
    """For each site, the sum over the customers of max(multiplier - cost, 0)."""
    saved: Floats = np.zeros(width)
    i: Index
    e: Index
    with cython.nogil:
        for i in range(len(multiplier)):
            e, stop, own = start[i], start[i + 1], multiplier[i]
            while e < stop and cost[e] < own:
                saved[site[e]] += own - cost[e]
                e += 1
    return np.asarray(saved)


def turn(
    start: Longs,
    site: Ints,
    cost: Floats,
    cap: Floats,
    multiplier: Floats,
    is_open: Flags,
    deflection: float,
    direction: Floats,
) -> None:
    """Make `direction` the subgradient, plus `deflection` times itself. It never leads past a cap.

    A customer's subgradient is 1, less the number of open sites that cost less than its multiplier.
    """
    i: Index
    served: Index
    e: Index
    with cython.nogil:
        for i in range(len(multiplier)):
            e, stop, own, served = start[i], start[i + 1], multiplier[i], 0
            while e < stop and cost[e] < own:
                served += is_open[site[e]]
                e += 1
            direction[i] = (1 - served) + deflection * direction[i]
            if own >= cap[i] and direction[i] > 0:
                direction[i] = 0


def stepped(
    multiplier: Floats, cap: Floats, demand: Floats, direction: Floats, rise: float
) -> FloatArray:
    """The multipliers after Polyak's step, which would raise a linear bound by `rise`.

    Each moves in proportion to its demand, and stays between 0 and its cap.
    """
    moved: Floats = np.array(multiplier)
    size: float = 0
    i: Index
    with cython.nogil:
        for i in range(len(moved)):
            size += demand[i] * direction[i] * direction[i]
        if size > 0:
            for i in range(len(moved)):
                step = demand[i] * direction[i] * (rise / size)
                moved[i] = min(max(moved[i] + step, 0.0), cap[i])
    return np.asarray(moved)


def half_open(start: Longs, site: Ints, share: Floats, low: float, high: float) -> tuple[int, int]:
    """The entries of a *region*: some customer's nearest sites, whose shares sum to about a half.

    Of all rows, it takes the one whose running sum stays longest between `low` and `high`, and ends
    in the middle of that stretch. In a plane, the square root of a rank measures distance.
    """
    first: Index = 0
    count: Index = 0
    widest: float = 0
    i: Index
    e: Index
    begins: Index
    for i in range(len(start) - 1):
        e, summed = start[i], 0.0
        while e < start[i + 1] and summed < low:
            summed += share[site[e]]
            e += 1
        if not low <= summed <= high:
            continue
        begins = e
        while e < start[i + 1] and summed + share[site[e]] <= high:
            summed += share[site[e]]
            e += 1
        near: float = sqrt(begins - start[i])
        far: float = sqrt(e + 1 - start[i])
        if far - near > widest:
            first, count, widest = start[i], whole((near + far) * (near + far) / 4), far - near
    return first, first + count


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

    Open site g serves members[bounds[g]:bounds[g + 1]]. `first` and `second` are from `two_best`,
    and `saved` is `savings` with `first` for the multipliers.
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


def centers(
    start: Longs, site: Ints, cost: Floats, members: Longs, bounds: Longs, width: Index
) -> IntArray:
    """The 1-center of each group: of the sites in all its rows, that of least largest cost.

    The groups are as in `replacements`.
    """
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
    start: Longs, site: Ints, cost: Floats, cap: Floats, is_kept: Flags, pause: Callable[[], None]
) -> tuple[LongArray, IntArray, FloatArray]:
    """Only the entries of the kept sites that are below the cap. `pause` may raise."""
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
            if is_pause_due(start[i], start[i + 1]):
                with cython.gil:
                    pause()
    return np.asarray(new_start), np.asarray(new_site)[:count], np.asarray(new_cost)[:count]
