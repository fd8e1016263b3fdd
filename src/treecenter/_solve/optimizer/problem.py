"""What the optimizer is given: customers, candidates, and the travel between them."""

import math
from typing import NamedTuple, Protocol

import numpy as np

from ..._model.arrays import Amounts
from ..._model.numbers import Floats, Indices, Ints, Words
from ..clock import Clock
from ..site_rules import SiteRules
from . import tuning


class Nearby(NamedTuple):
    """Row i has the entries start[i]:start[i + 1], the nearest site first. The caller owns them."""

    start: Words
    site: Ints
    distance: Floats


class Travel(Protocol):
    """All that the optimizer knows of distances. Customers and sites are positions.

    A distance is infinite where a site cannot serve a customer.
    """

    @property
    def is_searched(self) -> bool:
        """Whether distances are found by searches in a network. It is then a `SearchedTravel`.

        Otherwise they are in memory already, and follow no rule.
        """

    @property
    def reaches_its_piece(self) -> bool:
        """Whether every site can serve all of its piece. Missing pairs and arcs may prevent it."""

    def nearest(self, sites: Indices) -> tuple[Floats, Ints]:
        """Each position's distance to the nearest of these sites, and which site that is."""

    def around(
        self, customers: Indices, reach: Floats, most: int, room: float, clock: Clock
    ) -> Nearby:
        """For each customer, its nearest candidates within its reach: at most `most` of them.

        Raises `LimitReachedError` if time runs out, or the entries are more than `room`.
        """

    def among(self, candidates: Indices) -> "Travel":
        """The same travel, with fewer candidates."""


class Savings(Protocol):
    """What a site saves some customers, each within a reach of its own.

    That is weight * (reach - distance), or for a cover the weight. Near sites should follow each
    other.
    """

    def summed(self, sites: Indices, bundle: int, clock: Clock) -> Floats:
        """For each run of `bundle` sites: what the nearest of them saves all the customers."""

    def by_group(
        self, sites: Indices, group: Indices, room: float, clock: Clock
    ) -> tuple[Words, Ints, Floats]:
        """Site j has the entries first[j]:first[j + 1], each with a group and what that saves.

        Raises `LimitReachedError` if time runs out, or the entries are more than `room`.
        """


class SearchedTravel(Travel, Protocol):
    """Near customers have nearly the same costs, and sums over them need no rows."""

    def nearest_customer(self, customers: Indices) -> tuple[Floats, Ints]:
        """For each position as a site: the distance of the nearest of these, and which that is."""

    def are_savings_quick(self, clock: Clock) -> bool:
        """Whether a site's saving takes far less time than a plain search."""

    def near_together(self, sites: Indices, clock: Clock) -> Indices:
        """In an order in which most are near the one before."""

    def savings(
        self, customers: Indices, weight: Floats, reach: Floats, is_cover: bool, clock: Clock
    ) -> Savings: ...


class Problem(NamedTuple):
    rules: SiteRules[Amounts]
    travel: Travel

    @property
    def amounts(self) -> Amounts:
        """The customers' demands and offsets."""
        return self.rules.arrays

    @property
    def width(self) -> int:
        """The number of positions."""
        return len(self.rules.arrays)

    @property
    def candidates(self) -> int:
        return self.width if self.rules.allowed is None else len(self.rules.allowed)

    @property
    def room(self) -> float:
        """How many entries rows may have. Those of a matrix are no more than the user holds."""
        return tuning.MOST_ENTRIES if self.travel.is_searched else math.inf

    def among(self, candidates: Indices) -> "Problem":
        """The same problem with fewer candidates."""
        allowed = np.union1d(candidates, self.rules.existing)
        rules = SiteRules(self.amounts, allowed, self.rules.existing)
        return Problem(rules, self.travel.among(allowed))

    def nearest(self, new: Indices) -> tuple[Floats, Ints]:
        """With these new sites and the existing ones."""
        return self.travel.nearest(np.concatenate((new, self.rules.existing)))
