"""Local search for an assignment that fits given sites: the generalized assignment problem."""

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import INF, Flag, FloatArray, Floats, Index, IntRows, Ints, Longs


@cython.final
@cython.cclass
class Moves:
    """Customers move one at a time, or in pairs of which the first ejects the second.

    Overload is allowed at first, at the penalty of an augmented Lagrangian. Each site has a price,
    and the stiffer the penalty is, the sooner that price rises with the load. To be left out is to
    go to one more site, which has no capacity.
    """

    start: Longs
    site: Ints
    cost: Floats
    size: Floats
    room: Floats
    load: Floats
    price: Floats
    at: Longs  # each customer's entry
    stiffness: float  # infinite where no overload is allowed
    typical_size: float
    least_gain: float
    ejected: IntRows  # for each site: the customers that leave it most cheaply
    ejected_to: IntRows  # by which entry of their rows
    ejected_at: Floats  # and at what reduced cost, a run for each site
    listed: Ints
    turn: Index

    def __init__(
        self,
        start: Longs,
        site: Ints,
        cost: Floats,
        size: Floats,
        room: Floats,
        at: Longs,
        ejections: Index,
        least_gain: float,
        turn: Index,
    ) -> None:
        """`at` has each customer's entry, and is kept up to date. `turn` varies their order."""
        self.start, self.site, self.cost, self.size, self.room = start, site, cost, size, room
        self.at, self.least_gain, self.turn = at, least_gain, turn
        self.load, self.price = np.zeros((2, len(room)))
        self.ejected, self.ejected_to = np.empty((2, len(room), ejections), np.int32)
        self.ejected_at, self.listed = (
            np.empty(len(room) * ejections),
            np.empty(len(room), np.int32),
        )
        self.stiffness, self.typical_size = 0, float(np.mean(size))
        self._add_up()

    def overload(self) -> float:
        self._add_up()
        excess: float = 0
        for j in range(len(self.room)):
            excess += max(self.load[j] - self.room[j], 0.0)
        return excess

    def stiffen(self, stiffness: float) -> None:
        """Keep the prices that the loads have led to."""
        for j in range(len(self.room) if self.stiffness else 0):
            self.price[j] = self._marginal(j)
        self.stiffness = stiffness

    def priced(self) -> tuple[FloatArray, FloatArray]:
        """Each customer's least cost at the sites' prices, and those prices."""
        least: Floats = np.full(len(self.size), INF)
        price: Floats = np.empty(len(self.room))
        for j in range(len(self.room)):
            price[j] = self._marginal(j)
        for i in range(len(self.size)):
            for e in range(self.start[i], self.start[i + 1]):
                least[i] = min(least[i], self.cost[e] + price[self.site[e]] * self.size[i])
        return np.asarray(least), np.asarray(price)

    def shift(self) -> Index:
        """Give each customer its best site. Returns how many moved."""
        moved: Index = 0
        for step in range(len(self.size)):
            i = self._in_turn(step)
            own, size = self.at[i], self.size[i]
            limit = self.cost[own] - self._change(self.site[own], -size) - self.least_gain
            best = own
            for e in range(self.start[i], self.start[i + 1]):
                if self.cost[e] >= limit:
                    break
                if e != own and (after := self.cost[e] + self._change(self.site[e], size)) < limit:
                    best, limit = e, after
            if best != own:
                self._move(i, best)
                moved += 1
        return moved

    def eject(self, at_random: Flag) -> Index:
        """Let each customer take the place of another, who moves on. Returns how many did.

        Those on a site's borders may be ejected, which reduced costs find; or else random ones.
        """
        self._list_ejections(at_random)
        moved: Index = 0
        allowance: float = INF if at_random else self._worth_of_spare_room()
        for step in range(len(self.size)):
            i = self._in_turn(step)
            own, size = self.at[i], self.size[i]
            limit = self.cost[own] - self._change(self.site[own], -size) - self.least_gain
            now = self.cost[own] + self._marginal(self.site[own]) * size
            for e in range(self.start[i], self.start[i + 1]):
                if self.cost[e] >= limit:
                    break
                reduced = self.cost[e] + self._marginal(self.site[e]) * size - now
                if e != own and self._tried_ejection(i, e, allowance - reduced):
                    moved += 1
                    break
        return moved

    @cython.cfunc
    @cython.inline
    def _in_turn(self, step: Index) -> Index:
        return (step + self.turn) % len(self.size)

    @cython.cfunc
    def _add_up(self) -> None:
        """Anew, so that rounding does not pile up."""
        self.load[:] = 0
        for i in range(len(self.size)):
            self.load[self.site[self.at[i]]] += self.size[i]

    @cython.cfunc
    @cython.inline
    def _marginal(self, j: Index) -> float:
        if self.stiffness == INF:
            return self.price[j]
        return max(self.price[j] + self.stiffness * (self.load[j] - self.room[j]), 0.0)

    @cython.cfunc
    @cython.inline
    def _change(self, j: Index, more: float) -> float:
        """In the penalty, with so much more load. A linear term makes the least overload count."""
        before = self.load[j] - self.room[j]
        after = before + more
        if self.stiffness == INF:
            return INF if after > 0 and more > 0 else 0
        shift = self.price[j] / self.stiffness
        was, will_be = max(before + shift, 0.0), max(after + shift, 0.0)
        linear = self.typical_size * (max(after, 0.0) - max(before, 0.0))
        return 0.5 * self.stiffness * ((will_be - was) * (will_be + was) + linear)

    @cython.cfunc
    @cython.inline
    def _move(self, i: Index, e: Index) -> None:
        self.load[self.site[self.at[i]]] -= self.size[i]
        self.load[self.site[e]] += self.size[i]
        self.at[i] = e

    @cython.cfunc
    def _worth_of_spare_room(self) -> float:
        """By how much a pair of moves, which concerns three sites, can beat its reduced cost."""
        most: float = 0
        for j in range(len(self.room)):
            spare = self._marginal(j) * abs(self.room[j] - self.load[j])
            if self.stiffness < INF:
                spare = (
                    0.5 * self.stiffness * self.typical_size * max(self.load[j] - self.room[j], 0.0)
                )
            most = max(most, spare)
        return 3 * most

    @cython.cfunc
    def _list_ejections(self, at_random: Flag) -> None:
        most = self.ejected.shape[1]
        self.listed[:] = 0
        self.turn = luck = (self.turn * 48271 + 1) % 2147483647  # Others win the ties next time.
        for step in range(len(self.size)):
            i = self._in_turn(step)
            own, j = self.at[i], self.site[self.at[i]]
            now, last = self.cost[own] + self._marginal(j) * self.size[i], (j + 1) * most - 1
            for e in range(self.start[i], self.start[i + 1]):
                limit: float = self.ejected_at[last] if self.listed[j] == most else INF
                reduced: float = self.cost[e] + self._marginal(self.site[e]) * self.size[i] - now
                if at_random:
                    reduced = luck = luck * 48271 % 2147483647  # the generator of Park and Miller
                elif self.cost[e] - now >= limit:
                    break
                if e != own and reduced < limit:
                    self._list(j, i, e - self.start[i], reduced)

    @cython.cfunc
    @cython.inline
    def _list(self, j: Index, i: Index, entry: Index, reduced: float) -> None:
        most = self.ejected.shape[1]
        self.listed[j] = min(self.listed[j] + 1, most)
        a: Index = self.listed[j] - 1
        while a and self.ejected_at[j * most + a - 1] > reduced:
            self.ejected_at[j * most + a] = self.ejected_at[j * most + a - 1]
            self.ejected[j, a] = self.ejected[j, a - 1]
            self.ejected_to[j, a] = self.ejected_to[j, a - 1]
            a -= 1
        self.ejected_at[j * most + a], self.ejected[j, a], self.ejected_to[j, a] = reduced, i, entry

    @cython.cfunc
    def _tried_ejection(self, i: Index, e: Index, most_reduced: float) -> Flag:
        """Move the customer to this entry with the best ejection from there, if that gains."""
        origin, j, size = self.site[self.at[i]], self.site[e], self.size[i]
        detour, relief = self.cost[e] - self.cost[self.at[i]], self._change(origin, -size)
        least: float = -self.least_gain
        best: Index = -1
        for a in range(self.listed[j]):
            if self.ejected_at[j * self.ejected.shape[1] + a] > most_reduced:
                break
            other = self.ejected[j, a]
            to = self.start[other] + self.ejected_to[j, a]
            change = detour + self.cost[to] - self.cost[self.at[other]]
            if self.site[self.at[other]] != j:
                continue
            change += self._change(j, size - self.size[other])
            if self.site[to] == origin:
                change += self._change(origin, self.size[other] - size)
            else:
                change += relief + self._change(self.site[to], self.size[other])
            if change < least:
                least, best = change, a
        if best < 0:
            return False
        other = self.ejected[j, best]
        self._move(other, self.start[other] + self.ejected_to[j, best])
        self._move(i, e)
        return True
