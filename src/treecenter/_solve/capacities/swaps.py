"""Local search for sites that leave nobody out, by swaps and row weighting.

A customer gains weight for each step that leaves it out, so the hard ones come to decide.
"""

import numpy as np

from ..._model.numbers import Floats, Indices, Mask, run_numbers
from ..clock import Clock
from . import tuning
from .allocating import allocated
from .incumbent import Incumbent
from .instance import LEFT_OUT, Choice, sums_by_site


class WeightedSwaps:
    """For an instance without costs, in which a customer who is left out loses its size."""

    def __init__(self, best: Incumbent, start: Choice, clock: Clock) -> None:
        self.best, self.clock, self.instance = best, clock, best.instance
        self.site, self.new = start.site, self.instance.new_sites(start.site)
        self.weight = self.instance.size.copy()
        self.owner = run_numbers(self.instance.rows.start, np.int32)
        self.random = np.random.default_rng(0)

    def step(self) -> None:
        """Open a site for someone who is left out, in place of one that is missed least."""
        self.clock.check()
        size, is_out = self.instance.size, self.site == LEFT_OUT
        self.weight[is_out] += size.mean()
        weighted, least = self.instance.with_caps(self.weight), self.weight[is_out].sum()
        for new in self._swapped(is_out):
            choice = allocated(weighted, new, self.clock, int(self.random.integers(2**31 - 1)))
            if choice is not None and choice.loss <= least:
                least, self.site, self.new = choice.loss, choice.site, new
        self.best.offer(Choice(self.site, np.where(self.site == LEFT_OUT, size, 0)))

    def _swapped(self, is_out: Mask) -> list[Indices]:
        rows, is_open = self.instance.rows, self.instance.is_open.copy()
        is_open[self.new] = True
        drawn = self.random.choice(np.flatnonzero(is_out))
        closed = rows.site[rows.start[drawn] : rows.start[drawn + 1]]
        if not len(closed := closed[~is_open[closed]]):
            return [self.new]
        share = np.where(is_out, 1, tuning.RELIEF * self.random.random(len(is_out)))
        gain = np.bincount(rows.site, (share * self.weight)[self.owner], rows.width)[closed]
        opened = closed[np.minimum(gain, self._most_gain(closed)).argmax()]
        if len(self.new) < self.instance.k:
            return [np.append(self.new, opened)]
        order = np.argsort(self._missed(is_open, opened)[self.new], kind="stable")
        return [np.append(np.delete(self.new, at), opened) for at in order[: tuning.SWAPS_A_STEP]]

    def _most_gain(self, sites: Indices) -> Floats:
        """What their room would be worth, if it were filled with the weightiest customers."""
        return self.instance.room[sites] * float((self.weight / self.instance.size).max())

    def _missed(self, is_open: Mask, opened: int) -> Floats:
        """For each site, an estimate of what its customers lose if `opened` takes its place."""
        rows, size = self.instance.rows, self.instance.size
        has_other = np.bincount(self.owner[is_open[rows.site]], minlength=len(size)) > 1
        lost = np.where(has_other, tuning.CROWDING * size, self.weight)
        lost[self.owner[rows.site == opened]] = 0
        return sums_by_site(self.site, lost, rows.width)
