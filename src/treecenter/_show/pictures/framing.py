"""What surrounds a drawn tree: limits, axes, the scale bar, the legend and the colour bar."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PathCollection
from matplotlib.legend_handler import HandlerTuple
from matplotlib.lines import Line2D
from mpl_toolkits.axes_grid1.anchored_artists import AnchoredSizeBar

from ..layout.placement import Placed
from ..layout.scale import Scale
from ..layout.scene import TERRITORIES

GREY = "#999999"


def frame(ax: Axes, placed: Placed, distance_word: str) -> None:
    ax.margins(0.06)
    ax.autoscale_view()
    if placed.kind == "phylogram":
        left, right = ax.get_xlim()
        ax.set_xlim(left, right + 0.2 * (right - left))
        ax.set_ymargin(0.05)
        ax.spines[["left", "top", "right"]].set_visible(False)
        ax.spines["bottom"].set_color(GREY)
        ax.set_yticks([])
        ax.tick_params(labelsize=8, color=GREY)
        ax.set_xlabel(f"{distance_word} from the file's root", fontsize=8)
    else:
        ax.set_aspect(placed.aspect, adjustable="box", anchor="NW")
        _widen(ax, placed.aspect)
        ax.set_axis_off()


def _widen(ax: Axes, aspect: float) -> None:
    """Keep a thin tree from shrinking the axes, and with them the room for title and legend."""
    (left, right), (bottom, top) = ax.get_xlim(), ax.get_ylim()
    box = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
    wide = max(right - left, (top - bottom) * aspect * box.width / box.height)
    high = max(top - bottom, 0.25 * wide / aspect)
    ax.set_xlim((left + right - wide) / 2, (left + right + wide) / 2)
    ax.set_ylim((bottom + top - high) / 2, (bottom + top + high) / 2)


def add_scale_bar(ax: Axes, scale: Scale) -> None:
    left, right = ax.get_xlim()
    width, words = scale.bar(right - left)
    bar = AnchoredSizeBar(
        ax.get_xaxis_transform(),
        width,
        words,
        "lower right",
        pad=0,
        borderpad=0.1,
        sep=3,
        frameon=False,
        size_vertical=0.002,
        label_top=True,
        fontproperties={"size": 8},
    )
    bar.set_gid("scale bar")
    ax.add_artist(bar)


def add_legend(
    ax: Axes, placed: Placed, scale: ScalarMappable | None, scale_words: str, has_areas: bool
) -> None:
    ax.apply_aspect()
    inch = ax.figure.dpi / ax.bbox.height  # as a share of the axes' height
    below = -inch * (0.55 if placed.kind == "phylogram" else 0.08)
    handles, labels = ax.get_legend_handles_labels()
    entries: dict[str, Any] = dict(zip(labels, handles, strict=True))
    if has_areas:
        stripes = (
            Line2D([], [], c=colour, lw=4, solid_capstyle="butt") for colour in TERRITORIES[:4]
        )
        entries["each site's area"] = tuple(stripes)
    columns = 3
    if scale is not None:  # The colour bar takes room on the right.
        columns = 2
    if entries:
        legend = ax.legend(
            entries.values(),
            entries.keys(),
            loc="upper left",
            bbox_to_anchor=(0, below),
            ncols=columns,
            frameon=False,
            fontsize=9,
            borderaxespad=0,
            borderpad=0.2,
            columnspacing=1.2,
            handletextpad=0.5,
            handler_map={tuple: HandlerTuple(ndivide=None, pad=0)},
        )
        for handle, name in zip(legend.legend_handles, entries, strict=True):
            if isinstance(handle, PathCollection) and entries[name].get_gid() != "size":
                handle.set_sizes([190 if entries[name].get_gid() == "sites" else 45])
    if scale is not None:
        bar = ax.inset_axes((0.7, below - 0.13 * inch, 0.28, 0.09 * inch))
        colorbar = ax.figure.colorbar(scale, cax=bar, orientation="horizontal")
        colorbar.set_label(scale_words, fontsize=8, labelpad=2)
        bar.spines["outline"].set_visible(False)
        bar.tick_params(labelsize=7.5, length=2, color=GREY)
        bar.locator_params(nbins=4)
