"""The questions for several sites, where the sites fill up.

Each is first answered without the capacities. That answer stands if it fits. Otherwise it gives a
bound, and sites to start from.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from .._model.errors import InfeasibleError, UnprovenWarning, warn_caller
from .._model.numbers import NO_POSITIONS, Indices, tolerance_of
from .._model.results.assignment import Assigned, Assignment, FittedAllocation, carry_assignment
from .._model.words import count
from .answer import Aim
from .arguments import Given
from .capacities import tuning
from .capacities.instance import LEFT_OUT
from .capacities.planning import NoFitError
from .capacities.setting import Setting
from .capacities.solver import Solver
from .clock import DEFAULT_LIMIT, Clock, LimitReachedError
from .gap import advice_after
from .given_capacity import capacities, sizes, usable_room
from .methods import methods_for
from .no_room import NoRoom
from .optimizer.tuning import SECONDS_FOR_ADVICE, SHARE_FOR_LEAST_K
from .several_sites import SiteProblem, with_coverage
from .site_rules import Found, Plan


class _Today(NamedTuple):
    """The best assignment to the existing sites alone."""

    found: Found
    aim: Aim
    radius: float | None


class CapacitatedProblem(SiteProblem):
    has_capacity = True

    def __init__(self, given: Given, time_limit: float | None, are_given: bool = False) -> None:
        """With `are_given`, the existing sites are the ones to assign to."""
        super().__init__(given, time_limit)
        self._given, arrays, sites = given, self.arrays, self.rules.allowed
        if sites is None:
            sites = np.arange(len(arrays))
        self.capacity = capacities(given.capacity, self.vertices, sites, given.allowed is not None)
        customers = np.flatnonzero(arrays.demands > 0)
        size = sizes(arrays, self.vertices, customers)
        room = usable_room(self.capacity, size, arrays.tolerance, tolerance_of(given.capacity))
        travel = cache(partial(methods_for(arrays).travel, sites))
        self.setting = Setting(self.rules, travel, sites, customers, size, room)
        self.no_room = NoRoom(self.setting, self.capacity, self.vertices, are_given)
        self.fitting = Solver(self.setting)
        self._today: _Today | None = None

    def reaching_all(self, k: int, fewest: bool = False) -> int:
        self._check_candidates()
        self.no_room.check_sums(k)
        try:
            least = super().reaching_all(k, fewest)
        except InfeasibleError as error:
            raise InfeasibleError(f"even without capacities, {error}") from None
        return max(least, self._least_k(k)) if fewest else k

    def _least_k(self, k: int) -> int:
        """For a trade-off, which then starts from the sites that were found."""
        clock = self.clock.share(SHARE_FOR_LEAST_K)
        with self._explaining(k):
            found = self.fitting.fewest_sites(math.inf, Found(NO_POSITIONS, 0, 0), clock, k)
        if found.stopped != "proof" and len(found.sites) > 1:
            warn_caller(
                f"the curve starts at {count(len(found.sites), 'site')}, but as few as "
                f"{int(found.bound):,} may have room; {advice_after([found.stopped])}",
                UnprovenWarning,
            )
        return len(found.sites)

    def least_radius(self, k: int, most: int = 0) -> Found:
        clock = self._clock_for(k, most)
        plain, fits = self._plain(lambda own: self.solver.least_radius(k, own), None, clock)
        with self._explaining(k):
            return plain if fits else self.fitting.least_radius(k, plain, clock)

    def least_loss(self, k: int, radius: float | None, most: int = 0) -> Found:
        clock, share = self._clock_for(k, most), tuning.SHARE_WITHOUT
        pairs = len(self.setting.customers) * len(self.setting.sites)
        if radius is None and pairs <= tuning.MOST_ENTRIES:
            share = tuning.SHARE_WITHOUT_FOR_MEDIAN
        plain, fits = self._plain(
            lambda own: self.solver.least_loss(k, radius, own, most), radius, clock, share
        )
        with self._explaining(k):
            return self._noted(plain if fits else self.fitting.least_loss(k, radius, plain, clock))

    def fewest_sites(self, radius: float) -> Found:
        self._check_radius(radius)
        self.no_room.check_sums(every := len(self.setting.by_room()))
        plain, fits = self._plain(
            lambda own: self.solver.fewest_sites(radius, own), None, self.clock
        )
        with self._explaining(every, radius):
            return plain if fits else self.fitting.fewest_sites(radius, plain, self.clock, every)

    def most_covered(
        self, k: int, radius: float, needed: float | None, start: Indices, clock: Clock
    ) -> Found:
        if not k:
            return self._noted(self.without_new("covered", radius, clock))
        self.fitting = Solver(self.setting)  # Its last plan may have more than k sites.
        plain, fits = self._plain(
            lambda own: self.solver.most_covered(k, radius, None, start, own), radius, clock
        )
        return self._noted(plain if fits else self.fitting.least_loss(k, radius, plain, clock))

    def without_new(self, aim: Aim, radius: float | None, clock: Clock) -> Found:
        """The best assignment to the existing sites."""
        if aim != "covered":
            self._check_candidates()
            self.no_room.check_sums(0)
        self.fitting, value = Solver(self.setting), self.value_without_new(aim, radius)
        plain, fits = self._plain(lambda _: Found(NO_POSITIONS, value, value), radius, clock)
        with self._explaining(0):
            if aim == "radius" and not fits:
                return self.fitting.least_radius(0, plain, clock)
            return plain if fits else self.fitting.least_loss(0, radius, plain, clock)

    def measure_before(self, aim: Aim, radius: float | None = None) -> None:
        """That is a problem of its own, which gets a small part of the time."""
        if not len(self.existing):
            return
        seconds = tuning.SHARE_FOR_BEFORE * min(self.clock.left(), DEFAULT_LIMIT)
        alone = CapacitatedProblem(self._given._replace(allowed=self.existing), seconds)
        try:
            self._today = _Today(alone.without_new(aim, radius, alone.clock), aim, radius)
        except InfeasibleError:
            self.before = math.inf
        except TimeoutError:
            pass

    def _noted(self, found: Found) -> Found:
        """What a cover sends to the existing sites fits there today too, and may do better."""
        today = self._today
        if today is not None and today.radius is not None and found.plan is not None:
            is_kept = np.isin(found.plan.site, self.existing)
            site = np.where(is_kept, found.plan.site, LEFT_OUT).astype(np.int32)
            plan = Plan(site, np.where(is_kept, found.plan.distance, np.inf))
            value = self.rules.summed(self.setting.distances(plan), today.radius)
            if today.found.stopped != "proof" and value > today.found.value:
                self._today = today._replace(found=today.found._replace(value=value, plan=plan))
        return found

    def given(self) -> dict[str, Any]:
        if self._today is None:
            return super().given()
        before = {"before": self._today.found.value, "assignment_before": self.scored(*self._today)}
        return super().given() | before

    def scored(self, found: Found, aim: Aim, radius: float | None) -> Assignment:
        """For an answer without new sites."""
        made = self.assignment(found, found.bound if aim == "total" else 0.0)
        if radius is None:
            return made
        return with_coverage(made, self.arrays, radius, found.value, found.bound)

    def _plain(
        self,
        solve: Callable[[Clock], Found],
        radius: float | None,
        clock: Clock,
        share: float = tuning.SHARE_WITHOUT,
    ) -> tuple[Found, bool]:
        """The answer without capacities, and whether it fits. A radius is a maximal cover's.

        It gets a share of the time, and the rest too if by then it fits.
        """
        setting = self.setting
        reach = (setting.total_within() if radius is None else setting.covered_within(radius)).reach

        def with_plan(found: Found) -> tuple[Found, bool]:
            plan = setting.nearest(found.sites, reach)
            return found._replace(plan=plan), setting.fits(plan)

        first, fits = with_plan(solve(Clock(share * clock.left())))
        if not fits or first.stopped != "time" or not clock.left():
            return first, fits
        later, fits = with_plan(solve(clock))
        if not fits:
            assert first.plan is not None
            self.fitting.begin_with(first.plan)
        tighter = max if radius is None else min
        return later._replace(bound=tighter(first.bound, later.bound)), fits

    @contextmanager
    def _explaining(self, k: int, radius: float = math.inf) -> Iterator[None]:
        try:
            yield
        except LimitReachedError as limit:
            raise self.no_room.none_found(k, limit.reason) from None
        except NoFitError as error:
            if error.stranded is not None:
                raise self.no_room.stranded(error.stranded, radius) from None
            raise self.no_room.none_fits(k, radius, self._enough(k)) from None

    def _enough(self, k: int) -> tuple[int, int] | None:
        """After k sites have proved too few: the range of the least number, if it is found soon."""
        if k < (every := len(self.setting.by_room())):
            clock = Clock(min(self.clock.left(), SECONDS_FOR_ADVICE))
            with suppress(LimitReachedError, NoFitError):
                start = Found(NO_POSITIONS, 0, k + 1)
                found = Solver(self.setting).fewest_sites(math.inf, start, clock, every)
                return int(found.bound), len(found.sites)
        return None

    def assignment(self, found: Found, bound: float = 0.0) -> Assignment:
        """`bound` is one on its total, where that is the objective."""
        assert found.plan is not None
        setting, (site, distance) = self.setting, found.plan
        sites = np.concatenate((found.sites, self.existing))
        allocation = FittedAllocation(self.arrays, self.vertices, sites)
        allocation.send(setting.customers, site, distance)
        loads = setting.loads(found.plan)
        made = allocation.with_loads(loads, self.capacity, found.stopped, bound, self.solved_on)
        return replace(made, own_names=self.own_names)

    def assignments(self, points: list[Found]) -> tuple[Assignment, ...]:
        return tuple(self.assignment(found) for found in points if found.plan is not None)

    def _carry(self, result: Assigned, found: Found) -> None:
        bound = found.bound if hasattr(result, "total") else 0.0
        carry_assignment(result, self.assignment(found, bound))
