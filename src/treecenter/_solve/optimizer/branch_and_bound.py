"""The k sites of least loss in some rows, by branch and bound.

Swaps find a good choice, and Lagrangian relaxation a bound. Reduced-cost fixing then opens or
closes most sites. A small rest is enumerated. With few sites left to choose, we branch on one;
with many, the integer program is tight, and HiGHS is faster.
"""

import math
from collections.abc import Callable

import numpy as np

from ..._kernels.optimizer import exhaustive
from ..._model import progress
from ..._model.numbers import NO_POSITIONS, Floats, Indices, are_whole
from ..clock import Clock, LimitReachedError
from . import loss_program, tuning
from .best import goal_below
from .branches import Branch, on_region, on_site, with_rows_merged
from .lagrangian import Relaxation
from .rows import Rows
from .swaps import improved


class BranchAndBound:
    """`best` and `loss` are the best choice so far. `bound` holds whenever the search ends."""

    def __init__(
        self,
        rows: Rows,
        demand: Floats,
        k: int,
        clock: Clock,
        tell: Callable[[Indices], None],
        ceiling: float = np.inf,
    ) -> None:
        """`demand` has a number for each row, and `tell` hears of each better choice.

        Only choices that lose less than the `ceiling` are sought.
        """
        self.rows, self.k, self.clock, self.tell = rows, k, clock, tell
        self.is_whole, self.is_cover = are_whole(rows.cap, rows.cost), not rows.cost.any()
        self.best: Indices = NO_POSITIONS
        self.loss, self.ceiling = np.inf, ceiling
        self.waiting = [Branch(rows, NO_POSITIONS, rows.sites(), rows.cap, demand, 0.0)]
        # A maximal cover of few sites is branched on for a while, and then starts anew in HiGHS.
        self.cover_root: Branch | None = None
        self.work = 0  # the entries of all branches so far

    @property
    def goal(self) -> float:
        """The largest loss that would be better than the best."""
        return goal_below(min(self.loss, self.ceiling), self.is_whole)

    @property
    def bound(self) -> float:
        return min([self.loss, self.ceiling, *(branch.bound for branch in self.waiting)])

    def run(self, start: Indices, multiplier: Floats | None = None) -> None:
        """Search until the best choice is proven, or else raise `LimitReachedError`.

        An earlier search may hand on its multipliers.
        """
        rows, root = self.rows, self.waiting[0]
        if not is_enumerable(len(root.free), self.k, len(rows.cap)):
            self._offer(improved(rows, start, self.k, self.clock))
            first = rows.two_best(self.best)[1] if multiplier is None else multiplier
            self.waiting[0] = root._replace(multiplier=first)
        while self.waiting:
            if self.bound:
                progress.note(f"{self.k:,} sites: within {1 - self.bound / self.loss:.2%}")
            self.clock.check()
            if self.cover_root is not None and self.work > tuning.COVER_BRANCHING_WORK:
                root, self.cover_root = self.cover_root._replace(bound=self.bound), None
                self.waiting = self._by_highs(root)
            else:
                self.waiting[-1:] = self._explored()

    def _offer(self, sites: Indices) -> None:
        if (loss := self.rows.loss(sites)) < self.loss:
            self.best, self.loss = sites, loss
            self.tell(sites)

    def _explored(self) -> list[Branch]:
        """The branches that take the place of the last one."""
        rows, opened, free, multiplier, demand, bound, depth = self.waiting[-1]
        k = self.k - len(opened)
        if bound > self.goal:
            return []
        if k > 0:
            rows = rows.narrowed(rows.two_best(opened)[1], free, self.clock)
            free = rows.sites()
        if is_enumerable(len(free), k, len(rows.cap)):
            self._offer(np.r_[opened, best_by_enumeration(rows, free, k)])
            return []

        self.work += len(rows.site) + tuning.ENTRIES_A_BRANCH
        if self.is_cover:
            rows, multiplier, demand = with_rows_merged(rows, multiplier, demand)
        relaxation = Relaxation(rows, free, k, multiplier, demand)
        self._raise_bound(relaxation, opened, depth)
        bound, multiplier = self.waiting[-1].bound, relaxation.best.multiplier
        if bound > self.goal:
            return []
        must, may = relaxation.fixing(self.goal)
        # One customer's loss of this much puts the total over the goal, so rows can end there.
        cap = np.minimum(rows.cap, multiplier + (self.loss - relaxation.best.bound))
        rows = rows._replace(cap=cap)
        rest = Branch(rows, np.r_[opened, must], may, multiplier, demand, bound, depth)
        if len(must) or len(may) < tuning.WORTH_REPEATING * len(free):
            return [rest]
        if not depth and self._suits_highs(rest):
            return self._by_highs(rest)
        if not depth and self.is_cover and self._fits_highs(rest):
            self.cover_root = rest
        levels = max(k, len(self.waiting)) if self.is_cover else k  # Regions open no site.
        if len(rows.site) * levels > tuning.MOST_BRANCHED_ENTRIES:
            raise LimitReachedError("memory")
        if self.is_cover and depth < tuning.REGIONS_FOR_EACH_SITE * self.k:
            return on_region(rest, relaxation, self.loss) or on_site(rest, relaxation)
        return on_site(rest, relaxation)

    def _raise_bound(self, relaxation: Relaxation, opened: Indices, depth: int) -> None:
        """Raise the last branch's bound. On the way, start swaps from the relaxation's sites."""
        relaxation.target = self.loss
        pace = tuning.BRANCH_PACE if depth else tuning.ROOT_PACE
        if self.is_cover:
            pace = tuning.COVER_BRANCH_PACE if depth else tuning.COVER_ROOT_PACE
        for taken, now in enumerate(relaxation.steps(pace), 1):
            if relaxation.best.bound > self.waiting[-1].bound:
                self.waiting[-1] = self.waiting[-1]._replace(bound=relaxation.best.bound)
            if relaxation.best.bound > self.goal:
                return
            self.clock.check()
            if not depth and not taken % tuning.STEPS_BETWEEN_SWAPS:
                self._try(relaxation, opened, now.top)
        self._try(relaxation, opened, np.argsort(-relaxation.share, kind="stable")[: relaxation.k])

    def _try(self, relaxation: Relaxation, opened: Indices, which: Indices) -> None:
        sites = improved(relaxation.rows, relaxation.sites[which], relaxation.k, self.clock)
        self._offer(np.r_[opened, sites])
        relaxation.target = self.loss

    def _fits_highs(self, branch: Branch) -> bool:
        entries = len(branch.rows.narrowed(branch.rows.cap, branch.free).site)
        return 0 < entries <= tuning.MOST_ENTRIES_FOR_HIGHS

    def _suits_highs(self, branch: Branch) -> bool:
        is_tight = branch.bound > tuning.TIGHT_BOUND * self.loss
        has_many = self.k - len(branch.opened) > tuning.FEW_SITES
        return (has_many or is_tight) and self._fits_highs(branch)

    def _by_highs(self, branch: Branch) -> list[Branch]:
        """Where HiGHS ends without a proof, the branch stays, and is left to our own branching."""
        rows = branch.rows.narrowed(branch.rows.cap, branch.free)
        sites, bound = loss_program.solved(rows, self.k - len(branch.opened), self.goal, self.clock)
        if sites is not None:
            self._offer(np.r_[branch.opened, sites])
        if bound > self.goal:
            return []
        return [branch._replace(bound=max(bound, branch.bound), depth=1)]


def is_enumerable(sites: int, k: int, customers: int) -> bool:
    """Whether trying every choice of k sites is quick."""
    if k == 0 or sites <= k:
        return True
    most = tuning.MOST_ENUMERATED // max(customers, 1)
    # The first two tests spare computing a huge number. The third counts partial choices too.
    is_small = sites <= most and min(k, sites - k) <= most.bit_length()
    return is_small and math.comb(sites + 1, k) <= most


def best_by_enumeration(rows: Rows, sites: Indices, k: int) -> Indices:
    """The best k of these sorted sites, which are all that the rows have; or all, if no more."""
    if k == 0 or len(sites) <= k:
        return sites[:k]
    loss = np.full((len(sites), len(rows.cap)), np.inf)
    loss[np.searchsorted(sites, rows.site), rows.customer_of_entries()] = rows.cost
    return sites[exhaustive.best_subset(loss, rows.cap, k)]
