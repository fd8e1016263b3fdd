"""The questions for several sites, where sites fill up. Each starts from the `plain` answer."""

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from ..._model import progress
from ..._model.numbers import Floats, Indices
from ..._model.results.record import Stop
from .. import costs
from ..clock import Clock, LimitReachedError
from ..optimizer.best import PROOF_TOLERANCE, goal_below
from ..site_rules import Found, Plan
from . import tuning
from .allocating import allocated, first_fit
from .fitting import Attempt, Failure
from .minimizing import compact_cover, minimized, with_shorter_trips
from .setting import Aim, Setting
from .shortlist import table_for
from .table import Table, table_of
from .thresholds import Thresholds


class NoFitError(Exception):
    """It is proven that no assignment fits. `stranded` is a customer who fits nowhere, if any."""

    def __init__(self, stranded: int | None) -> None:
        self.stranded = stranded


class Solver:
    """It is asked about one objective, for rising k, and `plan` is the best so far.

    Where all must be served, it raises `NoFitError`, or `LimitReachedError` if no fit was found.
    """

    plan: Plan

    def __init__(self, setting: Setting) -> None:
        self.setting, self.has_plan = setting, False
        self._table: Table | None = None

    def begin_with(self, plan: Plan) -> None:
        self.plan, self.has_plan = plan, True

    def least_loss(self, k: int, radius: float | None, plain: Found, clock: Clock) -> Found:
        """The p-median problem, or with a radius the maximal cover."""
        setting = self.setting
        if radius is None:
            floor = plain.bound - float(setting.demand @ setting.offset)
            excess, stopped = self._lower_loss(setting.total_within(), k, plain.sites, floor, clock)
        else:
            excess, stopped = self._cover_most(setting.covered_within(radius), k, plain, clock)
        value = setting.rules.summed(setting.distances(self.plan), radius)
        return self._found(value, value - excess if radius is None else value + excess, stopped)

    def least_radius(self, k: int, plain: Found, clock: Clock) -> Found:
        """The p-center problem."""
        setting, amounts = self.setting, self.setting.rules.arrays
        final, clock = clock, clock.share(tuning.SHARE_BEFORE_TIDYING)
        self._try_sites(setting.total_within(plain.value), plain.sites, setting.radius, clock)
        if not self.has_plan or setting.radius(self.plan) > costs.tied(amounts, plain.value):
            aim = setting.total_within()
            self._try_sites(aim, setting.roomy(plain.sites, k), setting.radius, clock)
            if not self.has_plan:
                self._find_any_fit(aim, k, plain.sites, clock)

        bound, stopped = self._lower_radius(k, plain, clock)
        aim = setting.total_within(setting.radius(self.plan))
        if stopped == "proof":
            is_plain = setting.radius(self.plan) <= costs.tied(amounts, plain.bound)
            self._fewest(
                aim, None, len(plain.sites) if is_plain else 0, clock, is_likely_least=True
            )
        self.plan = with_shorter_trips(setting, self.plan, aim.reach, final)
        if (radius := setting.radius(self.plan)) <= costs.tied(amounts, bound):
            stopped = "proof"
        return self._found(radius, radius if stopped == "proof" else bound, stopped)

    def fewest_sites(self, radius: float, plain: Found, clock: Clock, most: int) -> Found:
        """At most so many. The value is the radius that they reach, and the bound is a number."""
        setting, final, clock = self.setting, clock, clock.share(tuning.SHARE_BEFORE_TIDYING)
        aim, least = setting.total_within(radius), max(int(plain.bound), setting.least_count())
        k = max(least, len(plain.sites))
        for _ in range(tuning.FIRST_COUNTS):
            if not self.has_plan:
                self._try_sites(aim, setting.roomy(plain.sites, min(k, most)), aim.loss, clock)
            k = math.floor(tuning.MORE_SITES * k) + 1
        if not self.has_plan:
            self._find_any_fit(aim, most, plain.sites, clock)
        least, stopped = self._fewest(aim, None, least, clock, is_likely_least=False)
        self.plan = with_shorter_trips(setting, self.plan, aim.reach, final)
        if least >= len(setting.new_sites(self.plan)):
            stopped = "proof"
        return self._found(setting.radius(self.plan), least, stopped)

    def _found(self, value: float, bound: float, stopped: Stop) -> Found:
        return Found(self.setting.new_sites(self.plan), value, bound, stopped, self.plan)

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

    def _cover_most(self, aim: Aim, k: int, plain: Found, clock: Clock) -> tuple[float, Stop]:
        """As `_lower_loss`. That is blind to distance, so compact areas come before and after."""
        setting, floor = self.setting, float(aim.cap.sum()) - plain.bound
        self._offer(setting.shed(setting.nearest(plain.sites, aim.reach)), aim.loss)
        share = clock.share(tuning.SHARE_FOR_COMPACT)
        if first := compact_cover(setting, aim, setting.roomy(plain.sites, k), share):
            self._offer(first, aim.loss)
        share = clock.share(tuning.SHARE_BEFORE_TIDYING)
        excess, stopped = self._lower_loss(aim, k, plain.sites, floor, share)
        last = compact_cover(setting, aim, setting.new_sites(self.plan), clock.share(1 / 2))
        if last and (gain := aim.loss(self.plan) - aim.loss(last)) >= 0:
            self.plan, excess = last, max(excess - gain, 0.0)
        self.plan = with_shorter_trips(setting, self.plan, aim.reach, clock)
        return excess, stopped if excess else "proof"

    def _lower_loss(
        self, aim: Aim, k: int, start: Indices, floor: float, clock: Clock
    ) -> tuple[float, Stop]:
        """Better the plan. Gives by how much its loss may exceed the least, and why it ended.

        Without capacities, the sites of the start are the fewest that come down to the floor.
        """
        is_best = self._try_sites(aim, self.setting.roomy(start, k), aim.loss, clock)
        if not self.has_plan:
            self._find_any_fit(aim, k, start, clock)
        bound = max(floor, 0.0)
        if not is_best and bound <= goal_below(aim.loss(self.plan), False):
            try:
                table = self._table_for(aim, k, start, clock)
                self.plan, bound, stopped = minimized(table, aim, k, self.plan, bound, clock)
            except LimitReachedError as limit:
                stopped = limit.reason
            if bound <= goal_below(loss := aim.loss(self.plan), False):
                return loss - bound, stopped
        loss = aim.loss(self.plan)
        least = len(start) if floor > goal_below(loss, False) else 0
        self._fewest(aim, loss * (1 + PROOF_TOLERANCE), least, clock, is_likely_least=True)
        return 0.0, "proof"

    def _lower_radius(self, k: int, plain: Found, clock: Clock) -> tuple[float, Stop]:
        """Better the plan. Gives a bound on the radius, and what ended the search."""
        setting = self.setting
        if setting.radius(self.plan) <= costs.tied(setting.rules.arrays, plain.bound):
            return plain.bound, "proof"
        aim = setting.total_within(setting.radius(self.plan))
        try:
            table = self._table_for(aim, k, plain.sites, clock)
        except LimitReachedError as limit:
            return plain.bound, limit.reason

        def attempt(radius: float, branches: float) -> float | Failure:
            reached = setting.radius(self.plan)
            progress.note(f"{k:,} sites: a radius between {search.bound:.6g} and {reached:.6g}")
            start = setting.roomy(setting.new_sites(self.plan), k)
            own = Attempt(table, k, start, clock).serving_all(
                setting.total_within(radius), branches
            )
            if not isinstance(own, Plan):
                return own
            self.plan = own
            return setting.radius(own)

        search = Thresholds(self._radii(table, plain.bound), attempt)
        stopped = search.run()
        if table.is_complete(aim):
            return search.bound, stopped
        return plain.bound, "memory" if stopped == "proof" else stopped

    def _radii(self, table: Table, least: float) -> Floats:
        """The costs from the least that is possible up to the plan's radius."""
        setting, lengths = self.setting, np.diff(table.rows.start)
        cost = np.repeat(setting.offset, lengths) + table.rows.cost
        cost *= np.repeat(setting.demand, lengths)
        least, radius = least * (1 - setting.rules.arrays.tolerance), setting.radius(self.plan)
        return np.append(np.unique(cost[(cost >= least) & (cost < radius)]), radius)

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
