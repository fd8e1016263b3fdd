"""The numbers of a directed network, by position. A street that runs both ways is two arcs."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Self

import numpy as np

from ..geometry import arc_keys, pair_keys
from ..labels import Ids
from ..numbers import Floats, Indices, Ints, Words, taken
from ..travel import FROM_SITES, TO_SITES, WayOfTravel
from .listed import ListedArrays

if TYPE_CHECKING:
    from .digraph import Digraph


@dataclass
class DirectedArrays(ListedArrays):
    """Arc i runs from source[i] to target[i]. The arcs are sorted by source, then by target.

    Positions and pieces are those of the same network without direction.
    """

    travel: WayOfTravel = FROM_SITES
    # By the way of travel. `replace` leaves it behind, as it may change the lengths.
    _graphs: dict[WayOfTravel, "Digraph"] = field(default_factory=dict, init=False, repr=False)

    @property
    def graph(self) -> "Digraph":
        """For searches that start at sites and end at customers, whichever way travel runs."""
        if self.travel not in self._graphs:
            from .digraph import Digraph

            self._graphs[self.travel] = Digraph(len(self), *self._outward(), self.lengths)
        return self._graphs[self.travel]

    def _outward(self) -> tuple[Ints, Ints]:
        is_along = self.travel == FROM_SITES
        return (self.source, self.target) if is_along else (self.target, self.source)

    def strong_parts(self) -> Ints:
        """The number of each position's part. A site serves none with a higher number."""
        from .digraph import strong_parts

        return strong_parts(len(self), *self._outward())

    def with_amounts(self, offset: Floats | None, demand: Floats | None) -> Self:
        other = replace(self, offset=offset, demand=demand)
        other._graphs = self._graphs  # noqa: SLF001
        return other

    def reversed(self) -> Self:
        other = self.with_amounts(self.offset, self.demand)
        other.travel = TO_SITES if self.travel == FROM_SITES else FROM_SITES
        return other

    def with_lengths(self, length: Floats | None) -> "DirectedArrays":
        return replace(self, length=length)

    def bare(self) -> "DirectedArrays":
        return DirectedArrays(self.bounds, self.source, self.target, travel=self.travel)

    @property
    def reaches_its_piece(self) -> bool:
        return int(self.strong_parts().max()) + 1 == self.piece_count()

    def may_be_unreached(self) -> bool:
        return True

    @cached_property
    def _pairs(self) -> Words:
        """The keys of the pairs that an arc joins in either direction."""
        return np.unique(pair_keys(self.source, self.target))

    def cycles(self) -> int:
        return len(self._pairs) - len(self) + self.piece_count()

    def degrees(self) -> Indices:
        return np.bincount(np.r_[self._pairs >> 32, self._pairs & 0xFFFFFFFF], minlength=len(self))

    def piece(self, start: int, stop: int) -> "DirectedArrays":
        own = slice(*np.searchsorted(self.source, np.array([start, stop], np.int32)))
        offset, demand = (taken(a, slice(start, stop)) for a in (self.offset, self.demand))
        return replace(
            self,
            bounds=np.array([0, stop - start]),
            source=self.source[own] - start,
            target=self.target[own] - start,
            length=taken(self.length, own),
            offset=offset,
            demand=demand,
        )

    def nearest(self, chosen: Ids) -> tuple[Floats, Ints]:
        return self.graph.nearest(chosen)

    def path_between(self, customer: int, site: int) -> Indices:
        """The trip, in the order in which it is travelled."""
        path = self.graph.path_between(customer, site)
        return path[::-1] if self.travel == FROM_SITES else path

    @cached_property
    def _keys(self) -> Words:
        return arc_keys(self.source, self.target)

    def edges_of(self, path: Indices) -> Indices:
        found = np.searchsorted(self._keys, arc_keys(path[:-1], path[1:]))
        return np.asarray(np.minimum(found, len(self.source) - 1))

    def outward_lengths(self, sites: Ints, customers: Ints) -> Floats:
        """Of the arc by which each site would serve its neighbour; infinite where there is none."""
        tail, head = (sites, customers) if self.travel == FROM_SITES else (customers, sites)
        keys = arc_keys(tail, head)
        found = np.searchsorted(self._keys, keys).clip(max=len(self.source) - 1)
        return np.where(self._keys[found] == keys, self.lengths[found], np.inf)

    def is_path(self, path: Indices) -> bool:
        return np.array_equal(self.ends(self.edges_of(path)), (path[:-1], path[1:]))
