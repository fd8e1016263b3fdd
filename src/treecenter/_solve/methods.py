"""The one interface through which trees, networks and cost matrices answer. All is by position."""

from typing import TYPE_CHECKING, Protocol, overload

from .._model.arrays import TreeArrays
from .._model.labels import Ids
from .._model.matrices.arrays import AnyArrays, MatrixArrays
from .._model.networks.arrays import Arrays, Undirected
from .._model.networks.directed import DirectedArrays
from .._model.numbers import Floats, Indices
from .route_rules import RouteObjective, RouteSolver
from .site_rules import SiteSolver
from .trees.methods import TreeMethods

if TYPE_CHECKING:
    from .optimizer.problem import Travel


class Methods(Protocol):
    """Some customer is served, and for one site, some site can serve them all."""

    def centers(self) -> tuple[Ids, float, float | None]:
        """Every site of least worst cost, the radius, and the diameter where there is one."""

    def medians(self) -> Indices:
        """Every site of least summed cost. The first has just that sum, and the others tie."""

    def several_sites(self, allowed: Indices | None, existing: Indices) -> SiteSolver: ...

    def travel(self, candidates: Indices) -> "Travel": ...


class GraphMethods(Methods, Protocol):
    """The questions that need edges."""

    def jordan_centers(self) -> tuple[Ids, int, int | None]:
        """As `centers`, by counting edges."""

    def routes(self, objective: RouteObjective) -> RouteSolver: ...

    def longest_path(self) -> Indices: ...

    def eccentricities(self) -> Floats: ...


class UndirectedMethods(GraphMethods, Protocol):
    def central_point(self) -> tuple[int, int, float, float]:
        """The nearer and the farther end of the best point's edge, how far in, and its radius."""


@overload
def methods_for(arrays: Undirected) -> UndirectedMethods: ...
@overload
def methods_for(arrays: Arrays) -> GraphMethods: ...
@overload
def methods_for(arrays: MatrixArrays) -> Methods: ...
def methods_for(arrays: AnyArrays) -> Methods:
    """Only a tree's methods are imported at the start, since they are the quickest."""
    if isinstance(arrays, TreeArrays):
        return TreeMethods(arrays)
    if isinstance(arrays, MatrixArrays):
        from .matrices.methods import MatrixMethods

        return MatrixMethods(arrays)
    if isinstance(arrays, DirectedArrays):
        from .directed.methods import DirectedMethods

        return DirectedMethods(arrays)
    from .networks.methods import NetworkMethods

    return NetworkMethods(arrays)
