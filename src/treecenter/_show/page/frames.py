"""What a page draws, as plain arrays: the network once, and a frame for each answer on it."""

import itertools
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._model.labels import Label
from ..._model.numbers import Floats, Indices
from ..._model.words import printable
from ..caveats import dropped_edges
from ..layout.placement import in_rows
from ..layout.scene import TERRITORIES, Scene

MOST_SEGMENTS, MOST_VERTICES = 250_000, 120_000
# A vertex's colour is a number: the territories, then "out of reach", then the steps of the ramp.
OUT_OF_REACH, SHADES = len(TERRITORIES), 32


class Frame(NamedTuple):
    """The first three are for all the vertices of all the pieces."""

    colour: Indices
    site: Indices  # -1 for none
    distance: Floats
    marks: dict[str, list[Any]]  # x, y, label and kind
    trips: dict[str, list[Any]]  # xs and ys
    routes: dict[str, list[Any]]
    arrows: Floats  # along routes that run one way; rows of x0, y0, x1, y1
    shades: tuple[float, float] | None  # the ends of the ramp, if it is in use
    detour: Floats | None  # for all the vertices, where sites fill up


class Sheet:
    """Pieces on one sheet, with its middle at (0, 0) and a step along y as long as one along x."""

    def __init__(self, scenes: Sequence[Scene]) -> None:
        self.scenes, self.left_out = scenes, list[str]()
        self.first = np.cumsum([0, *(len(scene.arrays) for scene in scenes)])
        self.stretch = np.array([1, scenes[0].placed.aspect])
        boxes = np.array([(s.placed.xy.min(axis=0), s.placed.xy.max(axis=0)) for s in scenes])
        if scenes[0].placed.kind == "phylogram":
            wide, high = np.maximum(np.ptp(boxes[0], axis=0), 1e-9)
            self.stretch[1] = 0.8 * wide / high
        boxes *= self.stretch
        if all(scene.placed.kind == "map" for scene in scenes):
            middle = (boxes[:, 0].min(axis=0) + boxes[:, 1].max(axis=0)) / 2
            self.shift = np.tile(-middle, (len(scenes), 1))
        else:
            self.shift = in_rows(np.ptp(boxes, axis=1).max(axis=1) / 2) - boxes.mean(axis=1)
        self.xy = np.concatenate([self.put(i, s.placed.xy) for i, s in enumerate(scenes)])
        self.demand = np.concatenate([scene.arrays.demands for scene in scenes])
        self.is_matrix = scenes[0].solved.is_matrix
        self.shown = scenes[0].vertices.order() if self.is_matrix else np.arange(len(self.xy))
        if len(self.shown) > MOST_VERTICES:
            by_demand = np.argsort(-self.demand[self.shown], kind="stable")
            self.shown = np.sort(by_demand[:MOST_VERTICES])
            most = f"the {MOST_VERTICES:,} of most demand"
            self.left_out.append(f"Of {len(self.xy):,} vertices, {most} can be hovered.")

    def put(self, piece: int, xy: Floats) -> Floats:
        return np.asarray(xy * self.stretch + self.shift[piece])

    def labels(self, vertices: Indices) -> list[str]:
        """For rising numbers among all the pieces."""
        found: list[Label] = []
        for i, own in enumerate(np.split(vertices, np.searchsorted(vertices, self.first[1:-1]))):
            found += self.scenes[i].vertices.names(own - self.first[i])
        return [printable(label, 200) for label in found]

    def segments(self) -> tuple[Floats, Indices]:
        """Rows of x0, y0, x1, y1; and the vertex whose colour each takes."""
        is_small = self.first[-1] <= MOST_SEGMENTS // 10
        segments, owner = self._segments(in_detail=is_small)
        if is_small and len(segments) > MOST_SEGMENTS:
            is_small, (segments, owner) = False, self._segments(in_detail=False)
        geometry = self.scenes[0].vertices.origin.geometry
        if not is_small and geometry is not None and geometry.lines is not None:
            self.left_out.append("Lines are drawn straight, without their bends.")
        if len(segments) > MOST_SEGMENTS:
            self.left_out.append(
                f"Of {len(segments):,} edges, the {MOST_SEGMENTS:,} longest are drawn."
            )
            size = np.hypot(*(segments[:, :2] - segments[:, 2:]).T)
            longest = np.argsort(-size, kind="stable")[:MOST_SEGMENTS]
            segments, owner = segments[longest], owner[longest]
        return segments, owner

    def _segments(self, in_detail: bool) -> tuple[Floats, Indices]:
        """In detail, an edge follows its course, and each half has the colour of its end."""
        rows = [np.empty((0, 4))]
        owners: list[Indices] = [np.empty(0, np.int64)]
        for i, scene in enumerate(self.scenes):
            if self.is_matrix:
                lines, own, _ = scene.lines()
                rows.append(self.put(i, lines).reshape(-1, 4))
                owners.append(own)
                continue
            edges, u, v = scene.placed.drawn()
            u, v = u + self.first[i], v + self.first[i]
            if not in_detail:
                rows.append(np.hstack((self.xy[u], self.xy[v])))
                owners.append(v)
                continue
            for a, b, course in zip(u, v, scene.placed.edges(edges), strict=True):
                line = self.put(
                    i, course if len(course) > 2 else np.linspace(course[0], course[1], 3)
                )
                rows.append(np.hstack((line[:-1], line[1:])))
                owners.append(np.where(np.arange(1, len(line)) <= (len(line) - 1) / 2, a, b))
        return np.concatenate(rows), np.concatenate(owners)

    def dropped(self) -> dict[str, list[Any]]:
        lines = []
        for i, scene in enumerate(self.scenes):
            chords = scene.placed.chords(*dropped_edges(scene.solved)[:2])
            lines += [self.put(i, line) for line in chords]
        return _as_lines(lines)

    def frame(self, scenes: Sequence[Scene], by_site: bool) -> Frame:
        """For one answer on each of the pieces."""
        shade = np.concatenate([scene.shade for scene in scenes])
        low, high, turns = shade.min(), shade.max(), itertools.cycle(range(len(TERRITORIES)))
        if by_site:
            colour = np.concatenate([scene.territories(turns) for scene in scenes])
        else:
            step = np.rint((shade - low) / (high - low or 1) * (SHADES - 1))
            colour = OUT_OF_REACH + 1 + step.astype(np.int64)
        colour[np.concatenate([scene.is_left_out for scene in scenes])] = OUT_OF_REACH

        site, distance = np.full(len(shade), -1), shade.copy()
        marks, trips, routes, arrows = [], [], [], [np.empty((0, 4))]
        for i, scene in enumerate(scenes):
            own = slice(self.first[i], self.first[i + 1])
            if scene.served is None or scene.places is None:
                distance[own][scene.is_left_out] = np.inf
                continue
            distance[own] = scene.served.distance
            if scene.point() is None:
                site[own] = np.where(distance[own] < np.inf, scene.served.site + self.first[i], -1)
            if scene.places.shape == "route":
                routes.append(self.put(i, scene.placed.polyline(scene.served.chosen)))
                arrows.append(scene.route_arrows(routes[-1]).reshape(-1, 4))
            worst = list(scene.worst_trips())
            trips += [self.put(i, trip) for _, trip in worst]
            marks += self._marks(i, scene, [v for v, _ in worst])
        columns = {
            key: [mark[j] for mark in marks] for j, key in enumerate(("x", "y", "label", "kind"))
        }
        shades = None if by_site else (float(low), float(high))
        fillings = [scene.served.filling for scene in scenes if scene.served is not None]
        detours = [filling.detour for filling in fillings if filling is not None]
        drawn = columns, _as_lines(trips), _as_lines(routes), np.concatenate(arrows)
        return Frame(
            colour, site, distance, *drawn, shades, np.concatenate(detours) if detours else None
        )

    def _marks(self, piece: int, scene: Scene, worst: list[int]) -> list[tuple[Any, ...]]:
        assert scene.served is not None and scene.places is not None
        chosen, kind, marks = scene.served.chosen, "site", []
        if scene.places.shape == "route":
            chosen, kind = np.unique(chosen[[0, -1]]), "end"
        elif scene.places.shape == "alternatives" and len(chosen) > 1:
            kind = "tied"
        if (point := scene.point()) is not None:
            chosen, marks = chosen[:0], [(*self.put(piece, point).tolist(), "", "site")]
        for name, vertices in (
            ("candidate", scene.unchosen_candidates()),
            ("diverted", scene.diverted()[0]),
            ("worst", np.array(worst, np.int64)),
            ("existing", scene.served.existing),
            (kind, chosen),
        ):
            is_named = name not in ("candidate", "diverted") and len(vertices) <= 30
            for v, label in zip(vertices, scene.captions(vertices, 40), strict=True):
                x, y = self.xy[self.first[piece] + v].tolist()
                marks.append((x, y, label if is_named else "", name))
        return marks


def _as_lines(lines: list[Floats]) -> dict[str, list[Any]]:
    return {
        "xs": [line[:, 0].tolist() for line in lines],
        "ys": [line[:, 1].tolist() for line in lines],
    }
