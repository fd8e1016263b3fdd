"""A network, laid out for shortest paths."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from ..._kernels.networks import graphs, search
from ..labels import Ids
from ..numbers import Floats, Indices, Ints, Words

_NO_TAGS = np.empty(0, np.int32)


class Adjacency(NamedTuple):
    """Vertex v has the slots start[v]:start[v + 1], each with a neighbour and a length."""

    start: Words
    neighbour: Ints
    length: Floats


def adjacency(n: int, source: Ints, target: Ints, length: Floats) -> Adjacency:
    start, neighbour, edge = graphs.adjacency(n, source, target)
    return Adjacency(start, neighbour, length[edge])


class Searchable(ABC):
    """What one search from some sources tells, with or without direction."""

    size: int
    whole: Adjacency

    def distances(self, source: int) -> Floats:
        return self._search([source], _NO_TAGS, traces=False)

    def nearest(self, sources: Ids) -> tuple[Floats, Ints]:
        site = np.arange(self.size, dtype=np.int32)
        distance = self._search(sources, site, traces=False)
        site[distance == np.inf] = 0
        return distance, site

    def least_sums(self, sources: Ids, starts: Floats) -> Floats:
        """For each vertex, the least of start + distance over these distinct sources."""
        return self._search(sources, _NO_TAGS, traces=False, starts=starts)

    def path_between(self, u: int, v: int) -> Indices:
        """The way by which a search from v finds u, listed from u. There must be one."""
        onward = np.full(self.size, v, np.int32)
        self._search([v], onward, traces=True)
        path = [int(u)]
        while path[-1] != v:
            path.append(onward.item(path[-1]))
        return np.array(path)

    @abstractmethod
    def _search(self, sources: Ids, tag: Ints, traces: bool, starts: Floats | float = 0) -> Floats:
        """The distances. `tag` and `traces` are as in `search.spread`."""


class Graph(Searchable):
    """A *core* that holds the cycles, and the pendant trees that hang from it.

    A search sweeps up the pendant trees, runs Dijkstra's method on the core, and sweeps down again.
    """

    def __init__(self, n: int, source: Ints, target: Ints, length: Floats) -> None:
        self.size, self.whole = n, adjacency(n, source, target, length)
        self.pendant, slots = graphs.pendants(self.whole.start, self.whole.neighbour)
        self.above, self.rise = self.whole.neighbour[slots], self.whole.length[slots]
        self.in_core = np.ones(n, bool)
        self.in_core[self.pendant] = False
        kept = self.in_core[source] & self.in_core[target]
        self.core = adjacency(n, source[kept], target[kept], length[kept])
        # The core vertex that each vertex hangs from, and how far below it.
        self.depth, self.foot = np.where(self.in_core, 0, np.inf), np.arange(n, dtype=np.int32)
        search.hand_on(self.above, self.pendant, self.rise, -1, self.depth, self.foot, False)

    def core_distances(self, source: int) -> Floats:
        """From a vertex of the core. Pendant vertices get none."""
        distance = np.full(self.size, np.inf)
        distance[source] = 0
        search.spread(*self.core, np.array([source], np.int32), distance, _NO_TAGS, False, False)
        return distance

    def summed_below(self, value: Floats) -> Floats:
        """Each vertex's value, plus those of all that hang below it."""
        summed = np.array(value)
        search.add_on(self.pendant, self.above, 1, summed)
        return summed

    def summed_above(self, value: Floats) -> Floats:
        """Each vertex's value, plus those on its way to the core."""
        summed = np.array(value)
        search.add_on(self.above, self.pendant, -1, summed)
        return summed

    def _search(self, sources: Ids, tag: Ints, traces: bool, starts: Floats | float = 0) -> Floats:
        chosen = np.asarray(sources, np.intp)
        distance = np.full(self.size, np.inf)
        distance[chosen] = starts
        if not self.in_core[chosen].all():
            search.hand_on(self.pendant, self.above, self.rise, 1, distance, tag, traces)
        search.spread(*self.core, np.unique(self.foot[chosen]), distance, tag, traces, False)
        search.hand_on(self.above, self.pendant, self.rise, -1, distance, tag, traces)
        return distance
