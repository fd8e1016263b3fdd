"""A table's column of geometry, as the points of its lines or its points."""

import re
from typing import Any, NamedTuple

import numpy as np

from ..._model.crs import WGS84, parse_crs, stated_crs
from ..._model.errors import InputError
from ..._model.labels import is_missing
from ..._model.numbers import Floats, Indices
from ..._model.words import count, quote
from ..columns.table import Table, as_list, is_empty_text
from ..reading import Reading
from .metric import shapely

_TYPES = {"line": (1, 2), "point": (0,)}  # Shapely's type ids


class Shapes(NamedTuple):
    points: Floats
    part: Indices  # that each point belongs to
    row: Indices  # that each part belongs to
    crs: str | None


def read_shapes(table: Table, kind: str, reading: Reading) -> Shapes:
    """The parts of this kind. They may be none."""
    shapes, crs = _parsed(table)
    parts, row = shapely.get_parts(shapes, return_index=True)
    parts, nested = shapely.get_parts(parts, return_index=True)
    usable = np.isin(shapely.get_type_id(parts), _TYPES[kind]) & ~shapely.is_empty(parts)
    parts, row = parts[usable], row[nested][usable]
    points, part = shapely.get_coordinates(parts, return_index=True)
    if not (is_sane := (np.abs(points) < 1e100).all(axis=1)).all():
        place = table.place(row[part[is_sane.argmin()]])
        raise InputError(f"{place}: a coordinate is not a finite number of sane size; correct it")
    return Shapes(points, part, row, _settled_crs(crs, points, kind, reading))


def of_every_row(table: Table, kind: str, reading: Reading) -> Shapes:
    """As `read_shapes`, where rows without such a shape are lost."""
    shapes = read_shapes(table, kind, reading)
    if not len(shapes.row):
        flag = "--layer" if kind == "line" else "--vertices-layer"
        raise InputError(f"the layer has no {kind}s; choose another file, or give {flag}")
    if len(skipped := np.setdiff1d(np.arange(table.size), shapes.row)):
        reading.warn(
            f"left out {count(len(skipped), 'feature')} with no {kind} "
            f"(first: {table.place(skipped[0])})"
        )
    return shapes


def _parsed(table: Table) -> tuple[Any, str | None]:
    assert table.shapes is not None
    cells, crs = as_list(table.load(table.shapes)), stated_crs(table.crs)
    shapes = np.full(len(cells), None, object)
    for row, cell in enumerate(cells):
        if isinstance(cell, str) and (stated := re.match(r"(?i)SRID=(\d+);", cell)):
            cell, crs = cell[stated.end() :], f"EPSG:{stated[1]}"
        try:
            shapes[row] = _shape(cell)
        except (shapely.errors.ShapelyError, TypeError, ValueError, KeyError, NotImplementedError):
            problem = f"{quote(cell)} is not WKT or WKB of lines or points; export it as such"
            raise table.error(row, table.shapes, problem) from None
    if crs is None and (code := shapely.get_srid(shapes).max(initial=0)) > 0:
        crs = f"EPSG:{code}"
    return shapes, crs


def _shape(cell: Any) -> Any:
    if is_missing(cell) or is_empty_text(cell):
        return None
    if isinstance(cell, shapely.Geometry):
        return cell
    if isinstance(cell, dict):  # GeoArrow: a point, a list of points, or a list of those
        return shapely.Point(cell["x"], cell["y"])
    if isinstance(cell, list) and cell:
        lines = cell if isinstance(cell[0], list) else [cell]
        return shapely.MultiLineString([[(at["x"], at["y"]) for at in line] for line in lines])
    with np.errstate(all="ignore"):
        if isinstance(cell, str) and not cell.startswith("0"):
            return shapely.from_wkt(cell)
        if isinstance(cell, str | bytes):
            return shapely.from_wkb(cell)
    raise TypeError


def _settled_crs(stated: str | None, points: Floats, kind: str, reading: Reading) -> str | None:
    asked = reading.options.crs
    if asked is None or stated is None:
        return stated or asked
    # GeoJSON claims WGS 84 by default; if its numbers cannot be that, --crs speaks for it.
    if stated == WGS84 and (np.abs(points) > (180, 90)).any():
        return asked
    if kind == "point":
        return stated
    if not parse_crs(asked).equals(parse_crs(stated), ignore_axis_order=True):
        reading.warn(
            f"it states the system {parse_crs(stated).name}, but its numbers are read as "
            f"{asked}; --crs does not reproject"
        )
    return asked
