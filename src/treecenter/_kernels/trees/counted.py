"""The best sites on a tree for each number of them, among the choices that a price leaves in play.

The arrays and the frames are as in `priced`, but a frame has its two lists for each number of
sites. Both hold *options*, as rows (key, cost with prices, number of sites, left, right):

    needs   The key is the demand that goes to a site outside; or, with reaches, minus the distance
            within which that site must be.
    offers  The key is the distance to a site of the frame's own.

A smaller key is better, so a list has rising keys and falling costs, and for a median it is convex.
An option is dropped if one with any number of sites beats it by more than the `gap`: swapping
the two would improve a whole solution by that much.

`left` and `right` say which sites an option has: 0 for none, ~v for v, or a row of `joins`.
"""

from collections.abc import Callable

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import (
        INF,
        Flag,
        FloatRows,
        Index,
        IntRows,
        Ints,
        LongRows,
        Values,
        Vertices,
        whole,
    )


@cython.final
@cython.cclass
class Sweep:
    parent: Vertices
    length: Values
    demand: Values
    reach: Values
    price: Values  # 0 for a site that exists and does not count, INF where none may go
    most: Index
    gap: float
    is_median: Flag
    free: float  # the key of a need for nothing
    rows: FloatRows
    top: Index
    frames: LongRows  # columns: owner, first need, first offer, end
    depth: Index
    joins: IntRows
    joined: Index
    pause: Callable[[], None]  # It may raise, and so end the sweep.
    work: Index  # rows that were handled since the last pause

    def __init__(
        self,
        parent: Vertices,
        length: Values,
        demand: Values,
        reach: Values,
        price: Values,
        most: Index,
        gap: float,
        pause: Callable[[], None],
    ) -> None:
        """One merge can take long, so `pause` is called about every millisecond."""
        self.pause, self.work = pause, 0
        self.parent, self.length, self.demand, self.reach = parent, length, demand, reach
        self.price, self.most, self.gap = price, most, gap
        self.is_median = len(reach) == 0
        self.free = 0 if self.is_median else -INF
        self.rows, self.top = np.empty((64, 5)), 0
        self.frames, self.depth = np.empty((2048, 4), np.int64), 0  # (log n) ** 2 are enough.
        self.joins, self.joined = np.zeros((64, 2), np.int32), 1

    def run(self, start: Index, stop: Index) -> None:
        v: Index
        for v in range(start, stop):
            self._push(v)
            while self.depth > 1 and self.frames[self.depth - 2, 0] == v:
                self._merge()
            self._lift(v)
            while self.depth > 1 and self.frames[self.depth - 2, 0] == self.parent[v]:
                if self._size(self.depth - 2) > 2 * self._size(self.depth - 1) + 8:
                    break
                self._merge()

    def choices(self, fewest: Index) -> list[list[int]]:
        """After the sweep: the best sites found for each number from `fewest` on."""
        found = []
        i: Index
        for i in range(self._find(0, self.top, fewest), self.top):
            sites, pending = [], [whole(self.rows[i, 3])]
            while pending:
                link: Index = pending.pop()
                if link < 0:
                    sites.append(~link)
                elif link > 0:
                    pending += [self.joins[link, 0], self.joins[link, 1]]
            found.append(sites)
            self.pause()
        return found

    @cython.cfunc
    def _push(self, v: Index) -> None:
        """A frame for the vertex alone."""
        needs: Index = self.top
        if self.is_median:
            self._add(needs, self.demand[v], 0, 0, 0, 0)
        elif self.reach[v] < 0:
            self._add(needs, -INF, 0, 0, 0, 0)
        else:
            self._add(needs, -INF, self.demand[v], 0, 0, 0)
            self._add(needs, -self.reach[v], 0, 0, 0, 0)
        offers: Index = self.top
        if self.price[v] == 0:
            self._add(offers, 0, 0, 0, 0, 0)
        elif self.price[v] < INF:
            self._add(offers, 0, self.price[v], 1, ~v, 0)
        self.frames[self.depth, 0], self.frames[self.depth, 1] = v, needs
        self.frames[self.depth, 2], self.frames[self.depth, 3] = offers, self.top
        self.depth += 1

    @cython.cfunc
    def _lift(self, v: Index) -> None:
        """Move a vertex's frame up to the parent. Its cheapest offers also need nothing."""
        f: Index = self.depth - 1
        first, middle, end = self.frames[f, 1], self.frames[f, 2], self.frames[f, 3]
        length: float = self.length[v]
        count: Index
        i: Index
        for count in range(self._fewest(f), self._most(f) + 1):
            base: Index = self.top
            i = self._find(middle, end, count + 1) - 1
            if i >= middle and self.rows[i, 2] == count:
                self._add(base, self.free, self.rows[i, 1], count, self.rows[i, 3], 0)
            for i in range(self._find(first, middle, count), self._find(first, middle, count + 1)):
                key, cost = self.rows[i, 0], self.rows[i, 1]
                if key == self.free:
                    self._add(base, key, cost, count, self.rows[i, 3], 0)
                elif self.is_median and length < INF:
                    self._add(base, key, cost + key * length, count, self.rows[i, 3], 0)
                elif not self.is_median and key + length <= 0:
                    self._add(base, key + length, cost, count, self.rows[i, 3], 0)
        self._prune(end)
        offers: Index = self.top
        if length < INF:
            for i in range(middle, end):
                self._copy(i, self.top)
                self.rows[self.top, 0] += length
                self.top += 1
        self.frames[f, 0] = self.parent[v]
        self._replace(f, end, offers)

    @cython.cfunc
    def _merge(self) -> None:
        a: Index = self.depth - 2
        b: Index = self.depth - 1
        needs: Index = self.top
        self._combine(a, b, False)
        offers: Index = self.top
        self._combine(a, b, True)
        self.depth -= 1
        self._replace(a, needs, offers)
        self._join(self.frames[a, 1])

    @cython.cfunc
    def _combine(self, a: Index, b: Index, is_offer: Flag) -> None:
        """Append the two frames' common needs or offers, for each number of sites."""
        start: Index = self.top
        low_a, high_a, low_b, high_b = (
            self._fewest(a),
            self._most(a),
            self._fewest(b),
            self._most(b),
        )
        count: Index
        own: Index
        for count in range(low_a + low_b, min(high_a + high_b, self.most) + 1):
            base: Index = self.top
            for own in range(max(low_a, count - high_b), min(high_a, count - low_b) + 1):
                if is_offer:
                    self._serve(base, a, own, b, count - own)
                    self._serve(base, b, count - own, a, own)
                else:
                    self._sum_needs(base, a, own, b, count - own)
        self._prune(start)

    @cython.cfunc
    def _sum_needs(self, base: Index, a: Index, own: Index, b: Index, other: Index) -> None:
        i, i_end = self._first(a, 1, own), self._first(a, 1, own + 1)
        j, j_end = self._first(b, 1, other), self._first(b, 1, other + 1)
        run: Index = self.top
        while i < i_end and j < j_end:
            p, q = self.rows[i, 0], self.rows[j, 0]
            key = p + q if self.is_median else max(p, q)
            cost = self.rows[i, 1] + self.rows[j, 1]
            self._add(run, key, cost, own + other, self.rows[i, 3], self.rows[j, 3])
            if i + 1 == i_end or j + 1 == j_end:
                takes_own = j + 1 == j_end
            elif self.is_median:  # The steeper fall comes first.
                fall = (self.rows[i, 1] - self.rows[i + 1, 1]) * (self.rows[j + 1, 0] - q)
                takes_own = fall >= (self.rows[j, 1] - self.rows[j + 1, 1]) * (
                    self.rows[i + 1, 0] - p
                )
            else:
                takes_own = self.rows[i + 1, 0] <= self.rows[j + 1, 0]
            i += takes_own
            j += not takes_own
        self._unite(base, run)

    @cython.cfunc
    def _serve(self, base: Index, a: Index, own: Index, b: Index, other: Index) -> None:
        """Each of a's offers, with the need of b that is cheapest at its distance."""
        first: Index = self._first(b, 1, other)
        j: Index = self._first(b, 1, other + 1) - 1
        if j < first:
            return
        run: Index = self.top
        i: Index
        for i in range(self._first(a, 2, own), self._first(a, 2, own + 1)):
            d = self.rows[i, 0]
            while j > first and self._met(j - 1, d) <= self._met(j, d):
                j -= 1
            cost = self.rows[i, 1] + self._met(j, d)
            if cost < INF:
                self._add(run, d, cost, own + other, self.rows[i, 3], self.rows[j, 3])
        self._unite(base, run)

    @cython.cfunc
    @cython.inline
    def _met(self, need: Index, d: float) -> float:
        """What a need costs with a site d away."""
        if self.is_median:
            return self.rows[need, 1] + self.rows[need, 0] * d
        return self.rows[need, 1] if d <= -self.rows[need, 0] else INF

    @cython.cfunc
    def _prune(self, start: Index) -> None:
        """Of the lists from `start` to the top, drop what is more than the gap from their best."""
        end: Index = self.top
        if end == start or self.rows[start, 2] == self.rows[end - 1, 2]:
            return
        i: Index
        run: Index = end
        for i in range(start, end):
            self._copy(i, self.top)
            self.top += 1
            if i + 1 == end or self.rows[i + 1, 2] != self.rows[i, 2]:
                self._unite(end, run)
                run = self.top
        kept: Index = start
        j: Index = end
        for i in range(start, end):
            key = self.rows[i, 0]
            if self.rows[j, 0] > key:
                j = end
            while j + 1 < self.top and self.rows[j + 1, 0] <= key:
                j += 1
            least = self.rows[j, 1]
            if self.is_median and j + 1 < self.top:
                left = (self.rows[j + 1, 0] - key) / (self.rows[j + 1, 0] - self.rows[j, 0])
                least = self.rows[j + 1, 1] + left * (least - self.rows[j + 1, 1])
            if self.rows[i, 1] <= least + self.gap:
                self._copy(i, kept)
                kept += 1
        self.top = kept

    @cython.cfunc
    def _unite(self, base: Index, run: Index) -> None:
        """Make one list of the last two, which start at `base` and at `run`."""
        end: Index = self.top
        self.work += 1 + end - base
        if self.work > 100_000:
            self.work = 0
            self.pause()
        if not base < run < end:
            return
        i: Index = base
        j: Index = run
        while i < run or j < end:
            takes_first = j == end or (i < run and self.rows[i, 0] <= self.rows[j, 0])
            k: Index = i if takes_first else j
            self._add(
                end,
                self.rows[k, 0],
                self.rows[k, 1],
                self.rows[k, 2],
                self.rows[k, 3],
                self.rows[k, 4],
            )
            i += takes_first
            j += not takes_first
        self._move_down(end, base)

    @cython.cfunc
    def _add(
        self, base: Index, key: float, cost: float, count: float, left: float, right: float
    ) -> None:
        """Append to the list that starts at `base`. No key in it is larger."""
        i: Index = self.top
        if i > base and cost >= self.rows[i - 1, 1]:
            return
        if i > base and key <= self.rows[i - 1, 0]:
            i -= 1
        while self.is_median and i - 1 > base:
            before = (self.rows[i - 2, 1] - self.rows[i - 1, 1]) * (key - self.rows[i - 1, 0])
            if before > (self.rows[i - 1, 1] - cost) * (self.rows[i - 1, 0] - self.rows[i - 2, 0]):
                break
            i -= 1
        self._make_room(i)
        self.rows[i, 0], self.rows[i, 1], self.rows[i, 2] = key, cost, count
        self.rows[i, 3], self.rows[i, 4] = left, right
        self.top = i + 1

    @cython.cfunc
    def _join(self, start: Index) -> None:
        """Give each option from `start` on one link in place of two."""
        if self.joined + self.top - start >= len(self.joins):
            self._collect()
        i: Index
        for i in range(start, self.top):
            if self.rows[i, 3] and self.rows[i, 4]:
                self.joins[self.joined, 0] = whole(self.rows[i, 3])
                self.joins[self.joined, 1] = whole(self.rows[i, 4])
                self.rows[i, 3] = self.joined
                self.joined += 1
            else:
                self.rows[i, 3] += self.rows[i, 4]
            self.rows[i, 4] = 0

    @cython.cfunc
    def _collect(self) -> None:
        """Forget the joins that no option leads to. A join links only to earlier ones."""
        number: Ints = np.zeros(self.joined, np.int32)
        links = np.asarray(self.rows)[: self.top, 3:]
        np.asarray(number)[links[links > 0].astype(np.int32)] = 1
        i: Index
        side: Index
        for i in range(self.joined - 1, 0, -1):
            for side in range(2):
                if number[i] and self.joins[i, side] > 0:
                    number[self.joins[i, side]] = 1
        kept: IntRows = np.zeros((2 * (np.sum(number) + self.top) + 1024, 2), np.int32)
        count: Index = 1
        for i in range(1, self.joined):
            if number[i]:
                for side in range(2):
                    link = self.joins[i, side]
                    kept[count, side] = number[link] if link > 0 else link
                number[i] = count
                count += 1
        links[links > 0] = np.asarray(number)[links[links > 0].astype(np.int32)]
        self.joins, self.joined = kept, count

    @cython.cfunc
    def _replace(self, f: Index, needs: Index, offers: Index) -> None:
        """The lists at the top become frame f's."""
        self._move_down(needs, self.frames[f, 1])
        self.frames[f, 2], self.frames[f, 3] = self.frames[f, 1] + offers - needs, self.top

    @cython.cfunc
    def _move_down(self, start: Index, to: Index) -> None:
        i: Index
        for i in range(self.top - start):
            self._copy(start + i, to + i)
        self.top += to - start

    @cython.cfunc
    @cython.inline
    def _copy(self, i: Index, to: Index) -> None:
        self._make_room(to)
        column: Index
        for column in range(5):
            self.rows[to, column] = self.rows[i, column]

    @cython.cfunc
    @cython.inline
    def _make_room(self, i: Index) -> None:
        if i == len(self.rows):
            self.rows = np.concatenate((self.rows, self.rows))

    @cython.cfunc
    def _find(self, start: Index, end: Index, count: Index) -> Index:
        """The first of these rows with at least so many sites."""
        while start < end:
            middle: Index = (start + end) // 2
            if self.rows[middle, 2] < count:
                start = middle + 1
            else:
                end = middle
        return start

    @cython.cfunc
    @cython.inline
    def _first(self, f: Index, column: Index, count: Index) -> Index:
        """The same among a frame's needs (column 1) or offers (column 2)."""
        return self._find(self.frames[f, column], self.frames[f, column + 1], count)

    @cython.cfunc
    def _fewest(self, f: Index) -> Index:
        first, middle, end = self.frames[f, 1], self.frames[f, 2], self.frames[f, 3]
        fewest: float = self.rows[first, 2] if first < end else 1
        return whole(min(fewest, self.rows[middle, 2]) if middle < end else fewest)

    @cython.cfunc
    def _most(self, f: Index) -> Index:
        first, middle, end = self.frames[f, 1], self.frames[f, 2], self.frames[f, 3]
        most: float = self.rows[end - 1, 2] if first < end else 0
        return whole(max(most, self.rows[middle - 1, 2]) if first < middle else most)

    @cython.cfunc
    @cython.inline
    def _size(self, f: Index) -> Index:
        return self.frames[f, 3] - self.frames[f, 1]
