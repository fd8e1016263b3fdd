"""The fewest sites that keep every cost within a radius."""

from collections.abc import Iterable

from ..._model.errors import InputError
from ..._model.labels import Label
from ..._model.results.site_sets import Sites
from ..._model.units import number_and_unit
from ..._model.words import number, option, quote
from ..answer import Answer, Objective, fields_of
from ..arguments import Capacity, Costed
from ..clock import DEFAULT_LIMIT
from ..entry import FOR_SEVERAL_SITES, Asked, Option, Question
from ..gap import gap_of, warn_unless_proven
from ..site_words import new_sites, sites_title
from .problems import site_problem


def cover(
    tree: Costed,
    radius: float | str,
    candidates: Iterable[Label] | None = None,
    existing: Iterable[Label] = (),
    *,
    time_limit: float | None = DEFAULT_LIMIT,
    capacity: Capacity | None = None,
) -> Sites:
    """The fewest new sites that keep every cost within `radius`, and the radius they reach.

    This is the location set covering problem (LSCP). The other arguments are as in `k_center`.
    Raises `InfeasibleError` if even all the candidates together cannot do it; `partial_cover`
    covers a share instead. O(n) on a tree.

    >>> tree = tc.Tree.from_edges(list("abcde"), list("bcdef"), [2, 2, 5, 2, 2])
    >>> tc.cover(tree, 3)
    Sites(vertices=('b', 'e'), radius=2.0)
    """
    problem = site_problem(tree, candidates, existing, time_limit, capacity)
    if isinstance(radius, str) and number_and_unit(radius) and problem.arrays.is_weighted():
        raise InputError(
            f"the radius {quote(radius)} is plain travel, but in a cover the demand multiplies the "
            f"distance; give {option('equal_demand')}, or ask for a partial cover"
        )
    limit = problem.vertices.as_length(radius, "radius")
    problem.measure_before("radius")
    found = problem.fewest_sites(limit)
    return warn_unless_proven(problem.result(Sites, found, limit=limit), _answer)


def _answer(result: Sites, asked: Asked) -> Answer:
    assert result.limit is not None
    measure, limit = "largest {cost} {to} {site}", number(result.limit) + "{cost_unit}"
    aim = f"the number of new sites, keeping the {measure} within {limit}"
    return Answer(
        "Fewest sites",
        fields_of(result),
        Objective("Minimized", aim, f"The {measure}", result.radius),
        title=f"{sites_title(result)}, minimized in number for a radius of {limit}",
        places=new_sites(result)._replace(fewest_for=f"a radius of {limit}"),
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
        Option("--radius", "radius", "length", "the largest cost allowed", "R", required=True),
        *FOR_SEVERAL_SITES,
    ),
)
