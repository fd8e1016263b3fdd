"""The coordinates of customers and sites, and what they say about a key."""

import itertools
from contextlib import suppress

import numpy as np

from ..._model.crs import WGS84, transform
from ..._model.errors import InputError, MissingExtraError
from ..._model.geometry import Geometry
from ..._model.numbers import Floats, Indices
from ..columns import names
from ..columns.table import Table
from ..reading import Reading
from ..roles.coordinates import Points, in_columns, usual_points

_MOST_PAIRS = 20_000_000  # of a row and a vertex, whose distance a check may measure
_MOST_NUMERIC = 8  # Every pair of so many columns is tried as x and y.


def points_by_name(table: Table, reading: Reading) -> Points | None:
    if (points := usual_points(table, reading)) is not None:
        return points
    pairs = [pair for pair in names.axis_pairs(table.names) if all(map(table.looks_numeric, pair))]
    return in_columns(table, *pairs[0], reading) if len(pairs) == 1 else None


def points_by_values(
    table: Table, columns: list[int], geometry: Geometry, reading: Reading
) -> Points | None:
    """The two columns whose numbers lie all over the network, and nearest to its vertices."""
    some, fits = table.only(np.arange(min(table.size, 50))), []
    numeric = [i for i in table.spare_numbers() if i in columns]
    numeric = (names.of_vertices(table.names, "xy") + numeric)[:_MOST_NUMERIC]
    systems = [None] if geometry.crs in (None, WGS84) else [None, WGS84]
    for (x, y), crs in itertools.product(itertools.permutations(numeric, 2), systems):
        with suppress(InputError, MissingExtraError):
            points = in_columns(some, x, y, Reading(reading.options))._replace(crs=crs, z=None)
            if crs is None or could_be_degrees(points.xy):
                own, vertices = _flattened(points, geometry)
                if _lie_on(own, vertices):
                    fits.append((_gaps(own[:10], vertices).mean(), x, y, crs))
    if not fits:
        return None
    _, x, y, crs = min(fits, key=lambda fit: fit[0])
    return in_columns(table, x, y, reading)._replace(crs=crs)


def _lie_on(points: Floats, vertices: Floats) -> bool:
    """Small counts lie on any map that holds (0, 0), so some point must be far from that."""
    margin = extent(vertices) / 10
    low, high = np.nanmin(vertices, axis=0) - margin, np.nanmax(vertices, axis=0) + margin
    is_telling = np.abs(points).max() > margin
    return bool(is_telling and ((points >= low) & (points <= high)).all())


def misplaced_rows(
    points: Points, ids: Indices, geometry: Geometry
) -> tuple[Indices, float | None]:
    """Some rows that lie twice as far from their vertex as from the nearest; and their share.

    Row i names vertex ids[i], or none if that is -1. The share is None if the points cannot be
    compared with the network, or lie far from all of it.
    """
    try:
        own, vertices = _flattened(points, geometry)
    except (InputError, MissingExtraError):
        return ids[:0], None
    to_named = np.linalg.norm(own - vertices[ids], axis=1)
    rows = np.flatnonzero((ids >= 0) & ~np.isnan(to_named))
    apart = rows[to_named[rows] > extent(vertices) / 1000]  # Less than that may be rounding.
    if not len(rows) or not len(apart):
        return apart, 0.0 if len(rows) else None
    tried = apart[:: 1 + len(apart) // max(_MOST_PAIRS // len(vertices), 20)][:1000]
    to_nearest = _gaps(own[tried], vertices)
    if 2 * len(apart) > len(rows) and np.median(to_nearest) > extent(vertices):
        return ids[:0], None
    is_misplaced = to_named[tried] > 2 * to_nearest
    return tried[is_misplaced], float(is_misplaced.mean()) * len(apart) / len(rows)


def on_the_map(points: Points, geometry: Geometry) -> tuple[Floats, str | None]:
    """x and y in the network's reference system, and that system if it is known."""
    crs = geometry.crs or (WGS84 if points.crs and geometry.is_lonlat else None)
    xy = points.xy.copy()
    is_known = ~np.isnan(xy).any(axis=1)
    if crs and points.crs and crs != points.crs and is_known.any():
        xy[is_known] = transform(xy[is_known], points.crs, crs)
    elif points.crs == WGS84 and not crs and not could_be_degrees(geometry.xy):
        # GeoJSON claims degrees for any numbers. True ones are bunched, beside lengths.
        is_bunched = len(points.columns) > 1 or extent(xy) < extent(geometry.xy) / 100
        if is_bunched and could_be_degrees(xy):
            raise InputError(
                "the points are in longitude and latitude, but the network's coordinates are not, "
                "and have no reference system; give the network's with --crs (Python: crs=)"
            )
    return xy, crs


def heights_of(points: Points, geometry: Geometry) -> Floats | None:
    """The points' z, if the network has one too. Metres of height do not go with degrees."""
    if points.z is None or geometry.z is None:
        return None
    return None if geometry.is_lonlat and extent(geometry.xy) < 5 else points.z


def extent(xy: Floats) -> float:
    """The diagonal of the box round the points."""
    xy = xy[~np.isnan(xy).any(axis=1)]
    return float(np.linalg.norm(np.ptp(xy, axis=0))) if len(xy) else 0.0


def could_be_degrees(xy: Floats) -> bool:
    return not (np.abs(xy) > (360, 90)).any()


def _flattened(points: Points, geometry: Geometry) -> tuple[Floats, Floats]:
    """The points and the vertices, where straight distances are roughly in proportion."""
    (own, crs), vertices = on_the_map(points, geometry), geometry.xy
    if (z := heights_of(points, geometry)) is not None and geometry.z is not None:
        return np.column_stack((own, z)), np.column_stack((vertices, geometry.z))
    stretch = (np.cos(np.radians(np.nanmean(vertices[:, 1]))), 1) if crs == WGS84 else (1, 1)
    return own * stretch, vertices * stretch


def _gaps(points: Floats, vertices: Floats) -> Floats:
    """To the nearest vertex, by brute force: a check of keys must work without the extra `geo`."""
    return np.sqrt([np.nanmin(((vertices - point) ** 2).sum(axis=1)) for point in points])
