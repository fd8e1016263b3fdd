"""Draw trees with their answers on one pair of axes."""

from collections.abc import Iterator, Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize, to_rgba_array
from matplotlib.patheffects import withStroke

from .. import _wording as wording
from .._errors import InputError
from .._kernels import paths
from .._numbers import Floats, Indices
from .._results import AbsoluteCenter, Assignment, Diameter, Median, PathMedian, Sites
from .._solvers.service import Service, service
from .._tree import Tree
from . import framing, labelling
from .labelling import Tag
from .layouts import Placed, place

# Okabe and Ito's colours, which stay apart for the colour-blind. The ramp varies in lightness.
ANSWER, INK = "#D55E00", "#1A1A1A"
TERRITORIES = to_rgba_array(["#0072B2", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#7F7F7F"])
RAMP = LinearSegmentedColormap.from_list("distance", ["#9CCBE6", "#2B83BA", "#0A2A5E"])
_HALO = [withStroke(linewidth=6, foreground="white")]
_MOST_TAGS = 20


class _Shown:
    """One tree, its layout, and how its result serves it."""

    def __init__(self, tree: Tree, result: object) -> None:
        self.result, self.placed = result, place(tree)
        self.served: Service | None = None
        if isinstance(result, np.ndarray):
            if result.shape != (len(tree),):
                raise InputError("the result has not one number for each vertex of this tree")
            self.tree, self.shade = tree, np.empty(len(tree))
            self.shade[tree._order()] = result
        else:
            self.served = service(tree, result)
            self.tree, self.shade = self.served.tree, self.served.distance

    @property
    def sites(self) -> Indices:
        """The sites that each serve a territory of their own; none for other answers."""
        served = self.served
        if served is None or served.is_route or served.share is not None:
            return np.empty(0, np.int32)
        return np.unique(served.site)


def draw(ax: Axes, answers: Sequence[tuple[Tree, object]]) -> None:
    shown = [_Shown(tree, result) for tree, result in answers]
    size = sum(len(one.tree) for one in shown)
    width = float(np.interp(np.log10(size), [1, 2.3, 3.2, 5], [2.4, 1.8, 1.1, 0.35]))
    if shown[0].placed.kind == "phylogram":
        width = float(np.clip(900 / size, 0.3, 1.8))
    by_site = any(len(one.sites) > 1 for one in shown)
    low, high = min(one.shade.min() for one in shown), max(one.shade.max() for one in shown)
    scale = Normalize(low, high if high > low else low + 1)

    lines, colours, turns = [], [], cycle(range(len(TERRITORIES)))
    for one in shown:
        lower = np.arange(1, len(one.tree))
        colour = _territory_colours(one, turns) if by_site else RAMP(scale(one.shade))
        lines += list(one.placed.edges(lower))
        colours.append(
            (
                colour,
                colour[1:]
                if by_site
                else RAMP(scale((one.shade[1:] + one.shade[one.tree._parent[1:]]) / 2)),
            )
        )
    ax.add_collection(
        LineCollection(
            lines,
            colors=np.concatenate([edges for _, edges in colours]),
            linewidths=width,
            capstyle="round",
            rasterized=size > 20_000,
            gid="network",
        )
    )
    _draw_vertices(ax, shown, np.concatenate([vertices for vertices, _ in colours]), width)
    tags = [tag for one in shown for tag in _draw_answer(ax, one)]
    if sum(tag.important for tag in tags) > 2 * _MOST_TAGS:
        tags = []
    first = shown[0]
    words = f"{wording.distance_word(first.tree)} to the {_mark_name(first)}"
    framing.frame(ax, first.placed)
    framing.add_legend(
        ax,
        first.placed,
        None if by_site else ScalarMappable(scale, RAMP),
        words if first.served else "eccentricity",
    )

    for one in shown if size <= 130 else ():
        tags += _minor_tags(one, size, {tuple(tag.xy) for tag in tags})
    ink = np.concatenate(
        [np.linspace(line[:-1], line[1:], 8).reshape(-1, 2) for line in lines[:: 1 + size // 3000]]
        or [np.zeros((0, 2))]
    )
    labelling.add(ax, tags, ink)


def _territory_colours(one: _Shown, turns: Iterator[int]) -> Floats:
    """A colour for each vertex by its site, such that neighbouring territories differ."""
    assert one.served is not None
    site, above = one.served.site, one.served.site[one.tree._parent]
    colour = {int(site[0]): next(turns)}
    for v in np.flatnonzero(site[1:] != above[1:]) + 1:
        turn = next(turns)
        clash = turn == colour[int(above[v])]
        colour.setdefault(int(site[v]), (turn + clash) % len(TERRITORIES))
    by_site = np.zeros(len(site), int)
    by_site[list(colour)] = list(colour.values())
    return np.asarray(TERRITORIES[by_site[site]])


def _draw_vertices(ax: Axes, shown: list[_Shown], colours: Floats, width: float) -> None:
    xy = np.concatenate([one.placed.xy for one in shown])
    demand = np.concatenate([one.tree._demands for one in shown])
    weighted = any(wording.is_weighted(one.tree) for one in shown)
    marked = shown[0].tree._demand is not None and shown[0].placed.kind != "phylogram"
    if not (weighted or marked or len(xy) <= 130) or not demand.any():
        return
    served = np.flatnonzero(demand)
    served = served[np.argsort(-demand[served], kind="stable")]
    area = float(np.clip(3000 / len(served), 1, 40)) * (1 if len(xy) <= 130 else 0.8)
    scaled = area * (2.5 * demand[served] / demand.max() + 0.1) if weighted else area
    label = "demand (by area)" if weighted else "served" if marked else None
    ax.scatter(
        xy[served, 0],
        xy[served, 1],
        s=scaled,
        c=colours[served],
        edgecolors="white",
        linewidths=0.4 * (len(served) < 3000),
        zorder=3,
        label=label,
        rasterized=len(served) > 20_000,
        gid="vertices",
    )


def _draw_answer(ax: Axes, one: _Shown) -> list[Tag]:
    if (served := one.served) is None:
        return []
    tree, placed, chosen = one.tree, one.placed, served.chosen

    def tagged(positions: Indices) -> list[Tag]:
        names = tree._names(positions) if len(positions) <= _MOST_TAGS else ()
        beside = (placed.kind == "phylogram") & (tree._degrees()[positions] == 1)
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

    point, name = None, _mark_name(one)
    if served.is_route:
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

    for v in _worst_served(served, one.result):
        trip = placed.polyline(paths.path_between(tree._parent, v, served.site[v]))
        if point is not None:
            trip = np.concatenate((trip, _towards(placed, served, int(served.site[v]), point)))
        name = "costliest trip" if isinstance(one.result, Median | PathMedian) else "worst trip"
        ax.plot(*trip.T, c="white", lw=2.8, zorder=5)
        ax.plot(*trip.T, c=INK, lw=1.8, dashes=(2, 1.1), zorder=5, label=name, gid="worst trip")
        mark(placed.xy[[v]], "X", 85, INK, "", "worst")
        tags += tagged(np.array([v]))
    return list({(*tag.xy.tolist(), tag.text): tag for tag in tags}.values())


def _mark_name(one: _Shown) -> str:
    if isinstance(one.result, AbsoluteCenter) and one.placed.kind == "phylogram":
        return "midpoint"
    names: dict[type, str] = {
        Diameter: "longest path",
        Median: "median",
        Sites: "site",
        Assignment: "site",
    }
    is_route = one.served is not None and one.served.is_route
    return names.get(type(one.result), "route" if is_route else "center")


def _worst_served(served: Service, result: object) -> list[int]:
    """The worst served vertex; for a point inside an edge, the worst on each side."""
    cost = served.cost
    if isinstance(result, Diameter) or not cost.any():
        return []
    if isinstance(result, AbsoluteCenter):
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
    tree, phylogram = one.tree, one.placed.kind == "phylogram"
    named = (
        np.flatnonzero(tree._degrees() == 1) if phylogram else np.arange(len(tree) * (size <= 40))
    )
    tags = (
        Tag(one.placed.xy[v], str(name), False, phylogram)
        for v, name in zip(named, tree._names(named), strict=True)
    )
    return [tag for tag in tags if tuple(tag.xy) not in used]
