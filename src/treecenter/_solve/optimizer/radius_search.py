"""The p-center problem, by bisection on the radius that k sites can cover.

Radii near the least are hard to decide. So quick methods first close in on those from both sides,
and HiGHS is left for the end.
"""

import math

from ..._model import progress
from ..._model.numbers import EXACT_UP_TO
from .. import costs
from ..clock import Clock, LimitReachedError
from ..site_rules import Found
from . import tuning
from .covering import Covering


class RadiusSearch(Covering):
    """Ask for rising k. The sites to start from leave nobody out of all reach."""

    lower = 0.0  # No k sites have a smaller radius.

    def least_radius(self, k: int, clock: Clock) -> Found:
        self.k, self.clock, self.lower = k, clock, self.rules.floor
        self._missed(self._farthest_first(self.best, self.lower, k), self.lower)
        try:
            for effort in tuning.EFFORTS:
                if (undecided := self._bisect(effort)) is None:
                    break
                self._close_in(undecided, effort)
                if self.lower >= (1 - tuning.NARROW_GAP) * self.radius:
                    break
            self._bisect(math.inf)
        except LimitReachedError as limit:
            if len(self.best) < k:
                self._missed(self._farthest_first(self.best, self.lower, k), self.lower)
            if costs.tied(self.amounts, self.lower) < self.radius:
                return Found(self.best, self.radius, self.lower, limit.reason)
        self.sample.lower_ceiling(costs.tied(self.amounts, self.radius))
        sites = self._fewer(self.best, self.sample.ceiling, 0).sites
        radius = self.radius if sites is self.best else self.rules.worst_cost(sites)
        return Found(sites, radius, radius)

    def _bisect(self, effort: float) -> float | None:
        """Until the proof; or until a radius is too hard for this effort, which it then gives."""
        is_whole, is_close = costs.is_whole(self.amounts, 0), False
        while costs.tied(self.amounts, self.lower) < self.radius:
            radius = self.radius * (1 - self.amounts.tolerance / 2)
            if is_whole and self.radius <= EXACT_UP_TO:
                radius = self.radius - 1
            if not is_close:
                radius = min(radius, (self.lower + self.radius) / 2)
            radius = max(radius, self.lower)
            if (can := self._tried(radius, effort)) is None:
                return radius
            is_close = not can  # After a miss, the best so far may well be the best.
        return None

    def _close_in(self, undecided: float, effort: float) -> None:
        """Bisect below a hard radius for a better bound, and above it for better sites."""
        low = high = undecided
        step = max(tuning.FINEST_STEP * undecided, float(costs.is_whole(self.amounts, 0)))
        while True:
            low, high = min(low, self.radius), max(high, self.lower)
            below, above = low - self.lower, self.radius - high
            if max(below, above) <= step:
                return
            radius = low - below / 2 if below > above else high + above / 2
            if self._tried(radius, effort) is None:
                low, high = min(low, radius), max(high, radius)

    def _tried(self, radius: float, effort: float) -> bool | None:
        """As `_can_cover`. A miss raises the bound."""
        progress.note(f"{self.k:,} sites: a radius between {self.lower:.6g} and {self.radius:.6g}")
        self.sample.lower_ceiling(costs.tied(self.amounts, self.radius))
        self.sample.add_all_if_small(self.clock)
        if (can := self._can_cover(radius, effort)) is False:
            self.lower = min(self.sample.next_cost(radius), self.radius)
        return can
