"""Each vertex's distance to the farthest."""

import numpy as np

from ..._model.arrays import TreeArrays
from ..._model.numbers import Floats
from .. import costs
from ..answer import Answer, measured
from ..arguments import Solvable, open_served
from ..entry import Asked, Question
from ..trees.distances import eccentricities


def eccentricity(tree: Solvable) -> Floats:
    """For each vertex in `tree.labels`, the largest offset(u) + distance over served u.

    Demand only says who is served. O(n) on a tree; with cycles, a search from some of the vertices.

    >>> tc.eccentricity(tc.Tree.from_parents([-1, 0, 1], [0, 1, 2])).tolist()
    [3.0, 2.0, 3.0]
    """
    arrays, vertices = open_served(tree)
    if isinstance(arrays, TreeArrays):
        return vertices.listed(eccentricities(arrays, costs.served_offsets(arrays)))
    from ..networks import worst_costs

    return vertices.listed(worst_costs.eccentricities(arrays))


def _answer(result: Floats, asked: Asked) -> Answer:
    return Answer(
        "Eccentricity",
        {},
        measured("{distance} from each vertex to the farthest"),
        by_vertex={"eccentricity": result},
    )


QUESTION = Question(
    "eccentricity",
    gives="each vertex's distance to the farthest",
    example="edges.csv -o eccentricity.csv",
    solve=eccentricity,
    gave=lambda result: isinstance(result, np.ndarray),
    answer=_answer,
)
