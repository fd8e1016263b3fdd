"""The steps that the questions for a route share, from their arguments to a result's fields."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._model.arrays import TreeArrays
from .._model.networks.arrays import Arrays
from .._model.networks.directed import DirectedArrays
from .._model.results.solutions import PathCenter, PathMedian
from .._model.vertices import Vertices
from .._model.words import number
from .answer import Answer, Places, fields_of, minimized
from .arguments import open_served
from .clock import UNLIMITED, Clock, clock_for
from .entry import Asked
from .gap import Gap, gap_of
from .methods import methods_for
from .route_rules import RouteObjective

# A route's outputs have these keys and columns last, since none may move before an older one.
LAST_KEYS = ("optimal", "bound", "gap", "stopped")


def open_for_a_route(x: object, time_limit: float | None) -> tuple[Arrays, Vertices, Clock]:
    arrays, vertices = open_served(x)
    clock = clock_for(time_limit, arrays)
    if isinstance(arrays, DirectedArrays):
        from .directed.reach import check_one_can_serve

        check_one_can_serve(arrays, vertices, "route")  # One of its ends serves all that it does.
    return arrays, vertices, UNLIMITED if isinstance(arrays, TreeArrays) else clock


def best_route(
    x: object, objective: RouteObjective, max_length: float | str | None, time_limit: float | None
) -> dict[str, Any]:
    """The fields of a `PathCenter` or a `PathMedian`."""
    arrays, vertices, clock = open_for_a_route(x, time_limit)
    budget = math.inf if max_length is None else vertices.as_length(max_length, "max_length")
    found = methods_for(arrays).routes(objective).best(budget, clock)
    labels, where = vertices.as_route(found.path, directed=arrays.travel is not None)
    proof = {"optimal": found.stopped == "proof", "bound": found.bound, "stopped": found.stopped}
    return {"vertices": labels, "length": found.length, objective: found.value, **where, **proof}


def route_gap(result: object, value: float | Sequence[float], key: str) -> Gap | None:
    """For one route, or for a curve."""
    if (gap := gap_of(result, value, key)) is None:
        return None
    words = f"not proven best: no route has a lower {key}, but a shorter one may be as good"
    return gap._replace(words=gap.words if np.any(gap.size) else words, fewer="customers")


def route_answer(result: PathCenter | PathMedian, asked: Asked) -> Answer:
    if isinstance(result, PathCenter):
        name, key, value = "Path center", "radius", result.radius
        objective, trip = minimized("largest {cost} {to} the route", value), "worst trip"
    else:
        name, key, value = "Path median", "total", result.total
        objective, trip = minimized("summed {cost} {to} the route", value), "costliest trip"
    if "max_length" in asked:
        most = asked["max_length"]
        budget = most if isinstance(most, str) else number(most) + "{unit}"
        objective = objective._replace(words=f"{objective.words}, of length at most {budget}")
    return Answer(
        name,
        fields_of(result),
        objective,
        title=f"{name}: a route of length {number(result.length, 4)}{{unit}}",
        places=Places("route", "Route", "route", result.vertices, result.coordinates, trip=trip),
        values=("length", key),
        gap=route_gap(result, value, key),
        last_keys=LAST_KEYS,
    )
