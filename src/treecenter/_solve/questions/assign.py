"""Score the sites that the user has chosen."""

from collections.abc import Iterable

import numpy as np

from ..._model.errors import InputError
from ..._model.labels import Label
from ..._model.results.assignment import Allocation, Assignment
from ..._model.words import quote
from ..answer import Answer, Places, measured
from ..arguments import Costed, open_customers, where, with_layers
from ..entry import Asked, Option, Question


def assign(tree: Costed, vertices: Iterable[Label]) -> Assignment:
    """Serve every vertex from the nearest of `vertices`, and score that choice.

    Use it to compare your own sites, or all the vertices of your own route, with the optimum.
    At least one is needed in each piece that has demand; in others, the site may be None and the
    distance infinite. Of equally near sites, any one serves. O(n), or one search.

    >>> tree = tc.Tree.from_edges(["a", "b", "c"], ["b", "c", "d"], [1, 5, 2])
    >>> mine = tc.assign(tree, ["a", "d"])
    >>> mine.site.tolist(), mine.distance.tolist(), mine.radius, mine.total
    (['a', 'a', 'd', 'd'], [0.0, 1.0, 2.0, 0.0], 2.0, 3.0)
    """
    grown, (vertices,) = with_layers(tree, vertices=vertices)
    arrays, known = open_customers(grown or tree)
    sites = known.find_set(vertices, "vertices")
    if not len(sites):
        raise InputError(f"no site is given{where(known)}; name at least one site")
    found = Allocation(arrays, known, sites).by_label(grown)
    if found.radius < np.inf:
        return found
    from ..unreached import by_given_sites

    name = quote(known.name(known.order()[found.cost.argmax()]))
    raise InputError(by_given_sites(arrays, name))


def _answer(result: Assignment, asked: Asked) -> Answer:
    sites = tuple(site for site in dict.fromkeys(result.site.tolist()) if site is not None)
    return Answer(
        "Given sites",
        {"radius": result.radius, "total": result.total},
        measured("largest {cost} {to} the nearest site", result.radius),
        places=Places("sites", "Sites", "site", sites + result.idle),
        values=("radius", "total"),
        names_worst=result.radius > 0,
        by_vertex={"site": result.site, "distance": result.distance, "cost": result.cost},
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
    options=(Option("--sites", "vertices", "labels", "labels, or a file of them", required=True),),
)
