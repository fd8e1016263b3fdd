"""A tree's routes, which are all shortest paths. They take no search, and so need no clock."""

from typing import NamedTuple

from ..._model.arrays import TreeArrays
from ..clock import Clock
from ..route_rules import FoundRoute, RouteObjective
from .cores import median_path
from .routes import central_path


class TreeRouteSolver(NamedTuple):
    tree: TreeArrays
    objective: RouteObjective

    def best(self, budget: float, clock: Clock) -> FoundRoute:
        solve = central_path if self.objective == "radius" else median_path
        path, value = solve(self.tree, budget)
        return FoundRoute(path, self.tree.length_of(path), value, value)
