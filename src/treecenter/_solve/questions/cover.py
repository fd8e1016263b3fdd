"""The fewest sites that keep every cost within a radius."""

from collections.abc import Iterable

from ..._model.labels import Label
from ..._model.numbers import as_limit
from ..._model.results.site_sets import Sites
from ..._model.words import number
from ..answer import Answer, Objective, fields_of
from ..arguments import Capacity, Costed
from ..clock import DEFAULT_LIMIT
from ..entry import CANDIDATES, CAPACITY, EXISTING, TIME_LIMIT, TIP_SITES, Asked, Option, Question
from ..gap import gap_of, warn_unless_proven
from ..site_words import new_sites, sites_title
from .problems import site_problem


def cover(
    tree: Costed,
    radius: float,
    candidates: Iterable[Label] | None = None,
    existing: Iterable[Label] = (),
    *,
    time_limit: float | None = DEFAULT_LIMIT,
    capacity: Capacity | None = None,
) -> Sites:
    """The fewest new sites that keep every cost within `radius`, and the radius they reach.

    This is the location set covering problem (LSCP). The other arguments are as in `k_center`.
    Raises `InfeasibleError` if even all the candidates together cannot do it. O(n) on a tree.

    >>> tree = tc.Tree.from_edges(list("abcde"), list("bcdef"), [2, 2, 5, 2, 2])
    >>> tc.cover(tree, 3)
    Sites(vertices=('b', 'e'), radius=2.0)
    """
    radius = as_limit(radius, "radius")
    problem = site_problem(tree, candidates, existing, time_limit, capacity)
    found = problem.fewest_sites(radius)
    return warn_unless_proven(problem.result(Sites, found, limit=radius), _answer)


def _answer(result: Sites, asked: Asked) -> Answer:
    assert result.limit is not None
    measure, limit = "largest {cost} {to} {site}", number(result.limit) + "{cost_unit}"
    aim = f"the number of new sites, keeping the {measure} within {limit}"
    return Answer(
        "Fewest sites",
        fields_of(result),
        Objective("Minimized", aim, f"The {measure}", result.radius),
        title=f"{sites_title(result)}, minimized in number for a radius of {limit}",
        places=new_sites(result),
        values=("radius",),
        gap=gap_of(result, len(result.vertices), "number of sites"),
    )


QUESTION = Question(
    "cover",
    gives="the fewest new sites that keep every cost within a radius",
    example="edges.csv --radius 2.5 --candidates plots.txt",
    solve=cover,
    gave=lambda result: isinstance(result, Sites) and result.limit is not None,
    answer=_answer,
    shares_budget=True,
    takes_matrix=True,
    options=(
        Option("--radius", "radius", "amount", "the largest cost allowed", "R", required=True),
        CANDIDATES,
        EXISTING,
        TIP_SITES,
        TIME_LIMIT,
        CAPACITY,
    ),
)
