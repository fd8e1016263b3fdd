"""Local search for a set cover of a given size, by row weighting. The arrays are as in `covers`."""

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import Flag, Index, IntArray, Ints, Longs


@cython.final
@cython.cclass
class WeightedSearch:
    """Each step drops the site that is missed least, and adds the best for an uncovered customer.

    A customer gains weight for each step that leaves it uncovered, so the hard ones come to decide.
    """

    start: Longs
    site: Ints
    first: Longs
    customer: Ints
    weight: Longs
    times: Ints  # how many of the chosen sites cover each customer
    owner: Ints  # the XOR of those sites, which is the site itself where there is one
    uncovered: Ints  # the first `missed` are
    place: Ints  # of each in that list
    missed: Index
    chosen: Ints  # the first `size` are
    size: Index
    loss: Longs  # for each chosen site, the weight that it alone covers
    gain: Longs  # 0 between steps
    changed: Longs  # the step at which each site last came or went
    step: Index
    luck: Index

    def __init__(self, start: Longs, site: Ints, first: Longs, customer: Ints, sites: Ints) -> None:
        """From these distinct sites. It never has more."""
        self.start, self.site, self.first, self.customer = start, site, first, customer
        n, width = len(start) - 1, len(first) - 1
        self.weight = np.ones(n, np.int64)
        self.times, self.owner = np.zeros((2, n), np.int32)
        self.uncovered, self.place = np.tile(np.arange(n, dtype=np.int32), (2, 1))
        self.loss, self.gain, self.changed = np.zeros((3, width), np.int64)
        self.chosen = np.empty(len(sites), np.int32)
        self.missed, self.size, self.step, self.luck = n, 0, 1, 1
        for i in range(len(sites)):
            self._add(sites[i])
        self.step += 2  # What changed in this step or the last is barred, and none of those is.

    def run(self, most: Index, work: Index) -> IntArray | None:
        """A cover of at most `most` sites, if one is found within so many entries. It may go on."""
        while self.size > most:
            self._drop()
        while self.missed and work > 0:
            if self.size == most:
                self._drop()
            work -= self.size + self._add_best()
            self.step += 1
        return None if self.missed else np.array(self.chosen[: self.size])

    @cython.cfunc
    def _add(self, j: Index) -> None:
        self.chosen[self.size], self.changed[j], self.loss[j] = j, self.step, 0
        self.size += 1
        for a in range(self.first[j], self.first[j + 1]):
            i = self.customer[a]
            if self.times[i] == 0:
                self.loss[j] += self.weight[i]
                self.missed -= 1
                last = self.uncovered[self.missed]
                self.uncovered[self.place[i]], self.place[last] = last, self.place[i]
            elif self.times[i] == 1:
                self.loss[self.owner[i]] -= self.weight[i]
            self.times[i] += 1
            self.owner[i] ^= j

    @cython.cfunc
    def _comes_first(self, j: Index, other: Index, lead: Index, barred: Index) -> Flag:
        """The better site does, or of equals the older; but last, one that changed at `barred`."""
        if self.changed[j] == barred or self.changed[other] == barred:
            return self.changed[j] != barred
        return lead > 0 or (lead == 0 and self.changed[j] < self.changed[other])

    @cython.cfunc
    def _drop(self) -> None:
        """The site that came last stays, if there is another."""
        at: Index = 0
        for c in range(1, self.size):
            j, least = self.chosen[c], self.chosen[at]
            if self._comes_first(j, least, self.loss[least] - self.loss[j], self.step - 1):
                at = c
        j = self.chosen[at]
        self.size -= 1
        self.chosen[at], self.changed[j] = self.chosen[self.size], self.step
        for a in range(self.first[j], self.first[j + 1]):
            i = self.customer[a]
            self.times[i] -= 1
            self.owner[i] ^= j
            if self.times[i] == 0:
                self.uncovered[self.missed], self.place[i] = i, self.missed
                self.missed += 1
            elif self.times[i] == 1:
                self.loss[self.owner[i]] += self.weight[i]

    @cython.cfunc
    def _add_best(self) -> Index:
        """For a random uncovered customer, but not the site that just went. Gives its work."""
        self.luck = self.luck * 48271 % 2147483647  # the generator of Park and Miller
        drawn = self.uncovered[self.luck % self.missed]
        work: Index = 0
        for c in range(self.missed):
            i = self.uncovered[c]
            work += self.start[i + 1] - self.start[i]
            for e in range(self.start[i], self.start[i + 1]):
                self.gain[self.site[e]] += self.weight[i]
        best = self.site[self.start[drawn]]
        for e in range(self.start[drawn], self.start[drawn + 1]):
            j = self.site[e]
            if self._comes_first(j, best, self.gain[j] - self.gain[best], self.step):
                best = j
        for c in range(self.missed):
            i = self.uncovered[c]
            for e in range(self.start[i], self.start[i + 1]):
                self.gain[self.site[e]] = 0
        self._add(best)
        for c in range(self.missed):
            self.weight[self.uncovered[c]] += 1
        return work
