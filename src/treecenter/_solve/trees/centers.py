"""The vertices of least worst cost."""

import numpy as np

from ..._kernels.trees import centers
from ..._model.arrays import TreeArrays
from ..._model.labels import Ids
from ..._model.numbers import TOLERANCE, Indices, tie_bound
from .. import costs
from . import distances
from .covering import Siting
from .points import hardest_pair


def jordan_positions(tree: TreeArrays) -> tuple[list[int], int]:
    """The one or two Jordan centers, and the diameter in edges."""
    v, diameter = centers.jordan_center(tree.parent)
    if diameter % 2:
        return [v, tree.parent.item(v)], diameter
    return [v], diameter


def central_positions(tree: TreeArrays) -> tuple[Ids, float, float]:
    """Every center, the radius and the diameter. The first has just that radius; the others tie."""
    demand = costs.common_demand(tree)
    parent, length = tree.parent, tree.lengths
    bare = tree.offset is None and tree.demand is None
    height = np.zeros(len(parent)) if bare else np.array(costs.served_offsets(tree))
    least_span = 0.0 if bare else 2 * float(height.max())
    diameter, shortest, v, below, above = centers.middle_edge(
        parent, length, height, least_span, tree.tolerance
    )
    diameter = max(diameter, 0.0)
    if demand is None:
        return *_with_unequal_demand(tree), diameter

    radius = min(below, above)
    bound = tie_bound(radius, tree.tolerance, tree.length, tree.offset, tree.demand)
    found: Ids
    if shortest > 2 * (bound - radius):  # Nothing but this edge's ends is near enough to tie.
        found = [v] if below <= bound else []
        if above <= bound:
            found.insert(0 if above < below else 1, parent.item(v))
    else:
        centers.to_eccentricities(parent, length, height, max(diameter, least_span))
        radius = float(height.min())
        found = _best_first(
            np.flatnonzero(height <= costs.tied(tree, radius)), int(height.argmin())
        )
    return found, demand * radius, diameter


def _with_unequal_demand(tree: TreeArrays) -> tuple[Indices, float]:
    """The best vertex is an end of the edge that holds the best point."""
    path, along, at, _ = hardest_pair(tree, equal_demand=False)
    i = int(np.searchsorted(along, at))
    ends = path[max(i - 1, 0) : i + 1].tolist()
    radius, best = min((float(costs.costs_from(tree, [v]).max()), v) for v in ends)
    found = _within(tree, radius, best)
    if len(found) > 1:  # Demands many powers of ten apart can hide a better vertex in rounding.
        siting = Siting(tree)
        lower = radius * (1 - TOLERANCE)
        if lower >= siting.floor and siting.attempt(lower, 1) is not None:
            (best,), radius = siting.best(1)[:2]
            found = _within(tree, radius, best)
    return _best_first(found, best), radius


def _best_first(found: Indices, best: int) -> Indices:
    return np.concatenate(([best], found[found != best]))


def _within(tree: TreeArrays, radius: float, known: int) -> Indices:
    """All vertices whose worst cost ties with `radius`, which is that of `known`."""
    offset = costs.offsets_beyond(tree, costs.tied(tree, radius), costs.is_whole(tree, radius))
    within = distances.eccentricities(tree, offset) <= 0
    within[known] = True
    return np.flatnonzero(within)
