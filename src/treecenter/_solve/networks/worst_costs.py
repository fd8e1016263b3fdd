"""Centers, eccentricities and the diameter of an undirected network.

Beside the bounds that hold on any network, pendant trees and long chains give their own.
"""

import numpy as np

from ..._model.networks.arrays import NetworkArrays
from ..._model.numbers import Floats, Indices, Mask
from .. import costs
from .chains import ROUNDING, Chain, ChainWatch, tents_of
from .cost_bounds import CostBounds, served_alike
from .eccentricities import all_worst_costs


class WorstCosts(CostBounds[NetworkArrays]):
    def __init__(self, network: NetworkArrays) -> None:
        super().__init__(network)
        self.graph, self._watch = network.graph, ChainWatch(network.graph)

    def notice(self, v: int, worst: int) -> None:
        if (chain := self._watch.due(v)) is not None:
            self._along(chain, float(self.network.demands[worst]))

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

    def centers(self) -> tuple[Indices, float]:
        self.settle(self.graph.in_core, only_least=True)
        self.settle(self.may_beat_its_foot(), only_least=True)
        return self.least()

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
    return all_worst_costs(WorstCosts(served_alike(network)))
