"""The best choice so far, and the quick tries that may better it."""

import math

import numpy as np

from ..._model.numbers import Indices
from ..clock import Clock
from ..optimizer.best import goal_below
from . import tuning
from .allocating import allocated, recentered
from .instance import Choice, Instance


class Incumbent:
    """Only a loss of at most `goal` is sought, and that falls as better choices are found.

    A choice that misses the goal is kept too, as a start for others.
    """

    def __init__(self, instance: Instance, step: float, goal: float = math.inf) -> None:
        """Unless `step` is 0, every loss is a multiple of it."""
        self.instance, self.step, self.goal = instance, step, goal
        self.choice: Choice | None = None
        self.loss = math.inf
        self._tried: set[bytes] = set()

    @property
    def target(self) -> float:
        """A loss above the goal, for subgradient steps to aim at."""
        if self.choice is not None:
            return self.loss
        return (1 + tuning.TARGET_MARGIN) * self.goal or 1.0

    def offer(self, choice: Choice | None) -> None:
        if choice is not None and choice.loss < self.loss and self.instance.fits(choice.site):
            self.choice, self.loss = choice, choice.loss
            unit = self.step or 1.0
            self.goal = min(self.goal, unit * goal_below(self.loss / unit, bool(self.step)))

    def go_on_from(self, choice: Choice, clock: Clock) -> None:
        """From one whose sites have been tried."""
        self.offer(choice)
        self._tried.add(self._key(self.instance.new_sites(choice.site)))
        self.try_sites(recentered(self.instance, choice), clock)

    def try_sites(self, new: Indices, clock: Clock) -> None:
        """Allocate and recenter in turns, as long as that leads to sites not yet tried."""
        while (key := self._key(new)) not in self._tried:
            self._tried.add(key)
            choice = allocated(self.instance, new, clock, len(self._tried))
            self.offer(choice)
            if choice is None or choice.loss > tuning.WORTH_RECENTERING * self.loss:
                return
            clock.check()
            new = recentered(self.instance, choice)

    def _key(self, sites: Indices) -> bytes:
        return np.sort(sites[~self.instance.is_open[sites]]).astype(np.int32).tobytes()
