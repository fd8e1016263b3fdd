"""Several sites of least summed loss: the p-median problem, and the maximal covering problem."""

from typing import cast

import numpy as np

from ..._model.numbers import Floats, Indices
from ..._model.results.record import Stop
from ..clock import Clock, LimitReachedError
from ..site_rules import Found
from . import tuning
from .best import Best, DecidedError
from .branch_and_bound import BranchAndBound, is_enumerable
from .covering import Covering
from .grouping import scattered
from .problem import Problem, SearchedTravel
from .rows import Rows
from .sifting import Sifting
from .tabulating import Tabulator


class LeastLoss:
    """Ask `least` for rising k."""

    def __init__(self, problem: Problem, radius: float | None, start: Indices) -> None:
        """For a k-median, the sites to `start` from leave nobody out of all reach."""
        self.problem, self.radius = problem, radius
        self.best = Best(problem, radius, start)
        self.tabulator = Tabulator(problem, self.best)

    def least(self, k: int, clock: Clock) -> Found:
        problem, best = self.problem, self.best
        is_tiny = is_enumerable(problem.candidates, k, len(best.customers))
        needs_start = problem.travel.is_searched or not is_tiny or not clock.left()
        if needs_start and not best.is_full:
            best.offer(scattered(problem, best.customers, best.sites, k, clock))
        best.reset_bound()
        stopped: Stop = "memory"  # If it ends in time and unproven, the rows fell short.
        try:
            if not best.is_full:
                clock.check()
                self._solve(k, clock)
        except LimitReachedError as limit:
            stopped = limit.reason
        if best.is_full:
            self._drop_needless(clock)
        if best.is_proven():
            return problem.rules.by_loss(best.sites, self.radius, 0.0, "proof")
        return problem.rules.by_loss(best.sites, self.radius, best.loss - best.bound, stopped)

    def afresh(self, k: int, needed: float | None, start: Indices, clock: Clock) -> Found:
        """As `SiteSolver.most_covered`."""
        best = self.best
        try:
            best.restart(start, needed)
            return self.least(k, clock)
        except DecidedError:
            excess = best.loss - best.bound
            return self.problem.rules.by_loss(best.sites, self.radius, excess, "proof")

    def _solve(self, k: int, clock: Clock) -> None:
        """Where the rows would be large, sift the candidates first."""
        tabulator, multiplier = self.tabulator, None
        if self._is_worth_sifting(tabulator.entries(k, clock), clock):
            tabulator.forget()
            sifting = Sifting(self.best, k, clock)
            for _ in sifting.rounds():
                multiplier = sifting.multiplier
                tabulator = Tabulator(self.problem.among(sifting.left), self.best)
                if tabulator.entries(k, clock) <= self.problem.room * tuning.SIFTED_DOWN_TO:
                    break
        if self.best.is_proven() or tabulator.entries(k, clock) > self.problem.room:
            return
        for table in tabulator.tables(k, clock):
            self._search(table, k, multiplier, clock)
            del table  # The next one needs its memory.
            if self.best.is_proven():
                return

    def _is_worth_sifting(self, entries: float, clock: Clock) -> bool:
        room, travel = self.problem.room, cast(SearchedTravel, self.problem.travel)
        if not travel.is_searched or entries <= room * tuning.SIFTED_FROM:
            return False
        return entries > room or travel.are_savings_quick(clock)

    def _search(self, rows: Rows, k: int, multiplier: Floats | None, clock: Clock) -> None:
        search = BranchAndBound(
            rows, self.best.demand, k, clock, self.best.offer, self.best.ceiling
        )
        try:
            search.run(self.best.sites, multiplier)
        finally:
            self.best.raise_bound(search.bound)

    def _drop_needless(self, clock: Clock) -> None:
        """Fewer sites may be full too. Finding the fewest is a set covering problem."""
        (rules, travel), n, best = self.problem, self.problem.width, self.best
        served, offset = np.zeros(n), np.zeros(n)
        served[best.customers], offset[best.customers] = 1, -best.reach
        covering = Covering(Problem(rules.with_amounts(offset, served), travel), best.sites)
        best.sites = covering.fewest(0.0, clock, best.sites).sites
