"""A small stand-in for a large problem: a row for each group of customers, and some candidates.

It only suggests sites and multipliers. Nothing that is reported rests on it.
"""

from typing import cast

import numpy as np

from ..._kernels.optimizer import losses
from ..._model.numbers import Floats, Indices
from ..._model.sorting import sort_rows
from ..clock import Clock
from . import grouping, tuning
from .best import Best
from .covering import ANY_COST
from .problem import Savings, SearchedTravel
from .rows import Rows


class Groups:
    """About so many groups of near customers. A group's numbers are the sums of its members'.

    Those whom only one of the best sites can reach, as on an island, force a site to open. However
    few they are, their multipliers must outweigh what another site would save. So they get groups
    of their own, and as large `step_sizes` as the customers of any other site.
    """

    def __init__(self, best: Best, count: int, k: int, clock: Clock) -> None:
        problem = best.problem
        self.best, self.travel = best, cast(SearchedTravel, problem.travel)
        self._today = problem.rules.to_existing[best.customers]
        self._second: tuple[Indices, Floats] | None = None  # with the sites that it is for
        only_site = np.zeros(len(best.customers), np.int64)  # 1 + its position, or else 0
        if not best.is_cover and (has_one := self._second_distances() == np.inf).any():
            only_site[has_one] = 1 + problem.nearest(best.sites)[1][best.customers[has_one]]
        near = grouping.grouped(problem, best.customers, count, clock).astype(np.int64)
        self.of_customer = np.unique(near << 32 | only_site, return_inverse=True)[1]
        self.demand = self.summed(best.demand)
        alike = np.bincount(only_site, best.demand)[only_site]
        raised = np.maximum(alike, best.demand.sum() / k)
        self.step_sizes = self.summed(best.demand / alike * raised)

    def __len__(self) -> int:
        return len(self.demand)

    def summed(self, values: Floats) -> Floats:
        return np.asarray(np.bincount(self.of_customer, values), np.float64)

    def rows(self, columns: Indices, clock: Clock) -> Rows:
        """What each group loses if one site serves it whole. Site j is columns[j]."""
        best = self.best
        reach = best.reach if best.is_cover else self._reach()
        cap = self.demand if best.is_cover else self.summed(best.demand * reach)
        savings = self.travel.savings(best.customers, best.demand, reach, best.is_cover, clock)
        entries = savings.by_group(columns, self.of_customer, best.problem.room, clock)
        start, site, cost = losses.from_columns(*entries, cap)
        sort_rows(start, site, cost)
        return Rows(start, site, cost, cap, len(columns))

    def _reach(self) -> Floats:
        """Where each loss is capped. A group with no second site must not lose its first."""
        best = self.best
        with np.errstate(over="ignore"):
            ceiling = tuning.CEILING_FACTOR * best.loss / self.demand[self.of_customer]
        farthest = best.distance + np.minimum(ceiling, ANY_COST)
        return np.asarray(np.minimum(self._second_distances(), farthest))

    def _second_distances(self) -> Floats:
        """How far each customer may have to go, if its own site closes: at least to the next.

        The best sites are dealt into a few sets, and the second nearest set stands for that site.
        """
        sites, customers, sets = self.best.sites, self.best.customers, tuning.SETS_OF_SITES
        if self._second is None or self._second[0] is not sites:
            ways = [self.travel.nearest(sites[i::sets])[0][customers] for i in range(sets)]
            self._second = sites, np.minimum(np.partition(ways, 1, axis=0)[1], self._today)
        return self._second[1]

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
