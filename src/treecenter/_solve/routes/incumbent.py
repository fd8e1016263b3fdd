"""The best route so far, and what it takes to beat it."""

import math
from collections.abc import Callable
from typing import NamedTuple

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
