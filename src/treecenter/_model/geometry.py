"""Where the vertices are, by id, and how the edges run between them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .crs import WGS84, parse_crs, period_of
from .numbers import Floats, Indices, Mask, taken


class Lines(NamedTuple):
    """The real course of each edge: edge i is points[start[i]:stop[i]], from its source."""

    source: Indices
    target: Indices
    start: Indices
    stop: Indices
    points: Floats
    along: Floats  # measured distance at each point; only differences within an edge matter


class Streets(NamedTuple):
    """What a map says of its lines. Line i is a part of street of_line[i]."""

    of_line: Indices
    name: list[str]  # empty where it has none
    has_access: Mask  # False for a motorway, a tunnel or a ferry, to which no point is attached
    is_extract: bool = True  # or else a graph that was made from one


class StreetNames(NamedTuple):
    """Each name once, and indices into those. Index 0 is the empty name."""

    names: list[str]
    of_line: Indices
    first: Indices  # by id: a street that the vertex lies on
    second: Indices  # another one, at a junction


@dataclass(frozen=True)
class Geometry:
    xy: Floats  # a row for each id; NaN where unknown
    crs: str | None = None
    planar: bool = False  # known not to be longitude and latitude, even without a CRS
    lines: Lines | None = None
    z: Floats | None = None  # for each id
    # The lengths of the last of the lines, which are no edges: loops, and the longer of parallels.
    spare: Floats = field(default_factory=lambda: np.empty(0))
    directed: bool = False  # whether the lines are arcs, each drawn from its tail
    streets: Streets | None = None

    @property
    def is_extract(self) -> bool:
        return self.streets is not None and self.streets.is_extract

    @cached_property
    def street_names(self) -> StreetNames | None:
        if self.streets is None or self.lines is None:
            return None
        number = {name: i for i, name in enumerate(dict.fromkeys(["", *self.streets.name]))}
        of_line = np.array([number[name] for name in self.streets.name])[self.streets.of_line]
        ends, own = np.concatenate(self.lines[:2]), np.tile(of_line, 2)
        first, second = np.zeros((2, len(self.xy)), np.int64)
        np.maximum.at(first, ends, own)
        np.maximum.at(second, ends, np.where(own == first[ends], 0, own))
        return StreetNames(list(number), of_line, first, second)

    @cached_property
    def period(self) -> float | None:
        """How far x goes round the earth, if these vertices may lie across the antimeridian."""
        x = self.xy[:, 0] if self.lines is None else self.lines.points[:, 0]
        x = x[~np.isnan(x)]
        if self.crs is None or not len(x) or not x.min() < 0 < x.max() - 90:
            return None
        if self.crs == WGS84:
            return 360.0
        return period_of(self.crs)

    def continuous(self, u: Indices, v: Indices) -> "Geometry":
        """For drawing the edges u[i]-v[i]: with x running on across the antimeridian."""
        if self.period is None:
            return self
        seam = find_seam(self.xy[u, 0], self.xy[v, 0], self.period)
        if seam is None:
            return self
        lines = self.lines
        if lines is not None:
            lines = lines._replace(points=past_seam(lines.points, seam, self.period))
        return replace(self, xy=past_seam(self.xy, seam, self.period), lines=lines)

    @cached_property
    def is_lonlat(self) -> bool:
        """Without a reference system: within range, and unlike the round numbers of a drawing."""
        xy = self.xy[~np.isnan(self.xy).any(axis=1)]
        if self.planar or (np.abs(xy) > (360, 90)).any():
            return False
        if self.crs in (None, WGS84):
            return self.crs is not None or bool((xy % 0.5).any())
        return bool(parse_crs(self.crs).is_geographic)

    @cached_property
    def _edge_index(self) -> tuple[NDArray[np.int64], Indices]:
        assert self.lines is not None
        keys = edge_keys(self.lines.source, self.lines.target, self.directed)
        order = np.argsort(keys, kind="stable")
        return keys[order], order

    def line_numbers(self, u: Indices, v: Indices) -> Indices:
        """Which of `lines` join u[i] and v[i]."""
        keys, order = self._edge_index
        return order[np.searchsorted(keys, edge_keys(u, v, self.directed))]

    def course(self, u: int, v: int) -> tuple[Floats, Floats]:
        """The points from u to its neighbour v, and the share of the way that each has gone."""
        if self.lines is None:
            return self.xy[[u, v]], np.array([0.0, 1.0])
        (i,) = self.line_numbers(np.array([u]), np.array([v]))
        span = slice(self.lines.start[i], self.lines.stop[i])
        points, along = self.lines.points[span], self.lines.along[span]
        share = (along - along[0]) / (along[-1] - along[0] or 1)
        if self.lines.source[i] == u:
            return points, share
        return points[::-1], 1 - share[::-1]

    def point(self, u: int, v: int, share: float) -> tuple[float, float]:
        """The point that lies `share` of the way from u to its neighbour v."""
        points, shares = self.course(u, v)
        xs, ys = points.T
        if self.period is None or np.abs(np.diff(xs)).max() <= self.period / 2:
            return float(np.interp(share, shares, xs)), float(np.interp(share, shares, ys))
        x = float(np.interp(share, shares, np.unwrap(xs, period=self.period)))
        return math.remainder(x, self.period), float(np.interp(share, shares, ys))

    def open_lines(self) -> Mask:
        """Which of the lines a point may be attached to. That is all, rather than none."""
        assert self.lines is not None
        if (
            self.streets is None
            or not (is_open := self.streets.has_access[self.streets.of_line]).any()
        ):
            return np.ones(len(self.lines.source), bool)
        return is_open

    def open_vertices(self) -> Indices:
        """The ids that a point may go to."""
        if self.lines is None or not self.is_extract:
            return np.arange(len(self.xy))
        is_open = self.open_lines()
        return np.union1d(self.lines.source[is_open], self.lines.target[is_open])

    def segments(self, as_lines: bool, among: Mask | None = None) -> tuple[Floats, Floats]:
        """The ends of each straight step of the lines, or else each vertex twice; of these ids."""
        if not as_lines or self.lines is None or not len(self.lines.source):
            xy = self.xy if among is None else self.xy[among]
            xy = xy[~np.isnan(xy).any(axis=1)]
            return xy, xy
        lines = self.lines
        own = slice(None) if among is None else among[lines.source]
        steps = spans(lines.start[own], lines.stop[own] - 1)[0]
        return lines.points[steps], lines.points[steps + 1]

    def with_lines(self, kept: Indices) -> "Geometry":
        """With the lines of only these edges."""
        if self.lines is None:
            return self
        source, target, start, stop = (column[kept] for column in self.lines[:4])
        streets = self.streets and self.streets._replace(of_line=self.streets.of_line[kept])
        lines = Lines(source, target, start, stop, *self.lines[4:])
        return replace(self, lines=lines, streets=streets)

    def subset(self, ids: Indices, u: Indices, v: Indices) -> "Geometry":
        """Only the sorted `ids`, numbered afresh, and the edges u[i]-v[i] among them."""
        part = replace(self, xy=self.xy[ids], z=taken(self.z, ids))
        if (lines := self.lines) is None:
            return part
        last = np.arange(len(lines.source) - len(self.spare), len(lines.source))
        is_own = np.isin(lines.source[last], ids) & np.isin(lines.target[last], ids)
        kept = np.r_[self.line_numbers(u, v), last[is_own]]
        points, bounds = spans(lines.start[kept], lines.stop[kept])
        source, target = (np.searchsorted(ids, end[kept]) for end in lines[:2])
        lines = Lines(
            source, target, bounds[:-1], bounds[1:], lines.points[points], lines.along[points]
        )
        return replace(part.with_lines(kept), lines=lines, spare=self.spare[is_own])


def lines_through(
    xy: Floats, ends: Sequence[Sequence[int]], bends: Sequence[Sequence[Sequence[float]]]
) -> Lines:
    """The courses of edges that run straight from each of their bends to the next."""
    source, target = np.array(ends, np.int32).reshape(-1, 2).T
    sizes = np.array([len(own) + 2 for own in bends], np.int64)
    stop = np.cumsum(sizes)
    points, is_bend = np.empty((sizes.sum(), 2)), np.ones(sizes.sum(), bool)
    is_bend[stop - sizes] = is_bend[stop - 1] = False
    points[stop - sizes], points[stop - 1] = xy[source], xy[target]
    points[is_bend] = np.reshape([point for own in bends for point in own], (-1, 2))
    steps = np.nan_to_num(np.hypot(*np.diff(points, axis=0, prepend=points[:1]).T))
    steps[stop - sizes] = 0
    return Lines(source, target, stop - sizes, stop, points, np.cumsum(steps))


def find_seam(a: Floats, b: Floats, period: float) -> float | None:
    """Where to cut the world so that steps from a[i] to b[i], the short way, lie close together.

    That is in the widest gap which no step crosses. None if the antimeridian will do.
    """
    west, east = np.minimum(a, b), np.maximum(a, b)
    wraps = east - west > period / 2
    starts = np.r_[west[~wraps], east[wraps], np.full(wraps.sum(), -np.inf)]
    stops = np.r_[east[~wraps], np.full(wraps.sum(), np.inf), west[wraps]]
    order = np.argsort(starts)
    starts, reached = starts[order], np.maximum.accumulate(stops[order])
    gaps = starts[1:] - reached[:-1]
    if not len(gaps) or gaps.max() <= max(starts[0] + period - reached[-1], 0):
        return None
    return float(reached[gaps.argmax()] + gaps.max() / 2)


def past_seam(xy: Floats, seam: float, period: float) -> Floats:
    """The same places, with those west of the seam one turn further east."""
    moved = xy.copy()
    moved[xy[:, 0] < seam, 0] += period
    return moved


def edge_keys(u: Indices, v: Indices, directed: bool) -> NDArray[np.int64]:
    """One number for each edge or arc, which it shares with those that are parallel to it."""
    return arc_keys(u, v) if directed else pair_keys(u, v)


def pair_keys(u: Indices, v: Indices) -> NDArray[np.int64]:
    """One number for each unordered pair of ids."""
    return arc_keys(np.minimum(u, v), np.maximum(u, v))


def arc_keys(u: Indices, v: Indices) -> NDArray[np.int64]:
    """One number for each ordered pair of ids."""
    keys: NDArray[np.int64] = u.astype(np.int64) << 32 | v
    return keys


def spans(start: Indices, stop: Indices) -> tuple[Indices, Indices]:
    """The ranges start[i]:stop[i] one after another, and the bounds between them."""
    bounds = np.concatenate(([0], np.cumsum(stop - start)))
    return np.arange(bounds[-1]) + np.repeat(start - bounds[:-1], stop - start), bounds
