"""One route of least summed cost."""

from ..._model.results.solutions import PathMedian
from ..arguments import Solvable
from ..clock import DEFAULT_LIMIT
from ..entry import MAX_LENGTH, ROUTE_TIME_LIMIT, Question
from ..gap import warn_unless_proven
from ..one_route import best_route, route_answer


def path_median(
    tree: Solvable,
    max_length: float | str | None = None,
    *,
    time_limit: float | None = DEFAULT_LIMIT,
) -> PathMedian:
    """The route of least summed cost that is no longer than `max_length`, also called the core.

    Routes and the `time_limit` are as in `path_center`. Neither end can be dropped without raising
    that sum, and it need not pass through a median. Some vertex must be served. On a tree it is
    O(n), and with a budget O(n log^2 n) at worst.

    >>> tree = tc.Tree.from_edges(list("hhhx"), list("pqxy"), [1, 2, 1, 1])
    >>> tc.path_median(tree)
    PathMedian(vertices=('q', 'h', 'x', 'y'), length=4.0, total=1.0)
    >>> tc.path_median(tree, max_length=2)
    PathMedian(vertices=('h', 'x', 'y'), length=2.0, total=3.0)
    """
    result = PathMedian(**best_route(tree, "total", max_length, time_limit))
    return warn_unless_proven(result, route_answer)


QUESTION = Question(
    "path-median",
    gives="the route of least summed cost",
    example="city.osm.pbf --length metres --max-length 12000 --plot line.html",
    solve=path_median,
    gave=lambda result: isinstance(result, PathMedian),
    answer=route_answer,
    options=(MAX_LENGTH, ROUTE_TIME_LIMIT),
)
