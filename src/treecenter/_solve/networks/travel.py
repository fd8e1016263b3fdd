"""Travel along the edges or the arcs of a network, as the optimizer sees it."""

import numpy as np

from ..._model.networks.arrays import NetworkArrays
from ..._model.networks.directed import DirectedArrays
from ..._model.numbers import Floats, Indices, Ints
from ..clock import Clock
from ..optimizer.problem import Nearby, Problem, Savings
from ..optimizer.solver import Optimizer
from ..searches.hierarchy import Hierarchy
from ..searches.many import Searches
from ..searches.measures import SweptSavings
from ..searches.nearby import NearbySites
from ..site_rules import SiteRules


def optimizer_for(
    network: NetworkArrays | DirectedArrays, allowed: Indices | None, existing: Indices
) -> Optimizer:
    return Optimizer(
        Problem(SiteRules(network, allowed, existing), NetworkTravel(network, allowed))
    )


class NetworkTravel:
    is_searched = True

    def __init__(
        self,
        network: NetworkArrays | DirectedArrays,
        candidates: Indices | None,
        searches: Searches | None = None,
    ) -> None:
        self.network, self.searches = network, searches or Searches(network)
        self.candidates = np.arange(len(network)) if candidates is None else candidates
        self.nearby = NearbySites(network.reversed().graph.whole, self.candidates, self.searches)
        self.reaches_its_piece = network.reaches_its_piece
        self._swept: Hierarchy | None = None

    def nearest(self, sites: Indices) -> tuple[Floats, Ints]:
        return self.network.nearest(sites)

    def around(
        self, customers: Indices, reach: Floats, most: int, room: float, clock: Clock
    ) -> Nearby:
        return Nearby(*self.nearby.rows(customers, reach, most, room, clock))

    def nearest_customer(self, customers: Indices) -> tuple[Floats, Ints]:
        return self.network.reversed().nearest(customers)

    def _hierarchy(self, clock: Clock) -> Hierarchy:
        """For a search from each candidate."""
        self._swept = self._swept or self.searches.hierarchy(len(self.candidates), clock)
        return self._swept

    def are_savings_quick(self, clock: Clock) -> bool:
        return not self._hierarchy(clock).has_large_top()

    def among(self, candidates: Indices) -> "NetworkTravel":
        return NetworkTravel(self.network, candidates, self.searches)

    def near_together(self, sites: Indices, clock: Clock) -> Indices:
        return sites[np.argsort(self._hierarchy(clock).place[sites])]

    def savings(
        self, customers: Indices, weight: Floats, reach: Floats, is_cover: bool, clock: Clock
    ) -> Savings:
        return SweptSavings(self._hierarchy(clock), customers, weight, reach, is_cover)
