"""Branch and bound, first on the sites and then on the customers. The lowest bound comes first."""

import heapq
import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._model.numbers import Floats, Indices
from ..clock import Clock
from ..optimizer.tuning import Pace
from . import tuning
from .allocating import allocated
from .incumbent import Incumbent
from .instance import LEFT_OUT, Choice, Instance
from .relaxation import Duals, Relaxation


class Branch(NamedTuple):
    instance: Instance  # for the `customers`, which are not yet settled
    customers: Indices
    settled: Choice  # for all, with no cost for those
    duals: Duals

    def settle(self) -> "Branch | None":
        """Settle the customers that have one way left. None if some has none, or they overload."""
        instance, customers, settled, duals = self
        while instance.k >= 0 and instance.room.min() >= 0:
            instance = instance.tidied()
            rows = instance.rows
            entries = np.diff(rows.start)
            ways = entries + (rows.cap < np.inf)
            if ways.min(initial=2) > 1:
                return Branch(instance, customers, settled, duals)
            if not ways.all():
                return None
            site, cost = np.full(len(ways), LEFT_OUT, np.int32), np.where(ways > 1, 0, rows.cap)
            forced, rest = np.flatnonzero((ways == 1) & (entries == 1)), np.flatnonzero(ways > 1)
            site[forced], cost[forced] = rows.site[rows.start[forced]], rows.cost[rows.start[forced]]
            loads = instance.loads(site)
            instance = instance._replace(room=instance.room - loads).opening(loads > 0).only(rest)
            settled = settled.with_part(customers, Choice(site, cost))
            customers, duals = customers[rest], duals.only(rest)
        return None


class BranchAndBound:
    """`bound` holds for every choice that would be better than the incumbent."""

    def __init__(self, best: Incumbent, duals: Duals, clock: Clock, root_pace: Pace) -> None:
        self.best, self.clock, self.root_pace = best, clock, root_pace
        n = len(best.instance.size)
        nobody = Choice(np.full(n, LEFT_OUT, np.int32), np.zeros(n))
        self.root = Branch(best.instance, np.arange(n), nobody, duals)
        self._order = itertools.count(0, -1)
        self._open: list[tuple[float, int, Branch]] = [(0.0, next(self._order), self.root)]
        self._current = math.inf
        self.branches = self.work = 0
        self.duals = duals

    @property
    def bound(self) -> float:
        least = min(self._current, self._open[0][0] if self._open else math.inf)
        return math.inf if least > self.best.goal else least

    def step(self) -> None:
        """Bound one branch, and split it."""
        self.clock.check()
        self._current, _, branch = heapq.heappop(self._open)
        for child in self._children(branch):
            heapq.heappush(self._open, (self._current, next(self._order), child))
        self._current = math.inf
        self.branches += 1

    def _children(self, given: Branch) -> Iterator[Branch]:
        best, branch = self.best, given.settle()
        if branch is None:
            return
        if not len(branch.customers):
            best.offer(branch.settled)
            return
        constant, instance = branch.settled.loss, branch.instance
        relaxation = Relaxation(instance, branch.duals)
        entry_share = None if len(relaxation.free) > instance.k else np.zeros(len(instance.rows.site))
        is_root = not self.branches
        relaxation.target = best.loss - constant
        for step in relaxation.steps(self.root_pace if is_root else tuning.BRANCH_PACE, entry_share):
            self._current = max(self._current, constant + relaxation.bound)
            if self._current > best.goal:
                return
            self.clock.check()
            self.work += len(instance.size)
            if is_root and step % tuning.STEPS_BETWEEN_TRIES == 0:
                best.try_sites(relaxation.chosen, self.clock)
                relaxation.target = best.loss - constant
        narrowed = relaxation.narrowed(best.goal - constant)
        if is_root:
            self.duals = relaxation.duals
        likely = relaxation.free[np.argsort(-relaxation.site_share[relaxation.free])[: instance.k]]
        if entry_share is None:
            best.try_sites(np.append(likely, np.flatnonzero(instance.is_open)), self.clock)
        elif (part := allocated(instance, likely, self.clock, self.branches)) is not None:
            best.offer(branch.settled.with_part(branch.customers, part))
        branch = branch._replace(instance=narrowed, duals=relaxation.duals)
        if len(narrowed.rows.site) < 0.5 * len(instance.rows.site):
            yield branch
            return
        if entry_share is None:
            halves = _by_site(narrowed, relaxation.site_share)
        else:
            halves = _by_customer(narrowed, instance, entry_share / (step + 1), relaxation.duals)
        for half in halves:
            yield branch._replace(instance=half)


def _by_site(instance: Instance, share: Floats) -> Iterator[Instance]:
    rows = instance.rows
    free = np.flatnonzero(rows.flags(rows.site).view(bool) & ~instance.is_open)
    if len(free) <= instance.k or not instance.k:
        yield instance
        return
    site = free[np.abs(share[free] - tuning.BRANCH_SHARE).argmin()]
    yield instance.with_entries(rows.site != site)
    yield instance.opening(np.arange(rows.width) == site)


def _by_customer(instance: Instance, before: Instance, share: Floats, duals: Duals):
    owner = before.rows.customer_of_entries()
    score = np.minimum(share, 1 - share) * before.size[owner] + 1e-9
    e = score.argmax()
    i, site = owner[e], before.rows.site[e]
    rows = instance.rows
    is_own = rows.customer_of_entries() == i
    is_it = is_own & (rows.site == site)
    if not is_it.any():
        yield instance
        return
    yield instance.with_entries(~is_it)
    cap = rows.cap.copy()
    cap[i] = np.inf
    yield instance.with_entries(~is_own | is_it).with_caps(cap)
