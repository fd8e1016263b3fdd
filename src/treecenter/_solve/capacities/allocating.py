"""Assignments to given sites: exact for customers of one size, and otherwise by local search."""

import numpy as np

from ..._kernels.capacities import entries, flows, moves
from ..._model.numbers import Floats, Indices
from ..clock import Clock
from ..optimizer.rows import by_site
from ..optimizer.tuning import LEAST_GAIN
from . import tuning
from .instance import LEFT_OUT, Choice, Instance


class _Allocation:
    """The open sites and the new ones, numbered from 0. One more takes those who are left out."""

    def __init__(self, instance: Instance, new: Indices) -> None:
        self.size, rows = instance.size, instance.rows
        is_used = instance.is_open.copy()
        is_used[new] = True
        sites = np.flatnonzero(is_used)
        self.sites = np.append(sites, LEFT_OUT).astype(np.int32)
        self.room = np.append(instance.room[sites], 2 * self.size.sum())
        self.number = np.full(rows.width + 1, -1, np.int32)
        self.number[self.sites] = np.arange(len(self.sites))
        self.start, self.site, self.cost = entries.among_open(
            *rows[:4], self.number, len(sites), len(sites)
        )
        self.at = self.start[:-1].copy()  # each customer's entry
        self.could_fit = bool((self.at < self.start[1:]).all()) and (
            self.size[rows.cap == np.inf].sum() <= self.room[:-1].sum()
        )

    def choice(self) -> Choice:
        return Choice(self.sites[self.site[self.at]], self.cost[self.at])

    def search(self, turn: int) -> moves.Moves:
        given = self.start, self.site, self.cost, self.size, self.room, self.at
        least_gain = LEAST_GAIN * max(self._regret(), float(self.cost.max()))
        return moves.Moves(*given, tuning.EJECTIONS, least_gain, turn)

    def _regret(self) -> float:
        """What the customers would lose by all going to their second site; never 0."""
        first = self.start[:-1]
        second = np.minimum(first + 1, self.start[1:] - 1)
        return float((self.cost[second] - self.cost[first]).sum() or self.cost.sum() or 1)

    def settle_prices(self, search: moves.Moves, clock: Clock) -> float:
        """Shift at a mild stiffness, which it returns, for as long as the overload falls."""
        total, least, idle = float(self.size.sum()), np.inf, 0
        mild = tuning.MILD_STIFFNESS * (self._regret() / total) * (len(self.sites) / total)
        stiffness = tuning.FIRST_STIFFNESS * mild
        patience = min(
            len(self.size) / len(self.sites) * tuning.ROUNDS_A_CUSTOMER, tuning.IDLE_ROUNDS
        )
        while (overload := search.overload()) and idle <= patience:
            idle += stiffness == mild
            if overload < tuning.FALLING * least:
                least, idle = overload, 0
            clock.check()
            stiffness = min(tuning.STIFFENING * stiffness, mild)
            search.stiffen(stiffness)
            search.shift()
        return stiffness

    def by_moves(self, turn: int, clock: Clock) -> Choice | None:
        search = self.search(turn)
        stiffness = self.settle_prices(search, clock)
        for _ in range(tuning.MOST_STIFFENINGS):
            if not search.overload():
                return self.descended(search, clock)
            clock.check()
            stiffness *= tuning.STIFFENING
            search.stiffen(stiffness)
            if not (search.shift() and search.shift()):
                search.eject(False)
        return None

    def descended(self, search: moves.Moves, clock: Clock) -> Choice | None:
        """From an assignment that fits, by moves that keep it so."""
        search.stiffen(np.inf)
        is_choosing = self.site.max() == len(self.sites) - 1  # whom to leave out
        for at_random in (False, True) if is_choosing else (False,):
            while clock.left():
                if search.eject(at_random) + search.shift() <= tuning.FEW_MOVES * len(self.size):
                    break
        while not clock.is_overdue() and search.shift():
            pass
        return None if search.overload() else self.choice()

    def prices(self, clock: Clock) -> tuple[Floats, Floats]:
        """Each customer's least cost at the sites' prices, and those prices."""
        self.settle_prices(search := self.search(0), clock)
        return search.priced()

    def by_flow(self, clock: Clock) -> Choice | None:
        size, price = float(self.size[0]), np.zeros(len(self.room))
        if len(self.size) > tuning.PRICED_FROM and self.cost[self.site < len(price) - 1].any():
            price = size * self.prices(clock)[1]
        places = np.floor(self.room / size).clip(max=len(self.size)).astype(np.int64)
        flow = flows.Flow(self.start, self.site, self.cost, places, price, self.at)
        while (fits := flow.run(tuning.FLOW_PAUSE)) is None:
            clock.check()
        return self.choice() if fits else None


def allocated(instance: Instance, new: Indices, clock: Clock, turn: int = 0) -> Choice | None:
    """To the open sites and these, if a fit is found. Each `turn` may give another.

    For customers of one size it is the best, and None proves that none fits.
    """
    own = _Allocation(instance, new)
    if not own.could_fit:
        return None
    return own.by_flow(clock) if instance.has_one_size() else own.by_moves(turn, clock)


def first_fit(instance: Instance, new: Indices) -> Choice | None:
    """At once: the largest customer first, each to its cheapest site that has room."""
    own = _Allocation(instance, new)
    order = np.argsort(-own.size, kind="stable")
    own.at = entries.first_fit(own.start, own.site, own.size, own.room, order)
    return None if own.at.min() < 0 else own.choice()


def priced(instance: Instance, new: Indices, clock: Clock) -> tuple[Floats, Floats] | None:
    """Each customer's cost with the price of its room, and each site's price.

    These nearly solve the dual of the transportation problem, unless that plainly has no solution.
    """
    own, price = _Allocation(instance, new), np.zeros(instance.rows.width + 1)
    if not own.could_fit:
        return None
    least, price[own.sites] = own.prices(clock)
    return least, price[:-1]


def polished(instance: Instance, choice: Choice, clock: Clock) -> Choice:
    """No customer then passes a cheaper site of this choice that has room for it."""
    own = _Allocation(instance, instance.new_sites(choice.site))
    own.at = entries.entries_of(own.start, own.site, own.number[choice.site])
    if own.at.min() < 0:  # Rows that were cut short may lack a customer's site.
        return choice
    return own.descended(own.search(0), clock) or choice


def refilled(instance: Instance, choice: Choice, clock: Clock) -> Choice:
    """Where customers may be left out: use up the sites' last room, and keep most as they are.

    Each round turns one customer away from a site with room, and lets others take that place.
    """
    own, random = _Allocation(instance, instance.new_sites(choice.site)), np.random.default_rng(0)
    best = entries.entries_of(own.start, own.site, own.number[choice.site])
    least, idle = choice.loss, 0
    while idle < tuning.REFILLS_FOR_EACH_SITE * len(own.sites) and clock.left():
        site = own.site[best]
        spare = own.room - np.bincount(site, own.size, len(own.room))
        is_lumpy = (spare > LEAST_GAIN * own.room) & (spare < own.size.max())
        if not least or not len(members := np.flatnonzero(is_lumpy[site] & (own.sites[site] >= 0))):
            break
        own.at, drawn = best.copy(), random.choice(members)
        own.at[drawn] = own.start[drawn + 1] - 1
        search = own.search(int(random.integers(2**31 - 1)))
        search.stiffen(np.inf)
        for _ in range(tuning.REFILLING_PASSES):
            search.eject(True)
        search.shift()
        idle += 1
        if (loss := float(own.cost[own.at].sum())) < least and not search.overload():
            best, least, idle = own.at, loss, 0
    own.at = best
    return own.choice()


def recentered(instance: Instance, choice: Choice) -> Indices:
    """The new sites, each moved to where it would serve its customers at the least cost."""
    sites, members, bounds = by_site(choice.site)
    is_fixed = instance.is_open.view(np.uint8)
    moved = entries.recentered(
        *instance.rows[:3], instance.size, instance.room, members, bounds, sites, is_fixed
    )
    return moved[~instance.is_open[moved]]
