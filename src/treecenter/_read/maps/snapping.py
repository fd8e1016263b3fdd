"""Close the gaps between lines, the smallest first."""

from typing import NamedTuple

import numpy as np

from ..._kernels.building import arrange
from ..._model.numbers import Floats, Indices, Mask
from .metric import Metric, Segments, least_of_each


class Contacts(NamedTuple):
    """vertex[i] is gap[i] from line[i], at share[i] of the way on from point at[i]."""

    vertex: Indices
    line: Indices
    gap: Floats
    at: Indices
    share: Floats

    def plus(self, other: "Contacts") -> "Contacts":
        return Contacts._make(np.concatenate(pair) for pair in zip(self, other, strict=True))

    def only(self, which: Indices | Mask) -> "Contacts":
        vertex, line, gap, at, share = self
        return Contacts(vertex[which], line[which], gap[which], at[which], share[which])


def close_gaps(
    near: Contacts, cuts: Contacts, xy: Floats, end_vertex: Indices, metric: Metric, snap: float
) -> tuple[Indices, Contacts, Indices]:
    """Each vertex's new number; all the cuts, in those numbers; and the loose ends left open."""
    made = _joining_pieces(near, end_vertex, cuts)
    # Within reach of a line's end, join that end rather than cut off a stub.
    ends = end_vertex[near.line]
    reach = np.column_stack([metric.distance(xy[near.vertex], xy[v]) for v in ends.T])
    end, at_end = end_vertex[near.line, reach.argmin(axis=1)], reach.min(axis=1) <= snap
    vertex = merge(len(xy), near.vertex[made & at_end], end[made & at_end])

    joins = np.bincount(
        np.r_[end_vertex.ravel(), cuts.vertex, near.vertex[made], end[made & at_end]]
    )
    loose = np.unique(near.vertex[joins[near.vertex] == 1])
    cuts = cuts.plus(near.only(made & ~at_end))
    return vertex, cuts._replace(vertex=vertex[cuts.vertex]), loose


def _joining_pieces(near: Contacts, end_vertex: Indices, exact: Contacts) -> Mask:
    """Which of the `near` contacts join two pieces, taken by rising gap.

    Within one piece, lines also come near each other where they fork or are short, and to join
    those would make false cycles.
    """
    vertices, lines = int(end_vertex.max()) + 1, len(end_vertex)
    order = np.argsort(near.gap, kind="stable")
    vertex = np.r_[end_vertex.ravel(), exact.vertex, near.vertex[order]]
    line = np.r_[np.repeat(np.arange(lines), 2), exact.line, near.line[order]]
    taken, _ = arrange.join(
        vertices + lines, vertex.astype(np.int32), (vertices + line).astype(np.int32)
    )
    made = np.empty(len(order), bool)
    made[order] = taken[-len(order) :]
    return made


def merge(n: int, u: Indices, v: Indices) -> Indices:
    """New numbers from 0 for n items, in their order, where each u[i] and v[i] become one."""
    leader = arrange.join(n, u.astype(np.int32), v.astype(np.int32))[1]
    return np.unique(leader, return_inverse=True)[1]


def nearest_other_piece(
    xy: Floats, piece: Indices, a: Floats, b: Floats, owner: Indices, metric: Metric, limit: float
) -> tuple[Indices, Indices, Floats, Floats]:
    """Vertices, each with segments a-b of other pieces within the limit, its nearest among them.

    Returns what `Segments.within` does. Pieces are numbered from 0, and owner[i] has segment i.
    """
    found = []
    # Any two pieces differ in some bit of their numbers, so a few searches try all pairs.
    for bit in range(int(piece.max()).bit_length()):
        for side in (0, 1):
            asking = np.flatnonzero((piece >> bit) & 1 == side)
            others = np.flatnonzero((owner >> bit) & 1 != side)
            segments = Segments(a[others], b[others], metric)
            point, segment = segments.roughly_nearest(xy[asking], 2 * limit)
            share, gap = segments.approach(xy[asking[point]], segment)
            near = gap <= limit
            found.append((asking[point[near]], others[segment[near]], share[near], gap[near]))
    vertex, segment, share, gap = (np.concatenate(column) for column in zip(*found, strict=True))
    best = least_of_each(vertex, gap)
    return vertex[best], segment[best], share[best], gap[best]


def with_far_contacts(
    found: Contacts,
    points: Floats,
    line: Indices,
    xy: Floats,
    end_vertex: Indices,
    metric: Metric,
    reach: float,
) -> Contacts:
    """Add each piece's shortest way to another, in rounds, as in Borůvka's algorithm."""
    start = np.flatnonzero(line[:-1] == line[1:])
    a, b, first_end = points[start], points[start + 1], end_vertex[:, 0]
    while True:
        u, v = np.r_[end_vertex[:, 1], found.vertex], np.r_[first_end, first_end[found.line]]
        piece = merge(len(xy), u, v)
        if not piece.any():
            return found
        owner = piece[first_end[line[start]]]
        vertex, segment, share, gap = nearest_other_piece(xy, piece, a, b, owner, metric, reach)
        if not len(vertex):
            return found
        far = Contacts(vertex, line[start[segment]], gap, start[segment], share)
        found = found.plus(far.only(least_of_each(piece[vertex], gap)))
