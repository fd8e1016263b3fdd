"""What must be said beside an answer: its gap, its true cost, its way of travel, and a credit."""

from dataclasses import replace
from typing import Any

import numpy as np

from .._model.building.simple_graph import in_place, shortest_of_each_pair
from .._model.networks.arrays import Arrays
from .._model.numbers import Floats, Indices
from .._model.origin import NOTHING_DROPPED
from .._model.travel import TO_SITES
from .._solve.solved import Solved
from .gain import is_before_proven
from .wording import Wording

SPANNING_NOTE = "the answer holds for the minimum spanning tree alone"
BEFORE_NOTE = "the figure for today is not proven best, so the gain may be smaller"


def travel_words(solved: Solved) -> str:
    """Which way trips run; empty without direction."""
    curve, places = solved.answer.curve, solved.answer.places
    is_route = curve.stepped if curve else places is not None and places.shape == "route"
    ends = ["the route" if is_route else "the sites", "the customers"]
    start, end = ends[::-1] if solved.arrays.travel == TO_SITES else ends
    return f"from {start} to {end}, obeying direction" if solved.arrays.travel else ""


def dropped_edges(solved: Solved) -> tuple[Indices, Indices, Floats]:
    """The ends and lengths of the edges that were left out to get this spanning tree."""
    ids, dropped = solved.vertices.all_ids(), solved.vertices.origin.dropped or NOTHING_DROPPED
    own = dropped.among(ids)
    if not len(own):
        return own, own, dropped.length[own]
    order = np.argsort(ids)
    u = order[np.searchsorted(ids, dropped.source[own], sorter=order)]
    v = order[np.searchsorted(ids, dropped.target[own], sorter=order)]
    return u, v, dropped.length[own]


def full_network(solved: Solved) -> Arrays | None:
    """With the dropped edges put back, if there are any."""
    dropped = dropped_edges(solved)
    if not len(dropped[0]):
        return None
    tree = solved.graph
    edges, u, v = tree.edges()
    u, v = np.r_[u, dropped[0]], np.r_[v, dropped[1]]
    length = np.r_[tree.lengths[edges], dropped[2]]
    kept = shortest_of_each_pair(u, v, length)
    network = in_place(tree.bounds, u[kept], v[kept], None if tree.length is None else length[kept])
    return replace(network, offset=tree.offset, demand=tree.demand, tolerance=tree.tolerance)


def true_values(solved: Solved) -> dict[str, Any]:
    """For a spanning tree: what the same places achieve on the full network."""
    answer, network = solved.answer, full_network(solved)
    if network is None:
        return {}
    if answer.curve is not None and answer.curve.places:
        key = answer.curve.value.key
        return {key: [solved.service(network, p).value(key, p) for p in answer.curve.places]}
    if answer.places is None:
        return {}
    service = solved.service(network)
    if answer.values == ("length",):
        return {"length": service.between_ends()}
    keys = (key for key in answer.values if key in ("radius", "total", "covered"))
    return {key: service.value(key, answer.places) for key in keys}


def true_words(solved: Solved) -> str:
    measure = Wording(solved).measure
    figures = (
        f"{key} {', '.join(measure(key, one) for one in np.atleast_1d(value).tolist())}"
        for key, value in true_values(solved).items()
    )
    words = " and ".join(figures)
    return f"{words} on the full network" if words else ""


def caveats_of(solved: Solved) -> list[str]:
    """What must go with the answer wherever it is shown."""
    words = [] if solved.answer.gap is None else [solved.answer.gap.words]
    if not is_before_proven(solved):
        words.append(BEFORE_NOTE)
    if len(dropped_edges(solved)[0]):
        words.append("; ".join(filter(None, (SPANNING_NOTE, true_words(solved)))))
    return words


def terms_of(solved: Solved) -> dict[str, str]:
    """For every record of an output: which way travel ran, and whose data these are."""
    terms = {"travel": solved.arrays.travel, "credit": solved.vertices.origin.credit}
    return {key: value for key, value in terms.items() if value}


def footnote_of(solved: Solved) -> str:
    """The same, to stand under a drawing."""
    travel, credit = travel_words(solved), solved.vertices.origin.credit
    sentences = (travel and f"Trips run {travel}.", credit and f"Data {credit}.")
    return " ".join(filter(None, sentences))
