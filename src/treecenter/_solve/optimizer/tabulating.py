"""From travel to the rows of a k-median or a maximal cover, within a bound on memory.

A row that is cut short caps the loss at its last cost, so it never overstates a loss.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._kernels.optimizer import losses
from ..clock import Clock
from . import tuning
from .best import Best
from .problem import Problem
from .rows import Rows
from .set_cover import without_dominated


class Table(NamedTuple):
    rows: Rows
    depth: int  # the most candidates that a row could have
    is_cut: bool  # whether longer rows would hold more


class Tabulator:
    """It keeps its last table, which may serve the next k too."""

    def __init__(self, problem: Problem, best: Best) -> None:
        self.problem, self.best, self.customers = problem, best, best.customers
        self._table: Table | None = None
        self._in_reach: float | None = None  # the mean length of a cover's rows

    def forget(self) -> None:
        self._table = None

    def entries(self, k: int, clock: Clock) -> float:
        """About how many the rows need for k sites."""
        customers, problem = self.customers, self.problem
        if not self.best.is_cover:
            return len(customers) * self._least_depth(k)
        if (pairs := len(customers) * problem.candidates) <= tuning.SIFTED_DOWN_TO * problem.room:
            return pairs
        if self._in_reach is None:
            some = slice(None, None, len(customers) // tuning.SIZE_PROBES + 1)
            given = customers[some], self.best.reach[some], problem.candidates, np.inf, clock
            self._in_reach = float(np.diff(problem.travel.around(*given).start).mean())
        return len(customers) * self._in_reach

    def tables(self, k: int, clock: Clock) -> Iterator[Rows]:
        """Longer and longer rows, until they hold all that matters, or all that fits."""
        if self.best.is_cover:
            self._table = self._table or self.for_cover(clock)
            yield self._table.rows
            return
        needed, customers = self._least_depth(k), len(self.customers)
        deepest = int(min(self.problem.room / customers, self.problem.candidates))
        depth = min(tuning.DEPTH_FACTOR * needed + tuning.CHEAP_ENTRIES // customers, deepest)
        while True:
            if self._table is None or self._table.depth < depth:
                self.forget()  # Its memory is needed.
                self._table = self.for_median(depth, tuning.CEILING_FACTOR * self.best.loss, clock)
            yield self._table.rows
            if self._table.depth >= deepest or not self._table.is_cut:
                return
            depth = min(tuning.DEEPENING * self._table.depth, deepest)

    def _least_depth(self, k: int) -> int:
        candidates = self.problem.candidates
        return min(tuning.DEPTH_FACTOR * candidates // k + tuning.LEAST_DEPTH, candidates)

    def for_median(self, depth: int, ceiling: float, clock: Clock) -> Table:
        """With at most `depth` candidates in a row, and no loss above the ceiling."""
        problem, demand = self.problem, self.best.demand
        cap = np.minimum(demand * problem.rules.to_existing[self.customers], ceiling)
        with np.errstate(over="ignore"):
            reach = cap / demand
        start, site, cost = problem.travel.around(self.customers, reach, depth, np.inf, clock)
        losses.weigh(start, cost, demand, np.zeros(len(demand)))
        cut = np.flatnonzero((np.diff(start) == depth) & (depth < problem.candidates))
        cap[cut] = np.minimum(cap[cut], cost[start[cut + 1] - 1])
        rows = Rows(start, site, cost, cap, problem.width).narrowed(cap, clock=clock)
        return Table(rows, depth, bool(len(cut)))

    def for_cover(self, clock: Clock) -> Table:
        """A row has the sites within a customer's reach. Without one, it loses its demand."""
        problem, depth = self.problem, self.problem.candidates
        room = tuning.ESTIMATE_SLACK * problem.room
        start, site, cost = problem.travel.around(
            self.customers, self.best.reach, depth, room, clock
        )
        cost[:] = 0
        rows = Rows(start, site, cost, self.best.demand, problem.width)
        return Table(without_dominated(rows, clock), depth, False)
