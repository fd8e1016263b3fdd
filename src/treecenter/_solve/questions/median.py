"""One vertex of least summed cost."""

from ..._model.results.solutions import Median
from ..answer import Answer, Places, fields_of, minimized
from ..arguments import Costed, open_for_one_site
from ..costs import total_cost
from ..entry import Asked, Question
from ..methods import methods_for


def median(tree: Costed) -> Median:
    """Every vertex x with the least summed cost, sum demand(v) * (offset(v) + distance(v, x)).

    No point inside an edge does better. Two neighbours tie if their edge has length 0 or splits
    the demand evenly. Some vertex must be served. O(n) on a tree; with cycles, the time of about a
    hundred shortest-path searches as a rule. On a `CostMatrix`, one pass over its costs.

    >>> tree = tc.Tree.from_edges(list("hhhhhxy"), list("pqrsxyz"))
    >>> tc.median(tree)
    Median(vertices=('h',), total=10.0)
    >>> tc.center(tree).vertices
    ('x',)
    """
    arrays, vertices = open_for_one_site(tree)
    found = methods_for(arrays).medians()
    labels, where = vertices.as_set(found)
    return Median(labels, total_cost(arrays, found[:1]), **where)


def _answer(result: Median, asked: Asked) -> Answer:
    labels, points = result.vertices, result.coordinates
    return Answer(
        "Median",
        fields_of(result),
        minimized("summed {cost} {to} the median", result.total),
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
    takes_matrix=True,
)
