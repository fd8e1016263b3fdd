"""True distances in a coordinate reference system, and searches for what is near."""

import math

import numpy as np

from ..._model.crs import parse_crs, period_of
from ..._model.errors import InputError, require
from ..._model.geometry import find_seam, past_seam
from ..._model.numbers import Floats, Indices
from ..._model.units import length_unit
from ..._model.words import option
from ..reading import Reading

pyproj, shapely = require("pyproj", "geo"), require("shapely", "geo")

Heights = tuple[Floats, Floats, Floats]  # z of the starts and ends of segments, and of points


class Metric:
    """Geodesic metres for lon/lat and Mercator; otherwise the plane's own unit."""

    def __init__(self, crs: str | None, points: Floats) -> None:
        self.geod, self.unit, self.period = None, "the coordinates' unit", None
        self.stretch = np.ones(2)
        self.metres: float | None = None  # in a unit of distance
        if crs is None:
            return
        parsed = parse_crs(crs)
        parsed = parsed.source_crs if parsed.is_bound else parsed
        if parsed.axis_info:
            self.unit = parsed.axis_info[0].unit_name.replace("metre", "metres")
            self.metres = parsed.axis_info[0].unit_conversion_factor
        self.period = period_of(crs)
        if self.period is None:
            return
        self.unit, self.degrees, self.unproject = "geodesic metres", 360 / self.period, None
        self.metres = 1.0
        if parsed.is_geographic:
            self.geod = parsed.get_geod()
        else:
            self.geod = pyproj.Geod(ellps="WGS84")
            self.unproject = pyproj.Proj(parsed)
        if parsed.is_geographic and (np.abs(points * self.degrees) > (360.001, 90.001)).any():
            raise InputError(
                f"the coordinates are not longitude and latitude, as {parsed.name} requires; "
                f"say what they are with {option('crs')}"
            )
        self.stretch = np.maximum(self.scale(points.mean(axis=0, keepdims=True))[0], 1e-9)

    def note_measuring(self, reading: Reading) -> None:
        """Say that the lengths are measured along the lines, and in what."""
        reading.used["length"] = f"the lines, in {self.unit}"
        if symbol := length_unit(self.unit.rpartition(" ")[2]):
            reading.units["length"] = symbol

    def seam_for(self, a: Floats, b: Floats) -> float | None:
        """As `find_seam`, for steps between points. A search for what is near needs it."""
        return None if self.period is None else find_seam(a[:, 0], b[:, 0], self.period)

    def unwrapped(self, xy: Floats, seam: float | None) -> Floats:
        return xy if seam is None or self.period is None else past_seam(xy, seam, self.period)

    def wrapped(self, xy: Floats, seam: float | None) -> Floats:
        """Undo `unwrapped`, and the rounding that it brought."""
        if seam is None or self.period is None:
            return xy
        moved, is_past = xy.copy(), xy[:, 0] > self.period / 2
        digits = 14 - int(math.log10(self.period))
        moved[is_past, 0] = np.round(moved[is_past, 0] - self.period, digits)
        return moved

    def _lonlat(self, xy: Floats) -> tuple[Floats, Floats]:
        """With two more points, which keep pyproj from taking an array of one for a scalar."""
        x, y = np.concatenate((xy, np.zeros((2, 2)))).T
        if self.unproject is not None:
            lon, lat = self.unproject(x, y, inverse=True)
            return lon, lat
        return x * self.degrees, (y * self.degrees).clip(-90, 90)

    def distance(self, a: Floats, b: Floats) -> Floats:
        if self.geod is None:
            return np.asarray(np.hypot(*(a - b).T))
        return np.asarray(self.geod.inv(*self._lonlat(a), *self._lonlat(b))[2])[:-2]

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
        share = _share((b - a) * scale, (points - a) * scale)
        return share, self.metric.distance(points, a + share[:, None] * (b - a))


def nearest_segments(
    a: Floats, b: Floats, points: Floats, metric: Metric, heights: Heights | None = None
) -> tuple[Indices, Floats, Floats]:
    """For each point: its nearest of the segments a-b, the share along that, and the gap."""
    seam = metric.seam_for(np.concatenate((a, points)), np.concatenate((b, points)))
    start, points = metric.unwrapped(a, seam), metric.unwrapped(points, seam)
    segments = Segments(start, start if a is b else metric.unwrapped(b, seam), metric)

    def approach(point: Indices, segment: Indices) -> tuple[Floats, Floats]:
        if heights is None:
            return segments.approach(points[point], segment)
        first, last, own = (
            np.column_stack((xy[at], z[at]))
            for xy, z, at in zip((a, b, points), heights, (segment, segment, point), strict=True)
        )
        share = _share(last - first, own - first)
        return share, np.linalg.norm(first + share[:, None] * (last - first) - own, axis=1)

    # A rough guess bounds the gap, and so the search. Heights widen that, so few go at a time.
    found, step = [], len(points) if heights is None else 250
    guessed, guess = segments.roughly_nearest(points)
    for at in range(0, len(points), step):
        some, rough = guessed[at : at + step], guess[at : at + step]
        reach = approach(some, rough)[1]
        if heights is not None:  # No segment is nearer in height than the nearest of all.
            ends, z = np.r_[heights[0], heights[1]], heights[2][some]
            reach = np.sqrt((reach**2 - (z - z.clip(ends.min(), ends.max())) ** 2).clip(min=0))
        point, segment = segments.within(points[some], reach)[:2]
        point, segment = np.r_[some[point], some], np.r_[segment, rough]
        share, gap = approach(point, segment)
        nearest = least_of_each(point, gap)
        found.append((segment[nearest], share[nearest], gap[nearest]))
    segment, share, gap = (np.concatenate(column) for column in zip(*found, strict=True))
    return segment, share, gap


def _share(way: Floats, aside: Floats) -> Floats:
    """How far along each `way` the point that lies `aside` from its start is nearest."""
    square = (way * way).sum(axis=1)
    return np.asarray(((way * aside).sum(axis=1) / np.where(square > 0, square, 1)).clip(0, 1))


def least_of_each(group: Indices, value: Floats) -> Indices:
    """The index of the least value in each group."""
    order = np.lexsort((value, group))
    least: Indices = order[np.diff(group[order], prepend=-1) != 0]
    return least
