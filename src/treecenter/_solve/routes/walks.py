"""The routes from one source, judged by a table of costs."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..._kernels.routes.dags import Dag
from ..._kernels.routes.totals import Walker
from ..._model.numbers import Floats
from ..clock import Clock
from . import tuning
from .incumbent import Bar, Incumbent
from .moving import move_ends
from .paths import Route, route_of
from .table import CostTable
from .ties import best_between


class Walking(NamedTuple):
    """One thread's memory."""

    dag: Dag
    walker: Walker

    def best(self, opened: Floats, bar: Bar, unites: bool) -> tuple[Route, float] | None:
        """Of the routes in the DAG that clear the bar. See `Walker.walk`."""
        ends, totals = self.walker.walk(opened, bar, unites, False)
        if not len(ends):
            return None
        return route_of(self.dag, self.walker.path_to(ends[0])), float(totals.min())


class Walks:
    """For one budget. `best` is the best route by the table, and is passed on to `truly_best`."""

    def __init__(self, table: CostTable, limit: float, truly_best: Incumbent) -> None:
        self.table, self.paths, self.limit, self.truly_best = table, table.paths, limit, truly_best
        margins = truly_best.margin, truly_best.length_margin
        self.best = Incumbent(truly_best.route, table.total, *margins)
        self.forward, self.backward = self.new_walking(), self.new_walking(is_backward=True)
        self._found: dict[tuple[int, bool], tuple[Route, float]] = {}

    def new_walking(self, is_backward: bool = False) -> Walking:
        dag, gain = self.paths.new_dag(is_backward), self.table.gains[is_backward]
        return Walking(dag, Walker(dag, self.table.cost, gain, self.best.margin))

    def best_from(self, vertex: int, is_backward: bool) -> tuple[Route, float]:
        """As local search asks for it."""
        if (vertex, is_backward) not in self._found:
            walking = self.backward if is_backward else self.forward
            self.paths.build(walking.dag, vertex, self.limit, is_backward)
            found = walking.best(self.table.nothing_open, Bar(), unites=False)
            self._found[vertex, is_backward] = found or (
                Route(np.array([vertex]), np.zeros(1)),
                np.inf,
            )
        return self._found[vertex, is_backward]

    def offer(self, route: Route) -> bool:
        if is_taken := self.best.offer(route):
            self.truly_best.offer(route)
        return is_taken

    def polish(self, clock: Clock) -> None:
        """Move the best route's ends, and then choose well among the tied paths between them."""
        try:
            move_ends(self.best, self.best_from, tuning.MEDIAN_ANCHORS, clock)
        finally:
            self.truly_best.offer(self.best.route)
        dag, (first, last) = self.forward.dag, self.best.route.vertices[[0, -1]]
        self.paths.build(dag, first, self.limit)
        for end in np.flatnonzero(dag.nodes()[0] == last).tolist():
            self._between(end, self.best.bar.tied, tuning.FIRST_WIDTH, clock)

    @cached_property
    def _caps(self) -> list[tuple[Floats, Floats]]:
        """Rows of costs round the best route's mean trip, each with the arcs' gains below it."""
        table = self.table
        mean = (self.best.least - table.fixed.sum()) / table.demand.sum()
        caps = (table.fixed + table.demand * (share * mean) for share in tuning.CAPS)
        return [(cap, table.gains_of(self.paths.arcs, cap)) for cap in caps]

    def capped_bound(self, source: int) -> float:
        """A bound for its routes that holds up where very many tie, as on a grid.

        If no customer pays more than a cap, totals only fall, and an arc gains only those near it.
        """
        dag, own = self.forward.dag, self.table.cost[source]
        self.paths.build(dag, source, self.limit)
        bounds = (np.minimum(own, cap).sum() - dag.most_gained(gain) for cap, gain in self._caps)
        return float(max(bounds))

    def settle(self, source: int, width: int, clock: Clock) -> float | None:
        """Try all its routes that may clear the bar, with beams of this width among tied paths.

        Gives a bound for those that had no room in a beam, or None if a beam had none in memory.
        """
        dag, walker = self.forward
        self.paths.build(dag, source, self.limit)
        ends, bounds = walker.walk(self.table.nothing_open, self.best.bar, True, True)
        (vertex, along), rest = dag.nodes(), np.inf
        for i in np.argsort(bounds, kind="stable"):
            end, bar = int(ends[i]), self.best.bar
            is_mirrored = not self.paths.is_directed and vertex[end] < source
            if is_mirrored or not bar.is_cleared_by(bounds[i], along[end]):
                continue
            if (left := self._between(end, bar.tied, width, clock)) is None:
                return None
            if self.best.bar.is_cleared_by(left, along[end]):
                rest = min(rest, left)
        return rest

    def _between(self, end: int, ceiling: float, width: int, clock: Clock) -> float | None:
        found = best_between(self.forward.dag, end, self.table, ceiling, width, clock)
        if found is None:
            return None
        if found.route is not None:
            self.offer(found.route)
        return found.rest
