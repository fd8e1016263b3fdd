"""Customers of one size: the transportation problem, solved by successive shortest paths."""

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import INF, Flag, Flags, Floats, Index, Ints, Longs


@cython.final
@cython.cclass
class Flow:
    """Each customer is always at its cheapest site, counting the sites' prices.

    The nodes are the sites and a sink. A site passes customers on to the sink as far as it has
    places, and with a price above the sink's it must pass on that many. A path moves one customer
    from each of its sites to the next, and so from a node with too many to one with too few.
    """

    start: Longs
    site: Ints
    cost: Floats
    at: Longs
    places: Longs
    passed: Longs
    excess: Longs
    price: Floats
    sink: Index
    head: Ints  # Each site's customers are a doubly linked list.
    after: Ints
    before: Ints
    distance: Floats
    is_done: Flags
    came_from: Ints
    mover: Ints  # who reaches each site, by which entry
    entry: Longs
    touched: Ints
    count: Index

    def __init__(
        self, start: Longs, site: Ints, cost: Floats, places: Longs, price: Floats, at: Longs
    ) -> None:
        """No row is empty. Any prices will do, and good ones save paths. `at` gets the entries."""
        self.start, self.site, self.cost, self.places, self.at = start, site, cost, places, at
        self.sink, self.price = len(places), np.append(price, 0)
        self.passed, self.excess, self.entry = np.zeros((3, self.sink + 1), np.int64)
        self.head, self.came_from, self.mover, self.touched = np.full(
            (4, self.sink + 1), -1, np.int32
        )
        self.after, self.before = np.empty((2, len(at)), np.int32)
        self.distance, self.is_done = np.full(self.sink + 1, INF), np.zeros(self.sink + 1, np.uint8)
        for i in range(len(at)):
            best = start[i]
            for e in range(start[i], start[i + 1]):
                if cost[e] + price[site[e]] < cost[best] + price[site[best]]:
                    best = e
            self._link(i, best)
            self.excess[site[best]] += 1
        self.excess[self.sink] = -len(at)
        for j in range(self.sink):
            self.passed[j] = places[j] if price[j] > 0 else min(self.excess[j], places[j])
            self.excess[j] -= self.passed[j]
            self.excess[self.sink] += self.passed[j]

    def run(self, work: Index) -> bool | None:
        """Whether all the customers fit. None after about so many entries; it may then go on."""
        for source in range(self.sink + 1):
            while self.excess[source] > 0:
                if work <= 0:
                    return None
                self.count = 0
                self._reach(source, 0, -1)
                node = source
                while node >= 0 and self.excess[node] >= 0:
                    work -= self._scan(node) + self.count
                    node = self._nearest()
                if node < 0:
                    return False
                self._augment(source, node)
        return True

    @cython.cfunc
    @cython.inline
    def _reach(self, node: Index, distance: float, origin: Index) -> Flag:
        if distance >= self.distance[node] or self.is_done[node]:
            return False
        if self.distance[node] == INF:
            self.touched[self.count] = node
            self.count += 1
        self.distance[node], self.came_from[node] = distance, origin
        return True

    @cython.cfunc
    def _scan(self, node: Index) -> Index:
        """Dijkstra's step, by reduced costs. Returns its work."""
        self.is_done[node] = True
        base, work = self.distance[node] - self.price[node], self.sink
        if node == self.sink:
            for j in range(self.sink):
                if self.passed[j]:
                    self._reach(j, base + self.price[j], node)
            return work
        if self.passed[node] < self.places[node]:
            self._reach(self.sink, base + self.price[self.sink], node)
        i = self.head[node]
        while i >= 0:
            own = base - self.cost[self.at[i]]
            for e in range(self.start[i], self.start[i + 1]):
                j = self.site[e]
                if self._reach(j, own + self.cost[e] + self.price[j], node):
                    self.mover[j], self.entry[j] = i, e
            work += self.start[i + 1] - self.start[i]
            i = self.after[i]
        return work

    @cython.cfunc
    def _nearest(self) -> Index:
        """Of equally near nodes, one with too few customers, which ends the search."""
        best: Index = -1
        for a in range(self.count):
            j = self.touched[a]
            if self.is_done[j] or (best >= 0 and self.distance[j] > self.distance[best]):
                continue
            if best < 0 or self.distance[j] < self.distance[best] or self.excess[j] < 0:
                best = j
        return best

    @cython.cfunc
    def _augment(self, source: Index, node: Index) -> None:
        longest = self.distance[node]
        for a in range(self.count):
            j = self.touched[a]
            if self.is_done[j]:
                self.price[j] += longest - self.distance[j]
            self.distance[j], self.is_done[j] = INF, False
        self.excess[source] -= 1
        self.excess[node] += 1
        while node != source:
            origin = self.came_from[node]
            if node == self.sink:
                self.passed[origin] += 1
            elif origin == self.sink:
                self.passed[node] -= 1
            else:
                self._unlink(self.mover[node])
                self._link(self.mover[node], self.entry[node])
            node = origin

    @cython.cfunc
    def _link(self, i: Index, e: Index) -> None:
        j = self.site[e]
        self.at[i], self.before[i], self.after[i] = e, -1, self.head[j]
        if self.head[j] >= 0:
            self.before[self.head[j]] = i
        self.head[j] = i

    @cython.cfunc
    def _unlink(self, i: Index) -> None:
        if self.before[i] >= 0:
            self.after[self.before[i]] = self.after[i]
        else:
            self.head[self.site[self.at[i]]] = self.after[i]
        if self.after[i] >= 0:
            self.before[self.after[i]] = self.before[i]
