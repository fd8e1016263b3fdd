"""From lines to a graph. Vertices are line ends, and the places where a line ends on another."""

from typing import NamedTuple

import numpy as np

from .._kernels import arrange
from .._numbers import Floats, Indices, Ints
from .._origin import Lines, spans
from .metric import Metric, Segments, least_of_each


class Noded(NamedTuple):
    xy: Floats  # of each vertex
    edges: Lines
    line: Indices  # that each edge is part of
    collapsed: int  # how many edges were so short that both ends became one vertex


def node(points: Floats, line: Indices, metric: Metric, snap: float) -> Noded:
    """Line line[i] passes points[i]. Lines are numbered from 0, in order."""
    first = np.flatnonzero(np.diff(line, prepend=-1))
    last = np.append(first[1:], len(line)) - 1
    rounding = 1e-12 * max(float(np.abs(points * metric.stretch).max()), 1e-100)
    tolerance = max(snap, rounding)

    ends = np.column_stack((first, last)).ravel()
    places, seen_at, place = np.unique(points[ends], axis=0, return_index=True, return_inverse=True)
    rank = np.argsort(seen_at)
    places, place = places[rank], np.argsort(rank)[place.ravel()]
    u, v, _, _ = Segments(places, places, metric).within(places, tolerance)
    leader = arrange.join(len(places), u.astype(np.int32), v.astype(np.int32))[1]
    leaders, vertex = np.unique(leader, return_inverse=True)
    end_vertex = vertex[place].reshape(-1, 2)

    # Find the ends that lie on a line, other than where that line itself ends.
    start = np.flatnonzero(line[:-1] == line[1:])
    touching, segment, share, gap = Segments(points[start], points[start + 1], metric).within(
        places, tolerance
    )
    at, on, by = start[segment], line[start[segment]], vertex[touching]
    cut = points[at] + share[:, None] * (points[at + 1] - points[at])
    along = _along(points, line, metric)
    way = along[at] + metric.distance(points[at], cut)
    from_ends = np.column_stack((way - along[first[on]], along[last[on]] - way))
    own = end_vertex[on] == by[:, None]
    at_own_end = (own & (from_ends <= 2 * tolerance + 1e-12 * along[-1])).any(axis=1)
    cuts = np.flatnonzero(~own.any(axis=1) | ((gap <= rounding) & ~at_own_end))
    cuts = cuts[least_of_each(on[cuts].astype(np.int64) * len(leaders) + by[cuts], gap[cuts])]

    # Put the cuts among the points. An edge runs from one marked point to the next of its line.
    mark = np.full(len(points), -1)
    mark[ends] = end_vertex.ravel()
    order = np.lexsort(
        (np.r_[np.full(len(points), -1), share[cuts]], np.r_[np.arange(len(points)), at[cuts]])
    )
    points = np.concatenate((points, cut[cuts]))[order]
    line, mark = np.r_[line, on[cuts]][order], np.r_[mark, by[cuts]][order]
    along = _along(points, line, metric)
    marked = np.flatnonzero(mark >= 0)
    a, b = marked[:-1], marked[1:]
    a, b = a[line[a] == line[b]], b[line[a] == line[b]]
    kept = (mark[a] != mark[b]) | (along[b] - along[a] > 2 * tolerance)
    a, b = a[kept], b[kept]
    edges = Lines(mark[a], mark[b], a, b + 1, points, along)
    return Noded(places[leaders], edges, line[a], int((~kept).sum()))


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
            asking, lines = (
                np.flatnonzero(piece >> bit & 1 == side),
                start[owner >> bit & 1 != side],
            )
            segments = Segments(edges.points[lines], edges.points[lines + 1], metric)
            point, segment = segments.roughly_nearest(xy[asking], best and (2 * best[0] or None))
            if len(point):
                gap = segments.approach(xy[asking[point]], segment)[1]
                found = float(gap.min()), int(asking[point[gap.argmin()]])
                best = found if best is None else min(best, found)
    return best
