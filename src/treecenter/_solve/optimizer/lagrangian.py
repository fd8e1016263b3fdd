"""A lower bound on the least loss of k sites, by Lagrangian relaxation.

The rule that each customer is served once is dropped, and gets a multiplier. A site then saves
max(multiplier - cost, 0) at each customer. No k sites lose less than the sum of the multipliers
minus the k largest savings. Subgradient steps on the multipliers raise that bound.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._kernels.optimizer import losses
from ..._model.numbers import Floats, Indices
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
        self, rows: Rows, sites: Indices, k: int, multiplier: Floats, demand: Floats
    ) -> None:
        self.rows, self.sites, self.k, self.demand = rows, sites, k, demand
        self.best = self._dual(np.minimum(multiplier, rows.cap))
        self.share = np.zeros(len(sites))  # how often each site was among the top, of late
        self.target = np.inf  # the loss of the best known choice, which the steps aim at

    def steps(self, schedule: tuning.Pace) -> Iterator[Dual]:
        """Take subgradient steps, and yield the solution before each."""
        pace, patience, slowest = schedule
        rows, now, idle = self.rows, self.best, 0
        direction = np.zeros(len(rows.cap))
        for _ in range(tuning.STEPS_FOR_EACH_SITE * len(self.sites)):
            yield now
            self.share *= 1 - tuning.FORGETTING
            self.share[now.top] += tuning.FORGETTING
            is_open = rows.flags(self.sites[now.top])
            losses.turn(*rows[:4], now.multiplier, is_open, tuning.DEFLECTION, direction)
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
        saved = self.rows.savings(multiplier)[self.sites]
        top = saved.argpartition(-self.k)[-self.k :]
        summed, largest = float(multiplier.sum()), float(saved[top].sum())
        bound = summed - largest - tuning.ROUNDING * (summed + largest)
        return Dual(bound, multiplier, saved, top)

    def fixing(self, goal: float) -> tuple[Indices, Indices]:
        """Reduced-cost fixing: the sites that any choice within the goal must have, or may."""
        bound, _, saved, top = self.best
        is_top = np.zeros(len(saved), bool)
        is_top[top] = True
        must = is_top & (bound + saved - saved[~is_top].max() > goal)
        may = bound + saved[top].min() - saved <= goal
        return self.sites[must], self.sites[may & ~must]
