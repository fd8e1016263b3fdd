"""One route of least worst cost."""

import math

from ..._model.numbers import as_limit
from ..._model.results.solutions import PathCenter
from ..._model.words import number
from ..answer import Answer, Places, fields_of, minimized
from ..arguments import Solvable, as_tree, open_served
from ..entry import Asked, Option, Question
from ..trees.routes import central_path


def path_center(tree: Solvable, max_length: float | None = None) -> PathCenter:
    """The vertex-to-vertex path of least worst cost that is no longer than `max_length`.

    Neither end can be dropped without raising that cost. Without demand or a budget this is the
    paper's PATH-CENTER, extended to lengths and offsets. Some vertex must be served. O(n) if all
    served vertices have the same demand; otherwise a bounded search, at two sweeps a step.

    >>> tree = tc.Tree.from_canonical([0, 1, 1, 1, 3, 4])
    >>> tc.path_center(tree)
    PathCenter(vertices=(3, 1, 4), length=2.0, radius=1.0)
    >>> tc.path_center(tree, max_length=1.5)
    PathCenter(vertices=(1,), length=0.0, radius=2.0)
    """
    arrays, vertices = open_served(tree)
    arrays = as_tree(arrays, vertices, "a route")
    budget = math.inf if max_length is None else as_limit(max_length, "max_length")
    path, radius = central_path(arrays, budget)
    labels, where = vertices.as_route(path)
    return PathCenter(labels, arrays.length_of(path), radius, **where)


def _answer(result: PathCenter, asked: Asked) -> Answer:
    objective = minimized("largest {cost} to the route", result.radius)
    if "max_length" in asked:
        budget = f", of length at most {number(asked['max_length'])}{{unit}}"
        objective = objective._replace(words=objective.words + budget)
    return Answer(
        "Path center",
        fields_of(result),
        objective,
        title=f"Path center: a route of length {number(result.length, 4)}{{unit}}",
        places=Places("route", "Route", "route", result.vertices, result.coordinates),
        values=("length", "radius"),
    )


QUESTION = Question(
    "path-center",
    gives="the route of least worst cost",
    example="roads.csv --max-length 5 --plot route.png",
    solve=path_center,
    gave=lambda result: isinstance(result, PathCenter),
    answer=_answer,
    options=(
        Option("--max-length", "max_length", "amount", "the longest that the route may be", "L"),
    ),
)
