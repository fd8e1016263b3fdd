"""One vertex of least summed cost."""

from ..._model.arrays import TreeArrays
from ..._model.results.solutions import Median
from ..answer import Answer, Places, fields_of, minimized
from ..arguments import Solvable, open_served
from ..entry import Asked, Question
from ..trees.medians import median_positions, total_cost


def median(tree: Solvable) -> Median:
    """Every vertex x with the least summed cost, sum demand(v) * (offset(v) + distance(v, x)).

    No point inside an edge does better. Two neighbours tie if their edge has length 0 or splits
    the demand evenly. Some vertex must be served. O(n) on a tree; with cycles, some hundreds of
    shortest-path searches as a rule.

    >>> tree = tc.Tree.from_edges(list("hhhhhxy"), list("pqrsxyz"))
    >>> tc.median(tree)
    Median(vertices=('h',), total=10.0)
    >>> tc.center(tree).vertices
    ('x',)
    """
    arrays, vertices = open_served(tree)
    if isinstance(arrays, TreeArrays):
        found = median_positions(arrays)
    else:
        from ..networks import medians

        found = medians.median_positions(arrays)
    labels, where = vertices.as_set(found)
    return Median(labels, total_cost(arrays, found[:1]), **where)


def _answer(result: Median, asked: Asked) -> Answer:
    labels, points = result.vertices, result.coordinates
    return Answer(
        "Median",
        fields_of(result),
        minimized("summed {cost} to the median", result.total),
        places=Places("alternatives", "Median", "median", labels, points, trip="costliest trip"),
        values=("total",),
    )


QUESTION = Question(
    "median",
    gives="the vertex of least summed cost",
    example="edges.csv --vertices towns.csv --demand people",
    solve=median,
    gave=lambda result: isinstance(result, Median),
    answer=_answer,
)
