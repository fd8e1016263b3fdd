"""Who is served from where. A result for several sites carries that, and finds it when asked."""

from collections.abc import Callable
from dataclasses import field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ..arrays import Amounts
from ..building.given_numbers import lock
from ..labels import Label
from ..numbers import Floats, Indices, Ints
from ..origin import OwnNames
from ..vertices import Vertices
from .record import Stop, fill_in, hidden, proof, record
from .solutions import Chosen


@record
class Assignment:
    """Each vertex's nearest `site`, `distance` to it and `cost`, in the order of `tree.labels`.

    For a cost matrix they are in the order of its `customers`. `radius` is the largest cost and
    `total` their sum. The arrays are read-only.

    With capacities, `site` need not be the `nearest`, and `detour` says how much farther it is. A
    customer who is left out has the site None, at an infinite distance. `load` and `capacity` go by
    each site's label. No assignment to these sites has a total below `bound`, and `optimal` and
    `stopped` are those of the question that was asked.

    Where `assign` was given a radius, that is the `limit`. `covered` is then the demand within it,
    and `share` its part of all demand; and no assignment covers more than `bound`.
    """

    site: NDArray[Any]
    distance: Floats
    cost: Floats
    radius: float
    total: float
    solved_on: Any = hidden(default=None, kw_only=True)
    # The sites that serve nobody, which only a cost matrix can have.
    idle: tuple[Label, ...] = hidden(default=(), kw_only=True)
    load: dict[Label, float] | None = field(default=None, kw_only=True)
    capacity: dict[Label, float] | None = field(default=None, kw_only=True)
    nearest: NDArray[Any] | None = hidden(default=None, kw_only=True)
    detour: Floats | None = hidden(default=None, kw_only=True)
    # With capacities: the place of each one's site among the keys of `load`, which outputs go by.
    site_number: Any = hidden(default=None, kw_only=True)
    optimal: bool = proof(default=True, kw_only=True)
    bound: float = proof(default=None, kw_only=True)
    stopped: Stop = proof(default="proof", kw_only=True)
    covered: float | None = field(default=None, kw_only=True)
    share: float | None = field(default=None, kw_only=True)
    limit: float | None = hidden(default=None, kw_only=True)
    own_names: OwnNames | None = hidden(default=None, kw_only=True)

    def __post_init__(self) -> None:
        fill_in(self, "bound", self.total)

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

    def by_label(self, solved_on: Any, own_names: OwnNames | None = None) -> Assignment:
        (distance, site), order = self.served, self.vertices.order()
        cost, distance = self.arrays.costs(distance), distance[order]
        names, own = self._named(site[order], distance)
        idle: tuple[Label, ...] = ()
        if len(order) < len(cost):
            idle = self.vertices.names(np.delete(self.sites, own[distance < np.inf]))
        listed = names, distance, cost[order]
        lock(*listed)
        radius, total = float(cost.max()), float(cost.sum())
        return Assignment(
            *listed, radius, total, solved_on=solved_on, idle=idle, own_names=own_names
        )

    def _named(self, site: Ints, distance: Floats) -> tuple[NDArray[Any], Ints]:
        """Each one's label, or None at an infinite distance; and its place among the sites."""
        sites, rank = self.sites, np.zeros(len(self.arrays), np.int32)
        rank[sites] = np.arange(len(sites))
        names, own = self.vertices.origin.labels.array(self.vertices.ids_of(sites)), rank[site]
        if distance.max() == np.inf:
            own[distance == np.inf], names = len(sites), np.append(names.astype(object), [None])
        return names[own], own


class FittedAllocation(Allocation):
    """Where sites fill up, each customer is sent to a site. Other vertices keep the nearest."""

    def send(self, customers: Indices, sites: Ints, distances: Floats) -> None:
        """At an infinite distance, a customer is left out."""
        self.nearest = self.served
        distance, site = self.nearest[0].copy(), self.nearest[1].copy()
        distance[customers] = distances
        site[customers] = np.where(distances < np.inf, sites, site[customers])
        self.served = distance, site

    def with_loads(
        self, load: Floats, capacity: Floats, stopped: Stop, bound: float, solved_on: Any
    ) -> Assignment:
        """Loads and capacities are by position. The bound is on the total."""
        order, made = self.vertices.order(), self.by_label(solved_on)
        (least, nearest), (distance, site) = self.nearest, self.served
        is_farther = distance > least * (1 + self.arrays.tolerance)
        detour = np.subtract(distance, least, out=np.zeros(len(least)), where=is_farther)[order]
        detour[made.distance == np.inf] = np.inf
        names = self._named(np.where(is_farther, nearest, site)[order], least[order])[0]
        sites, number = (
            self.sites[np.argsort(self.vertices.ids_of(self.sites))],
            np.zeros_like(site),
        )
        number[sites] = np.arange(len(sites))
        lock(names, detour, number := number[site[order]])
        labels = self.vertices.names(sites)
        bound = max(bound, float(self.arrays.costs(least).sum()))
        return replace(
            made,
            load=dict(zip(labels, load[sites].tolist(), strict=True)),
            capacity=dict(zip(labels, capacity[sites].tolist(), strict=True)),
            nearest=names,
            detour=detour,
            site_number=number,
            optimal=stopped == "proof",
            bound=min(bound, made.total),
            stopped=stopped,
        )


class Assigned(Chosen):
    """The base of the results for several sites.

    What they carry is no field, so `dataclasses.asdict` and comparisons leave it out.
    """

    __slots__ = ("_allocation", "_assignment")

    @property
    def assignment(self) -> Assignment | None:
        """Who is served from where.

        None if no solver made this result; or, without capacities, if it was pickled before this
        was asked for.
        """
        if not hasattr(self, "_assignment") and (allocation := allocation_of(self)) is not None:
            given = (getattr(self, name, None) for name in ("solved_on", "own_names"))
            object.__setattr__(self, "_assignment", allocation.by_label(*given))
        return getattr(self, "_assignment", None)

    def __copy__(self) -> Self:
        return self  # A result cannot change, and a copy would lose what this one carries.

    def __deepcopy__(self, memo: object) -> Self:
        return self


def carry(result: Assigned, allocation: Allocation | Callable[[], Allocation]) -> None:
    object.__setattr__(result, "_allocation", allocation)


def carry_assignment(result: Assigned, assignment: Assignment) -> None:
    """One with capacities cannot be found again from the sites, so it is pickled with them."""
    object.__setattr__(result, "_assignment", assignment)


def fitted_assignment(result: Assigned) -> Assignment | None:
    """The result's assignment, if its sites have capacities."""
    found: Assignment | None = getattr(result, "_assignment", None)
    return None if found is None or found.capacity is None else found


def allocation_of(result: Assigned) -> Allocation | None:
    found: Allocation | Callable[[], Allocation] | None = getattr(result, "_allocation", None)
    return found() if callable(found) else found
