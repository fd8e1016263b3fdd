"""A Lagrangian bound over all customers and candidates, where their rows would not fit.

Any multipliers give a true bound, and to evaluate it takes only a sweep from each candidate. So
the steps are taken on a summary: groups of customers, and some candidates as its *columns*. The
sweeps then give the true bound, rule out candidates, and choose the next columns. A column keeps
the difference of its true and its summarized saving, which corrects the next steps.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple, cast

import numpy as np

from ..._model import progress
from ..._model.numbers import Floats, Indices, are_whole
from .. import bundles
from ..clock import Clock, LimitReachedError
from . import tuning
from .best import Best, goal_below
from .lagrangian import Dual, Relaxation, dual_of, fixing
from .problem import Savings, SearchedTravel
from .rows import Rows
from .summary import Groups
from .swaps import improved


class Size(NamedTuple):
    """Of a summary."""

    groups: int
    columns: int


class Sifting:
    """A better choice than the best has only sites that are `left`. `multiplier` is by customer."""

    def __init__(self, best: Best, k: int, clock: Clock) -> None:
        self.best, self.k, self.clock = best, k, clock
        problem, rules = best.problem, best.problem.rules
        self.travel = cast(SearchedTravel, problem.travel)
        allowed = np.arange(problem.width) if rules.allowed is None else rules.allowed
        self.left = self.travel.near_together(np.setdiff1d(allowed, rules.existing), clock)
        self.multiplier: Floats | None = None
        self._saved = np.zeros(len(self.left))  # by each of those left, at most
        self._in_use = best.sites  # the columns that the relaxation opened most often
        self._entries = 0  # of the last summary

    def rounds(self) -> Iterator[None]:
        """Yields after each. When the gap stalls, the summary grows, while that helps and fits."""
        best, size = self.best, _first_size(self.k, self.best.problem.room)
        before_growth = math.inf
        while True:
            groups, gap = Groups(best, size.groups, self.k, self.clock), math.inf
            for _ in range(tuning.MOST_ROUNDS):
                gap, before = self._round(groups, size.columns), gap
                if best.is_proven():
                    return
                yield
                if gap > tuning.STALLED * before:
                    break
            larger = Size(
                min(tuning.MORE_GROUPS * size.groups, len(best.customers)),
                min(math.ceil(tuning.MORE_COLUMNS * size.columns), len(self.left)),
            )
            growth = math.prod(larger) / (len(groups) * min(size.columns, len(self.left)))
            fits = self._entries * growth <= tuning.SUMMARY_SHARE * best.problem.room
            if growth <= 1 or not fits or gap > tuning.STALLED * before_growth:
                return
            size, before_growth = larger, gap

    def _round(self, groups: Groups, columns: int) -> float:
        """Gives the gap of its own bound."""
        best = self.best
        progress.note(f"{self.k:,} sites: within {1 - best.bound / best.loss:.2%}")
        if len(self.left) <= self.k:
            best.offer(self.left)
            best.raise_bound(best.loss)
            return 0.0
        chosen = self._columns(columns)
        try:
            multiplier, savings = groups.shared_out(self._relaxed(groups, chosen), self.clock)
        except LimitReachedError as limit:
            if limit.reason != "memory" or columns // 2 <= self.k:
                raise
            return self._round(groups, columns // 2)  # Where sites overlap much, rows are long.
        dual = self._evaluated(multiplier, savings, chosen)
        if dual.bound >= best.bound or self.multiplier is None:
            self.multiplier = multiplier
        length = None if best.is_cover else best.problem.amounts.length
        goal = goal_below(best.loss, are_whole(best.demand, length))
        if dual.bound > goal:
            best.raise_bound(best.loss)
        is_kept = fixing(dual, goal)[1] | np.isin(self.left, best.sites)
        self.left, self._saved = self.left[is_kept], dual.saved[is_kept]
        return best.loss - dual.bound

    def _columns(self, count: int) -> Indices:
        """Half of them save the most, and half the most in their neighbourhood."""
        is_chosen = np.isin(self.left, np.concatenate((self._in_use, self.best.sites)))
        half = count // 2 if self._saved.any() else 0
        is_chosen[np.argsort(-self._saved, kind="stable")[:half]] = True
        run = np.arange(len(self.left)) * (count - half) // len(self.left)
        firsts = np.flatnonzero(np.diff(run, prepend=-1))
        is_chosen[np.lexsort((-self._saved, run))[firsts]] = True
        return self.left if len(self.left) <= count else self.left[is_chosen]

    def _relaxed(self, groups: Groups, columns: Indices) -> Floats:
        """The groups' best multipliers. On the way, swaps look for better sites."""
        best, clock = self.best, self.clock
        if self.multiplier is None:  # Rows are cut to suit the best sites, so improve those first.
            some = columns[:: tuning.THINNED_AT_FIRST]
            some = self.travel.near_together(np.union1d(some, best.sites), clock)
            self._swap(groups.rows(some, clock), some)
        rows = groups.rows(columns, clock)
        self._entries, choice = len(rows.site), self._swap(rows, columns)
        relaxation = self._relaxation(groups, columns, rows, choice)
        pace = tuning.COVER_SIFTING_PACE if best.is_cover else tuning.SIFTING_PACE
        for taken, now in enumerate(relaxation.steps(pace), 1):
            clock.check()
            if now.bound >= best.loss:
                break
            if not taken % tuning.SIFTING_STEPS_BETWEEN_SWAPS:
                choice = min(choice, self._improved(rows, now.top), key=rows.loss)
        most_open = np.argsort(-relaxation.share, kind="stable")
        best.offer(columns[choice])
        best.offer(columns[self._improved(rows, most_open[: self.k])])
        self._in_use = columns[most_open[: int(tuning.KEPT_COLUMNS * len(columns))]]
        return relaxation.best.multiplier

    def _swap(self, rows: Rows, columns: Indices) -> Indices:
        """Improve the best sites among the columns. Gives their numbers."""
        start = np.flatnonzero(np.isin(columns, self.best.sites))
        choice = self._improved(rows, start)
        self.best.offer(columns[choice])
        return choice

    def _improved(self, rows: Rows, choice: Indices) -> Indices:
        return improved(rows, choice, self.k, self.clock, tuning.SIFTING_SWAP_PASSES)

    def _relaxation(
        self, groups: Groups, columns: Indices, rows: Rows, choice: Indices
    ) -> Relaxation:
        first, extra = rows.two_best(choice)[1], np.zeros(len(columns))
        if self.best.is_cover:
            # The steps count a group as covered where half of it is, which errs evenly.
            rows = rows.narrowed(rows.cap / 2)._replace(cap=rows.cap)
            rows.cost[:] = 0
        if self.multiplier is not None:
            first = np.minimum(groups.summed(self.multiplier), rows.cap)
            savings = groups.shared_out(first, self.clock)[1]
            extra = savings.summed(columns, 1, self.clock) - rows.savings(first)
        sites = np.arange(len(columns))
        relaxation = Relaxation(rows, sites, self.k, first, groups.step_sizes, extra)
        relaxation.target = self.best.loss
        return relaxation

    def _evaluated(self, multiplier: Floats, savings: Savings, columns: Indices) -> Dual:
        """Over all that are left. Far from the top, a bound on a site's saving will do."""
        best, k, clock = self.best, self.k, self.clock
        dual = dual_of(multiplier, savings.summed(columns, 1, clock), k)
        if len(columns) < len(self.left):
            last = float(dual.saved[dual.top].min())
            floor = max(last - max(best.loss - dual.bound, 0), tuning.NEAR_THE_TOP * last)
            for most in bundles.bounds(savings.summed, self.left, floor, clock):
                dual = dual_of(multiplier, most, k)
                best.raise_bound(dual.bound)
        best.raise_bound(dual.bound)
        return dual


def _first_size(k: int, room: float) -> Size:
    groups = max(tuning.LEAST_GROUPS, tuning.GROUPS_FOR_EACH_SITE * k)
    columns = max(tuning.LEAST_COLUMNS, tuning.COLUMNS_FOR_EACH_SITE * k)
    entries = groups * columns * min(tuning.SITES_AROUND_A_GROUP / k, 1)
    scale = min(math.sqrt(tuning.SUMMARY_SHARE * room / entries), 1)
    return Size(max(int(scale * groups), k), max(int(scale * columns), 2 * k + 2))
