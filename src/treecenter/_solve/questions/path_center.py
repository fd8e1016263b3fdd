"""One route of least worst cost."""

from ..._model.results.solutions import PathCenter
from ..arguments import Solvable
from ..clock import DEFAULT_LIMIT
from ..entry import MAX_LENGTH, ROUTE_TIME_LIMIT, Question
from ..gap import warn_unless_proven
from ..one_route import best_route, route_answer


def path_center(
    tree: Solvable,
    max_length: float | str | None = None,
    *,
    time_limit: float | None = DEFAULT_LIMIT,
) -> PathCenter:
    """The route of least worst cost that is no longer than `max_length`.

    A route takes no detour: it is a shortest path between two vertices, along the arcs if they have
    a direction. Of equally good routes this is the shortest. Some vertex must be served. Where the
    input states its unit, the budget may have one too, as in "12km".

    On a tree, without demand or a budget, this is the paper's PATH-CENTER, extended to lengths and
    offsets. It is O(n) if all served vertices have the same demand; otherwise a bounded search, at
    two sweeps a step. With cycles or direction, the search ends with a proof or after `time_limit`
    seconds; see `optimal`, `bound` and `stopped`.

    >>> tree = tc.Tree.from_canonical([0, 1, 1, 1, 3, 4])
    >>> tc.path_center(tree)
    PathCenter(vertices=(3, 1, 4), length=2.0, radius=1.0)
    >>> tc.path_center(tree, max_length=1.5)
    PathCenter(vertices=(1,), length=0.0, radius=2.0)
    """
    result = PathCenter(**best_route(tree, "radius", max_length, time_limit))
    return warn_unless_proven(result, route_answer)


QUESTION = Question(
    "path-center",
    gives="the route of least worst cost",
    example="roads.csv --max-length 5 --plot route.png",
    solve=path_center,
    gave=lambda result: isinstance(result, PathCenter),
    answer=route_answer,
    options=(MAX_LENGTH, ROUTE_TIME_LIMIT),
)
