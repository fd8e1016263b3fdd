"""Summed costs by sweeps, for a median that a few plain searches do not settle."""

import numpy as np

from ..._model.arrays import GraphArrays
from ..._model.numbers import Floats, Indices
from .. import bundles
from ..clock import UNLIMITED, Clock
from ..searches.many import Searches
from ..searches.measures import Measures
from .chains import ROUNDING

# For each plain search so far, so many may be swept: about as many as take a few times as long.
_SWEPT_FOR_EACH_PLAIN = 150
_WITH_A_LARGE_TOP = 4
_PLANNED = 25  # The contraction counts on only so many, since bundles spare the most.


class SweptTotals:
    """A site's total is `fixed` plus the sum of demand * distance.

    Plain searches settle long chains at once, and sweeps do not. So the two take turns: sweeps
    are due whenever the number of plain searches has doubled.
    """

    def __init__(self, network: GraphArrays, demand: Floats, fixed: float) -> None:
        self.searches, self.demand, self.fixed = Searches(network), demand, fixed
        self.plain, self.due = 0, self.searches.few // 2

    def after_search(
        self, left: Indices, lower: Floats, total: Floats, ceiling: float
    ) -> tuple[Indices, Floats]:
        """The vertices that are still open, and their bounds. Others may get their `total`."""
        self.plain += 1
        if self.plain < self.due or len(left) <= self.searches.few:
            return left, lower
        self.due, most = 2 * self.plain, _SWEPT_FOR_EACH_PLAIN * self.plain
        hierarchy = self.searches.hierarchy(min(_PLANNED * self.plain, len(left)), UNLIMITED)
        most = _WITH_A_LARGE_TOP * self.plain if hierarchy.has_large_top() else most
        measures = Measures(hierarchy, np.flatnonzero(self.demand))

        def score(sites: Indices, bundle: int, clock: Clock) -> Floats:
            own = self.fixed + measures.totals(self.demand, sites, bundle, clock)
            if bundle == 1:
                total[sites] = own
            return -own * (1 - ROUNDING)

        order = np.argsort(hierarchy.place[left])
        left, lower = left[order], lower[order]
        for bounds in bundles.bounds(score, left, -ceiling, UNLIMITED, most):
            np.maximum(lower, -bounds, out=lower)
        is_open = (lower <= ceiling) & (total[left] == np.inf)
        return left[is_open], lower[is_open]


def all_totals(network: GraphArrays) -> Floats:
    """Each vertex's summed cost, by a search from each."""
    hierarchy = Searches(network).hierarchy(len(network), UNLIMITED)
    measures = Measures(hierarchy, np.flatnonzero(network.demands))
    totals = measures.totals(network.demands, np.arange(len(network)), 1, UNLIMITED)
    return totals + float(network.costs(np.zeros(len(network))).sum())
