"""The longest of the shortest paths."""

from ..._model.networks.directed import DirectedArrays
from ..._model.results.solutions import Diameter
from ..answer import Answer, Places, fields_of, measured
from ..arguments import Solvable, open_served
from ..entry import Asked, Question
from ..methods import methods_for


def diameter(tree: Solvable) -> Diameter:
    """The path with the largest offset(u) + distance + offset(v) between two served vertices.

    The two differ; where only one vertex is served, the path is that vertex and has length 0.
    Demand only says who is served. Of several longest paths, any one is returned. O(n) on a tree.
    With cycles it is the longest of the shortest paths, found as in `center`. On a directed
    network it follows the arcs, and `InfeasibleError` is raised if some pair has no way.

    >>> tc.diameter(tc.Tree.from_edges(["a", "b", "b"], ["b", "c", "d"], [1, 2, 3]))
    Diameter(vertices=('c', 'b', 'd'), length=5.0)
    """
    arrays, vertices = open_served(tree)
    if isinstance(arrays, DirectedArrays):
        from ..directed.reach import check_all_reach_each_other

        check_all_reach_each_other(arrays, vertices)
    path, offset = methods_for(arrays).longest_path(), arrays.offsets
    ends = float(offset[path[0]] + offset[path[-1]]) if len(path) > 1 else 0.0
    labels, where = vertices.as_route(path, directed=arrays.travel is not None)
    return Diameter(labels, arrays.length_of(path) + ends, **where)


def _answer(result: Diameter, asked: Asked) -> Answer:
    return Answer(
        "Diameter",
        fields_of(result),
        measured("longest {path}{end_offsets}", result.length),
        places=Places("route", "Path", "diameter", result.vertices, result.coordinates, trip=""),
        values=("length",),
    )


QUESTION = Question(
    "diameter",
    gives="the longest of the shortest paths between customers",
    example="species.nwk --tips",
    solve=diameter,
    gave=lambda result: isinstance(result, Diameter),
    answer=_answer,
)
