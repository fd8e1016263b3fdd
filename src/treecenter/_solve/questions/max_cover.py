"""At most k sites that have the most demand in reach."""

from collections.abc import Iterable

from ..._model.labels import Label
from ..._model.numbers import as_count
from ..._model.results.site_sets import Coverage, PartialCover
from ..._model.words import percent
from ..answer import Answer, fields_of
from ..arguments import Capacity, Costed
from ..clock import DEFAULT_LIMIT
from ..entry import FOR_SEVERAL_SITES, REACH, Asked, K, Question
from ..gap import gap_of, warn_unless_proven
from ..site_words import fewer_note, most_covered, new_sites, sites_title
from .problems import site_problem


def max_cover(
    x: Costed,
    k: int,
    radius: float | str,
    candidates: Iterable[Label] | None = None,
    existing: Iterable[Label] = (),
    *,
    time_limit: float | None = DEFAULT_LIMIT,
    capacity: Capacity | None = None,
) -> Coverage:
    """At most `k` new sites that cover the most demand; the fewest that reach it.

    This is the maximal covering location problem (MCLP). A vertex is covered if its offset +
    distance is within `radius`: here demand does not multiply the distance. Where the input
    states its unit, the radius may have one too, as in "10min". The other arguments and the method
    are as in `k_median`. With a `capacity`, those who do not fit are left out.

    >>> tree = tc.Tree.from_edges(list("abcde"), list("bcdef"), [2, 2, 5, 2, 3])
    >>> tc.max_cover(tree, 1, radius=2)
    Coverage(vertices=('b',), covered=3.0, share=0.5)
    """
    k = as_count(k, "k")
    problem = site_problem(x, candidates, existing, time_limit, capacity)
    limit = problem.vertices.as_length(radius, "radius")
    problem.measure_before("covered", limit)
    found = problem.least_loss(k, limit)
    result = problem.result(Coverage, found, problem.share(found.value), limit=limit)
    return warn_unless_proven(result, _answer)


def _answer(result: Coverage, asked: Asked) -> Answer:
    return Answer(
        "Sites",
        fields_of(result),
        most_covered(result.limit, result.covered),
        title=f"{sites_title(result)}, covering {percent(result.share)}",
        places=new_sites(result, trip="")._replace(reach=result.limit),
        values=("covered", "share"),
        gap=gap_of(result, result.covered, "covered demand"),
        note=fewer_note(result, asked, "cover"),
    )


QUESTION = Question(
    "max-cover",
    gives="at most k new sites that have the most demand within a radius",
    example="edges.csv -k 3 --radius 500 --vertices homes.csv",
    solve=max_cover,
    gave=lambda result: isinstance(result, Coverage) and not isinstance(result, PartialCover),
    answer=_answer,
    shares_budget=True,
    takes_matrix=True,
    options=(K, REACH, *FOR_SEVERAL_SITES),
)
