"""The time that a hard question may take."""

import time


class LimitReachedError(Exception):
    """Time or memory is used up. Whoever catches this has a valid answer in hand."""


class Clock:
    """It ends a little early, which leaves time to finish a step and to name the answer."""

    def __init__(self, seconds: float) -> None:
        self.end = time.monotonic() + 0.97 * seconds

    def left(self) -> float:
        return max(self.end - time.monotonic(), 0.0)

    def share(self, part: float) -> "Clock":
        return Clock(self.left() * part)

    def check(self) -> None:
        if not self.left():
            raise LimitReachedError
