"""A part of the search space, and the ways to split it in two."""

from typing import NamedTuple

import numpy as np

from ..._model.numbers import Floats, Indices
from ..optimizer.tuning import BRANCH_SHARE
from . import tuning
from .instance import LEFT_OUT, Choice, Instance
from .relaxation import Duals


class Branch(NamedTuple):
    instance: Instance  # for the `customers`, who are not yet settled
    customers: Indices
    settled: Choice  # for all customers, with no cost for those
    duals: Duals

    def entries(self) -> int:
        """Its memory, as a number of entries."""
        return len(self.instance.rows.site) + len(self.settled.site) + tuning.ENTRIES_A_BRANCH

    def settle(self) -> "Branch | None":
        """Settle the customers that have one way left. None if that shows that nothing fits."""
        instance, customers, settled, duals = self
        while instance.k >= 0 and instance.room.min() >= 0:
            instance = instance.tidied()
            rows = instance.rows
            entries = np.diff(rows.start)
            ways = entries + (rows.cap < np.inf)
            if ways.min(initial=2) > 1:
                return Branch(instance, customers, settled, duals)
            if not ways.all():
                return None
            site, cost = np.full(len(ways), LEFT_OUT, np.int32), np.where(ways > 1, 0, rows.cap)
            forced, rest = np.flatnonzero((ways == 1) & (entries == 1)), np.flatnonzero(ways > 1)
            site[forced], cost[forced] = (own[rows.start[forced]] for own in (rows.site, rows.cost))
            loads = instance.loads(site)
            instance = instance._replace(room=instance.room - loads).opening(loads > 0).only(rest)
            settled = settled.with_part(customers, Choice(site, cost))
            customers, duals = customers[rest], duals.only(rest)
        return None


def root_of(instance: Instance, duals: Duals) -> Branch:
    n = len(instance.size)
    return Branch(
        instance, np.arange(n), Choice(np.full(n, LEFT_OUT, np.int32), np.zeros(n)), duals
    )


def split_by_site(instance: Instance, share: Floats) -> list[Instance]:
    """Close or open the site whose fate is least clear. `share` is how often each was open."""
    free = instance.free_sites()
    if not 0 < instance.k < len(free):
        return [instance]
    site = free[np.abs(share[free] - BRANCH_SHARE).argmin()]
    closed = instance.with_entries(instance.rows.site != site)
    return [closed, instance.opening(np.arange(len(share)) == site)]


def split_by_customer(instance: Instance, share: Floats) -> list[Instance]:
    """Bar or force the entry that moves the most load. `share` is how often each was packed."""
    rows, owner = instance.rows, instance.rows.customer_of_entries()
    doubt = np.minimum(share, 1 - share) + tuning.LEAST_DOUBT
    entry = (doubt * instance.size[owner]).argmax()
    is_entry, cap = np.arange(len(owner)) == entry, rows.cap.copy()
    cap[owner[entry]] = np.inf
    forced = instance.with_entries(is_entry | (owner != owner[entry])).with_caps(cap)
    return [instance.with_entries(~is_entry), forced]
