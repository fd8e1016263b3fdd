"""The best plan so far, and the steps that all the questions take with it."""

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from ..._model import progress
from ..._model.numbers import Indices
from ..._model.results.record import Stop
from ..clock import Clock, LimitReachedError
from ..site_rules import Plan
from .allocating import allocated, first_fit
from .fitting import Attempt, Failure
from .setting import Aim, Setting
from .shortlist import table_for
from .table import Table, table_of
from .thresholds import Thresholds


class NoFitError(Exception):
    """It is proven that no assignment fits. `stranded` is a customer who fits nowhere, if any."""

    def __init__(self, stranded: int | None) -> None:
        self.stranded = stranded


class Planning:
    """Where all must be served, it raises `NoFitError`, or `LimitReachedError` without a fit."""

    plan: Plan  # once `has_plan` is set

    def __init__(self, setting: Setting) -> None:
        self.setting, self.has_plan = setting, False
        self._table: Table | None = None

    def begin_with(self, plan: Plan) -> None:
        self.plan, self.has_plan = plan, True

    def _offer(self, plan: Plan, measure: Callable[[Plan], float]) -> None:
        if self.setting.fits(plan) and (not self.has_plan or measure(plan) < measure(self.plan)):
            self.begin_with(plan)

    def _try_sites(
        self, aim: Aim, new: Indices, measure: Callable[[Plan], float], clock: Clock
    ) -> bool:
        """Allocate to these sites alone, which needs few distances and may run into overtime.

        Returns whether that settles the aim, as it does for a flow to all the sites there are.
        """
        if not len(new) + len(self.setting.existing):
            return False
        with suppress(LimitReachedError):
            table = table_of(self.setting, new, aim.reach, clock.overtime())
            instance, numbers = table.instance(aim, len(new)), table.numbers(new)
            if (choice := first_fit(instance, numbers)) is not None:
                self._offer(table.plan(choice), measure)
            if (choice := allocated(instance, numbers, clock.overtime())) is not None:
                self._offer(table.plan(choice), measure)
                return instance.has_one_size() and table.is_complete(aim)
        return False

    def _find_any_fit(self, aim: Aim, k: int, start: Indices, clock: Clock) -> None:
        progress.note("looking for an assignment that fits")
        clock = clock.overtime()
        table = self._table_for(aim, k, start, clock)
        attempt = Attempt(table, k, self.setting.roomy(start, k), clock)
        if isinstance(plan := attempt.serving_all(aim, math.inf), Plan):
            self.begin_with(plan)
        elif not table.is_complete(aim):
            raise LimitReachedError("memory")
        else:
            stranded = np.flatnonzero(np.diff(table.instance(aim, k).rows.start) == 0)
            raise NoFitError(int(stranded[0]) if len(stranded) else None)

    def _table_for(self, aim: Aim, k: int, start: Indices, clock: Clock) -> Table:
        """It has the plan's sites, and those of the start."""
        if self._table is None or not self._table.is_complete(aim):
            self._table = None  # Its memory is needed.
            if self.has_plan:
                start = np.union1d(start, self.setting.new_sites(self.plan))
            self._table = table_for(self.setting, aim, k, start, clock)
        return self._table

    def _fewest(
        self, aim: Aim, goal: float | None, least: int, clock: Clock, *, is_likely_least: bool
    ) -> tuple[int, Stop]:
        """Use fewer sites, but no fewer than the `least`. Gives a bound, and why it ended.

        They keep the loss within the goal; or without one, just serve all within the reach.
        """
        setting, sites = self.setting, self.setting.new_sites(self.plan)
        if aim.serves_all():
            least = max(least, setting.least_count())
        if least >= len(sites):
            return len(sites), "proof"
        try:
            table = self._table_for(aim, len(sites), sites, clock)
        except LimitReachedError as limit:
            return least, limit.reason

        def attempt(count: float, branches: float) -> float | Failure:
            reached = len(setting.new_sites(self.plan))
            progress.note(f"between {int(search.bound):,} and {reached:,} sites")
            tried = Attempt(table, int(count), setting.busiest(self.plan, int(count)), clock)
            if goal is None:
                own = tried.serving_all(aim, branches)
            else:
                own = tried.within_goal(aim, goal, branches)
            if not isinstance(own, Plan):
                return own
            self.plan = own
            return len(setting.new_sites(own))

        search = Thresholds(np.arange(least, len(sites) + 1.0), attempt)
        stopped = search.run(is_likely_least)
        if table.is_complete(aim):
            return int(search.bound), stopped
        return least, "memory" if stopped == "proof" else stopped
