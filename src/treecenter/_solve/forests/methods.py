"""The questions that have a method for all trees at once. None means that it does not apply."""

import numpy as np

from ..._kernels.trees import centers, paths, sites, sums
from ..._model.numbers import Floats, Indices, Mask, are_whole, as_count
from ..._model.results.site_sets import Sites
from ..._model.results.solutions import (
    AbsoluteCenter,
    Center,
    JordanCenter,
    Median,
    PathCenter,
)
from ..._model.threads import in_threads, thread_count
from .. import costs
from ..clock import clock_for
from .batch import Batch, Trees


def _middle_edges(trees: Trees, tolerance: float) -> tuple[Floats, Floats]:
    """A row for each of the values that `centers.middle_edge` returns; and the least spans."""
    height = np.array(costs.served_offsets(trees.whole))
    span, parent = 2 * trees.largest(height), trees.blocks.parent
    found = centers.middle_edges(parent, trees.whole.lengths, height, trees.bounds, span, tolerance)
    return found.T, span


def center(trees: Trees) -> Batch | None:
    if trees.demand is None:
        return None
    (diameter, shortest, local, below, above), _ = _middle_edges(trees, trees.whole.tolerance)
    v, radius = trees.first + local.astype(np.int64), np.minimum(below, above)
    bound = radius * (1 + trees.whole.tolerance)
    is_settled = (shortest > 2 * (bound - radius)) & trees.ties_by_rounding(radius)
    chosen = np.r_[v[below <= bound], trees.whole.parent[v[above <= bound]]]
    values = {"radius": trees.demand * radius, "diameter": np.maximum(diameter, 0)}
    return Batch(Center, is_settled, *trees.as_sets(chosen), values)


def jordan_center(trees: Trees) -> Batch | None:
    """For a forest that has no lengths, offsets or demands."""
    batch = center(trees)
    assert batch is not None
    values = {key: values.astype(np.int64) for key, values in batch.values.items()}
    return batch._replace(kind=JordanCenter, values=values)


def absolute_center(trees: Trees) -> Batch | None:
    if trees.demand is None or trees.origin.geometry is not None:
        return None
    (diameter, _, local, below, above), span = _middle_edges(trees, np.inf)
    v, radius = trees.first + local.astype(np.int64), np.maximum(diameter, span) / 2
    upper = np.where(local > 0, trees.whole.parent[v], v)
    near, far = np.where(below <= above, (v, upper), (upper, v))
    position = np.minimum(below, above) - radius
    is_on_vertex = (position <= trees.whole.tolerance * radius) | (near == far)
    chosen = np.column_stack((near, np.where(is_on_vertex, near, far))).ravel()
    values = {"position": np.where(is_on_vertex, 0, position), "radius": trees.demand * radius}
    bounds = 2 * np.arange(len(trees.bounds))
    return Batch(AbsoluteCenter, trees.ties_by_rounding(radius), chosen, bounds, values)


def path_center(
    trees: Trees, max_length: float | str | None = None, time_limit: float | None = None
) -> Batch | None:
    clock_for(time_limit, trees.whole)  # A tree needs no limit, but a bad one is still refused.
    if trees.demand is None or max_length is not None:
        return None
    whole, offset = trees.whole, costs.served_offsets(trees.whole)
    path, bounds, radius = paths.needed_paths(
        trees.blocks.parent,
        whole.lengths,
        offset,
        trees.bounds,
        trees.largest(offset),
        whole.tolerance,
    )
    size, tree = np.diff(bounds), trees.tree_of[path]
    is_step = tree[1:] == tree[:-1]
    steps = whole.lengths[whole.edges_of(path)[is_step]]
    length = np.bincount(tree[1:][is_step], steps, len(size)).astype(np.float64)
    values = {"length": length} | dict.fromkeys(("radius", "bound"), trees.demand * radius)
    is_settled: Mask = (size > 0) & trees.ties_by_rounding(radius)
    return Batch(PathCenter, is_settled, _from_first_listed(trees, path, bounds), bounds, values)


def _from_first_listed(trees: Trees, path: Indices, bounds: Indices) -> Indices:
    """Turn each route that does not start at the end which the input lists first."""
    tree, at, ids = trees.tree_of[path], np.arange(len(path)), trees.blocks.ids[path]
    first, last = bounds[tree], bounds[tree + 1] - 1
    return np.asarray(path[np.where(ids[first] <= ids[last], at, first + last - at)])


def median(trees: Trees) -> Batch | None:
    whole = trees.whole
    weight = whole.demands if trees.demand in (None, 1.0) else whole.demands / trees.demand
    is_exact = trees.demand is not None or (weight.sum() <= 2**53 and are_whole(weight))
    tolerance = 0 if is_exact else whole.tolerance
    tied = sums.all_medians(trees.blocks.parent, whole.lengths, weight, trees.bounds, tolerance)
    chosen, bounds = trees.as_sets(np.flatnonzero(tied))
    total = np.add.reduceat(trees.costs_from(chosen[bounds[:-1]]), trees.first)
    # Whole demands in one tree tie exactly, though other trees have decimals.
    is_settled = (np.diff(bounds) == 1) | is_exact
    return Batch(Median, is_settled, chosen, bounds, {"total": total})


def k_center(trees: Trees, k: int, **other: object) -> Batch | None:
    if other:
        return None
    whole, k = trees.whole, min(as_count(k, "k"), len(trees.whole))
    floor, known = trees.largest(whole.costs(np.zeros(len(whole)))), trees.costs_from(trees.first)
    arrays = trees.blocks.parent, whole.lengths, whole.offsets, whole.demands
    enough, middle = trees.largest(known), len(floor) // 2

    def solve(half: tuple[int, int]) -> Indices:
        start, stop = half
        ranges = trees.bounds[start : stop + 1], floor[start:stop], enough[start:stop]
        return sites.least_covers(*arrays, *ranges, k, whole.tolerance)

    halves = (0, middle), (middle, len(floor))  # Forty sweeps for each tree pay for a second core.
    opened = np.concatenate(list(in_threads(solve, halves, min(thread_count(), 2))))
    chosen, bounds = trees.as_sets(opened)
    radius = trees.largest(trees.costs_from(chosen))
    is_settled = (np.diff(bounds) > 0) & trees.ties_by_rounding(radius)
    return Batch(Sites, is_settled, chosen, bounds, {"radius": radius, "bound": radius})
