"""One site, least worst cost."""

from typing import NamedTuple

import numpy as np

from ..._kernels.trees import centers
from ..._model.arrays import TreeArrays
from ..._model.labels import Ids
from ..._model.numbers import TOLERANCE, Floats, Indices, tie_bound
from .. import costs
from . import distances
from .covering import Siting


def jordan_positions(tree: TreeArrays) -> tuple[list[int], int]:
    """The one or two Jordan centers, and the diameter in edges."""
    v, diameter = centers.jordan_center(tree.parent)
    if diameter % 2:
        return [v, tree.parent.item(v)], diameter
    return [v], diameter


def central_positions(tree: TreeArrays) -> tuple[Ids, float, float]:
    """Every center, the radius and the diameter."""
    demand = costs.common_demand(tree)
    parent, length = tree.parent, tree.lengths
    bare = tree.offset is None and tree.demand is None
    height = np.zeros(len(parent)) if bare else np.array(costs.served_offsets(tree))
    least_span = 0.0 if bare else 2 * float(height.max())
    diameter, shortest, v, below, above = centers.middle_edge(
        parent, length, height, least_span, TOLERANCE
    )
    diameter = max(diameter, 0.0)
    if demand is None:
        return *_with_unequal_demand(tree), diameter

    radius = min(below, above)
    bound = tie_bound(radius, tree.length, tree.offset, tree.demand)
    found: Ids
    if shortest > 2 * (bound - radius):  # Nothing but this edge's ends is near enough to tie.
        found = [v] if below <= bound else []
        if above <= bound:
            found.append(parent.item(v))
    else:
        centers.to_eccentricities(parent, length, height, max(diameter, least_span))
        radius = float(height.min())
        found = np.flatnonzero(height <= costs.tied(tree, radius))
    return found, demand * radius, diameter


def _with_unequal_demand(tree: TreeArrays) -> tuple[Indices, float]:
    """The best vertex is an end of the edge that holds the best point."""
    path, along, at, _ = _hardest_pair(tree, equal_demand=False)
    i = int(np.searchsorted(along, at))
    ends = path[max(i - 1, 0) : i + 1].tolist()
    radius, best = min((float(costs.costs_from(tree, [v]).max()), v) for v in ends)
    found = _within(tree, radius, best)
    if len(found) > 1:  # Demands many powers of ten apart can hide a better vertex in rounding.
        siting = Siting(tree)
        lower = radius * (1 - TOLERANCE)
        if lower >= siting.floor and siting.attempt(lower, 1) is not None:
            (best,), radius = siting.best(1)
            found = _within(tree, radius, best)
    return found, radius


def _within(tree: TreeArrays, radius: float, known: int) -> Indices:
    """All vertices whose worst cost ties with `radius`, which is that of `known`."""
    offset = costs.offsets_beyond(tree, costs.tied(tree, radius), costs.is_whole(tree, radius))
    within = distances.eccentricities(tree, offset) <= 0
    within[known] = True
    return np.flatnonzero(within)


class _Pair(NamedTuple):
    """The path between two vertices, and the point on it at which their costs are equal."""

    path: Indices
    along: Floats  # each vertex's distance from the first
    at: float
    radius: float


def central_point(tree: TreeArrays) -> tuple[int, int, float, float]:
    """The best point: the nearer and the farther end of its edge, how far in, and its radius."""
    path, along, at, radius = _hardest_pair(tree, costs.common_demand(tree) is not None)
    i = min(int(np.searchsorted(along, at)), len(path) - 1)
    before = max(i - 1, 0)
    near, far = (before, i) if at - along[before] <= along[i] - at else (i, before)
    position = abs(at - float(along[near]))
    heaviest = 1.0 if tree.demand is None else float(tree.demand.max())
    slack = 0.0 if costs.is_whole(tree, radius) else TOLERANCE * radius
    if position * heaviest <= slack or near == far:
        far, position = near, 0.0
    return int(path[near]), int(path[far]), position, radius


def _hardest_pair(tree: TreeArrays, equal_demand: bool) -> _Pair:
    """On a tree, one point can serve all vertices at a cost if it can serve each two at it."""
    offset, demand = tree.offsets, tree.demands
    own = tree.costs(np.zeros(len(tree)))
    v = int(own.argmax() if own.any() else demand.argmax())
    best = _Pair(np.array([v]), np.zeros(1), 0.0, float(own[v]))
    while True:
        # The pair that overshoots the current radius the most gives the next, larger radius.
        if equal_demand:
            beyond = costs.served_offsets(tree)
        else:
            beyond = costs.offsets_beyond(tree, best.radius)
        path = distances.longest_path(tree, beyond)
        if demand[path[0]] < demand[path[-1]]:  # The point is nearer the heavier: measure from it.
            path = path[::-1]
        along = np.concatenate(([0.0], np.cumsum(tree.lengths[tree.edges_of(path)])))
        (a, b), (p, q) = offset[path[[0, -1]]].tolist(), demand[path[[0, -1]]].tolist()
        total = float(along[-1])
        if p == q:
            at, radius = (b + total - a) / 2, p * (a + total + b) / 2
        else:
            at = (q * (b + total) - p * a) / (p + q)
            radius = q * (a + total + b) * (p / (p + q))
        if radius <= best.radius:
            return best
        best = _Pair(path, along, min(max(at, 0.0), total), radius)
        if equal_demand:
            return best
