"""Give the offsets and demands of points to the nearest vertices of a map, or to new ones."""

from dataclasses import replace

import numpy as np

from ..._model.crs import WGS84, transform
from ..._model.errors import InputError
from ..._model.numbers import Floats, Indices
from ..._model.words import count
from ..columns import names
from ..columns.amounts import read_floats
from ..columns.table import Table
from ..edge_list import EdgeList
from ..reading import Reading
from ..tables.vertex_tables import VertexTable
from .attaching import attach, own_ids
from .metric import Metric, nearest_segments
from .shapes import Shapes, of_every_row, read_shapes


def by_place(table: Table, edges: EdgeList, kind: str, reading: Reading) -> VertexTable:
    if table.shapes is None:
        return _from_columns(table, edges, kind, reading)
    shapes = of_every_row(table, "point", reading)
    rows, means = _means(shapes)
    return to_nearest(table, rows, means, shapes.crs, edges, kind, reading)


def point_of_each_row(table: Table, reading: Reading) -> tuple[Floats, str | None]:
    """With NaN where a row has none; and the reference system."""
    shapes = read_shapes(table, "point", reading)
    rows, means = _means(shapes)
    xy = np.full((table.size, 2), np.nan)
    xy[rows] = means
    return xy, shapes.crs


def _means(shapes: Shapes) -> tuple[Indices, Floats]:
    """A feature of several points is served at their mean."""
    rows, of_point = np.unique(shapes.row[shapes.part], return_inverse=True)
    sums = np.column_stack([np.bincount(of_point, axis) for axis in shapes.points.T])
    return rows, sums / np.bincount(of_point)[:, None]


def _from_columns(table: Table, edges: EdgeList, kind: str, reading: Reading) -> VertexTable:
    """A table whose coordinates are the map's own, or are named as longitude and latitude."""
    x, y = (table.pick(axis, None) for axis in "xy")
    assert x is not None and y is not None
    points = np.column_stack([read_floats(table, column, reading) for column in (x, y)])
    if not table.size:
        raise InputError("the vertex table has no rows")
    if not (np.abs(points) < 1e100).all():
        row, axis = np.argwhere(~(np.abs(points) < 1e100))[0]
        raise table.error(row, (x, y)[axis], "the coordinate is missing or not finite; correct it")
    crs = WGS84 if names.is_longitude(table.names[x]) else None
    return to_nearest(table, np.arange(table.size), points, crs, edges, kind, reading)


def _on_this_piece(
    table: Table, rows: Indices, points: Floats, edges: EdgeList, metric: Metric, reading: Reading
) -> tuple[Indices, Floats]:
    assert edges.geometry is not None and edges.elsewhere is not None
    own = edges.geometry.segments(as_lines=reading.options.attach == "line")
    gap, other_gap = (nearest_segments(*ends, points, metric)[2] for ends in (own, edges.elsewhere))
    if len(away := rows[other_gap < gap]):
        reading.warn(
            f"left out {count(len(away), 'point')} nearer to another piece of the input "
            f"(first: {table.place(away[0])})"
        )
    return rows[other_gap >= gap], points[other_gap >= gap]


def to_nearest(
    table: Table,
    rows: Indices,
    points: Floats,
    crs: str | None,
    edges: EdgeList,
    kind: str,
    reading: Reading,
) -> VertexTable:
    """Row rows[i] is at points[i]. Without a demand, each point counts 1."""
    geometry = edges.geometry
    assert geometry is not None
    if np.isnan(geometry.xy).any():
        raise InputError("points need x and y for every vertex of the network; complete those")
    own_crs = geometry.crs or (WGS84 if crs and geometry.is_lonlat else None)
    if crs and own_crs and crs != own_crs:
        points = transform(points, crs, own_crs)
    xy = geometry.xy
    metric = Metric(own_crs, np.concatenate((xy, points)))
    if edges.elsewhere is not None:
        rows, points = _on_this_piece(table, rows, points, edges, metric, reading)
        if not len(rows):
            return VertexTable(table, rows, rows, reading)
    far = metric.distance(xy.min(axis=0)[None], xy.max(axis=0)[None])[0]
    if reading.options.attach == "line" and len(edges.source):
        typical = float(np.median(metric.distance(xy[edges.source], xy[edges.target])))
        far, ids = min(far, max(2 * typical, far / 20)), own_ids(table, kind, reading)
        vertex, gap = attach(edges, points, [ids[row] for row in rows], kind, metric, reading)
        reading.used["points"] = "each a vertex, at the nearest place on a line"
    else:
        vertex, _, gap = nearest_segments(xy, xy, points, metric)
        reading.used["points"] = "each at its nearest vertex"
    if gap.max() > far:
        others = int((gap > far).sum()) - 1
        also = f", and {others:,} more are over {far:.3g}" if others else ""
        reading.warn(
            f"{table.place(rows[gap.argmax()])} is {gap.max():.3g} ({metric.unit}) from the "
            f"network{also}; that gap adds no length, so check the coordinates"
        )

    stated = reading.options.demand is not None or names.candidates(table.names, "demand")
    if reading.wants("demand") and not stated:
        table.warn_of_unused(
            [
                *names.of_vertices(table.names),
                *filter(None, [table.index]),
                *names.matching(table.names, r"\w*id\d*"),
            ],
            "each point counts 1",
            "demand",
            reading,
        )
        load, last, ones = table.load, len(table.names), [1] * table.size
        table = replace(
            table, names=[*table.names, "demand"], load=lambda i: ones if i == last else load(i)
        )
        table.titles = table.titles | {last: "1 for each point"}
    return VertexTable(table, rows, vertex, reading)
