"""Distances on a tree: its diameter, all eccentricities, and the way to given sites."""

from collections.abc import Iterable

import numpy as np

from .._errors import InputError, quote
from .._kernels import centers, paths
from .._labels import Label
from .._numbers import ZEROS, Floats, Indices
from .._results import Assignment, Diameter
from .._tree import Tree
from . import model


def diameter(tree: Tree) -> Diameter:
    """The path with the largest offset(u) + distance + offset(v) between two served vertices.

    The two differ; where only one vertex is served, the path is that vertex and has length 0.
    Demand only says who is served. Of several longest paths, any one is returned. O(n).

    >>> tc.diameter(tc.Tree.from_edges(["a", "b", "b"], ["b", "c", "d"], [1, 2, 3]))
    Diameter(vertices=('c', 'b', 'd'), length=5.0)
    """
    model.common_demand(tree)
    offset = model.served_offsets(tree)
    path = longest_path(tree, offset)
    ends = float(offset[path[0]] + offset[path[-1]]) if len(path) > 1 else 0.0
    return Diameter(**model.as_route(tree, path), length=model.length_of(tree, path) + ends)


def eccentricity(tree: Tree) -> Floats:
    """For each vertex in `tree.labels`, the largest offset(u) + distance over served u.

    Demand only says who is served. O(n).

    >>> tc.eccentricity(tc.Tree.from_parents([-1, 0, 1], [0, 1, 2])).tolist()
    [3.0, 2.0, 3.0]
    """
    model.common_demand(tree)
    return tree._listed(eccentricities(tree, model.served_offsets(tree)))


def assign(tree: Tree, vertices: Iterable[Label]) -> Assignment:
    """Serve every vertex from the nearest of `vertices`, and score that choice.

    Use it to compare your own sites, or all the vertices of your own route, with the optimum.
    At least one is needed. Of equally near sites, any one serves. O(n).

    >>> tree = tc.Tree.from_edges(["a", "b", "c"], ["b", "c", "d"], [1, 5, 2])
    >>> mine = tc.assign(tree, ["a", "d"])
    >>> mine.site.tolist(), mine.distance.tolist(), mine.radius, mine.total
    (['a', 'a', 'd', 'd'], [0.0, 1.0, 2.0, 0.0], 2.0, 3.0)
    """
    model.common_demand(tree)
    sites = model.positions_of(tree, vertices, "vertices")
    if not len(sites):
        raise InputError(
            f"no site is given in the tree of {quote(tree._name(0))}; name at least one site"
        )
    distance, site = model.nearest(tree, sites)
    order = tree._order()
    rank = np.empty(len(tree), np.int32)
    rank[sites] = np.arange(len(sites))
    names = tree._origin.labels.array(tree._id(sites))
    cost = model.costs(tree, distance)
    arrays = names[rank[site[order]]], distance[order], cost[order]
    for array in arrays:
        array.flags.writeable = False
    return Assignment(*arrays, radius=float(cost.max()), total=float(cost.sum()))


def longest_path(tree: Tree, offset: Floats) -> Indices:
    """As `diameter`, by position and for any offsets."""
    u, v = paths.farthest_pair(tree._parent, tree._lengths, offset, ZEROS)
    if u < 0:
        u = v = int(offset.argmax())
    return paths.path_between(tree._parent, u, v)


def eccentricities(tree: Tree, offset: Floats) -> Floats:
    """As `eccentricity`, by position and for any offsets."""
    height = np.array(offset)
    longest, _ = centers.raise_heights(tree._parent, tree._lengths, height)
    span = max(longest, 2 * float(offset.max()))
    centers.to_eccentricities(tree._parent, tree._lengths, height, span)
    return height
