"""The network as a page draws it, in plain arrays: its pieces on one sheet, and their lines."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._model.labels import Label
from ..._model.numbers import Floats, Indices, run_numbers
from ..._model.words import printable
from ..caveats import dropped_edges
from ..layout.placement import in_rows
from ..layout.scale import Scale, scale_of
from ..layout.scene import Scene
from ..wording import Wording
from .basemap import EARTH_RADIUS, Basemap, in_mercator

MOST_SEGMENTS, MOST_VERTICES = 250_000, 120_000
_MOST_WITH_BENDS = 60_000  # vertices. With more, lines are drawn without their bends.


class Segments(NamedTuple):
    ends: Floats  # rows of x0, y0, x1, y1
    owner: Indices  # the vertex whose colour each takes
    street: Indices  # an index into the streets' names; 0 for none


class Sheet:
    """A step along y is as long as one along x. Vertices are numbered through all the pieces.

    The middle is at (0, 0); or under a basemap, all is in Web Mercator.
    """

    def __init__(self, scenes: Sequence[Scene], basemap: Basemap | None) -> None:
        self.scenes, self.left_out = scenes, list[str]()
        self.first = np.cumsum([0, *(len(scene.arrays) for scene in scenes)])
        self.geometry, self.streets = scenes[0].vertices.origin.geometry, scenes[0].naming.streets
        self.is_map = all(scene.placed.kind == "map" for scene in scenes)
        is_on_earth = self.geometry is not None and (self.geometry.crs or self.geometry.is_lonlat)
        self.basemap = basemap if self.is_map and is_on_earth else None
        self.stretch, self.shift = self._arranged()
        self.xy = np.concatenate([self.put(i, s.placed.xy) for i, s in enumerate(scenes)])
        self.demand = np.concatenate([scene.arrays.demands for scene in scenes])
        self.is_matrix = scenes[0].solved.is_matrix
        self.shown = self._shown()

    def _arranged(self) -> tuple[Floats, Floats]:
        scenes, stretch = self.scenes, np.array([1, self.scenes[0].placed.aspect])
        boxes = np.array([(s.placed.xy.min(axis=0), s.placed.xy.max(axis=0)) for s in scenes])
        if scenes[0].placed.kind == "phylogram":
            wide, high = np.maximum(np.ptp(boxes[0], axis=0), 1e-9)
            stretch[1] = 0.8 * wide / high
        boxes *= stretch
        if self.is_map:
            middle = (boxes[:, 0].min(axis=0) + boxes[:, 1].max(axis=0)) / 2
            return stretch, np.tile(-middle, (len(scenes), 1))
        return stretch, in_rows(np.ptp(boxes, axis=1).max(axis=1) / 2) - boxes.mean(axis=1)

    def _shown(self) -> Indices:
        """The vertices to point at. On named streets, the streets take the junctions' place."""
        shown: Indices = np.arange(len(self.xy))
        if self.is_matrix:
            shown = self.scenes[0].vertices.order()
        elif self.streets is not None:
            shown = np.flatnonzero(self.demand > 0)
        if len(shown) > MOST_VERTICES:
            most = f"the {MOST_VERTICES:,} of most demand"
            self.left_out.append(f"Of {len(shown):,} points, {most} are shown.")
            shown = np.sort(shown[np.argsort(-self.demand[shown], kind="stable")[:MOST_VERTICES]])
        return shown

    def put(self, piece: int, xy: Floats) -> Floats:
        if self.basemap is not None and self.geometry is not None:
            return in_mercator(xy, self.geometry.crs)
        return np.asarray(xy * self.stretch + self.shift[piece])

    def scale(self) -> Scale | None:
        scene = self.scenes[0]
        if self.basemap is not None:
            return Scale(1 / math.cosh(float(self.xy[:, 1].mean()) / EARTH_RADIUS), "m")
        if scene.placed.kind == "phylogram":
            return Scale(1.0, Wording(scene.solved).unit("distance"))
        return scale_of(scene)

    def labels(self) -> list[str]:
        """Of those that are shown. A point that was attached goes by its own id."""
        found: list[Label] = []
        pieces = np.split(self.shown, np.searchsorted(self.shown, self.first[1:-1]))
        for scene, first, own in zip(self.scenes, self.first, pieces, strict=False):
            vertices = scene.vertices
            ids, attached = vertices.ids_of(own - first).tolist(), vertices.origin.attached
            labels = zip(ids, vertices.names(own - first), strict=True)
            found += (attached[v].id if v in attached else label for v, label in labels)
        return [printable(label, 200) for label in found]

    def nearest_streets(self) -> Indices:
        """Of those that are shown, as indices into the streets' names."""
        if self.streets is None:
            return np.zeros(len(self.shown), np.int64)
        return np.concatenate([scene.naming.nearest_street for scene in self.scenes])[self.shown]

    def segments(self) -> Segments:
        is_small = self.first[-1] <= _MOST_WITH_BENDS
        found = self._segments(in_detail=is_small)
        if is_small and len(found.ends) > MOST_SEGMENTS:
            is_small, found = False, self._segments(in_detail=False)
        if not is_small and self.geometry is not None and self.geometry.lines is not None:
            self.left_out.append("Lines are drawn straight, without their bends.")
        if len(found.ends) > MOST_SEGMENTS:
            most = f"the {MOST_SEGMENTS:,} longest"
            self.left_out.append(f"Of {len(found.ends):,} lines, {most} are drawn.")
            size = np.hypot(*(found.ends[:, :2] - found.ends[:, 2:]).T)
            longest = np.argsort(-size, kind="stable")[:MOST_SEGMENTS]
            found = Segments(found.ends[longest], found.owner[longest], found.street[longest])
        return found

    def _segments(self, in_detail: bool) -> Segments:
        parts = [self._of_piece(i, in_detail) for i in range(len(self.scenes))]
        return Segments(*map(np.concatenate, zip(*parts, strict=True)))

    def _of_piece(self, piece: int, in_detail: bool) -> Segments:
        """In detail, an edge follows its course, and each half has the colour of its end."""
        scene, first = self.scenes[piece], self.first[piece]
        if self.is_matrix:
            lines, own, _ = scene.lines()
            return Segments(self.put(piece, lines).reshape(-1, 4), own, np.zeros_like(own))
        edges, u, v = scene.placed.drawn()
        street: Indices = np.zeros(len(edges), np.int64)
        if self.streets is not None and self.geometry is not None:
            ends = (scene.vertices.ids_of(end) for end in (u, v))
            street = self.streets.of_line[self.geometry.line_numbers(*ends)]
        if not in_detail or not len(edges):
            return Segments(np.hstack((self.xy[first + u], self.xy[first + v])), first + v, street)
        courses = [
            own if len(own) > 2 else np.array([own[0], (own[0] + own[1]) / 2, own[1]])
            for own in scene.placed.edges(edges)
        ]
        bounds = np.cumsum([0, *map(len, courses)])
        points, edge = self.put(piece, np.concatenate(courses)), run_numbers(bounds)
        step = np.flatnonzero(edge[:-1] == edge[1:])
        edge = edge[step]
        is_early = 2 * (step + 1 - bounds[edge]) <= np.diff(bounds)[edge] - 1
        owner = first + np.where(is_early, u[edge], v[edge])
        return Segments(np.hstack((points[step], points[step + 1])), owner, street[edge])

    def dropped(self) -> list[Floats]:
        lines = []
        for i, scene in enumerate(self.scenes):
            chords = scene.placed.chords(*dropped_edges(scene.solved)[:2])
            lines += [self.put(i, line) for line in chords]
        return lines
