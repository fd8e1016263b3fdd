"""The best route against its budget."""

import math

from .._model.arrays import GraphArrays
from .._model.numbers import EXACT_UP_TO, are_whole
from .clock import Clock
from .route_rules import FoundRoute, RouteSolver

_FIRST_SHARE = 0.4  # of the time, for the route without a budget, which also prepares the others
_SHARES_AT_ONCE = 4  # A later point may take the time of so many, since shorter routes are quicker.


def route_curve(
    arrays: GraphArrays, solver: RouteSolver, points: int, clock: Clock
) -> list[FoundRoute]:
    """A route for each length at which the value falls, the shortest first; about `points` at most.

    Budgets are spread evenly. If the longest route has few edges, the steps between are filled in.
    """
    is_whole = are_whole(arrays.length)

    def just_below(length: float) -> float:
        if is_whole and length <= EXACT_UP_TO:
            return length - 1
        return min(length * (1 - 3 * arrays.tolerance), math.nextafter(length, 0))

    def within(budget: float, points_left: float) -> FoundRoute:
        if clock.is_overdue():
            return solver.best(0, clock)
        return solver.best(budget, clock.share(min(_SHARES_AT_ONCE / points_left, 1)))

    found = [solver.best(math.inf, clock.share(_FIRST_SHARE))]
    spacing = found[0].length / points
    while found[-1].length:
        budget = just_below(found[-1].length)
        if spacing:
            budget -= budget % spacing
        found.append(within(budget, 1 + budget / (spacing or 1)))
    i = 0 if len(found[0].path) - 1 <= points else len(found)
    while i < len(found) - 1 and len(found) <= points and clock.left():
        between = within(just_below(found[i].length), len(found) - i)
        if between.length > found[i + 1].length * (1 + arrays.tolerance):
            found.insert(i + 1, between)
        i += 1
    return _falling(found)


def _falling(longest_first: list[FoundRoute]) -> list[FoundRoute]:
    """Without a proof, a shorter route may be better. A longer one's bound holds for it too."""
    kept: list[FoundRoute] = []
    bound = 0.0
    for route in longest_first:
        bound = max(bound, route.bound)
        while kept and kept[-1].stopped != "proof" and route.value <= kept[-1].value:
            kept.pop()
        kept.append(route._replace(bound=min(bound, route.value)))
    return kept[::-1]
