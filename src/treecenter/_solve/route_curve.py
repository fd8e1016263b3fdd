"""The best route against its budget."""

import math

from .._model.arrays import GraphArrays
from .._model.numbers import EXACT_UP_TO, are_whole
from . import costs
from .clock import Clock
from .route_rules import FoundRoute, RouteSolver

_FIRST_SHARE = 0.4  # of the time, for the route without a budget, which also prepares the others
_SHARES_AT_ONCE = 1.5  # A later point may take so many even shares, as shorter routes are quicker.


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
        return solver.best(budget, clock.share(min(_SHARES_AT_ONCE / points_left, 1)))

    longest = solver.best(math.inf, clock.share(_FIRST_SHARE))
    if not longest.length:
        return [longest]
    found, shortest = [longest], within(0, min(points, len(longest.path)))
    spacing, budget = longest.length / points, longest.length
    while found[-1].length and clock.left():
        budget = just_below(min(budget, found[-1].length))
        if spacing:
            budget -= budget % spacing
        if budget <= 0:
            break
        found.append(within(budget, min(budget / (spacing or budget), len(found[-1].path))))
    if not found[-1].length:
        shortest = min(found.pop(), shortest, key=lambda route: route.value)
    found.append(shortest)

    if len(longest.path) - 1 <= points:
        i = 0
        while found[i].length and len(found) <= points and clock.left():
            between = within(just_below(found[i].length), len(found) - i)
            if found[i + 1].length < between.length < found[i].length:
                found.insert(i + 1, between)
            i += 1
    return _falling(arrays, found)


def _falling(arrays: GraphArrays, longest_first: list[FoundRoute]) -> list[FoundRoute]:
    """Only those that beat all shorter ones. The bound of a longer one holds for a shorter too."""
    kept: list[FoundRoute] = []
    bound = 0.0
    for route in longest_first:
        bound = max(bound, route.bound)
        while kept and route.value <= costs.tied(arrays, kept[-1].value):
            kept.pop()
        if not kept or route.length < kept[-1].length:
            kept.append(route._replace(bound=min(bound, route.value)))
    return kept[::-1]
