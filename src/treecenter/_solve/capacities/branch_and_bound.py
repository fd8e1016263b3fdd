"""Branch and bound, first on the sites and then on the customers. The lowest bound comes first."""

import heapq
import itertools
import math
from typing import TypeAlias

import numpy as np

from ..._model.numbers import Indices
from ..clock import Clock
from ..optimizer.tuning import Pace
from . import tuning
from .allocating import allocated
from .branches import Branch, root_of, split_by_customer, split_by_site
from .incumbent import Incumbent
from .relaxation import Duals, Relaxation

_Waiting: TypeAlias = tuple[float, int, Branch]  # its bound, and of equals the later first


class BranchAndBound:
    """Where memory runs short, it goes depth first; and then it gives up branches."""

    def __init__(
        self, best: Incumbent, duals: Duals, floor: float, root_pace: Pace, clock: Clock
    ) -> None:
        """No choice is known to lose less than the `floor`."""
        self.best, self.root_pace, self.clock = best, root_pace, clock
        self.duals = duals  # those of the root, once that is bounded
        self.branches = self.work = 0  # The work is counted in customers that a step passes.
        self._order, self._held = itertools.count(0, -1), 0
        self._heap: list[_Waiting] = []
        self._stack: list[_Waiting] = []
        self._current = self._given_up = math.inf
        self._wait(floor, root_of(best.instance, duals))

    @property
    def bound(self) -> float:
        """No choice within the goal loses less. It is infinite if there is no such choice."""
        waiting = (bound for bound, _, _ in (*self._heap[:1], *self._stack))
        least = min(self._current, self._given_up, *waiting)
        return least if least <= self.best.goal else math.inf

    def is_finished(self) -> bool:
        return not self._stack and not (self._heap and self._heap[0][0] <= self.best.goal)

    def step(self) -> None:
        """Bound one branch, and split it."""
        self.clock.check()
        self._current, _, branch = self._stack.pop() if self._stack else heapq.heappop(self._heap)
        self._held -= branch.entries()
        if self._current <= self.best.goal and (settled := branch.settle()) is not None:
            for part in self._parts(settled):
                self._wait(self._current, part)
        self._current = math.inf
        self.branches += 1
        self.work += len(branch.customers)

    def _wait(self, bound: float, branch: Branch) -> None:
        if self.branches and self._held > 2 * tuning.MOST_HELD_ENTRIES:
            self._given_up = min(self._given_up, bound)
            return
        if self._stack or self._held > tuning.MOST_HELD_ENTRIES:
            self._stack.append((bound, 0, branch))
        else:
            heapq.heappush(self._heap, (bound, next(self._order), branch))
        self._held += branch.entries()

    def _parts(self, branch: Branch) -> list[Branch]:
        best, instance = self.best, branch.instance
        if not len(branch.customers):
            best.offer(branch.settled)
            return []
        relaxation = Relaxation(instance, branch.duals)
        is_flow = relaxation.entry_share is not None and instance.has_one_size()
        if not (is_flow and not self.branches) and not self._survives(branch, relaxation):
            return []
        if is_flow:
            part = allocated(instance, relaxation.free[: instance.k], self.clock)
            best.offer(part and branch.settled.with_part(branch.customers, part))
            return []
        self._try_likely_sites(branch, relaxation)
        narrowed, is_kept = relaxation.narrowed(best.goal - branch.settled.loss)
        if len(narrowed.rows.site) <= tuning.WORTH_REPEATING * len(instance.rows.site):
            halves = [narrowed]
        elif relaxation.entry_share is None:
            halves = split_by_site(narrowed, relaxation.site_share)
        else:
            halves = split_by_customer(narrowed, relaxation.entry_share[is_kept])
        return [branch._replace(instance=half, duals=relaxation.duals) for half in halves]

    def _survives(self, branch: Branch, relaxation: Relaxation) -> bool:
        """Raise its bound. Whether that stays within the goal."""
        best, constant, is_root = self.best, branch.settled.loss, not self.branches
        relaxation.target = best.target - constant
        for step in relaxation.steps(self.root_pace if is_root else tuning.BRANCH_PACE):
            self._current = max(self._current, constant + relaxation.bound)
            if self._current > best.goal:
                return False
            self.clock.check()
            self.work += len(branch.customers)
            if is_root and step % tuning.STEPS_BETWEEN_TRIES == 0:
                self._try(branch, relaxation.chosen)
                relaxation.target = best.target - constant
        if is_root:
            self.duals = self.duals.with_part(branch.customers, relaxation.duals)
        return True

    def _try_likely_sites(self, branch: Branch, relaxation: Relaxation) -> None:
        free = relaxation.free
        likely = free[np.argsort(-relaxation.site_share[free], kind="stable")[: branch.instance.k]]
        if relaxation.entry_share is None:
            self._try(branch, likely)
        elif (part := allocated(branch.instance, likely, self.clock, self.branches)) is not None:
            self.best.offer(branch.settled.with_part(branch.customers, part))

    def _try(self, branch: Branch, new: Indices) -> None:
        self.best.try_sites(np.append(new, np.flatnonzero(branch.instance.is_open)), self.clock)
