"""Draw trees with their answers on one pair of axes."""

import itertools
import math
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize, to_rgba, to_rgba_array
from matplotlib.patheffects import withStroke

from ..._model.numbers import Floats, Indices
from ..._solve.answer import Places
from ..._solve.solved import Service, Solved
from ..placement import Placed, place_for_drawing
from . import framing, labelling
from .labelling import Tag

# Okabe and Ito's colours, which stay apart for the colour-blind. The ramp varies in lightness.
ANSWER, INK = "#D55E00", "#1A1A1A"
TERRITORIES = to_rgba_array(["#0072B2", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#6A4C93"])
RAMP = LinearSegmentedColormap.from_list("distance", ["#9CCBE6", "#2B83BA", "#0A2A5E"])
LEFT_OUT, DROPPED = to_rgba("#C8C8C8"), "#777777"
_HALO = [withStroke(linewidth=6, foreground="white")]
_MOST_TAGS = 20


class _Shown:
    """One tree, its layout, and how its answer serves it."""

    def __init__(self, solved: Solved) -> None:
        self.solved, self.places = solved, solved.answer.places
        self.tree, self.vertices = solved.counted, solved.vertices
        self.placed = place_for_drawing(solved.arrays, solved.vertices)
        self.served: Service | None = None
        self.is_left_out = np.zeros(len(self.tree), bool)
        if self.places is None:
            assert solved.answer.by_vertex is not None
            ((self.shade_words, values),) = solved.answer.by_vertex.items()
            self.shade = np.empty(len(self.tree))
            self.shade[self.vertices.order()] = values
            return
        self.served = solved.service()
        self.noun = self.places.noun
        if self.places.shape == "point" and self.placed.kind == "phylogram":
            self.noun = "midpoint"
        self.is_left_out = ~self.served.is_covered(
            math.inf if self.places.reach is None else self.places.reach
        )
        self.shade = np.where(self.is_left_out, 0, self.served.distance)
        self.shade_words = solved.words("{distance} to the ") + self.noun

    def has_territories(self) -> bool:
        """Whether several sites each serve a part."""
        if self.places is None or self.served is None or self.places.shape != "sites":
            return False
        return bool((self.served.site != self.served.site[0]).any())


def draw(ax: Axes, answers: Sequence[Solved]) -> None:
    shown = [_Shown(solved) for solved in answers]
    size = sum(len(one.tree) for one in shown)
    width = float(np.interp(np.log10(size), [1, 2.3, 3.2, 5], [2.4, 1.8, 1.1, 0.35]))
    if shown[0].placed.kind == "phylogram":
        width = float(np.clip(900 / size, 0.3, 1.8))
    by_site = any(one.has_territories() for one in shown)
    low, high = min(one.shade.min() for one in shown), max(one.shade.max() for one in shown)
    scale = Normalize(low, high if high > low else low + 1)

    lines, vertex_colours, edge_colours = [], [], []
    turns = itertools.cycle(range(len(TERRITORIES)))
    for one in shown:
        edges, u, v = one.tree.edges()
        lines += list(one.placed.edges(edges))
        if by_site:
            colours = _territory_colours(one, turns)
            along = colours[v]
        else:
            colours = RAMP(scale(one.shade))
            along = RAMP(scale((one.shade[u] + one.shade[v]) / 2))
        colours[one.is_left_out], along[one.is_left_out[u] | one.is_left_out[v]] = (
            LEFT_OUT,
            LEFT_OUT,
        )
        vertex_colours.append(colours)
        edge_colours.append(along)
    _draw_dropped(ax, shown, width)
    if any(one.is_left_out.any() for one in shown):
        ax.plot([], [], c=LEFT_OUT, lw=2, label="out of reach")
    ax.add_collection(
        LineCollection(
            lines,
            colors=np.concatenate(edge_colours),
            linewidths=width,
            capstyle="round",
            rasterized=size > 20_000,
            gid="network",
        )
    )
    _draw_vertices(ax, shown, np.concatenate(vertex_colours), width)
    tags = [tag for one in shown for tag in _draw_answer(ax, one)]
    if sum(tag.important for tag in tags) > 2 * _MOST_TAGS:
        tags = []
    first = shown[0]
    framing.frame(ax, first.placed, first.solved.words("{distance}"))
    shading = None if by_site else ScalarMappable(scale, RAMP)
    framing.add_legend(ax, first.placed, shading, first.shade_words)

    if size <= 130:
        for one in shown:
            tags += _minor_tags(one, size, {tuple(tag.xy) for tag in tags})
    ink = np.zeros((0, 2))
    if lines:
        some = lines[:: 1 + size // 3000]
        ink = np.concatenate([np.linspace(one[:-1], one[1:], 8).reshape(-1, 2) for one in some])
    labelling.add(ax, tags, ink)


def _draw_dropped(ax: Axes, shown: list[_Shown], width: float) -> None:
    lines = [line for one in shown for line in one.placed.chords(*one.solved.dropped_edges()[:2])]
    if lines:
        style: dict[str, Any] = {"colors": DROPPED, "linewidths": width, "linestyles": ":"}
        ax.add_collection(LineCollection(lines, label="dropped edge", gid="dropped", **style))


def _territory_colours(one: _Shown, turns: Iterator[int]) -> Floats:
    """A colour for each vertex by its site, such that neighbouring territories differ."""
    assert one.served is not None
    sites, area = np.unique(one.served.site, return_inverse=True)
    _, u, v = one.tree.edges()
    neighbours: list[set[int]] = [set() for _ in sites]
    border = area[u] != area[v]
    for a, b in zip(area[u][border].tolist(), area[v][border].tolist(), strict=True):
        neighbours[a].add(b)
        neighbours[b].add(a)
    colour: dict[int, int] = {}
    for a in sorted(range(len(sites)), key=lambda a: -len(neighbours[a])):
        near = {colour.get(b) for b in neighbours[a]}
        in_turn = list(islice(turns, len(TERRITORIES) + 1))
        colour[a] = next((turn for turn in in_turn if turn not in near), in_turn[0])
    return np.asarray(TERRITORIES[np.array([colour[a] for a in range(len(sites))])[area]])


def _draw_vertices(ax: Axes, shown: list[_Shown], colours: Floats, width: float) -> None:
    xy = np.concatenate([one.placed.xy for one in shown])
    demand = np.concatenate([one.tree.demands for one in shown])
    weighted = any(one.tree.is_weighted() for one in shown)
    marked = shown[0].tree.demand is not None and shown[0].placed.kind != "phylogram"
    if not (weighted or marked or len(xy) <= 130) or not demand.any():
        return
    served = np.flatnonzero(demand)
    served = served[np.argsort(-demand[served], kind="stable")]
    area = float(np.clip(3000 / len(served), 1, 40)) * (1 if len(xy) <= 130 else 0.8)
    scaled = area * (2.5 * demand[served] / demand.max() + 0.1) if weighted else area
    label = "served" if marked else None
    if weighted:
        label = "demand (by area)"
    ax.scatter(
        xy[served, 0],
        xy[served, 1],
        s=scaled,
        c=colours[served],
        edgecolors="white",
        linewidths=0.4 if len(served) < 3000 else 0,
        zorder=3,
        label=label,
        rasterized=len(served) > 20_000,
        gid="vertices",
    )


def _draw_answer(ax: Axes, one: _Shown) -> list[Tag]:
    served, places = one.served, one.places
    if served is None or places is None:
        return []
    tree, placed, chosen = one.tree, one.placed, served.chosen

    def tagged(positions: Indices) -> list[Tag]:
        names = one.vertices.names(positions) if len(positions) <= _MOST_TAGS else ()
        beside = (placed.kind == "phylogram") & (tree.degrees()[positions] == 1)
        return [
            Tag(placed.xy[v], str(name), True, tip)
            for v, name, tip in zip(positions, names, beside, strict=False)
        ]

    def mark(xy: Floats, marker: str, size: float, colour: str, name: str, gid: str) -> None:
        size *= min(1, 30 / max(len(xy), 1)) ** 0.4
        style: dict[str, Any] = {"edgecolors": "white", "linewidths": 1.1, "zorder": 7}
        ax.scatter(
            xy[:, 0], xy[:, 1], marker=marker, s=size, c=colour, label=name, gid=gid, **style
        )

    point, name = None, one.noun
    if places.shape == "route":
        line = placed.polyline(chosen)
        ax.plot(
            *line.T,
            c=ANSWER,
            lw=3.6,
            solid_capstyle="round",
            path_effects=_HALO,
            zorder=4,
            label=name,
            gid="route",
        )
        ends = np.unique(chosen[[0, -1]])
        mark(placed.xy[ends], "o", 70, ANSWER, "", "ends")
        tags = tagged(ends)
    elif served.share is not None:
        point = placed.point(int(chosen[0]), int(chosen[1]), served.share)
        mark(point[None], "*", 380, ANSWER, name, "sites")
        tags = []
    else:
        if len(chosen):
            mark(placed.xy[chosen], "*", 380, ANSWER, name, "sites")
        if len(served.existing):
            mark(placed.xy[served.existing], "s", 80, INK, "existing site", "existing")
        tags = tagged(np.r_[chosen, served.existing])

    for v in _worst_served(served, places):
        trip = placed.polyline(tree.path_between(v, served.site[v]))
        if point is not None:
            trip = np.concatenate((trip, _towards(placed, served, int(served.site[v]), point)))
        ax.plot(*trip.T, c="white", lw=2.8, zorder=5)
        ax.plot(
            *trip.T, c=INK, lw=1.8, dashes=(2, 1.1), zorder=5, label=places.trip, gid="worst trip"
        )
        mark(placed.xy[[v]], "X", 85, INK, "", "worst")
        tags += tagged(np.array([v]))
    return list({(*tag.xy.tolist(), tag.text): tag for tag in tags}.values())


def _worst_served(served: Service, places: Places) -> list[int]:
    """The worst served vertex; for a point inside an edge, the worst on each side."""
    cost = served.cost
    if not places.trip or not cost.any():
        return []
    if places.shape == "point":
        return [int(np.where(served.site == end, cost, -1).argmax()) for end in served.chosen]
    return [int(cost.argmax())]


def _towards(placed: Placed, served: Service, end: int, point: Floats) -> Floats:
    """The part of the chosen edge from one of its ends to the point on it."""
    line = placed.polyline(served.chosen if end == served.chosen[0] else served.chosen[::-1])
    to_point, steps = (np.linalg.norm(way, axis=1) for way in (line - point, np.diff(line, axis=0)))
    holding = int((to_point[:-1] + to_point[1:] - steps).argmin())
    return np.concatenate((line[: holding + 1], point[None]))


def _minor_tags(one: _Shown, size: int, used: set[tuple[float, ...]]) -> list[Tag]:
    """Name the vertices of a small tree, or the tips of a small phylogeny."""
    phylogram = one.placed.kind == "phylogram"
    if phylogram:
        named = np.flatnonzero(one.tree.degrees() == 1)
    elif size <= 40:
        named = np.arange(len(one.tree))
    else:
        return []
    tags = (
        Tag(one.placed.xy[v], str(name), False, phylogram)
        for v, name in zip(named, one.vertices.names(named), strict=True)
    )
    return [tag for tag in tags if tuple(tag.xy) not in used]
