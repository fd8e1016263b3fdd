"""Local search: keep one end of a route, or a vertex on it, and choose the other end anew."""

import math
from collections.abc import Callable, Sequence
from functools import cache
from itertools import product
from typing import TypeAlias

from ..clock import Clock
from .incumbent import Incumbent
from .paths import Route

# The best route from a vertex, or if backward to it, listed from that vertex; and its value.
BestFrom: TypeAlias = Callable[[int, bool], tuple[Route, float]]


def move_ends(best: Incumbent, best_from: BestFrom, anchors: Sequence[float], clock: Clock) -> None:
    """Until no move lowers the value. `best_from` gives values as `best.score` does.

    The `anchors` are the shares of the way, from either end, at which a vertex is kept.
    """

    @cache
    def leg(vertex: int, is_backward: bool) -> tuple[Route, float]:
        clock.check()
        return best_from(vertex, is_backward)

    def helps(share: float, is_backward: bool) -> bool:
        vertices = best.route.vertices[:: -1 if is_backward else 1]
        vertex, below = int(vertices[math.floor(share * len(vertices))]), best.bar.below
        for way in (is_backward, not is_backward):
            route, value = leg(vertex, way)
            best.offer(route.reversed() if way else route, value)
            vertex = int(route.vertices[-1])
        return best.least < below

    while any(helps(*move) for move in product(anchors, (False, True))):
        pass
