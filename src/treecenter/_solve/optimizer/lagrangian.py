"""A lower bound on the least loss of k sites, by Lagrangian relaxation.

The rule that each customer is served once is dropped, and gets a multiplier. A site then saves
max(multiplier - cost, 0) at each customer. No k sites lose less than the sum of the multipliers
minus the k largest savings. Subgradient steps on the multipliers raise that bound.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._kernels.optimizer import covers, losses
from ..._model.numbers import Floats, Indices, Mask
from . import tuning
from .rows import Rows


class Dual(NamedTuple):
    """The relaxed problem's solution, for one choice of multipliers."""

    bound: float
    multiplier: Floats
    saved: Floats  # for each of the relaxation's sites
    top: Indices  # which k of those sites save the most


class Relaxation:
    """`best` has the highest bound so far. There are more than k sites."""

    def __init__(
        self,
        rows: Rows,
        sites: Indices,
        k: int,
        multiplier: Floats,
        demand: Floats,
        extra: Floats | float = 0.0,
    ) -> None:
        """Each site saves its `extra` beyond what the rows say."""
        self.rows, self.k, self.demand, self.extra = rows, k, demand, extra
        self.sites = sites.astype(np.int64)
        self.columns = None  # A cover's steps are quicker by site than by customer.
        if not rows.cost.any():
            self.columns = covers.transposed(rows.start, rows.site, rows.width)
        self.best = self._dual(np.minimum(multiplier, rows.cap))
        self.share = np.zeros(len(sites))  # how often each site was among the top, of late
        self.target = np.inf  # the loss of the best known choice, which the steps aim at

    def steps(self, schedule: tuning.Pace) -> Iterator[Dual]:
        """Take subgradient steps, and yield the solution before each."""
        pace, patience, slowest, deflection = schedule
        rows, now, idle = self.rows, self.best, 0
        direction = np.zeros(len(rows.cap))
        for _ in range(tuning.STEPS_FOR_EACH_SITE * len(self.sites)):
            yield now
            self.share *= 1 - tuning.FORGETTING
            self.share[now.top] += tuning.FORGETTING
            self._turn(direction, now, deflection)
            if not direction.any():
                return
            rise = pace * (self.target - now.bound)
            now = self._dual(losses.stepped(now.multiplier, rows.cap, self.demand, direction, rise))
            idle += 1
            gap = self.target - self.best.bound
            if now.bound > self.best.bound + tuning.LEAST_PROGRESS * gap:
                idle = 0
            if now.bound > self.best.bound:
                self.best = now
            if idle >= patience:
                pace, idle = pace / 2, 0
            if pace < slowest:
                return

    def _dual(self, multiplier: Floats) -> Dual:
        if self.columns is None:
            saved = self.rows.savings(multiplier)[self.sites]
        else:
            saved = covers.savings(*self.columns, self.sites, multiplier)
        return dual_of(multiplier, saved + self.extra, self.k)

    def _turn(self, direction: Floats, now: Dual, deflection: float) -> None:
        rows, opened = self.rows, self.sites[now.top]
        if self.columns is None:
            losses.turn(*rows[:4], now.multiplier, rows.flags(opened), deflection, direction)
        else:
            covers.turn(*self.columns, rows.cap, now.multiplier, opened, deflection, direction)

    def fixing(self, goal: float) -> tuple[Indices, Indices]:
        """The sites that any choice within the goal must have, and the others that it may."""
        must, may = fixing(self.best, goal)
        return self.sites[must], self.sites[may & ~must]


def dual_of(multiplier: Floats, saved: Floats, k: int) -> Dual:
    """The bound holds too if some sites save less than is said."""
    top = saved.argpartition(-k)[-k:]
    summed, largest = float(multiplier.sum()), float(saved[top].sum())
    return Dual(summed - largest - tuning.ROUNDING * (summed + largest), multiplier, saved, top)


def fixing(dual: Dual, goal: float) -> tuple[Mask, Mask]:
    """Reduced-cost fixing: the sites that any choice within the goal must have, and may have."""
    bound, _, saved, top = dual
    is_top = np.zeros(len(saved), bool)
    is_top[top] = True
    must = is_top & (bound + saved - saved[~is_top].max() > goal)
    return must, bound + saved[top].min() - saved <= goal
