"""What surrounds a drawn tree: limits, axes, the legend and the colour bar."""

from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable

from ..placement import Placed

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


def add_legend(ax: Axes, placed: Placed, scale: ScalarMappable | None, scale_words: str) -> None:
    ax.apply_aspect()
    inch = ax.figure.dpi / ax.bbox.height  # as a share of the axes' height
    below = -inch * (0.55 if placed.kind == "phylogram" else 0.08)
    handles, labels = ax.get_legend_handles_labels()
    entries = dict(zip(labels, handles, strict=True))
    columns = 4
    if scale is not None:  # The colour bar takes room on the right.
        columns = 3 if len(entries) < 4 else 2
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
        )
        for handle, name in zip(legend.legend_handles, entries, strict=True):
            if hasattr(handle, "set_sizes") and handle is not None:
                handle.set_sizes([190 if name in ("site", "center", "median", "midpoint") else 45])
                if name in ("served", "demand (by area)"):
                    handle.set(facecolor=GREY)
    if scale is not None:
        bar = ax.inset_axes((0.7, below - 0.13 * inch, 0.28, 0.09 * inch))
        colorbar = ax.figure.colorbar(scale, cax=bar, orientation="horizontal")
        colorbar.set_label(scale_words, fontsize=8, labelpad=2)
        bar.spines["outline"].set_visible(False)
        bar.tick_params(labelsize=7.5, length=2, color=GREY)
        bar.locator_params(nbins=4)
