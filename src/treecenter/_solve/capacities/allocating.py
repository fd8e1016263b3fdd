"""Good assignments to given sites, found by local search, and sites moved to suit them."""

import numpy as np

from ..._kernels.capacities import moves
from ..._model.numbers import Indices, Words
from ..clock import Clock
from ..optimizer.rows import by_site
from ..optimizer.tuning import LEAST_GAIN
from . import tuning
from .instance import LEFT_OUT, Choice, Instance


class _Allocation:
    """The open sites and the new ones, numbered from 0. One more takes those who are left out."""

    def __init__(self, instance: Instance, new: Indices, nearest: int) -> None:
        """A customer may go to so many of them."""
        self.size, rows = instance.size, instance.rows
        sites = np.union1d(np.flatnonzero(instance.is_open), new)
        self.sites = np.append(sites, LEFT_OUT).astype(np.int32)
        self.room = np.append(instance.room[sites], 2 * self.size.sum())
        self.number = np.full(rows.width + 1, -1, np.int32)
        self.number[self.sites] = np.arange(len(self.sites))
        self.start, self.site, self.cost = moves.among_open(
            *rows[:4], self.number, nearest, len(sites)
        )

    def regret(self) -> float:
        """What the customers would lose by all going to their second site; never 0."""
        first = self.start[:-1]
        second = np.minimum(first + 1, self.start[1:] - 1)
        return float((self.cost[second] - self.cost[first]).sum() or self.cost.sum() or 1)

    def search(self, at: Words, turn: int) -> moves.Moves:
        given = self.start, self.site, self.cost, self.size, self.room, at
        return moves.Moves(*given, tuning.EJECTIONS, LEAST_GAIN * self.regret(), turn)

    def descended(self, search: moves.Moves, at: Words, clock: Clock) -> Choice | None:
        """From an assignment that fits, by moves that keep it so."""
        search.stiffen(np.inf)
        while not clock.is_overdue() and search.shift() + search.eject():
            pass
        return None if search.overload() else Choice(self.sites[self.site[at]], self.cost[at])


def allocated(instance: Instance, new: Indices, clock: Clock, turn: int = 0) -> Choice | None:
    """To the open sites and these, if a fit is found. Each `turn` may give another."""
    own, size = _Allocation(instance, new, tuning.NEAREST_OPEN), instance.size
    if not np.diff(own.start).all() or size[instance.rows.cap == np.inf].sum() > own.room[:-1].sum():
        return None
    at = own.start[:-1].copy()
    search = own.search(at, turn)
    stiffness = tuning.FIRST_STIFFNESS * own.regret() / size.sum() * len(own.sites) / size.sum()
    for _ in range(tuning.MOST_STIFFENINGS):
        if not search.overload():
            return own.descended(search, at, clock)
        clock.check()
        search.stiffen(stiffness)
        if not (search.shift() and search.shift()):
            search.eject()
        stiffness *= tuning.STIFFENING
    return None


def polished(instance: Instance, choice: Choice, clock: Clock) -> Choice:
    """No customer then passes a cheaper site of this choice that has room for it."""
    own = _Allocation(instance, instance.new_sites(choice.site), instance.rows.width)
    at = moves.entries_of(own.start, own.site, own.number[choice.site])
    if at.min() < 0:  # Rows that were cut short may lack a customer's site.
        return choice
    return own.descended(own.search(at, 0), at, clock) or choice


def recentered(instance: Instance, choice: Choice) -> Indices:
    """The new sites, each moved to where it would serve its customers at the least cost."""
    sites, members, bounds = by_site(choice.site)
    is_fixed = instance.is_open.view(np.uint8)
    moved = moves.recentered(
        *instance.rows[:3], instance.size, instance.room, members, bounds, sites, is_fixed
    )
    return moved[~instance.is_open[moved]]
