"""The path center of a network.

The radius is relaxed to that of a sample of the worst served customers. A route that does well on
the sample either does as well on all, or shows who is missing from it. If no route does well on the
sample, none does on all. On roads a handful of customers are enough.
"""

import math

import numpy as np

from ..._kernels.trees.rows import least_above
from ..._model import progress
from ..._model.numbers import Floats
from .. import costs
from ..clock import Clock
from . import tuning
from .balls import Balls, Sample, Toucher
from .incumbent import Incumbent
from .moving import move_ends
from .paths import Route, WithCycles, tree_of
from .solver import NetworkRouteSolver


class PathCenterSolver(NetworkRouteSolver):
    def __init__(self, network: WithCycles, server: int) -> None:
        super().__init__(network, server)
        self.sample = Sample(self.network)
        self.touchers = [Toucher(self.paths) for _ in range(self.paths.threads())]

    def combined(self, cost: Floats) -> float:
        return float(cost.max())

    def search(self, best: Incumbent, clock: Clock) -> None:
        self._polish(best, clock.overtime())
        self._lower_the_radius(best, clock)
        self.bound = best.value
        self._shorten(best, clock)

    def _lower_the_radius(self, best: Incumbent, clock: Clock) -> None:
        """Mostly by asking for any better route, since only the last such search must be whole."""
        failed_at, drop = np.full(len(self.network), -np.inf), 0.0
        while self.bound < (below := best.bar.below):
            progress.note(f"a radius between {self.bound:.6g} and {best.value:.6g}")
            radius = max(math.nextafter(below - drop, 0), self.bound)
            if self.bound < tuning.EARLY_BOUND * below:
                radius = min(radius, tuning.EARLY_BOUND * below)
            if self._beats(best, radius, self.limit, failed_at, clock):
                self._polish(best, clock)
                # Where routes improve by small steps, ask for a larger one.
                drop = min(2 * (below - best.bar.below), (best.bar.below - self.bound) / 2)
            else:
                self.bound, drop = self.sample.next_cost_above(radius), 0.0

    def _shorten(self, best: Incumbent, clock: Clock) -> None:
        failed_at = np.full(len(self.network), -np.inf)
        radius = (best.least + best.bar.tied) / 2  # so that rounding leaves what is found tied
        while best.route.length:
            progress.note(f"the radius is proven; a length of at most {best.route.length:.6g}")
            if not self._beats(best, radius, math.nextafter(best.bar.length, 0), failed_at, clock):
                break

    def _beats(
        self, best: Incumbent, radius: float, limit: float, failed_at: Floats, clock: Clock
    ) -> bool:
        """Whether there is a route within this radius and length. If so, `best` is offered one.

        `failed_at` has the largest radius within which no route starts from each vertex.
        """
        balls = Balls(self.paths, self.sample, radius)
        for customer in self.sample.cost_of:
            clock.check()
            balls.add(customer)
        while routes := self._touching_all(balls, limit, failed_at, clock):
            for route in filter(balls.are_touched_by, routes):
                value, worst = self._judged(route)
                best.offer(route, value)
                if value <= radius or worst in self.sample.cost_of:  # over by rounding alone
                    return True
                self.sample.add(worst)
                balls.add(worst)
                clock.check()
        return False

    def _touching_all(
        self, balls: Balls, limit: float, failed_at: Floats, clock: Clock
    ) -> list[Route]:
        """Those from the first block of starts that has any, the shortest first."""
        starts = balls.starts(limit)
        starts = starts[failed_at[starts] < balls.radius]

        def shortest(toucher: Toucher, source: int, distance: Floats) -> Route | None:
            return toucher.shortest(balls, source, distance, limit, clock)

        for block in self.paths.in_blocks(starts):
            routes = self.paths.each(block, self.touchers, shortest, clock)
            failed_at[block[[route is None for route in routes]]] = balls.radius
            if found := [route for route in routes if route is not None]:
                return sorted(found, key=lambda route: route.length)
        return []

    def _judged(self, route: Route) -> tuple[float, int]:
        """Its true radius, and its worst served customer."""
        cost = np.where(
            self.network.demands > 0, costs.costs_from(self.network, route.vertices), -1
        )
        return float(cost.max()), int(cost.argmax())

    def _polish(self, best: Incumbent, clock: Clock) -> None:
        """Local search that heeds a few customers, the *guides*. Whom it neglects becomes one."""
        guides: list[int] = []
        worst = self._judged(best.route)[1]
        for _ in range(tuning.GUIDES):
            clock.check()
            if worst not in self.sample.cost_of:
                self.sample.add(worst)
            guides = [*(guides or self._worst_of_sample(best.route, worst)), worst]
            route = self._moved(best, [self.sample.cost_of[c] for c in guides], clock)
            value, worst = self._judged(route)
            best.offer(route, value)
            if worst in guides:
                break

    def _worst_of_sample(self, route: Route, but: int) -> list[int]:
        cost = {c: own[route.vertices].min() for c, own in self.sample.cost_of.items() if c != but}
        return sorted(cost, key=cost.__getitem__, reverse=True)[: tuning.GUIDES // 2]

    def _moved(self, best: Incumbent, guides: list[Floats], clock: Clock) -> Route:
        def radius_of(route: Route) -> float:
            return max(float(cost[route.vertices].min()) for cost in guides)

        def best_from(vertex: int, is_backward: bool) -> tuple[Route, float]:
            """Forward sweeps down one tree of shortest paths."""
            dag = self.dags[is_backward]
            self.paths.build(dag, vertex, self.limit, is_backward)
            tree = tree_of(dag)
            radius, summed = np.zeros((2, len(tree.parent)))
            for cost in guides:
                least = least_above(tree.parent, cost[tree.vertices])
                np.maximum(radius, least, out=radius)
                summed += least
            # The shortest of equally good ends would leave the next move nothing to gain.
            tied = np.flatnonzero(radius == radius.min())
            end = int(tied[summed[tied].argmin()])
            return tree.route_to(end), float(radius[end])

        guided = Incumbent(best.route, radius_of, best.margin, best.length_margin)
        move_ends(guided, best_from, tuning.CENTER_ANCHORS, clock)
        return guided.route
