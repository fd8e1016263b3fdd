"""What the path center and the path median share: a first route, and the last steps."""

from abc import ABC, abstractmethod

import numpy as np

from ..._model.numbers import Floats, are_whole, tie_bound, tolerance_of
from ..._model.results.record import Stop
from .. import costs
from ..clock import Clock, LimitReachedError
from ..route_rules import FoundRoute
from .incumbent import Incumbent
from .paths import Route, ShortestPaths, WithCycles, tree_of


class NetworkRouteSolver(ABC):
    """What it learns for one budget serves the next."""

    def __init__(self, network: WithCycles, server: int) -> None:
        self.given, self.network = network, _with_decimal_lengths(network)
        self.paths = ShortestPaths(self.network)
        self.dags = self.paths.new_dag(), self.paths.new_dag(is_backward=True)
        self.floor = self.combined(network.costs(np.zeros(len(network))))
        self.limit = np.inf  # the budget, with its tolerance
        self.bound = self.floor  # No route within the limit does better.
        self._known = [self._across(server)]
        is_exact = costs.is_whole(network, self.score(Route(self._known[0].vertices[:1], 0)))
        self.margin = 1.0 if is_exact else 1 + network.tolerance  # within which values tie

    @abstractmethod
    def combined(self, cost: Floats) -> float:
        """The value of these costs of all the customers."""

    @abstractmethod
    def search(self, best: Incumbent, clock: Clock) -> None:
        """Improve `best` and raise `bound`, up to a proof or a `LimitReachedError`."""

    def score(self, route: Route) -> float:
        return self.combined(costs.costs_from(self.network, route.vertices))

    def best(self, budget: float, clock: Clock) -> FoundRoute:
        self.limit = tie_bound(budget, self.given.tolerance, self.given.length)
        self.bound, best = self.floor, self._first()
        stopped: Stop = "proof"
        try:
            self.search(best, clock)
        except LimitReachedError as limit:
            stopped = limit.reason
        self._known.append(route := self._trimmed(best, clock))
        path = self.paths.travelled(route)
        value = self.combined(costs.costs_from(self.given, path))
        bound = value if stopped == "proof" else min(self.bound, value)
        return FoundRoute(path, self.given.length_of(path), value, bound, stopped)

    def _first(self) -> Incumbent:
        """A part of a known route. Its start serves everyone, which its middle may not."""
        known = min(self._known[::-1], key=lambda route: abs(route.length - self.limit))
        start = Route(known.vertices[:1], 0.0)
        best = Incumbent(start, self.score, self.margin, self.paths.margin)
        along = self.paths.along(known.vertices)
        for first in np.unique(np.searchsorted(along, [0, (along[-1] - self.limit) / 2])):
            rest = known.vertices[first:]
            if part := self.paths.as_route(rest[self.paths.along(rest) <= self.limit]):
                best.offer(part)
        return best

    def _trimmed(self, best: Incumbent, clock: Clock) -> Route:
        """Without the vertices at either end that gain nothing, as far as the deadline allows."""
        route = best.route
        for at_start in (True, False):
            step = 1
            while step and not clock.is_overdue():
                part = route.vertices[step:] if at_start else route.vertices[:-step]
                is_as_good = len(part) and self.score(Route(part, 0.0)) <= best.bar.tied
                if is_as_good and (shorter := self.paths.as_route(part)):
                    route, step = shorter, 2 * step
                else:
                    step //= 2
        return route

    def _across(self, start: int) -> Route:
        """To its worst served customer; or from there to the next, if that can serve everyone."""
        far = int(costs.costs_from(self.network, [start]).argmax())
        if (cost := costs.costs_from(self.network, [far])).max() < np.inf:
            start, far = far, int(cost.argmax())
        self.paths.build(self.dags[0], self.paths.stand_in[start], np.inf)
        tree = tree_of(self.dags[0])
        return tree.route_to(int((tree.vertices == self.paths.stand_in[far]).argmax()))


def _with_decimal_lengths(network: WithCycles) -> WithCycles:
    """Lengths of a narrow type become the decimals that they stand for, so that their sums tie."""
    length = network.length
    if length is None or are_whole(length):
        return network
    for kind in (np.float16, np.float32):
        if tolerance_of(kind(0)) <= network.tolerance:
            with np.errstate(over="ignore"):
                narrow = length.astype(kind)
            if np.array_equal(narrow, length):
                return network.with_lengths(narrow.astype(str).astype(np.float64))
    return network
