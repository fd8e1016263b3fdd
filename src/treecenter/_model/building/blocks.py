"""Many trees in one set of arrays, each in a block of its own."""

from typing import NamedTuple

import numpy as np

from ..._kernels.building import arrange
from ..arrays import TreeArrays
from ..numbers import TOLERANCE, Floats, Indices, Ints, check_sums, taken
from .given_numbers import lock
from .peeling import Ordered


class Blocks(NamedTuple):
    """Tree i has the positions bounds[i]:bounds[i + 1], and counts its parents from there."""

    ids: Ints
    parent: Ints
    length: Floats | None
    bounds: Indices
    offset: Floats | None = None
    demand: Floats | None = None
    tolerance: float = TOLERANCE

    def as_one(self) -> TreeArrays:
        if len(self.bounds) == 2:
            return TreeArrays(self.parent, self.length, self.offset, self.demand, self.tolerance)
        child, above = self.edges()
        parent, parted = np.zeros_like(self.parent), np.full(len(self.parent), np.inf)
        parent[child], parted[child] = above, 1 if self.length is None else self.length[child]
        parent[0], parted[0] = -1, 0
        return TreeArrays(parent, self.length, self.offset, self.demand, self.tolerance, parted)

    def only(self, index: int) -> "Blocks":
        block = slice(self.bounds[index], self.bounds[index + 1])
        length, offset, demand = (taken(a, block) for a in (self.length, self.offset, self.demand))
        bounds = np.array([0, block.stop - block.start])
        return Blocks(
            self.ids[block], self.parent[block], length, bounds, offset, demand, self.tolerance
        )

    def edges(self) -> tuple[Ints, Ints]:
        """Each edge's lower and upper end, as positions among all the trees."""
        child = np.flatnonzero(self.parent >= 0).astype(np.int32)
        start = np.repeat(self.bounds[:-1].astype(np.int32), np.diff(self.bounds) - 1)
        return child, self.parent[child] + start

    def with_numbers(
        self, offset: Floats | None, demand: Floats | None, tolerance: float
    ) -> "Blocks":
        """Take valid offsets and demands by id, and lock all the arrays."""
        check_sums(len(self.parent), self.length, offset, demand)
        offset = taken(offset, self.ids)
        demand = None if demand is None else np.abs(demand[self.ids])  # no -0.0
        lock(self.ids, self.parent, self.length, offset, demand)
        return self._replace(offset=offset, demand=demand, tolerance=tolerance)


def in_blocks(ordered: Ordered) -> Blocks:
    """Give each tree a block, the largest first."""
    ids, parent, length = ordered
    assert ids is not None
    if parent[1:].min(initial=0) >= 0:
        return Blocks(ids, parent, length, np.array([0, len(parent)]))
    piece = arrange.pieces(parent)
    size = np.bincount(piece)
    first_id = np.full(len(size), len(parent), np.int32)
    np.minimum.at(first_id, piece, ids)
    ranking = np.lexsort((first_id, -size))
    bounds = np.concatenate(([0], np.cumsum(size[ranking])))
    start = np.empty(len(size), np.int32)
    start[ranking] = bounds[:-1]
    order, parent = arrange.gather_pieces(parent, piece, start)
    return Blocks(ids[order], parent, taken(length, order), bounds)
