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
from .metric import least_of_each, shapely

_POINT, _LINES, _POLYGON = 0, (1, 2), 3  # Shapely's type ids


class Shapes(NamedTuple):
    points: Floats
    part: Indices  # that each point belongs to
    row: Indices  # that each part belongs to
    crs: str | None

    def spans(self, rows: int) -> tuple[Indices, Indices]:
        """Where each row's points start and stop."""
        bounds = np.searchsorted(self.row[self.part], np.arange(rows + 1))
        return bounds[:-1].copy(), bounds[1:].copy()


def _parts(table: Table) -> tuple[Any, Indices, str | None]:
    """Every simple shape that is not empty, the row of each, and the stated reference system."""
    shapes, crs = _parsed(table)
    parts, row = shapely.get_parts(shapes, return_index=True)
    parts, nested = shapely.get_parts(parts, return_index=True)
    points, part = shapely.get_coordinates(parts, return_index=True)
    if not (is_sane := (np.abs(points) < 1e100).all(axis=1)).all():
        place = table.place(row[nested][part[is_sane.argmin()]])
        raise InputError(f"{place}: a coordinate is not a finite number of sane size; correct it")
    is_filled = ~shapely.is_empty(parts)
    return parts[is_filled], row[nested][is_filled], crs


def read_lines(table: Table, reading: Reading) -> Shapes:
    """They may be none."""
    parts, row, crs = _parts(table)
    is_line = np.isin(shapely.get_type_id(parts), _LINES)
    points, part = shapely.get_coordinates(parts[is_line], return_index=True)
    return Shapes(points, part, row[is_line], _settled_crs(crs, points, "line", reading))


def point_of_each_row(table: Table, reading: Reading) -> tuple[Floats, str | None, Floats | None]:
    """x and y, or NaN; their reference system; and z. Areas and clusters go by their centroid.

    An area whose centroid lies outside it goes by a point inside its largest part.
    """
    parts, row, crs = _parts(table)
    kind = shapely.get_type_id(parts)
    is_usable = (kind == _POINT) | (kind == _POLYGON)
    parts, row = parts[is_usable], row[is_usable]
    is_area = shapely.area(parts) > 0
    weight = np.where(is_area, shapely.area(parts), 1)
    middles = np.where(kind[is_usable] == _POINT, parts, shapely.centroid(parts))
    axes = shapely.get_coordinates(middles, include_z=True).T
    total = np.bincount(row, weight, table.size)[row]
    xyz = np.full((table.size, 3), np.nan)
    xyz[row] = 0
    np.add.at(xyz, row, (axes * weight / total).T)
    _move_inside(xyz[:, :2], parts[is_area], row[is_area])
    z = xyz[:, 2] if np.isfinite(xyz[:, 2]).all() else None
    return xyz[:, :2], _settled_crs(crs, xyz[:, :2], "point", reading), z


def _move_inside(xy: Floats, polygons: Any, row: Indices) -> None:
    holds = shapely.intersects_xy(polygons, *xy[row].T)
    is_outside = ~np.isin(row, row[holds])
    polygons, row = polygons[is_outside], row[is_outside]
    largest = least_of_each(row, -shapely.area(polygons))
    xy[row[largest]] = shapely.get_coordinates(shapely.point_on_surface(polygons[largest]))


def warn_of_rows_without(kind: str, table: Table, rows: Indices, reading: Reading) -> None:
    """`rows` have a line or a point, and the others are lost."""
    if not len(rows):
        held = sorted({f"{part.geom_type.lower()}s" for part in _parts(table)[0][:1000]})
        flag = "--layer" if kind == "line" else "--vertices-layer"
        cure = "points and polygons are customers or sites, for --vertices beside a network; "
        raise InputError(
            f"the layer has no {kind}s{', only ' if held else ''}{' and '.join(held)}; "
            f"{cure if held and kind == 'line' else ''}choose another file, or give {flag}"
        )
    if len(skipped := np.setdiff1d(np.arange(table.size), rows)):
        reading.warn(
            f"left out {count(len(skipped), 'feature')} with no {kind} "
            f"(first: {table.place(skipped[0])})"
        )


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
