"""Single passes over the rows, for sites that are open and customers that are assigned."""

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import INF, Flags, FloatArray, Floats, Index, IntArray, Ints, LongArray, Longs


def among_open(
    start: Longs, site: Ints, cost: Floats, cap: Floats, number: Ints, most: Index, none: Index
) -> tuple[LongArray, IntArray, FloatArray]:
    """Each customer's `most` cheapest sites that have a `number`, by that number.

    Who may be left out has a last entry at its cap, for the site `none`.
    """
    longest: Index = min(len(site), len(cap) * most) + len(cap)
    new_start: Longs = np.zeros(len(start), np.int64)
    new_site: Ints = np.empty(longest, np.int32)
    new_cost: Floats = np.empty(longest)
    count: Index = 0
    for i in range(len(cap)):
        e, full = start[i], count + most
        while e < start[i + 1] and count < full:
            new_site[count], new_cost[count] = number[site[e]], cost[e]
            count += number[site[e]] >= 0
            e += 1
        if cap[i] < INF:
            new_site[count], new_cost[count] = none, cap[i]
            count += 1
        new_start[i + 1] = count
    return np.asarray(new_start), np.asarray(new_site)[:count], np.asarray(new_cost)[:count]


def first_fit(start: Longs, site: Ints, size: Floats, room: Floats, order: Longs) -> LongArray:
    """In this order, each customer takes its first entry that still has room; -1 if none has."""
    taken: Longs = np.full(len(size), -1, np.int64)
    spare: Floats = np.array(room)
    for a in range(len(order)):
        i = order[a]
        for e in range(start[i], start[i + 1]):
            if size[i] <= spare[site[e]]:
                taken[i] = e
                spare[site[e]] -= size[i]
                break
    return np.asarray(taken)


def entries_of(start: Longs, site: Ints, served: Ints) -> LongArray:
    """Where each customer's row has the site that serves it; -1 if nowhere."""
    found: Longs = np.full(len(served), -1, np.int64)
    for i in range(len(served)):
        for e in range(start[i], start[i + 1]):
            if site[e] == served[i]:
                found[i] = e
                break
    return np.asarray(found)


def recentered(
    start: Longs,
    site: Ints,
    cost: Floats,
    size: Floats,
    room: Floats,
    members: Longs,
    bounds: Longs,
    sites: Ints,
    is_fixed: Flags,
) -> IntArray:
    """Move each site that is not fixed to the unused one that serves its customers at least cost.

    sites[g] serves members[bounds[g]:bounds[g + 1]]. The new site has room for them all.
    """
    moved: Ints = np.array(sites)
    is_used: Flags = np.array(is_fixed)
    total: Floats = np.zeros(len(room))
    reached: Longs = np.zeros(len(room), np.int64)
    for g in range(len(sites)):
        is_used[sites[g]] = True
    for g in range(len(sites)):
        if is_fixed[sites[g]]:
            continue
        load: float = 0
        first = members[bounds[g]]  # Only a site in its row can serve all.
        for e in range(start[first], start[first + 1]):
            total[site[e]], reached[site[e]] = 0, 0
        for a in range(bounds[g], bounds[g + 1]):
            load += size[members[a]]
            for e in range(start[members[a]], start[members[a] + 1]):
                total[site[e]] += cost[e]
                reached[site[e]] += 1
        for e in range(start[first], start[first + 1]):
            j = site[e]
            serves_all = reached[j] == bounds[g + 1] - bounds[g] and load <= room[j]
            if serves_all and not is_used[j] and total[j] < total[moved[g]]:
                moved[g] = j
        is_used[sites[g]], is_used[moved[g]] = False, True
    return np.asarray(moved)
