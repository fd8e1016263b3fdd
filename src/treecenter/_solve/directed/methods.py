"""A directed network's answers, in the form that the questions ask for."""

import math
from typing import TYPE_CHECKING

from ..._model.labels import Ids
from ..._model.networks.directed import DirectedArrays
from ..._model.numbers import Floats, Indices
from ..route_rules import RouteObjective, RouteSolver
from ..site_rules import SiteSolver
from . import medians, reach, worst_costs

if TYPE_CHECKING:
    from ..optimizer.problem import Travel


class DirectedMethods:
    def __init__(self, network: DirectedArrays) -> None:
        self.network = network

    def centers(self) -> tuple[Ids, float, float | None]:
        diameter = worst_costs.farthest_pair(self.network)[2]
        found, radius = worst_costs.central_positions(self.network)
        return found, radius, diameter if diameter < math.inf else None

    def medians(self) -> Indices:
        return medians.median_positions(self.network)

    def several_sites(self, allowed: Indices | None, existing: Indices) -> SiteSolver:
        from ..networks.travel import optimizer_for

        return optimizer_for(self.network, allowed, existing)

    def travel(self, candidates: Indices) -> "Travel":
        from ..networks.travel import NetworkTravel

        return NetworkTravel(self.network, candidates)

    def jordan_centers(self) -> tuple[Ids, int, int | None]:
        found, radius, diameter = DirectedMethods(self.network.bare()).centers()
        return found, int(radius), None if diameter is None else int(diameter)

    def routes(self, objective: RouteObjective) -> RouteSolver:
        from ..routes.choosing import solver_for

        return solver_for(self.network, objective, reach.widest_server(self.network)[0])

    def longest_path(self) -> Indices:
        site, customer, _ = worst_costs.farthest_pair(self.network)
        return self.network.path_between(customer, site)

    def eccentricities(self) -> Floats:
        return worst_costs.eccentricities(self.network)
