"""Time and peak memory from 10^5 to 10^8 vertices. Needs Linux, and 10 GB of memory."""

import ctypes
import re
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from matplotlib.figure import Figure
from measure import duration, timed, verdict
from shapes import SHAPES, edges

import treecenter as tc

SIZES = [10**5, 10**6, 10**7, 10**8]
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00"]


def memory(field: str) -> int:
    return 1024 * int(re.search(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[1])


def measure(shape: str, n: int) -> tuple[float, float, float]:
    """Seconds from edges to center, seconds on the built tree, and bytes beyond the input."""
    arrays = edges(shape, n)
    tc.center(tc.Tree.from_edges([0], [1]))  # Imports happen at first use, and must not count.
    ctypes.CDLL(None).malloc_trim(0)  # Memory freed by now must not count as ours for free.
    Path("/proc/self/clear_refs").write_text("5")  # Reset the peak.
    before, repeats = memory("VmRSS"), 1 if n > 10**7 else 5
    whole = timed(lambda: tc.center(tc.Tree.from_edges(*arrays)), repeats).seconds
    peak = memory("VmHWM") - before
    return whole, timed(partial(tc.center, tc.Tree.from_edges(*arrays)), 3).seconds, peak


def main(picture: str) -> None:
    figure = Figure((11, 3.6), layout="constrained")
    panels = figure.subplots(1, 3)
    print(
        "| Shape | Edges to center at 10^8 | `center` alone | Peak bytes a vertex, all sizes | "
        "Target |"
    )
    print("|---" * 5 + "|")
    for shape, colour in zip(SHAPES, COLOURS, strict=True):
        with ProcessPoolExecutor(1, max_tasks_per_child=1) as fresh:
            runs = [fresh.submit(measure, shape, n).result() for n in SIZES]
        for i, (ax, scale) in enumerate(zip(panels, (1e9, 1e9, 1), strict=True)):
            each = [run[i] * scale / n for run, n in zip(runs, SIZES, strict=True)]
            ax.semilogx(SIZES, each, "o-", color=colour, label=shape, ms=4)
        cells = (
            shape,
            duration(runs[-1][0]),
            duration(runs[-1][1]),
            f"{min(each):.0f} to {max(each):.0f}",
        )
        print("|", " | ".join(cells), f"| 64 {verdict(max(each) <= 64)} |", flush=True)

    titles = (
        "Edges to center, ns a vertex",
        "center on a built tree, ns a vertex",
        "Peak bytes a vertex beyond the input",
    )
    for ax, title in zip(panels, titles, strict=True):
        ax.set(xlabel="vertices", ylim=(0, None))
        ax.set_title(title, loc="left", fontsize=11)
        ax.spines[["top", "right"]].set_visible(False)
    panels[2].axhline(64, color="grey", ls="--", lw=1, label="target")
    panels[2].set_ylim(0, max(72, panels[2].get_ylim()[1]))
    panels[2].legend(frameon=False, ncols=2, loc="lower left")
    figure.savefig(picture, dpi=110)


if __name__ == "__main__":
    main(sys.argv[1])
