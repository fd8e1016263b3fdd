"""The routes from one source, judged by a table of costs."""

from typing import NamedTuple

import numpy as np

from ..._kernels.routes.dags import Dag
from ..._kernels.routes.totals import Walker
from ..._model.numbers import Floats, Ints
from ..clock import Clock, LimitReachedError
from . import tuning
from .incumbent import Bar, Incumbent
from .moving import move_ends
from .paths import Route, route_of
from .table import CostTable
from .ties import best_between


class Worker(NamedTuple):
    """One thread's memory."""

    dag: Dag
    walker: Walker

    def walk(
        self, opened: Floats, bar: Bar, *, unites: bool, lists_all: bool = False
    ) -> tuple[Ints, Floats]:
        if (found := self.walker.walk(opened, bar, unites, lists_all)) is None:
            raise LimitReachedError("memory")
        return found

    def best_route(self, opened: Floats, bar: Bar, *, unites: bool) -> tuple[Route, float] | None:
        """Of those in the DAG that clear the bar, with its total. See `Walker.walk`."""
        ends, totals = self.walk(opened, bar, unites=unites)
        if not len(ends):
            return None
        return route_of(self.dag, self.walker.path_to(ends[0])), float(totals.min())


class TableSearch:
    """For one budget. Each new `incumbent` by the table is offered to the true one."""

    def __init__(self, table: CostTable, limit: float, true_incumbent: Incumbent) -> None:
        self.table, self.paths, self.limit = table, table.paths, limit
        self.true_incumbent = true_incumbent
        margins = true_incumbent.margin, true_incumbent.length_margin
        self.incumbent = Incumbent(true_incumbent.route, table.total, *margins)
        self.forward, self.backward = self.new_worker(), self.new_worker(is_backward=True)
        self._best_from: dict[tuple[int, bool], tuple[Route, float]] = {}
        self._caps: list[tuple[Floats, Floats]] = []  # each with the arcs' gains below it

    def new_worker(self, is_backward: bool = False) -> Worker:
        table, dag = self.table, self.paths.new_dag(is_backward)
        gain = table.backward_gain if is_backward else table.gain
        most_rows = tuning.MOST_WALKED_COSTS // table.cost.shape[1]
        return Worker(dag, Walker(dag, table.cost, gain, self.incumbent.margin, most_rows))

    def best_from(self, vertex: int, is_backward: bool) -> tuple[Route, float]:
        """As local search asks for it."""
        if (key := (vertex, is_backward)) not in self._best_from:
            worker = self.backward if is_backward else self.forward
            self.paths.build(worker.dag, vertex, self.limit, is_backward)
            found = worker.best_route(self.table.nothing_open, Bar(), unites=False)
            self._best_from[key] = found or (Route(np.array([vertex]), 0.0), np.inf)
        return self._best_from[key]

    def offer(self, route: Route) -> bool:
        if is_taken := self.incumbent.offer(route):
            self.true_incumbent.offer(route)
        return is_taken

    def start(self, clock: Clock) -> None:
        """Local search. On a small budget, a route from the median is the better one to begin."""
        self.offer(self.best_from(self.table.median, False)[0])
        self.polish(clock)

    def polish(self, clock: Clock) -> None:
        """Move the best route's ends, and then choose well among the tied paths between them."""
        try:
            move_ends(self.incumbent, self.best_from, tuning.MEDIAN_ANCHORS, clock)
        finally:
            self.true_incumbent.offer(self.incumbent.route)
        dag, (first, last) = self.forward.dag, self.incumbent.route.vertices[[0, -1]]
        self.paths.build(dag, first, self.limit)
        for end in np.flatnonzero(dag.nodes()[0] == last).tolist():
            ceiling = self.incumbent.bar.tied
            found = best_between(dag, end, self.table, ceiling, tuning.FIRST_WIDTH, clock)
            if found is not None and found.route is not None:
                self.offer(found.route)

    def capped_bound(self, source: int, clock: Clock) -> float:
        """A bound for its routes that holds up where very many tie, as on a grid.

        If no customer pays more than a cap, totals only fall, and an arc gains only those near it.
        """
        table, dag = self.table, self.forward.dag
        if not self._caps:
            mean = (self.incumbent.least - table.fixed.sum()) / table.demand.sum()
            caps = (table.fixed + table.demand * (share * mean) for share in tuning.CAPS)
            self._caps = [(cap, table.gains_of(self.paths.arcs, cap, clock)) for cap in caps]
        self.paths.build(dag, source, self.limit)
        own = table.cost[source]
        bounds = (np.minimum(own, cap).sum() - dag.most_gained(gain) for cap, gain in self._caps)
        return float(max(bounds))

    def settle(self, source: int, width: int, clock: Clock) -> float:
        """Try all its routes that may clear the bar, with beams of this width among tied paths.

        Gives a bound for those that had no room in a beam; infinite if there are none.
        """
        dag, opened = self.forward.dag, self.table.nothing_open
        self.paths.build(dag, source, self.limit)
        ends, bounds = self.forward.walk(opened, self.incumbent.bar, unites=True, lists_all=True)
        (vertex, along), rest = dag.nodes(), np.inf
        for i in np.argsort(bounds, kind="stable"):
            end, bar = int(ends[i]), self.incumbent.bar
            is_mirrored = not self.paths.is_directed and vertex[end] < source
            if is_mirrored or not bar.is_cleared_by(bounds[i], along[end]):
                continue
            if (found := best_between(dag, end, self.table, bar.tied, width, clock)) is None:
                raise LimitReachedError("memory")
            if found.route is not None:
                self.offer(found.route)
            if self.incumbent.bar.is_cleared_by(found.rest, along[end]):
                rest = min(rest, found.rest)
        return rest
