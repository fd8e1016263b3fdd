"""From travel to the rows of a k-median or a maximal cover, within a bound on memory.

A row that is cut short caps the loss at its last cost, so it never overstates a loss. Where even
short rows are too many, nearby customers share the row of a leader. That overstates a customer's
distance by at most its way to the leader.
"""

from typing import NamedTuple

import numpy as np

from ..._kernels.matrices import pairs
from ..._kernels.optimizer import losses
from ..._model.numbers import Floats, Indices
from ..clock import Clock
from . import grouping, tuning
from .grouping import Groups
from .problem import Nearby, Problem
from .rows import Rows
from .set_cover import without_dominated


class Table(NamedTuple):
    rows: Rows
    demand: Floats  # behind each row
    excess: float  # by how much the rows may overstate the loss
    is_grouped: bool
    is_cut: bool = False  # whether longer rows would hold more


class Tabulator:
    def __init__(self, problem: Problem, customers: Indices) -> None:
        self.problem, self.customers = problem, customers

    def deepest(self) -> int:
        """The longest rows that every customer could have."""
        problem, candidates = self.problem, self.problem.candidates
        if candidates * len(self.customers) <= tuning.FULL_TABLE_SHARE * problem.room:
            return candidates
        # To bound the time too, the vertices that a search passes count like entries.
        searched = int(problem.room) // len(self.customers)
        return min(searched * candidates // problem.width, candidates)

    def for_median(self, depth: int, ceiling: float, clock: Clock) -> Table:
        """With at most `depth` candidates in a row, and no loss above the ceiling."""
        problem, own = self.problem, self.problem.amounts.demands[self.customers]
        leaders, of_customer, away = self._groups(depth, clock)
        demand = np.bincount(of_customer, own, len(leaders)).astype(np.float64)
        cap = np.minimum(demand * problem.rules.to_existing[leaders], ceiling)
        with np.errstate(over="ignore"):
            start, site, cost = self._nearby(leaders, cap / demand, depth, clock)
        losses.weigh(start, cost, demand, np.zeros(len(demand)))
        cut = np.flatnonzero((np.diff(start) == depth) & (depth < problem.candidates))
        cap[cut] = np.minimum(cap[cut], cost[start[cut + 1] - 1])
        rows = Rows(start, site, cost, cap, problem.width).narrowed(cap, clock=clock)
        return Table(rows, demand, float((own * away).sum()), bool(away.any()), bool(len(cut)))

    def for_cover(self, reach: Floats, as_bound: bool, clock: Clock) -> Table:
        """A row has the sites within a customer's reach. Without one of them, it loses its demand.

        A group's members count as if they stood at its leader. With `as_bound`, each is given the
        benefit of its way there, so that the rows never overstate a loss.
        """
        problem, customers = self.problem, self.customers
        depth = problem.candidates
        if self.deepest() < depth:
            some = customers[:: len(customers) // tuning.SIZE_PROBES + 1]
            entries = len(problem.travel.around(some, reach[some], depth, np.inf, clock).site)
            depth = int(tuning.SIZE_MARGIN * entries / len(some)) + 1
        leaders, of_customer, away = self._groups(depth, clock)
        limit = reach[customers] + away if as_bound else reach[customers]
        order = np.lexsort((limit, of_customer))
        limit, own = limit[order], problem.amounts.demands[customers[order]]
        bounds = np.searchsorted(of_customer[order], np.arange(len(leaders) + 1))
        start, site, cost = self._nearby(leaders, limit[bounds[1:] - 1], problem.candidates, clock)
        losses.uncovered(start, cost, bounds, limit, own)
        demand = np.add.reduceat(own, bounds[:-1])
        rows = Rows(start, site, cost, demand, problem.width)
        rows = rows.narrowed(demand, clock=clock) if cost.any() else without_dominated(rows, clock)
        return Table(rows, demand, 0.0, bool(away.any()))

    def _groups(self, depth: int, clock: Clock) -> Groups:
        problem = self.problem
        if depth <= self.deepest():
            return grouping.alone(self.customers)
        most = int(problem.room) * problem.candidates // (depth * problem.width)
        return grouping.grouped(problem, self.customers, most, clock)

    def _nearby(self, customers: Indices, reach: Floats, depth: int, clock: Clock) -> Nearby:
        """The searches start from the candidates, where those are fewer and all costs fit."""
        problem, candidates = self.problem, self.problem.candidates
        fit = candidates * len(customers) <= tuning.FULL_TABLE_SHARE * problem.room
        if not (problem.travel.is_searched and fit and depth == candidates < len(customers)):
            room = tuning.ESTIMATE_SLACK * problem.room
            return problem.travel.around(customers, reach, depth, room, clock)
        allowed = np.arange(candidates) if problem.rules.allowed is None else problem.rules.allowed
        distance = problem.travel.from_sites(allowed, customers, clock).ravel()
        start = np.arange(len(customers) + 1, dtype=np.int64) * candidates
        site = np.tile(allowed.astype(np.int32), len(customers))
        pairs.sort_rows(start, site, distance.view(np.int64))
        is_wanted = np.ones(problem.width, np.uint8)
        beyond = np.nextafter(reach, np.inf)
        return Nearby(*losses.narrowed(start, site, distance, beyond, is_wanted, clock.check))
