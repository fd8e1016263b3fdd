"""A sample of customers, and the routes that pass within a radius of them all.

A customer's *ball* holds the vertices that serve it within the radius. A route that has no vertex
to spare starts on the *rim* of some ball: its first vertex is inside, and its second is not.
"""

import numpy as np

from ..._kernels.routes.touching import Labels
from ..._model.numbers import Floats, Indices
from ..clock import Clock, LimitReachedError
from . import tuning
from .paths import NONE_BARRED, Route, ShortestPaths, WithCycles, route_of

_BITS = 64
_BYTES_A_LABEL = 12  # beside its mask


class Sample:
    """Some customers, each with its cost from every vertex."""

    def __init__(self, network: WithCycles) -> None:
        self.network = network
        self.cost_of: dict[int, Floats] = {}

    def add(self, customer: int) -> None:
        network = self.network
        if (len(self.cost_of) + 1) * len(network) > tuning.MOST_SAMPLED:
            raise LimitReachedError("memory")
        distance = network.reversed().graph.distances(customer)
        self.cost_of[customer] = network.demands[customer] * (network.offsets[customer] + distance)

    def next_cost_above(self, radius: float) -> float:
        """No route has a radius on the sample that lies between the two."""
        above = (own.min(initial=np.inf, where=own > radius) for own in self.cost_of.values())
        return float(min(above))


class Balls:
    """For one radius. Each vertex has a mask, with a bit for each ball that it is in."""

    def __init__(self, paths: ShortestPaths, sample: Sample, radius: float) -> None:
        self.paths, self.sample, self.radius = paths, sample, radius
        n = len(paths.network)
        self.masks, self.whole = np.zeros((n, 0), np.int64), np.zeros((1, 0), np.int64)
        self.count, self.is_on_a_rim = 0, np.zeros(n, bool)
        self.farthest = np.zeros(n)  # No route from a vertex touches all the balls sooner.

    def add(self, customer: int) -> None:
        network, cost = self.paths.network, self.sample.cost_of[customer]
        word, bit = divmod(self.count, _BITS)
        if not bit:
            self.masks, self.whole = (np.pad(a, ((0, 0), (0, 1))) for a in (self.masks, self.whole))
        is_inside, tail, head = cost <= self.radius, self.paths.tail, self.paths.arcs.neighbour
        self.masks[is_inside, word] |= np.int64(1) << bit
        self.whole[0, word] |= np.int64(1) << bit
        self.count += 1
        self.is_on_a_rim[tail[is_inside[tail] & ~is_inside[head]]] = True
        outside = cost * (1 - network.tolerance) - self.radius
        np.maximum(self.farthest, outside / network.demands[customer], out=self.farthest)

    def are_touched_by(self, route: Route) -> bool:
        return np.array_equal(np.bitwise_or.reduce(self.masks[route.vertices]), self.whole[0])

    def starts(self, limit: float) -> Indices:
        """Where a route that touches all the balls may start, the most promising first."""
        is_in_all = (self.masks == self.whole).all(axis=1)
        if is_in_all.any():
            return self.paths.stand_in[[is_in_all.argmax()]]
        found = np.flatnonzero(self.is_on_a_rim & (self.farthest <= limit))
        return found[np.argsort(self.farthest[found], kind="stable")]


class Toucher:
    """One thread's memory for finding routes that touch all the balls."""

    def __init__(self, paths: ShortestPaths) -> None:
        self.dag, self.size = paths.new_dag(), len(paths.network)
        self.room, self.words = tuning.MORE_LABELS * self.size, 1
        self.labels = Labels(self.size, self.room, self.words)

    def shortest(
        self, balls: Balls, source: int, distance: Floats, limit: float, clock: Clock
    ) -> Route | None:
        self.dag.build(source, distance, limit, NONE_BARRED)
        if self.words != balls.masks.shape[1]:
            self._make_room(self.room, balls.masks.shape[1])
        given = self.dag, balls.masks, balls.whole, clock.check
        while (nodes := self.labels.shortest(*given)) is None:
            self._make_room(tuning.MORE_LABELS * self.room, self.words)
        return route_of(self.dag, nodes) if len(nodes) else None

    def _make_room(self, room: int, words: int) -> None:
        if room * (_BYTES_A_LABEL + words * _BITS // 8) > tuning.MOST_LABEL_BYTES:
            raise LimitReachedError("memory")
        self.room, self.words, self.labels = room, words, Labels(self.size, room, words)
