"""The lines of a table whose columns already name the ends: they place and measure its edges."""

import numpy as np

from ..._model.errors import InputError
from ..._model.geometry import Geometry, Lines
from ..._model.numbers import Floats, Ints, Mask
from ..columns.table import Table
from ..edge_list import EdgeList
from ..reading import Reading
from .lines import metric_for, warn_of_stated
from .metric import Metric
from .shapes import read_lines


def add_courses(edges: EdgeList, table: Table, reading: Reading) -> None:
    """Row i of the table is edge i. Between vertices with coordinates, it may lack its line."""
    needs_length = edges.length is None and reading.wants("length")
    shapes, n, u, v = read_lines(table, reading), len(edges.labels), edges.source, edges.target
    if not len(shapes.row):
        return
    known = np.full((n, 2), np.nan) if edges.geometry is None else edges.geometry.xy
    (start, stop), points, part = shapes.spans(table.size), shapes.points, shapes.part
    straight = np.flatnonzero(start == stop)
    chords = known[np.column_stack((u[straight], v[straight]))]
    if len(lost := straight[np.isnan(chords).any(axis=(1, 2))]):
        cure = "add one, or use --ignore length" if needs_length else "add one"
        raise InputError(f"{table.place(lost[0])} has no line to measure; {cure}")
    row = np.r_[shapes.row[part], np.repeat(straight, 2)]
    start[straight] = len(points) + 2 * np.arange(len(straight))
    stop[straight] = start[straight] + 2
    points, part = np.r_[points, chords.reshape(-1, 2)], np.r_[part, -1 - row[len(part) :]]

    metric = metric_for(shapes.crs, points, reading) if needs_length else Metric(shapes.crs, points)
    steps = np.where(part[:-1] == part[1:], metric.distance(points[:-1], points[1:]), 0)
    if needs_length:
        edges.length = np.bincount(row[:-1], steps, table.size).astype(np.float64)
        metric.note_measuring(reading)
        warn_of_stated(table, edges.length, reading)

    first, last = points[start], points[stop - 1]
    along, against = _misses(known, u, v, first, last)
    is_known = np.minimum(along, against).sum() <= np.hypot(*(last - first).T).sum() / 10
    if is_known:  # The vertices' own coordinates fit the lines.
        xy, is_reversed = known, against < along
    else:
        xy, is_reversed = vertex_places(n, u, v, first, last)
    source, target = np.where(is_reversed, v, u), np.where(is_reversed, u, v)
    lines = Lines(source, target, start, stop, points, np.r_[0.0, np.cumsum(steps)])
    edges.geometry = Geometry(xy, shapes.crs, shapes.crs is None and not is_known, lines)
    table.taken.add(table.shapes or 0)


def _misses(xy: Floats, u: Ints, v: Ints, first: Floats, last: Floats) -> tuple[Floats, Floats]:
    """How far each line's ends are from its vertices, if it runs from u and if it runs from v."""
    along, against = (
        np.hypot(*(xy[u] - at_u).T) + np.hypot(*(xy[v] - at_v).T)
        for at_u, at_v in ((first, last), (last, first))
    )
    return along, against


def vertex_places(n: int, u: Ints, v: Ints, first: Floats, last: Floats) -> tuple[Floats, Mask]:
    """Where the n vertices are, and which lines run from v to u."""
    # A junction is where more of its lines have an end than anywhere else.
    votes = np.column_stack((np.r_[u, v, u, v], np.r_[first, last, last, first]))
    pairs, uses = np.unique(votes, axis=0, return_counts=True)
    vertex = pairs[:, 0].astype(np.int64)
    most = np.zeros(n, np.int64)
    np.maximum.at(most, vertex, uses)
    is_best = uses == most[vertex]
    is_best &= np.bincount(vertex[is_best], minlength=n)[vertex] == 1
    xy = np.full((n, 2), np.nan)
    xy[vertex[is_best]] = pairs[is_best, 1:]

    def miss(end: Ints, point: Floats) -> Floats:
        return np.asarray(np.nan_to_num(np.hypot(*(xy[end] - point).T)))

    is_reversed = miss(u, last) + miss(v, first) < miss(u, first) + miss(v, last)
    xy[u] = np.where(is_reversed[:, None], last, first)
    xy[v] = np.where(is_reversed[:, None], first, last)
    return xy, is_reversed
