"""Every vertex's eccentricity. A few plain searches give nearly all the bounds from below.

A vertex whose bound exceeds a neighbour's by just the way there is settled with that neighbour.
Each of the others, the local minima of the bound, needs a search of its own. Those are swept.
"""

from typing import Any

import numpy as np

from ..._model.numbers import Floats, Indices, run_numbers
from ..clock import UNLIMITED
from ..searches.many import Searches
from ..searches.measures import Measures
from .cost_bounds import CostBounds

_FIRST_BATCH = 64  # Each batch is twice the last, as the bounds from below grow more trustworthy.
_LARGEST_BATCH = 4096
_NEW_CUSTOMERS = 4  # After a batch, plain searches start from at most so many worst customers.


def all_worst_costs(bounds: CostBounds[Any]) -> Floats:
    """Demands must be 0 or 1."""
    network = bounds.network
    searches, size = Searches(network), _FIRST_BATCH
    left = bounds.settle(np.ones(len(network), bool), only_least=False, most=searches.few)
    while len(left):
        minima = _local_minima(bounds, left)
        batch = _spread(minima, size)
        if size == _LARGEST_BATCH:  # Where all vertices look alike, few are minima at a time.
            batch = np.union1d(batch, _spread(left, size))
        hierarchy = searches.hierarchy(max(len(minima), len(batch)), UNLIMITED)
        _sweep(bounds, Measures(hierarchy, np.flatnonzero(network.demands)), batch)
        left = left[bounds.upper[left] > bounds.lower[left] * bounds.margin]
        size = min(2 * size, _LARGEST_BATCH)
    return np.asarray((bounds.lower + bounds.upper) / 2)


def _local_minima(bounds: CostBounds[Any], left: Indices) -> Indices:
    start, neighbour, length = bounds.network.graph.whole
    is_left = np.zeros(len(bounds.lower), bool)
    is_left[left] = True
    slots = np.flatnonzero(is_left[neighbour])
    v, onward = run_numbers(start)[slots], bounds.lower[neighbour[slots]]
    own = bounds.lower[v]
    follows = (onward < own) & (onward + length[slots] <= own * bounds.margin)
    is_left[v[follows]] = False
    return np.flatnonzero(is_left)


def _spread(vertices: Indices, most: int) -> Indices:
    return vertices[:: -(-len(vertices) // most)]


def _sweep(bounds: CostBounds[Any], measures: Measures, batch: Indices) -> None:
    """Settle these vertices, and tighten all bounds by them and their worst customers."""
    network = bounds.network
    cost, worst = measures.farthest(network.offsets, batch, UNLIMITED)
    news, times = np.unique(worst[cost > bounds.lower[batch] * bounds.margin], return_counts=True)
    for customer in news[np.argsort(-times, kind="stable")[:_NEW_CUSTOMERS]].tolist():
        if customer not in bounds.worst_of:
            bounds.search(customer)
    np.minimum(bounds.upper, network.reversed().graph.least_sums(batch, cost), out=bounds.upper)
    bounds.lower[batch] = bounds.upper[batch] = cost
    for v, customer in zip(batch.tolist(), worst.tolist(), strict=True):
        bounds.notice(v, customer)
