"""Whole figures: titles, trade-off curves, grids of trees, and saving."""

import io
import math
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from textwrap import fill
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..._model.errors import InputError
from ..._model.words import count, number
from ..._solve.answer import Curve
from ..._solve.solved import Solved
from ..caveats import caveats_of, footnote_of
from ..findings import Findings
from ..gain import Measure, gain_words, points_from_today
from ..layout.scene import ANSWER
from ..layout.titles import title_of
from . import marks

SIZE = (8.0, 7.0)
MOST_PANELS, MOST_ON_A_MAP = 6, 200


def frame_for(solved: Solved) -> tuple[float, float, float, float]:
    """Where the axes go in a figure, leaving room for the title and the legend."""
    if solved.answer.curve is not None:
        return 0.11, 0.35, 0.85, 0.55
    return 0.03, 0.15, 0.94, 0.76


def draw(ax: Axes, answers: Sequence[Solved], heading: str = "") -> None:
    """One answer, or several that share a map."""
    first = answers[0]
    if first.answer.objective is None:
        raise InputError("this result has nothing to draw; write a table")
    if first.answer.curve is not None:
        _draw_curve(ax, first, first.answer.curve)
    else:
        marks.draw(ax, answers)
    caveats = [words for solved in answers for words in caveats_of(solved)]
    if len(answers) == 1 and (gain := gain_words(first)):
        heading += fill(f"Gain: {gain}", 90) + "\n"
    title = "\n".join(
        [title_of(answers), *(fill(words[0].upper() + words[1:], 90) for words in caveats[:3])]
    )
    ax.set_title(
        heading + title,
        loc="left",
        fontsize=11,
        linespacing=1.4,
        parse_math=False,
        usetex=False,
    )
    if note := footnote_of(first):
        style: dict[str, Any] = {"fontsize": 7, "color": "#555555", "rotation": 90}
        ax.text(
            1.01,
            0,
            note.replace(". ", ".\n"),
            transform=ax.transAxes,
            va="bottom",
            gid="footnote",
            **style,
        )


def _draw_curve(ax: Axes, solved: Solved, curve: Curve) -> None:
    (budgets, values), told = points_from_today(solved), Measure(solved)
    ax.plot(
        budgets,
        values,
        "o-",
        c=ANSWER,
        ms=3 if curve.stepped else 5,
        drawstyle="steps-post" if curve.stepped else "default",
        clip_on=False,
        gid="tradeoff",
    )
    if not curve.stepped:
        ax.xaxis.set_major_locator(MaxNLocator(12, integer=True, min_n_ticks=1))
    if not curve.stepped and len(budgets) <= 12:
        for x, y in zip(budgets, values, strict=True):
            words = told.figure(y) if told.aim == "covered" else number(y, 3)
            ax.annotate(words, (x, y), (4, 6), textcoords="offset points", fontsize=9)
    ax.set_ylim(0, 1.1 * max(values) or 1)
    wording = told.wording
    ax.set(xlabel=wording.axis_words(curve.budget), ylabel=wording.axis_words(curve.value))
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(axis="y", color="#E6E6E6")


def compose(findings: Findings) -> Figure:
    """One map where all trees have coordinates, or else a grid."""
    answers, total = findings.answers[:MOST_ON_A_MAP], findings.trees
    has_places = answers[0].answer.curve is None
    if has_places and all(solved.vertices.coordinates() is not None for solved in answers):
        figure, shown = in_panels([answers]), len(answers)
    else:
        answers = answers[:MOST_PANELS]
        headings = [f"Tree {solved.number}. " for solved in answers] if total > 1 else []
        figure, shown = in_panels([[solved] for solved in answers], headings), len(answers)
    if shown < total:
        left_out = count(total - shown, "more tree is", "more trees are")
        note = f"{left_out} not shown, of {total:,} in all"
        left = figure.axes[0].get_position(original=True).x0
        figure.text(left, 1, note, va="bottom", fontsize=12, color="#555555", gid="left out")
    return figure


def in_panels(panels: Sequence[Sequence[Solved]], headings: Sequence[str] = ()) -> Figure:
    columns = len(panels) if len(panels) < 4 else math.ceil(len(panels) / 2)
    rows = math.ceil(len(panels) / columns)
    figure = Figure((SIZE[0] * columns, SIZE[1] * rows))
    for i, panel in enumerate(panels):
        left, bottom, width, height = frame_for(panel[0])
        row, column = rows - 1 - i // columns, i % columns
        ax = figure.add_axes(
            ((column + left) / columns, (row + bottom) / rows, width / columns, height / rows)
        )
        with _any_script():
            draw(ax, panel, headings[i] if headings else "")
    return figure


def encoded(figure: Figure, suffix: str) -> bytes:
    """The content of a file with this extension."""
    content = io.BytesIO()
    with _any_script():
        figure.savefig(
            content, format=suffix[1:], dpi=150, bbox_inches="tight", pad_inches=0.2, facecolor="w"
        )
    return content.getvalue()


@contextmanager
def _any_script() -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # A name in a script that the font lacks.
        yield
