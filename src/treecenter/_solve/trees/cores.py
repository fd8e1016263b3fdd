"""One route, least summed cost: the core of a tree."""

import math

import numpy as np

from ..._kernels.trees import cores, paths, sums
from ..._model.arrays import TreeArrays
from ..._model.numbers import Floats, Indices, tie_bound
from .. import costs
from .medians import median_positions

_ROUNDING = 1e-15  # relative to the largest of the sums that make a total
_MOST_CANCELLED = 1e4  # Where a total is smaller than those sums by more, it is found again.


def median_path(tree: TreeArrays, budget: float = math.inf) -> tuple[Indices, float]:
    """The path of least summed cost that is no longer than the budget, and that sum."""
    # From a median, no subtree holds most of the demand, so what lies outside one is not lost
    # in rounding.
    tree, order = tree.rerooted(int(median_positions(tree)[0]))
    below = sums.subtree_sums(tree.parent, tree.demands)
    if budget == math.inf:
        path = _between(tree, below, *sums.median_path_ends(tree.parent, tree.lengths, below))
        return order[path], costs.total_cost(tree, path)
    path, total = _within(tree, below, tie_bound(budget, tree.tolerance, tree.length))
    return order[path], total


def _between(tree: TreeArrays, below: Floats, u: int, v: int) -> Indices:
    """Without the edges at its ends that gain nothing."""
    path = paths.path_between(tree.parent, u, v)
    edges = tree.edges_of(path)
    useful = np.flatnonzero((tree.lengths[edges] > 0) & (below[edges] > 0))
    return path[useful[0] : useful[-1] + 2] if len(useful) else np.zeros(1, np.int32)


def _within(tree: TreeArrays, below: Floats, budget: float) -> tuple[Indices, float]:
    """Each edge that is not on the route costs its length, times the demand on its far side.

    The kernel subtracts sums of these. So that a huge edge does not drown the others, none counts
    for more than it takes to rule out a route: twice the budget, or twice the best total so far.
    """
    place, size = cores.heavy_first(tree.parent)
    order = np.empty_like(place)
    order[place] = np.arange(len(tree), dtype=np.int32)

    def from_the_root(by_edge: Floats) -> Floats:
        return sums.depths(tree.parent, by_edge)[order]

    length = tree.lengths
    too_long = 2 * budget if budget else 1.0
    depth = from_the_root(np.where(length > budget, too_long, length))
    inward, outward = length * below, length * (below[0] - below)
    while True:
        gain, toll = from_the_root(inward), from_the_root(inward + outward)
        largest = float(gain.max())
        pairing = cores.Pairing(size[order], depth, gain, toll, budget, _ROUNDING * largest)
        path = _between(tree, below, *order[list(pairing.best_ends())])
        total = costs.total_cost(tree, path)
        if not total or largest <= _MOST_CANCELLED * total or inward[1:].max() <= 2 * total:
            return path, total
        inward, outward = np.minimum(inward, 2 * total), np.minimum(outward, 2 * total)
