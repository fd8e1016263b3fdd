"""The cost model that all solvers share: cost(v) = demand(v) * (offset(v) + distance)."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from .._errors import InputError, quote
from .._kernels import sites as site_kernels
from .._labels import Ids, Label
from .._numbers import EXACT_UP_TO, Floats, Indices, Ints, are_whole, tie_bound
from .._tree import Tree


def check_tree(tree: object) -> None:
    if not isinstance(tree, Tree):
        raise InputError(
            f"a Tree is needed, not {type(tree).__name__}: get one from load or Tree.from_edges, "
            "or take the trees of a Forest one by one"
        )


def common_demand(tree: Tree) -> float | None:
    """The demand that all served vertices share, or None if theirs differ.

    Every solver that reads demand calls this first, so it also checks that one is served.
    """
    check_tree(tree)
    demand = tree._demand
    if demand is None:
        return 1.0
    largest = float(demand.max())
    if largest == 0:
        raise InputError(
            f"no vertex is served: every demand is 0 in the tree of {quote(tree._name(0))}; "
            "give one a demand, or leave demand out (--ignore demand)"
        )
    return largest if np.count_nonzero(demand == largest) == np.count_nonzero(demand) else None


def served_offsets(tree: Tree) -> Floats:
    """The offsets, with -inf where a vertex is not served. Do not write to them."""
    if tree._demand is None:
        return tree._offsets
    return np.where(tree._demand > 0, tree._offsets, -np.inf)


def offsets_beyond(tree: Tree, radius: float, whole: bool = False) -> Floats:
    """Minus the distance that each vertex may travel at a cost of `radius`; -inf if not served.

    With these offsets, a place is within the radius if its eccentricity is at most 0.
    With `whole` numbers, travel is rounded down, which keeps later sums exact.
    """
    with np.errstate(divide="ignore", over="ignore"):
        travel = radius / tree._demands if radius else np.where(tree._demands > 0, 0.0, np.inf)
    if whole:
        np.floor(travel, out=travel)
    return np.subtract(tree._offsets, travel, out=travel)


def least_cost(tree: Tree) -> float:
    """The worst cost if every vertex were a site."""
    return 0.0 if tree._offset is None else float((tree._offset * tree._demands).max())


def is_whole(tree: Tree, radius: float) -> bool:
    """Whether costs up to `radius` are whole numbers, and so exact."""
    return radius <= EXACT_UP_TO and are_whole(tree._length, tree._offset, tree._demand)


def tied(tree: Tree, radius: float) -> float:
    """The largest cost that ties with `radius`."""
    return tie_bound(radius, tree._length, tree._offset, tree._demand)


def nearest(tree: Tree, sites: Ids) -> tuple[Floats, Ints]:
    """Each position's distance to the nearest of `sites`, and that site."""
    return site_kernels.nearest(tree._parent, tree._lengths, np.array(sites, np.int32))


def costs(tree: Tree, distance: Floats) -> Floats:
    cost = distance if tree._offset is None else distance + tree._offset
    return cost if tree._demand is None else cost * tree._demand


def costs_from(tree: Tree, sites: Ids) -> Floats:
    return costs(tree, nearest(tree, sites)[0])


def edges_of(path: Indices) -> Indices:
    """The edges along a path, each named by its lower vertex."""
    lower: Indices = np.maximum(path[:-1], path[1:])
    return lower


def length_of(tree: Tree, path: Indices) -> float:
    return float(len(path) - 1 if tree._length is None else tree._length[edges_of(path)].sum())


def positions_of(tree: Tree, labels: Iterable[Label], what: str) -> Ints:
    """The distinct positions of a user's labels. A lone string is one label."""
    if isinstance(labels, str):
        labels = [labels]
    if not isinstance(labels, Iterable):
        example = "result.vertices" if hasattr(labels, "vertices") else f"[{quote(labels)}]"
        raise InputError(f"{what} must be a list of labels, such as {example}")
    wanted = labels.tolist() if isinstance(labels, np.ndarray) else list(labels)
    if len(wanted) > 1 and all(isinstance(label, bool | np.bool_) for label in wanted):
        raise InputError(
            f"{what} takes labels, not a mask; try itertools.compress(tree.labels, mask)"
        )
    return np.unique(tree._find(wanted, what)) if wanted else np.empty(0, np.int32)


def as_set(tree: Tree, positions: Ids) -> dict[str, Any]:
    """A result's `vertices` and `coordinates`, for positions in no special order."""
    if not isinstance(positions, list):
        return _fields(tree, np.sort(tree._id(positions)))
    return _fields(tree, sorted(positions if tree._ids is None else map(tree._ids.item, positions)))


def as_route(tree: Tree, path: Indices) -> dict[str, Any]:
    """The same for a path, which starts at the end that the input lists first."""
    ids = tree._id(path)
    return _fields(tree, ids if ids[0] <= ids[-1] else ids[::-1])


def _fields(tree: Tree, ids: Ids) -> dict[str, Any]:
    labels, geometry, _ = tree._origin
    if geometry is None or np.isnan(xy := geometry.xy[np.asarray(ids, np.intp)]).any():
        return {"vertices": tuple(labels.take(ids))}
    return {"vertices": tuple(labels.take(ids)), "coordinates": tuple(map(tuple, xy.tolist()))}
