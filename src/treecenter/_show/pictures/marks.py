"""Draw trees with their answers on one pair of axes."""

import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize, to_rgba, to_rgba_array
from matplotlib.patheffects import withStroke

from ..._model.numbers import Floats, Indices
from ..._solve.solved import Solved
from ..caveats import dropped_edges
from ..layout.scale import round_below, scale_of
from ..layout.scene import (
    ANSWER,
    DIVERTED,
    EXISTING,
    GREY,
    INK,
    LEFT_OUT,
    PALETTE,
    RAMP,
    TERRITORIES,
    Scene,
    arrows_along,
)
from ..wording import Wording
from . import framing, labelling
from .labelling import Tag

_PALETTE = to_rgba_array(list(PALETTE))
_RAMP = LinearSegmentedColormap.from_list("distance", RAMP)
_HALO = [withStroke(linewidth=6, foreground="white")]
_MOST_TAGS = 20
_LEAST_MISSED = 11  # square points, for the dot of a customer who is out of reach


def draw(ax: Axes, answers: Sequence[Solved]) -> None:
    shown = [Scene(solved) for solved in answers]
    size = sum(len(one.arrays) for one in shown)
    width = float(np.interp(np.log10(size), [1, 2.3, 3.2, 5], [2.4, 1.8, 1.1, 0.35]))
    if shown[0].placed.kind == "phylogram":
        width = float(np.clip(900 / size, 0.3, 1.8))
    if shown[0].solved.is_matrix:  # Its lines meet at the sites, and would run together.
        width /= 3
    by_site = any(one.has_classes() for one in shown)
    low, high = min(one.shade.min() for one in shown), max(one.shade.max() for one in shown)
    scale = Normalize(low, high if high > low else low + 1)

    lines, vertex_colours, edge_colours = [], [], []
    turns = itertools.cycle(range(len(TERRITORIES)))
    for one in shown:
        own, u, v = one.lines()
        lines += list(own)
        if by_site:
            classes = one.classes(turns)
            either = np.where(one.is_left_out[u], u, v)
            colours = _PALETTE[classes]
            along = to_rgba_array(list(one.line_colours()))[classes[either]]
        else:
            colours = _RAMP(scale(one.shade))
            along = _RAMP(scale((one.shade[u] + one.shade[v]) / 2))
            colours[one.is_left_out] = to_rgba(LEFT_OUT)
            along[one.is_left_out[u] | one.is_left_out[v]] = to_rgba(LEFT_OUT)
        vertex_colours.append(colours)
        edge_colours.append(along)
    _draw_dropped(ax, shown, width)
    _explain_colours(ax, shown)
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
    _draw_vertices(ax, shown, np.concatenate(vertex_colours))
    tags = [tag for one in shown for tag in _draw_answer(ax, one)]
    if sum(tag.important for tag in tags) > 2 * _MOST_TAGS:
        tags = []
    first = shown[0]
    framing.frame(ax, first.placed, Wording(first.solved).words("{distance}"))
    shading = None if by_site else ScalarMappable(scale, _RAMP)
    if (length := scale_of(first)) is not None:
        framing.add_scale_bar(ax, length)
    has_areas = by_site and not first.is_cover
    framing.add_legend(ax, first.placed, shading, first.shade_words, has_areas)

    if size <= 130:
        for one in shown:
            tags += _minor_tags(one, size, {tuple(tag.xy) for tag in tags})
    ink = np.zeros((0, 2))
    if lines:
        some = lines[:: 1 + size // 3000]
        ink = np.concatenate([np.linspace(one[:-1], one[1:], 8).reshape(-1, 2) for one in some])
    labelling.add(ax, tags, ink)


def _explain_colours(ax: Axes, shown: list[Scene]) -> None:
    first = shown[0]
    keys = first.class_words()
    if not first.is_cover and any(one.is_left_out.any() for one in shown):
        keys[LEFT_OUT] = first.left_out_words
    has_dots = first.solved.is_matrix or (first.is_cover and first.arrays.demand is not None)
    for colour, words in keys.items():
        ax.plot([], [], "o" if has_dots else "-", c=colour, lw=2, label=words)


def _draw_dropped(ax: Axes, shown: list[Scene], width: float) -> None:
    lines = [line for one in shown for line in one.placed.chords(*dropped_edges(one.solved)[:2])]
    if lines:
        style: dict[str, Any] = {"colors": GREY, "linewidths": width, "linestyles": ":"}
        ax.add_collection(LineCollection(lines, label="dropped edge", gid="dropped", **style))


def _draw_vertices(ax: Axes, shown: list[Scene], colours: Floats) -> None:
    xy = np.concatenate([one.placed.xy for one in shown])
    demand = np.concatenate([one.arrays.demands for one in shown])
    weighted = any(one.arrays.is_weighted() for one in shown)
    marked = shown[0].arrays.demand is not None and shown[0].placed.kind != "phylogram"
    if not (weighted or marked or len(xy) <= 130) or not demand.any():
        return
    served = np.flatnonzero(demand)
    served = served[np.argsort(-demand[served], kind="stable")]
    area = float(np.clip(6000 / len(served), 1, 40)) * (1 if len(xy) <= 130 else 0.8)
    scaled: Floats | float = area
    if weighted:
        each = min(5000 / demand.sum(), 160 / demand.max())
        scaled, example = each * demand[served], round_below(float(demand.max()))
        is_missed = np.concatenate([one.is_left_out & one.is_cover for one in shown])[served]
        scaled = np.maximum(scaled, is_missed * min(_LEAST_MISSED, area * 4))
        wording = Wording(shown[0].solved)
        words = f"a demand of {wording.measure('demand', example)}, by area"
        if wording.counted_noun():
            words = f"{wording.amount(example)}, by area"
        ax.scatter([], [], s=each * example, c=GREY, linewidths=0, label=words, gid="size")
    elif marked:
        words = "customer" if shown[0].solved.is_matrix else "served"
        ax.scatter([], [], s=max(area, 15), c=GREY, linewidths=0, label=words, gid="size")
    ax.scatter(
        xy[served, 0],
        xy[served, 1],
        s=scaled,
        c=colours[served],
        edgecolors="white",
        linewidths=0.4 if len(served) < 3000 else 0,
        zorder=3,
        rasterized=len(served) > 20_000,
        gid="vertices",
    )


def _draw_answer(ax: Axes, one: Scene) -> list[Tag]:
    served, places = one.served, one.places
    if served is None or places is None:
        return []
    placed, chosen = one.placed, served.chosen

    def tagged(positions: Indices) -> list[Tag]:
        names = one.captions(positions, labelling.LONGEST) if len(positions) <= _MOST_TAGS else []
        beside = np.zeros(len(positions), bool)
        if placed.kind == "phylogram":
            beside = placed.graph.degrees()[positions] == 1
        return [
            Tag(placed.xy[v], name, True, tip)
            for v, name, tip in zip(positions, names, beside, strict=False)
        ]

    def mark(
        xy: Floats, marker: str, size: float, colour: str, name: str, gid: str, rim: str = "white"
    ) -> None:
        size *= min(1, 30 / max(len(xy), 1)) ** 0.4
        style: dict[str, Any] = {"edgecolors": rim, "linewidths": 1.1, "zorder": 7}
        ax.scatter(
            xy[:, 0], xy[:, 1], marker=marker, s=size, c=colour, label=name, gid=gid, **style
        )

    if len(others := one.unchosen_candidates()):
        mark(placed.xy[others], "D", 26, "white", "other candidate", "candidates", GREY)
    _draw_diverted(ax, one)
    name = one.noun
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
        _draw_arrows(ax, one.route_arrows(line))
        ends = np.unique(chosen[[0, -1]])
        mark(placed.xy[ends], "o", 70, ANSWER, "", "ends")
        tags = tagged(ends)
    elif places.shape == "alternatives" and len(chosen) > 1:
        mark(
            placed.xy[chosen], "*", 300, "white", f"tied {name}s: any one will do", "sites", ANSWER
        )
        tags = tagged(chosen)
    elif (point := one.point()) is not None:
        mark(point[None], "*", 380, ANSWER, name, "sites")
        tags = []
    else:
        if len(served.existing):
            mark(placed.xy[served.existing], "s", 45, EXISTING, "existing site", "existing")
        if len(chosen):
            mark(placed.xy[chosen], "*", 380, ANSWER, name, "sites")
        are_few = len(chosen) + len(served.existing) <= _MOST_TAGS
        tags = tagged(np.r_[chosen, served.existing] if are_few else chosen)

    for v, trip in one.worst_trips():
        ax.plot(*trip.T, c="white", lw=2.8, zorder=5)
        ax.plot(
            *trip.T, c=INK, lw=1.8, dashes=(2, 1.1), zorder=5, label=places.trip, gid="worst trip"
        )
        if one.arrays.travel is not None and not one.solved.is_matrix:
            _draw_arrows(ax, arrows_along(trip, [0.5], 0.1))
        mark(placed.xy[[v]], "X", 85, INK, one.last_stop, "worst")
        tags += tagged(np.array([v]))
    return list({(*tag.xy.tolist(), tag.text): tag for tag in tags}.values())


def _draw_diverted(ax: Axes, one: Scene) -> None:
    """A ring round each. On a network a line leads to its site, as it does for all in a matrix."""
    customers, lines = one.diverted()
    if not len(customers):
        return
    thinning = min(1, 30 / len(customers)) ** 0.3
    if not one.solved.is_matrix:
        style: dict[str, Any] = {
            "colors": INK,
            "linewidths": 0.5 * thinning,
            "alpha": 0.5 * thinning,
        }
        ax.add_collection(LineCollection(list(lines), zorder=4, gid="detours", **style))
    ax.scatter(
        lines[:, 0, 0],
        lines[:, 0, 1],
        s=60 * thinning**2,
        facecolors="none",
        edgecolors=INK,
        linewidths=0.9 * thinning,
        zorder=4,
        label=DIVERTED,
        gid="diverted",
    )


def _draw_arrows(ax: Axes, arrows: Floats) -> None:
    shape = "-|>, head_length=0.8, head_width=0.22"  # An even triangle would point three ways.
    head = {"arrowstyle": shape, "color": INK, "lw": 0, "mutation_scale": 22}
    head |= {"shrinkA": 0, "shrinkB": 0}
    for tail, tip in arrows:
        ax.annotate("", tuple(tip), tuple(tail), arrowprops=head, zorder=6, gid="way of the trip")


def _minor_tags(one: Scene, size: int, used: set[tuple[float, ...]]) -> list[Tag]:
    """Name the vertices of a small tree, or the tips of a small phylogeny."""
    phylogram = one.placed.kind == "phylogram"
    if phylogram:
        named = np.flatnonzero(one.placed.graph.degrees() == 1)
    elif size <= 40:
        named = np.sort(one.vertices.order())
    else:
        return []
    tags = (
        Tag(one.placed.xy[v], name, False, phylogram)
        for v, name in zip(named, one.captions(named, labelling.LONGEST), strict=True)
    )
    return [tag for tag in tags if tuple(tag.xy) not in used]
