"""Find the least radius at which a question has an answer."""

import math
from collections.abc import Callable
from itertools import count

from ..._model.arrays import TreeArrays
from ..._model.numbers import Indices
from .. import costs
from ..clock import UNLIMITED, Clock
from ..site_rules import Found

_RESOLUTION = 1e-11  # a hundredth of the tolerance within which radii tie
_FIRST_CHECK = 12  # After so many halvings, the best answer so far is often the best of all.
_CHECK_EVERY = 4  # A check that fails gains little, so most steps still halve.


def least_radius(
    tree: TreeArrays,
    attempt: Callable[[float], Indices | None],
    worst_cost: Callable[[Indices], float],
    floor: float,
    known: Indices,
    clock: Clock = UNLIMITED,
) -> Found:
    """What `attempt` gives at the least radius where it gives anything, and its true worst cost.

    No radius below `floor` works, and `known` is some answer. This bisects, and now and then
    asks whether the best answer so far can be beaten at all, which usually ends the search
    early. It takes up to about 40 attempts as a rule, and always fewer than 100. Past the clock's
    deadline it gives the best answer so far.
    """
    best = attempt(costs.tied(tree, floor))
    if best is not None:
        return _proven(best, worst_cost(best))

    best, low, high = known, floor, worst_cost(known)
    whole = costs.is_whole(tree, high)
    shrink = 0.5
    for step in count(1):
        checking = step >= _FIRST_CHECK and step % _CHECK_EVERY == 0
        if checking:
            high = min(high, worst_cost(best))
        just_below = high - 1 if whole else min(high * (1 - _RESOLUTION), math.nextafter(high, 0))
        if just_below <= low:
            break
        if clock.is_overdue():
            return Found(best, worst_cost(best), low, "time")
        if checking:
            radius = just_below
        elif low == 0:
            radius, shrink = max(high * shrink, math.ulp(0)), shrink * shrink
        else:
            radius = math.sqrt(low) * math.sqrt(high)
        if whole:
            radius = max(radius // 1, low + 1)
        else:
            radius = max(radius, math.nextafter(low, high))
        radius = min(radius, just_below)
        answer = attempt(radius)
        if answer is None:
            low = radius
        else:
            best, high = answer, radius

    # A radius that only ties with the least may need fewer sites, or a shorter route.
    answer = attempt(costs.tied(tree, min(high, worst_cost(best))))
    best = best if answer is None else answer
    return _proven(best, worst_cost(best))


def _proven(sites: Indices, radius: float) -> Found:
    return Found(sites, radius, radius)
