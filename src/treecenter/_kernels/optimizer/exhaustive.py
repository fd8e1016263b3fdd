"""Exhaustive searches. On small problems they end before a cleverer method has started."""

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import INF, Flag, FloatRows, Floats, Index, IntArray, Ints, LongArray, Longs


def best_subset(loss: FloatRows, cap: Floats, k: Index) -> LongArray:
    """The k rows whose least entries, column by column and at most `cap`, have the least sum.

    There are at least k rows. The time is the number of subsets times the number of columns.
    """
    n: Index = len(loss)
    chosen: Longs = np.full(k, -1, np.int64)
    best: Longs = np.arange(k, dtype=np.int64)
    least: FloatRows = np.tile(cap, (k + 1, 1))  # Row d is for the first d of the chosen.
    best_total: float = INF
    depth: Index = 0
    i: Index
    with cython.nogil:
        while depth >= 0:
            chosen[depth] += 1
            if chosen[depth] > n - k + depth:
                depth -= 1
                continue
            total, row = 0.0, chosen[depth]
            for i in range(len(cap)):
                least[depth + 1, i] = min(least[depth, i], loss[row, i])
                total += least[depth + 1, i]
            if depth + 1 < k:
                depth += 1
                chosen[depth] = row
            elif total < best_total:
                best_total = total
                for i in range(k):
                    best[i] = chosen[i]
    return np.asarray(best)


@cython.final
@cython.cclass
class CoverSearch:
    """Depth-first search for a set cover. The arrays are as in `covers`, and no row is empty.

    It branches on the sites of the customer that has the fewest left. Customers that share no site
    give the bound, and are sought in the given `order`.
    """

    start: Longs
    site: Ints
    first: Longs
    customer: Ints
    order: Longs
    times: Ints  # how many of the chosen sites cover each customer
    banned_by: Ints  # for each site: 0, or 1 + the depth that has tried it and now does without
    packed_at: Longs  # for each site: the last node at which a customer of the bound had it
    node: Index
    chosen: Ints
    best: Ints
    size: Index  # of the best cover, or -1
    most: Index  # Only covers of at most so many sites are still of interest.
    enough: Index
    work: Index  # how many more entries may be visited

    def __init__(
        self, start: Longs, site: Ints, first: Longs, customer: Ints, order: Longs
    ) -> None:
        self.start, self.site, self.first, self.customer = start, site, first, customer
        self.order, self.times = order, np.zeros(len(order), np.int32)
        self.banned_by = np.zeros(len(first) - 1, np.int32)
        self.packed_at, self.node = np.zeros(len(first) - 1, np.int64), 0
        self.chosen, self.best = np.empty(len(order), np.int32), np.empty(len(order), np.int32)

    def run(self, most: Index, enough: Index, work: Index) -> tuple[IntArray, bool]:
        """The smallest cover found of at most `most` sites, or none; and whether no other is less.

        The search ends early at a cover of at most `enough` sites, or when the work is used up.
        """
        self.most, self.enough, self.work, self.size = most, enough, work, -1
        self._explore(0)
        return np.array(self.best[: max(self.size, 0)]), not self._is_cut_short()

    @cython.cfunc
    def _is_cut_short(self) -> Flag:
        return self.work < 0 or 0 <= self.size <= self.enough

    @cython.cfunc
    def _explore(self, depth: Index) -> None:
        self.node += 1
        self.work -= len(self.order)
        packed: Index = 0
        hardest: Index = -1
        fewest: Index = len(self.site) + 1
        place: Index
        for place in range(len(self.order)):
            i = self.order[place]
            if self.times[i] > 0:
                continue
            options: Index = 0
            is_apart: Flag = True
            for e in range(self.start[i], self.start[i + 1]):
                if not self.banned_by[self.site[e]]:
                    options += 1
                    is_apart &= self.packed_at[self.site[e]] != self.node
            self.work -= self.start[i + 1] - self.start[i]
            packed += is_apart
            if options == 0 or depth + packed > self.most:
                return
            if is_apart:
                for e in range(self.start[i], self.start[i + 1]):
                    self.packed_at[self.site[e]] = self.node
            if options < fewest:
                hardest, fewest = i, options
        if hardest < 0:
            self.best[:depth] = self.chosen[:depth]
            self.size, self.most = depth, depth - 1
        else:
            self._branch(depth, hardest, packed)

    @cython.cfunc
    def _branch(self, depth: Index, i: Index, needed: Index) -> None:
        for e in range(self.start[i], self.start[i + 1]):
            if depth + needed > self.most or self._is_cut_short():
                break
            j = self.site[e]
            if not self.banned_by[j]:
                self.chosen[depth] = j
                self._count(j, 1)
                self._explore(depth + 1)
                self._count(j, -1)
                self.banned_by[j] = depth + 1
        for e in range(self.start[i], self.start[i + 1]):
            if self.banned_by[self.site[e]] == depth + 1:
                self.banned_by[self.site[e]] = 0

    @cython.cfunc
    def _count(self, j: Index, change: Index) -> None:
        for a in range(self.first[j], self.first[j + 1]):
            self.times[self.customer[a]] += change
        self.work -= self.first[j + 1] - self.first[j]
