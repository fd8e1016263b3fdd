"""A tree's numbers, by position. This is what solvers work on."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from .._kernels.building import arrange
from .._kernels.trees import paths, sites
from .labels import Ids
from .numbers import ONES, TOLERANCE, ZEROS, Floats, Indices, Ints, taken
from .travel import WayOfTravel


class Amounts(ABC):
    """What trees, networks and cost matrices share: customers, and their way to the nearest site.

    None stands for the default numbers, and the plural properties give those as arrays. Nothing
    may write to any of them.
    """

    __slots__ = ()
    length: Floats | None
    offset: Floats | None
    demand: Floats | None
    tolerance: float  # relative, for ties
    travel: WayOfTravel | None = None  # None where it makes no difference

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def nearest(self, chosen: Ids) -> tuple[Floats, Ints]:
        """Each position's distance to the nearest of `chosen`, and which that is."""

    @abstractmethod
    def with_amounts(self, offset: Floats | None, demand: Floats | None) -> Self: ...

    @property
    def offsets(self) -> Floats:
        return ZEROS[: len(self)] if self.offset is None else self.offset

    @property
    def demands(self) -> Floats:
        return ONES[: len(self)] if self.demand is None else self.demand

    def is_weighted(self) -> bool:
        """Whether demand does more than say who is served."""
        return self.demand is not None and not np.isin(self.demand, (0, 1)).all()

    def carried(self) -> str:
        """Which numbers there are, to end a repr."""
        numbers = {"lengths": self.length, "offsets": self.offset, "demand": self.demand}
        names = [name for name, values in numbers.items() if values is not None]
        return f", with {', '.join(names)}" if names else ""

    def costs(self, distance: Floats) -> Floats:
        """demand * (offset + distance)"""
        cost = distance if self.offset is None else distance + self.offset
        if self.demand is None:
            return cost
        # Who is not served costs nothing, even out of all reach, as all are where there is no site.
        if self.may_be_unreached() or distance[0] == np.inf:
            cost = np.where(self.demand > 0, cost, 0)
        return cost * self.demand

    def may_be_unreached(self) -> bool:
        return self.piece_count() > 1

    @abstractmethod
    def piece_count(self) -> int: ...

    @abstractmethod
    def pieces(self) -> Indices:
        """The number of each position's piece."""


class GraphArrays(Amounts):
    """What trees and networks share: their edges."""

    __slots__ = ()

    @abstractmethod
    def edges(self) -> tuple[Indices, Indices, Indices]:
        """Each edge's index into `length`, and its two ends."""

    @abstractmethod
    def ends(self, edges: Indices) -> tuple[Indices, Indices]:
        """The earlier and the later end of each of these edges; of an arc, its tail and head."""

    @abstractmethod
    def edges_of(self, path: Indices) -> Indices:
        """The edges along a path, as indices into `length`."""

    @abstractmethod
    def cycles(self) -> int:
        """How many edges must go to leave a forest. Direction is left aside."""

    def reversed(self) -> Self:
        """With travel the other way, so that a search leads from a customer to the sites."""
        return self

    def degrees(self) -> Indices:
        _, u, v = self.edges()
        return np.bincount(u, minlength=len(self)) + np.bincount(v, minlength=len(self))

    def is_path(self, path: Indices) -> bool:
        steps = np.minimum(path[:-1], path[1:]), np.maximum(path[:-1], path[1:])
        return np.array_equal(self.ends(self.edges_of(path)), steps)

    def length_of(self, path: Indices) -> float:
        if self.length is None:
            return float(len(path) - 1)
        return float(self.length[self.edges_of(path)].sum())


@dataclass(slots=True)
class TreeArrays(GraphArrays):
    """A tree in canonical order: parent[0] is -1, and 0 <= parent[v] < v after that.

    length[v] belongs to the edge from v to its parent.

    A forest is one tree in which the other roots hang from the first, infinitely far.
    """

    parent: Ints
    length: Floats | None = None
    offset: Floats | None = None
    demand: Floats | None = None
    tolerance: float = TOLERANCE
    parted: Floats | None = None  # for a forest: the lengths, with those infinite ones

    def __len__(self) -> int:
        return len(self.parent)

    @property
    def lengths(self) -> Floats:
        if self.parted is not None:
            return self.parted
        return ONES[: len(self.parent)] if self.length is None else self.length

    def edges(self) -> tuple[Indices, Indices, Indices]:
        lower = np.arange(1, len(self))
        if self.parted is not None:
            lower = lower[self.parted[1:] < np.inf]
        return lower, self.parent[lower], lower

    def ends(self, edges: Indices) -> tuple[Indices, Indices]:
        return self.parent[edges], edges

    def cycles(self) -> int:
        return 0

    @property
    def bounds(self) -> Indices:
        """Piece i has the positions bounds[i]:bounds[i + 1]."""
        return np.concatenate(([0], np.flatnonzero(self.lengths == np.inf), [len(self)]))

    def piece(self, start: int, stop: int) -> "TreeArrays":
        parent = self.parent[start:stop] - np.int32(start)
        parent[0] = -1
        own = slice(start, stop)
        length, offset, demand = (taken(a, own) for a in (self.length, self.offset, self.demand))
        return TreeArrays(parent, length, offset, demand, self.tolerance)

    def bare(self) -> "TreeArrays":
        """For counting edges."""
        return replace(self.with_lengths(None), offset=None, demand=None)

    def with_lengths(self, length: Floats | None) -> "TreeArrays":
        parted = self.parted
        if parted is not None:
            parted = np.where(parted == np.inf, np.inf, 1.0 if length is None else length)
        return replace(self, length=length, parted=parted)

    def piece_count(self) -> int:
        return 1 if self.parted is None else 1 + int(np.count_nonzero(self.parted == np.inf))

    def pieces(self) -> Indices:
        if self.parted is None:
            return np.zeros(len(self), np.int32)
        return np.cumsum(self.parted == np.inf)

    def with_amounts(self, offset: Floats | None, demand: Floats | None) -> Self:
        return replace(self, offset=offset, demand=demand)

    def nearest(self, chosen: Ids) -> tuple[Floats, Ints]:
        return sites.nearest(self.parent, self.lengths, np.array(chosen, np.int32))

    def path_between(self, u: int, v: int) -> Indices:
        return paths.path_between(self.parent, u, v)

    def edges_of(self, path: Indices) -> Indices:
        lower: Indices = np.maximum(path[:-1], path[1:])
        return lower

    def rerooted(self, root: int) -> tuple["TreeArrays", Ints]:
        """The same tree from another root, and each new position's old position."""
        order, parent, edge = arrange.reroot(self.parent, root)
        numbers = taken(self.length, edge), taken(self.offset, order), taken(self.demand, order)
        return TreeArrays(parent, *numbers, self.tolerance), order
