"""What the path center and the path median share: a first route, and the last steps."""

from abc import ABC, abstractmethod

import numpy as np

from ..._model.numbers import Floats
from ..._model.results.record import Stop
from .. import costs
from ..clock import Clock, LimitReachedError
from ..route_rules import FoundRoute
from .incumbent import Incumbent
from .paths import Route, ShortestPaths, WithCycles, tree_of


class NetworkRouteSolver(ABC):
    """What it learns for one budget serves the next."""

    def __init__(self, network: WithCycles, server: int) -> None:
        self.network, self.paths = network, ShortestPaths(network)
        self.dags = self.paths.new_dag(), self.paths.new_dag(is_backward=True)
        self.floor = self.combined(network.costs(np.zeros(len(network))))
        self.limit = np.inf  # the budget, with its tolerance
        self.bound = self.floor  # No route within the limit does better.
        self._known = [self._across(server)]
        is_exact = costs.is_whole(network, self.score(self._known[0].part(0, 1)))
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
        self.limit, self.bound = budget * self.paths.margin, self.floor
        best = self._first()
        stopped: Stop = "proof"
        try:
            self.search(best, clock)
        except LimitReachedError as limit:
            stopped = limit.reason
        best.trim(clock)
        self._known.append(best.route)
        path = self.paths.travelled(best.route)
        bound = best.value if stopped == "proof" else min(self.bound, best.value)
        return FoundRoute(path, self.network.length_of(path), best.value, bound, stopped)

    def _first(self) -> Incumbent:
        """A part of the last route. Its start serves everyone, which its middle may not."""
        known = self._known[-1]
        best = Incumbent(known.within(self.limit, 0), self.score, self.margin, self.paths.margin)
        if known.length > self.limit:
            best.offer(known.within(self.limit, (known.length - self.limit) / 2))
        return best

    def _across(self, start: int) -> Route:
        """To its worst served customer; or from there to the next, if that can serve everyone."""
        far = int(costs.costs_from(self.network, [start]).argmax())
        if (cost := costs.costs_from(self.network, [far])).max() < np.inf:
            start, far = far, int(cost.argmax())
        self.paths.build(self.dags[0], self.paths.stand_in[start], np.inf)
        tree = tree_of(self.dags[0])
        return tree.route_to(int((tree.vertices == self.paths.stand_in[far]).argmax()))
