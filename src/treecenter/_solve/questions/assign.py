"""Score the sites that the user has chosen."""

from collections.abc import Iterable

import numpy as np

from ..._model.errors import InputError
from ..._model.labels import Label
from ..._model.results.assignment import Allocation, Assignment
from ..._model.words import quote
from ..answer import Answer, Places, measured, minimized
from ..arguments import Capacity, Costed, Given, open_customers, where, with_layers
from ..clock import DEFAULT_LIMIT
from ..entry import CAPACITY, TIME_LIMIT, Asked, Option, Question
from ..gap import gap_of, warn_unless_proven


def assign(
    tree: Costed,
    vertices: Iterable[Label],
    *,
    time_limit: float | None = DEFAULT_LIMIT,
    capacity: Capacity | None = None,
) -> Assignment:
    """Serve every vertex from the nearest of `vertices`, and score that choice.

    Use it to compare your own sites, or all the vertices of your own route, with the optimum.
    At least one is needed in each piece that has demand; in others, the site may be None and the
    distance infinite. Of equally near sites, any one serves. O(n), or one search.

    With a `capacity`, it gives the assignment of least total that fits. That is the generalized
    assignment problem, which is NP-hard; `capacity` and `time_limit` are as in `k_center`.

    >>> tree = tc.Tree.from_edges(["a", "b", "c"], ["b", "c", "d"], [1, 5, 2])
    >>> mine = tc.assign(tree, ["a", "d"])
    >>> mine.site.tolist(), mine.distance.tolist(), mine.radius, mine.total
    (['a', 'a', 'd', 'd'], [0.0, 1.0, 2.0, 0.0], 2.0, 3.0)
    >>> full = tc.assign(tree, ["a", "d"], capacity={"a": 3, "d": 1})
    >>> full.site.tolist(), full.detour.tolist(), full.load
    (['a', 'a', 'a', 'd'], [0.0, 0.0, 4.0, 0.0], {'a': 3.0, 'd': 1.0})
    """
    grown, (vertices,), capacity = with_layers(tree, capacity, vertices=vertices)
    arrays, known = open_customers(grown or tree)
    sites = known.find_set(vertices, "vertices")
    if not len(sites):
        raise InputError(f"no site is given{where(known)}; name at least one site")
    found = Allocation(arrays, known, sites).by_label(grown)
    if found.radius == np.inf:
        from ..unreached import by_given_sites

        name = quote(known.name(known.order()[found.cost.argmax()]))
        raise InputError(by_given_sites(arrays, name))
    if capacity is None:
        return found
    from ..with_capacity import CapacitatedProblem

    given = Given(arrays, known, grown, sites, sites, capacity)
    problem = CapacitatedProblem(given, time_limit, are_given=True)
    best = problem.best_assignment()
    return warn_unless_proven(problem.assignment(best, best.bound), _answer)


def _answer(result: Assignment, asked: Asked) -> Answer:
    sites = tuple(site for site in dict.fromkeys(result.site.tolist()) if site is not None)
    answer = Answer(
        "Given sites",
        {"radius": result.radius, "total": result.total},
        measured("largest {cost} {to} {site}", result.radius),
        places=Places("sites", "Sites", "site", sites + result.idle),
        values=("radius", "total"),
        names_worst=result.radius > 0,
        by_vertex={"site": result.site, "distance": result.distance, "cost": result.cost},
    )
    if result.capacity is None:
        return answer
    proof = {"optimal": result.optimal, "bound": result.bound, "stopped": result.stopped}
    return answer._replace(
        fields=answer.fields | proof,
        objective=minimized("summed {cost} {to} {site}", result.total),
        places=Places("sites", "Sites", "site", tuple(result.capacity), fitted=result),
        values=("total", "radius"),
        gap=gap_of(result, result.total, "total"),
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
        CAPACITY,
        TIME_LIMIT._replace(help="with --capacity: seconds for each answer (60)"),
    ),
)
