"""The vertices of least summed cost on a network.

Pendant trees fold into their feet. A search from s bounds the total of v from below by the sum of
demand(u) * |d(s, u) - d(s, v)|. Where that leaves many vertices, sweeps bound those.
Memory is O(n + m).
"""

import numpy as np

from ..._kernels.networks import search
from ..._model import progress
from ..._model.networks.arrays import NetworkArrays
from ..._model.numbers import EXACT_UP_TO, TOLERANCE, Floats, Indices, are_whole
from .. import costs
from .chains import ROUNDING, ChainWatch, summed_distances, tents_of
from .swept_totals import SweptTotals


def median_positions(network: NetworkArrays) -> Indices:
    """Every median, with one first that has just the least total."""
    graph = network.graph
    below = graph.summed_below(network.demands)
    total = _least_core_totals(network, below)
    tied = (total <= costs.tied(network, float(total.min())))[graph.foot]
    change = _changes(network, below, exact_ties=are_whole(network.demand))
    found = np.flatnonzero(change == change.min() if change.min() < 0 else tied & (change == 0))
    return found[np.argsort(total[graph.foot[found]], kind="stable")]


def _changes(network: NetworkArrays, below: Floats, exact_ties: bool) -> Floats:
    """Each vertex's total, less that of its foot."""
    graph, everyone = network.graph, network.demands.sum()
    surplus = everyone - 2 * below[graph.pendant]
    if not exact_ties:
        surplus[np.abs(surplus) <= network.tolerance * everyone] = 0
    step = np.zeros(len(network))
    step[graph.pendant] = graph.rise * surplus
    return graph.summed_above(step)


def _least_core_totals(network: NetworkArrays, below: Floats) -> Floats:
    """The totals of the core's best vertices. The others have a larger number."""
    graph, watch = network.graph, ChainWatch(network.graph)
    core = np.flatnonzero(graph.in_core)
    weight, fixed = below[core], float(network.costs(graph.depth).sum())
    everyone = float(weight.sum())
    is_exact = costs.is_whole(network, 0) and 8 * everyone * network.lengths.sum() <= EXACT_UP_TO
    rounding = 0 if is_exact else ROUNDING
    total, best = np.full(len(network), np.inf), np.inf
    left: Indices = core
    lower: Floats = np.zeros(len(core))
    swept = SweptTotals(network, np.where(graph.in_core, below, 0), fixed)
    while len(left):
        progress.note(f"{len(left):,} vertices could still be medians")
        v = int(left[lower.argmin()])
        distance = graph.core_distances(v)
        away, at = distance[core], distance[left]
        own = fixed + float((weight * away).sum())
        total[left[at == 0]], best = own, min(best, own)
        least = fixed + search.least_totals(away, weight, at) - rounding * (own + everyone * at)
        np.maximum(lower, least, out=lower)

        if (chain := watch.due(v)) is not None:
            tents = tents_of(graph, chain)
            summed = summed_distances(tents, network.demands, chain.along)
            summed += network.costs(np.zeros(len(network))).sum()
            slack = rounding * everyone * tents.height.max()
            is_sure = slack <= summed * TOLERANCE / 10
            total[chain.vertices[is_sure]] = summed[is_sure]
            best = min(best, float(total.min()))
            least = np.zeros(len(network))
            least[chain.vertices] = summed - slack
            np.maximum(lower, least[left], out=lower)
        ceiling = costs.tied(network, best)
        is_open = (lower <= ceiling) & (total[left] == np.inf)
        left, lower = swept.after_search(left[is_open], lower[is_open], total, ceiling)
    return total
