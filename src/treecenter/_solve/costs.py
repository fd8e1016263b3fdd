"""The cost model that all solvers share: cost(v) = demand(v) * (offset(v) + distance).

Throughout, some vertex is served.
"""

import numpy as np

from .._model.arrays import TreeArrays
from .._model.labels import Ids
from .._model.numbers import EXACT_UP_TO, Floats, Mask, are_whole, tie_bound


def common_demand(tree: TreeArrays) -> float | None:
    """The demand that all served vertices share, or None if theirs differ."""
    demand = tree.demand
    if demand is None:
        return 1.0
    largest = float(demand.max())
    return largest if np.count_nonzero(demand == largest) == np.count_nonzero(demand) else None


def served_offsets(tree: TreeArrays) -> Floats:
    """The offsets, with -inf where a vertex is not served. Do not write to them."""
    if tree.demand is None:
        return tree.offsets
    return np.where(tree.demand > 0, tree.offsets, -np.inf)


def offsets_beyond(tree: TreeArrays, radius: float, whole: bool = False) -> Floats:
    """Minus the distance that each vertex may travel at a cost of `radius`; -inf if not served.

    With these offsets, a place is within the radius if its eccentricity is at most 0.
    With `whole` numbers, travel is rounded down, which keeps later sums exact.
    """
    with np.errstate(divide="ignore", over="ignore"):
        travel = radius / tree.demands if radius else np.where(tree.demands > 0, 0.0, np.inf)
    if whole:
        np.floor(travel, out=travel)
    return np.subtract(tree.offsets, travel, out=travel)


def least_cost(tree: TreeArrays) -> float:
    """The worst cost if every vertex were a site."""
    return 0.0 if tree.offset is None else float((tree.offset * tree.demands).max())


def is_whole(tree: TreeArrays, radius: float) -> bool:
    """Whether costs up to `radius` are whole numbers, and so exact."""
    return radius <= EXACT_UP_TO and are_whole(tree.length, tree.offset, tree.demand)


def tied(tree: TreeArrays, radius: float) -> float:
    """The largest cost that ties with `radius`."""
    return tie_bound(radius, tree.tolerance, tree.length, tree.offset, tree.demand)


def costs_from(tree: TreeArrays, sites: Ids) -> Floats:
    return tree.costs(tree.nearest(sites)[0])


def reaches(tree: TreeArrays, radius: float) -> Floats:
    """How far from a site each vertex may be, and still be covered. Demand does not enter."""
    limit = tie_bound(radius, tree.tolerance, tree.length, tree.offset)
    return min(limit, np.finfo(np.float64).max) - tree.offsets


def are_covered(tree: TreeArrays, distance: Floats, radius: float) -> Mask:
    return distance <= reaches(tree, radius)
