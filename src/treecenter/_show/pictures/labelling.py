"""Labels that never pile up: each takes the first free spot near its point, or is left out."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke
from matplotlib.transforms import Bbox

from ..._model.numbers import Floats

LONGEST = 44  # characters of a label
_SPOTS = [(1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1)]


class Tag(NamedTuple):
    xy: Floats
    text: str  # safe to print
    important: bool = True
    beside: bool = False  # only to the right, as for the tips of a phylogram


def add(ax: Axes, tags: Iterable[Tag], ink: Floats) -> None:
    """Place the tags, the earlier first, where they cover the fewest of the points in `ink`."""
    ax.apply_aspect()
    tags = sorted(tags, key=lambda tag: not tag.important)
    pixel = ax.figure.dpi / 72
    drawn = ax.transData.transform(ink[:: max(1, len(ink) // 20_000)])
    marks = [ax.transData.transform(tag.xy) for tag in tags if tag.important]
    taken = [Bbox(np.array([point - 4 * pixel, point + 4 * pixel])) for point in marks]
    taken += [scale_bar.get_window_extent() for scale_bar in ax.artists]
    for tag in tags:
        gap = 7 if tag.important else 5
        label = ax.annotate(
            tag.text,
            tuple(tag.xy),
            (0, 0),
            textcoords="offset points",
            ha="left",
            va="bottom",
            fontsize=9 if tag.important and not tag.beside else 7.5,
            fontweight="bold" if tag.important else "normal",
            color="#1A1A1A" if tag.important else "#555555",
            path_effects=[withStroke(linewidth=2.5, foreground="white")],
            parse_math=False,
            usetex=False,
            annotation_clip=False,
            zorder=9,
            gid="label",
        )
        box = label.get_window_extent()
        free: list[tuple[int, int, int, Floats, Bbox]] = []
        for spot in [(1, 0)] if tag.beside else _SPOTS:
            shift = np.array(spot) * gap * pixel + (np.array(spot) - 1) / 2 * box.size
            moved = box.translated(*shift).padded(pixel / 2)
            if not moved.count_overlaps(taken) and moved.y1 <= ax.bbox.y1 + 4 * pixel:
                outside = sum(not ax.bbox.contains(*corner) for corner in moved.get_points())
                free.append((outside, moved.count_contains(drawn), len(free), shift, moved))
        if free:
            *_, shift, moved = min(free)
            label.xyann = tuple(shift / pixel)
            taken.append(moved)
        else:
            label.remove()
