"""Where should the depot, the k depots, or the one route go on this network?

>>> tree = tc.Tree.from_edges(["a", "b", "c"], ["b", "c", "d"], [1, 1, 5])
>>> tc.center(tree)
Center(vertices=('c',), radius=5.0, diameter=7.0)

The names in `__all__` are the public interface. Modules that start with `_` may change.
"""

from ._model.errors import InfeasibleError, InputError, InputWarning, NotATreeError, UnprovenWarning
from ._model.forest import Forest
from ._model.network import Network
from ._model.results.info import Info
from ._model.results.solutions import (
    AbsoluteCenter,
    Assignment,
    Center,
    Coverage,
    CoveredTradeoff,
    Diameter,
    JordanCenter,
    Median,
    Medians,
    PathCenter,
    PathMedian,
    RouteTradeoff,
    Sites,
    SitesTradeoff,
    TotalTradeoff,
)
from ._model.tree import Tree
from ._read.info import info
from ._read.load import load, load_forest, load_network
from ._read.site_layers import taking_layers as _taking_layers
from ._root.reroot import reroot
from ._show.public import plot, to_arrow, to_geopandas, to_pandas, write
from ._solve.each import solve_each
from ._solve.questions.absolute_center import absolute_center
from ._solve.questions.assign import assign as _assign
from ._solve.questions.center import center, jordan_center
from ._solve.questions.cover import cover as _cover
from ._solve.questions.diameter import diameter
from ._solve.questions.eccentricity import eccentricity
from ._solve.questions.k_center import k_center as _k_center
from ._solve.questions.k_median import k_median as _k_median
from ._solve.questions.max_cover import max_cover as _max_cover
from ._solve.questions.median import median
from ._solve.questions.path_center import path_center
from ._solve.questions.path_median import path_median
from ._solve.questions.tradeoff import tradeoff as _tradeoff

__version__ = "0.2.0"

assign = _taking_layers(_assign)
cover = _taking_layers(_cover)
k_center = _taking_layers(_k_center)
k_median = _taking_layers(_k_median)
max_cover = _taking_layers(_max_cover)
tradeoff = _taking_layers(_tradeoff)

__all__ = [
    "AbsoluteCenter",
    "Assignment",
    "Center",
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
    "PathCenter",
    "PathMedian",
    "RouteTradeoff",
    "Sites",
    "SitesTradeoff",
    "TotalTradeoff",
    "Tree",
    "UnprovenWarning",
    "absolute_center",
    "assign",
    "center",
    "cover",
    "diameter",
    "eccentricity",
    "info",
    "jordan_center",
    "k_center",
    "k_median",
    "load",
    "load_forest",
    "load_network",
    "max_cover",
    "median",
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

# Pickles and tracebacks name the classes as users do, so private modules are free to move.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
