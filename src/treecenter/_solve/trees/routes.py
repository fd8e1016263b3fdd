"""One route, least worst cost: the paper's PATH-CENTER, and its extensions."""

import math

import numpy as np

from ..._kernels.trees import paths
from ..._model.arrays import TreeArrays
from ..._model.numbers import Floats, Indices, tie_bound
from .. import costs
from .centers import central_positions
from .radius_search import least_radius


def central_path(tree: TreeArrays, budget: float = math.inf) -> tuple[Indices, float]:
    """The path of least worst cost that is no longer than the budget, and that cost."""
    demand = costs.common_demand(tree)
    budget = tie_bound(budget, tree.tolerance, tree.length)
    if demand is None:
        return _with_unequal_demand(tree, budget)

    offset = costs.served_offsets(tree)
    highest = 0.0 if tree.offset is None else float(offset.max())
    edges, need, radius = paths.edge_needs(tree.parent, tree.lengths, offset, highest)
    if budget < math.inf:
        radius = max(radius, _first_unaffordable(tree.lengths[edges], need, budget))
    path, left_out = paths.needed_path(tree.parent, edges, need, costs.tied(tree, radius))
    if not len(path):
        return _one_center(tree)
    return path, demand * max(radius, left_out)


def _first_unaffordable(length: Floats, need: Floats, budget: float) -> float:
    """The need of the first edge that does not fit, taking the neediest first; 0 if all fit."""
    while len(need):  # Selection by halving, in linear time.
        middle = len(need) // 2
        order = np.argpartition(-need, middle)
        spent = float(length[order[:middle]].sum())
        if spent > budget:
            kept = order[:middle]
        elif spent + length[order[middle]] > budget:
            return float(need[order[middle]])
        else:
            kept, budget = order[middle + 1 :], budget - (spent + float(length[order[middle]]))
        length, need = length[kept], need[kept]
    return 0.0


def _one_center(tree: TreeArrays) -> tuple[Indices, float]:
    found, radius, _ = central_positions(tree)
    return np.asarray(found[:1]), radius


def _with_unequal_demand(tree: TreeArrays, budget: float) -> tuple[Indices, float]:
    vertex, vertex_radius = _one_center(tree)
    whole = costs.is_whole(tree, vertex_radius)

    def attempt(radius: float) -> Indices | None:
        if radius >= vertex_radius:
            return vertex
        offset = costs.offsets_beyond(tree, radius, whole)
        edges, need, three = paths.edge_needs(tree.parent, tree.lengths, offset, 0.0)
        if three > 0:
            return None
        path, _ = paths.needed_path(tree.parent, edges, need, 0.0)
        return path if len(path) and tree.length_of(path) <= budget else None

    def worst_cost(path: Indices) -> float:
        return float(costs.costs_from(tree, path).max())

    return least_radius(tree, attempt, worst_cost, costs.least_cost(tree), vertex)[:2]
