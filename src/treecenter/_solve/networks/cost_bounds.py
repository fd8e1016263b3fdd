"""Bounds on each vertex's worst cost as the one site, from a few searches.

A search from u bounds each vertex's worst cost from below by u's own cost there, and from above by
u's worst cost plus the way to u. Their order follows Dragan, Habib and Viennot (2018).
Usually tens of searches do; a torus needs one from each vertex. Memory is O(n + m).
"""

from typing import Generic, TypeVar

import numpy as np

from ..._model import progress
from ..._model.networks.arrays import NetworkArrays
from ..._model.networks.directed import DirectedArrays
from ..._model.numbers import EXACT_UP_TO, TOLERANCE, Floats, Indices, Mask
from .. import costs

_Network = TypeVar("_Network", NetworkArrays, DirectedArrays)


class CostBounds(Generic[_Network]):
    """Each vertex's worst cost lies between `lower` and `upper`."""

    def __init__(self, network: _Network) -> None:
        self.network: _Network = network
        self.lower, self.upper = np.zeros(len(network)), np.full(len(network), np.inf)
        self.worst_of: dict[int, int] = {}  # for each vertex that was searched from
        self.heaviest = float(network.demands.max())
        span = network.lengths.sum() + network.offsets.max()
        self.is_exact = costs.is_whole(network, 0) and 4 * span * self.heaviest <= EXACT_UP_TO
        self.margin = 1 if self.is_exact else 1 + TOLERANCE / 10

    def search(self, v: int) -> Floats:
        """Tighten all bounds by the distances from v as a site, and return those."""
        distance = self.network.graph.distances(v)
        self.tighten(v, distance, distance)
        return distance

    def tighten(self, v: int, as_site: Floats, as_customer: Floats) -> None:
        """Given v's distances to all customers, and to all sites."""
        network = self.network
        cost = network.costs(as_site)
        self.worst_of[v] = worst = int(cost.argmax())
        np.minimum(self.upper, cost[worst] + self.heaviest * as_customer, out=self.upper)
        if network.demands[v]:
            own = network.demands[v] * (network.offsets[v] + as_customer)
            np.maximum(self.lower, own, out=self.lower)
        self.lower[v] = self.upper[v] = cost[worst]
        progress.note(f"{len(self.worst_of):,} searches")

    def probe(self, v: int) -> Floats:
        """Search from v, and from its worst customer if that is news."""
        expected, distance = self.lower[v], self.search(v)
        worst = self.worst_of[v]
        if self.lower[v] > expected * self.margin and worst not in self.worst_of:
            self.search(worst)
        self.notice(v, worst)
        return distance

    def notice(self, v: int, worst: int) -> None:
        """Hear that v needed a search of its own, which found this worst customer."""

    def settle(self, among: Mask, only_least: bool, most: float = np.inf) -> Indices:
        """Close the bounds of these vertices, or of those among them that could be centers.

        Gives those that are still open after about the `most` searches.
        """
        left = np.flatnonzero(among)
        while True:
            lower = self.lower[left]
            is_open = self.upper[left] > lower * self.margin
            if only_least:
                is_open &= lower <= costs.tied(self.network, float(self.upper.min()))
            if not len(left := left[is_open]) or len(self.worst_of) >= most:
                return left
            self.probe(int(left[lower[is_open].argmin()]))

    def least(self) -> tuple[Indices, float]:
        """Once they are settled: every center, the first with just the radius; and the radius."""
        best = int(self.upper.argmin())
        radius = float(self.network.costs(self.search(best)).max())
        found = np.flatnonzero(self.upper <= costs.tied(self.network, radius))
        return np.r_[best, found[found != best]], radius


def served_alike(network: _Network) -> _Network:
    """With demand that only says who is served."""
    if not network.is_weighted():
        return network
    return network.with_amounts(network.offset, np.sign(network.demands))
