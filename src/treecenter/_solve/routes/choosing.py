"""The solver for each objective."""

from ..route_rules import RouteObjective, RouteSolver
from .centers import PathCenterSolver
from .medians import PathMedianSolver
from .paths import WithCycles


def solver_for(network: WithCycles, objective: RouteObjective, server: int) -> RouteSolver:
    """The `server` is any vertex that can serve every customer."""
    return (PathCenterSolver if objective == "radius" else PathMedianSolver)(network, server)
