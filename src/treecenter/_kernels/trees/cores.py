"""The path of least summed cost in a tree, among those that are no longer than a budget.

A path from x up to its highest vertex p and down to y has the length
depth[x] + depth[y] - 2 * depth[p]. Apart from a constant, its total is toll[p] - gain[x] - gain[y].
All three arrays rise from the root down.
"""

# Cython's stubs know `nogil` only as a context, and lack `void`.
# mypy: disable-error-code="operator, name-defined"

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import INF, Flag, Floats, Index, IntArray, Ints, Longs, Vertices, prefetch


def heavy_first(parent: Vertices) -> tuple[IntArray, IntArray]:
    """Each vertex's place in a preorder with the largest child first, and its subtree's size."""
    n: Index = len(parent)
    size: Ints = np.ones(n, np.int32)
    heavy: Ints = np.zeros(n, np.int32)  # 0 for none
    place: Ints = np.zeros(n, np.int32)
    free: Ints = np.empty(n, np.int32)  # the place of the next light child
    v: Index
    with cython.nogil:
        for v in range(n - 1, 0, -1):
            p = parent[v]
            size[p] += size[v]
            if not heavy[p] or size[v] > size[heavy[p]]:
                heavy[p] = v
        for v in range(n):
            if v and heavy[parent[v]] == v:
                place[v] = place[parent[v]] + 1
            elif v:
                place[v] = free[parent[v]]
                free[parent[v]] += size[v]
            free[v] = place[v] + 1 + (size[heavy[v]] if heavy[v] else 0)
    return np.asarray(place), np.asarray(size)


@cython.final
@cython.cclass
class Pairing:
    """Vertices are in the order of `heavy_first`, so that v has the subtree v:v + size[v].

    The edges to first children make *heavy paths*. Going up one, the vertices below are entered
    into a Fenwick tree by their rank in depth, in which each new one finds its best partner.
    A vertex is entered once for each heavy path above it, so this is O(n log^2 n) at worst.
    Totals within `slack` of each other tie, and then the shorter path is the better.
    """

    size: Vertices
    depth: Floats
    gain: Floats
    toll: Floats
    budget: float
    slack: float
    rank: Ints  # in depth, from 1
    ranked_depth: Floats
    most_gain_up_to: Floats  # the greatest of all vertices up to each rank, entered or not

    # The Fenwick tree. An entry counts only for the heavy path that is its `owner`.
    holder: Ints
    owner: Ints
    top: Index
    most_gain: float

    total: float
    length: float
    one_end: Index
    other_end: Index

    def __init__(
        self, size: Vertices, depth: Floats, gain: Floats, toll: Floats, budget: float, slack: float
    ) -> None:
        self.size, self.depth, self.gain, self.toll = size, depth, gain, toll
        self.budget, self.slack = budget, slack
        order: Longs = np.argsort(depth)
        rank = np.empty(len(size), np.int32)
        rank[order] = np.arange(1, len(size) + 1, dtype=np.int32)
        self.rank, self.ranked_depth = rank, np.asarray(depth)[order]
        self.most_gain_up_to = np.maximum.accumulate(np.asarray(gain)[order])
        self.holder, self.owner = np.full((2, len(size) + 1), -1, np.int32)

    def best_ends(self) -> tuple[int, int]:
        self.total, self.length = INF, INF
        top: Index = 0
        bottom: Index
        with cython.nogil:
            while top < len(self.size):
                bottom = top
                while self.size[bottom] > 1:
                    bottom += 1
                if self._may_hold_the_best(top):
                    self._climb(top, bottom)
                    top = bottom + 1
                else:
                    top += self.size[top]
        return self.one_end, self.other_end

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _may_hold_the_best(self, top: Index) -> Flag:
        most: float = 0
        v: Index
        for v in range(top, top + self.size[top]):
            most = max(most, self.gain[v])
        return self.toll[top] - 2 * most <= self.total + self.slack

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _climb(self, top: Index, bottom: Index) -> cython.void:
        """Try the paths whose highest vertex lies on this heavy path."""
        self.top, self.most_gain = top, -INF
        p: Index
        v: Index
        for p in range(bottom, top - 1, -1):
            self._enter(p, p)
            self._pair(p, p)
            child = p + 1 + (self.size[p + 1] if p < bottom else 0)
            while child < p + self.size[p]:
                for v in range(child, child + self.size[child]):
                    self._pair(v, p)
                for v in range(child, child + self.size[child]):
                    self._enter(v, p)
                child += self.size[child]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _enter(self, v: Index, p: Index) -> cython.void:
        if self.depth[v] - self.depth[p] > self.budget:
            return
        self.most_gain = max(self.most_gain, self.gain[v])
        i: Index = self.rank[v]
        # An entry's range holds that of the one before, so its holder is at least as good.
        while i < len(self.holder) and (
            self.owner[i] != self.top or self._is_better(v, self.holder[i])
        ):
            self.holder[i], self.owner[i] = v, self.top
            i += i & -i

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _pair(self, v: Index, p: Index) -> cython.void:
        """Try the best path from v up to p, and on to a vertex that has been entered."""
        rise, own = self.depth[v] - self.depth[p], self.toll[p] - self.gain[v]
        if rise > self.budget or own - self.most_gain > self.total + self.slack:
            return
        partner: Index = p
        i: Index = self._count_up_to(self.depth[p] + (self.budget - rise))
        if own - self.most_gain_up_to[i - 1] > self.total + self.slack:
            return
        while i:
            if self.owner[i] == self.top and self._is_better(self.holder[i], partner):
                partner = self.holder[i]
            i -= i & -i
        total, length = own - self.gain[partner], rise + (self.depth[partner] - self.depth[p])
        if total < self.total - self.slack or (
            total <= self.total + self.slack and length < self.length
        ):
            self.total, self.length = min(total, self.total), length
            self.one_end, self.other_end = v, partner

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _is_better(self, v: Index, rival: Index) -> Flag:
        lead = self.gain[v] - self.gain[rival]
        return lead > self.slack or (lead >= -self.slack and self.rank[v] < self.rank[rival])

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _count_up_to(self, depth: float) -> Index:
        """By bisection, without a branch to guess. The root is always counted."""
        last: Index = 0
        left: Index = len(self.ranked_depth)
        while left > 1:
            half = left >> 1
            prefetch(self.ranked_depth[last + (half >> 1)])
            prefetch(self.ranked_depth[last + half + (half >> 1)])
            last += half if self.ranked_depth[last + half] <= depth else 0
            left -= half
        return last + 1
