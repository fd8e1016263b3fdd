"""Pictures of answers. Matplotlib is imported only when one is drawn."""

from typing import TYPE_CHECKING

from .._errors import InputError, require
from .._tree import Tree

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot(tree: Tree, result: object, ax: "Axes | None" = None) -> "Axes":
    """Draw a tree with the result of any solver, or a trade-off curve. Returns the axes.

    The tree is drawn at its coordinates where it has them, as a phylogram if it is a phylogeny,
    and otherwise without crossings around its center. Without `ax`, a new pyplot figure is made.
    Needs the extra `plot`.

    >>> tree = tc.Tree.from_edges(list("hhhhhxy"), list("pqrsxyz"))
    >>> tc.plot(tree, tc.center(tree)).get_title(loc="left")
    'Center\\nMinimized the largest number of edges to the center: 2'
    """
    require("matplotlib", "plot")
    from . import figures

    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=figures.SIZE).add_axes(figures.frame_for(result))
    elif not hasattr(ax, "add_collection"):
        raise InputError(
            "ax must be one Matplotlib Axes; to save, use plot(...).figure.savefig(path)"
        )
    figures.draw(ax, [(tree, result)])
    return ax
