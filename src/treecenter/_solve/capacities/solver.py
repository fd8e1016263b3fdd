"""The questions for several sites, where sites fill up. Each starts from the `plain` answer."""

import math

import numpy as np

from ..._model import progress
from ..._model.numbers import Floats, Indices
from ..._model.results.record import Stop
from .. import costs
from ..clock import Clock, LimitReachedError
from ..optimizer.best import PROOF_TOLERANCE, goal_below
from ..site_rules import Found, Plan
from . import tuning
from .fitting import Attempt, Failure
from .minimizing import compact_cover, minimized, with_shorter_trips
from .planning import Planning
from .setting import Aim
from .table import Table
from .thresholds import Thresholds


class Solver(Planning):
    """It is asked about one objective, for rising k."""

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
            least = len(plain.sites) if is_plain else 0
            self._fewest(aim, None, least, clock, is_likely_least=True)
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
        least = len(start) if floor >= loss * (1 - PROOF_TOLERANCE) else 0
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
            within = setting.total_within(radius)
            own = Attempt(table, k, start, clock).serving_all(within, branches)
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
