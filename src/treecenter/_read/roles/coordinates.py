"""Where the rows of a table are: by its shapes, or by its columns of coordinates."""

from typing import NamedTuple

import numpy as np

from ..._model.crs import WGS84, parse_crs, stated_crs
from ..._model.errors import InputError, MissingExtraError
from ..._model.geometry import Geometry
from ..._model.numbers import Floats, Indices
from ..columns import names
from ..columns.amounts import read_floats
from ..columns.table import Table
from ..reading import Reading


class Points(NamedTuple):
    xy: Floats  # for each row; NaN where it has no place
    crs: str | None = None
    z: Floats | None = None
    columns: tuple[int, ...] = ()  # that they come from


def usual_points(table: Table, reading: Reading) -> Points | None:
    """From shapes, from columns with the usual names, or from NetworkX's pairs named 'pos'."""
    if table.shapes is not None:
        from ..maps.shapes import point_of_each_row

        return Points(*point_of_each_row(table, reading), columns=(table.shapes,))
    x, y = (table.pick(axis, None) for axis in "xy")
    if x is not None and y is not None:
        return in_columns(table, x, y, reading)
    if table.noun != "attribute" or "pos" not in table.names:
        return None
    column = table.names.index("pos")
    try:
        xy = np.array(table.load(column), float)[:, :2]
    except (TypeError, ValueError, IndexError, OverflowError):
        return None
    return Points(xy, columns=(column,)) if xy.shape[1] == 2 and np.isfinite(xy).all() else None


def in_columns(table: Table, x: int, y: int, reading: Reading) -> Points:
    xy = np.column_stack([read_floats(table, column, reading) for column in (x, y)])
    xy[~(np.abs(xy) < 1e100)] = np.nan
    if names.are_degrees(table.names[x], table.names[y]):
        return Points(xy, WGS84, columns=(x, y))
    third = names.bare(table.names[x]).replace("x", "z")
    for z in (i for i in table.spare() if i != x and names.bare(table.names[i]) == third):
        if all(names.is_number(str(cell)) for cell in table.sample(z)):
            heights = read_floats(table, z, reading)
            if (np.abs(heights) < 1e100).all():
                return Points(xy, None, heights, (x, y, z))
    return Points(xy, columns=(x, y))


def vertex_geometry(
    table: Table, rows: Indices | slice, ids: Indices, n: int, crs: str | None, reading: Reading
) -> Geometry | None:
    """Row rows[i] places vertex ids[i]. No answer depends on that, so a fault only warns."""
    try:
        points = usual_points(table, reading)
    except (InputError, MissingExtraError) as error:
        reading.warn(f"coordinates are left out: {error}")
        return None
    if points is None or np.isnan(points.xy).all():
        return None
    table.taken.update(points.columns)
    xy, z = np.full((n, 2), np.nan), None
    xy[ids] = points.xy[rows]
    xy[np.isnan(xy).any(axis=1)] = np.nan
    if points.z is not None:
        z = np.zeros(n)
        z[ids] = points.z[rows]
    return Geometry(xy, reading.options.crs or points.crs or crs, z=z)


def checked_crs(crs: str | None, reading: Reading) -> str | None:
    """The reference system that a graph states, if it can be used."""
    if crs is None or (crs := stated_crs(crs.replace("epsg:", "EPSG:"))) in (None, WGS84):
        return crs
    try:
        parse_crs(str(crs))
    except (InputError, MissingExtraError) as error:
        reading.warn(f"its reference system is left out: {error}")
        return None
    return crs
