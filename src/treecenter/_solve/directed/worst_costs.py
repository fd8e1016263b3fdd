"""Centers, eccentricities and the diameter of a directed network.

The bounds are those of an undirected one, but each takes a search along the arcs and one against.
"""

import numpy as np

from ..._model.networks.directed import DirectedArrays
from ..._model.numbers import Floats, Indices
from .. import costs
from ..networks.cost_bounds import CostBounds, served_alike
from ..networks.eccentricities import all_worst_costs
from .reach import unreached_pair


class WorstCosts(CostBounds[DirectedArrays]):
    """The worst cost of a vertex that cannot serve everyone is infinite."""

    def search(self, v: int) -> Floats:
        as_site, as_customer = out_and_back(self.network, v)
        self.tighten(v, as_site, as_customer)
        if self.lower[v] == np.inf:  # Whatever v serves can serve no more than v does.
            self.lower[as_site < np.inf] = np.inf
        return as_site


def out_and_back(network: DirectedArrays, v: int) -> tuple[Floats, Floats]:
    """The distances of v as a site from all customers, and as a customer from all sites."""
    return network.graph.distances(v), network.reversed().graph.distances(v)


def central_positions(network: DirectedArrays) -> tuple[Indices, float]:
    """Every center, and the radius. Some vertex must be able to serve everyone."""
    bounds = WorstCosts(network)
    bounds.settle(np.ones(len(network), bool), only_least=True)
    return bounds.least()


def eccentricities(network: DirectedArrays) -> Floats:
    return all_worst_costs(WorstCosts(served_alike(network)))


def farthest_pair(network: DirectedArrays) -> tuple[int, int, float]:
    """Two served vertices with the largest offsets plus distance: a site, then a customer.

    The length is infinite if some such pair has no way. Otherwise a longer trip needs a first
    vertex and a last one that the bounds still allow, so it is enough to rule out either kind.
    """
    if (pair := unreached_pair(network)) is not None:
        return *pair, np.inf
    network = served_alike(network)
    offset = costs.served_offsets(network)
    served = np.flatnonzero(offset >= 0)
    search = _PairSearch(network, offset)
    left: list[Indices] = [served, served]  # that may start a longer trip, and that may end one
    while len(served) > 1 and min(map(len, left)):
        side = int(len(left[1]) < len(left[0]))
        v = int(left[side][(search.sides[side].upper[left[side]] + offset[left[side]]).argmax()])
        search.probe(v, side)
        left = [search.still_open(own, i) for i, own in enumerate(left)]
    first, last = search.best or (int(served[0]), int(served[0]))
    return first, last, max(search.longest, 0.0)


class _PairSearch:
    """Side 0 bounds the longest trip from each vertex as a site, and side 1 as a customer."""

    def __init__(self, network: DirectedArrays, offset: Floats) -> None:
        self.network, self.offset = network, offset
        self.sides = CostBounds(network), CostBounds(network.reversed())
        self.best: tuple[int, int] | None = None
        self.longest = -1.0

    def probe(self, v: int, side: int) -> None:
        """Search from v, and from the most central vertex on its way, which rules out the most."""
        bounds, distance = self.sides[side], self._search(v)[side]
        proves = self.offset[v] + distance + bounds.lower <= self.longest * bounds.margin
        middle = int(np.where(proves, bounds.lower, np.inf).argmin())
        for other in (middle, bounds.worst_of[v]):
            if other not in bounds.worst_of:
                self._search(other)

    def still_open(self, vertices: Indices, side: int) -> Indices:
        bounds = self.sides[side]
        vertices = vertices[~np.isin(vertices, list(bounds.worst_of))]
        longest = bounds.upper[vertices] + self.offset[vertices]
        return np.asarray(vertices[longest > self.longest * bounds.margin])

    def _search(self, v: int) -> tuple[Floats, Floats]:
        ways, is_served = out_and_back(self.network, v), self.offset >= 0
        for side, bounds in enumerate(self.sides):
            bounds.tighten(v, ways[side], ways[1 - side])
            if not is_served[v]:
                continue
            span = self.offset[v] + np.where(is_served, ways[side], 0) + self.offset
            span[v] = -np.inf
            if span[other := int(span.argmax())] > self.longest:
                self.best, self.longest = (other, v) if side else (v, other), float(span[other])
        return ways
