"""Set cover. Customer i is covered by the sites site[start[i]:start[i + 1]].

Transposed, site j covers the customers customer[first[j]:first[j + 1]], which rise.
"""

from collections.abc import Callable

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import (
        FlagArray,
        Flags,
        FloatArray,
        Floats,
        Index,
        IntArray,
        Ints,
        LongArray,
        Longs,
        is_pause_due,
    )


def transposed(start: Longs, site: Ints, width: Index) -> tuple[LongArray, IntArray]:
    """`first` and `customer`. Linear."""
    first: Longs = np.zeros(width + 1, np.int64)
    customer: Ints = np.empty(len(site), np.int32)
    i: Index
    with cython.nogil:
        for i in range(len(site)):
            first[site[i]] += 1
        for i in range(width):
            first[i + 1] += first[i]
        for i in range(len(start) - 2, -1, -1):
            for e in range(start[i], start[i + 1]):
                first[site[e]] -= 1
                customer[first[site[e]]] = i
    return np.asarray(first), np.asarray(customer)


def undominated(
    start: Longs,
    first: Longs,
    customer: Ints,
    order: Longs,
    rivals: Index,
    pause: Callable[[], None],
) -> FlagArray:
    """Flag the sites that are not dominated: no earlier site covers all their customers.

    `order` has the largest sites first. A site is compared only with the last few `rivals` that
    were kept for its rarest customer, so a dominated site may stay. `pause` may raise.
    """
    is_kept: Flags = np.zeros(len(first) - 1, np.uint8)
    kept: Ints = np.empty(len(customer), np.int32)  # in the layout of `site`
    count: Longs = np.zeros(len(start) - 1, np.int64)
    i: Index
    j: Index
    rarest: Index
    a: Index
    b: Index
    rival: Index
    work: Index = 0
    with cython.nogil:
        for i in range(len(order)):
            j = order[i]
            if is_pause_due(work, work + rivals * (first[j + 1] - first[j])):
                with cython.gil:
                    pause()
            work += rivals * (first[j + 1] - first[j])
            rarest = customer[first[j]]
            for a in range(first[j], first[j + 1]):
                if count[customer[a]] < count[rarest]:
                    rarest = customer[a]
            is_kept[j] = True
            for rival in range(max(count[rarest] - rivals, 0), count[rarest]):
                other = kept[start[rarest] + rival]
                a, b = first[j], first[other]
                while a < first[j + 1] and b < first[other + 1] and customer[b] <= customer[a]:
                    a += customer[b] == customer[a]
                    b += 1
                if a == first[j + 1]:
                    is_kept[j] = False
                    break
            if not is_kept[j]:
                continue
            for a in range(first[j], first[j + 1]):
                kept[start[customer[a]] + count[customer[a]]] = j
                count[customer[a]] += 1
    return np.asarray(is_kept)


def alike(first: Longs, customer: Ints, customers: Index) -> IntArray:
    """A number for each customer, which it shares with those that have the same sites. Linear.

    Each site splits every class into those that it covers and the rest.
    """
    kind: Ints = np.zeros(customers, np.int32)
    split: Ints = np.zeros(len(customer) + 1, np.int32)  # the class that each last gave rise to
    classes: Index = 1
    j: Index
    with cython.nogil:
        for j in range(len(first) - 1):
            known = classes
            for a in range(first[j], first[j + 1]):
                old = kind[customer[a]]
                if split[old] < known:
                    split[old] = classes
                    classes += 1
                kind[customer[a]] = split[old]
    return np.asarray(kind)


def savings(first: Longs, customer: Ints, sites: Longs, multiplier: Floats) -> FloatArray:
    """For each of these sites, the sum of its customers' multipliers."""
    saved: Floats = np.empty(len(sites))
    i: Index
    a: Index
    with cython.nogil:
        for i in range(len(sites)):
            a, stop = first[sites[i]], first[sites[i] + 1]
            one, two, three, four = 0.0, 0.0, 0.0, 0.0  # Each sum waits only for itself.
            while a + 4 <= stop:
                one, two = one + multiplier[customer[a]], two + multiplier[customer[a + 1]]
                three += multiplier[customer[a + 2]]
                four += multiplier[customer[a + 3]]
                a += 4
            while a < stop:
                one += multiplier[customer[a]]
                a += 1
            saved[i] = (one + two) + (three + four)
    return np.asarray(saved)


def turn(
    first: Longs,
    customer: Ints,
    cap: Floats,
    multiplier: Floats,
    opened: Longs,
    deflection: float,
    direction: Floats,
) -> None:
    """As `losses.turn`, in time for the `opened` sites alone. It never leads below 0 either."""
    i: Index
    with cython.nogil:
        for i in range(len(cap)):
            direction[i] = 1 + deflection * direction[i]
        for i in range(len(opened)):
            for a in range(first[opened[i]], first[opened[i] + 1]):
                direction[customer[a]] -= 1
        for i in range(len(cap)):
            if multiplier[i] >= cap[i] if direction[i] > 0 else multiplier[i] <= 0:
                direction[i] = 0


def greedy(start: Longs, site: Ints, first: Longs, customer: Ints) -> IntArray:
    """A cover, by always taking a site that covers the most new customers."""
    new: Longs = np.diff(first)
    is_covered: Flags = np.zeros(len(start) - 1, np.uint8)
    taken: Ints = np.empty(len(new), np.int32)
    count: Index = 0
    most: Index = int(np.max(new))
    j: Index
    i: Index
    while most > 0:
        next_most: Index = 0
        for j in range(len(new)):
            if new[j] < most:
                next_most = max(next_most, new[j])
                continue
            taken[count] = j
            count += 1
            for a in range(first[j], first[j + 1]):
                i = customer[a]
                if not is_covered[i]:
                    for e in range(start[i], start[i + 1]):
                        new[site[e]] -= 1
                is_covered[i] = True
        most = next_most
    return np.array(taken[:count])


def needed(first: Longs, customer: Ints, sites: Ints, customers: Index) -> FlagArray:
    """Flag the sites of a cover that stay when redundant ones are dropped, the last first."""
    times: Ints = np.zeros(customers, np.int32)
    stays: Flags = np.zeros(len(sites), np.uint8)
    i: Index
    for i in range(len(sites)):
        for a in range(first[sites[i]], first[sites[i] + 1]):
            times[customer[a]] += 1
    for i in range(len(sites) - 1, -1, -1):
        for a in range(first[sites[i]], first[sites[i] + 1]):
            stays[i] |= times[customer[a]] == 1
        if not stays[i]:
            for a in range(first[sites[i]], first[sites[i] + 1]):
                times[customer[a]] -= 1
    return np.asarray(stays)


def packing(start: Longs, site: Ints, order: Longs, width: Index) -> LongArray:
    """Customers of which no two share a site, taken in this order. No cover has fewer sites."""
    is_used: Flags = np.zeros(width, np.uint8)
    taken: Longs = np.empty(len(order), np.int64)
    count: Index = 0
    place: Index
    e: Index
    for place in range(len(order)):
        i = order[place]
        e = start[i]
        while e < start[i + 1] and not is_used[site[e]]:
            e += 1
        if e == start[i + 1]:
            taken[count] = i
            count += 1
            for e in range(start[i], start[i + 1]):
                is_used[site[e]] = True
    return np.array(taken[:count])
