"""Best-first branch and bound on where the path median starts.

A *cell* is a set of near vertices. A route from a cell leaves it by an *exit*, and is a shortest
path from there on. So it does no better than a route from that exit with all of the cell as sites,
and a walk from each exit bounds the routes of the whole cell.
"""

import heapq
import itertools
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._model import progress
from ..._model.numbers import Floats, Indices
from ..clock import Clock
from . import tuning
from .cells import parts_of
from .incumbent import Bar
from .paths import NONE_BARRED, Route
from .table_search import TableSearch, Worker


class _Cell(NamedTuple):
    vertices: Indices


class _Source(NamedTuple):
    """One vertex, whose tied paths are to be told apart by beams of this width; 0 at first."""

    vertex: int
    width: int


class BranchAndBound:
    def __init__(self, search: TableSearch) -> None:
        self.search, self.paths, self.table = search, search.paths, search.table
        self.workers = [search.new_worker() for _ in range(self.paths.threads())]
        self.waiting: list[tuple[float, int, _Cell | _Source]] = []  # a heap
        self.numbers = itertools.count()
        self.under_way = 0.0  # the bound of the branch that is being worked on

    def bound(self) -> float:
        """No route has a lower total by the table."""
        waiting = self.waiting[0][0] if self.waiting else np.inf
        return min(self.under_way, waiting, self.search.incumbent.least)

    def run(self, clock: Clock) -> None:
        self._wait(0.0, _Cell(self.paths.stand_ins))
        close_enough = tuning.CLOSE_ENOUGH * self.table.slack
        while self.waiting and self.waiting[0][0] <= self.search.incumbent.bar.tied - close_enough:
            clock.check()
            self.under_way, _, branch = heapq.heappop(self.waiting)
            progress.note(
                f"a total between {self.bound():.6g} and {self.search.incumbent.least:.6g}"
            )
            if isinstance(branch, _Cell):
                self._split(branch.vertices, clock)
            elif not branch.width:
                self._wait(self.search.capped_bound(branch.vertex, clock), branch._replace(width=1))
            elif (rest := self.search.settle(*branch, clock)) < np.inf:
                self._wait(rest, branch._replace(width=tuning.WIDER * branch.width))
        self.under_way = np.inf

    def _wait(self, bound: float, branch: _Cell | _Source) -> None:
        heapq.heappush(self.waiting, (max(bound, self.under_way), next(self.numbers), branch))

    def _split(self, vertices: Indices, clock: Clock) -> None:
        parts = parts_of(self.paths, vertices) if len(vertices) > tuning.PARTS else []
        exit_count = sum(len(exits) for _, exits in parts)
        if not parts or len(vertices) <= tuning.VERTICES_FOR_AN_EXIT * exit_count:
            self._try_each(vertices, clock)
            return
        for cell, exits in parts:
            self._bound_cell(cell, exits, clock)

    def _bound_cell(self, cell: Indices, exits: Indices, clock: Clock) -> None:
        opened, is_inside = self.table.row_of(cell), np.zeros(len(self.table.cost), np.uint8)
        is_inside[cell] = True
        bar, least, far_end = self.search.incumbent.bar, np.inf, None
        if bar.is_cleared_by(within := float(opened.sum()), 0):
            least = within
        for block in self.paths.in_blocks(exits):
            if least < bar.below:
                bar = Bar(least, least, 0)
            for found in filter(None, self._walked(block, opened, is_inside, bar, clock)):
                if found[1] < least:
                    far_end, least = int(found[0].vertices[-1]), found[1]
            if least <= self.under_way:  # It can gain nothing on the bound that it has.
                break
        if least < np.inf:
            self._wait(least, _Cell(cell))
        if far_end is not None and least < self.search.incumbent.bar.below:
            self._try(self.search.best_from(far_end, True)[0].reversed(), clock)

    def _try_each(self, vertices: Indices, clock: Clock) -> None:
        search = self.search
        for block in self.paths.in_blocks(vertices):
            walked = self._walked(
                block, self.table.nothing_open, NONE_BARRED, search.incumbent.bar, clock
            )
            for route, bound in sorted(filter(None, walked), key=lambda found: found[1]):
                self._wait(bound, _Source(int(route.vertices[0]), 0))
                self._try(route, clock)

    def _try(self, route: Route, clock: Clock) -> None:
        if self.search.offer(route):
            self.search.polish(clock)

    def _walked(
        self, sources: Indices, opened: Floats, is_barred: NDArray[np.uint8], bar: Bar, clock: Clock
    ) -> list[tuple[Route, float] | None]:
        """For each source: its most promising route and a bound, if any may clear the bar."""

        def walk(worker: Worker, source: int, distance: Floats) -> tuple[Route, float] | None:
            worker.dag.build(source, distance, self.search.limit, is_barred)
            return worker.best_route(opened, bar, unites=True)

        return self.paths.each(sources, self.workers, walk, clock)
