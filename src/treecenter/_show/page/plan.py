"""The network on a page: pan, zoom and hover, and a slider that changes the frame."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from bokeh import models, plotting
from bokeh.palettes import interp_palette

from ..layout.scale import Scale, scale_of
from ..layout.scene import ANSWER, GREY, INK, LEFT_OUT, RAMP, TERRITORIES
from ..wording import Wording
from .figures import hover_formats, packed
from .frames import OUT_OF_REACH, SHADES, Frame, Sheet

# Marker, size, fill and outline.
_MARKS = {
    "candidate": ("diamond", 11, "white", INK),
    "diverted": ("circle", 10, "#FFFFFF00", INK),
    "worst": ("x", 11, INK, INK),
    "existing": ("square", 12, INK, "white"),
    "end": ("circle", 11, ANSWER, "white"),
    "tied": ("star", 22, "white", ANSWER),
    "site": ("star", 24, ANSWER, "white"),
}

_SHOW_FRAME = """
const frame = slider.value - slider.start, n = size, all = frames.data;
const pick = (name, at) => Float64Array.from(at, (v) => all[name][frame * n + v]);
const lines = {...edges.data, colour: pick("colour", edges.data.owner)};
if (site_xy.length) {  // The lines of a cost matrix lead to the sites of this frame.
    const site = pick("site", lines.owner);
    const ends = (axis, own) => Float64Array.from(site, (to, i) =>
        lines.colour[i] == out_of_reach ? own[i] : site_xy[to][axis]);
    [lines.x1, lines.y1] = [ends(0, lines.x0), ends(1, lines.y0)];
}
edges.data = lines;
const shown = vertices.data.vertex;
vertices.data = {
    ...vertices.data,
    colour: pick("colour", shown),
    distance: pick("distance", shown),
    site: Array.from(shown, (v) => names[all.site[frame * n + v]]),
    ...(all.detour ? {detour: pick("detour", shown)} : {}),
};
marks.data = drawn[frame].marks;
trips.data = drawn[frame].trips;
"""

_FIT_BAR = """
const most = (plot.x_range.end - plot.x_range.start) * factor / 5;
if (!(most > 0) || plot.properties.inner_width.is_unset) return;
const power = 10 ** Math.floor(Math.log10(most));
const length = power * [5, 2, 1, 0.5].find((step) => step * power <= most);
const inKm = unit == "m" && length >= 1000;
const figure = (inKm ? length / 1000 : length).toLocaleString("en", {maximumSignificantDigits: 1});
bar.right = bar.left + plot.inner_width / 5 * length / most;
words.text = `${prefix}${figure} ${inKm ? "km" : unit}`;
"""


class Plan:
    def __init__(self, sheet: Sheet, frames: Sequence[Frame], start: int) -> None:
        self.sheet, self.frames, frame = sheet, frames, frames[start]
        # Sites go by their index in `names`, where 0 is none.
        self.sites = np.unique(np.concatenate([[-1], *(one.site for one in frames)]))
        self.names = ["-", *sheet.labels(self.sites[1:])]
        palette = [*TERRITORIES, LEFT_OUT, *interp_palette(RAMP, SHADES)]
        mapper = models.LinearColorMapper(palette=palette, low=-0.5, high=len(palette) - 0.5)
        self.colour = {"field": "colour", "transform": mapper}
        self.plot = plot = plotting.figure(
            tools="pan,wheel_zoom,reset,save",
            active_scroll="wheel_zoom",
            match_aspect=True,
            sizing_mode="stretch_both",
            x_axis_location=None,
            y_axis_location=None,
            outline_line_color="#e6e6e6",
            toolbar_location="left",
            min_width=360,
            name="plan",
        )
        plot.grid.visible, plot.toolbar.logo = False, None
        self._draw_network(frame)
        self._draw_answer(frame)
        self._draw_scale()

    def _draw_network(self, frame: Frame) -> None:
        plot, sheet, shown = self.plot, self.sheet, self.sheet.shown
        segments, owner = sheet.segments()
        ends = dict(zip(("x0", "y0", "x1", "y1"), segments.T.astype(np.float32, "C"), strict=True))
        self.edges = models.ColumnDataSource(
            {
                **ends,
                "owner": owner.astype(np.int32),
                "colour": frame.colour[owner].astype(np.uint8),
            },
            name="lines",
        )
        width = float(np.interp(np.log10(len(sheet.xy)), [1, 3, 5], [3, 1.8, 0.8]))
        if sheet.is_matrix:  # Its lines meet at the sites, and would run together.
            width /= 3
        plot.multi_line(**sheet.dropped(), color=GREY, line_dash="dotted", line_width=width)
        plot.segment(
            *ends, source=self.edges, color=self.colour, line_width=width, line_cap="round"
        )

        scene, demand = sheet.scenes[0], sheet.demand[shown]
        size = np.sqrt(demand * min(12_000 / demand.sum(), 400 / demand.max()))
        if not scene.arrays.is_weighted():
            is_marked = scene.arrays.demand is not None or len(shown) <= 300
            size = np.minimum(size, 7) * is_marked
        columns = {"x": sheet.xy[shown, 0], "y": sheet.xy[shown, 1], "size": size}
        self.vertices = models.ColumnDataSource(
            {name: values.astype(np.float32) for name, values in columns.items()}
            | {"demand": packed(demand), "distance": packed(frame.distance[shown])}
            | {"vertex": shown.astype(np.int32), "colour": frame.colour[shown].astype(np.uint8)}
            | {"label": sheet.labels(shown)}
            | ({} if frame.detour is None else {"detour": packed(frame.detour[shown])})
            | {"site": [self.names[i] for i in np.searchsorted(self.sites, frame.site[shown])]},
            name="vertices",
        )
        seen = models.CDSView(filter=models.IndexFilter(np.flatnonzero(size > 1.5).tolist()))
        style = {"color": self.colour, "line_color": "white", "line_width": 0.5}
        plot.scatter("x", "y", size="size", source=self.vertices, view=seen, **style)
        # Too small to see is not too small to hover.
        targets = plot.scatter(
            "x", "y", size=10, source=self.vertices, fill_color=None, line_color=None
        )
        formats = hover_formats("demand", "distance", "detour")
        plot.add_tools(
            models.HoverTool(
                renderers=[targets], tooltips=self._tips(), formatters=formats, limit=1
            )
        )

    def _tips(self) -> list[tuple[str, str]]:
        scene = self.sheet.scenes[0]

        def named(words: str, key: str) -> str:
            unit = Wording(scene.solved).unit(key)
            return f"{words} ({unit})" if unit else words

        tips = [("label", "@label"), (named("demand", "demand"), "@demand{custom}")]
        if len(self.sites) > 1:
            tips.append(("served from", "@site"))
        words = scene.shade_words if scene.places is None else named("distance", "distance")
        tips.append((words, "@distance{custom}"))
        if self.frames[0].detour is not None:
            tips.append((named("past the nearest site", "distance"), "@detour{custom}"))
        return tips

    def _draw_answer(self, frame: Frame) -> None:
        plot = self.plot
        plot.multi_line(**frame.routes, color="white", line_width=7, line_join="round")
        plot.multi_line(**frame.routes, color=ANSWER, line_width=4, line_join="round")
        arrows = dict(
            zip(("x_start", "y_start", "x_end", "y_end"), frame.arrows.T.tolist(), strict=True)
        )
        head = models.VeeHead(size=16, fill_color=INK, line_color="white")
        source = models.ColumnDataSource(arrows, name="arrows")
        plot.add_layout(models.Arrow(end=head, source=source, line_color=None))
        self.trips = models.ColumnDataSource(frame.trips)
        plot.multi_line(source=self.trips, color="white", line_width=3, line_join="round")
        dashes = plot.multi_line(source=self.trips, color=INK, line_width=2)
        dashes.glyph.line_dash = [5, 3]  # As an argument, Bokeh before 3.9.1 takes it for a column.
        self.marks = models.ColumnDataSource(_styled(frame), name="marks")
        plot.scatter(
            source=self.marks,
            marker="marker",
            size="size",
            fill_color="fill",
            line_color="outline",
            line_width="width",
        )
        plot.text(
            source=self.marks,
            text="label",
            x_offset=12,
            y_offset=-8,
            text_font_size="12px",
            text_font_style="bold",
            text_color=INK,
            background_fill_color="white",
            background_fill_alpha=0.75,
        )

    def _draw_scale(self) -> None:
        scene, plot = self.sheet.scenes[0], self.plot
        scale = scale_of(scene)
        if scene.placed.kind == "phylogram":
            scale = Scale(1.0, Wording(scene.solved).unit("distance"))
        if scale is None:
            return
        pixels = {f"{side}_units": "screen" for side in ("left", "right", "top", "bottom")}
        bar = models.BoxAnnotation(
            left=16,
            right=16,
            bottom=14,
            top=17,
            fill_color=INK,
            fill_alpha=1,
            line_color=None,
            **pixels,
        )
        words = models.Label(
            x=16,
            y=20,
            x_units="screen",
            y_units="screen",
            text="",
            text_font_size="12px",
            name="scale",
        )
        plot.add_layout(bar)
        plot.add_layout(words)
        given = {"plot": plot, "bar": bar, "words": words, "factor": scale.factor}
        given |= {"unit": scale.unit, "prefix": "about " if scale.is_rough else ""}
        fit = models.CustomJS(args=given, code=_FIT_BAR)
        plot.x_range.js_on_change("end", fit)
        plot.js_on_change("inner_width", fit)

    def follow(self, slider: Any) -> None:
        def joined(arrays: Any, kind: type) -> Any:
            return np.concatenate(list(arrays)).astype(kind)

        frames = self.frames
        every = {
            "colour": joined((frame.colour for frame in frames), np.uint8),
            "distance": packed(joined((frame.distance for frame in frames), np.float64)),
            "site": joined((np.searchsorted(self.sites, frame.site) for frame in frames), np.int32),
        }
        if frames[0].detour is not None:
            every["detour"] = packed(joined((frame.detour for frame in frames), np.float64))
        given = {"slider": slider, "frames": models.ColumnDataSource(every), "names": self.names}
        given |= {"edges": self.edges, "vertices": self.vertices, "size": len(self.sheet.xy)}
        given |= {"marks": self.marks, "trips": self.trips, "out_of_reach": OUT_OF_REACH}
        given["site_xy"] = self.sheet.xy[self.sites].tolist() if self.sheet.is_matrix else []
        given["drawn"] = [{"marks": _styled(frame), "trips": frame.trips} for frame in frames]
        slider.js_on_change("value", models.CustomJS(args=given, code=_SHOW_FRAME))


def _styled(frame: Frame) -> dict[str, list[Any]]:
    kinds = frame.marks["kind"]
    styles = {
        name: [_MARKS[kind][i] for kind in kinds]
        for i, name in enumerate(("marker", "size", "fill", "outline"))
    }
    return frame.marks | styles | {"width": [3 if kind == "worst" else 1.3 for kind in kinds]}
