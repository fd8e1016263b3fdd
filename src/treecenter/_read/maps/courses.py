"""The lines of a table whose columns already name the ends: they place and measure its edges."""

import numpy as np

from ..._model.errors import InputError
from ..._model.geometry import Geometry, Lines
from ..._model.numbers import Floats, Ints, Mask
from ..columns.lengths import warn_of_counting
from ..columns.table import Table
from ..edge_list import EdgeList
from ..reading import Reading
from .lines import metric_for
from .metric import Metric, least_of_each
from .shapes import read_shapes


def with_courses(edges: EdgeList, table: Table, reading: Reading) -> EdgeList:
    """Row i of the table is edge i."""
    needs_length = edges.length is None and reading.wants("length")
    shapes = read_shapes(table, "line", reading)
    row = shapes.row[shapes.part]
    bounds = np.searchsorted(row, np.arange(table.size + 1))
    start, stop = bounds[:-1], bounds[1:]
    if (start == stop).any():
        place = table.place(int((start == stop).argmax()))
        if needs_length and len(row):
            raise InputError(f"{place} has no line to measure; add one, or use --ignore length")
        if needs_length:
            warn_of_counting(table, table.label_columns, reading)
        return edges

    points = shapes.points
    metric = metric_for(shapes.crs, points, reading) if needs_length else Metric(shapes.crs, points)
    is_step = shapes.part[:-1] == shapes.part[1:]
    steps = np.where(is_step, metric.distance(points[:-1], points[1:]), 0)
    if needs_length:
        edges.length = np.bincount(row[:-1], steps, table.size).astype(np.float64)
        metric.note_measuring(reading)

    first, last = points[start], points[stop - 1]
    xy, is_reversed = _vertex_places(edges.source, edges.target, first, last)
    source = np.where(is_reversed, edges.target, edges.source)
    target = np.where(is_reversed, edges.source, edges.target)
    lines = Lines(source, target, start, stop, points, np.r_[0.0, np.cumsum(steps)])
    edges.geometry = Geometry(xy, shapes.crs, planar=shapes.crs is None, lines=lines)
    return edges


def _vertex_places(source: Ints, target: Ints, first: Floats, last: Floats) -> tuple[Floats, Mask]:
    """Where the vertices are, and which lines run from their target to their source."""
    # A junction is where most of its lines have an end.
    vertex = np.r_[source, target, source, target]
    ends = np.r_[first, last, last, first]
    pairs, seen_at, uses = np.unique(
        np.column_stack((vertex, ends)), axis=0, return_index=True, return_counts=True
    )
    best = least_of_each(pairs[:, 0].astype(np.int64), seen_at / len(vertex) - uses)
    xy = pairs[best, 1:]

    def miss(end: Ints, point: Floats) -> Floats:
        return np.where(uses[best][end] > 1, np.hypot(*(xy[end] - point).T), 0)

    is_reversed = miss(source, last) + miss(target, first) < miss(source, first) + miss(
        target, last
    )
    xy[source] = np.where(is_reversed[:, None], last, first)
    xy[target] = np.where(is_reversed[:, None], first, last)
    return xy, is_reversed
