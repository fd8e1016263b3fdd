"""The fewest sites that have a share of the demand in reach."""

from collections.abc import Iterable

from ..._model.errors import InputError
from ..._model.labels import Label
from ..._model.numbers import as_limit
from ..._model.results.site_sets import PartialCover
from ..._model.words import percent, quote
from ..answer import Answer, Objective, fields_of
from ..arguments import Capacity, Costed
from ..clock import DEFAULT_LIMIT
from ..entry import FOR_SEVERAL_SITES, REACH, Asked, Option, Question
from ..gap import gap_of, warn_unless_proven
from ..share_cover import ShareCover
from ..site_words import demand_in_reach, new_sites, sites_title
from .problems import site_problem


def partial_cover(
    x: Costed,
    radius: float | str,
    share: float,
    candidates: Iterable[Label] | None = None,
    existing: Iterable[Label] = (),
    *,
    time_limit: float | None = DEFAULT_LIMIT,
    capacity: Capacity | None = None,
) -> PartialCover:
    """The fewest new sites that have at least `share` of the demand, from 0 to 1, within `radius`.

    This is the partial set covering problem. Of choices with so few sites it takes the one that
    covers most, as far as time allows. The other arguments are as in `max_cover`, which it asks
    about O(log k) values of k. Raises `InfeasibleError` if even all the candidates fall short.

    >>> tree = tc.Tree.from_edges(list("abcde"), list("bcdef"), [2, 2, 5, 2, 30])
    >>> tc.partial_cover(tree, radius=2, share=0.5)
    PartialCover(vertices=('b',), covered=3.0, share=0.5)
    >>> len(tc.partial_cover(tree, radius=2, share=0.8).vertices), len(tc.cover(tree, 2).vertices)
    (2, 3)
    """
    if (target := as_limit(share, "share")) > 1:
        raise InputError(f"share must be from 0 to 1, such as 0.95, not {quote(share)}")
    problem = site_problem(x, candidates, existing, time_limit, capacity)
    limit = problem.vertices.as_length(radius, "radius")
    problem.measure_before("covered", limit)
    found = ShareCover(problem, limit, target).fewest()
    result = problem.result(
        PartialCover, found, problem.share(found.value), limit=limit, target=target
    )
    return warn_unless_proven(result, _answer)


def _answer(result: PartialCover, asked: Asked) -> Answer:
    in_reach = demand_in_reach(result.limit)
    target = "a share" if result.target is None else f"{100 * result.target:.10g}%"
    aim = f"the number of new sites, so that {in_reach} is at least {target}"
    return Answer(
        "Fewest sites",
        fields_of(result),
        Objective("Minimized", aim, in_reach.capitalize(), result.covered),
        title=f"{sites_title(result)}, for a target of {target}, covering {percent(result.share)}",
        places=new_sites(result, trip="")._replace(
            reach=result.limit, fewest_for=f"a target of {target}"
        ),
        values=("covered", "share"),
        gap=gap_of(result, len(result.vertices), "number of sites"),
    )


QUESTION = Question(
    "partial-cover",
    gives="the fewest new sites that have a share of the demand within a radius",
    example="city.osm.pbf --vertices people.tif --radius 10min --share 95%",
    solve=partial_cover,
    gave=lambda result: isinstance(result, PartialCover),
    answer=_answer,
    shares_budget=True,
    takes_matrix=True,
    options=(
        REACH,
        Option(
            "--share", "share", "share", "of the demand, such as 0.95 or 95%%", "S", required=True
        ),
        *FOR_SEVERAL_SITES,
    ),
)
