"""Travel along the edges of an undirected network, as the optimizer sees it."""

import numpy as np

from ..._kernels.networks import search
from ..._model.networks.arrays import NetworkArrays
from ..._model.numbers import NO_POSITIONS, Floats, Indices, Ints
from .. import progress
from ..clock import Clock, LimitReachedError
from ..optimizer.problem import Nearby


class NetworkTravel:
    is_network = True

    def __init__(self, network: NetworkArrays, candidates: Indices | None) -> None:
        is_wanted = np.zeros(len(network), np.uint8)
        is_wanted[slice(None) if candidates is None else candidates] = True
        self.graph, self.finder = network.graph, search.Nearest(*network.graph.whole, is_wanted)

    def nearest(self, sites: Indices) -> tuple[Floats, Ints]:
        return self.graph.nearest(sites)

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
