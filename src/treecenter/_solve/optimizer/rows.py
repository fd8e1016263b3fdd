"""What some customers would lose at each of the sites near them. No full matrix is ever needed."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._kernels.optimizer import covers, losses
from ..._model.numbers import Floats, Indices, Ints, Words, run_numbers
from ..clock import UNLIMITED, Clock


class BothWays(NamedTuple):
    """Each customer's sites, and each site's customers, as the kernels take them."""

    start: Words
    site: Ints
    first: Words
    customer: Ints


class Rows(NamedTuple):
    """Customer i loses cost[e] if it is served from site[e], for start[i] <= e < start[i + 1].

    The costs of a row rise. With none of its sites open, the customer loses cap[i]. Sites are
    positions below `width`.
    """

    start: Words
    site: Ints
    cost: Floats
    cap: Floats
    width: int

    def flags(self, sites: Indices) -> NDArray[np.uint8]:
        is_among = np.zeros(self.width, np.uint8)
        is_among[sites] = True
        return is_among

    def sites(self) -> Indices:
        """The sites that have an entry."""
        return np.flatnonzero(self.flags(self.site))

    def columns(self) -> tuple[Indices, Indices]:
        """For an integer program: the sites that have an entry, and which is each entry's."""
        is_used = self.flags(self.site)
        return np.flatnonzero(is_used), (np.cumsum(is_used, dtype=np.int32) - 1)[self.site]

    def both_ways(self) -> BothWays:
        first, customer = covers.transposed(self.start, self.site, self.width)
        return BothWays(self.start, self.site, first, customer)

    def customer_of_entries(self) -> Indices:
        return run_numbers(self.start)

    def two_best(self, sites: Indices) -> tuple[Ints, Floats, Floats]:
        """Each customer's best site among these or -1, its loss, and its loss without that site."""
        return losses.two_best(self.start, self.site, self.cost, self.cap, self.flags(sites))

    def loss(self, sites: Indices) -> float:
        return float(self.two_best(sites)[1].sum())

    def savings(self, otherwise: Floats) -> Floats:
        """What each site would save, if the customers lost so much without it."""
        return losses.savings(self.start, self.site, self.cost, otherwise, self.width)

    def narrowed(
        self, cap: Floats, sites: Indices | None = None, clock: Clock = UNLIMITED
    ) -> "Rows":
        """The rows with these caps. Only entries below the caps stay, and only of these sites."""
        is_kept = np.ones(self.width, np.uint8) if sites is None else self.flags(sites)
        entries = losses.narrowed(self.start, self.site, self.cost, cap, is_kept, clock.check)
        return Rows(*entries, cap, self.width)

    def only(self, customers: Indices) -> "Rows":
        """The rows of these customers, which rise."""
        cap = np.full(len(self.cap), -np.inf)
        cap[customers] = np.inf
        start, site, cost, _, _ = self.narrowed(cap)
        start = np.append(start[customers], len(site))
        return Rows(start, site, cost, self.cap[customers], self.width)

    def followed_by(self, more: "Rows") -> "Rows":
        start = np.concatenate((self.start, more.start[1:] + len(self.site)))
        site, cost = np.append(self.site, more.site), np.append(self.cost, more.cost)
        return Rows(start, site, cost, np.append(self.cap, more.cap), self.width)


def no_rows(width: int) -> Rows:
    return Rows(np.zeros(1, np.int64), np.empty(0, np.int32), np.empty(0), np.empty(0), width)


def by_site(serving: Ints) -> tuple[Ints, Words, Words]:
    """The sites that serve someone. The gth of them serves members[bounds[g]:bounds[g + 1]]."""
    members = np.flatnonzero(serving >= 0)
    members = members[np.argsort(serving[members], kind="stable")]
    sites, bounds = np.unique(serving[members], return_index=True)
    return sites, members, np.append(bounds, len(members))
