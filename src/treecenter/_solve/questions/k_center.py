"""At most k sites of least worst cost."""

from collections.abc import Iterable

from ..._model.labels import Label
from ..._model.numbers import as_count
from ..._model.results.solutions import Sites
from ..._model.tree import Tree
from ..._model.words import count
from ..answer import Answer, fields_of, minimized, new_sites, sites_title
from ..arguments import open_served, site_positions
from ..entry import CANDIDATES, EXISTING, Asked, K, Question
from ..trees.covering import Siting


def k_center(
    tree: Tree, k: int, candidates: Iterable[Label] | None = None, existing: Iterable[Label] = ()
) -> Sites:
    """At most `k` new sites that make the worst cost least; the fewest that reach it.

    New sites are taken from `candidates` (default: every vertex). `existing` sites serve too,
    and do not count towards k. Some vertex must be served, and k must be at least 1. A bounded
    search on the radius, at one sweep a step whatever k is; O(n) memory.

    >>> tree = tc.Tree.from_edges(list("abcde"), list("bcdef"), [2, 2, 5, 2, 2])
    >>> tc.k_center(tree, 2)
    Sites(vertices=('b', 'e'), radius=2.0)
    >>> tc.k_center(tree, 1, existing=["a"], candidates=["b", "e"])
    Sites(vertices=('e',), radius=4.0, existing=('a',))
    """
    k = as_count(k, "k")
    arrays, vertices = open_served(tree)
    allowed, built = site_positions(vertices, candidates, existing)
    found, radius = Siting(arrays, allowed, built).best(k)
    labels, where = vertices.as_set(found)
    return Sites(labels, radius, vertices.as_set(built)[0], **where)


def _answer(result: Sites, asked: Asked) -> Answer:
    new, note = len(result.vertices), ""
    if new < asked.get("k", 0):
        enough = count(new, "new site")
        note = f"fewer than k = {asked['k']}: with {enough} the radius is already the best"
    return Answer(
        "Sites",
        fields_of(result),
        minimized("largest {cost} to the nearest site", result.radius),
        title=sites_title(result),
        places=new_sites(result),
        values=("radius",),
        note=note,
    )


QUESTION = Question(
    "k-center",
    gives="at most k new sites of least worst cost",
    example="edges.csv -k 3 --existing Athens",
    solve=k_center,
    gave=lambda result: isinstance(result, Sites) and result.limit is None,
    answer=_answer,
    options=(K, CANDIDATES, EXISTING),
)
