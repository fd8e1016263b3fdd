"""A choice of sites that fill up, as plain numbers. All the questions come down to this."""

from typing import NamedTuple

import numpy as np

from ..._model.numbers import EXACT_UP_TO, Floats, Indices, Ints, Mask
from ..optimizer.rows import Rows

LEFT_OUT = -1


def sums_by_site(site: Indices, amount: Floats, width: int) -> Floats:
    """Each site's sum over its customers."""
    return np.asarray(np.bincount(site - LEFT_OUT, amount, width + 1)[1:], np.float64)


def _are_nearly_whole(values: Floats) -> bool:
    """But for the rounding of a product, such as demand x distance."""
    return bool((np.abs(values - np.rint(values)) <= 1e-14 * values).all())


def common_step(values: Floats) -> float:
    """The greatest common divisor of numbers that have at most six decimals, or else 0."""
    for scale in 10.0 ** np.arange(7):
        if scale * values.sum() >= (EXACT_UP_TO if scale == 1 else 1e10):
            break
        if _are_nearly_whole(values * scale):
            return float(np.gcd.reduce(np.rint(values * scale).astype(np.int64)) / scale)
    return 0.0


class Choice(NamedTuple):
    """Each customer's site or LEFT_OUT, and what it loses there."""

    site: Ints
    cost: Floats

    @property
    def loss(self) -> float:
        return float(self.cost.sum())

    def with_part(self, customers: Indices, part: "Choice") -> "Choice":
        site, cost = self.site.copy(), self.cost.copy()
        site[customers], cost[customers] = part
        return Choice(site, cost)


class Instance(NamedTuple):
    """Open at most k more sites, and assign the customers at the least loss.

    A customer that is left out loses its cap in the rows. Where that is infinite, it must be
    served. The sizes at a site may add up to its room, and each entry fits on its own.
    """

    rows: Rows
    size: Floats
    room: Floats
    is_open: Mask
    k: int

    def loads(self, site: Ints) -> Floats:
        return sums_by_site(site, self.size, len(self.room))

    def new_sites(self, site: Ints) -> Indices:
        """Those that this assignment opens."""
        return np.flatnonzero((self.loads(site) > 0) & ~self.is_open)

    def free_sites(self) -> Indices:
        """Those that have an entry, and are not yet open."""
        return np.flatnonzero(self.rows.flags(self.rows.site).view(bool) & ~self.is_open)

    def has_one_size(self) -> bool:
        return bool(self.size.min() == self.size.max())

    def step(self) -> float:
        """A number of which every loss is a multiple, or else 0."""
        cost, cap = self.rows.cost, self.rows.cap[self.rows.cap < np.inf]
        if not cost.any():
            return common_step(cap)
        parts = cap, cost[:1000], *np.array_split(cost, len(cost) // 1_000_000 + 1)
        return float(all(map(_are_nearly_whole, parts)))

    def fits(self, site: Ints) -> bool:
        return bool((self.loads(site) <= self.room).all()) and len(self.new_sites(site)) <= self.k

    def only(self, customers: Indices) -> "Instance":
        """For these customers, which rise."""
        return self._replace(rows=self.rows.only(customers), size=self.size[customers])

    def with_entries(self, is_kept: Mask) -> "Instance":
        rows, kept = self.rows, np.flatnonzero(is_kept)
        start = np.searchsorted(kept, rows.start)
        return self._replace(rows=Rows(start, rows.site[kept], rows.cost[kept], *rows[3:]))

    def with_caps(self, cap: Floats) -> "Instance":
        return self._replace(rows=self.rows._replace(cap=cap))

    def opening(self, is_opened: Mask) -> "Instance":
        more = int(np.count_nonzero(is_opened & ~self.is_open))
        return self._replace(is_open=self.is_open | is_opened, k=self.k - more)

    def tidied(self) -> "Instance":
        """Without the entries that do not fit, or whose site can no longer open."""
        room = self.room if self.k else np.where(self.is_open, self.room, 0)
        if self.size.max(initial=0) <= room.min():
            return self
        fits = np.repeat(self.size, np.diff(self.rows.start)) <= room[self.rows.site]
        return self if fits.all() else self.with_entries(fits)
