"""A Lagrangian bound on the least loss of k sites.

Let each customer pay a price, and each site earn what it would save them. No k sites lose less than
all the prices minus the k largest savings. Subgradient steps on the prices raise that bound.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._kernels.optimizer import losses
from ..._model.numbers import Floats, Indices
from .rows import Rows


class Priced(NamedTuple):
    bound: float
    price: Floats
    saved: Floats  # for each of the sites
    top: Indices  # which k of them save the most


class Ascent:
    """Iterate to take steps. `best` has the highest bound so far. There are more than k sites."""

    def __init__(self, rows: Rows, sites: Indices, k: int, price: Floats, weight: Floats) -> None:
        self.rows, self.sites, self.k, self.weight = rows, sites, k, weight
        self.best = self._at(np.minimum(price, rows.cap))
        self.share = np.zeros(len(sites))  # how often each site was among the top, of late
        self.target = np.inf  # a loss that some choice has

    def steps(self, pace: float, patience: int, slowest: float) -> Iterator[Priced]:
        """The pace halves after `patience` steps without progress, down to `slowest`."""
        rows, now, idle = self.rows, self.best, 0
        direction = np.zeros(len(rows.cap))
        while pace >= slowest:
            yield now
            self.share *= 0.95
            self.share[now.top] += 0.05
            slope = 1 - losses.bids(*rows[:3], now.price, rows.flags(self.sites[now.top]))
            direction = slope + 0.7 * direction
            direction[(now.price >= rows.cap) & (direction > 0)] = 0
            step = self.weight * direction
            if not (size := (step * direction).sum()):
                return
            step *= pace * (self.target - now.bound) / size
            now = self._at(np.clip(now.price + step, 0, rows.cap))
            idle += 1
            if now.bound > self.best.bound + 1e-3 * (self.target - self.best.bound):
                idle = 0
            if now.bound > self.best.bound:
                self.best = now
            if idle >= patience:
                pace, idle = pace / 2, 0

    def _at(self, price: Floats) -> Priced:
        saved = self.rows.savings(price)[self.sites]
        top = np.argpartition(saved, -self.k)[-self.k :]
        paid, earned = float(price.sum()), float(saved[top].sum())
        return Priced(paid - earned - 1e-13 * (paid + earned), price, saved, top)

    def verdicts(self, goal: float) -> tuple[Indices, Indices]:
        """The sites that any choice within the goal must have, and the others that it may have."""
        bound, _, saved, top = self.best
        is_top = np.zeros(len(saved), bool)
        is_top[top] = True
        must = is_top & (bound + saved - saved[~is_top].max() > goal)
        may = bound + saved[top].min() - saved <= goal
        return self.sites[must], self.sites[may & ~must]
