"""At most k sites of least worst cost."""

from collections.abc import Iterable

from ..._model.labels import Label
from ..._model.numbers import as_count
from ..._model.results.site_sets import Sites
from ..answer import Answer, fields_of, minimized
from ..arguments import Capacity, Costed
from ..clock import DEFAULT_LIMIT
from ..entry import FOR_SEVERAL_SITES, Asked, K, Question
from ..gap import gap_of, warn_unless_proven
from ..site_words import fewer_note, new_sites, sites_title
from .problems import site_problem


def k_center(
    tree: Costed,
    k: int,
    candidates: Iterable[Label] | None = None,
    existing: Iterable[Label] = (),
    *,
    time_limit: float | None = DEFAULT_LIMIT,
    capacity: Capacity | None = None,
) -> Sites:
    """At most `k` new sites that make the worst cost least; the fewest that reach it.

    New sites are taken from `candidates` (default: every vertex). `existing` sites serve too,
    and do not count towards k. Some vertex must be served, and k must be at least 1. A bounded
    search on the radius, at one sweep a step whatever k is; O(n) memory.

    Separate pieces share the k sites. Too few for those with demand raise `InfeasibleError`.

    This is the p-center problem. With cycles, or on a `CostMatrix`, it is NP-hard. After
    `time_limit` seconds (None: no limit) the best sites so far are returned with an
    `UnprovenWarning`; `optimal` is then False, and `bound` is proven. A tree has no limit unless
    you give one.

    `capacity` limits the demand that a site serves: one number, a mapping by label, or a column of
    the sites' tables. Each customer then goes whole to one site, which `assignment` names. That is
    NP-hard on a tree too. If nothing fits, it raises `InfeasibleError`; and `TimeoutError` if no
    fit was found in time.

    >>> tree = tc.Tree.from_edges(list("abcde"), list("bcdef"), [2, 2, 5, 2, 2])
    >>> tc.k_center(tree, 2)
    Sites(vertices=('b', 'e'), radius=2.0)
    >>> tc.k_center(tree, 1, existing=["a"], candidates=["b", "e"])
    Sites(vertices=('e',), radius=4.0, existing=('a',))
    """
    k = as_count(k, "k")
    problem = site_problem(tree, candidates, existing, time_limit, capacity)
    problem.reaching_all(k)
    problem.measure_before("radius")
    return warn_unless_proven(problem.result(Sites, problem.least_radius(k)), _answer)


def _answer(result: Sites, asked: Asked) -> Answer:
    return Answer(
        "Sites",
        fields_of(result),
        minimized("largest {cost} {to} {site}", result.radius),
        title=sites_title(result),
        places=new_sites(result),
        values=("radius",),
        gap=gap_of(result, result.radius, "radius"),
        note=fewer_note(result, asked, "radius"),
    )


QUESTION = Question(
    "k-center",
    gives="at most k new sites of least worst cost",
    example="edges.csv -k 3 --existing Athens",
    solve=k_center,
    gave=lambda result: isinstance(result, Sites) and result.limit is None,
    answer=_answer,
    shares_budget=True,
    takes_matrix=True,
    options=(K, *FOR_SEVERAL_SITES),
)
