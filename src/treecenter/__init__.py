"""Where should the depot, the k depots, or the one route go on a tree-shaped network?

>>> tree = tc.Tree.from_edges(["a", "b", "c"], ["b", "c", "d"], [1, 1, 5])
>>> tc.center(tree)
Center(vertices=('c',), radius=5.0, diameter=7.0)

The names in `__all__` are the public interface. Modules that start with `_` may change.
"""

from ._drawing import plot
from ._errors import InfeasibleError, InputError, InputWarning, NotATreeError
from ._forest import Forest
from ._load import load, load_forest
from ._reroot import reroot
from ._results import (
    AbsoluteCenter,
    Assignment,
    Center,
    Diameter,
    JordanCenter,
    Median,
    PathCenter,
    PathMedian,
    RouteTradeoff,
    Sites,
    SitesTradeoff,
)
from ._solvers.center import absolute_center, center, jordan_center
from ._solvers.distances import assign, diameter, eccentricity
from ._solvers.median import median, path_median
from ._solvers.route import path_center
from ._solvers.sites import cover, k_center
from ._solvers.tradeoff import tradeoff
from ._tree import Tree

__version__ = "0.1.0"

__all__ = [
    "AbsoluteCenter",
    "Assignment",
    "Center",
    "Diameter",
    "Forest",
    "InfeasibleError",
    "InputError",
    "InputWarning",
    "JordanCenter",
    "Median",
    "NotATreeError",
    "PathCenter",
    "PathMedian",
    "RouteTradeoff",
    "Sites",
    "SitesTradeoff",
    "Tree",
    "absolute_center",
    "assign",
    "center",
    "cover",
    "diameter",
    "eccentricity",
    "jordan_center",
    "k_center",
    "load",
    "load_forest",
    "median",
    "path_center",
    "path_median",
    "plot",
    "reroot",
    "tradeoff",
]

# Pickles and tracebacks name the classes as users do, so private modules are free to move.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
