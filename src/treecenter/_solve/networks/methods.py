"""A network's answers, in the form that the questions ask for."""

from typing import TYPE_CHECKING

from ..._model.labels import Ids
from ..._model.networks.arrays import NetworkArrays
from ..._model.numbers import Floats, Indices
from ..route_rules import RouteObjective, RouteSolver
from ..site_rules import SiteSolver
from . import medians, points, worst_costs

if TYPE_CHECKING:
    from ..optimizer.problem import Travel


class NetworkMethods:
    def __init__(self, network: NetworkArrays) -> None:
        self.network = network

    def centers(self) -> tuple[Ids, float, float]:
        return worst_costs.central_positions(self.network)

    def medians(self) -> Indices:
        return medians.median_positions(self.network)

    def several_sites(self, allowed: Indices | None, existing: Indices) -> SiteSolver:
        from .travel import optimizer_for

        return optimizer_for(self.network, allowed, existing)

    def travel(self, candidates: Indices) -> "Travel":
        from .travel import NetworkTravel

        return NetworkTravel(self.network, candidates)

    def jordan_centers(self) -> tuple[Ids, int, int]:
        found, radius, diameter = worst_costs.central_positions(self.network.bare())
        return found, int(radius), int(diameter)

    def central_point(self) -> tuple[int, int, float, float]:
        return points.central_point(self.network)

    def routes(self, objective: RouteObjective) -> RouteSolver:
        from ..routes.choosing import solver_for

        return solver_for(self.network, objective, server=0)

    def longest_path(self) -> Indices:
        return worst_costs.longest_path(self.network)

    def eccentricities(self) -> Floats:
        return worst_costs.eccentricities(self.network)
