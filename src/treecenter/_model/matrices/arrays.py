"""The numbers of a cost matrix, by position. The customers come first, and then the sites."""

from dataclasses import dataclass, replace
from typing import Self, TypeAlias

import numpy as np

from ..._kernels.matrices import pairs
from ..arrays import Amounts
from ..building.given_numbers import lock
from ..labels import Ids
from ..networks.arrays import Arrays
from ..numbers import TOLERANCE, Floats, Indices, Ints, Words, check_sums
from ..travel import WayOfTravel


@dataclass(slots=True)
class MatrixArrays(Amounts):
    """Customer i can be served from site[e] at length[e], for start[i] <= e < start[i + 1].

    Each row has the cheapest site first. A pair that cannot be served has no entry, and takes no
    memory. Offsets and demands are for all positions, and a site's are 0.
    """

    start: Words
    site: Ints
    length: Floats
    offset: Floats | None
    demand: Floats
    tolerance: float = TOLERANCE
    travel: WayOfTravel | None = None  # where the costs were found on a directed network

    def __len__(self) -> int:
        return len(self.demand)

    @property
    def customers(self) -> int:
        return len(self.start) - 1

    @property
    def sites(self) -> Indices:
        return np.arange(self.customers, len(self))

    @property
    def rows(self) -> tuple[Words, Ints, Floats]:
        """The first arguments of the kernels in `pairs`."""
        return self.start, self.site, self.length

    def has_demand(self) -> bool:
        """Whether some customer's demand is not the default of 1."""
        return not (self.demand[: self.customers] == 1).all()

    def each_alone(self) -> tuple[Words, Floats, Floats]:
        """For each position as the one site: how many it serves, their worst cost and the sum."""
        return pairs.alone(*self.rows, self.offsets, self.demand)

    def missing_pairs(self) -> int:
        return self.customers * (len(self) - self.customers) - len(self.site)

    def piece_count(self) -> int:
        return 1

    def pieces(self) -> Indices:
        return np.zeros(len(self), np.int32)

    def cycles(self) -> int:
        return 0

    def costs(self, distance: Floats) -> Floats:
        return np.where(self.demand > 0, distance + self.offsets, 0) * self.demand

    def with_amounts(self, offset: Floats | None, demand: Floats | None) -> Self:
        if demand is None:
            demand = (np.arange(len(self)) < self.customers).astype(np.float64)
        return replace(self, offset=offset, demand=demand)

    def for_customers(self, offset: Floats | None, demand: Floats | None) -> Self:
        """As `with_amounts`, given a number for each customer alone."""
        sites = 0, len(self) - self.customers
        padded = [None if values is None else np.pad(values, sites) for values in (offset, demand)]
        return self.with_amounts(*padded)

    def nearest(self, chosen: Ids) -> tuple[Floats, Ints]:
        """A site's own distance is 0. Unless it is chosen, the first chosen one serves it."""
        distance, serving = np.full(len(self), np.inf), np.zeros(len(self), np.int32)
        if len(chosen):
            is_open = np.zeros(len(self), np.uint8)
            is_open[chosen] = True
            pairs.nearest(*self.rows, is_open, distance, serving)
            distance[self.customers :], serving[self.customers :] = 0, chosen[0]
            serving[chosen] = chosen
        return distance, serving

    def between(self, customers: Indices, sites: Indices) -> Floats:
        """A row for each of these customers, and a column for each of these distinct sites."""
        column = np.full(len(self), -1, np.int32)
        column[sites] = np.arange(len(sites))
        return pairs.dense(*self.rows, customers.astype(np.int64), column, len(sites))


def checked(arrays: MatrixArrays) -> MatrixArrays:
    """Refuse numbers whose sums could overflow, and lock the arrays."""
    last = arrays.start[1:][np.diff(arrays.start) > 0] - 1
    longest = arrays.length[last].max(initial=0, keepdims=True)
    check_sums(len(arrays), longest, arrays.offset, arrays.demand)
    lock(arrays.start, arrays.site, arrays.length, arrays.offset, arrays.demand)
    return arrays


AnyArrays: TypeAlias = Arrays | MatrixArrays
