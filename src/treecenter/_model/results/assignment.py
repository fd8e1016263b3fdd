"""Who is served from where. A result for several sites carries that, and finds it when asked."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ..arrays import Amounts
from ..building.given_numbers import lock
from ..labels import Label
from ..numbers import Floats, Indices, Ints
from ..vertices import Vertices
from .record import hidden, record
from .solutions import Chosen


@record
class Assignment:
    """Each vertex's nearest `site`, `distance` to it and `cost`, in the order of `tree.labels`.

    For a cost matrix they are in the order of its `customers`. `radius` is the largest cost and
    `total` their sum. The arrays are read-only.
    """

    site: NDArray[Any]
    distance: Floats
    cost: Floats
    radius: float
    total: float
    solved_on: Any = hidden(default=None, kw_only=True)
    # The sites that serve nobody, which only a cost matrix can have.
    idle: tuple[Label, ...] = hidden(default=(), kw_only=True)

    __eq__ = object.__eq__  # Arrays have no one truth value.
    __hash__ = object.__hash__


class Allocation:
    """An assignment by position: each customer goes to the nearest of the sites."""

    def __init__(self, arrays: Amounts, vertices: Vertices, *sites: Indices) -> None:
        self.arrays, self.vertices, self._sites = arrays, vertices, sites

    @property
    def sites(self) -> Indices:
        return np.concatenate(self._sites)

    @cached_property
    def served(self) -> tuple[Floats, Ints]:
        """Each position's distance, and its site."""
        return self.arrays.nearest(self.sites)

    def by_label(self, solved_on: Any) -> Assignment:
        (distance, site), sites, order = self.served, self.sites, self.vertices.order()
        rank = np.zeros(len(distance), np.int32)
        rank[sites] = np.arange(len(sites))
        names = self.vertices.origin.labels.array(self.vertices.ids_of(sites))
        cost, distance, own = self.arrays.costs(distance), distance[order], rank[site[order]]
        if distance.max() == np.inf:
            own[distance == np.inf], names = len(sites), np.append(names.astype(object), [None])
        idle: tuple[Label, ...] = ()
        if len(order) < len(cost):
            idle = self.vertices.names(np.delete(sites, own[own < len(sites)]))
        listed = names[own], distance, cost[order]
        lock(*listed)
        radius, total = float(cost.max()), float(cost.sum())
        return Assignment(*listed, radius, total, solved_on=solved_on, idle=idle)


class Assigned(Chosen):
    """The base of the results for several sites.

    What they carry is no field, so `dataclasses.asdict` and comparisons leave it out.
    """

    __slots__ = ("_allocation", "_assignment")

    @property
    def assignment(self) -> Assignment | None:
        """Who is served from where.

        None if no solver made this result, or if it was pickled before this was asked for.
        """
        if not hasattr(self, "_assignment") and (allocation := allocation_of(self)) is not None:
            solved_on = getattr(self, "solved_on", None)
            object.__setattr__(self, "_assignment", allocation.by_label(solved_on))
        return getattr(self, "_assignment", None)

    def __copy__(self) -> Self:
        return self  # A result cannot change, and a copy would lose what this one carries.

    def __deepcopy__(self, memo: object) -> Self:
        return self


def carry(result: Assigned, allocation: Allocation | Callable[[], Allocation]) -> None:
    object.__setattr__(result, "_allocation", allocation)


def allocation_of(result: Assigned) -> Allocation | None:
    found: Allocation | Callable[[], Allocation] | None = getattr(result, "_allocation", None)
    return found() if callable(found) else found
