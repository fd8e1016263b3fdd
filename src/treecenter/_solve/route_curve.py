"""The best route against its budget."""

import math
from typing import NamedTuple

from .._model.arrays import GraphArrays, TreeArrays
from .._model.numbers import EXACT_UP_TO, are_whole
from . import costs
from .clock import Clock
from .route_rules import FoundRoute, RouteSolver

_FIRST_SHARE = 0.4  # of the time, for the route without a budget, which also prepares the others
_SHARES_AT_ONCE = 3  # A point may take so many even shares, or else all may just miss their proofs.
_COARSER = 8  # One budget in so many is tried first, so that a curve that is cut short is even.


class _Point(NamedTuple):
    budget: float
    route: FoundRoute


def route_curve(
    arrays: GraphArrays, solver: RouteSolver, points: int, clock: Clock
) -> list[FoundRoute]:
    """A route for each length at which the value falls, the shortest first; about `points` at most.

    Budgets are spread evenly. If the longest route has few edges, the steps between are filled in.
    A point is not proven unless it is the best for all the budgets that it stands for.
    """
    is_whole = are_whole(arrays.length)
    longest = solver.best(math.inf, clock.share(_FIRST_SHARE))
    found, expected = [_Point(math.inf, longest)], min(points, len(longest.path))

    def solved(budget: float) -> _Point:
        share = _SHARES_AT_ONCE / max(expected - len(found), _SHARES_AT_ONCE)
        return _Point(budget, solver.best(budget, clock.share(share)))

    def next_budget(longer: _Point, spacing: float) -> float:
        length = min(longer.budget, longer.route.length)
        budget = min(length * (1 - 3 * arrays.tolerance), math.nextafter(length, 0))
        if is_whole and length <= EXACT_UP_TO:
            budget = length - 1
        return budget - budget % spacing if spacing else budget

    def fill_in(spacing: float) -> None:
        """With the multiples of the spacing as budgets; for 0, with every step."""
        i, lengths = 0, {point.route.length for point in found}
        while i < len(found) - 1 and (spacing or len(lengths) <= points):
            (_, longer), (known_up_to, shorter) = found[i : i + 2]
            if (budget := next_budget(found[i], spacing)) > known_up_to:
                if clock.left():
                    found.insert(i + 1, solved(budget))
                    lengths.add(found[i + 1].route.length)
                else:
                    untried = shorter._replace(bound=longer.bound, stopped="time")
                    found[i + 1] = _Point(known_up_to, untried)
            i += 1

    if longest.length:
        found.append(solved(0))
        spacing = longest.length / min(points, EXACT_UP_TO)
        if not isinstance(arrays, TreeArrays):  # A tree's curve is never cut short.
            fill_in(_COARSER * spacing)
        fill_in(spacing)
        if len(longest.path) - 1 <= points:
            fill_in(0)
    return _falling(arrays, [point.route for point in found])


def _falling(arrays: GraphArrays, by_falling_budget: list[FoundRoute]) -> list[FoundRoute]:
    """Only the routes that beat all shorter ones. Each stands for the longer ones that do not."""
    bound, routes = 0.0, []
    for route in by_falling_budget:  # The bound for a larger budget holds for a smaller one too.
        bound = max(bound, route.bound)
        routes.append(route._replace(bound=min(bound, route.value)))
    kept: list[FoundRoute] = []
    for route in sorted(routes, key=lambda route: (route.length, route.value)):
        if not kept or costs.tied(arrays, route.value) < kept[-1].value:
            kept.append(route)
        elif route.stopped != "proof":
            bound = min(kept[-1].bound, route.bound)
            kept[-1] = kept[-1]._replace(bound=bound, stopped=route.stopped)
    return kept
