"""The cost model that all solvers share: cost(v) = demand(v) * (offset(v) + distance).

Throughout, some vertex is served.
"""

import numpy as np

from .._model.arrays import Amounts, GraphArrays
from .._model.labels import Ids
from .._model.numbers import EXACT_UP_TO, Floats, Indices, Mask, are_whole, tie_bound


def common_demand(arrays: Amounts) -> float | None:
    """The demand that all served vertices share, or None if theirs differ."""
    demand = arrays.demand
    if demand is None:
        return 1.0
    largest = float(demand.max())
    return largest if np.count_nonzero(demand == largest) == np.count_nonzero(demand) else None


def served_offsets(arrays: Amounts) -> Floats:
    """The offsets, with -inf where a vertex is not served. Do not write to them."""
    if arrays.demand is None:
        return arrays.offsets
    return np.where(arrays.demand > 0, arrays.offsets, -np.inf)


def offsets_beyond(arrays: Amounts, radius: float, whole: bool = False) -> Floats:
    """Minus the distance that each vertex may travel at a cost of `radius`; -inf if not served.

    With these offsets, a place is within the radius if its eccentricity is at most 0.
    With `whole` numbers, travel is rounded down, which keeps later sums exact.
    """
    with np.errstate(divide="ignore", over="ignore"):
        travel = radius / arrays.demands if radius else np.where(arrays.demands > 0, 0.0, np.inf)
    if whole:
        np.floor(travel, out=travel)
    return np.subtract(arrays.offsets, travel, out=travel)


def least_cost(arrays: Amounts) -> float:
    """The worst cost if every vertex were a site."""
    return 0.0 if arrays.offset is None else float((arrays.offset * arrays.demands).max())


def is_whole(arrays: Amounts, radius: float) -> bool:
    """Whether costs up to `radius` are whole numbers, and so exact."""
    return radius <= EXACT_UP_TO and are_whole(arrays.length, arrays.offset, arrays.demand)


def tied(arrays: Amounts, radius: float) -> float:
    """The largest cost that ties with `radius`."""
    return tie_bound(radius, arrays.tolerance, arrays.length, arrays.offset, arrays.demand)


def costs_from(arrays: Amounts, sites: Ids) -> Floats:
    return arrays.costs(arrays.nearest(sites)[0])


def total_cost(arrays: Amounts, sites: Ids) -> float:
    return float(costs_from(arrays, sites).sum())


def ways_to_point(arrays: GraphArrays, ends: Indices, position: float) -> tuple[Floats, Floats]:
    """Each vertex's distance to a point inside an edge, by way of its first and its second end."""
    by_near = arrays.nearest(ends[:1])[0] + position
    return by_near, arrays.nearest(ends[1:])[0] + (arrays.length_of(ends) - position)


def reaches(arrays: Amounts, radius: float) -> Floats:
    """How far from a site each vertex may be, and still be covered. Demand does not enter."""
    limit = tie_bound(radius, arrays.tolerance, arrays.length, arrays.offset)
    return min(limit, np.finfo(np.float64).max) - arrays.offsets


def are_covered(arrays: Amounts, distance: Floats, radius: float) -> Mask:
    return distance <= reaches(arrays, radius)


def total_demand(arrays: Amounts) -> float:
    return float(np.ascontiguousarray(arrays.demands).sum())


def share_of(arrays: Amounts, demand: float) -> float:
    return min(demand / total_demand(arrays), 1.0)
