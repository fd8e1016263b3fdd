"""True distances in a coordinate reference system, and searches for what is near."""

import math

import numpy as np

from ..._model.crs import parse_crs
from ..._model.errors import InputError, require
from ..._model.numbers import Floats, Indices
from ..._model.words import option

pyproj, shapely = require("pyproj", "geo"), require("shapely", "geo")

_WEB_MERCATOR = ("Pseudo Mercator", "Mercator_Auxiliary_Sphere", "+proj=merc +a=6378137 +b=6378137")


class Metric:
    """Geodesic metres for lon/lat and Web Mercator; otherwise the plane's own unit."""

    def __init__(self, crs: str | None, points: Floats) -> None:
        self.geod, self.unit = None, "the coordinates' unit"
        self.stretch = np.ones(2)
        if crs is None:
            return
        parsed = parse_crs(crs)
        parsed = parsed.source_crs if parsed.is_bound else parsed
        method = parsed.coordinate_operation.method_name if parsed.is_projected else ""
        method = f"{method} {crs}"
        self.mercator = any(mark in method for mark in _WEB_MERCATOR)
        factor = parsed.axis_info[0].unit_conversion_factor if parsed.axis_info else 1.0
        if parsed.axis_info:
            self.unit = parsed.axis_info[0].unit_name.replace("metre", "metres")
        if parsed.is_geographic or self.mercator:
            self.geod = pyproj.Geod(ellps="WGS84") if self.mercator else parsed.get_geod()
            self.degrees = math.degrees(1 / 6378137 if self.mercator else factor)
            self.unit = "geodesic metres"
            if not self.mercator and (np.abs(points * self.degrees) > (360.001, 90.001)).any():
                raise InputError(
                    f"the coordinates are not longitude and latitude, as {parsed.name} requires; "
                    f"say what they are with {option('crs')}"
                )
            self.stretch = np.maximum(self.scale(points.mean(axis=0, keepdims=True))[0], 1e-9)

    def wrapped(self, xy: Floats) -> Floats:
        """The same places, with 180 degrees west written as 180 degrees east."""
        if self.geod is None:
            return xy
        moved = xy.copy()
        moved[np.abs(xy[:, 0] * self.degrees + 180) < 1e-12, 0] *= -1
        return moved

    def _lonlat(self, xy: Floats) -> tuple[Floats, Floats]:
        lon, lat = (xy * self.degrees).T
        if self.mercator:
            lat = np.degrees(2 * np.arctan(np.tanh(np.radians(lat) / 2)))
        return lon, lat.clip(-90, 90)

    def distance(self, a: Floats, b: Floats) -> Floats:
        if self.geod is None:
            return np.asarray(np.hypot(*(a - b).T))
        # Padding keeps pyproj from taking an array of one number for a scalar.
        ends = (np.append(axis, (0.0, 0.0)) for axis in (*self._lonlat(a), *self._lonlat(b)))
        return np.asarray(self.geod.inv(*ends)[2])[:-2]

    def scale(self, xy: Floats) -> Floats:
        """How far a unit of x and a unit of y go, at each point."""
        if self.geod is None:
            return np.ones_like(xy)
        step = 1e-4 / self.degrees
        inward = np.where(xy > 0, -step, step)
        return np.column_stack([self.distance(xy, xy + inward * axis) for axis in np.eye(2)]) / step


class Segments:
    """Straight pieces from a[i] to b[i], indexed for searches by true distance."""

    def __init__(self, a: Floats, b: Floats, metric: Metric) -> None:
        self.a, self.b, self.metric = a, b, metric
        shapes = (
            shapely.points(a * metric.stretch)
            if a is b
            else shapely.linestrings(np.stack((a, b), axis=1) * metric.stretch)
        )
        self.index = shapely.STRtree(shapes)

    def within(
        self, points: Floats, reach: float | Floats
    ) -> tuple[Indices, Indices, Floats, Floats]:
        """Each (point, segment) that near: their indices, the share along the segment, the gap."""
        reach = np.broadcast_to(reach, len(points))
        shrunk = np.maximum((self.metric.scale(points) / self.metric.stretch).min(axis=1), 1e-6)
        flat = shapely.points(points * self.metric.stretch)
        point, segment = self.index.query(flat, "dwithin", 1.01 * reach / shrunk)
        share, gap = self.approach(points[point], segment)
        near = gap <= reach[point]
        return point[near], segment[near], share[near], gap[near]

    def roughly_nearest(
        self, points: Floats, limit: float | None = None
    ) -> tuple[Indices, Indices]:
        """(point, segment), as on a flat map of the whole area."""
        flat = shapely.points(points * self.metric.stretch)
        point, segment = self.index.query_nearest(flat, max_distance=limit, all_matches=False)
        return point, segment

    def approach(self, points: Floats, segment: Indices) -> tuple[Floats, Floats]:
        """Where along its segment each point is nearest, and how near."""
        a, b, scale = self.a[segment], self.b[segment], self.metric.scale(points)
        way, aside = (b - a) * scale, (points - a) * scale
        square = (way * way).sum(axis=1)
        share = ((way * aside).sum(axis=1) / np.where(square > 0, square, 1)).clip(0, 1)
        return share, self.metric.distance(points, a + share[:, None] * (b - a))


def least_of_each(group: Indices, value: Floats) -> Indices:
    """The index of the least value in each group."""
    order = np.lexsort((value, group))
    least: Indices = order[np.diff(group[order], prepend=-1) != 0]
    return least
