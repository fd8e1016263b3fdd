"""The k sites of least loss in some rows: swaps for a choice, prices for a bound, and branching.

The bound opens and closes most sites. With few left to choose, branch on it; with many, the
integer program is tight, and HiGHS is faster.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..._model.numbers import NO_POSITIONS, TOLERANCE, Floats, Indices, are_whole
from .. import progress
from ..clock import Clock
from . import loss_program
from .lagrangian import Ascent
from .rows import MOST_ENTRIES, Rows
from .swaps import improved

_FEW_SITES = 12
_MOST_FOR_HIGHS = 300_000  # entries


class Branch(NamedTuple):
    """The choices that have all the `opened` sites, and others only among the `free`."""

    rows: Rows
    opened: Indices
    free: Indices
    price: Floats
    bound: float
    depth: int = 0


class Branching:
    def __init__(
        self, rows: Rows, weight: Floats, k: int, clock: Clock, tell: Callable[[Indices], None]
    ) -> None:
        """`weight` is each customer's demand, and `tell` hears of each better choice."""
        self.rows, self.weight, self.k, self.clock, self.tell = rows, weight, k, clock, tell
        self.is_whole = are_whole(rows.cost, rows.cap)
        self.best: Indices = NO_POSITIONS
        self.loss = np.inf
        self.waiting: list[Branch] = []

    @property
    def goal(self) -> float:
        """The largest loss that would be better than the best."""
        if self.is_whole and self.loss < 1e11:
            return self.loss - 0.99
        return self.loss * (1 - TOLERANCE / 10) if self.loss else -1.0

    @property
    def bound(self) -> float:
        return min([self.loss, *(branch.bound for branch in self.waiting)])

    def start(self, sites: Indices) -> None:
        self.waiting = [Branch(self.rows, NO_POSITIONS, self.rows.sites(), self.rows.cap, 0.0)]
        self._offer(improved(self.rows, sites, self.k, self.clock))
        self.waiting[0] = self.waiting[0]._replace(price=self.rows.two_best(self.best)[1])

    def run(self, may_branch: bool) -> None:
        """Until nothing waits, or only what would take too much memory."""
        while self.waiting:
            progress.note(f"{self.k:,} sites: within {1 - self.bound / (self.loss or 1):.2%}")
            self.clock.check()
            following = self._explored(may_branch)
            if following is None:
                return
            self.waiting[-1:] = following

    def _offer(self, sites: Indices) -> None:
        if (loss := self.rows.loss(sites)) < self.loss:
            self.best, self.loss = sites, loss
            self.tell(sites)

    def _explored(self, may_branch: bool) -> list[Branch] | None:
        """What takes the place of the last branch."""
        rows, opened, free, price, bound, depth = self.waiting[-1]
        k = self.k - len(opened)
        if bound > self.goal:
            return []
        if k > 0:
            rows = rows.narrowed(rows.two_best(opened)[1], free)
            free = rows.sites()
        if k == 0 or len(free) <= k:
            self._offer(np.r_[opened, free[:k]])
            return []

        ascent = Ascent(rows, free, k, price, self.weight)
        self._ascend(ascent, opened, depth)
        bound, price = self.waiting[-1].bound, ascent.best.price
        if bound > self.goal:
            return []
        must, may = ascent.verdicts(self.goal)
        # A customer that loses this much puts the whole over the goal, so more makes no odds.
        rows = rows._replace(cap=np.minimum(rows.cap, price + (self.loss - ascent.best.bound)))
        rest = Branch(rows, np.r_[opened, must], may, price, bound, depth)
        if len(must) or len(may) < 0.8 * len(free):
            return [rest]
        if not may_branch:
            return None
        if not depth and self._suits_highs(rest):
            return self._by_highs(rest)
        if len(rows.site) * k > 4 * MOST_ENTRIES:
            return None
        doubt = np.where(np.isin(free, may), np.abs(ascent.share - 0.6), np.inf)
        site = free[doubt.argmin()]
        without = rest._replace(free=may[may != site], depth=depth + 1)
        return [without, without._replace(opened=np.r_[opened, site])]

    def _ascend(self, ascent: Ascent, opened: Indices, depth: int) -> None:
        ascent.target = self.loss
        steps = ascent.steps(1.0, 5, 0.05) if depth else ascent.steps(1.5, 20, 0.002)
        for i, now in enumerate(steps):
            if ascent.best.bound > self.waiting[-1].bound:
                self.waiting[-1] = self.waiting[-1]._replace(bound=ascent.best.bound)
            if ascent.best.bound > self.goal:
                return
            self.clock.check()
            if not depth and i % 25 == 24:
                self._try(ascent, opened, now.top)
        self._try(ascent, opened, np.argsort(-ascent.share, kind="stable")[: ascent.k])

    def _try(self, ascent: Ascent, opened: Indices, which: Indices) -> None:
        sites = improved(ascent.rows, ascent.sites[which], ascent.k, self.clock)
        self._offer(np.r_[opened, sites])
        ascent.target = self.loss

    def _suits_highs(self, branch: Branch) -> bool:
        """Few sites suit it only where the bound is all but tight, as it is among many ties."""
        entries = len(branch.rows.narrowed(branch.rows.cap, branch.free).site)
        is_tight = branch.bound > 0.9995 * self.loss
        is_cover = not branch.rows.cost.any()
        has_many = self.k - len(branch.opened) > _FEW_SITES
        return 0 < entries <= _MOST_FOR_HIGHS and (has_many or is_tight or is_cover)

    def _by_highs(self, branch: Branch) -> list[Branch] | None:
        rows = branch.rows.narrowed(branch.rows.cap, branch.free)
        sites, bound = loss_program.solved(rows, self.k - len(branch.opened), self.goal, self.clock)
        if sites is not None:
            self._offer(np.r_[branch.opened, sites])
        self.waiting[-1] = branch._replace(bound=max(bound, branch.bound))
        return [] if bound > self.goal else None
