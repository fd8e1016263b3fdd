"""One route of least summed cost."""

from ..._model.results.solutions import PathMedian
from ..._model.words import number
from ..answer import Answer, Places, fields_of, minimized
from ..arguments import Solvable, as_tree, open_served
from ..costs import total_cost
from ..entry import Asked, Question
from ..trees.medians import median_path, median_positions


def path_median(tree: Solvable) -> PathMedian:
    """The vertex-to-vertex path of least summed cost, also called the core.

    Neither end can be dropped without raising that sum. It need not pass through a median.
    Some vertex must be served. O(n).

    >>> tc.path_median(tc.Tree.from_edges(list("hhhx"), list("pqxy"), [1, 2, 1, 1]))
    PathMedian(vertices=('q', 'h', 'x', 'y'), length=4.0, total=1.0)
    """
    arrays, vertices = open_served(tree)
    arrays = as_tree(arrays, vertices, "a route")
    # From a median, no subtree holds most of the demand, so what lies outside one is not lost
    # in rounding.
    arrays, order = arrays.rerooted(int(median_positions(arrays)[0]))
    path = median_path(arrays)
    labels, where = vertices.as_route(order[path])
    return PathMedian(labels, arrays.length_of(path), total_cost(arrays, path), **where)


def _answer(result: PathMedian, asked: Asked) -> Answer:
    labels, points = result.vertices, result.coordinates
    return Answer(
        "Path median",
        fields_of(result),
        minimized("summed {cost} to the route", result.total),
        title=f"Path median: a route of length {number(result.length, 4)}{{unit}}",
        places=Places("route", "Route", "route", labels, points, trip="costliest trip"),
        values=("length", "total"),
    )


QUESTION = Question(
    "path-median",
    gives="the route of least summed cost",
    example="neuron.swc",
    solve=path_median,
    gave=lambda result: isinstance(result, PathMedian),
    answer=_answer,
)
