"""What one more site, or one more unit of route, would buy."""

import math
from collections.abc import Iterable

from .._errors import InputError
from .._labels import Label
from .._numbers import TOLERANCE, as_count
from .._results import RouteTradeoff, SitesTradeoff
from .._tree import Tree
from . import model
from .route import central_path
from .sites import Siting


def tradeoff(
    tree: Tree,
    sites: int | None = None,
    *,
    route: bool = False,
    candidates: Iterable[Label] | None = None,
    existing: Iterable[Label] = (),
    points: int = 50,
) -> SitesTradeoff | RouteTradeoff:
    """The least worst cost against the number of sites, or against the length of a route.

    Give one of `sites` and `route`. With `sites`, there is a point for each k from 1 to that
    number (or to the number of vertices); `candidates` and `existing` are as in `k_center`.
    With `route`, there is one for each length at which the radius falls, up to the full
    `path_center`. If that has more than `points` edges, about `points` lengths are spread
    evenly. Each point is exact, and costs one call of `k_center` or `path_center`.

    >>> tree = tc.Tree.from_edges(list("abcde"), list("bcdef"), [2, 2, 5, 2, 2])
    >>> tc.tradeoff(tree, sites=3)
    SitesTradeoff(sites=(1, 2, 3), radius=(9.0, 2.0, 2.0))
    >>> tc.tradeoff(tree, route=True)
    RouteTradeoff(length=(0.0, 5.0, 9.0, 13.0), radius=(9.0, 4.0, 2.0, 0.0))
    """
    if (sites is None) != bool(route):
        raise InputError("give either sites=K or route=True")
    if sites is not None:
        return _by_sites(Siting(tree, candidates, existing), as_count(sites, "sites"))
    if candidates is not None or len(model.positions_of(tree, existing, "existing")):
        raise InputError("candidates and existing sites go with sites=K, not with a route")
    return _by_length(tree, as_count(points, "points"))


def _by_sites(siting: Siting, most: int) -> SitesTradeoff:
    counts = tuple(range(1, min(most, len(siting.tree)) + 1))
    radii: list[float] = []
    for k in counts:
        settled = radii and radii[-1] <= siting.floor
        radii.append(radii[-1] if settled else min([siting.best(k)[1], *radii[-1:]]))
    return SitesTradeoff(counts, tuple(radii))


def _by_length(tree: Tree, points: int) -> RouteTradeoff:
    path, radius = central_path(tree, None)
    length = model.length_of(tree, path)
    spacing = length / points if len(path) - 1 > points else 0
    found = [(length, radius)]
    while length > 0:
        budget = min(length * (1 - 3 * TOLERANCE), math.nextafter(length, 0))
        path, radius = central_path(tree, budget - budget % spacing if spacing else budget)
        length = model.length_of(tree, path)
        found.append((length, radius))
    lengths, radii = zip(*reversed(found), strict=True)
    return RouteTradeoff(lengths, radii)
