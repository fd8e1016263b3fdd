"""Give the offsets and demands of points to the nearest vertices of a map."""

from dataclasses import replace

import numpy as np

from ..._model.crs import WGS84, transform
from ..._model.errors import InputError
from ..._model.geometry import Geometry
from ..._model.numbers import Floats, Indices
from ..columns import names
from ..columns.amounts import read_floats
from ..columns.table import Table
from ..reading import Reading
from ..tables.vertex_tables import VertexTable
from .metric import Metric, Segments, least_of_each
from .shapes import Shapes, of_every_row, read_shapes


def by_place(table: Table, geometry: Geometry, reading: Reading) -> VertexTable:
    if table.shapes is None:
        return _from_columns(table, geometry, reading)
    shapes = of_every_row(table, "point", reading)
    rows, means = _means(shapes)
    return to_nearest(table, rows, means, shapes.crs, geometry, reading)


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


def _from_columns(table: Table, geometry: Geometry, reading: Reading) -> VertexTable:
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
    return to_nearest(table, np.arange(table.size), points, crs, geometry, reading)


def to_nearest(
    table: Table,
    rows: Indices,
    points: Floats,
    crs: str | None,
    geometry: Geometry,
    reading: Reading,
) -> VertexTable:
    """Row rows[i] is at points[i]. Without a demand, each point counts 1."""
    if crs and geometry.crs and crs != geometry.crs:
        points = transform(points, crs, geometry.crs)
    xy = geometry.xy
    metric = Metric(geometry.crs, np.concatenate((xy, points)))
    both = np.concatenate((xy, points))
    seam = metric.seam_for(both, both)
    xy, points = metric.unwrapped(xy, seam), metric.unwrapped(points, seam)
    vertices = Segments(xy, xy, metric)
    rough = vertices.roughly_nearest(points)
    bound = vertices.approach(points[rough[0]], rough[1])[1]
    point, vertex, _, gap = vertices.within(points[rough[0]], bound)
    point, vertex, gap = (
        np.r_[rough[0][point], rough[0]],
        np.r_[vertex, rough[1]],
        np.r_[gap, bound],
    )
    nearest = least_of_each(point, gap)
    rows, vertex, gap = rows[point[nearest]], vertex[nearest], gap[nearest]
    if gap.max() > metric.distance(xy.min(axis=0)[None], xy.max(axis=0)[None])[0]:
        reading.warn(
            f"{table.place(rows[gap.argmax()])} is {gap.max():.3g} ({metric.unit}) from the "
            "network; check its coordinates"
        )
    reading.used["points"] = "each at its nearest vertex"

    stated = reading.options.demand is not None or names.candidates(table.names, "demand")
    if reading.wants("demand") and not stated:
        table.warn_of_unused(
            [*names.of_vertices(table.names), *filter(None, [table.index])],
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
