"""The numbers of a network with cycles, by position. Its methods are those of `TreeArrays`."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Self, TypeAlias

import numpy as np

from ..arrays import TreeArrays
from ..labels import Ids
from ..numbers import Floats, Indices, Ints, Words, taken
from .directed import DirectedArrays
from .listed import ListedArrays

if TYPE_CHECKING:
    from .graph import Graph


@dataclass
class NetworkArrays(ListedArrays):
    """Edge i joins source[i] < target[i]. The edges are sorted by target, then by source.

    Each vertex of a piece but the first has an earlier neighbour, so a piece without a cycle is in
    canonical order.
    """

    @cached_property
    def graph(self) -> "Graph":
        from .graph import Graph

        return Graph(len(self), self.source, self.target, self.lengths)

    def cycles(self) -> int:
        return len(self.source) - len(self) + self.piece_count()

    @property
    def reaches_its_piece(self) -> bool:
        """Whether a site can serve every vertex of its piece."""
        return True

    def piece(self, start: int, stop: int) -> "Undirected":
        """The piece with these positions; a tree if it has no cycle."""
        own = slice(*np.searchsorted(self.target, np.array([start, stop], np.int32)))
        source, target = self.source[own] - start, self.target[own] - start
        length = taken(self.length, own)
        offset, demand = (taken(a, slice(start, stop)) for a in (self.offset, self.demand))
        if len(source) >= stop - start:
            bounds = np.array([0, stop - start])
            return NetworkArrays(bounds, source, target, length, offset, demand, self.tolerance)
        length = None if length is None else np.concatenate(([0], length))
        parent = np.concatenate(([-1], source), dtype=np.int32)
        return TreeArrays(parent, length, offset, demand, self.tolerance)

    def with_lengths(self, length: Floats | None) -> "NetworkArrays":
        return replace(self, length=length)

    def bare(self) -> "NetworkArrays":
        return NetworkArrays(self.bounds, self.source, self.target)

    def with_amounts(self, offset: Floats | None, demand: Floats | None) -> Self:
        """With other offsets and demands, and the same graph, which is then not built again."""
        other = replace(self, offset=offset, demand=demand)
        other.graph = self.graph
        return other

    def nearest(self, chosen: Ids) -> tuple[Floats, Ints]:
        return self.graph.nearest(chosen)

    def path_between(self, u: int, v: int) -> Indices:
        return self.graph.path_between(u, v)

    @cached_property
    def _keys(self) -> Words:
        return self.target.astype(np.int64) << 32 | self.source

    def edges_of(self, path: Indices) -> Indices:
        early, late = np.minimum(path[:-1], path[1:]), np.maximum(path[:-1], path[1:])
        found = np.searchsorted(self._keys, late.astype(np.int64) << 32 | early)
        return np.asarray(np.minimum(found, len(self.source) - 1))


Undirected: TypeAlias = TreeArrays | NetworkArrays
Arrays: TypeAlias = Undirected | DirectedArrays
