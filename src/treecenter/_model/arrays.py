"""A tree's numbers, by position. This is what solvers work on."""

from dataclasses import dataclass

import numpy as np

from .._kernels.building import arrange
from .._kernels.trees import paths, sites
from .labels import Ids
from .numbers import ONES, TOLERANCE, ZEROS, Floats, Indices, Ints, taken


@dataclass(slots=True)
class TreeArrays:
    """A tree in canonical order: parent[0] is -1, and 0 <= parent[v] < v after that.

    length[v] belongs to the edge from v to its parent. None stands for the default numbers;
    the plural properties give those as arrays. Nothing may write to any of them.
    """

    parent: Ints
    length: Floats | None = None
    offset: Floats | None = None
    demand: Floats | None = None
    tolerance: float = TOLERANCE  # relative, for ties

    def __len__(self) -> int:
        return len(self.parent)

    @property
    def lengths(self) -> Floats:
        return ONES[: len(self.parent)] if self.length is None else self.length

    @property
    def offsets(self) -> Floats:
        return ZEROS[: len(self.parent)] if self.offset is None else self.offset

    @property
    def demands(self) -> Floats:
        return ONES[: len(self.parent)] if self.demand is None else self.demand

    def is_weighted(self) -> bool:
        """Whether demand does more than say who is served."""
        return self.demand is not None and not np.isin(self.demand, (0, 1)).all()

    def costs(self, distance: Floats) -> Floats:
        """demand * (offset + distance)"""
        cost = distance if self.offset is None else distance + self.offset
        return cost if self.demand is None else cost * self.demand

    def degrees(self) -> Indices:
        degree = np.bincount(self.parent[1:], minlength=len(self))
        degree[1:] += 1
        return degree

    def nearest(self, chosen: Ids) -> tuple[Floats, Ints]:
        """Each position's distance to the nearest of `chosen`, and which that is."""
        return sites.nearest(self.parent, self.lengths, np.array(chosen, np.int32))

    def path_between(self, u: int, v: int) -> Indices:
        return paths.path_between(self.parent, u, v)

    def edges_of(self, path: Indices) -> Indices:
        """The edges along a path, as indices into `length`."""
        lower: Indices = np.maximum(path[:-1], path[1:])
        return lower

    def is_path(self, path: Indices) -> bool:
        return np.array_equal(self.parent[self.edges_of(path)], np.minimum(path[:-1], path[1:]))

    def length_of(self, path: Indices) -> float:
        if self.length is None:
            return float(len(path) - 1)
        return float(self.length[self.edges_of(path)].sum())

    def rerooted(self, root: int) -> tuple["TreeArrays", Ints]:
        """The same tree from another root, and each new position's old position."""
        order, parent, edge = arrange.reroot(self.parent, root)
        numbers = taken(self.length, edge), taken(self.offset, order), taken(self.demand, order)
        return TreeArrays(parent, *numbers, self.tolerance), order
