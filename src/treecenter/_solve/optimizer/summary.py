"""A small stand-in for a large problem: a row for each group of customers, and some candidates.

It only suggests sites and multipliers. Nothing that is reported rests on it.
"""

from typing import cast

import numpy as np

from ..._kernels.optimizer import losses
from ..._model.matrices.building import sort_rows
from ..._model.numbers import Floats, Indices
from ..clock import Clock
from . import grouping, tuning
from .best import Best
from .problem import Savings, SearchedTravel
from .rows import Rows


class Groups:
    """About so many groups of near customers. Their losses and multipliers are their members' sums."""

    def __init__(self, best: Best, count: int, clock: Clock) -> None:
        self.best, self.travel = best, cast(SearchedTravel, best.problem.travel)
        self.of_customer = grouping.grouped(best.problem, best.customers, count, clock)
        self.demand = self.summed(best.demand)
        self._today = best.problem.rules.to_existing[best.customers]

    def __len__(self) -> int:
        return len(self.demand)

    def summed(self, values: Floats) -> Floats:
        return np.asarray(np.bincount(self.of_customer, values), np.float64)

    def rows(self, columns: Indices, clock: Clock) -> Rows:
        """What each group loses if one site serves it whole. Site j is columns[j]."""
        best = self.best
        reach = best.reach if best.is_cover else self._second_distances()
        cap = self.demand if best.is_cover else self.summed(best.demand * reach)
        savings = self.travel.savings(best.customers, best.demand, reach, best.is_cover, clock)
        entries = savings.by_group(columns, self.of_customer, best.problem.room, clock)
        start, site, cost = losses.from_columns(*entries, cap)
        sort_rows(start, site, cost)
        return Rows(start, site, cost, cap, len(columns))

    def _second_distances(self) -> Floats:
        """How far each customer may have to go, if its own site closes: at least to the next.

        The sites are dealt into a few sets, and the second nearest set stands for that site.
        """
        best, sets = self.best, tuning.SETS_OF_SITES
        ways = [self.travel.nearest(best.sites[i::sets])[0][best.customers] for i in range(sets)]
        with np.errstate(over="ignore"):  # A group with no second site should not lose its first.
            ceiling = (
                best.distance + tuning.CEILING_FACTOR * best.loss / self.demand[self.of_customer]
            )
        second = np.minimum(np.partition(ways, 1, axis=0)[1], self._today)
        return np.minimum(second, np.minimum(ceiling, np.finfo(np.float64).max / 2))

    def shared_out(self, multiplier: Floats, clock: Clock) -> tuple[Floats, Savings]:
        """Each customer's part of its group's multiplier, and what any site then saves.

        In a cover that goes by demand. In a k-median it also grows with the way to the best sites.
        """
        best, group = self.best, self.of_customer
        if best.is_cover:
            own = best.demand * np.minimum(multiplier / self.demand, 1)[group]
            return own, self.travel.savings(best.customers, own, best.reach, True, clock)
        beyond = (multiplier - self.summed(best.demand * best.distance)) / self.demand
        reach = np.clip(best.distance + beyond[group], 0, self._today)
        savings = self.travel.savings(best.customers, best.demand, reach, False, clock)
        return best.demand * reach, savings

    def step_sizes(self, k: int) -> Floats:
        """They go by demand. But a small piece needs a site too, and so multipliers as large."""
        best = self.best
        if best.is_cover:
            return self.demand
        piece = best.problem.amounts.pieces()[best.customers]
        in_piece = np.bincount(piece, best.demand)[piece]
        return self.summed(best.demand / in_piece * np.maximum(in_piece, best.demand.sum() / k))
