"""The point of least worst cost, which lies between the two vertices that are hardest to serve."""

from typing import NamedTuple

import numpy as np

from ..._model.arrays import TreeArrays
from ..._model.numbers import TOLERANCE, Floats, Indices
from .. import costs
from . import distances


class Pair(NamedTuple):
    """The path between two vertices, and the point on it at which their costs are equal."""

    path: Indices
    along: Floats  # each vertex's distance from the first
    at: float
    radius: float

    def point(self) -> tuple[int, int, float]:
        """The nearer and the farther end of the point's edge, and how far it is from the nearer."""
        path, along, at, _ = self
        i = min(int(np.searchsorted(along, at)), len(path) - 1)
        before = max(i - 1, 0)
        near, far = (before, i) if at - along[before] <= along[i] - at else (i, before)
        return int(path[near]), int(path[far]), abs(at - float(along[near]))


def central_point(tree: TreeArrays) -> tuple[int, int, float, float]:
    """The best point: the nearer and the farther end of its edge, how far in, and its radius."""
    pair = hardest_pair(tree, costs.common_demand(tree) is not None)
    near, far, position = pair.point()
    radius = pair.radius
    heaviest = 1.0 if tree.demand is None else float(tree.demand.max())
    slack = 0.0 if costs.is_whole(tree, radius) else tree.tolerance * radius
    if position * heaviest <= slack or near == far:
        far, position = near, 0.0
    return near, far, position, radius


def hardest_pair(tree: TreeArrays, equal_demand: bool) -> Pair:
    """On a tree, one point can serve all vertices at a cost if it can serve each two at it."""
    own = tree.costs(np.zeros(len(tree)))
    v = int(own.argmax() if own.any() else tree.demands.argmax())
    best = Pair(np.array([v]), np.zeros(1), 0.0, float(own[v]))
    while True:
        # The pair that overshoots the current radius the most gives the next, larger radius.
        if equal_demand:
            beyond = costs.served_offsets(tree)
        else:
            # The margin lifts the vertices that are served, with all their rounding, below 0.
            beyond = costs.offsets_beyond(tree, best.radius * (1 + 1e-13))
        pair = _balanced(tree, distances.longest_path(tree, beyond))
        if pair.radius <= best.radius:
            return best if equal_demand else _steadied(tree, best)
        best = pair
        if equal_demand:
            return best


def _balanced(tree: TreeArrays, path: Indices) -> Pair:
    offset, demand = tree.offsets, tree.demands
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
    return Pair(path, along, min(max(at, 0.0), total), radius)


def _steadied(tree: TreeArrays, pair: Pair) -> Pair:
    """Against a far, light vertex, many heavy ones give one radius, but each a point of its own.

    Pair it with the one that the point serves worst, until the point serves all.
    """
    if tree.demands.max() < 1e3 * tree.demands[pair.path[-1]]:
        return pair
    for _ in range(50):
        near, far, position = pair.point()
        distance, side = tree.nearest([near, far])
        beyond = tree.length_of(np.array([near, far])) - position
        cost = tree.costs(distance + np.where(side == near, position, beyond))
        if cost.max() <= pair.radius * (1 + TOLERANCE / 10):
            break
        worst = int(cost.argmax())
        pairs = (_balanced(tree, tree.path_between(worst, end)) for end in pair.path[[0, -1]])
        other = max(pairs, key=lambda pair: pair.radius)
        if other.radius < pair.radius * (1 - TOLERANCE / 10):
            break
        pair = other
    return pair
