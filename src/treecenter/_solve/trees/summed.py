"""The p-median and the maximal covering problem on a tree, by Lagrangian relaxation of the count.

A price on each site takes the place of their number, and one sweep then finds the best sites.
Those are also the best of their number. A search on the price finds every number on the convex
hull of the losses. For the few others, a slower sweep counts the sites of all choices that the
price nearly allows.
"""

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..._kernels.building import arrange
from ..._kernels.trees import counted, priced
from ..._model import progress
from ..._model.numbers import NO_POSITIONS, Floats, Indices, Ints, are_whole
from .. import costs
from ..clock import UNLIMITED, Clock, LimitReachedError
from .covering import Siting

_STEP = 20_000  # vertices between two chances for Ctrl-C
_COUNTING_STEP = 1000  # The counting sweep is slower, and notes its progress this often.
_ROUNDING = 1e-12  # relative; two sums of the same losses differ by less
_BELOW_ONE = 0.5  # Whole losses that are less than this apart are equal.
_HIDING_PRICE = 1e3  # A price this many times the loss costs the loss three of its digits.
_TILT = 1e-7  # relative; a change of price that breaks ties, and is far above rounding
_MOST_MISSES = 4  # Tilts that fail so often show that the value is not convex here.
_GAP_GROWTH = 8  # The counting sweep starts with the price over this, and widens by this factor.


class Choice(NamedTuple):
    loss: float
    sites: Indices  # the new ones


class LeastLoss:
    """With a radius, a vertex loses its demand if it is out of reach; without, demand x distance.

    What is found for one number of sites is kept, and narrows the search for the next.
    """

    def __init__(self, siting: Siting, radius: float | None = None) -> None:
        self.siting, self.tree = siting, siting.tree
        tree = self.tree
        self.reach = np.empty(0)
        if radius is not None:
            self.reach = costs.reaches(tree, radius)
            self.reach[self.reach < siting.to_candidate] = -1  # No site could cover it.
        self.fewest = self._choice(siting.one_for_each_piece() if radius is None else NO_POSITIONS)
        self.fullest = self._choice(self._enough())
        self.hull: dict[int, Choice] = {}  # Some price makes each of these the best of all.
        self.others: dict[int, Choice] = {}
        # For each price that was tried: the least loss with the prices added, and that price.
        self.tangents: list[tuple[float, float]] = []
        self.clock = UNLIMITED

    def best(
        self,
        k: int,
        most: int = 0,
        clock: Clock = UNLIMITED,
        may_stop: Callable[[], bool] = lambda: False,
    ) -> tuple[Indices, float]:
        """The fewest sites, at most k, of least loss. Numbers up to `most` may be asked next.

        Also by how much their loss may exceed the least, which is 0 unless the deadline passes or
        the caller says that it `may_stop`.
        """
        if k >= len(self.fullest.sites):
            return self.fullest.sites, 0.0
        self.clock = clock
        try:
            self._search(k, most, may_stop)
        except LimitReachedError:
            return self._best_so_far(k)
        finally:
            progress.note("")
        found = self.hull.get(k) or self.others.get(k)
        return self._best_so_far(k) if found is None else (found.sites, 0.0)

    def deciding(self, k: int, enough: float | None, clock: Clock) -> tuple[Indices, float, bool]:
        """As `best`, but it ends once it knows whether k sites can keep the loss within `enough`;
        or once some are as good as the bound. Also whether it got so far.

        That mostly spares the counting sweep, which is slow where many choices tie.
        """
        slack = 10 * _ROUNDING * self.fewest.loss if enough is None else 0.0
        if are_whole(self.tree.demand):
            slack = _BELOW_ONE

        def is_decided(sites: Indices, excess: float) -> bool:
            loss = self._choice(sites).loss
            return excess <= slack or (enough is not None and not loss - excess <= enough < loss)

        sites, excess = self.best(k, 0, clock, lambda: is_decided(*self._best_so_far(k)))
        return sites, excess, is_decided(sites, excess)

    def _search(self, k: int, most: int, may_stop: Callable[[], bool]) -> None:
        if not self.hull:
            self.hull = {len(c.sites): c for c in (self._sharpened(self.fewest), self.fullest)}
        while k not in self.hull and k not in self.others:
            self.clock.check_deadline()
            if may_stop():
                return
            low, high = self._neighbours(k)
            progress.note(f"{k:,} sites: between those of {low:,} and {high:,}")
            price = max((self.hull[low].loss - self.hull[high].loss) / (high - low), math.ulp(0))
            found = self._priced(np.float64(price))
            self.tangents.append((found.loss + price * len(found.sites), price))
            if not low < len(found.sites) < high:
                found = self._among_ties(k, low, high, price)
            if low < len(found.sites) < high:
                self.hull[len(found.sites)] = self._sharpened(found, price)
            elif not may_stop():
                self._count(k, low, min(high - 1, max(k, most)), price)

    def _neighbours(self, k: int) -> tuple[int, int]:
        """The nearest numbers of sites on the hull, below and above k."""
        return max(c for c in self.hull if c < k), min(c for c in self.hull if c > k)

    def _best_so_far(self, k: int) -> tuple[Indices, float]:
        """The hull's choice below k, filled up with the most useful sites of that above it."""
        few, many = (self.hull[count].sites for count in self._neighbours(k))
        more, siting = np.setdiff1d(many, few), self.siting
        distance, site = self.tree.nearest(np.concatenate((few, more, siting.existing)))
        saved = self._losses(siting.distances(few)) - self._losses(distance)
        by_saving = np.argsort(-np.bincount(site, saved, len(site))[more], kind="stable")
        found = self._choice(np.concatenate((few, more[by_saving[: k - len(few)]])))
        bounds = (value * (1 - _ROUNDING) - price * k for value, price in self.tangents)
        return found.sites, max(found.loss - max([self.fullest.loss, *bounds]), 0.0)

    def _losses(self, distance: Floats) -> Floats:
        """Each vertex's loss. Demand that no candidate could cover does not count."""
        demand = self.tree.demands
        if len(self.reach):
            return np.where((distance > self.reach) & (self.reach >= 0), demand, 0)
        return demand * np.where(demand > 0, distance, 0)

    def _choice(self, sites: Indices) -> Choice:
        return Choice(float(self._losses(self.siting.distances(sites)).sum()), sites)

    def _enough(self) -> Indices:
        """The fewest sites that do as well as all candidates together."""
        tree, served = self.tree, self.tree.demands > 0
        if len(self.reach):
            served, allowed = served & (self.reach >= 0), self.reach
        else:
            exact = are_whole(tree.length)
            allowed = self.siting.to_candidate * (1 if exact else 1 + tree.tolerance)
        return self.siting.within(np.where(served, allowed, np.inf))

    def _sharpened(self, choice: Choice, price: float = math.inf) -> Choice:
        """Solve again at a lower price, where a high one has hidden the loss in rounding.

        At twice the loss, one more site still costs more than it could save.
        """
        while 0 < _HIDING_PRICE * choice.loss < price and len(choice.sites):
            price = 2 * choice.loss
            again = self._priced(np.float64(price))
            if len(again.sites) == len(choice.sites) and again.loss < choice.loss:
                choice = again
        return choice

    @cached_property
    def _order(self) -> Indices:
        """The position of each vertex of the sweeps."""
        order = np.empty(len(self.tree), np.int32)
        order[self._place] = np.arange(len(order))
        return order

    @cached_property
    def _place(self) -> Indices:
        return arrange.heavy_first(self.tree.parent)

    @cached_property
    def _arrays(self) -> tuple[Ints, Floats, Floats, Floats]:
        tree, order = self.tree, self._order
        parent, length = self._place[tree.parent[order]].astype(np.int32), tree.lengths[order]
        parent[-1], length[-1] = -1, np.inf
        return (
            parent,
            length,
            tree.demands[order],
            self.reach[order] if len(self.reach) else self.reach,
        )

    @cached_property
    def _fee(self) -> Floats:
        """In the sweeps' order: 1 for a candidate, 0 for an existing site, or else infinity."""
        fee = np.ones(len(self.tree))
        if self.siting.allowed is not None:
            fee = np.full(len(self.tree), np.inf)
            fee[self.siting.allowed] = 1
        fee[self.siting.existing] = 0
        return fee[self._order]

    @cached_property
    def _sweep(self) -> priced.Sweep:
        return priced.Sweep(*self._arrays)

    def _priced(self, price: Floats | np.float64) -> Choice:
        n, prices = len(self.tree), self._fee * price
        for start in range(0, n, _STEP):
            self._sweep.run(prices, start, min(start + _STEP, n))
        return self._choice(self._order[(self._sweep.opened() > 0) & (self._fee > 0)])

    def _excess(self, choice: Choice, low: int, price: float) -> float:
        """How far a choice is from the best at a price that makes `low` sites best."""
        return choice.loss - self.hull[low].loss + price * (len(choice.sites) - low)

    def _among_ties(self, k: int, low: int, high: int, price: float) -> Choice:
        """A choice on the hull between `low` and `high`, where ties hide it; or else that of `low`.

        Whole numbers make many choices equally good. So sites get a little cheaper in one part of
        the tree and dearer in the rest, and a bisection moves the border until there are k.
        """
        n, best = len(self.tree), self.hull[low]
        start, stop, misses = 0, n, 0
        while stop - start > 1 and misses < _MOST_MISSES and len(best.sites) != k:
            self.clock.check_deadline()
            split = (start + stop) // 2
            found = self._priced(price * np.where(np.arange(n) < split, 1 - _TILT, 1 + _TILT))
            count = len(found.sites)
            start, stop = (split, stop) if count < k else (start, split)
            if low < count < high and self._excess(found, low, price) <= _ROUNDING * found.loss:
                best = found
            else:
                misses += 1
        return best

    def _count(self, k: int, low: int, most: int, price: float) -> None:
        """Widen the gap until it holds the best choice of k sites."""
        n, gap = len(self.tree), price / _GAP_GROWTH
        rounding = _ROUNDING * (self.hull[low].loss + price * most)
        while k not in self.others:
            prices, pause = self._fee * price, self.clock.check_deadline
            sweep = counted.Sweep(*self._arrays, prices, most, gap + rounding, pause)
            for start in range(0, n, _COUNTING_STEP):
                progress.note(f"{k:,} sites: counting, {100 * start // n}%")
                sweep.run(start, min(start + _COUNTING_STEP, n))
            wider = _GAP_GROWTH * gap
            for sites in sweep.choices(low + 1):
                self.clock.check_deadline()
                found = self._choice(self._order[sites])
                excess = self._excess(found, low, price)
                if excess <= gap + rounding:
                    self.others[len(sites)] = found
                elif len(sites) == k:
                    wider = min(wider, excess)
            gap = max(wider, rounding)
