"""The fewest sites that keep every cost within a radius."""

from collections.abc import Iterable

from ..._model.errors import InfeasibleError
from ..._model.labels import Label
from ..._model.numbers import as_limit
from ..._model.results.solutions import Sites
from ..._model.tree import Tree
from ..._model.words import number, quote
from .. import costs
from ..answer import Answer, Objective, fields_of, new_sites, sites_title
from ..arguments import open_served, site_positions
from ..entry import CANDIDATES, EXISTING, Asked, Option, Question
from ..trees.covering import Siting


def cover(
    tree: Tree,
    radius: float,
    candidates: Iterable[Label] | None = None,
    existing: Iterable[Label] = (),
) -> Sites:
    """The fewest new sites that keep every cost within `radius`, and the radius they reach.

    `candidates` and `existing` are as in `k_center`. Raises `InfeasibleError` if even all the
    candidates together cannot do it. O(n).

    >>> tree = tc.Tree.from_edges(list("abcde"), list("bcdef"), [2, 2, 5, 2, 2])
    >>> tc.cover(tree, 3)
    Sites(vertices=('b', 'e'), radius=2.0)
    """
    radius = as_limit(radius, "radius")
    arrays, vertices = open_served(tree)
    allowed, built = site_positions(vertices, candidates, existing)
    siting, bound = Siting(arrays, allowed, built), costs.tied(arrays, radius)
    if siting.floor > bound:
        least = f"{siting.floor:.12g}"
        if siting.floor > costs.tied(arrays, float(least)):
            least = repr(siting.floor).removesuffix(".0")
        raise InfeasibleError(
            f"vertex {quote(vertices.name(siting.hardest))} cannot be covered within "
            f"{radius:.12g}: the least radius that would do is {least}; "
            "raise it, or add candidates"
        )
    found = siting.attempt(bound, len(arrays))
    assert found is not None
    labels, where = vertices.as_set(found)
    reached = siting.worst_cost(found)
    return Sites(labels, reached, vertices.as_set(built)[0], limit=radius, **where)


def _answer(result: Sites, asked: Asked) -> Answer:
    assert result.limit is not None
    measure, limit = "largest {cost} to the nearest site", number(result.limit)
    aim = f"the number of new sites, keeping the {measure} within {limit}"
    return Answer(
        "Fewest sites",
        fields_of(result),
        Objective("Minimized", aim, f"The {measure}", result.radius),
        title=f"{sites_title(result)}, minimized in number for a radius of {limit}",
        places=new_sites(result),
        values=("radius",),
    )


QUESTION = Question(
    "cover",
    gives="the fewest new sites that keep every cost within a radius",
    example="edges.csv --radius 2.5 --candidates plots.txt",
    solve=cover,
    gave=lambda result: isinstance(result, Sites) and result.limit is not None,
    answer=_answer,
    options=(
        Option("--radius", "radius", "amount", "the largest cost allowed", "R", required=True),
        CANDIDATES,
        EXISTING,
    ),
)
