"""The customers on which a covering problem is solved, each with the sites that could serve it."""

import math

import numpy as np

from ..._kernels.optimizer import losses
from ..._model.numbers import TOLERANCE, Floats, Indices
from ..clock import Clock
from . import tuning
from .problem import Problem
from .rows import Rows, no_rows


class Sample:
    """A row has every cost up to the `ceiling`. Its cap is the cost from the existing sites."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.rows, self.ceiling = problem, no_rows(problem.width), math.inf
        self.has = np.zeros(problem.width, bool)
        self.least_costs = self.costs(problem.rules.to_candidate)
        self.costs_today = self.costs(problem.rules.to_existing)
        entries = np.count_nonzero(problem.amounts.demands) * problem.candidates
        self.is_small = not problem.travel.is_searched and entries <= tuning.WHOLE_SAMPLE_ENTRIES
        self.is_whole = False  # whether it has every customer

    def costs(self, distance: Floats) -> Floats:
        amounts = self.problem.amounts
        return amounts.costs(np.where(amounts.demands > 0, distance, 0))

    def add(self, customers: Indices, clock: Clock) -> None:
        problem = self.problem
        demand, offset = problem.amounts.demands[customers], problem.amounts.offsets[customers]
        with np.errstate(over="ignore"):
            reach = self.ceiling / demand * (1 + TOLERANCE) - offset
        reach = np.maximum(reach, problem.rules.to_candidate[customers] * (1 + TOLERANCE))
        room = problem.room - len(self.rows.site)
        start, site, cost = problem.travel.around(customers, reach, problem.width, room, clock)
        losses.weigh(start, cost, demand, offset)
        # The way to the nearest candidate was summed from its other end, and may round otherwise.
        cost[start[:-1]] = np.minimum(cost[start[:-1]], self.least_costs[customers])
        cap = self.costs_today[customers]
        self.rows = self.rows.followed_by(Rows(start, site, cost, cap, problem.width).narrowed(cap))
        self.has[customers] = True

    def add_all_if_small(self, clock: Clock) -> None:
        if self.is_small and not self.is_whole:
            self.add(np.flatnonzero((self.problem.amounts.demands > 0) & ~self.has), clock)
            self.is_whole = True

    def add_widely(self, radius: float, sites: int, clock: Clock) -> None:
        """Where the answer has many `sites`, start with many customers, drawn at random."""
        self.add_all_if_small(clock)
        customers = np.count_nonzero(self.problem.amounts.demands)
        if self.is_whole or not tuning.WIDE_SAMPLE_FROM < sites < customers:
            return
        needy = np.random.default_rng(0).permutation(np.flatnonzero(self.costs_today > radius))
        probes, others = np.split(needy, [tuning.SAMPLE_PROBES])
        self.add(probes, clock)
        room = tuning.SAMPLE_SHARE * tuning.MOST_ENTRIES * len(probes) / max(len(self.rows.site), 1)
        most = min(tuning.SAMPLE_FOR_EACH_SITE * sites, int(room))
        self.add(np.sort(others[: max(most - len(probes), 0)]), clock)

    def lower_ceiling(self, ceiling: float) -> None:
        if ceiling < self.ceiling:
            cap = self.rows.cap
            kept = self.rows.narrowed(np.minimum(cap, np.nextafter(ceiling, np.inf)))
            self.rows, self.ceiling = kept._replace(cap=cap), ceiling

    def within(self, radius: float) -> Rows:
        """The sites that would cover each sampled customer that no existing site covers."""
        is_needy = self.rows.cap > radius
        rows = self.rows.narrowed(np.where(is_needy, np.nextafter(radius, np.inf), -np.inf))
        start = np.append(rows.start[:-1][is_needy], len(rows.site))
        return rows._replace(start=start, cap=rows.cap[is_needy])

    def next_cost(self, radius: float) -> float:
        """The least radius above this one at which some sampled customer gains a site."""
        above = (values[values > radius] for values in (self.rows.cost, self.rows.cap))
        return min(float(values.min(initial=math.inf)) for values in above)
