"""Who is served from where under any result: what pictures and tables show."""

from dataclasses import dataclass, field

import numpy as np

from .. import _results as results
from .._errors import InputError
from .._numbers import Floats, Indices
from .._tree import Tree
from . import model


@dataclass(frozen=True)
class Service:
    """All by position in `tree`."""

    tree: Tree
    chosen: Indices  # in order for a route; for a point inside an edge, that edge's ends
    distance: Floats
    site: Indices
    is_route: bool = False
    existing: Indices = field(default_factory=lambda: np.empty(0, np.int32))
    share: float | None = None  # for a point inside an edge: of the way from chosen[0] to chosen[1]

    @property
    def cost(self) -> Floats:
        return model.costs(self.tree, self.distance)


def service(tree: Tree, result: object) -> Service:
    """Tied centers and medians are alternatives, so the first of them serves all."""
    model.check_tree(tree)
    if isinstance(result, results.JordanCenter):
        tree = tree.replace(length=None, offset=None, demand=None)
    if isinstance(result, results.AbsoluteCenter):
        return _from_point(tree, result)
    if isinstance(result, results.Assignment):
        chosen = tree._find(dict.fromkeys(result.site.tolist()), "the result")
        return Service(tree, chosen, *model.nearest(tree, chosen))
    if not isinstance(result, results.Chosen):
        raise InputError(f"a solver's result is needed, not {type(result).__name__}")

    chosen = tree._find(result.vertices, "the result")
    if isinstance(result, results.Sites):
        existing = model.positions_of(tree, result.existing, "the result")
        return Service(
            tree, chosen, *model.nearest(tree, np.r_[chosen, existing]), existing=existing
        )
    if isinstance(result, results.Center | results.Median):
        return Service(tree, chosen, *model.nearest(tree, chosen[:1]))
    _check_adjacent(tree, chosen)
    return Service(tree, chosen, *model.nearest(tree, chosen), is_route=True)


def _from_point(tree: Tree, point: results.AbsoluteCenter) -> Service:
    ends = tree._find([point.source, point.target], "the result")
    if ends[0] == ends[1]:
        return Service(tree, ends[:1], *model.nearest(tree, ends[:1]))
    _check_adjacent(tree, ends)
    length = model.length_of(tree, ends)
    distance, site = model.nearest(tree, ends)
    distance += np.where(site == ends[0], point.position, length - point.position)
    return Service(tree, ends, distance, site, share=point.position / (length or 1))


def _check_adjacent(tree: Tree, path: Indices) -> None:
    if not np.array_equal(tree._parent[model.edges_of(path)], np.minimum(path[:-1], path[1:])):
        raise InputError("the result is not a path in this tree; give the tree that was solved")
