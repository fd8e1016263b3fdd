"""From lines to a graph. Vertices are line ends, and the places where a line ends on another."""

from typing import NamedTuple

import numpy as np

from ..._model.geometry import Lines, pair_keys
from ..._model.numbers import Floats, Indices, Mask
from .metric import Metric, Segments, least_of_each
from .snapping import Contacts, close_gaps, merge, with_far_contacts


class Noded(NamedTuple):
    xy: Floats  # of each vertex
    edges: Lines
    line: Indices  # that each edge is part of
    collapsed: int  # how many edges were so short that both ends became one vertex
    left_open: Floats  # loose ends near a line of their own piece


def node(points: Floats, line: Indices, metric: Metric, snap: float, join_shared: bool) -> Noded:
    """Line line[i] passes points[i]. Lines are numbered from 0, in order."""
    of_line = np.arange(line[-1] + 1)
    if join_shared:
        points, line, of_line = _cut_at(points, line, shared_points(points, line))
    first = np.flatnonzero(np.diff(line, prepend=-1))
    ends = np.column_stack((first, np.append(first[1:], len(line)) - 1))
    rounding = 1e-12 * max(float(np.abs(points * metric.stretch).max()), 1e-100)
    reach = max(snap, rounding)

    xy, end_vertex = _meeting_points(points[ends.ravel()], metric, rounding)
    start = np.flatnonzero(line[:-1] == line[1:])
    segments = Segments(points[start], points[start + 1], metric)
    searched = _affordable(segments, xy, reach, rounding)
    found = _contacts(points, line, ends, xy, end_vertex, segments, searched, rounding)
    if searched < reach:
        found = with_far_contacts(found, points, line, xy, end_vertex, metric, reach)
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
    return Noded(xy, edges, of_line[line[a]], int((~kept).sum()), left_open)


def shared_points(points: Floats, line: Indices) -> Indices:
    """The inner points that lines share, but for those which they only run along together."""
    is_inner = np.r_[False, line[1:] == line[:-1]] & np.r_[line[1:] == line[:-1], False]
    inner = np.flatnonzero(is_inner)
    place = np.unique(points @ (1, 1j), return_inverse=True)[1]
    at = place[inner]

    def differs(values: Indices) -> Mask:
        """For each inner point: whether these are not all the same at its place."""
        one = np.empty(len(points), np.int64)
        one[at] = values
        return np.bincount(at, one[at] != values)[at] > 0

    return inner[differs(line[inner]) & differs(pair_keys(place[inner - 1], place[inner + 1]))]


def _cut_at(points: Floats, line: Indices, cuts: Indices) -> tuple[Floats, Indices, Indices]:
    """Make two lines of one at each of these inner points. Also gives each new line's old one."""
    copies = np.ones(len(line), np.int64)
    copies[cuts] = 2
    points, line = np.repeat(points, copies, axis=0), np.repeat(line, copies)
    starts = np.diff(line, prepend=-1) != 0
    starts[cuts + np.arange(1, len(cuts) + 1)] = True
    return points, np.cumsum(starts) - 1, line[starts]


def _affordable(segments: Segments, xy: Floats, reach: float, least: float) -> float:
    """The reach, or a shorter one if each vertex would have hundreds of segments within it."""
    some = xy[:: 1 + len(xy) // 20]
    while reach > least and len(segments.within(some, reach)[0]) > 200 * len(some):
        reach = max(min(reach, float(np.ptp(xy * segments.metric.stretch))) / 4, least)
    return reach


def _meeting_points(ends: Floats, metric: Metric, rounding: float) -> tuple[Floats, Indices]:
    """The distinct places among the lines' ends, as they come; and each line's two."""
    _, seen_at, place = np.unique(ends, axis=0, return_index=True, return_inverse=True)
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
    segments: Segments,
    reach: float,
    rounding: float,
) -> Contacts:
    """Where a vertex comes within reach of another line, or lies in the midst of its own."""
    start, metric = np.flatnonzero(line[:-1] == line[1:]), segments.metric
    by, segment, share, gap = segments.within(xy, reach)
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
