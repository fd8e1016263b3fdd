"""The location set covering problem, by relaxation on a sample of customers.

Cover a small sample, move each site to the center of the customers that it serves, and add those
that are still missed. What cannot cover the sample cannot cover everyone.
"""

import math
import sys

import numpy as np

from ..._kernels.optimizer import covers, losses
from ..._model import progress
from ..._model.numbers import NO_POSITIONS, Indices
from ..._model.results.record import Stop
from ..clock import Clock, LimitReachedError
from ..site_rules import Found
from . import tuning
from .problem import Problem
from .rows import by_site
from .sample import Sample
from .set_cover import smallest_cover, without_redundant

ANY_COST = sys.float_info.max / 2  # Every finite cost is below this radius.


class Covering:
    """The sample is kept from one radius to the next."""

    def __init__(self, problem: Problem, start: Indices) -> None:
        self.problem, self.rules, self.amounts = problem, problem.rules, problem.amounts
        self.sample, self.clock = Sample(problem), Clock(0)
        # The best choice so far of at most k sites, and its radius.
        self.k, self.best, self.radius = 0, start, math.inf

    def fewest(self, radius: float, clock: Clock, known: Indices | None = None) -> Found:
        """The fewest sites that keep every cost within the radius. The value is their number."""
        radius = min(radius, ANY_COST)
        self.clock, self.sample.ceiling = clock, radius * tuning.CEILING_MARGIN
        if known is None and self.sample.is_small and clock.left():
            # Any cover will do as a start, since the first step finds the smallest.
            needy = np.flatnonzero(self.sample.costs_today > radius)
            known = np.unique(self.rules.nearest_candidates(needy))
        elif known is None:
            known = self._farthest_first(NO_POSITIONS, radius, self.problem.width)
        is_missed = self.sample.costs_today > np.maximum(self.sample.least_costs, radius)
        least = max(len(self.rules.one_for_each_piece()), int(is_missed.any()))
        return self._fewer(known, radius, min(least, len(known)), is_fresh=True)

    def reaching_all(self, k: int, clock: Clock) -> Indices | None:
        """At most k sites that leave nobody out of all reach, or None if there are none."""
        self.k, self.clock = k, clock
        if len(self._missed(self._farthest_first(NO_POSITIONS, ANY_COST, k), ANY_COST)):
            self.sample.add_widely(ANY_COST, k, clock)
            if not self._can_cover(ANY_COST):
                return None
        return self.best

    def _fewer(self, best: Indices, radius: float, least: int, is_fresh: bool = False) -> Found:
        """Find the fewest sites, given a cover and a bound.

        If the sample `is_fresh`, it is filled first, and the first step takes any smaller cover.
        """
        stopped: Stop = "proof"
        efforts = iter(tuning.EFFORTS)
        effort: float = next(efforts)
        try:
            if is_fresh and least < len(best):
                self.sample.add_widely(radius, len(best), self.clock)
                is_fresh = not self.sample.is_small
            while least < len(best):
                self.clock.check()
                progress.note(f"between {least:,} and {len(best):,} sites")
                most = len(best) - 1
                enough, is_fresh = most if is_fresh else least, False
                rows = self.sample.within(radius)
                sites, bound = smallest_cover(rows, most, enough, self.clock, effort)
                least = max(least, bound)
                if sites is None:
                    is_narrow = least >= (1 - tuning.NARROW_GAP) * most - 1
                    effort = math.inf if is_narrow else next(efforts, math.inf)
                if sites is not None and not self.sample.is_whole:
                    sites = self._completed(sites, radius, self.problem.width)
                if sites is not None:
                    best = min(best, sites, key=len)
        except LimitReachedError as limit:
            stopped = limit.reason if least < len(best) else "proof"
        return Found(best, len(best), min(least, len(best)), stopped)

    def _can_cover(self, radius: float, effort: float = math.inf) -> bool | None:
        """Whether k sites can, or None if this effort does not tell. They become the `best`."""
        sites: Indices | None = self.best
        while sites is None or self._completed(sites, radius, self.k) is None:
            self.clock.check()
            rows = self.sample.within(radius)
            sites, least = smallest_cover(rows, self.k, self.k, self.clock, effort)
            if least > self.k:
                return False
            if sites is None and effort < math.inf:
                return None
        return True

    def _completed(self, sites: Indices, radius: float, most: int) -> Indices | None:
        """Move and add sites until they cover everyone. None if that takes more than `most`."""
        while (moved := self._covering_sample(sites, radius, most)) is not None:
            sites = moved
            if most > self.k:
                sites = without_redundant(self.sample.within(radius), moved)
            if not len(missed := self._missed(sites, radius, for_sample=True)):
                return sites
            self.sample.add(missed, self.clock)
        return None

    def _covering_sample(self, sites: Indices, radius: float, most: int) -> Indices | None:
        """Move sites to their centers, and add some, until they cover the sample; or give up."""
        rows, before = self.sample.rows, math.inf
        for turn in range(len(rows.cap) + tuning.RECENTERINGS):
            self.clock.check_deadline()
            if turn < tuning.RECENTERINGS:
                serving = np.where(rows.cap > radius, rows.two_best(sites)[0], np.int32(-1))
                sites = np.unique(losses.centers(*rows[:3], *by_site(serving)[1:], rows.width))
            cost = rows.two_best(sites)[1]
            missed = np.flatnonzero(cost > radius)
            if not len(missed):
                return sites
            if len(sites) < most:
                missed = missed[np.argsort(-cost[missed], kind="stable")]
                missed = covers.packing(rows.start, rows.site, missed, rows.width)
                sites = np.union1d(sites, rows.site[rows.start[missed[: most - len(sites)]]])
                continue
            # A customer beyond the ceiling counts twice that, so that progress can be measured.
            left = float(np.minimum(cost[missed], 2 * self.sample.ceiling).sum())
            if left >= before:
                break
            before = left
        return None

    def _missed(
        self, sites: Indices, radius: float, each: int | None = 1, for_sample: bool = False
    ) -> Indices:
        """The costliest customers beyond the radius: `each` for each site's area, or all.

        With `for_sample`, those in the sample are left out. As this finds the sites' radius, it
        also keeps them if they beat the `best`.
        """
        distance, site = self.problem.nearest(sites)
        cost = self.sample.costs(distance)
        if len(sites) <= self.k and cost.max() < self.radius:
            self.best, self.radius = sites, float(cost.max())
        is_missed = cost > np.maximum(self.sample.least_costs, radius)
        missed = np.flatnonzero(is_missed & ~self.sample.has if for_sample else is_missed)
        if each is None or not len(missed):
            return missed
        missed = missed[np.argsort(-cost[missed], kind="stable")]
        # Those out of all reach form an area for each piece. Where a site may miss a part of its
        # piece, each candidate has an area.
        if for_sample and len(sites) and not self.problem.travel.reaches_its_piece:
            elsewhere = self.rules.nearest_candidates(missed)
        else:
            elsewhere = self.amounts.pieces()[missed]
        area = np.where(distance[missed] < np.inf, site[missed], -1 - elsewhere)
        order = np.argsort(area, kind="stable")
        rank = np.arange(len(order)) - np.searchsorted(area[order], area[order])
        return missed[np.sort(order[rank < each])]

    def _farthest_first(self, sites: Indices, radius: float, most: int) -> Indices:
        """A first answer: add sites at the worst served customers of each area, in rounds.

        Past the deadline, a few rounds add many sites each, at customers drawn at random.
        """
        turn, random = 0, np.random.default_rng(0)
        while len(sites) < most:
            if self.clock.is_overdue():
                missed = random.permutation(self._missed(sites, radius, each=None))
                missed = missed[: most if most == self.k else self._hurried(sites, missed)]
            else:
                missed = self._missed(sites, radius, 2 ** max(turn - tuning.CAREFUL_ROUNDS, 0))
            new = self.rules.nearest_candidates(missed)
            new = new[~np.isin(new, np.concatenate((sites, self.rules.existing)))]
            if not len(new):
                break
            sites, turn = np.union1d(sites, new[: most - len(sites)]), turn + 1
        return sites

    def _hurried(self, sites: Indices, missed: Indices) -> int:
        """The sites that the missed customers need at the rate so far; at least as many again."""
        covered = int(np.count_nonzero(self.amounts.demands)) - len(missed)
        return max(len(sites) * len(missed) // max(covered, 1), len(sites), 1)
