"""The customers and the sites of a question with capacities, and what is counted as a loss."""

from typing import NamedTuple

import numpy as np

from ..._model.numbers import Floats, Indices
from .. import costs
from ..optimizer.problem import Problem
from ..site_rules import Plan
from .instance import LEFT_OUT


class Aim(NamedTuple):
    """A customer loses weight x distance at a site within its reach, and its cap if left out."""

    weight: Floats
    reach: Floats
    cap: Floats

    def losses(self, plan: Plan) -> Floats:
        is_served = plan.site != LEFT_OUT
        return np.where(is_served, self.weight * np.where(is_served, plan.distance, 0), self.cap)

    def only_fitting(self, size: Floats) -> "Aim":
        """The same reach, where all that counts is how much is left out."""
        return Aim(np.zeros(len(size)), self.reach, size)


class Setting(NamedTuple):
    """Sites and customers are positions. `size` is by customer, and `room` by position."""

    problem: Problem
    sites: Indices  # the candidates and the existing ones, rising
    customers: Indices
    size: Floats
    room: Floats

    @property
    def existing(self) -> Indices:
        return self.problem.rules.existing

    @property
    def demand(self) -> Floats:
        return self.problem.amounts.demands[self.customers]

    @property
    def offset(self) -> Floats:
        return self.problem.amounts.offsets[self.customers]

    def total_within(self, radius: float = np.inf) -> Aim:
        """The least total, where every customer is served at a cost within the radius."""
        with np.errstate(over="ignore"):
            reach = costs.tied(self.problem.amounts, radius) / self.demand - self.offset
        return Aim(self.demand, reach, np.full(len(reach), np.inf))

    def covered_within(self, radius: float) -> Aim:
        reach = costs.reaches(self.problem.amounts, radius)[self.customers]
        return Aim(np.zeros(len(reach)), reach, self.demand)

    def costs(self, plan: Plan) -> Floats:
        return self.demand * (plan.distance + self.offset)

    def new_sites(self, plan: Plan) -> Indices:
        return np.setdiff1d(plan.site[plan.site != LEFT_OUT], self.existing)

    def nearest(self, new: Indices, reach: Floats) -> Plan:
        """Each customer at its nearest site, whether that has room or not."""
        distance, site = (own[self.customers] for own in self.problem.nearest(new))
        is_served = (distance <= reach) & (distance < np.inf)
        return Plan(
            np.where(is_served, site, LEFT_OUT).astype(np.int32),
            np.where(is_served, distance, np.inf),
        )

    def loads(self, plan: Plan) -> Floats:
        return np.bincount(plan.site + 1, self.size, len(self.room) + 1)[1:]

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
        kept = Plan(np.where(is_kept, plan.site, LEFT_OUT), np.where(is_kept, plan.distance, np.inf))
        nobody = Plan(np.full_like(plan.site, LEFT_OUT), np.full(len(order), np.inf))
        return kept if self.fits(kept) else nobody  # The differences of sums may be rounded.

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

    def with_enough_room(self, new: Indices, k: int) -> Indices:
        """At most k sites: these and the largest others, which replace as few as they must."""
        others = self.by_room()
        others = others[~np.isin(others, new)]
        kept = new[np.argsort(-self.room[new], kind="stable")][:k]
        chosen, others = np.append(kept, others[: k - len(kept)]), others[k - len(kept) :]
        swaps = min(len(kept), len(others))
        gains = np.maximum(self.room[others[:swaps]] - self.room[kept[::-1][:swaps]], 0)
        room = self.room[self.existing].sum() + np.cumsum(np.append(self.room[chosen].sum(), gains))
        swaps = int(np.searchsorted(room, min(room[-1], 1.05 * self.size.sum())))
        chosen[len(kept) - swaps : len(kept)] = others[:swaps]
        return chosen
