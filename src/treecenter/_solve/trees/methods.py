"""A tree's answers, in the form that the questions ask for."""

from typing import TYPE_CHECKING

from ..._model.arrays import TreeArrays
from ..._model.building.simple_graph import in_place
from ..._model.labels import Ids
from ..._model.numbers import Floats, Indices, taken
from .. import costs
from ..route_rules import RouteObjective, RouteSolver
from ..site_rules import SiteSolver
from . import centers, distances, medians, points
from .solver import TreeSolver

if TYPE_CHECKING:
    from ..optimizer.problem import Travel


class TreeMethods:
    __slots__ = ("tree",)

    def __init__(self, tree: TreeArrays) -> None:
        self.tree = tree

    def centers(self) -> tuple[Ids, float, float]:
        return centers.central_positions(self.tree)

    def medians(self) -> Indices:
        return medians.median_positions(self.tree)

    def several_sites(self, allowed: Indices | None, existing: Indices) -> SiteSolver:
        return TreeSolver(self.tree, allowed, existing)

    def travel(self, candidates: Indices) -> "Travel":
        """As on any network, since rows of distances gain nothing from a tree."""
        from ..networks.travel import NetworkTravel

        edges, u, v = self.tree.edges()
        network = in_place(self.tree.bounds, u, v, taken(self.tree.length, edges))
        return NetworkTravel(network, candidates)

    def jordan_centers(self) -> tuple[Ids, int, int]:
        found, diameter = centers.jordan_positions(self.tree)
        return found, (diameter + 1) // 2, diameter

    def central_point(self) -> tuple[int, int, float, float]:
        return points.central_point(self.tree)

    def routes(self, objective: RouteObjective) -> RouteSolver:
        from .route_solver import TreeRouteSolver

        return TreeRouteSolver(self.tree, objective)

    def longest_path(self) -> Indices:
        return distances.longest_path(self.tree, costs.served_offsets(self.tree))

    def eccentricities(self) -> Floats:
        return distances.eccentricities(self.tree, costs.served_offsets(self.tree))
