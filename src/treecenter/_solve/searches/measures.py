"""What many sites would each do for the same customers, without a table of all their distances."""

import threading
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from ..._kernels.networks import lanes
from ..._model.numbers import Floats, Indices, Ints, Words
from ..clock import Clock, LimitReachedError
from .hierarchy import Hierarchy
from .sweeps import LANES, Sweeps

_Number = TypeVar("_Number", np.int32, np.float64)


class Measures:
    """Each site's summed and largest distance to these customers."""

    def __init__(self, hierarchy: Hierarchy, customers: Indices) -> None:
        self.customers = customers[np.argsort(hierarchy.vertex_of[customers])]
        self.sweeps = Sweeps(hierarchy, self.customers)

    def totals(self, demand: Floats, sites: Indices, bundle: int, clock: Clock) -> Floats:
        """The sum of demand * distance, for each bundle of sites. `demand` is by position."""
        weight = demand[self.customers]

        def total(rows: Floats, met: Ints, searches: range) -> Floats:
            return lanes.totals(rows, self.sweeps.target_rows, weight)[: len(searches)]

        return np.concatenate(list(self.sweeps.each(sites, bundle, total, clock)))

    def farthest(self, offset: Floats, sites: Indices, clock: Clock) -> tuple[Floats, Indices]:
        """Each site's largest offset + distance, and whose that is. `offset` is by position."""
        own = offset[self.customers]

        def largest(rows: Floats, met: Ints, searches: range) -> tuple[Floats, Words]:
            most, which = lanes.farthest(rows, self.sweeps.target_rows, own)
            return most[: len(searches)], which[: len(searches)]

        most, which = zip(*self.sweeps.each(sites, 1, largest, clock), strict=True)
        return np.concatenate(most), self.customers[np.concatenate(which)]


class SweptSavings:
    """The optimizer's `Savings`, by sweeps that end at each customer's reach."""

    def __init__(
        self,
        hierarchy: Hierarchy,
        customers: Indices,
        weight: Floats,
        reach: Floats,
        is_cover: bool,
    ) -> None:
        self.sweeps, self.is_cover = Sweeps(hierarchy, customers, reach), is_cover
        self.weight, self.reach = self._by_row(weight, 0.0), self._by_row(reach, 0.0)
        self.as_one = self._by_row(np.zeros(len(customers), np.int32), -1)

    def _by_row(self, values: NDArray[_Number], otherwise: float) -> NDArray[_Number]:
        by_row = np.full(len(self.sweeps.limit), otherwise, values.dtype)
        by_row[self.sweeps.target_rows] = values
        return by_row

    def summed(self, sites: Indices, bundle: int, clock: Clock) -> Floats:
        def saved(rows: Floats, met: Ints, searches: range) -> Floats:
            sums = np.zeros((1, LANES))
            lanes.add_savings(rows, met, self.as_one, self.weight, self.reach, self.is_cover, sums)
            return sums[0, : len(searches)]

        return np.concatenate(list(self.sweeps.each(sites, bundle, saved, clock)))

    def by_group(
        self, sites: Indices, group: Indices, room: float, clock: Clock
    ) -> tuple[Words, Ints, Floats]:
        by_row, own = self._by_row(group.astype(np.int32), -1), threading.local()

        def saved(rows: Floats, met: Ints, searches: range) -> tuple[Words, Ints, Floats]:
            if not hasattr(own, "sums"):
                own.sums = np.zeros((int(group.max()) + 1, LANES))
            lanes.add_savings(rows, met, by_row, self.weight, self.reach, self.is_cover, own.sums)
            return lanes.taken_out(own.sums, met, by_row, len(searches))

        parts = []
        for part in self.sweeps.each(sites, 1, saved, clock):
            if (room := room - len(part[1])) < 0:
                raise LimitReachedError("memory")
            parts.append(part)
        counts, groups, amounts = map(np.concatenate, zip(*parts, strict=True))
        return np.concatenate(([0], np.cumsum(counts))), groups, amounts
