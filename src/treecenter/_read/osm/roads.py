"""From ways to a graph. Its vertices are the junctions, the ends of ways, and the barriers."""

from typing import NamedTuple

import numpy as np

from ..._model.geometry import Lines
from ..._model.labels import Extended, Integers, Label, Labels
from ..._model.numbers import Floats, Indices, Ints, Mask, Words, run_numbers
from .decoding import Ways

_EQUATOR, _ECCENTRICITY_SQUARED = 6_378_137.0, 6.69437999014e-3  # of WGS 84, in metres


class Roads(NamedTuple):
    """Edge i is lines[i], a part of way[i]. Vertex v is at the node node[v]."""

    node: Words
    xy: Floats
    lines: Lines
    way: Indices
    metres: Floats
    way_metres: Floats  # for each way; 0 if it is clipped

    def ends(self) -> tuple[Ints, Ints]:
        return self.lines.source.astype(np.int32), self.lines.target.astype(np.int32)

    def within(self, is_kept: Mask) -> "Roads":
        """Only these vertices, numbered afresh, and the edges among them."""
        number, lines = np.cumsum(is_kept, dtype=np.int32) - 1, self.lines
        own = is_kept[lines.source] & is_kept[lines.target]
        ends = number[lines.source[own]], number[lines.target[own]]
        lines = Lines(*ends, lines.start[own], lines.stop[own], lines.points, lines.along)
        vertices = self.node[is_kept], self.xy[is_kept]
        return Roads(*vertices, lines, self.way[own], self.metres[own], self.way_metres)

    def labels(self) -> Labels:
        """The nodes' ids. A barrier has a vertex for each side: '17', '17#2', and so on."""
        is_late = np.maximum.accumulate(np.diff(self.node, prepend=self.node[0] - 1) <= 0)
        plain = Integers(self.node[~is_late], as_text=True)
        late = self.node[is_late]
        uses = dict.fromkeys(late[np.isin(late, plain.values)].tolist(), 1)
        added: list[Label] = []
        for node in late.tolist():
            uses[node] = uses.get(node, 0) + 1
            added.append(f"{node}#{uses[node]}" if uses[node] > 1 else str(node))
        return Extended(plain, added) if added else plain


def roads_of(ways: Ways) -> Roads:
    """A way that is clipped keeps each stretch whose nodes are all there."""
    way, is_lost = run_numbers(ways.start), np.isnan(ways.xy[:, 0])
    is_clipped = np.bincount(way[is_lost], minlength=len(ways.name)) > 0
    stretch = np.cumsum(is_lost) + way  # It changes with the way, and at each lost node.
    is_repeat = np.r_[False, (np.diff(ways.node) == 0) & (np.diff(stretch) == 0)]
    kept = np.flatnonzero(~is_lost & ~is_repeat[: len(way)])
    kept = kept[np.bincount(stretch[kept])[stretch[kept]] > 1]
    node, points, way, stretch = ways.node[kept], ways.xy[kept], way[kept], stretch[kept]

    is_first, is_last = np.diff(stretch, prepend=-1) != 0, np.diff(stretch, append=-1) != 0
    ordered = np.sort(node)
    shared = ordered[1:][np.diff(ordered) == 0]
    vertices = np.unique(np.concatenate((shared, node[is_first | is_last], ways.blocked)))
    marks = np.flatnonzero(np.isin(node, vertices))
    first, last = marks[~is_last[marks]], marks[~is_first[marks]]

    steps = np.where(is_last, 0, _steps(points))
    metres = np.add.reduceat(steps, first) if len(first) else steps
    at, ends = _vertices(node, np.concatenate((first, last)), ways.blocked)
    source, target = np.split(ends.astype(np.int32), 2)
    lines = Lines(source, target, first, last + 1, points, np.cumsum(steps) - steps)
    way_metres = np.where(is_clipped, 0, np.bincount(way[first], metres, len(ways.name)))
    return Roads(node[at], points[at], lines, way[first], metres, way_metres)


def _steps(points: Floats) -> Floats:
    """The metres from each point to the next, on the ellipsoid.

    This is the chord, bent to the earth's radius. Up to 100 km it is within a millionth of the
    geodesic, which takes ten times as long.
    """
    lon, lat = np.radians(points.T)
    normal = _EQUATOR / np.sqrt(1 - _ECCENTRICITY_SQUARED * np.sin(lat) ** 2)
    from_axis, height = normal * np.cos(lat), normal * (1 - _ECCENTRICITY_SQUARED) * np.sin(lat)
    squares = np.diff(height) ** 2
    for axis in (np.cos, np.sin):
        squares += np.diff(from_axis * axis(lon)) ** 2
    steps = np.zeros(len(points))
    steps[:-1] = 2 * _EQUATOR * np.arcsin(np.minimum(np.sqrt(squares) / (2 * _EQUATOR), 1))
    return steps


def _vertices(node: Words, ends: Indices, blocked: Words) -> tuple[Indices, Indices]:
    """A point of each vertex, and the vertex of each end. At a barrier, each end has its own."""
    _, firsts, vertex = np.unique(node[ends], return_index=True, return_inverse=True)
    is_apart = np.isin(node[ends], blocked)
    is_apart[firsts] = False
    vertex[is_apart] = len(firsts) + np.arange(np.count_nonzero(is_apart))
    return np.concatenate((ends[firsts], ends[is_apart])), vertex
