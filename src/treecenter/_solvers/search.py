"""Find the least radius at which a question has an answer."""

import math
from collections.abc import Callable
from itertools import count

from .._numbers import Indices
from .._tree import Tree
from . import model

_RESOLUTION = 1e-11  # a hundredth of the tolerance within which radii tie


def least_radius(
    tree: Tree,
    attempt: Callable[[float], Indices | None],
    worst_cost: Callable[[Indices], float],
    floor: float,
    known: Indices,
) -> tuple[Indices, float]:
    """What `attempt` gives at the least radius where it gives anything, and its true worst cost.

    No radius below `floor` works, and `known` is some answer. This bisects, and now and then
    asks whether the best answer so far can be beaten at all, which usually ends the search
    early. It takes up to about 40 attempts as a rule, and always fewer than 100.
    """
    best = attempt(model.tied(tree, floor))
    if best is not None:
        return best, worst_cost(best)

    best, low, high = known, floor, worst_cost(known)
    whole = model.is_whole(tree, high)
    shrink = 0.5
    for step in count(1):
        checking = step >= 12 and step % 4 == 0
        if checking:
            high = min(high, worst_cost(best))
        just_below = high - 1 if whole else min(high * (1 - _RESOLUTION), math.nextafter(high, 0))
        if just_below <= low:
            break
        if checking:
            radius = just_below
        elif low == 0:
            radius, shrink = max(high * shrink, math.ulp(0)), shrink * shrink
        else:
            radius = math.sqrt(low) * math.sqrt(high)
        radius = max(radius // 1, low + 1) if whole else max(radius, math.nextafter(low, high))
        radius = min(radius, just_below)
        answer = attempt(radius)
        if answer is None:
            low = radius
        else:
            best, high = answer, radius

    # A radius that only ties with the least may need fewer sites, or a shorter route.
    answer = attempt(model.tied(tree, min(high, worst_cost(best))))
    best = best if answer is None else answer
    return best, worst_cost(best)
