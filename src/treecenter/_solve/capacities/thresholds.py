"""The least radius, or the least number of sites, at which all the customers fit."""

from collections.abc import Callable
from typing import Literal, TypeAlias

import numpy as np

from ..._model.numbers import Floats
from . import tuning

# A try at a level, with so many branches, reaches some level that is no higher, or says why not.
Attempt: TypeAlias = Callable[[float, float], float | Literal["impossible", "undecided"]]


class Thresholds:
    """Bisection over rising levels. Those below `low` are impossible, and `high` is reached.

    Levels near the least are hard to decide. So each round closes in on those from both sides, and
    the next has more effort.
    """

    def __init__(self, levels: Floats, attempt: Attempt) -> None:
        """The last level is reached already."""
        self.levels, self.attempt = levels, attempt
        self.low, self.high = 0, len(levels) - 1

    @property
    def bound(self) -> float:
        return float(self.levels[self.low])

    def run(self, is_likely_least: bool = False) -> None:
        effort = tuning.FIRST_EFFORT
        while self.low < self.high:
            if not is_likely_least or self._tried(self.high - 1, effort):
                self._round(effort)
            effort *= tuning.MORE_EFFORT

    def _round(self, effort: float) -> None:
        hard: list[int] = []
        while len(hard := [at for at in hard if self.low <= at < self.high]) < tuning.TRIES_IN_VAIN:
            below = range(self.low, min(hard, default=self.high))
            above = range(max(hard, default=self.high - 1) + 1, self.high)
            if not (wider := max(above, below, key=len)):
                return
            if not self._tried(at := wider[len(wider) // 2], effort):
                hard.append(at)

    def _tried(self, at: int, effort: float) -> bool:
        """Whether that level was decided."""
        outcome = self.attempt(float(self.levels[at]), effort)
        if outcome == "impossible":
            self.low = at + 1
        elif not isinstance(outcome, str):
            self.high = max(min(int(np.searchsorted(self.levels, outcome)), at), self.low)
        return outcome != "undecided"
