"""What some customers would lose at each of the sites near them. No full matrix is ever needed."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._kernels.networks import search
from ..._kernels.optimizer import losses
from ..._model.networks.arrays import NetworkArrays
from ..._model.numbers import NO_POSITIONS, Floats, Indices, Ints, Words
from ..site_rules import SiteRules

MOST_ENTRIES = 25_000_000  # of 12 bytes each; a few copies of them stay within 2 GiB


class Rows(NamedTuple):
    """As the kernel `losses` describes. Sites are positions below `width`."""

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
        """Those that have an entry."""
        return np.flatnonzero(self.flags(self.site))

    def two_best(self, sites: Indices) -> tuple[Ints, Floats, Floats]:
        return losses.two_best(self.start, self.site, self.cost, self.cap, self.flags(sites))

    def loss(self, sites: Indices) -> float:
        return float(self.two_best(sites)[1].sum())

    def savings(self, price: Floats) -> Floats:
        return losses.savings(self.start, self.site, self.cost, price, self.width)

    def narrowed(self, cap: Floats, sites: Indices | None = None) -> "Rows":
        """With these caps, and only the entries below them, of these sites."""
        is_kept = np.ones(self.width, np.uint8) if sites is None else self.flags(sites)
        entries = losses.narrowed(self.start, self.site, self.cost, cap, is_kept)
        return Rows(*entries, cap, self.width)

    def followed_by(self, more: "Rows") -> "Rows":
        start = np.r_[self.start, more.start[1:] + len(self.site)]
        site, cost = np.r_[self.site, more.site], np.r_[self.cost, more.cost]
        return Rows(start, site, cost, np.r_[self.cap, more.cap], self.width)


def stacked(sites: Sequence[Ints], costs: Sequence[Floats], cap: Floats, width: int) -> Rows:
    start = np.cumsum([0, *map(len, sites)], dtype=np.int64)
    site, cost = np.concatenate([NO_POSITIONS, *sites]), np.concatenate([cap[:0], *costs])
    return Rows(start, site, cost, cap, width)


def by_site(serving: Ints) -> tuple[Ints, Words, Words]:
    """The sites that serve someone, and `members` and `bounds` as the kernels take them."""
    members = np.flatnonzero(serving >= 0)
    members = members[np.argsort(serving[members], kind="stable")]
    sites, bounds = np.unique(serving[members], return_index=True)
    return sites, members, np.r_[bounds, len(members)]


def candidate_finder(rules: SiteRules[NetworkArrays]) -> search.Nearest:
    wanted = np.zeros(len(rules.arrays), np.uint8)
    wanted[slice(None) if rules.allowed is None else rules.allowed] = True
    return search.Nearest(*rules.arrays.graph.whole, wanted)
