"""A lower bound, by relaxing the rule that each customer is served once.

Each site is then a knapsack. No choice loses less than the sum of the multipliers, less the
savings of the open sites and of the k best others. Subgradient steps raise that bound.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._kernels.capacities import knapsacks
from ..._kernels.optimizer import losses
from ..._model.numbers import Floats, Indices, Mask
from ..optimizer.tuning import FORGETTING, LEAST_PROGRESS, ROUNDING, Pace
from . import tuning
from .instance import Instance


class Duals(NamedTuple):
    """Where a relaxation starts."""

    multiplier: Floats
    scale: Floats  # how far each multiplier moves in a step, against the others
    price: Floats  # of each site's room

    def only(self, customers: Indices) -> "Duals":
        return Duals(self.multiplier[customers], self.scale[customers], self.price)

    def with_part(self, customers: Indices, part: "Duals") -> "Duals":
        multiplier = self.multiplier.copy()
        multiplier[customers] = part.multiplier
        return Duals(multiplier, self.scale, part.price)


def first_duals(instance: Instance) -> Duals:
    """Each multiplier is about what its customer would lose at its second open site."""
    rows, price = instance.rows, np.zeros(instance.rows.width)
    if not rows.cost.any():
        worth = np.where(rows.cap < np.inf, rows.cap, instance.size)
        return Duals(worth, worth, price)
    rank = rows.width // max(instance.k + int(np.count_nonzero(instance.is_open)), 1)
    first = np.minimum(rows.start[:-1], len(rows.cost) - 1)
    multiplier = rows.cost[np.minimum(first + rank, np.maximum(rows.start[1:] - 1, first))]
    rise = multiplier - rows.cost[first]
    return Duals(multiplier, rise + tuning.LEAST_SCALE * (rise.mean() or rows.cost.mean()), price)


class Relaxation:
    """`bound` is the highest so far, and `duals` give it."""

    def __init__(self, instance: Instance, duals: Duals) -> None:
        self.instance, rows = instance, instance.rows
        opened, self.free = np.flatnonzero(instance.is_open), instance.free_sites()
        k = min(instance.k, len(self.free))
        multiplier, price = np.minimum(duals.multiplier, rows.cap), duals.price.copy()
        self.duals = Duals(multiplier, duals.scale, price)
        sites = np.concatenate((opened, self.free), dtype=np.int32)
        self.chosen = sites[len(opened) : len(opened) + k]  # The kernel keeps these up to date.
        knapsack = knapsacks.Knapsack(
            len(multiplier), tuning.MOST_PACKED_ITEMS, tuning.MOST_PACKING_STEPS
        )
        self.sacks = knapsacks.Knapsacks(
            *rows[:3], instance.size, instance.room, sites, len(opened), k, price, knapsack
        )
        self.bound = self.sacks.solve(multiplier, ROUNDING)
        self.site_share = np.zeros(rows.width)  # how often each site counted, of late
        # Once no choice of sites is left: how often each entry was packed.
        self.entry_share = None if len(self.free) > k else np.zeros(len(rows.site))
        self.target = np.inf  # the loss that the steps aim at

    def steps(self, schedule: Pace) -> Iterator[int]:
        """Take subgradient steps, and yield the number of each before it."""
        pace, patience, slowest, deflection = schedule
        sacks, cap = self.sacks, self.instance.rows.cap
        multiplier, scale, price = self.duals
        now, idle, step, direction = self.bound, 0, 0, np.zeros(len(cap))
        while pace >= slowest:
            yield step
            step += 1
            if self.entry_share is None:
                sacks.note_sites(max(1 / step, FORGETTING), self.site_share)
            else:
                sacks.note_entries(max(1 / step, FORGETTING), self.entry_share)
            sacks.turn(multiplier, cap, 1 - deflection if step > 1 else 1, direction)
            rise = pace * (self.target - now) * (1 - deflection)
            multiplier = losses.stepped(multiplier, cap, scale, direction, rise)
            now, idle = sacks.solve(multiplier, ROUNDING), idle + 1
            if now > self.bound + LEAST_PROGRESS * (self.target - self.bound):
                idle = 0
            if now > self.bound:
                self.bound, self.duals = now, Duals(multiplier, scale, price)
            if idle >= patience:
                pace, idle = pace / 2, 0

    def narrowed(self, goal: float) -> tuple[Instance, Mask]:
        """By reduced-cost fixing, which keeps every choice within the goal; and what it kept."""
        instance, multiplier = self.instance, self.duals.multiplier
        gap = goal - self.sacks.solve(multiplier, ROUNDING)
        found = self.sacks.fixing(multiplier, instance.rows.cap, gap)
        may_use, may_leave, must_open = (flags.view(bool) for flags in found)
        instance = instance.with_caps(np.where(may_leave, instance.rows.cap, np.inf))
        return instance.with_entries(may_use).opening(must_open), may_use
