"""What one more site, or one more unit of route, would buy."""

from collections.abc import Iterable

from ..._model.errors import InputError
from ..._model.labels import Label
from ..._model.numbers import as_count
from ..._model.results.solutions import RouteTradeoff, SitesTradeoff
from ..._model.tree import Tree
from ..answer import Answer, Curve, Series, fields_of, minimized
from ..arguments import open_served, site_positions
from ..entry import CANDIDATES, EXISTING, Asked, Option, Question
from ..trees.covering import Siting
from ..trees.routes import radius_by_length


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
    arrays, vertices = open_served(tree)
    if sites is not None:
        siting = Siting(arrays, *site_positions(vertices, candidates, existing))
        most = min(as_count(sites, "sites"), len(arrays))
        return SitesTradeoff(tuple(range(1, most + 1)), tuple(siting.radii(most)))
    if candidates is not None or len(vertices.find_set(existing, "existing")):
        raise InputError("candidates and existing sites go with sites=K, not with a route")
    lengths, radii = zip(*radius_by_length(arrays, as_count(points, "points")), strict=True)
    return RouteTradeoff(lengths, radii)


def _answer(result: SitesTradeoff | RouteTradeoff, asked: Asked) -> Answer:
    radius = Series("radius", "largest {cost}", result.radius)
    if isinstance(result, SitesTradeoff):
        name = "What one more site buys"
        curve = Curve(Series("sites", "new sites", result.sites), radius, stepped=False)
    else:
        name = "What a longer route buys"
        curve = Curve(Series("length", "length of the route", result.length), radius, stepped=True)
    return Answer(name, fields_of(result), minimized("largest {cost}"), curve=curve)


def _objection(asked: Asked) -> str | None:
    if "route" in asked and ("candidates" in asked or "existing" in asked):
        return "--candidates and --existing go with --sites, not with --route"
    return None


QUESTION = Question(
    "tradeoff",
    gives="the least worst cost against the number of sites or the route's length",
    example="edges.csv --sites 8 --plot curve.png",
    solve=tradeoff,
    gave=lambda result: isinstance(result, SitesTradeoff | RouteTradeoff),
    answer=_answer,
    options=(
        Option("--sites", "sites", "count", "for 1 to K new sites", "K", exclusive=True),
        Option("--route", "route", "switch", "for a route of growing length", exclusive=True),
        Option("--points", "points", "count", "about how many lengths at most (50)", "N"),
        CANDIDATES,
        EXISTING,
    ),
    has_map=False,
    objection=_objection,
)
