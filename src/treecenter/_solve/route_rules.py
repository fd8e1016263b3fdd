"""What a solver for one route is asked, and what it answers, on trees and networks alike."""

from typing import Literal, NamedTuple, Protocol, TypeAlias

from .._model.numbers import Indices
from .._model.results.record import Stop
from .clock import Clock

RouteObjective: TypeAlias = Literal["radius", "total"]


class FoundRoute(NamedTuple):
    """A route as it is travelled, its true value, and a bound that none in the budget can beat."""

    path: Indices
    length: float
    value: float
    bound: float
    stopped: Stop = "proof"


class RouteSolver(Protocol):
    def best(self, budget: float, clock: Clock) -> FoundRoute:
        """The best route that is no longer than the budget. Some vertex can serve everyone."""
