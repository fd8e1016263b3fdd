"""One point of least worst cost, anywhere along the edges."""

import math
from typing import Any

import numpy as np

from ..._model.results.solutions import AbsoluteCenter
from ..answer import Answer, Places, fields_of, minimized
from ..arguments import Solvable, as_undirected, open_served
from ..entry import Asked, Question
from ..methods import methods_for


def absolute_center(tree: Solvable) -> AbsoluteCenter:
    """The point of least worst cost, on a vertex or inside an edge.

    Inside an edge, `source` is the nearer end. Some vertex must be served. O(n) if all served
    vertices have the same demand. Otherwise Newton's method finds the two vertices that are
    hardest to serve together, in one sweep a step and rarely more than ten steps. With cycles, a
    few searches more than `center` takes.

    >>> tree = tc.Tree.from_edges(["a", "b", "c", "d"], ["b", "c", "d", "e"], [1, 1, 1, 9])
    >>> tc.absolute_center(tree)
    AbsoluteCenter(source='d', target='e', position=3.0, radius=6.0)
    """
    arrays, vertices = open_served(tree)
    arrays = as_undirected(
        arrays,
        "the absolute center is defined for edges that are as long both ways",
    )
    u, v, position, radius = methods_for(arrays).central_point()
    where: dict[str, Any] = {}
    if (geometry := vertices.origin.geometry) is not None:
        i, j = vertices.id_of(u), vertices.id_of(v)
        share = 0.0 if u == v else position / arrays.length_of(np.array([u, v]))
        x, y = geometry.xy[i].tolist() if u == v else geometry.point(i, j, share)
        if not math.isnan(x + y):
            where["coordinates"] = x, y
        if geometry.z is not None:
            where["z"] = float(geometry.z[i] + share * (geometry.z[j] - geometry.z[i]))
    return AbsoluteCenter(vertices.name(u), vertices.name(v), position, radius, **where)


def _answer(result: AbsoluteCenter, asked: Asked) -> Answer:
    ends = tuple(dict.fromkeys((result.source, result.target)))
    points = None if result.coordinates is None else (result.coordinates,)
    return Answer(
        "Absolute center",
        fields_of(result),
        minimized("largest {cost} {to} the center", result.radius),
        places=Places("point", "Point", "center", ends, points, position=result.position),
        values=("radius",),
    )


QUESTION = Question(
    "absolute-center",
    gives="the point of least worst cost, also inside an edge",
    example="river.gpkg -o point.geojson",
    solve=absolute_center,
    gave=lambda result: isinstance(result, AbsoluteCenter),
    answer=_answer,
)
