"""Whole figures: titles, trade-off curves, grids of trees, and saving."""

import math
import warnings
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .. import _wording as wording
from .._errors import count
from .._results import (
    Assignment,
    Diameter,
    PathCenter,
    PathMedian,
    RouteTradeoff,
    Sites,
    SitesTradeoff,
)
from .._solvers import model
from .._tree import Tree
from . import layouts, network

SIZE = (8.0, 7.0)
MOST_PANELS, MOST_ON_A_MAP = 6, 200

Answers = Sequence[tuple[Tree, object]]
Curve = SitesTradeoff | RouteTradeoff


def frame_for(result: object) -> tuple[float, float, float, float]:
    """Where the axes go in a figure, leaving room for the title and the legend."""
    return (0.11, 0.35, 0.85, 0.55) if isinstance(result, Curve) else (0.03, 0.15, 0.94, 0.76)


def draw(ax: Axes, answers: Answers, heading: str = "") -> None:
    """One answer, or several that share a map."""
    tree, result = answers[0]
    model.check_tree(tree)
    if isinstance(result, Curve):
        title = _draw_curve(ax, tree, result)
    else:
        network.draw(ax, answers)
        title = _title(answers)
    ax.set_title(
        heading + title.replace("demand x ", "demand \N{MULTIPLICATION SIGN} "),
        loc="left",
        fontsize=11,
        linespacing=1.4,
        parse_math=False,
        usetex=False,
    )


def _title(answers: Answers) -> str:
    tree, result = answers[0]
    if isinstance(result, np.ndarray):
        return f"Eccentricity\nThe {wording.distance_word(tree)} from each vertex to the farthest"
    name, (measure, _) = wording.name_of(result), wording.measure_of(tree, result)
    values = [wording.measure_of(*answer)[1] for answer in answers]
    if len(answers) > 1:
        name = f"{'Sites' if name[0].isdigit() else name} of each of {len(answers)} trees"
    elif isinstance(result, PathCenter | PathMedian):
        name += f": a route of length {wording.number(result.length, 4)}"
    figures = [
        wording.number(value, 4)
        for value in (values if len(values) < 4 else (min(values), max(values)))
    ]
    verb = "The" if isinstance(result, Diameter | Assignment) else "Minimized the"
    if isinstance(result, Sites) and result._limit is not None:
        name, verb = (
            f"{name}, minimized in number for a radius of {wording.number(result._limit)}",
            "The",
        )
    return f"{name}\n{verb} {measure}: {(' and ' if len(values) < 4 else ' to ').join(figures)}"


def _draw_curve(ax: Axes, tree: Tree, curve: Curve) -> str:
    by_sites = isinstance(curve, SitesTradeoff)
    budget = curve.sites if isinstance(curve, SitesTradeoff) else curve.length
    style = "default" if by_sites else "steps-post"
    ax.plot(
        budget,
        curve.radius,
        "o-",
        c=network.ANSWER,
        ms=5 if by_sites else 3,
        drawstyle=style,
        clip_on=False,
        gid="tradeoff",
    )
    for x, y in zip(budget, curve.radius, strict=True) if len(budget) <= 12 and by_sites else ():
        ax.annotate(wording.number(y, 3), (x, y), (4, 6), textcoords="offset points", fontsize=9)
    if by_sites:
        ax.xaxis.set_major_locator(MaxNLocator(12, integer=True, min_n_ticks=1))
    ax.set_ylim(0, 1.1 * max(curve.radius) or 1)
    ax.set(
        xlabel="new sites" if by_sites else "length of the route",
        ylabel=f"largest {wording.cost_words(tree)}",
    )
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(axis="y", color="#E6E6E6")
    ends = " to ".join(wording.number(radius, 4) for radius in (curve.radius[0], curve.radius[-1]))
    more = "one more site" if by_sites else "a longer route"
    return f"What {more} buys\nMinimized the largest {wording.cost_words(tree)}: from {ends}"


def compose(answers: Answers, numbers: Sequence[int], total: int, one_map: bool = True) -> Figure:
    """One map where all trees have coordinates, or else a grid; of `total` trees in all."""
    result = answers[0][1]
    on_map = (
        one_map
        and not isinstance(result, Curve)
        and all(layouts.coordinates(t) is not None for t, _ in answers)
    )
    panels = [answers[:MOST_ON_A_MAP]] if on_map else [[answer] for answer in answers[:MOST_PANELS]]
    columns = len(panels) if len(panels) < 4 else math.ceil(len(panels) / 2)
    rows = math.ceil(len(panels) / columns)
    figure = Figure((SIZE[0] * columns, SIZE[1] * rows))
    left, bottom, width, height = frame_for(result)
    for i, panel in enumerate(panels):
        row, column = rows - 1 - i // columns, i % columns
        ax = figure.add_axes(
            ((column + left) / columns, (row + bottom) / rows, width / columns, height / rows)
        )
        draw(ax, panel, f"Tree {numbers[i]}. " if total > 1 and not on_map and one_map else "")
    if left_out := total - sum(map(len, panels)):
        note = f"{count(left_out, 'more tree is', 'more trees are')} not shown, of {total:,} in all"
        figure.text(
            left / columns, 1, note, va="bottom", fontsize=12, color="#555555", gid="left out"
        )
    return figure


def save(
    answers: Answers, numbers: Sequence[int], total: int, path: Path, one_map: bool = True
) -> None:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # A name in a script that the font lacks.
        figure = compose(answers, numbers, total, one_map)
        figure.savefig(path, dpi=150, bbox_inches="tight", pad_inches=0.2, facecolor="white")
