"""Score the sites that the user has chosen."""

from collections.abc import Iterable

import numpy as np

from ..._model.errors import InputError
from ..._model.labels import Label
from ..._model.results.assignment import Allocation, Assignment
from ..._model.words import percent, quote
from .. import costs
from ..answer import Aim, Answer, Objective, Places, measured, minimized
from ..arguments import Capacity, Costed, Given, open_customers, where, with_layers
from ..clock import DEFAULT_LIMIT
from ..entry import CAPACITY, REACH, TIME_LIMIT, Asked, Option, Question
from ..gap import gap_of, warn_unless_proven
from ..several_sites import with_coverage
from ..site_words import demand_in_reach, most_covered


def assign(
    tree: Costed,
    vertices: Iterable[Label],
    radius: float | str | None = None,
    *,
    time_limit: float | None = DEFAULT_LIMIT,
    capacity: Capacity | None = None,
) -> Assignment:
    """Serve every vertex from the nearest of `vertices`, and score that choice.

    Use it to compare your own sites, or all the vertices of your own route, with the optimum.
    At least one is needed in each piece that has demand; in others, the site may be None and the
    distance infinite. Of equally near sites, any one serves. O(n), or one search.

    With a `radius` as in `max_cover`, it also gives the demand that is `covered`, and its `share`.
    The sites then need not reach everyone.

    With a `capacity`, it gives the assignment of least total that fits; or with a radius, one that
    covers most, and leaves the others out. That is the generalized assignment problem, which is
    NP-hard; `capacity` and `time_limit` are as in `k_center`.

    >>> tree = tc.Tree.from_edges(["a", "b", "c"], ["b", "c", "d"], [1, 5, 2])
    >>> mine = tc.assign(tree, ["a", "d"])
    >>> mine.site.tolist(), mine.distance.tolist(), mine.radius, mine.total
    (['a', 'a', 'd', 'd'], [0.0, 1.0, 2.0, 0.0], 2.0, 3.0)
    >>> tc.assign(tree, ["a", "d"], radius=1).share
    0.75
    >>> full = tc.assign(tree, ["a", "d"], capacity={"a": 3, "d": 1})
    >>> full.site.tolist(), full.detour.tolist(), full.load
    (['a', 'a', 'a', 'd'], [0.0, 0.0, 4.0, 0.0], {'a': 3.0, 'd': 1.0})
    """
    grown, (vertices,), capacity, names = with_layers(tree, capacity, vertices=vertices)
    arrays, known = open_customers(grown or tree)
    sites = known.find_set(vertices, "vertices")
    if not len(sites):
        raise InputError(f"no site is given{where(known)}; name at least one site")
    limit = None if radius is None else known.as_length(radius, "radius")
    allocation = Allocation(arrays, known, sites)
    found = allocation.by_label(grown, names)
    if found.radius == np.inf and limit is None:
        from ..unreached import by_given_sites

        name = quote(known.name(known.order()[found.cost.argmax()]))
        raise InputError(by_given_sites(arrays, name))
    if capacity is None and limit is None:
        return found
    if limit is not None and capacity is None:
        in_reach = costs.are_covered(arrays, allocation.served[0], limit)
        covered = float(np.where(in_reach, arrays.demands, 0).sum())
        return with_coverage(found, arrays, limit, covered, covered)
    from ..with_capacity import CapacitatedProblem

    given = Given(arrays, known, grown, sites, sites, capacity, names)
    problem = CapacitatedProblem(given, time_limit, are_given=True)
    aim: Aim = "total" if limit is None else "covered"
    best = problem.without_new(aim, limit, problem.clock)
    return warn_unless_proven(problem.scored(best, aim, limit), _answer)


def _answer(result: Assignment, asked: Asked) -> Answer:
    sites = tuple(site for site in dict.fromkeys(result.site.tolist()) if site is not None)
    places = Places("sites", "Sites", "site", sites + result.idle)
    answer = Answer(
        "Given sites",
        {"radius": result.radius, "total": result.total},
        measured("largest {cost} {to} {site}", result.radius),
        places=places,
        values=("radius", "total"),
        names_worst=result.radius > 0,
        by_vertex={"site": result.site, "distance": result.distance, "cost": result.cost},
    )
    if result.capacity is not None:
        places = places._replace(labels=tuple(result.capacity), fitted=result)
        proof = {"optimal": result.optimal, "bound": result.bound, "stopped": result.stopped}
        answer = answer._replace(
            fields=answer.fields | proof,
            objective=minimized("summed {cost} {to} {site}", result.total),
            places=places,
            values=("total", "radius"),
            gap=gap_of(result, result.total, "total") if result.limit is None else None,
        )
    if result.covered is None or result.share is None:
        return answer
    in_reach, serves_all = demand_in_reach(result.limit), result.radius < np.inf
    objective = Objective("Measured", in_reach, in_reach.capitalize(), result.covered)
    if result.capacity is not None:
        objective = most_covered(result.limit, result.covered)
    fields = answer.fields if serves_all else answer.fields | {"radius": None, "total": None}
    return answer._replace(
        fields=fields | {"covered": result.covered, "share": result.share},
        objective=objective,
        title=f"Given sites, covering {percent(result.share)}",
        places=places._replace(reach=result.limit, trip=""),
        values=("covered", "share", *(answer.values if serves_all else ())),
        names_worst=answer.names_worst and serves_all,
        gap=gap_of(result, result.covered, "covered demand"),
        last_keys=("covered", "share"),
    )


QUESTION = Question(
    "assign",
    gives="the score of your own sites or route",
    example="edges.csv --sites a b -o served.xlsx",
    solve=assign,
    gave=lambda result: isinstance(result, Assignment),
    answer=_answer,
    shares_budget=True,
    takes_matrix=True,
    options=(
        Option("--sites", "vertices", "labels", "labels, or a file of them", required=True),
        REACH._replace(required=False),
        CAPACITY,
        TIME_LIMIT._replace(help="with --capacity: seconds for each answer (60)"),
    ),
)
