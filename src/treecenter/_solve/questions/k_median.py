"""At most k sites of least summed cost."""

from collections.abc import Iterable

from ..._model.labels import Label
from ..._model.numbers import as_count
from ..._model.results.site_sets import Medians
from ..answer import Answer, fields_of, minimized
from ..arguments import Solvable
from ..entry import CANDIDATES, EXISTING, TIME_LIMIT, TIP_SITES, Asked, K, Question
from ..gap import gap_of, vouched
from ..several_sites import SiteProblem
from ..site_words import fewer_note, new_sites, sites_title


def k_median(
    x: Solvable,
    k: int,
    candidates: Iterable[Label] | None = None,
    existing: Iterable[Label] = (),
    *,
    time_limit: float | None = 60,
) -> Medians:
    """At most `k` new sites that make the summed cost least; the fewest that reach it.

    The arguments are as in `k_center`. On trees this is exact, by about ten sweeps that are each
    nearly linear, and for a few values of k one slower one. For a fixed k, memory is near linear.

    >>> tree = tc.Tree.from_edges(list("abcde"), list("bcdef"), [2, 2, 5, 2, 2])
    >>> tc.k_median(tree, 2)
    Medians(vertices=('b', 'e'), total=8.0)
    """
    k = as_count(k, "k")
    problem = SiteProblem(x, candidates, existing, time_limit)
    found = problem.least_total(k)
    labels, keywords = problem.named(found)
    return vouched(Medians(labels, found.value, **keywords), _answer)


def _answer(result: Medians, asked: Asked) -> Answer:
    return Answer(
        "Sites",
        fields_of(result),
        minimized("summed {cost} to the nearest site", result.total),
        title=sites_title(result),
        places=new_sites(result, trip="costliest trip"),
        values=("total",),
        gap=gap_of(result.optimal, result.total, result.bound, "total"),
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
    options=(K, CANDIDATES, EXISTING, TIP_SITES, TIME_LIMIT),
)
