"""One route, least worst cost."""

import math

import numpy as np

from .._kernels import paths
from .._numbers import Floats, Indices, as_limit, tie_bound
from .._results import PathCenter
from .._tree import Tree
from . import model
from .center import central_positions
from .search import least_radius


def path_center(tree: Tree, max_length: float | None = None) -> PathCenter:
    """The vertex-to-vertex path of least worst cost that is no longer than `max_length`.

    Neither end can be dropped without raising that cost. Without demand or a budget this is the
    paper's PATH-CENTER, extended to lengths and offsets. Some vertex must be served. O(n) if all
    served vertices have the same demand; otherwise a bounded search, at two sweeps a step.

    >>> tree = tc.Tree.from_canonical([0, 1, 1, 1, 3, 4])
    >>> tc.path_center(tree)
    PathCenter(vertices=(3, 1, 4), length=2.0, radius=1.0)
    >>> tc.path_center(tree, max_length=1.5)
    PathCenter(vertices=(1,), length=0.0, radius=2.0)
    """
    path, radius = central_path(tree, max_length)
    return PathCenter(
        **model.as_route(tree, path), length=model.length_of(tree, path), radius=radius
    )


def central_path(tree: Tree, max_length: float | None) -> tuple[Indices, float]:
    """As `path_center`, by position."""
    demand = model.common_demand(tree)
    budget = math.inf if max_length is None else as_limit(max_length, "max_length")
    budget = tie_bound(budget, tree._length)
    if demand is None:
        return _with_unequal_demand(tree, budget)

    offset = model.served_offsets(tree)
    highest = 0.0 if tree._offset is None else float(offset.max())
    edges, need, radius = paths.edge_needs(tree._parent, tree._lengths, offset, highest)
    if budget < math.inf:
        radius = max(radius, _first_unaffordable(tree._lengths[edges], need, budget))
    path, left_out = paths.needed_path(tree._parent, edges, need, model.tied(tree, radius))
    return (path, demand * max(radius, left_out)) if len(path) else _one_center(tree)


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


def _one_center(tree: Tree) -> tuple[Indices, float]:
    found, radius, _ = central_positions(tree)
    return np.asarray(found[:1]), radius


def _with_unequal_demand(tree: Tree, budget: float) -> tuple[Indices, float]:
    vertex, vertex_radius = _one_center(tree)
    whole = model.is_whole(tree, vertex_radius)

    def attempt(radius: float) -> Indices | None:
        if radius >= vertex_radius:
            return vertex
        offset = model.offsets_beyond(tree, radius, whole)
        edges, need, three = paths.edge_needs(tree._parent, tree._lengths, offset, 0.0)
        if three > 0:
            return None
        path, _ = paths.needed_path(tree._parent, edges, need, 0.0)
        return path if len(path) and model.length_of(tree, path) <= budget else None

    def worst_cost(path: Indices) -> float:
        return float(model.costs_from(tree, path).max())

    return least_radius(tree, attempt, worst_cost, model.least_cost(tree), vertex)
