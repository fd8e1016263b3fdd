"""Place long chains, on which `peel` would wait for memory at every step.

Some vertices are hubs: all whose degree is not 2, and a sample of the others. They cut the
chains into short stretches, and many walkers follow those in turns, so that their waits overlap.
A walker is a row (hub, next vertex, steps taken, far hub). Rows are as in `peel`; if
`directed`, their second column is simply the parent.
"""

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import (
        Bytes,
        Flag,
        FlagArray,
        Flags,
        Index,
        IntArray,
        IntRows,
        Ints,
        LongRows,
        Longs,
        Vertices,
        prefetch,
    )

# The kinds of vertex are 0 (placed), 1 (inside a stretch) and 2 (hub).


def kinds(link: IntRows, placed: Vertices) -> FlagArray:
    kind: Flags = np.empty(len(link), np.uint8)
    v: Index
    with cython.nogil:
        for v in range(len(link)):
            kind[v] = 1 + ((link[v, 0] != 2) | (link[v, 1] < 0) | (v % 251 == 0))
        for v in range(len(placed)):
            kind[placed[v]] = 0
    return np.asarray(kind)


def edges_at_hubs(source: Vertices, target: Vertices, kind: Bytes) -> IntArray:
    """The edges not yet peeled that touch a hub."""
    found: Ints = np.empty(len(source), np.int32)
    count: Index = 0
    i: Index
    with cython.nogil:
        for i in range(len(source)):
            found[count] = i
            count += kind[source[i]] + kind[target[i]] > 2
    return np.array(found[:count])


def measure(walkers: IntRows, link: IntRows, directed: Flag, kind: Bytes) -> IntArray:
    """Fill in each walker's far hub, and return the number of vertices inside its stretch.

    Unless `directed`, two walkers share each stretch. To know where they meet, they leave
    ~(their number) in the degrees that they pass.
    """
    inside: Ints = np.empty(len(walkers), np.int32)
    slots: IntRows = np.full((32, 3), -1, np.int32)  # columns: walker, previous vertex, next vertex
    started: Index = 0
    done: Index = 0
    s: Index = 0
    with cython.nogil:
        while done < len(walkers):
            s = (s + 1) & 31
            w, previous, v = slots[s, 0], slots[s, 1], slots[s, 2]
            if w < 0:
                if started == len(walkers):
                    continue
                slots[s, 0], slots[s, 1], slots[s, 2] = (
                    started,
                    walkers[started, 0],
                    walkers[started, 1],
                )
                started += 1
            elif kind[v] == 1 and link[v, 0] >= 0:
                link[v, 0] = ~w
                walkers[w, 2] += 1
                slots[s, 1], slots[s, 2] = v, link[v, 1] ^ (0 if directed else previous)
            else:
                other = w if kind[v] == 2 else ~link[v, 0]
                walkers[w, 3] = v if other == w else walkers[other, 0]
                inside[w] = walkers[w, 2] + (0 if other == w else walkers[other, 2])
                slots[s, 0] = -1
                done += 1
            prefetch(link[slots[s, 2], 0])
            prefetch(kind[slots[s, 2]])
    return np.asarray(inside)


def place(
    walkers: IntRows,
    inside: Vertices,
    directed: Flag,
    link: IntRows,
    load: LongRows,
    order: Ints,
    parent: Ints,
    carried: Longs,
) -> None:
    """Walk each stretch towards the root, and place it just before the hub that it starts from.

    Hubs have their positions and their lengths already. Parents are written as positions.
    """
    loaded: Flag = len(load) > 0
    slots: LongRows = np.full((32, 4), -1, np.int64)  # columns: walker, position, next vertex, left
    started: Index = 0
    done: Index = 0
    s: Index = 0
    with cython.nogil:
        while done < len(walkers):
            s = (s + 1) & 31
            w, i, v, left = slots[s, 0], slots[s, 1], slots[s, 2], slots[s, 3]
            if w < 0:
                if started == len(walkers):
                    continue
                w, i = started, link[walkers[started, 0], 0]
                slots[s, 0], slots[s, 1], slots[s, 2], slots[s, 3] = w, i, walkers[w, 1], inside[w]
                started += 1
            elif left:
                parent[i], order[i - 1], link[v, 0] = i - 1, v, i - 1
                prefetch(parent[max(i - 8, 0)])
                prefetch(order[max(i - 8, 0)])
                if loaded:
                    prefetch(carried[max(i - 8, 0)])
                    carried[i - 1] = load[v, 1] ^ carried[i]
                slots[s, 1], slots[s, 3] = i - 1, left - 1
                slots[s, 2] = link[v, 1] ^ (0 if directed else order[i])
            else:
                parent[i] = link[v, 0]
                slots[s, 0] = -1
                done += 1
            prefetch(link[slots[s, 2], 0])
