"""What one more site, or one more unit of route, would buy."""

from collections.abc import Iterable
from itertools import repeat
from typing import Any, Literal

from ..._model.errors import InputError
from ..._model.labels import Label
from ..._model.numbers import NO_POSITIONS, as_count
from ..._model.results.site_sets import (
    CoveredTradeoff,
    RouteTotalTradeoff,
    RouteTradeoff,
    SitesTradeoff,
    TotalTradeoff,
)
from ..._model.words import listing, quote
from ..answer import Aim, Answer, Curve, Places, Series, fields_of, minimized
from ..arguments import Capacity, Costed
from ..clock import DEFAULT_LIMIT
from ..entry import FOR_SEVERAL_SITES, Asked, Option, Question
from ..gap import gap_of, warn_unless_proven
from ..methods import methods_for
from ..one_route import LAST_KEYS, open_for_a_route, route_gap
from ..route_curve import route_curve
from ..several_sites import SiteProblem
from ..site_rules import Found
from ..site_words import most_covered
from .problems import site_problem

_BySites = SitesTradeoff | TotalTradeoff | CoveredTradeoff
_ByLength = RouteTradeoff | RouteTotalTradeoff

_OBJECTIVES = ("radius", "total", "covered")
_MOST_CHOICES = 200  # The sites of all points would take memory that is quadratic in their number.
_MOST_ASSIGNED = 10_000_000  # With capacities, each point's assignment has a row for every vertex.


def tradeoff(
    tree: Costed,
    sites: int | None = None,
    objective: Literal["radius", "total", "covered"] = "radius",
    *,
    route: bool = False,
    candidates: Iterable[Label] | None = None,
    existing: Iterable[Label] = (),
    points: int = 50,
    radius: float | str | None = None,
    time_limit: float | None = DEFAULT_LIMIT,
    capacity: Capacity | None = None,
) -> SitesTradeoff | TotalTradeoff | CoveredTradeoff | RouteTradeoff | RouteTotalTradeoff:
    """The best value against the number of sites, or against a route's length.

    Give one of `sites` and `route`. With `sites`, there is a point for each k up to that number
    (or to the number of vertices), from 1 or from the least k that serves every piece. The
    `objective` is that of `k_center`, of `k_median`, or of `max_cover` with its `radius`; the other
    arguments are as there. For the last two, the values of k share their sweeps. All points share
    the `time_limit`. With existing sites, `before` is the point for no new site.

    With `route`, there is a point for each length at which the radius falls, up to the full
    `path_center`; or with the objective "total", at which the total falls, up to the `path_median`.
    If that route has more than `points` edges, or there are more such lengths, about `points` are
    spread evenly. They share the `time_limit`.

    >>> tree = tc.Tree.from_edges(list("abcde"), list("bcdef"), [2, 2, 5, 2, 2])
    >>> tc.tradeoff(tree, sites=3)
    SitesTradeoff(sites=(1, 2, 3), radius=(9.0, 2.0, 2.0))
    >>> tc.tradeoff(tree, 3, "total")
    TotalTradeoff(sites=(1, 2, 3), total=(27.0, 8.0, 6.0))
    >>> tc.tradeoff(tree, route=True)
    RouteTradeoff(length=(0.0, 5.0, 9.0, 13.0), radius=(9.0, 4.0, 2.0, 0.0))
    >>> tc.tradeoff(tree, route=True, objective="total", points=2)
    RouteTotalTradeoff(length=(0.0, 5.0, 13.0), total=(27.0, 12.0, 0.0))
    """
    if (sites is None) != bool(route):
        raise InputError("give either sites=K or route=True")
    if objective not in _OBJECTIVES:
        raise InputError(f"objective is one of {listing(_OBJECTIVES)}, not {quote(objective)}")
    if route and objective == "covered":
        raise InputError("a route's objective is 'radius' or 'total'; 'covered' goes with sites=K")
    if (objective == "covered") != (radius is not None):
        raise InputError("objective='covered' and radius= go together; give both or neither")
    if sites is not None:
        problem = site_problem(tree, candidates, existing, time_limit, capacity)
        limit = None if radius is None else problem.vertices.as_length(radius, "radius")
        curve = _by_sites(problem, as_count(sites, "sites"), objective, limit)
        return warn_unless_proven(curve, _answer)

    arrays, vertices, clock = open_for_a_route(tree, time_limit)
    if candidates is not None or len(vertices.find_set(existing, "existing")):
        raise InputError("candidates and existing sites go with sites=K, not with a route")
    if capacity is not None:
        raise InputError("a capacity goes with sites=K, not with a route")
    most = as_count(points, "points")
    solver = methods_for(arrays).routes("total" if objective == "total" else "radius")
    _, lengths, values, bounds, reasons = zip(
        *route_curve(arrays, solver, most, clock), strict=True
    )
    optimal = tuple(reason == "proof" for reason in reasons)
    kind = RouteTotalTradeoff if objective == "total" else RouteTradeoff
    by_length = kind(lengths, values, optimal=optimal, bound=bounds, stopped=reasons)
    return warn_unless_proven(by_length, _answer)


def _by_sites(problem: SiteProblem, most: int, objective: Aim, radius: float | None) -> _BySites:
    most = min(most, problem.site_count())
    first = 1 if objective == "covered" else max(problem.reaching_all(most, fewest=True), 1)
    counts, ideal = tuple(range(first, most + 1)), problem.rules.floor
    if objective != "radius":
        ideal = problem.rules.summed(problem.rules.to_candidate, radius)
    problem.measure_before(objective, radius)
    found: list[Found] = []
    for k in counts:
        if found and found[-1].stopped == "proof" and found[-1].value == ideal:
            one = found[-1]
        elif found and problem.clock.is_overdue():  # The last sites serve for all that are left.
            one = found[-1]._replace(bound=ideal, stopped="time")
        elif objective == "radius":
            one = problem.least_radius(k, most)
            if found and found[-1].value < one.value:
                one = found[-1]._replace(bound=min(one.bound, found[-1].value), stopped=one.stopped)
        else:
            one = problem.least_loss(k, radius, most)
            sign = 1 if radius is None else -1
            if found and one.stopped != "proof" and sign * found[-1].value < sign * one.value:
                one = found[-1]._replace(bound=one.bound, stopped=one.stopped)
        if (k - first) * len(problem.arrays) > _MOST_ASSIGNED:
            one = one._replace(plan=None)
        found.append(one if k < first + _MOST_CHOICES else one._replace(sites=NO_POSITIONS))

    values = tuple(one.value for one in found)
    keywords: dict[str, Any] = {
        "optimal": tuple(one.stopped == "proof" for one in found),
        "bound": tuple(one.bound for one in found),
        "stopped": tuple(one.stopped for one in found),
        "choices": tuple(problem.labels(one.sites) for one in found[:_MOST_CHOICES]),
        **problem.given(),
        "assignments": problem.assignments(found[:_MOST_CHOICES]),
    }
    if radius is not None:
        shares = tuple(map(problem.share, values))
        return CoveredTradeoff(counts, values, shares, limit=radius, **keywords)
    if objective == "total":
        return TotalTradeoff(counts, values, **keywords)
    return SitesTradeoff(counts, values, **keywords)


def _answer(result: _BySites | _ByLength, asked: Asked) -> Answer:
    fields = fields_of(result)
    if isinstance(result, CoveredTradeoff):
        objective, key, words = most_covered(result.limit), "covered", "demand in reach"
    elif isinstance(result, TotalTradeoff | RouteTotalTradeoff):
        objective, key, words = minimized("summed {cost}"), "total", "summed {cost}"
    else:
        objective, key, words = minimized("largest {cost}"), "radius", "largest {cost}"
    value = Series(key, words, fields[key])
    if isinstance(result, _ByLength):
        curve = Curve(Series("length", "length of the route", result.length), value, stepped=True)
        name, gap = "What a longer route buys", route_gap(result, fields[key], key)
        return Answer(name, fields, objective, curve=curve, gap=gap, last_keys=LAST_KEYS)
    reach = getattr(result, "limit", None)
    trip = {"radius": "worst trip", "total": "costliest trip", "covered": ""}[key]
    assignments = getattr(result, "assignments", ()) or repeat(None)
    before: dict[str, Any] = {"before": result.before, "fitted_before": result.assignment_before}
    places = tuple(
        Places(
            "sites", "New sites", "site", labels, None, result.existing, trip=trip, reach=reach
        )._replace(candidates=result.candidates, fitted=fitted, **before)
        for labels, fitted in zip(result.choices, assignments, strict=False)
    )
    gap = gap_of(result, fields[key], key)
    curve = Curve(Series("sites", "new sites", result.sites), value, False, places)
    return Answer("What one more site buys", fields, objective, curve=curve, gap=gap)


def _objection(asked: Asked) -> str | None:
    if "route" in asked and ("candidates" in asked or "existing" in asked):
        return "--candidates and --existing go with --sites, not with --route"
    if "route" in asked and (asked.get("objective") == "covered" or "tip_sites" in asked):
        return "--objective covered and --tip-sites go with --sites, not with --route"
    if "route" in asked and "capacity" in asked:
        return "--capacity goes with --sites, not with --route"
    if (asked.get("objective") == "covered") != ("radius" in asked):
        return "--objective covered and --radius go together"
    return None


QUESTION = Question(
    "tradeoff",
    gives="the best value against the number of sites or the route's length",
    example="edges.csv --sites 8 --plot curve.png",
    solve=tradeoff,
    gave=lambda result: isinstance(result, _BySites | _ByLength),
    answer=_answer,
    shares_budget=True,
    takes_matrix=True,
    options=(
        Option("--sites", "sites", "count", "for 1 to K new sites", "K", exclusive=True),
        Option("--route", "route", "switch", "for a route of growing length", exclusive=True),
        Option("--points", "points", "count", "about how many lengths at most (50)", "N"),
        Option(
            "--objective", "objective", "choice", "what to make best (radius)", choices=_OBJECTIVES
        ),
        Option("--radius", "radius", "length", "with --objective covered: as in max-cover", "R"),
        *FOR_SEVERAL_SITES,
    ),
    has_map=False,
    objection=_objection,
)
