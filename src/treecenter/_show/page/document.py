"""Put a page together. It holds all its code and data, so it works offline."""

from html import escape
from typing import Any

from bokeh import layouts, models, plotting
from bokeh.embed import file_html
from bokeh.resources import Resources

from ..._model.errors import InputError
from ..._model.words import count, printable
from ..._solve.answer import Curve
from ..._solve.solved import Solved
from ..caveats import caveats_of
from ..findings import Findings
from ..layout.placement import place_for_drawing
from ..layout.scene import ANSWER, Scene
from ..layout.titles import title_of
from ..wording import Wording
from . import words
from .figures import hover_formats, tick_format
from .frames import Sheet
from .plan import Plan

_MOST_PIECES = 200
_MOST_VALUES = 1_500_000  # frames times vertices
_SIDE = 400  # pixels

_TEMPLATE = """
{% block postamble %}
<link rel="icon" href="data:,">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>body { padding: 14px 18px; box-sizing: border-box; min-height: 560px; }</style>
{% endblock %}
"""

_SHOW_STEP = """
const step = slider.value - slider.start;
table.text = texts[step];
here.data = {x: [slider.value], y: [values[step]]};
"""


def as_page(findings: Findings) -> str:
    first = findings.answers[0]
    if first.answer.objective is None:
        raise InputError("this result has nothing to draw; write a table")
    answers = findings.answers[: _MOST_PIECES if first.answer.curve is None else 1]
    notes = [caveat for solved in answers for caveat in caveats_of(solved)][:3]
    if len(answers) < findings.trees:
        more = count(findings.trees - len(answers), "more piece is", "more pieces are")
        notes.append(f"{more} not shown, of {findings.trees:,} in all")

    curve = first.answer.curve
    if curve is None:
        scenes = [Scene(solved) for solved in answers]
        sheet = Sheet(scenes)
        frames = [sheet.frame(scenes, any(scene.has_territories() for scene in scenes))]
        main, side = _with_legend(Plan(sheet, frames, 0), notes), [_div(words.summary(answers))]
    elif curve.places and (not first.is_matrix or first.vertices.origin.geometry is not None):
        main, side = _with_slider(first, curve, notes)
    else:
        main, side = (
            _chart(first, curve, sizing_mode="stretch_both"),
            [_div(words.summary(answers))],
        )

    title = title_of(answers)
    scrolling = {"overflow-y": "auto", "overflow-x": "hidden", "padding-left": "14px"}
    panel = layouts.column(
        *side,
        _div(words.sources(first)),
        width=_SIDE,
        sizing_mode="stretch_height",
        styles=scrolling,
    )
    body = layouts.row(main, panel, sizing_mode="stretch_both", styles={"min-height": "0"})
    page = layouts.column(
        _div(words.heading(title, answers, notes)), body, sizing_mode="stretch_both"
    )
    inline = Resources(mode="inline", log_level="error")
    name = escape(printable(title.partition("\n")[0]))
    return str(file_html(page, inline, name, template=_TEMPLATE))


def _div(html: str, **settings: Any) -> Any:
    return models.Div(
        text=html,
        disable_math=True,
        stylesheets=[words.STYLE],
        sizing_mode="stretch_width",
        **settings,
    )


def _with_legend(plan: Plan, notes: list[str]) -> Any:
    sheet = plan.sheet
    notes += sheet.left_out
    legend = words.legend(sheet.scenes[0], plan.frames, bool(sheet.dropped()["xs"]))
    return layouts.column(plan.plot, _div(legend, margin=(6, 0, 0, 34)), sizing_mode="stretch_both")


def _with_slider(solved: Solved, curve: Curve, notes: list[str]) -> tuple[Any, list[Any]]:
    places = curve.places[: max(_MOST_VALUES // len(solved.arrays), 2)]
    counts, values = curve.budget.values[: len(places)], curve.value.values
    if len(counts) < len(values):
        notes.append(f"the slider stops at {counts[-1]:,} sites, to keep this page small")
    placed = place_for_drawing(solved.arrays, solved.vertices)
    steps = [solved._replace(answer=solved.answer._replace(places=own)) for own in places]
    scenes = [Scene(step, placed) for step in steps]
    start = (len(steps) - 1) // 2
    sheet = Sheet([scenes[start if solved.is_matrix else 0]])
    plan = Plan(sheet, [sheet.frame([scene], by_site=True) for scene in scenes], start)

    proven = solved.answer.fields["optimal"]
    texts = [
        words.step_summary(step, curve.value.key, values[i], proven[i])
        for i, step in enumerate(steps)
    ]
    table, chart = (
        _div(texts[start], name="summary"),
        _chart(solved, curve, height=220, width=_SIDE - 40),
    )
    here = models.ColumnDataSource({"x": [counts[start]], "y": [values[start]]})
    chart.scatter(source=here, size=15, fill_color=None, line_color=ANSWER, line_width=2)
    if len(steps) == 1:
        return _with_legend(plan, notes), [chart, table]
    slider = models.Slider(
        start=counts[0],
        end=counts[-1],
        value=counts[start],
        title="New sites",
        bar_color=ANSWER,
        width=_SIDE - 50,
        name="slider",
    )
    plan.follow(slider)
    given = {"slider": slider, "table": table, "texts": texts, "here": here, "values": list(values)}
    slider.js_on_change("value", models.CustomJS(args=given, code=_SHOW_STEP))
    return _with_legend(plan, notes), [slider, chart, table]


def _chart(solved: Solved, curve: Curve, **size: Any) -> Any:
    x, y = list(curve.budget.values), list(curve.value.values)
    chart = plotting.figure(
        tools="",
        toolbar_location=None,
        tooltips=[(curve.budget.key, "@x{custom}"), (curve.value.key, "@y{custom}")],
        x_axis_label=Wording(solved).axis_words(curve.budget),
        y_axis_label=Wording(solved).axis_words(curve.value._replace(words=curve.value.key)),
        y_range=(0, 1.1 * max(y) or 1),
        outline_line_color=None,
        name="chart",
        **size,
    )
    if curve.stepped:
        chart.step(x, y, mode="after", color=ANSWER, line_width=2)
    else:
        chart.line(x, y, color=ANSWER, line_width=2)
        chart.xaxis.ticker = models.BasicTicker(min_interval=1)
    chart.hover.renderers = [chart.scatter(x, y, color=ANSWER, size=6)]
    chart.hover.formatters = hover_formats("x", "y")
    for axis in chart.axis:
        axis.update(axis_label_text_font_style="normal", axis_label_text_font_size="11px")
        axis.update(minor_tick_line_color=None, axis_line_color="#999999", formatter=tick_format())
    chart.xgrid.visible = False
    return chart
