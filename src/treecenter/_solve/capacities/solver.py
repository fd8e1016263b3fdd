"""The questions for several sites, where sites fill up. Each starts from its answer without that."""

import math
from contextlib import suppress
from typing import Literal

import numpy as np

from ..._model import progress
from ..._model.numbers import NO_POSITIONS, Floats, Indices
from ..._model.results.record import Stop
from .. import costs
from ..clock import Clock, LimitReachedError
from ..optimizer.best import PROOF_TOLERANCE, goal_below
from ..site_rules import Found, Plan
from . import tuning
from .allocating import allocated, polished
from .incumbent import Incumbent
from .instance import LEFT_OUT
from .relaxation import Relaxation
from .search import Search
from .setting import Aim, Setting
from .summary import chosen_on_groups, with_drawn
from .table import Table, affordable, table_of
from .thresholds import Thresholds


class NoFitError(Exception):
    """It is proven that no assignment fits. `stranded` is a customer who fits nowhere, if any."""

    def __init__(self, stranded: int | None) -> None:
        self.stranded = stranded


class Solver:
    """It is asked about one objective, for rising k, and `plan` is the best so far.

    Where all must be served, it raises `NoFitError`, or `LimitReachedError` if none was found.
    """

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.plan: Plan | None = None
        self._table: Table | None = None

    def least_loss(self, k: int, radius: float | None, plain: Found, clock: Clock) -> Found:
        """The p-median problem, or with a radius the maximal cover."""
        setting = self.setting
        if radius is None:
            aim, constant = setting.total_within(), float(setting.demand @ setting.offset)
            floor = plain.bound - constant
        else:
            aim, constant = setting.covered_within(radius), float(setting.demand.sum())
            floor = constant - plain.bound
            self._offer(setting.shed(setting.nearest(plain.sites, aim.reach)), aim)
        floor -= setting.problem.amounts.tolerance * 1e-3 * max(constant, plain.bound)
        self._start(aim, k, plain.sites, clock)
        bound, stopped = self._minimize(aim, k, plain.sites, max(floor, 0.0), clock)
        if radius is not None:
            self._shorten_trips(aim.reach, clock)
        plan = self._known()
        excess = 0.0 if stopped == "proof" else max(float(aim.losses(plan).sum()) - bound, 0.0)
        if radius is None:
            value = float(setting.costs(plan).sum())
            return self._found(value, value - excess, stopped)
        value = float(setting.demand[plan.site != LEFT_OUT].sum())
        return self._found(value, value + excess, stopped)

    def least_radius(self, k: int, plain: Found, clock: Clock) -> Found:
        setting, amounts = self.setting, self.setting.problem.amounts
        own = setting.total_within(plain.value)
        earlier, self.plan = self.plan, None
        with suppress(LimitReachedError):
            self._try_sites(own, plain.sites, clock)
        if self.plan is None or (earlier and setting.costs(earlier).max() < self._radius()):
            self.plan = earlier
            self._start(setting.total_within(), k, plain.sites, clock, is_kept=True)
        bound, stopped = plain.bound, "memory"
        try:
            if costs.tied(amounts, bound) < self._radius():
                aim = setting.total_within(self._radius())
                table = self._table_for(aim, k, plain.sites, clock)
                search = Thresholds(
                    self._radii(table, bound),
                    lambda radius, effort: self._try_radius(table, radius, k, effort, clock),
                )
                try:
                    search.run()
                finally:
                    bound = search.bound if table.is_complete(aim) else bound
            if self._radius() <= costs.tied(amounts, bound):
                stopped = "proof"
                is_plain = plain.stopped == "proof" and self._radius() <= costs.tied(amounts, plain.value)
                aim = setting.total_within(self._radius())
                self._fewer(aim.only_fitting(setting.size), 0.0, len(plain.sites) * is_plain, clock)
        except LimitReachedError as limit:
            stopped = "proof" if self._radius() <= costs.tied(amounts, bound) else limit.reason
        self._shorten_trips(setting.total_within(self._radius()).reach, clock)
        return self._found(self._radius(), self._radius() if stopped == "proof" else bound, stopped)

    def fewest_sites(self, radius: float, plain: Found, clock: Clock, most: int) -> Found:
        """The value is the radius that they reach, and the bound is on their number."""
        setting = self.setting
        aim, bound = setting.total_within(radius), max(int(plain.bound), setting.least_count())
        for k in _growing(max(bound, len(plain.sites)), most):
            with suppress(LimitReachedError):
                self._try_sites(aim, self._spread(plain.sites, k), clock)
            if self.plan is not None:
                break
        else:
            self._first_fit(aim, most, plain.sites, clock)
        bound, stopped = self._fewest(aim.only_fitting(setting.size), 0.0, bound, False, clock)
        self._shorten_trips(aim.reach, clock)
        return self._found(self._radius(), bound, stopped)

    def _known(self) -> Plan:
        assert self.plan is not None
        return self.plan

    def _radius(self) -> float:
        return float(self.setting.costs(self._known()).max())

    def _new_sites(self) -> Indices:
        return NO_POSITIONS if self.plan is None else self.setting.new_sites(self.plan)

    def _found(self, value: float, bound: float, stopped: Stop) -> Found:
        return Found(self._new_sites(), value, bound, stopped, self.plan)

    def _offer(self, plan: Plan, aim: Aim) -> None:
        if self.plan is None or aim.losses(plan).sum() < aim.losses(self.plan).sum():
            self.plan = plan

    def _spread(self, sites: Indices, k: int) -> Indices:
        setting = self.setting
        drawn = with_drawn(setting, np.union1d(sites, setting.existing), k + len(setting.existing))
        return setting.with_enough_room(np.setdiff1d(drawn, setting.existing), k)

    def _try_sites(self, aim: Aim, new: Indices, clock: Clock) -> None:
        """Allocate to these sites alone. That needs few distances, and may run into overtime."""
        if self.plan is None:
            clock = clock.overtime()
        if len(new) + len(self.setting.existing):
            table = table_of(self.setting, new, aim.reach, clock)
            choice = allocated(table.instance(aim, len(new)), table.number[new], clock)
            if choice is not None:
                self._offer(table.plan(choice, None), aim)

    def _start(self, aim: Aim, k: int, sites: Indices, clock: Clock, is_kept: bool = False) -> None:
        if not (is_kept and self.plan):
            with suppress(LimitReachedError):
                self._try_sites(aim, self._spread(sites, k), clock.overtime())
        if self.plan is None:
            self._first_fit(aim, k, sites, clock)

    def _first_fit(self, aim: Aim, k: int, start: Indices, clock: Clock) -> None:
        clock = clock.overtime()
        table = self._table_for(aim, k, start, clock)
        fitting = aim.only_fitting(self.setting.size)
        progress.note("looking for an assignment that fits")
        outcome = self._attempt(table, fitting, k, 0.0, math.inf, self._spread(start, k), clock)
        if outcome == "impossible" and table.is_complete(aim):
            stranded = np.flatnonzero(np.diff(table.instance(aim, k).rows.start) == 0)
            raise NoFitError(int(stranded[0]) if len(stranded) else None)
        if outcome != "reached":
            raise LimitReachedError("memory")

    def _table_for(self, aim: Aim, k: int, start: Indices, clock: Clock) -> Table:
        """With the plan's sites and those of the start. The reach never grows between calls."""
        setting = self.setting
        if self._table is None or not self._table.has_every_site:
            self._table = None  # Its memory is needed.
            sites, (most, depth) = setting.sites, affordable(setting, aim.reach, k, clock)
            if most < len(sites):
                share = clock.share(tuning.SHARE_FOR_SUMMARY)
                self.hint = chosen_on_groups(setting, aim, self._spread(start, k), k, share)
                known = self.hint, start, self._new_sites(), setting.existing
                sites = with_drawn(setting, np.unique(np.concatenate(known)), most)
                self._try_sites(aim, self.hint, clock) if aim.reach.min() == np.inf or aim.cap.max() < np.inf else None
            self._table = Table(setting, sites, aim.reach, depth, clock)
        return self._table

    def _minimize(
        self, aim: Aim, k: int, start: Indices, floor: float, clock: Clock
    ) -> tuple[float, Stop]:
        """Better the plan. Gives a bound on the loss, and what ended the search."""
        bound, stopped = floor, "memory"
        try:
            if floor <= goal_below(float(aim.losses(self._known()).sum()), False):
                table = self._table_for(aim, k, start, clock)
                instance = table.instance(aim, k)
                best = Incumbent(instance, instance.is_whole())
                best.offer(table.choice(self._known(), aim))
                search = Search(best, floor, clock)
                try:
                    best.try_sites(table.number[self._new_sites()], clock)
                    search.run(tell=lambda: progress.note(_between(k, search.tree.bound, best.loss)))
                finally:
                    self.plan = table.plan(best.choice, self.plan)
                    if table.is_complete(aim):
                        bound = search.tree.bound
                    elif table.has_every_site:
                        cap = np.minimum(aim.cap, np.where(table.horizon < np.inf, aim.weight * table.horizon.clip(max=1e300), np.inf))
                        bound = max(floor, Relaxation(instance.with_caps(cap), search.tree.duals).bound)
                    if best.is_whole and bound < 1e11:
                        bound = math.ceil(bound - 0.005)
        except LimitReachedError as limit:
            stopped = limit.reason
        loss = float(aim.losses(self._known()).sum())
        if bound <= goal_below(loss, False):
            return bound, stopped
        self._fewer(aim, loss * (1 + PROOF_TOLERANCE), 0, clock)
        return loss, "proof"

    def _fewer(self, aim: Aim, goal: float, least: int, clock: Clock) -> None:
        """Fewer sites may be as good."""
        if aim.cap.min() == np.inf or not goal:
            least = max(least, self.setting.least_count()) if (self._known().site >= 0).all() else least
        self._fewest(aim, goal, least, True, clock)

    def _fewest(
        self, aim: Aim, goal: float, least: int, is_likely_least: bool, clock: Clock
    ) -> tuple[int, Stop]:
        """The fewest sites that lose no more than the goal. Gives a bound, and why it ended."""

        def attempt(k: float, effort: float) -> float | Literal["impossible", "undecided"]:
            progress.note(f"between {int(search.bound):,} and {len(self._new_sites()):,} sites")
            outcome = self._attempt(table, aim, int(k), goal, effort, self._busiest(int(k)), clock)
            return len(self._new_sites()) if outcome == "reached" else outcome

        stopped: Stop = "memory"
        try:
            if least < (count := len(self._new_sites())):
                table = self._table_for(aim, count, NO_POSITIONS, clock)
                search = Thresholds(np.arange(least, count + 1.0), attempt)
                try:
                    search.run(is_likely_least)
                finally:
                    least = int(search.bound) if table.is_complete(aim) else least
        except LimitReachedError as limit:
            stopped = limit.reason
        return least, "proof" if least >= len(self._new_sites()) else stopped

    def _busiest(self, k: int) -> Indices:
        new, setting = self._new_sites(), self.setting
        loads = np.bincount(self._known().site + 1, setting.size, len(setting.room) + 1)[1:]
        return new[np.argsort(-loads[new], kind="stable")[:k]]

    def _radii(self, table: Table, least: float) -> Floats:
        """The costs from the least that is possible up to the plan's radius."""
        setting, radius, rows = self.setting, self._radius(), table.rows
        lengths, tolerance = np.diff(rows.start), setting.problem.amounts.tolerance
        cost = np.repeat(setting.offset, lengths) + rows.cost
        cost *= np.repeat(setting.demand, lengths)
        cost = np.unique(cost[(cost >= least * (1 - tolerance)) & (cost < radius)])
        return np.append(cost, radius)

    def _try_radius(
        self, table: Table, radius: float, k: int, effort: float, clock: Clock
    ) -> float | Literal["impossible", "undecided"]:
        progress.note(f"{k:,} sites: trying a radius of {radius:.6g}, against {self._radius():.6g}")
        aim = self.setting.total_within(radius).only_fitting(self.setting.size)
        outcome = self._attempt(table, aim, k, 0.0, effort, self._new_sites(), clock)
        return self._radius() if outcome == "reached" else outcome

    def _attempt(
        self,
        table: Table,
        aim: Aim,
        k: int,
        goal: float,
        branches: float,
        start: Indices,
        clock: Clock,
    ) -> Literal["reached", "impossible", "undecided"]:
        """Look for a plan that loses no more than the goal, and take it."""
        instance = table.instance(aim, k)
        best = Incumbent(instance, instance.is_whole(), goal)
        search = Search(best, goal, clock)
        try:
            best.try_sites(table.number[start][table.number[start] >= 0], clock)
            search.run(branches)
        finally:
            if best.choice is not None and best.loss <= goal:
                self.plan = table.plan(best.choice, None)
        if best.loss <= goal:
            return "reached"
        if search.tree.is_finished() and search.tree.bound < math.inf:
            raise LimitReachedError("memory")
        return "impossible" if search.tree.is_finished() else "undecided"

    def _shorten_trips(self, reach: Floats, clock: Clock) -> None:
        """Keep the sites and who is served, and lower the total."""
        plan = self._known()
        if not len(served := np.flatnonzero(plan.site != LEFT_OUT)):
            return
        setting = self.setting
        own = setting._replace(customers=setting.customers[served], size=setting.size[served])
        part = Plan(plan.site[served], plan.distance[served])
        aim = own.total_within()._replace(reach=reach[served])
        with suppress(LimitReachedError):
            new = self._new_sites()
            table = table_of(own, new, aim.reach, clock.overtime())
            instance = table.instance(aim, len(new))
            best = Incumbent(instance, instance.is_whole())
            best.offer(polished(instance, table.choice(part, aim), clock))
            with suppress(LimitReachedError):
                best.try_sites(table.number[new], clock)
                Search(best, 0.0, clock).run(tuning.TIDYING_BRANCHES)
            site, distance = plan.site.copy(), plan.distance.copy()
            site[served], distance[served] = table.plan(polished(instance, best.choice, clock), part)
            self.plan = Plan(site, distance)


def _growing(least: int, most: int) -> list[int]:
    counts = [least]
    while counts[-1] < most:
        counts.append(min(math.ceil(counts[-1] * 1.25) + (counts[-1] == 0), most))
    return counts[:6]


def _between(k: int, bound: float, loss: float) -> str:
    return f"{k:,} sites: a gap of {1 - min(bound / loss, 1):.2%}"
