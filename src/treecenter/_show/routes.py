"""The course of a route: how far along it each vertex lies, and the streets that it follows."""

from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._solve.service import Service
from .._solve.solved import Solved
from .wording import Wording

_UNNAMED = "an unnamed way"


class Stretch(NamedTuple):
    """As much of a route as keeps to one street."""

    name: str | None
    length: float


def stretches(solved: Solved) -> list[Stretch] | None:
    """In order. None unless the answer is a route, on a map that names its streets."""
    places, geometry = solved.answer.places, solved.vertices.origin.geometry
    if places is None or places.shape != "route" or geometry is None or geometry.streets is None:
        return None
    graph, path = solved.graph, solved.vertices.find(places.labels, "the result")
    ids, streets = solved.vertices.ids_of(path), geometry.streets
    names = (streets.name[i] for i in streets.of_line[geometry.line_numbers(ids[:-1], ids[1:])])
    steps = zip(names, graph.lengths[graph.edges_of(path)].tolist(), strict=True)
    return [
        Stretch(name or None, sum(length for _, length in own))
        for name, own in groupby(steps, key=lambda step: step[0])
    ]


def joined_stretches(solved: Solved) -> list[tuple[str, float]]:
    """For people to read. A street runs on through a short unnamed way in it."""
    joined: list[Stretch] = []
    for name, length in stretches(solved) or ():
        if len(joined) > 1:
            before, between = joined[-2:]
            if name == before.name and not between.name and between.length < before.length + length:
                del joined[-2:]
                length += before.length + between.length
        joined.append(Stretch(name, length))
    return [(name or _UNNAMED, length) for name, length in joined]


def stretch_words(solved: Solved) -> list[str]:
    """Such as 'High Street (420 m)'."""
    measure = Wording(solved).measure
    return [f"{name} ({measure('length', own, 3)})" for name, own in joined_stretches(solved)]


def route_columns(solved: Solved, service: Service) -> dict[str, NDArray[Any]]:
    """By position, for one route in each piece. Off the route they are -1, or infinite.

    `route_street` is an index into the streets' names.
    """
    graph, path = solved.graph, service.chosen
    is_first = np.diff(graph.pieces()[path], prepend=-1) != 0
    firsts = np.flatnonzero(is_first)
    step, along = np.full(len(graph), -1), np.full(len(graph), np.inf)
    step[path] = np.arange(len(path)) - firsts[np.cumsum(is_first) - 1]
    if len(firsts) > 1:  # One running sum through a forest would leave its rounding in each tree.
        along[path] = graph.nearest(path[firsts])[0][path]
    else:
        along[path[0]], along[path[1:]] = 0, np.cumsum(graph.lengths[graph.edges_of(path)])
    columns: dict[str, NDArray[Any]] = {"step": step, "along": along}
    geometry = solved.vertices.origin.geometry
    if geometry is not None and geometry.streets is not None and geometry.is_extract:
        goes_on, ids = ~is_first[1:], solved.vertices.ids_of(path)
        lines = geometry.line_numbers(ids[:-1][goes_on], ids[1:][goes_on])
        columns["route_street"] = np.full(len(graph), -1)
        columns["route_street"][path[:-1][goes_on]] = geometry.streets.of_line[lines]
    return columns
