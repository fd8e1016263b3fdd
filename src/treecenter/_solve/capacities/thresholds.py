"""The least radius, or the least number of sites, at which the customers fit."""

from collections.abc import Callable

import numpy as np

from ..._model.numbers import Floats
from ..._model.results.record import Stop
from ..clock import LimitReachedError
from . import tuning
from .fitting import Failure


class Thresholds:
    """Bisection over rising levels. Those below `low` are impossible, and `high` is reached.

    Levels near the least are hard to decide. So each round closes in on those from both sides, and
    the next has more effort.
    """

    def __init__(self, levels: Floats, attempt: Callable[[float, float], float | Failure]) -> None:
        """The last level is reached. An attempt, at a level and with so many branches, gives a
        level that it reached, or says why it failed.
        """
        self.levels, self.attempt = levels, attempt
        self.low, self.high = 0, len(levels) - 1

    @property
    def bound(self) -> float:
        return float(self.levels[self.low])

    def run(self, is_likely_least: bool = False) -> Stop:
        """Where the level that is reached is likely the least, it first tries the one below."""
        effort = tuning.FIRST_EFFORT
        try:
            while self.low < self.high:
                if not is_likely_least or self._is_decided(self.high - 1, effort):
                    self._round(effort)
                effort *= tuning.MORE_EFFORT
        except LimitReachedError as limit:
            return limit.reason
        return "proof"

    def _round(self, effort: float) -> None:
        """Until three levels are too hard: one in the middle, one above it and one below."""
        hard: list[int] = []
        while len(hard := [at for at in hard if self.low <= at < self.high]) < 3:
            below = range(self.low, min(hard, default=self.high))
            above = range(max(hard, default=self.high) + 1, self.high)
            if not (levels := (above or below) if len(hard) == 1 else (below or above)):
                return
            if not self._is_decided(at := levels[len(levels) // 2], effort):
                hard.append(at)

    def _is_decided(self, at: int, effort: float) -> bool:
        outcome = self.attempt(float(self.levels[at]), effort)
        if outcome == "impossible":
            self.low = at + 1
        elif not isinstance(outcome, str):
            self.high = max(min(int(np.searchsorted(self.levels, outcome)), at), self.low)
        return outcome != "undecided"
