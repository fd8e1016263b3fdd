"""The customers and the sites of a question with capacities, and what is counted as a loss."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..._model.arrays import Amounts
from ..._model.numbers import Floats, Indices
from .. import costs
from ..optimizer.problem import Travel
from ..site_rules import Plan, SiteRules
from . import tuning
from .instance import LEFT_OUT, sums_by_site


class Aim(NamedTuple):
    """A customer loses weight x distance at a site within its reach, and its cap if left out."""

    weight: Floats
    reach: Floats
    cap: Floats

    def losses(self, plan: Plan) -> Floats:
        is_served = plan.site != LEFT_OUT
        return np.where(is_served, self.weight * np.where(is_served, plan.distance, 0), self.cap)

    def loss(self, plan: Plan) -> float:
        return float(self.losses(plan).sum())

    def serves_all(self) -> bool:
        return bool(self.cap.min() == np.inf)


class Setting(NamedTuple):
    """Sites and customers are positions. `size` is by customer, and `room` by position."""

    rules: SiteRules[Amounts]
    travel: Callable[[], Travel]  # It is made only if the answer without capacities does not fit.
    sites: Indices  # the candidates and the existing ones, rising
    customers: Indices
    size: Floats
    room: Floats

    @property
    def existing(self) -> Indices:
        return self.rules.existing

    @property
    def demand(self) -> Floats:
        return self.rules.arrays.demands[self.customers]

    @property
    def offset(self) -> Floats:
        return self.rules.arrays.offsets[self.customers]

    def total_within(self, radius: float = np.inf) -> Aim:
        """The least total, where every customer is served at a cost within the radius."""
        with np.errstate(over="ignore"):
            reach = costs.tied(self.rules.arrays, radius) / self.demand - self.offset
        return Aim(self.demand, reach, np.full(len(reach), np.inf))

    def covered_within(self, radius: float) -> Aim:
        """Those whom no site could serve count as no loss, lest they widen a proof's tolerance."""
        reach = costs.reaches(self.rules.arrays, radius)[self.customers]
        is_near = self.rules.to_candidate[self.customers] <= reach
        could_fit = self.size <= self.room.max()
        return Aim(np.zeros(len(reach)), reach, np.where(is_near & could_fit, self.demand, 0))

    def radius(self, plan: Plan) -> float:
        return float((self.demand * (plan.distance + self.offset)).max())

    def distances(self, plan: Plan) -> Floats:
        """By position."""
        distance = np.zeros(len(self.room))
        distance[self.customers] = plan.distance
        return distance

    def new_sites(self, plan: Plan) -> Indices:
        return np.setdiff1d(plan.site[plan.site != LEFT_OUT], self.existing)

    def nearest(self, new: Indices, reach: Floats) -> Plan:
        """Each customer at its nearest site, whether that has room or not."""
        found = self.rules.arrays.nearest(np.concatenate((new, self.existing)))
        distance, site = found[0][self.customers], found[1][self.customers]
        is_served = (distance <= reach) & (distance < np.inf)
        return Plan(
            np.where(is_served, site, LEFT_OUT).astype(np.int32),
            np.where(is_served, distance, np.inf),
        )

    def loads(self, plan: Plan) -> Floats:
        return sums_by_site(plan.site, self.size, len(self.room))

    def fits(self, plan: Plan) -> bool:
        return bool((self.loads(plan) <= self.room).all())

    def shed(self, plan: Plan) -> Plan:
        """Each site keeps its nearest customers, as far as they fit."""
        order = np.lexsort((plan.distance, plan.site))
        site, size = plan.site[order], self.size[order]
        summed = np.cumsum(size)
        before = (summed - size)[np.searchsorted(site, site)]
        is_kept = np.zeros(len(order), bool)
        is_kept[order] = summed - before <= self.room[site]
        kept = Plan(
            np.where(is_kept, plan.site, LEFT_OUT), np.where(is_kept, plan.distance, np.inf)
        )
        nobody = Plan(np.full_like(plan.site, LEFT_OUT), np.full(len(order), np.inf))
        return kept if self.fits(kept) else nobody  # The differences of sums may be rounded.

    def busiest(self, plan: Plan, k: int) -> Indices:
        new = self.new_sites(plan)
        return new[np.argsort(-self.loads(plan)[new], kind="stable")[:k]]

    def by_room(self) -> Indices:
        """The candidates, the largest first."""
        candidates = np.setdiff1d(self.sites, self.existing, assume_unique=True)
        return candidates[np.argsort(-self.room[candidates], kind="stable")]

    def room_by_count(self) -> Floats:
        """The most room that 0, 1, 2, ... new sites have, with the existing ones."""
        return np.cumsum(np.append(self.room[self.existing].sum(), self.room[self.by_room()]))

    def least_count(self) -> int:
        """No fewer new sites have room for all. It exceeds the candidates if they have not."""
        return int(np.searchsorted(self.room_by_count(), self.size.sum()))

    def with_drawn(self, new: Indices, most: int) -> Indices:
        """These sites and others, up to `most`. Large ones near much demand are the likeliest."""
        others = np.setdiff1d(self.sites, np.concatenate((new, self.existing)))
        if len(new) >= most or not len(others):
            return new
        nearest = self.rules.nearest_candidates(self.customers)
        near = np.bincount(nearest, self.size, len(self.room)) / self.size.sum()
        chance = (near[others] + 1 / len(self.sites)) * self.room[others]
        luck = chance / np.random.default_rng(0).exponential(size=len(others))
        return np.union1d(new, others[np.argsort(-luck, kind="stable")[: most - len(new)]])

    def roomy(self, new: Indices, k: int) -> Indices:
        """k sites: these and drawn ones, of which the smallest yield to the largest if need be."""
        chosen = self.with_drawn(new, k)
        chosen = chosen[np.argsort(-self.room[chosen], kind="stable")[:k][::-1]]
        others = self.by_room()
        others = others[~np.isin(others, chosen)][: len(chosen)]
        gains = np.maximum(self.room[others] - self.room[chosen[: len(others)]], 0)
        room = self.room[self.existing].sum() + np.cumsum(np.append(self.room[chosen].sum(), gains))
        swaps = np.searchsorted(room, min(room[-1], tuning.SPARE_ROOM * self.size.sum()))
        return np.sort(np.concatenate((others[:swaps], chosen[swaps:])))
