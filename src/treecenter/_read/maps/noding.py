"""From lines to a graph. Vertices are line ends, and the places where a line ends on another."""

from typing import NamedTuple

import numpy as np

from ..._model.geometry import Lines, spans
from ..._model.numbers import Floats, Indices, Ints
from .metric import Metric, Segments, least_of_each
from .snapping import Contacts, close_gaps, merge


class Noded(NamedTuple):
    xy: Floats  # of each vertex
    edges: Lines
    line: Indices  # that each edge is part of
    collapsed: int  # how many edges were so short that both ends became one vertex
    left_open: Floats  # loose ends near a line of their own piece


def node(points: Floats, line: Indices, metric: Metric, snap: float) -> Noded:
    """Line line[i] passes points[i]. Lines are numbered from 0, in order."""
    first = np.flatnonzero(np.diff(line, prepend=-1))
    ends = np.column_stack((first, np.append(first[1:], len(line)) - 1))
    rounding = 1e-12 * max(float(np.abs(points * metric.stretch).max()), 1e-100)
    reach = max(snap, rounding)

    xy, end_vertex = _meeting_points(points[ends.ravel()], metric, rounding)
    found = _contacts(points, line, ends, xy, end_vertex, metric, reach, rounding)
    cuts, near = found.only(found.gap <= rounding), found.only(found.gap > rounding)
    left_open = xy[:0]
    if len(near.gap):
        vertex, cuts, loose = close_gaps(near, cuts, xy, end_vertex, metric, snap)
        left_open, xy, end_vertex = xy[loose], xy[_firsts(vertex)], vertex[end_vertex]

    # Put the cuts among the points. An edge runs from one marked point to the next of its line.
    mark = np.full(len(points), -1)
    mark[ends] = end_vertex
    steps = np.r_[np.full(len(points), -1), cuts.share], np.r_[np.arange(len(points)), cuts.at]
    order = np.lexsort(steps)
    points = np.concatenate((points, _where(cuts, points)))[order]
    line, mark = np.r_[line, cuts.line][order], np.r_[mark, cuts.vertex][order]
    along = _along(points, line, metric)
    marked = np.flatnonzero(mark >= 0)
    a, b = marked[:-1], marked[1:]
    a, b = a[line[a] == line[b]], b[line[a] == line[b]]
    kept = (mark[a] != mark[b]) | (along[b] - along[a] > 2 * reach)
    a, b = a[kept], b[kept]
    edges = Lines(mark[a], mark[b], a, b + 1, points, along)
    return Noded(xy, edges, line[a], int((~kept).sum()), left_open)


def _meeting_points(ends: Floats, metric: Metric, rounding: float) -> tuple[Floats, Indices]:
    """The distinct places among the lines' ends, as they come; and each line's two."""
    _, seen_at, place = np.unique(
        metric.wrapped(ends), axis=0, return_index=True, return_inverse=True
    )
    rank = np.argsort(seen_at)
    places, place = ends[seen_at[rank]], np.argsort(rank)[place.ravel()]
    vertex = merge(len(places), *Segments(places, places, metric).within(places, rounding)[:2])
    return places[_firsts(vertex)], vertex[place].reshape(-1, 2)


def _contacts(
    points: Floats,
    line: Indices,
    ends: Indices,
    xy: Floats,
    end_vertex: Indices,
    metric: Metric,
    reach: float,
    rounding: float,
) -> Contacts:
    """Where a vertex comes within reach of another line, or lies in the midst of its own."""
    start = np.flatnonzero(line[:-1] == line[1:])
    by, segment, share, gap = Segments(points[start], points[start + 1], metric).within(xy, reach)
    found = Contacts(by, line[start[segment]], gap, start[segment], share)
    along = _along(points, line, metric)
    way = along[found.at] + metric.distance(points[found.at], _where(found, points))
    from_ends = np.abs(way[:, None] - along[ends[found.line]])
    own = end_vertex[found.line] == by[:, None]
    at_own_end = (own & (from_ends <= 2 * rounding + 1e-12 * along[-1])).any(axis=1)
    found = found.only(~own.any(axis=1) | ((gap <= rounding) & ~at_own_end))
    pair = found.line.astype(np.int64) * len(xy) + found.vertex
    return found.only(least_of_each(pair, found.gap))


def _firsts(numbers: Indices) -> Indices:
    return np.unique(numbers, return_index=True)[1]


def _where(contacts: Contacts, points: Floats) -> Floats:
    a, b = points[contacts.at], points[contacts.at + 1]
    return a + contacts.share[:, None] * (b - a)


def _along(points: Floats, line: Indices, metric: Metric) -> Floats:
    steps = np.where(line[:-1] == line[1:], metric.distance(points[:-1], points[1:]), 0)
    return np.concatenate(([0.0], np.cumsum(steps)))


def lengths(edges: Lines, metric: Metric) -> Floats:
    """Each edge's length, summed on its own so that no other line's rounding enters."""
    steps = np.append(metric.distance(edges.points[:-1], edges.points[1:]), 0)
    bounds = np.column_stack((edges.start, edges.stop - 1)).ravel()
    return np.add.reduceat(steps, bounds)[::2].copy() if len(bounds) else np.zeros(0)


def smallest_gap(xy: Floats, edges: Lines, piece: Ints, metric: Metric) -> tuple[float, int] | None:
    """The least distance from a vertex to a line of another piece, and that vertex."""
    piece = np.unique(piece, return_inverse=True)[1].astype(np.int32)
    start, bounds = spans(edges.start, edges.stop - 1)
    owner = np.repeat(piece[edges.source], np.diff(bounds))
    best: tuple[float, int] | None = None
    # Any two pieces differ in some bit of their numbers, so a few searches try all pairs.
    for bit in range(int(piece.max()).bit_length()):
        for side in (0, 1):
            asking = np.flatnonzero((piece >> bit) & 1 == side)
            lines = start[(owner >> bit) & 1 != side]
            segments = Segments(edges.points[lines], edges.points[lines + 1], metric)
            limit = 2 * best[0] if best is not None and best[0] > 0 else None
            point, segment = segments.roughly_nearest(xy[asking], limit)
            if len(point):
                gap = segments.approach(xy[asking[point]], segment)[1]
                found = float(gap.min()), int(asking[point[gap.argmin()]])
                best = found if best is None else min(best, found)
    return best
