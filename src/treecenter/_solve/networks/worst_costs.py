"""Centers, eccentricities and the diameter, from bounds that a few searches give.

A search from u bounds each vertex's worst cost from below by u's own cost there, and from above by
u's worst cost plus the way to u. Their order follows Dragan, Habib and Viennot (2018).
Usually tens of searches do; a torus needs one from each vertex. Memory is O(n + m).
"""

import numpy as np

from ..._model.networks.arrays import NetworkArrays
from ..._model.numbers import EXACT_UP_TO, TOLERANCE, Floats, Indices, Mask
from .. import costs, progress
from .chains import ROUNDING, Chain, ChainWatch, tents_of


class WorstCosts:
    """Each vertex's worst cost lies between `lower` and `upper`."""

    def __init__(self, network: NetworkArrays) -> None:
        self.network, self.graph = network, network.graph
        self.lower, self.upper = np.zeros(len(network)), np.full(len(network), np.inf)
        self.worst_of: dict[int, int] = {}  # for each vertex that was searched from
        self.heaviest = float(network.demands.max())
        span = network.lengths.sum() + network.offsets.max()
        self.is_exact = costs.is_whole(network, 0) and 4 * span * self.heaviest <= EXACT_UP_TO
        self.margin = 1 if self.is_exact else 1 + TOLERANCE / 10
        self._watch = ChainWatch(self.graph)

    def search(self, v: int) -> Floats:
        """Tighten all bounds by the distances from v, and return those."""
        network, distance = self.network, self.graph.distances(v)
        cost = network.costs(distance)
        self.worst_of[v] = worst = int(cost.argmax())
        np.minimum(self.upper, cost[worst] + self.heaviest * distance, out=self.upper)
        if network.demands[v]:
            own = network.demands[v] * (network.offsets[v] + distance)
            np.maximum(self.lower, own, out=self.lower)
        self.lower[v] = self.upper[v] = cost[worst]
        progress.note(f"{len(self.worst_of):,} searches")
        return distance

    def probe(self, v: int) -> Floats:
        """Search from v, and from its worst customer if that is news."""
        expected, distance = self.lower[v], self.search(v)
        worst = self.worst_of[v]
        if self.lower[v] > expected * self.margin and worst not in self.worst_of:
            self.search(worst)
        if (chain := self._watch.due(v)) is not None:
            self._along(chain, float(self.network.demands[worst]))
        return distance

    def _along(self, chain: Chain, demand: float) -> None:
        """Bound a chain and its pendant trees by the customers that have this demand."""
        network, graph = self.network, self.graph
        tents = tents_of(graph, chain)
        tents = tents._replace(height=tents.height + network.offsets[tents.owner])
        slack = 0 if self.is_exact else ROUNDING * tents.height.max()
        counted = network.demands == demand
        farthest, own = np.full(len(network), np.nan), np.zeros(len(network))
        farthest[chain.vertices] = tents.only(counted[tents.owner]).highest(chain.along)
        np.maximum.at(own, graph.foot[counted], (graph.depth + network.offsets)[counted])
        below = farthest[graph.foot] + graph.depth
        leads_out = graph.in_core | (own + slack < farthest)[graph.foot]
        np.fmax(self.lower, demand * (below - slack), out=self.lower, where=leads_out)
        if costs.common_demand(network) == demand:
            np.fmin(self.upper, demand * (below + slack), out=self.upper)

    def settle(self, among: Mask, only_least: bool) -> None:
        """Close the bounds of these vertices, or of those among them that could be centers."""
        left = np.flatnonzero(among)
        while True:
            lower = self.lower[left]
            is_open = self.upper[left] > lower * self.margin
            if only_least:
                is_open &= lower <= costs.tied(self.network, float(self.upper.min()))
            if not len(left := left[is_open]):
                return
            self.probe(int(left[lower[is_open].argmin()]))

    def centers(self) -> tuple[Indices, float]:
        """Every center, with one first that has just the radius; and the radius."""
        network, graph = self.network, self.graph
        self.settle(graph.in_core, only_least=True)
        self.settle(self.may_beat_its_foot(), only_least=True)
        best = int(self.upper.argmin())
        radius = float(network.costs(self.search(best)).max())
        found = np.flatnonzero(self.upper <= costs.tied(network, radius))
        return np.r_[best, found[found != best]], radius

    def may_beat_its_foot(self) -> Mask:
        """Once the core is settled: the pendant vertices that could still be centers.

        Going down a pendant tree helps only if it holds the worst customer of the core's best.
        """
        network, graph = self.network, self.graph
        best = int(np.where(graph.in_core, self.upper, np.inf).argmin())
        if best not in self.worst_of:
            self.search(best)
        lightest = network.demands[network.demands > 0].min()
        least = self.lower[graph.foot] + lightest * graph.depth
        may_tie = least <= costs.tied(network, float(self.upper[best]))
        return np.asarray(may_tie | (graph.foot == graph.foot[self.worst_of[best]]))

    def farthest_pair(self) -> tuple[int, int, float]:
        """Two served vertices with the largest offsets plus distance. Demands must be 0 or 1."""
        offset = costs.served_offsets(self.network)
        left = np.flatnonzero(offset >= 0)
        best, longest = (int(left[0]), int(left[0])), -1.0
        if not self.worst_of:
            self.probe(0)
        while len(left) > 1:
            v = int(left[(self.upper[left] + offset[left]).argmax()])
            distance = self.probe(v)
            span = offset[v] + distance + offset
            span[v] = -np.inf
            if span.max() > longest:
                best, longest = (v, int(span.argmax())), float(span.max())
            # The most central vertex on v's way out rules out the most beside v.
            limit = longest * self.margin
            proves = offset[v] + distance + self.lower <= limit
            middle = int(np.where(proves, self.lower, np.inf).argmin())
            if middle not in self.worst_of:
                distance = self.probe(middle)
            # Both ends of a longer path are still left.
            away = distance[left] + offset[left]
            may_end = (self.upper[left] + offset[left] > limit) & (left != v)
            left = left[may_end & (away + away.max(initial=0, where=may_end) > limit)]
        return *best, max(longest, 0.0)


def served_alike(network: NetworkArrays) -> NetworkArrays:
    """With demand that only says who is served."""
    if not network.is_weighted():
        return network
    return network.with_amounts(network.offset, np.sign(network.demands))


def central_positions(network: NetworkArrays) -> tuple[Indices, float, float]:
    """Every center, the radius and the diameter."""
    bounds = WorstCosts(network)
    found, radius = bounds.centers()
    if network.is_weighted():
        bounds = WorstCosts(served_alike(network))
    return found, radius, bounds.farthest_pair()[2]


def longest_path(network: NetworkArrays) -> Indices:
    u, v, _ = WorstCosts(served_alike(network)).farthest_pair()
    return network.path_between(u, v)


def eccentricities(network: NetworkArrays) -> Floats:
    bounds = WorstCosts(served_alike(network))
    bounds.settle(np.ones(len(network), bool), only_least=False)
    return np.asarray((bounds.lower + bounds.upper) / 2)
