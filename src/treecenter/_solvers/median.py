"""One site or one route, least summed cost."""

import numpy as np

from .._kernels import paths, sums
from .._numbers import TOLERANCE, ZEROS, Indices, are_whole
from .._results import Median, PathMedian
from .._tree import Tree
from . import model


def median(tree: Tree) -> Median:
    """Every vertex x with the least summed cost, sum demand(v) * (offset(v) + distance(v, x)).

    No point inside an edge does better. Two neighbours tie if their edge has length 0 or splits
    the demand evenly. Some vertex must be served. O(n).

    >>> tree = tc.Tree.from_edges(list("hhhhhxy"), list("pqrsxyz"))
    >>> tc.median(tree)
    Median(vertices=('h',), total=10.0)
    >>> tc.center(tree).vertices
    ('x',)
    """
    found = _medians(tree)
    return Median(**model.as_set(tree, found), total=_total(tree, found[:1]))


def path_median(tree: Tree) -> PathMedian:
    """The vertex-to-vertex path of least summed cost, also called the core.

    Neither end can be dropped without raising that sum. It need not pass through a median.
    Some vertex must be served. O(n).

    >>> tc.path_median(tc.Tree.from_edges(list("hhhx"), list("pqxy"), [1, 2, 1, 1]))
    PathMedian(vertices=('q', 'h', 'x', 'y'), length=4.0, total=1.0)
    """
    # From a median, no term below exceeds twice the median's total, which keeps rounding small.
    root = int(_medians(tree)[0])
    tree = tree._rerooted(root)
    parent, length = tree._parent, tree._lengths
    below = sums.subtree_sums(parent, tree._demands)
    # A route saves `gain` on each edge, against its highest vertex alone; that vertex in turn
    # costs `toll` more than the root.
    gain = length * below
    toll = sums.depths(parent, length * (below[0] - 2 * below))
    u, v = paths.farthest_pair(parent, gain, ZEROS[: len(tree)], toll)
    path = paths.path_between(parent, max(u, 0), max(v, 0))
    useful = np.flatnonzero(gain[model.edges_of(path)] > 0)
    path = path[useful[0] : useful[-1] + 2] if len(useful) else np.zeros(1, np.int32)
    return PathMedian(
        **model.as_route(tree, path), length=model.length_of(tree, path), total=_total(tree, path)
    )


def _medians(tree: Tree) -> Indices:
    demand = model.common_demand(tree)
    # Equal demands are counted, which is exact.
    weight = tree._demands if demand in (None, 1.0) else tree._demands / demand
    below = sums.subtree_sums(tree._parent, weight)
    exact = demand is not None or (below[0] <= 2**53 and are_whole(weight))
    return np.flatnonzero(
        sums.medians(tree._parent, tree._lengths, below, 0 if exact else TOLERANCE)
    )


def _total(tree: Tree, sites: Indices) -> float:
    return float(model.costs_from(tree, sites).sum())
