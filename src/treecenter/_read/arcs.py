"""Between streets, which have a length for each way, and the arcs of a directed edge list."""

from dataclasses import replace

import numpy as np

from .._model.courses import lengths_by_course, shared_courses, turned
from .._model.numbers import Floats, Ints, Mask
from .edge_list import EdgeList


def as_arcs(edges: EdgeList, there: Floats, back: Floats) -> EdgeList:
    """An arc for each way of each edge. A way of infinite length is closed."""
    length = np.column_stack((there, back)).ravel()
    ways = np.flatnonzero(length < np.inf)
    arcs, is_back = edges.only(ways // 2), ways % 2 == 1
    geometry = arcs.geometry
    if geometry is not None:
        lines = geometry.lines
        if lines is not None:  # A table's line may be drawn from its target.
            lines = turned(lines, is_back != (lines.source != arcs.source))
        geometry = replace(geometry, lines=lines, directed=True)
    return replace(
        arcs,
        source=np.where(is_back, arcs.target, arcs.source),
        target=np.where(is_back, arcs.source, arcs.target),
        length=None if edges.length is None else length[ways],
        geometry=geometry,
        blocks=None,
        directed=True,
    )


def as_streets(arcs: EdgeList) -> tuple[EdgeList, Floats]:
    """One edge for the arcs on each course, and the length of its way back. It needs lines."""
    assert arcs.geometry is not None and arcs.geometry.lines is not None
    kept, there, back = lengths_by_course(*shared_courses(arcs.geometry.lines), arcs.lengths())
    return replace(arcs.only(kept), length=there), back


def largest_strong_part(n: int, tail: Ints, head: Ints) -> tuple[Mask, int]:
    """Which vertices it has, and the number of all parts. Of equal ones, the first counts."""
    from .._model.networks.digraph import strong_parts

    part = strong_parts(n, tail, head)
    sizes = np.bincount(part)
    return part == part[sizes[part].argmax()], len(sizes)
