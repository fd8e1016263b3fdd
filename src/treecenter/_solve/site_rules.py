"""Where sites may go and where they stand, and what a solver for several sites does with that."""

from copy import copy
from typing import Generic, NamedTuple, Protocol, TypeVar

import numpy as np

from .._model.arrays import Amounts
from .._model.numbers import INFINITIES, NO_POSITIONS, ZEROS, Floats, Indices, Ints
from .._model.results.record import Stop
from . import costs
from .clock import Clock

_Arrays = TypeVar("_Arrays", bound=Amounts, covariant=True)


class Plan(NamedTuple):
    """Where sites fill up: each customer's site and its distance; -1 and infinity if left out."""

    site: Ints
    distance: Floats


class Found(NamedTuple):
    """New sites, their true value, and a bound that no choice can beat."""

    sites: Indices
    value: float
    bound: float
    stopped: Stop = "proof"
    plan: Plan | None = None  # None without capacities


class SiteRules(Generic[_Arrays]):
    """The candidates and the existing sites, and each customer's distance to the nearest of each.

    `floor` is the worst cost if every candidate were opened, which is the cost of `hardest`.
    """

    def __init__(
        self, arrays: _Arrays, allowed: Indices | None = None, existing: Indices = NO_POSITIONS
    ) -> None:
        """`allowed` holds the candidates and the existing sites, or is None for every position."""
        self.arrays, self.allowed, self.existing = arrays, allowed, existing
        self.to_existing = INFINITIES[: len(arrays)]
        if len(existing):
            self.to_existing = arrays.nearest(existing)[0]
        self.to_candidate, self.candidate = ZEROS[: len(arrays)], None
        if allowed is not None:
            self.to_candidate, self.candidate = arrays.nearest(allowed)
        least = arrays.costs(self.to_candidate)
        self.hardest = int(least.argmax())
        self.floor = float(least[self.hardest])

    def with_amounts(self, offset: Floats, demand: Floats) -> "SiteRules[_Arrays]":
        """For other offsets and demands. No distance is found again, and `floor` is not renewed."""
        other = copy(self)
        other.arrays = self.arrays.with_amounts(offset, demand)
        return other

    def worst_cost(self, new: Indices) -> float:
        return float(self.arrays.costs(self.distances(new)).max())

    def distances(self, new: Indices) -> Floats:
        return self.arrays.nearest(np.concatenate((new, self.existing)))[0]

    def nearest_candidates(self, customers: Indices) -> Indices:
        return customers if self.candidate is None else self.candidate[customers]

    def one_for_each_piece(self) -> Indices:
        """A candidate in each piece that has demand and no existing site."""
        if self.arrays.piece_count() == 1 and self.to_candidate[0] < np.inf:
            return self.nearest_candidates(np.zeros(0 if len(self.existing) else 1, np.int32))
        needy = np.flatnonzero((self.arrays.demands > 0) & (self.to_existing == np.inf))
        firsts = np.unique(self.arrays.pieces()[needy], return_index=True)[1]
        return self.nearest_candidates(needy[firsts])

    def summed(self, distance: Floats, radius: float | None) -> float:
        """The total cost at these distances; or with a radius, the demand that is covered."""
        if radius is None:
            return float(self.arrays.costs(distance).sum())
        in_reach = costs.are_covered(self.arrays, distance, radius)
        return float(np.where(in_reach, self.arrays.demands, 0).sum())

    def by_loss(self, sites: Indices, radius: float | None, excess: float, stopped: Stop) -> Found:
        """For sites whose loss exceeds the least by at most `excess`."""
        value = self.summed(self.distances(sites), radius)
        return Found(sites, value, value - excess if radius is None else value + excess, stopped)


class SiteSolver(Protocol):
    """The questions for several sites. One solver is asked about one objective, for rising k.

    Only the maximal cover may be asked where some customer has no candidate that can serve it.
    """

    @property
    def rules(self) -> SiteRules[Amounts]: ...

    def reaching_all(self, k: int, clock: Clock, fewest: bool) -> Found:
        """Sites that leave no customer out of all reach. The value and the bound are numbers.

        Unless `fewest` is set, any k sites will do. This comes before `least_radius` and the
        k-median, which start from those sites.
        """

    def least_radius(self, k: int, clock: Clock) -> Found:
        """The p-center problem."""

    def fewest_sites(self, radius: float, clock: Clock) -> Found:
        """The set covering problem. The value is the sites' radius, and the bound is a number."""

    def least_loss(self, k: int, radius: float | None, clock: Clock, most: int) -> Found:
        """The p-median problem, or with a radius the maximal cover. k may rise to `most` later."""

    def most_covered(
        self, k: int, radius: float, needed: float | None, start: Indices, clock: Clock
    ) -> Found:
        """The maximal cover for k in any order, from a `start` of at most k sites.

        It may stop once it knows whether they can cover the `needed` demand, and calls that proof.
        """
