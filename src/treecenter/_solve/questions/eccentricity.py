"""Each vertex's distance to the farthest."""

import numpy as np

from ..._model.numbers import Floats
from ..answer import Answer, measured
from ..arguments import Solvable, open_served
from ..entry import Asked, Question
from ..methods import methods_for


def eccentricity(tree: Solvable) -> Floats:
    """For each vertex in `tree.labels`, the largest offset(u) + distance over served u.

    Demand only says who is served. O(n) on a tree; with cycles, a search from some of the vertices.
    With direction, the vertex is the site, and its value is infinite if it cannot serve them all.

    >>> tc.eccentricity(tc.Tree.from_parents([-1, 0, 1], [0, 1, 2])).tolist()
    [3.0, 2.0, 3.0]
    """
    arrays, vertices = open_served(tree)
    return vertices.listed(methods_for(arrays).eccentricities())


def _answer(result: Floats, asked: Asked) -> Answer:
    return Answer(
        "Eccentricity",
        {},
        measured("{distance} {out_of} each vertex {out_to} the farthest"),
        by_vertex={"eccentricity": result},
    )


QUESTION = Question(
    "eccentricity",
    gives="each vertex's distance to the farthest customer, with its offset",
    example="edges.csv -o eccentricity.csv",
    solve=eccentricity,
    gave=lambda result: isinstance(result, np.ndarray),
    answer=_answer,
)
