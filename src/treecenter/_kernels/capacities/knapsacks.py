"""The Lagrangian relaxation of sites with capacities, in which each site is a 0-1 knapsack."""

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import INF, Flag, FlagArray, Flags, Floats, Index, Ints, Longs


@cython.final
@cython.cclass
class Knapsack:
    """The first `taken` items are packed, and a `part` of the next. No packing beats `value`.

    `price` is the profit for each unit of size at which the room runs out.
    """

    item: Ints
    profit: Floats
    size: Floats
    ratio: Floats
    count: Index
    taken: Index
    part: float
    value: float
    price: float
    most_items: Index
    most_steps: Index
    steps: Index
    flipped: Ints  # the items in which the best packing differs from the greedy one
    flips: Index
    is_in: Flags

    def __init__(self, items: Index, most_items: Index, most_steps: Index) -> None:
        """With more items or steps than the most, the fractional packing stands in."""
        self.item, self.flipped = np.empty((2, items + 1), np.int32)
        self.profit, self.size, self.ratio = np.empty((3, items + 1))
        self.is_in = np.empty(items + 1, np.uint8)
        self.most_items, self.most_steps = most_items, most_steps

    @cython.cfunc
    def _pack(self, room: float) -> None:
        if self.count <= self.most_items:
            self._sort()
        else:
            self._partition(room)
        self.taken, self.value, self.part, self.price = 0, 0, 0, 0
        while self.taken < self.count and self.size[self.taken] <= room:
            room -= self.size[self.taken]
            self.value += self.profit[self.taken]
            self.taken += 1
        if self.taken == self.count:
            return
        self.price, greedy = self.ratio[self.taken], self.value
        self.steps, self.flips = 0, 0
        if self.count <= self.most_items:
            self._expand(self.taken - 1, self.taken, room, greedy)
        if self.count <= self.most_items and self.steps < self.most_steps:
            self._apply_flips()
        else:
            self.part, self.value = room / self.size[self.taken], greedy + room * self.price

    @cython.cfunc
    @cython.inline
    def _swap(self, a: Index, b: Index) -> None:
        self.item[a], self.item[b] = self.item[b], self.item[a]
        self.profit[a], self.profit[b] = self.profit[b], self.profit[a]
        self.size[a], self.size[b] = self.size[b], self.size[a]
        self.ratio[a], self.ratio[b] = self.ratio[b], self.ratio[a]

    @cython.cfunc
    def _sort(self) -> None:
        """By falling ratio."""
        for a in range(1, self.count):
            item, profit, size, ratio = self.item[a], self.profit[a], self.size[a], self.ratio[a]
            b: Index = a
            while b and self.ratio[b - 1] < ratio:
                self.item[b], self.profit[b] = self.item[b - 1], self.profit[b - 1]
                self.size[b], self.ratio[b] = self.size[b - 1], self.ratio[b - 1]
                b -= 1
            self.item[b], self.profit[b], self.size[b], self.ratio[b] = item, profit, size, ratio

    @cython.cfunc
    def _partition(self, room: float) -> None:
        """Quickselect: the item at which the room runs out follows all better ones. O(count)."""
        low: Index = 0
        high: Index = self.count
        while high - low > 1:
            pivot = self.ratio[(low + high) // 2]
            better: Index = low
            at: Index = low
            worse: Index = high
            above: float = 0
            level: float = 0
            while at < worse:
                if self.ratio[at] < pivot:
                    worse -= 1
                    self._swap(at, worse)
                    continue
                if self.ratio[at] > pivot:
                    above += self.size[at]
                    self._swap(at, better)
                    better += 1
                else:
                    level += self.size[at]
                at += 1
            if above > room:
                high = better
            elif above + level > room:
                return
            else:
                low, room = worse, room - above - level

    @cython.cfunc
    def _expand(self, last: Index, first: Index, room: float, profit: float) -> Flag:
        """Branch outward from the greedy packing: add items from `first`, or drop them to `last`.

        This is Pisinger's expanding core. Returns whether the best packing lies down this way.
        """
        self.steps += 1
        is_better: Flag = room >= 0 and profit > self.value
        if is_better:
            self.value, self.flips = profit, 0
        a: Index = first if room >= 0 else last
        while 0 <= a < self.count and self.steps < self.most_steps:
            if profit + room * self.ratio[a] <= self.value:
                break
            if room >= 0:
                found = self._expand(last, a + 1, room - self.size[a], profit + self.profit[a])
            else:
                found = self._expand(a - 1, first, room + self.size[a], profit - self.profit[a])
            if found:
                is_better, self.flipped[self.flips] = True, a
                self.flips += 1
            a += 1 if room >= 0 else -1
        return is_better

    @cython.cfunc
    def _apply_flips(self) -> None:
        for a in range(self.count):
            self.is_in[a] = a < self.taken
        for a in range(self.flips):
            self.is_in[self.flipped[a]] ^= 1
        self.taken = 0
        for a in range(self.count):
            if self.is_in[a]:
                self._swap(a, self.taken)
                self.taken += 1


@cython.final
@cython.cclass
class Knapsacks:
    """A site's profit from a customer is the multiplier less the cost, and it packs what it can.

    The open sites count, and the k free ones that save the most. No other site saves more than its
    `saving`, which may only be a bound. Every entry of the rows fits its site on its own.
    """

    start: Longs
    site: Ints
    cost: Floats
    size: Floats
    room: Floats
    counted: Ints  # the open sites, and then the k free ones that save the most
    opened: Index
    others: Ints
    saving: Floats
    price: Floats
    priced: Floats  # a bound on the saving: price x room, and each profit above price x size
    first: Longs  # Site j has its profitable customers from first[j] to stop[j].
    stop: Longs
    customer: Ints
    profit: Floats
    taken: Longs
    part: Floats
    knapsack: Knapsack

    def __init__(
        self,
        start: Longs,
        site: Ints,
        cost: Floats,
        size: Floats,
        room: Floats,
        sites: Ints,
        opened: Index,
        k: Index,
        price: Floats,
        knapsack: Knapsack,
    ) -> None:
        """The first `opened` of the sites are open, and k or more follow. All arrays are kept."""
        self.start, self.site, self.cost, self.size, self.room = start, site, cost, size, room
        self.counted, self.others, self.opened = sites[: opened + k], sites[opened + k :], opened
        self.price, self.knapsack = price, knapsack
        self.saving, self.priced, self.part = np.zeros((3, len(room)))
        self.first, self.stop, self.taken = np.zeros((3, len(room) + 1), np.int64)
        self.customer, self.profit = np.empty(len(site), np.int32), np.empty(len(site))
        for e in range(len(site)):
            self.first[site[e] + 1] += 1
        for j in range(len(room)):
            self.first[j + 1] += self.first[j]

    def solve(self, multiplier: Floats, rounding: float) -> float:
        """The bound, lowered by this share of its terms. O(entries below the multipliers)."""
        self._gather(multiplier)
        for a in range(len(self.counted)):
            self._pack(self.counted[a])
        weakest = self._weakest()
        for a in range(len(self.others) if weakest >= 0 else 0):
            j, least = self.others[a], self.saving[self.counted[weakest]]
            if self.saving[j] > least:
                self._pack(j)
            if self.saving[j] > least:
                self.others[a], self.counted[weakest] = self.counted[weakest], j
                weakest = self._weakest()
        gained: float = 0
        saved: float = 0
        for i in range(len(multiplier)):
            gained += multiplier[i]
        for a in range(len(self.counted)):
            saved += self.saving[self.counted[a]]
        return gained - saved - rounding * (gained + saved)

    @cython.cfunc
    def _gather(self, multiplier: Floats) -> None:
        """The last prices bound the savings, so that few sites need to be packed."""
        start, site, cost = self.start, self.site, self.cost
        stop, price, priced = self.stop, self.price, self.priced
        for j in range(len(self.room)):
            stop[j], priced[j] = self.first[j], price[j] * self.room[j]
        for i in range(len(multiplier)):
            e, size = start[i], self.size[i]
            while e < start[i + 1] and cost[e] < multiplier[i]:
                j, profit = site[e], multiplier[i] - cost[e]
                self.customer[stop[j]], self.profit[stop[j]] = i, profit
                stop[j] += 1
                priced[j] += max(profit - price[j] * size, 0.0)
                e += 1
        self.saving[:] = priced

    @cython.cfunc
    def _pack(self, j: Index) -> None:
        """The packed customers then come first among the site's."""
        own, first = self.knapsack, self.first[j]
        own.count = self.stop[j] - first
        for a in range(own.count):
            own.item[a], own.profit[a] = self.customer[first + a], self.profit[first + a]
            own.size[a] = self.size[own.item[a]]
            own.ratio[a] = own.profit[a] / own.size[a]
        own._pack(self.room[j])  # noqa: SLF001
        self.saving[j], self.taken[j], self.part[j] = own.value, own.taken, own.part
        self.price[j], self.priced[j] = own.price, own.price * self.room[j]
        for a in range(own.count):
            self.customer[first + a], self.profit[first + a] = own.item[a], own.profit[a]
            self.priced[j] += max(own.profit[a] - own.price * own.size[a], 0.0)

    @cython.cfunc
    def _weakest(self) -> Index:
        """Which of the counted sites is the free one that saves least; -1 if none is free."""
        weakest: Index = -1
        for a in range(self.opened, len(self.counted)):
            if weakest < 0 or self.saving[self.counted[a]] < self.saving[self.counted[weakest]]:
                weakest = a
        return weakest

    def turn(self, multiplier: Floats, cap: Floats, weight: float, direction: Floats) -> None:
        """Mix the subgradient, with this weight, into the direction of the next step."""
        for i in range(len(cap)):
            direction[i] = (1 - weight) * direction[i] + weight
        for c in range(len(self.counted)):
            j = self.counted[c]
            last = self.first[j] + self.taken[j]
            for a in range(self.first[j], last):
                direction[self.customer[a]] -= weight
            if self.part[j]:
                direction[self.customer[last]] -= weight * self.part[j]
        for i in range(len(cap)):
            if multiplier[i] >= cap[i] and direction[i] > 0:
                direction[i] = 0

    def note_sites(self, weight: float, share: Floats) -> None:
        """Mix which sites count, with this weight, into how often each does."""
        for j in range(len(share)):
            share[j] *= 1 - weight
        for c in range(len(self.counted)):
            share[self.counted[c]] += weight

    def note_entries(self, weight: float, share: Floats) -> None:
        """The same for the entries that are packed."""
        for e in range(len(share)):
            share[e] *= 1 - weight
        for c in range(len(self.counted)):
            j = self.counted[c]
            for a in range(self.taken[j] + (self.part[j] > 0)):
                e = self.start[self.customer[self.first[j] + a]]
                while self.site[e] != j:
                    e += 1
                share[e] += weight if a < self.taken[j] else weight * self.part[j]

    def fixing(self, multiplier: Floats, cap: Floats, gap: float) -> tuple[FlagArray, ...]:
        """Reduced-cost fixing, for solutions that exceed the last bound by at most `gap`.

        Returns the entries that they may use, the customers that they may leave out, and the sites
        that they must open.
        """
        for a in range(len(self.others)):
            self._pack(self.others[a])
        weakest = self._weakest()
        least: float = INF if weakest < 0 else self.saving[self.counted[weakest]]
        rival: float = 0
        opening: Floats = np.zeros(len(self.room))  # what it costs to make a site count
        must_open: Flags = np.zeros(len(self.room), np.uint8)
        for a in range(len(self.others)):
            j = self.others[a]
            opening[j], rival = least - self.saving[j], max(rival, self.saving[j])
        for a in range(len(self.counted)):
            j = self.counted[a]
            must_open[j] = a < self.opened or self.saving[j] - rival > gap

        may_use: Flags = np.zeros(len(self.site), np.uint8)
        may_leave: Flags = np.zeros(len(cap), np.uint8)
        for i in range(len(cap)):
            leaving: float = 0  # what the open sites lose without this customer
            for e in range(self.start[i], self.start[i + 1]):
                leaving += self._loss_without(i, e, multiplier[i], must_open)
            may_leave[i] = leaving + cap[i] - multiplier[i] <= gap
            for e in range(self.start[i], self.start[i + 1]):
                j, profit = self.site[e], multiplier[i] - self.cost[e]
                reduced = min(profit - self.price[j] * self.size[i], 0.0)
                entering = max(self.saving[j] - self.priced[j] - reduced, -profit, 0.0)
                elsewhere = leaving - self._loss_without(i, e, multiplier[i], must_open)
                may_use[e] = opening[j] + entering + elsewhere <= gap
        return np.asarray(may_use), np.asarray(may_leave), np.asarray(must_open)

    @cython.cfunc
    @cython.inline
    def _loss_without(self, i: Index, e: Index, multiplier: float, is_open: Flags) -> float:
        j = self.site[e]
        if not is_open[j]:
            return 0
        reduced = multiplier - self.cost[e] - self.price[j] * self.size[i]
        return max(self.saving[j] - self.priced[j] + reduced, 0.0) if reduced > 0 else 0
