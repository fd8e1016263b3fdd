"""The best route so far, and what it takes to beat it."""

import math
from collections.abc import Callable
from typing import NamedTuple

from ..clock import Clock
from .paths import Route


class Bar(NamedTuple):
    """A better route has a value less than `below`; or at most `tied`, and a lesser length."""

    below: float = math.inf
    tied: float = math.inf
    length: float = math.inf

    def is_cleared_by(self, value: float, length: float) -> bool:
        return value <= self.tied and (value < self.below or length < self.length)


class Incumbent:
    """Of the routes whose values tie with the `least` that was offered, the shortest."""

    def __init__(
        self, first: Route, score: Callable[[Route], float], margin: float, length_margin: float
    ) -> None:
        """Values and lengths tie if they differ by at most their margin, which is a factor."""
        self.score, self.margin, self.length_margin = score, margin, length_margin
        self.route, self.value = first, score(first)
        self.least = self.value

    @property
    def bar(self) -> Bar:
        least, length = self.least, self.route.length
        return Bar(least / self.margin, least * self.margin, length / self.length_margin)

    def offer(self, route: Route, value: float | None = None) -> bool:
        """Whether it takes the route."""
        value = self.score(route) if value is None else value
        is_taken = self.bar.is_cleared_by(value, route.length) or value * self.margin < self.value
        self.least = min(self.least, value)
        if is_taken:
            self.route, self.value = route, value
        return is_taken

    def trim(self, clock: Clock) -> None:
        """Drop the vertices at either end that gain nothing, as far as the deadline allows."""
        for at_start in (True, False):
            step = 1
            while step and not clock.is_overdue():
                size = len(self.route.vertices)
                if step < size:
                    part = self.route.part(*((step, size) if at_start else (0, size - step)))
                    if (value := self.score(part)) <= self.bar.tied:
                        self.route, self.value, step = part, value, 2 * step
                        continue
                step //= 2
