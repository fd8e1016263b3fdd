"""A forest, and what a method for all its trees at once has found."""

from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._model.building.blocks import Blocks
from ..._model.numbers import Floats, Indices, Mask, run_numbers
from ..._model.origin import Origin
from .. import costs


class Batch(NamedTuple):
    """Tree i has the places chosen[bounds[i]:bounds[i + 1]], in the order of its result."""

    kind: type  # of the results
    is_settled: Mask  # The other trees are unusual, and are left to the solver for one tree.
    chosen: Indices
    bounds: Indices
    values: dict[str, NDArray[Any]]  # the results' numbers


class Trees:
    """Every tree is served. Positions count through all the trees."""

    def __init__(self, blocks: Blocks, origin: Origin) -> None:
        self.blocks, self.origin, self.whole = blocks, origin, blocks.as_one()
        self.bounds = np.asarray(blocks.bounds, np.int64)
        self.first = self.bounds[:-1]
        self.demand = costs.common_demand(self.whole)

    @cached_property
    def tree_of(self) -> Indices:
        return run_numbers(self.bounds, np.int32)

    def largest(self, values: Floats) -> Floats:
        return np.maximum.reduceat(values, self.first)

    def costs_from(self, chosen: Indices) -> Floats:
        return self.whole.costs(self.whole.nearest(chosen)[0])

    def ties_by_rounding(self, radius: Floats) -> Mask:
        """Where the tolerance alone decides, as it cannot join two whole numbers."""
        return radius * self.whole.tolerance < 0.1

    def as_sets(self, chosen: Indices) -> tuple[Indices, Indices]:
        """By tree and then by id, with the bounds between the trees."""
        tree = self.tree_of[chosen].astype(np.int64)
        order = np.argsort(tree << 32 | self.blocks.ids[chosen], kind="stable")
        return chosen[order], np.searchsorted(tree[order], np.arange(len(self.bounds)))


def in_tuples(items: list[Any], bounds: Indices) -> list[tuple[Any, ...]]:
    whole = tuple(items)
    return [whole[start:stop] for start, stop in pairwise(bounds.tolist())]
