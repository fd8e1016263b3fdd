"""The layers of a page's map. The page's script frames it, and changes its step and its dots."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from bokeh import models, plotting
from bokeh.palettes import interp_palette

from ..._model.numbers import Floats
from ..layout.scene import ANSWER, EXISTING, GREY, INK, PALETTE, RAMP
from .frames import SHADES, Frame, trips_of
from .sheet import Sheet

_ENDS = ("x0", "y0", "x1", "y1")
# Marker, size, fill, outline and the outline's width.
_MARKS = {
    "candidate": ("diamond", 8, "white", GREY, 1),
    "existing": ("square", 5.5, EXISTING, "white", 0.8),
    "diverted": ("circle", 11, "#FFFFFF00", INK, 1),
    "worst": ("x", 11, INK, INK, 3),
}


def plan_of(sheet: Sheet, frames: Sequence[Frame], places: dict[str, list[Any]]) -> Any:
    """`places` has the x, y and kind of the existing sites and the candidates."""
    plot = plotting.figure(
        tools="pan,wheel_zoom",
        active_scroll="wheel_zoom",
        toolbar_location=None,
        x_range=(sheet.xy[:, 0].min() - 1, sheet.xy[:, 0].max() + 1),
        y_range=(sheet.xy[:, 1].min() - 1, sheet.xy[:, 1].max() + 1),
        sizing_mode="stretch_both",
        x_axis_location=None,
        y_axis_location=None,
        outline_line_color=None,
        min_border=0,
        name="plan",
    )
    plot.grid.visible = False
    if sheet.basemap is not None:
        tiles = models.WMTSTileSource(url=sheet.basemap.url, max_zoom=19, snap_to_zoom=False)
        plot.add_tile(tiles, alpha=0.55)
    _draw_network(plot, sheet)
    _draw_routes(plot, frames[0])
    trips = models.ColumnDataSource(as_lines([]), name="trips")
    plot.multi_line(source=trips, color="white", line_width=3, line_join="round")
    dashes = plot.multi_line(source=trips, color=INK, line_width=2)
    dashes.glyph.line_dash = [5, 3]  # As an argument, Bokeh before 3.9.1 takes it for a column.
    for name, marks in (("places", places), ("marks", frames[0].marks)):
        source = models.ColumnDataSource(styled(marks), name=name)
        style = {"fill_color": "fill", "line_color": "outline", "line_width": "width"}
        plot.scatter(source=source, marker="marker", size="size", **style)
    plot.tags = [_steps(sheet, frames)]
    return plot


def _draw_network(plot: Any, sheet: Sheet) -> None:
    """Each layer has a twin, which shows the area of the site that is picked out."""
    kind = np.float32 if sheet.basemap is None else np.float64
    segments, shown = sheet.segments(), sheet.shown
    lines = dict(zip(_ENDS, segments.ends.T.astype(kind, "C"), strict=True))
    lines |= {"owner": segments.owner.astype(np.int32), "street": segments.street.astype(np.int32)}
    lines["colour"] = np.zeros(len(segments.owner), np.uint8)
    dots: dict[str, Any] = dict(zip("xy", sheet.xy[shown].T.astype(kind, "C"), strict=True))
    dots |= {"demand": _packed(sheet.demand[shown]), "vertex": shown.astype(np.int32)}
    dots |= {"label": sheet.labels(), "street": sheet.nearest_streets().astype(np.int32)}
    dots |= {name: np.zeros(len(shown), np.uint8) for name in ("colour", "size")}

    width = float(np.interp(np.log10(len(sheet.xy)), [1, 3, 5], [3, 1.6, 0.7]))
    if sheet.is_matrix:  # Its lines meet at the sites, and would run together.
        width /= 2
    plot.multi_line(**as_lines(sheet.dropped()), color=GREY, line_dash="dotted", line_width=width)
    for twin in ("", "picked "):
        source = models.ColumnDataSource(_emptied(lines) if twin else lines, name=f"{twin}lines")
        colour = _colour(PALETTE if twin else sheet.scenes[0].line_colours())
        style = {"line_width": width + bool(twin) / 2, "line_cap": "round"}
        plot.segment(*_ENDS, source=source, color=colour, name=f"{twin}lines layer", **style)
        source = models.ColumnDataSource(_emptied(dots) if twin else dots, name=f"{twin}dots")
        style = {"fill_color": _colour(PALETTE), "line_color": None}
        plot.scatter("x", "y", size="size", source=source, name=f"{twin}dots layer", **style)


def _emptied(columns: dict[str, Any]) -> dict[str, Any]:
    return {name: [] for name in columns}


def _colour(classes: Sequence[str]) -> dict[str, Any]:
    palette = [*classes, *interp_palette(RAMP, SHADES)]
    mapper = models.LinearColorMapper(palette=palette, low=-0.5, high=len(palette) - 0.5)
    return {"field": "colour", "transform": mapper}


def _draw_routes(plot: Any, frame: Frame) -> None:
    routes = as_lines(frame.routes)
    plot.multi_line(**routes, color="white", line_width=8, line_join="round")
    plot.multi_line(**routes, color=ANSWER, line_width=5, line_join="round")
    arrows = dict(
        zip(("x_start", "y_start", "x_end", "y_end"), frame.arrows.T.tolist(), strict=True)
    )
    head = models.VeeHead(size=16, fill_color=INK, line_color="white")
    source = models.ColumnDataSource(arrows, name="arrows")
    plot.add_layout(models.Arrow(end=head, source=source, line_color=None))


def _steps(sheet: Sheet, frames: Sequence[Frame]) -> Any:
    """Each column has the values of all vertices, for one frame after another."""
    columns = {
        "colour": np.concatenate([frame.colour for frame in frames]).astype(np.uint8),
        "site": np.concatenate([frame.site for frame in frames]).astype(np.int32),
        "trip": _packed(np.concatenate([frame.trip for frame in frames])),
    }
    if detours := [frame.detour for frame in frames if frame.detour is not None]:
        columns["detour"] = _packed(np.concatenate(detours))
    steps = models.ColumnDataSource(columns, name="steps")
    todays = [trips_of(scene.today) for scene in sheet.scenes if scene.today is not None]
    if len(todays) == len(sheet.scenes):
        today = {"trip": _packed(np.concatenate(todays))}
        steps.tags = [models.ColumnDataSource(today, name="today")]
    return steps


def _packed(values: Floats) -> Any:
    """In single precision only if that changes no digit that the page shows."""
    shown = values[np.isfinite(values) & (values != 0)]
    fits = not len(shown) or (shown.min() > 1e-30 and shown.max() < 2**20)
    return values.astype(np.float32 if fits else np.float64)


def as_lines(lines: Sequence[Floats]) -> dict[str, list[Any]]:
    return {f"{axis}s": [line[:, i].tolist() for line in lines] for i, axis in enumerate("xy")}


def styled(marks: dict[str, list[Any]]) -> dict[str, list[Any]]:
    names = "marker", "size", "fill", "outline", "width"
    return marks | {
        name: [_MARKS[kind][i] for kind in marks["kind"]] for i, name in enumerate(names)
    }
