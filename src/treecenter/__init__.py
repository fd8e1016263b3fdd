"""Where should the depot, the k depots, or the one route go on this network?

>>> tree = tc.Tree.from_edges(["a", "b", "c"], ["b", "c", "d"], [1, 1, 5])
>>> tc.center(tree)
Center(vertices=('c',), radius=5.0, diameter=7.0)

The names in `__all__` are the public interface. Modules that start with `_` may change.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._model.errors import (
        InfeasibleError,
        InputError,
        InputWarning,
        NotATreeError,
        UnprovenWarning,
    )
    from ._model.forest import Forest
    from ._model.matrix import CostMatrix
    from ._model.network import Network
    from ._model.results.assignment import Assignment
    from ._model.results.info import Info
    from ._model.results.site_sets import (
        Coverage,
        CoveredTradeoff,
        Medians,
        PartialCover,
        RouteTotalTradeoff,
        RouteTradeoff,
        Sites,
        SitesTradeoff,
        TotalTradeoff,
    )
    from ._model.results.solutions import (
        AbsoluteCenter,
        Center,
        Diameter,
        JordanCenter,
        Median,
        PathCenter,
        PathMedian,
    )
    from ._model.threads import limit_threads
    from ._model.tree import Tree
    from ._read.info import info
    from ._read.load import load, load_forest, load_network
    from ._read.matrices.load import load_matrix
    from ._root.reroot import reroot
    from ._show.public import plot, to_arrow, to_geopandas, to_pandas, write
    from ._solve.each import solve_each
    from ._solve.questions.absolute_center import absolute_center
    from ._solve.questions.assign import assign
    from ._solve.questions.center import center, jordan_center
    from ._solve.questions.cover import cover
    from ._solve.questions.diameter import diameter
    from ._solve.questions.eccentricity import eccentricity
    from ._solve.questions.k_center import k_center
    from ._solve.questions.k_median import k_median
    from ._solve.questions.matrix import cost_matrix
    from ._solve.questions.max_cover import max_cover
    from ._solve.questions.median import median
    from ._solve.questions.partial_cover import partial_cover
    from ._solve.questions.path_center import path_center
    from ._solve.questions.path_median import path_median
    from ._solve.questions.tradeoff import tradeoff

__version__ = "0.2.0"

__all__ = [
    "AbsoluteCenter",
    "Assignment",
    "Center",
    "CostMatrix",
    "Coverage",
    "CoveredTradeoff",
    "Diameter",
    "Forest",
    "InfeasibleError",
    "Info",
    "InputError",
    "InputWarning",
    "JordanCenter",
    "Median",
    "Medians",
    "Network",
    "NotATreeError",
    "PartialCover",
    "PathCenter",
    "PathMedian",
    "RouteTotalTradeoff",
    "RouteTradeoff",
    "Sites",
    "SitesTradeoff",
    "TotalTradeoff",
    "Tree",
    "UnprovenWarning",
    "absolute_center",
    "assign",
    "center",
    "cost_matrix",
    "cover",
    "diameter",
    "eccentricity",
    "info",
    "jordan_center",
    "k_center",
    "k_median",
    "limit_threads",
    "load",
    "load_forest",
    "load_matrix",
    "load_network",
    "max_cover",
    "median",
    "partial_cover",
    "path_center",
    "path_median",
    "plot",
    "reroot",
    "solve_each",
    "to_arrow",
    "to_geopandas",
    "to_pandas",
    "tradeoff",
    "write",
]

# Each name is imported at its first use, so a program pays only for what it calls.
_HOMES = {
    "_model.errors": "InfeasibleError InputError InputWarning NotATreeError UnprovenWarning",
    "_model.forest": "Forest",
    "_model.matrix": "CostMatrix",
    "_model.network": "Network",
    "_model.results.assignment": "Assignment",
    "_model.results.info": "Info",
    "_model.results.solutions": (
        "AbsoluteCenter Center Diameter JordanCenter Median PathCenter PathMedian"
    ),
    "_model.threads": "limit_threads",
    "_model.tree": "Tree",
    "_read.info": "info",
    "_read.load": "load load_forest load_network",
    "_read.matrices.load": "load_matrix",
    "_root.reroot": "reroot",
    "_show.public": "plot to_arrow to_geopandas to_pandas write",
    "_solve.each": "solve_each",
    "_solve.questions.center": "jordan_center",
    "_solve.questions.matrix": "cost_matrix",
}


def _home(name: str) -> str:
    for module, names in _HOMES.items():
        if name in names.split():
            return module
    return "_model.results.site_sets" if name[0].isupper() else f"_solve.questions.{name}"


if not TYPE_CHECKING:  # A type checker should still flag a name that is not here.

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'treecenter' has no attribute {name!r}")
        globals()[name] = getattr(_import_module(f".{_home(name)}", __name__), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
