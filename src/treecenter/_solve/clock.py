"""The time that a question may take, and what ends a search before its proof."""

import math
import time

from .._model.arrays import Amounts, TreeArrays
from .._model.numbers import as_limit
from .._model.results.record import Stop

_USED = 0.97  # The rest of the limit is for finishing a step, and for naming the answer.
_OVERTIME = 0.5  # seconds past the limit, so that a small problem always gets a careful answer


class _Default(int):
    """The type of the default limit, so that it can be told from a given limit of 60."""


DEFAULT_LIMIT: float = _Default(60)


class LimitReachedError(Exception):
    """Time or memory is used up. Whoever catches this has a valid answer in hand."""

    def __init__(self, reason: Stop) -> None:
        self.reason = reason


class Clock:
    def __init__(self, seconds: float) -> None:
        now = time.monotonic()
        self.end, self.deadline = now + _USED * seconds, now + seconds + _OVERTIME

    def left(self) -> float:
        return max(self.end - time.monotonic(), 0.0)

    def share(self, part: float) -> "Clock":
        """A clock for a part of the time that is left. It has the same deadline."""
        shorter = Clock(self.left() * part)
        shorter.deadline = self.deadline
        return shorter

    def overtime(self) -> "Clock":
        """A clock that runs until the deadline, for work without which there is no answer."""
        longer = Clock(0)
        longer.end = longer.deadline = self.deadline
        return longer

    def check(self) -> None:
        if not self.left():
            raise LimitReachedError("time")

    def is_overdue(self) -> bool:
        """Whether even the work on a first answer must now be cut short."""
        return time.monotonic() > self.deadline

    def check_deadline(self) -> None:
        if self.is_overdue():
            raise LimitReachedError("time")


UNLIMITED = Clock(math.inf)


def clock_for(time_limit: float | None, arrays: Amounts, has_capacity: bool = False) -> Clock:
    """The default limit is for NP-hard questions alone, so a tree's answer is exact by default."""
    is_easy = isinstance(arrays, TreeArrays) and not has_capacity
    if time_limit is None or (time_limit is DEFAULT_LIMIT and is_easy):
        return UNLIMITED
    return Clock(as_limit(time_limit, "time_limit"))
