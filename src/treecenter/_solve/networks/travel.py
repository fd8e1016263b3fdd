"""Travel along the edges or the arcs of a network, as the optimizer sees it."""

import numpy as np

from ..._kernels.networks import search
from ..._model import progress
from ..._model.networks.arrays import NetworkArrays
from ..._model.networks.directed import DirectedArrays
from ..._model.numbers import NO_POSITIONS, Floats, Indices, Ints
from ..clock import Clock, LimitReachedError
from ..optimizer.problem import Nearby, Problem
from ..optimizer.solver import Optimizer
from ..site_rules import SiteRules


def optimizer_for(
    network: NetworkArrays | DirectedArrays, allowed: Indices | None, existing: Indices
) -> Optimizer:
    return Optimizer(
        Problem(SiteRules(network, allowed, existing), NetworkTravel(network, allowed))
    )


class NetworkTravel:
    """Searches in `graph` start at sites, and those in `reversed` at customers."""

    is_searched = True

    def __init__(self, network: NetworkArrays | DirectedArrays, candidates: Indices | None) -> None:
        is_wanted = np.zeros(len(network), np.uint8)
        is_wanted[slice(None) if candidates is None else candidates] = True
        self.graph, self.reversed = network.graph, network.reversed().graph
        self.finder = search.Nearest(*self.reversed.whole, is_wanted)
        self.reaches_its_piece = network.reaches_its_piece

    def nearest(self, sites: Indices) -> tuple[Floats, Ints]:
        return self.graph.nearest(sites)

    def nearest_customer(self, customers: Indices) -> tuple[Floats, Ints]:
        return self.reversed.nearest(customers)

    def around(
        self, customers: Indices, reach: Floats, most: int, room: float, clock: Clock
    ) -> Nearby:
        sites, distances = [], []
        for i, (customer, own) in enumerate(zip(customers.tolist(), reach.tolist(), strict=True)):
            _pause(i, len(customers), clock)
            site, distance = self.finder.around(customer, own, most)
            sites.append(site)
            distances.append(distance)
            if (room := room - len(site)) < 0:
                raise LimitReachedError("memory")
        start = np.cumsum([0, *map(len, sites)], dtype=np.int64)
        return Nearby(
            start, np.concatenate([NO_POSITIONS, *sites]), np.concatenate([[], *distances])
        )

    def from_sites(self, sites: Indices, customers: Indices, clock: Clock) -> Floats:
        distance = np.empty((len(customers), len(sites)))
        for i, site in enumerate(sites.tolist()):
            _pause(i, len(sites), clock)
            distance[:, i] = self.graph.distances(site)[customers]
        return distance


def _pause(done: int, searches: int, clock: Clock) -> None:
    clock.check()
    if searches > 1:
        progress.note(f"{done:,} of {searches:,} searches")
