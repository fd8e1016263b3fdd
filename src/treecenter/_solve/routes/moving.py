"""Local search: keep one end of a route, or a vertex on it, and choose the other end anew."""

import math
from collections.abc import Callable
from functools import cache
from itertools import product
from typing import TypeAlias

from ..clock import Clock
from . import tuning
from .incumbent import Incumbent
from .paths import Route

# The best route from a vertex, or if backward to it, listed from that vertex; and its value.
BestFrom: TypeAlias = Callable[[int, bool], tuple[Route, float]]


def move_ends(best: Incumbent, best_from: BestFrom, clock: Clock) -> None:
    """Until no move helps. `best_from` gives values as `best.score` does."""

    @cache
    def leg(vertex: int, is_backward: bool) -> tuple[Route, float]:
        clock.check()
        return best_from(vertex, is_backward)

    def helps(share: float, is_backward: bool) -> bool:
        vertices = best.route.vertices[:: -1 if is_backward else 1]
        vertex, has_helped = int(vertices[math.floor(share * len(vertices))]), False
        for way in (is_backward, not is_backward):
            route, value = leg(vertex, way)
            has_helped |= best.offer(route.reversed() if way else route, value)
            vertex = int(route.vertices[-1])
        return has_helped

    while any(helps(*move) for move in product(tuning.ANCHORS, (False, True))):
        pass
