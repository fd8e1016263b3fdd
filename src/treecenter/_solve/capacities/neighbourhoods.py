"""Large neighbourhood search: choose a few neighbouring sites anew, and keep all the others."""

import numpy as np

from ..._kernels.capacities import entries
from ..._model.numbers import Indices, run_numbers
from ..clock import Clock
from ..optimizer.rows import Rows
from . import tuning
from .branch_and_bound import BranchAndBound
from .incumbent import Incumbent
from .instance import LEFT_OUT, Choice, Instance
from .relaxation import Duals


class Neighbourhoods:
    def __init__(self, best: Incumbent, clock: Clock) -> None:
        self.best, self.clock = best, clock
        self.random = np.random.default_rng(0)
        self.branches = self.work = 0
        self.idle = 0  # tries since the last gain
        self._whole: Instance | None = None

    def are_useful(self) -> bool:
        """With few sites, a neighbourhood would be the whole."""
        choice = self.best.choice
        return (
            choice is not None and len(np.unique(choice.site)) > tuning.NEIGHBOURHOOD_SITES[0] + 2
        )

    def step(self, duals: Duals) -> None:
        best, choice = self.best, self.best.choice
        assert choice is not None
        whole = self._whole = self._whole or _with_near_sites(best.instance, choice, duals)
        customers = self._drawn(whole.rows, choice)
        others = choice.site.copy()
        others[customers] = LEFT_OUT
        loads = whole.loads(others)
        instance = whole.only(customers)._replace(room=whole.room - loads).opening(loads > 0)
        now = Choice(choice.site[customers], choice.cost[customers])
        part = Incumbent(instance, best.step)
        part.offer(now)
        if part.choice is None:  # In another order, its loads were rounded past the room.
            part.goal = now.loss
        search = BranchAndBound(
            part, duals.only(customers), 0.0, tuning.NEIGHBOURHOOD_PACE, self.clock
        )
        before = best.loss
        try:
            while not search.is_finished() and search.work < tuning.NEIGHBOURHOOD_WORK:
                search.step()
        finally:
            best.offer(part.choice and choice.with_part(customers, part.choice))
        self.idle = 0 if best.loss < before else self.idle + 1
        self.branches += search.branches + 1
        self.work += search.work + len(choice.site)

    def _drawn(self, rows: Rows, choice: Choice) -> Indices:
        """The customers of some sites that border on each other, and those who are left out.

        The first site lies near a customer who loses much.
        """
        random, n = self.random, len(choice.site)
        number = np.full(rows.width + 1, -1, np.int32)
        number[choice.site] = choice.site
        used, served = np.flatnonzero(number >= 0), np.full(n, np.inf)
        start, near, _ = entries.among_open(*rows[:3], served, number, tuning.BORDERING, LEFT_OUT)
        owner, is_taken = run_numbers(start), np.zeros(rows.width + 1, bool)
        is_member = np.arange(n) == (choice.cost / random.exponential(size=n)).argmax()
        least, most = tuning.NEIGHBOURHOOD_SITES
        for _ in range(random.integers(least, min(most, len(used) - 1) + 1)):
            free = used[~is_taken[used]]
            border = np.bincount(near[is_member[owner]], minlength=rows.width)[free] + tuning.FAR
            is_taken[free[(border / random.exponential(size=len(free))).argmax()]] = True
            is_member |= is_taken[choice.site]
        return np.flatnonzero(is_member | (choice.site == LEFT_OUT))


def _with_near_sites(instance: Instance, choice: Choice, duals: Duals) -> Instance:
    """Without the entries that cost far more than a customer is likely to lose."""
    if not instance.rows.cost.any():
        return instance
    most = tuning.NEAR * (np.maximum(choice.cost, duals.multiplier) + duals.scale)
    return instance._replace(rows=instance.rows.narrowed(most)._replace(cap=instance.rows.cap))
