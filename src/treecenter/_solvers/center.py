"""One site, least worst cost."""

import math
from typing import NamedTuple

import numpy as np

from .._kernels import centers
from .._labels import Ids
from .._numbers import TOLERANCE, Floats, Indices
from .._results import AbsoluteCenter, Center, JordanCenter
from .._tree import Tree
from . import distances, model
from .sites import Siting


def jordan_center(tree: Tree) -> JordanCenter:
    """The one or two vertices from which the farthest vertex is the fewest edges away.

    Lengths, offsets and demand are ignored. This is the paper's JORDAN-CENTER. O(n).

    >>> tc.jordan_center(tc.Tree.from_canonical([0, 1, 2, 3]))
    JordanCenter(vertices=(2, 3), radius=2, diameter=3)
    """
    model.check_tree(tree)
    v, diameter = centers.jordan_center(tree._parent)
    found = [v, tree._parent.item(v)] if diameter % 2 else [v]
    return JordanCenter(**model.as_set(tree, found), radius=(diameter + 1) // 2, diameter=diameter)


def center(tree: Tree) -> Center:
    """Every vertex x with the least worst cost, max demand(v) * (offset(v) + distance(v, x)).

    With lengths and offsets this is the paper's weighted center. Zero-length edges can tie more
    than two vertices. Some vertex must be served. O(n) if all served vertices have the same
    demand; otherwise a few more sweeps, as in `absolute_center`.

    >>> tree = tc.Tree.from_edges(["a", "b", "c", "d"], ["b", "c", "d", "e"], [1, 1, 1, 9])
    >>> tc.center(tree)
    Center(vertices=('d',), radius=9.0, diameter=12.0)
    >>> tc.center(tree.replace(demand={"a": 10, "e": 1}))
    Center(vertices=('b',), radius=11.0, diameter=12.0)
    """
    found, radius, diameter = central_positions(tree)
    return Center(**model.as_set(tree, found), radius=radius, diameter=diameter)


def absolute_center(tree: Tree) -> AbsoluteCenter:
    """The point of least worst cost, on a vertex or inside an edge.

    Inside an edge, `source` is the nearer end. Some vertex must be served. O(n) if all served
    vertices have the same demand. Otherwise Newton's method finds the two vertices that are
    hardest to serve together, in one sweep a step and rarely more than ten steps.

    >>> tree = tc.Tree.from_edges(["a", "b", "c", "d"], ["b", "c", "d", "e"], [1, 1, 1, 9])
    >>> tc.absolute_center(tree)
    AbsoluteCenter(source='d', target='e', position=3.0, radius=6.0)
    """
    u, v, position, radius = central_point(tree)
    point = None
    if (geometry := tree._origin.geometry) is not None:
        i, j = tree._ids_of([u, v])
        if u == v:
            point = (float(geometry.xy[i, 0]), float(geometry.xy[i, 1]))
        else:
            point = geometry.point(i, j, position / tree._lengths[max(u, v)])
        point = None if math.isnan(sum(point)) else point
    return AbsoluteCenter(tree._name(u), tree._name(v), position, radius, coordinates=point)


def central_positions(tree: Tree) -> tuple[Ids, float, float]:
    """As `center`, by position."""
    demand = model.common_demand(tree)
    parent, length = tree._parent, tree._lengths
    bare = tree._offset is None and tree._demand is None
    height = np.zeros(len(parent)) if bare else np.array(model.served_offsets(tree))
    least_span = 0.0 if bare else 2 * float(height.max())
    diameter, shortest, v, below, above = centers.middle_edge(
        parent, length, height, least_span, TOLERANCE
    )
    diameter = max(diameter, 0.0)
    if demand is None:
        return *_with_unequal_demand(tree), diameter

    radius = min(below, above)
    bound = model.tied(tree, radius)
    found: Ids
    if shortest > 2 * (bound - radius):  # Nothing but this edge's ends is near enough to tie.
        found = [v] if above > bound else [parent.item(v)] if below > bound else [v, parent.item(v)]
    else:
        centers.to_eccentricities(parent, length, height, max(diameter, least_span))
        radius = float(height.min())
        found = np.flatnonzero(height <= model.tied(tree, radius))
    return found, demand * radius, diameter


def _with_unequal_demand(tree: Tree) -> tuple[Indices, float]:
    """The best vertex is an end of the edge that holds the best point."""
    path, along, at, _ = _hardest_pair(tree, equal_demand=False)
    i = int(np.searchsorted(along, at))
    ends = path[max(i - 1, 0) : i + 1].tolist()
    radius, best = min((float(model.costs_from(tree, [v]).max()), v) for v in ends)
    found = _within(tree, radius, best)
    if len(found) > 1:  # Demands many powers of ten apart can hide a better vertex in rounding.
        siting = Siting(tree, None, ())
        lower = radius * (1 - TOLERANCE)
        if lower >= siting.floor and siting.attempt(lower, 1) is not None:
            (best,), radius = siting.best(1)
            found = _within(tree, radius, best)
    return found, radius


def _within(tree: Tree, radius: float, known: int) -> Indices:
    """All vertices whose worst cost ties with `radius`, which is that of `known`."""
    offset = model.offsets_beyond(tree, model.tied(tree, radius), model.is_whole(tree, radius))
    within = distances.eccentricities(tree, offset) <= 0
    within[known] = True
    return np.flatnonzero(within)


class _Pair(NamedTuple):
    """The path between two vertices, and the point on it at which their costs are equal."""

    path: Indices
    along: Floats  # each vertex's distance from the first
    at: float
    radius: float


def central_point(tree: Tree) -> tuple[int, int, float, float]:
    """As `absolute_center`, by position."""
    path, along, at, radius = _hardest_pair(tree, model.common_demand(tree) is not None)
    i = min(int(np.searchsorted(along, at)), len(path) - 1)
    before = max(i - 1, 0)
    near, far = (before, i) if at - along[before] <= along[i] - at else (i, before)
    position = abs(at - float(along[near]))
    heaviest = 1.0 if tree._demand is None else float(tree._demand.max())
    slack = 0.0 if model.is_whole(tree, radius) else TOLERANCE * radius
    if position * heaviest <= slack or near == far:
        far, position = near, 0.0
    return int(path[near]), int(path[far]), position, radius


def _hardest_pair(tree: Tree, equal_demand: bool) -> _Pair:
    """On a tree, one point can serve all vertices at a cost if it can serve each two at it."""
    offset, demand = tree._offsets, tree._demands
    own = model.costs(tree, np.zeros(len(tree)))
    v = int(own.argmax() if own.any() else demand.argmax())
    best = _Pair(np.array([v]), np.zeros(1), 0.0, float(own[v]))
    while True:
        # The pair that overshoots the current radius the most gives the next, larger radius.
        beyond = (
            model.served_offsets(tree) if equal_demand else model.offsets_beyond(tree, best.radius)
        )
        path = distances.longest_path(tree, beyond)
        if demand[path[0]] < demand[path[-1]]:  # The point is nearer the heavier: measure from it.
            path = path[::-1]
        along = np.concatenate(([0.0], np.cumsum(tree._lengths[model.edges_of(path)])))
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
