"""Serving a tree from several sites."""

# Cython's stubs know `nogil` only as a context.
# mypy: disable-error-code="operator"

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import (
        INF,
        FloatArray,
        FloatRows,
        Floats,
        Index,
        IntArray,
        Ints,
        Longs,
        Values,
        Vertices,
        prefetch,
    )


def nearest(parent: Vertices, length: Values, sites: Vertices) -> tuple[FloatArray, IntArray]:
    """Each vertex's distance to its nearest site, and that site. One sweep each way."""
    n: Index = len(parent)
    distance: Floats = np.full(n, INF)
    site: Ints = np.zeros(n, np.int32)
    v: Index
    with cython.nogil:
        for v in range(len(sites)):
            distance[sites[v]], site[sites[v]] = 0, sites[v]
        for v in range(n - 1, 0, -1):
            if distance[v] < INF and distance[v] + length[v] < distance[parent[v]]:
                distance[parent[v]], site[parent[v]] = distance[v] + length[v], site[v]
        for v in range(1, n):
            if distance[parent[v]] + length[v] < distance[v]:
                distance[v], site[v] = distance[parent[v]] + length[v], site[parent[v]]
    return np.asarray(distance), np.asarray(site)


def cover(
    parent: Vertices,
    length: Values,
    offset: Values,
    demand: Values,
    to_existing: Values,
    to_candidate: Values,
    radius: float,
    limit: Index,
    state: FloatRows,
) -> IntArray | None:
    """The fewest vertices whose nearest candidates keep every cost within `radius`.

    None if that takes more than `limit`. Every served vertex must have a candidate or an
    existing site in range. `state` is an n by 2 work array, full of INF before and after.

    Backward sweep. A vertex carries the least slack of the uncovered demand below it (how much
    farther its site may be), and the distance to the nearest new site. A site opens at the last
    moment: when the slack would not reach the parent's nearest candidate.
    """
    opened: Ints = np.empty(limit + 1, np.int32)
    count: Index
    with cython.nogil:
        count = _open(
            parent, length, offset, demand, to_existing, to_candidate, radius, state, opened
        )
    return None if count > limit else np.array(opened[:count])


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _open(
    parent: Vertices,
    length: Values,
    offset: Values,
    demand: Values,
    to_existing: Values,
    to_candidate: Values,
    radius: float,
    state: FloatRows,
    opened: Ints,
) -> Index:
    """Returns how many sites it takes. Those beyond the room in `opened` are only counted."""
    limit: Index = len(opened) - 1
    count: Index = 0
    v: Index
    for v in range(len(parent) - 1, -1, -1):
        prefetch(state[max(parent[max(v - 32, 0)], 0), 0])
        slack, to_site = state[v, 0], state[v, 1]
        state[v, 0], state[v, 1] = INF, INF
        own = radius / demand[v] - offset[v]  # INF or NaN if v is not served
        slack = min(slack, own if own < to_existing[v] else INF)
        if slack >= to_site:
            slack = INF

        remote = max(parent[v], 0)
        if slack - length[v] < (to_candidate[remote] if v else INF):
            opened[min(count, limit)] = v
            count += 1
            slack, to_site = INF, to_candidate[v]
        state[remote, 0] = min(state[remote, 0], slack - length[v])
        state[remote, 1] = min(state[remote, 1], to_site + length[v])
    state[0, 0], state[0, 1] = INF, INF
    return count


def least_covers(
    parent: Vertices,
    length: Values,
    offset: Values,
    demand: Values,
    bounds: Longs,
    floor: Floats,
    enough: Floats,
    k: Index,
    tolerance: float,
) -> IntArray:
    """At most k sites of least radius in each tree of a forest, by bisection between two radii."""
    largest: Index = int(np.diff(bounds).max())
    state: FloatRows = np.full((largest, 2), INF)
    far: Values = np.full(largest, INF)
    here: Values = np.zeros(largest)
    opened: Ints = np.empty(min(k, largest) + 1, np.int32)
    found: Ints = np.empty(len(parent), np.int32)
    total: Index = 0
    own: Vertices
    way: Values
    plus: Values
    times: Values
    i: Index
    count: Index
    with cython.nogil:
        for i in range(len(floor)):
            a, b = bounds[i], bounds[i + 1]
            own, way, plus, times = parent[a:b], length[a:b], offset[a:b], demand[a:b]
            low = floor[i] * (1 + tolerance)
            radius, high = low, max(enough[i] * (1 + tolerance), low)
            while high - low > 1e-11 * high > 0:
                if _open(own, way, plus, times, far, here, radius, state, opened) <= k:
                    high = radius
                else:
                    low = radius
                radius = (low + high) / 2
            radius = high * (1 + tolerance)
            count = _open(own, way, plus, times, far, here, radius, state, opened)
            if count > k:
                continue
            for site in range(count):
                found[total] = a + opened[site]
                total += 1
    return np.array(found[:total])
