"""The searches of one question. Their number decides how far the network is contracted."""

import numpy as np

from ..._model import progress
from ..._model.arrays import GraphArrays
from ..._model.numbers import Floats, Indices
from ..clock import Clock
from .hierarchy import Contraction, Hierarchy
from .sweeps import Sweeps

_AS_LONG_AS_CONTRACTING = 20  # plain searches, on a large road network
_MORE_ON_A_FOREST = 100  # With hardly a cycle, a plain search is two sweeps, and needs no heap.
_VERTICES_FOR_A_CYCLE = 1000  # With at least so many, a network is nearly a forest.
_LEAST_WORK = 300_000  # vertices that plain searches pass, while a small one is contracted
_OUTGROWN = 8  # For so many times the searches that were planned, a large top is contracted on.


class Searches:
    """The hierarchy is not kept with the network, so no answer depends on an earlier question."""

    def __init__(self, arrays: GraphArrays) -> None:
        self.arrays = arrays
        # Up to so many searches, plain ones are quicker.
        self.few = _AS_LONG_AS_CONTRACTING + _LEAST_WORK // len(arrays)
        if arrays.travel is None and arrays.cycles() * _VERTICES_FOR_A_CYCLE <= len(arrays):
            self.few += _MORE_ON_A_FOREST
        self._contraction: Contraction | None = None
        self._hierarchy: Hierarchy | None = None
        self._planned = self._asked = 0

    def hierarchy(self, searches: int, clock: Clock) -> Hierarchy:
        """For so many more searches, from sites to customers."""
        self._asked += searches
        built = self._hierarchy
        if built is None or (built.has_large_top() and self._asked > _OUTGROWN * self._planned):
            self._contraction = self._contraction or Contraction(self.arrays)
            built = self._contraction.hierarchy(self._asked, clock)
            self._hierarchy, self._planned = built, self._asked
        return built

    def table(self, sites: Indices, customers: Indices, clock: Clock) -> Floats:
        """A row for each of these distinct customers, and a column for each of these sites."""
        is_backward = len(customers) <= len(sites)
        sources, targets = (customers, sites) if is_backward else (sites, customers)
        if len(sources) <= self.few and self._hierarchy is None:
            arrays = self.arrays.reversed() if is_backward else self.arrays
            table = _plainly(arrays, sources, targets, clock)
        else:
            hierarchy = self.hierarchy(len(sources), clock)
            sweeps = Sweeps(hierarchy.reversed() if is_backward else hierarchy, targets)
            table = sweeps.table(sources, clock)
        return table if is_backward else table.T


def _plainly(arrays: GraphArrays, sources: Indices, targets: Indices, clock: Clock) -> Floats:
    table = np.empty((len(sources), len(targets)))
    for i, source in enumerate(sources.tolist()):
        clock.check()
        progress.note(f"{i:,} of {len(sources):,} searches")
        table[i] = arrays.nearest([source])[0][targets]
    return table
