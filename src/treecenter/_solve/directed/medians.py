"""The vertices of least summed cost on a directed network.

Two searches from s bound every distance from below: d(v, u) is at least d(s, u) - d(s, v), and at
least d(v, s) - d(u, s). The first is the larger where u's round trip to s is longer than v's.
Summed over the customers, that bounds the total of each v. Where that leaves many vertices, sweeps
bound those. Memory is O(n + m).
"""

import numpy as np

from ..._model import progress
from ..._model.building.simple_graph import without_direction
from ..._model.networks.directed import DirectedArrays
from ..._model.numbers import Floats, Indices
from .. import costs
from ..networks.chains import ROUNDING
from ..networks.swept_totals import SweptTotals
from .worst_costs import out_and_back

_BANDS = 4096  # of round trips. Customers in v's own band may get the smaller of the two bounds.


def median_positions(network: DirectedArrays) -> Indices:
    """Every median, the first with just the least total. Some vertex must serve everyone."""
    served = np.flatnonzero(network.demands)
    fixed = float(network.costs(np.zeros(len(network))).sum())
    total, best = np.full(len(network), np.inf), np.inf
    left: Indices = np.arange(len(network))
    lower: Floats = np.zeros(len(network))
    rise = _rises(network)
    swept = SweptTotals(network, network.demands, fixed)
    while len(left):
        progress.note(f"{len(left):,} vertices could still be medians")
        v = int(left[lower.argmin()])
        as_site, as_customer = out_and_back(network, v)
        cost = network.costs(as_site)
        total[v] = cost.sum()
        best, is_open = min(best, float(total[v])), left != v
        if total[v] == np.inf:
            to_missed = network.reversed().graph.distances(int(cost.argmax()))
            is_open &= (to_missed[left] < np.inf) & (as_site[left] == np.inf)
        else:
            least = _least_totals(as_site, as_customer, served, network.demands[served], left)
            np.maximum(lower, fixed * (1 - ROUNDING) + least, out=lower)
            is_open &= rise[left] <= costs.tied(network, best) - best
        ceiling = costs.tied(network, best)
        is_open &= lower <= ceiling
        left, lower = swept.after_search(left[is_open], lower[is_open], total, ceiling)
    found = np.flatnonzero(total <= costs.tied(network, float(total.min())))
    return found[np.argsort(total[found], kind="stable")]


def _rises(network: DirectedArrays) -> Floats:
    """In a pendant tree: by at least how much a vertex's total exceeds that of the one above it.

    Going down one edge brings the customers below it nearer, and takes all others farther.
    """
    trees, rise = without_direction(network).graph, np.full(len(network), -np.inf)
    lower, upper, everyone = trees.pendant, trees.above, network.demands.sum()
    inside = trees.summed_below(network.demands)[lower]
    outside = everyone * (1 - ROUNDING) - inside
    down, up = network.outward_lengths(upper, lower), network.outward_lengths(lower, upper)
    own = np.flatnonzero((outside > 0) & (down < np.inf))
    rise[lower[own]] = outside[own] * up[own] - inside[own] * down[own] * (1 + ROUNDING)
    return rise


def _least_totals(
    out: Floats, back: Floats, served: Indices, demand: Floats, among: Indices
) -> Floats:
    """Bounds on the summed travel from some vertices, given the ways out from s and back to it."""
    # Both inequalities still hold when all distances are cut off at one length.
    longest = max(float(way.max(where=way < np.inf, initial=0)) for way in (out, back))
    out, back = np.minimum(out, longest), np.minimum(back, longest)
    band = ((out + back) / (2 * longest or 1) * (_BANDS - 1)).astype(np.intp)

    def below(values: Floats) -> tuple[Floats, float]:
        """For each of the vertices, the sum over customers in earlier bands; and that over all."""
        summed = np.r_[0, np.cumsum(np.bincount(band[served], values, _BANDS))]
        return summed[band[among]], float(summed[-1])

    nearer, everyone = below(demand)
    nearer_out, all_out = below(demand * out[served])
    to_farther = all_out - nearer_out - (everyone - nearer) * out[among]
    to_nearer = nearer * back[among] - below(demand * back[served])[0]
    rounding = ROUNDING * (all_out + everyone * (out + back)[among])
    return np.asarray(to_farther + to_nearer - rounding)
