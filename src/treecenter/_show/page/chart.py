"""A trade-off's curve on a page, in the same terms as the words beside it."""

from typing import Any

from bokeh import models, plotting

from ..._solve.solved import Solved
from ..gain import Measure, points_from_today
from ..layout.scene import ANSWER

_TICK = """
const size = Math.abs(tick);
const notation = size >= 1e15 || (size > 0 && size < 1e-9) ? "scientific" : "standard";
return tick.toLocaleString("en", {maximumSignificantDigits: 7, notation}).replace("E", "e");
"""


def chart_of(solved: Solved) -> Any:
    """Its source 'here' marks the step that the page shows."""
    curve, told = solved.answer.curve, Measure(solved)
    assert curve is not None
    budgets, values = points_from_today(solved)
    x, y, wording = list(budgets), list(map(told.plain, values)), told.wording
    x_words, budget_words = "new sites", [f"{own:,}" for own in budgets]
    if curve.stepped:
        size, unit = wording.trip_unit(max(x))
        x, x_words = [own / size for own in x], _with_unit(curve.budget.words, unit)
        budget_words = list(map(wording.trip, budgets))
    size, unit = wording.trip_unit(max(y))
    if told.aim == "covered" or told.is_cost:
        size, unit = (0.01, "%") if told.aim == "covered" else (1, wording.unit("radius"))
    y = [own / size for own in y]
    points = {"x": x, "y": y, "budget": budget_words, "value": list(map(told.figure, values))}
    source = models.ColumnDataSource(points, name="points")
    chart = plotting.figure(
        tools="",
        toolbar_location=None,
        tooltips=[(curve.budget.words, "@budget"), (told.name(), "@value")],
        x_axis_label=x_words,
        y_axis_label=_with_unit(told.name(), unit),
        y_range=(0, 1.1 * max(y) or 1),
        outline_line_color=None,
        sizing_mode="stretch_both",
        name="chart",
    )
    if curve.stepped:
        chart.step(x, y, mode="after", color=ANSWER, line_width=2)
    else:
        chart.line(x, y, color=ANSWER, line_width=2)
        chart.xaxis.ticker = models.BasicTicker(min_interval=1)
    chart.hover.renderers = [chart.scatter(source=source, color=ANSWER, size=6)]
    here = models.ColumnDataSource({"x": [], "y": []}, name="here")
    chart.scatter(source=here, size=15, fill_color=None, line_color=ANSWER, line_width=2)
    for axis in chart.axis:
        axis.update(axis_label_text_font_style="normal", axis_label_text_font_size="12px")
        axis.update(minor_tick_line_color=None, axis_line_color="#999999")
        axis.formatter = models.CustomJSTickFormatter(code=_TICK)
    chart.xgrid.visible = False
    return chart


def _with_unit(words: str, unit: str) -> str:
    return f"{words} ({unit})" if unit else words
