"""At most k sites of least summed cost."""

from collections.abc import Iterable

from ..._model.labels import Label
from ..._model.numbers import as_count
from ..._model.results.site_sets import Medians
from ..answer import Answer, fields_of, minimized
from ..arguments import Capacity, Costed
from ..clock import DEFAULT_LIMIT
from ..entry import FOR_SEVERAL_SITES, Asked, K, Question
from ..gap import gap_of, warn_unless_proven
from ..site_words import fewer_note, new_sites, sites_title
from .problems import site_problem


def k_median(
    x: Costed,
    k: int,
    candidates: Iterable[Label] | None = None,
    existing: Iterable[Label] = (),
    *,
    time_limit: float | None = DEFAULT_LIMIT,
    capacity: Capacity | None = None,
) -> Medians:
    """At most `k` new sites that make the summed cost least; the fewest that reach it.

    This is the p-median problem. The arguments are as in `k_center`. On trees it is exact, by about
    ten sweeps that are each nearly linear, and for a few values of k one slower one. For a fixed k,
    memory is near linear.

    >>> tree = tc.Tree.from_edges(list("abcde"), list("bcdef"), [2, 2, 5, 2, 2])
    >>> tc.k_median(tree, 2)
    Medians(vertices=('b', 'e'), total=8.0)
    """
    k = as_count(k, "k")
    problem = site_problem(x, candidates, existing, time_limit, capacity)
    problem.reaching_all(k)
    problem.measure_before("total")
    result = problem.result(Medians, problem.least_loss(k, None))
    return warn_unless_proven(result, _answer)


def _answer(result: Medians, asked: Asked) -> Answer:
    return Answer(
        "Sites",
        fields_of(result),
        minimized("summed {cost} {to} {site}", result.total),
        title=sites_title(result),
        places=new_sites(result, trip="costliest trip"),
        values=("total",),
        gap=gap_of(result, result.total, "total"),
        note=fewer_note(result, asked, "total"),
    )


QUESTION = Question(
    "k-median",
    gives="at most k new sites of least summed cost",
    example="species.nwk -k 12 --tips --tip-sites -o chosen.nwk",
    solve=k_median,
    gave=lambda result: isinstance(result, Medians),
    answer=_answer,
    shares_budget=True,
    takes_matrix=True,
    options=(K, *FOR_SEVERAL_SITES),
)
