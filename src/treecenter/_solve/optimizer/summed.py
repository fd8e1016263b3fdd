"""Several sites of least summed loss: the p-median problem, and the maximal covering problem."""

from contextlib import suppress

import numpy as np

from ..._model.numbers import Indices, are_whole
from ..._model.results.record import Stop
from .. import costs
from ..clock import Clock, LimitReachedError
from ..site_rules import Found
from . import tuning
from .branch_and_bound import PROOF_TOLERANCE, BranchAndBound, is_enumerable
from .covering import Covering
from .grouping import scattered
from .problem import Problem
from .tabulating import Table, Tabulator


class LeastLoss:
    """With a radius, a customer loses its demand if it is out of reach; else demand x distance.

    Ask for rising k. `customers` are those to whom a new site could make a difference. A choice
    *is full* if all the candidates together would do no better.
    """

    def __init__(self, problem: Problem, radius: float | None, start: Indices) -> None:
        """For a k-median, the sites to `start` from leave nobody out of all reach."""
        self.problem, self.radius = problem, radius
        rules, amounts = problem.rules, problem.amounts
        # Within its reach, a customer loses no more than it must.
        if radius is None:
            is_exact = are_whole(amounts.length)
            self.reach = rules.to_candidate * (1 if is_exact else 1 + amounts.tolerance)
        else:
            self.reach = costs.reaches(amounts, radius)
        may_gain = (rules.to_candidate <= self.reach) & (self.reach < rules.to_existing)
        self.customers = np.flatnonzero(may_gain & (amounts.demands > 0))
        self.demand = amounts.demands[self.customers]
        self.tabulator = Tabulator(problem, self.customers)
        self.table: Table | None = None  # the last one, which may serve the next k too
        self.depth = 0  # of that table's rows
        self.sites, self.loss, self.is_full, self.bound = start, np.inf, False, 0.0
        self._offer(start)

    def best(self, k: int, clock: Clock) -> Found:
        rules = self.problem.rules
        is_tiny = is_enumerable(self.problem.candidates, k, len(self.customers))
        needs_start = self.problem.travel.is_searched or not is_tiny or not clock.left()
        if needs_start and not self.is_full:
            self._offer(scattered(self.problem, self.customers, self.sites, k, clock))
        self.bound = 0.0
        if self.radius is None:
            self.bound = float((self.demand * rules.to_candidate[self.customers]).sum())
        stopped: Stop = "memory"  # If it ends in time and unproven, the rows fell short.
        try:
            if not self.is_full:
                clock.check()
                (self._median if self.radius is None else self._cover)(k, clock)
        except LimitReachedError as limit:
            stopped = limit.reason
        if self.is_full:
            self._drop_needless(clock)
        if self._is_proven():
            return rules.by_loss(self.sites, self.radius, 0.0, "proof")
        return rules.by_loss(self.sites, self.radius, self.loss - self.bound, stopped)

    def _is_proven(self) -> bool:
        return self.is_full or self.loss <= self.bound * (1 + PROOF_TOLERANCE)

    def _offer(self, sites: Indices) -> None:
        """Keep these sites if their true loss is the least so far."""
        distance = self.problem.nearest(sites)[0][self.customers]
        is_beyond = distance > self.reach[self.customers]
        lost = self.demand * distance if self.radius is None else self.demand[is_beyond]
        if (loss := float(lost.sum())) < self.loss or not is_beyond.any():
            self.sites = np.setdiff1d(sites, self.problem.rules.existing)
            self.loss, self.is_full = loss, not is_beyond.any()

    def _median(self, k: int, clock: Clock) -> None:
        """Lengthen the rows until the best choice for them leaves no customer beyond its row."""
        candidates, deepest = self.problem.candidates, self.tabulator.deepest()
        needed = min(tuning.DEPTH_FACTOR * candidates // k + tuning.LEAST_DEPTH, candidates)
        ample = tuning.DEPTH_FACTOR * needed + tuning.CHEAP_ENTRIES // len(self.customers)
        depth = max(needed, min(ample, deepest))
        if depth <= deepest:  # The rows for a smaller k serve this one too.
            depth = max(depth, self.depth)
        while True:
            if self.table is None or depth != self.depth:
                self.table = None  # Its memory is needed.
                ceiling = tuning.CEILING_FACTOR * self.loss
                self.table = self.tabulator.for_median(depth, ceiling, clock)
                self.depth = depth
            self._search(self.table, k, clock)
            if self._is_proven() or depth >= deepest or not self.table.is_cut:
                return
            depth = min(tuning.DEEPENING * depth, deepest)

    def _cover(self, k: int, clock: Clock) -> None:
        """Groups need two tables: one to find good sites, and one whose bound is true."""
        table = self.table or self.tabulator.for_cover(self.reach, False, clock)
        if table.is_grouped:
            with suppress(LimitReachedError):
                self._search(table._replace(excess=np.inf), k, clock.share(tuning.SHARE_FOR_SITES))
            del table
            table = self.tabulator.for_cover(self.reach, True, clock)
        else:
            self.table = table
        self._search(table, k, clock)

    def _search(self, table: Table, k: int, clock: Clock) -> None:
        search = BranchAndBound(table.rows, table.demand, k, clock, self._offer)
        try:
            search.run(self.sites, may_branch=not table.is_grouped)
        finally:
            self.bound = max(self.bound, min(search.bound - table.excess, self.loss))

    def _drop_needless(self, clock: Clock) -> None:
        """Fewer sites may be full too. Finding the fewest is a set covering problem."""
        (rules, travel), n = self.problem, self.problem.width
        served, offset = np.zeros(n), np.zeros(n)
        served[self.customers], offset[self.customers] = 1, -self.reach[self.customers]
        covering = Covering(Problem(rules.with_amounts(offset, served), travel), self.sites)
        self.sites = covering.fewest(0.0, clock, self.sites).sites
