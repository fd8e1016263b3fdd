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
    need, three = paths.edge_needs(tree._parent, tree._lengths, offset)
    path, left_out = paths.needed_path(tree._parent, need, model.tied(tree, max(three, highest)))
    if budget < math.inf and (least := _radius_within(tree, path, need, budget)) is not None:
        path, left_out = paths.needed_path(tree._parent, need, model.tied(tree, least))
    if not len(path):
        return _one_center(tree)
    return path, demand * max(left_out, highest)


def _radius_within(tree: Tree, path: Indices, need: Floats, budget: float) -> float | None:
    """The need of the first edge that does not fit, taking the neediest first; None if all fit."""
    edges = model.edges_of(path)
    # Needs rise and then fall along the path, so this sort only merges two runs.
    edges = edges[np.argsort(-need[edges], kind="stable")]
    fitting = np.searchsorted(np.cumsum(tree._lengths[edges]), budget, side="right")
    return float(need[edges[fitting]]) if fitting < len(edges) else None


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
        need, three = paths.edge_needs(tree._parent, tree._lengths, offset)
        if three > 0:
            return None
        path, _ = paths.needed_path(tree._parent, need, 0.0)
        return path if len(path) and model.length_of(tree, path) <= budget else None

    def worst_cost(path: Indices) -> float:
        return float(model.costs_from(tree, path).max())

    return least_radius(tree, attempt, worst_cost, model.least_cost(tree), vertex)
