"""Who reaches whom on a directed network, and the errors for those whom nothing reaches."""

import numpy as np

from ..._model.errors import InfeasibleError
from ..._model.networks.directed import DirectedArrays
from ..._model.travel import FROM_SITES, TRAVELS
from ..._model.vertices import Vertices
from ..._model.words import option, quote


def other_cure(network: DirectedArrays) -> str:
    """To end a list of cures. A river has no large strongly connected part."""
    part = network.strong_parts()
    is_kept = part == np.bincount(part).argmax()
    if is_kept.sum() > 1 and 2 * network.demands[is_kept].sum() > network.demands.sum():
        return f"keep the largest strongly connected part with {option('largest')}"
    return f"check which way trips run, with {option('travel', TRAVELS)}"


def no_way(network: DirectedArrays, site: str, customer: str) -> str:
    first, last = (site, customer) if network.travel == FROM_SITES else (customer, site)
    return f"no way leads from {first} to {last} along the arcs"


def widest_server(network: DirectedArrays) -> tuple[int, int | None]:
    """A vertex that can serve everyone, and None; or else one that serves many, and one it misses.

    It tries the vertices that lie farthest upstream. One search does where all reach each other.
    """
    part, is_left = network.strong_parts(), np.ones(len(network), bool)
    most, best, missed = -1, 0, 0
    while is_left.any():
        v = int(np.where(is_left, part, -1).argmax())
        is_reached = network.graph.distances(v) < np.inf
        is_missed = ~is_reached & (network.demands > 0)
        if not is_missed.any():
            return v, None
        if (reached := int(np.count_nonzero(network.demands[is_reached]))) > most:
            most, best, missed = reached, v, int(is_missed.argmax())
        is_left &= ~is_reached & (
            network.reversed().graph.distances(int(is_missed.argmax())) < np.inf
        )
    return best, missed


def check_one_can_serve(network: DirectedArrays, vertices: Vertices, noun: str = "vertex") -> None:
    best, missed = widest_server(network)
    if missed is not None:
        site, customer = (quote(vertices.name(v)) for v in (best, missed))
        raise InfeasibleError(
            f"no one {noun} can serve every customer: {no_way(network, site, customer)}, for one; "
            f"ask for several sites, or {other_cure(network)}"
        )


def unreached_pair(network: DirectedArrays) -> tuple[int, int] | None:
    """Two served vertices of which the first cannot serve the second, if there are such."""
    served = np.flatnonzero(network.demands)
    part = network.strong_parts()[served]
    if part.min() == part.max():
        return None
    return int(served[part.argmin()]), int(served[part.argmax()])


def check_all_reach_each_other(network: DirectedArrays, vertices: Vertices) -> None:
    if (pair := unreached_pair(network)) is not None:
        site, customer = (quote(vertices.name(v)) for v in pair)
        raise InfeasibleError(
            f"the diameter is infinite, as {no_way(network, site, customer)}; "
            f"give a demand of 0 to one of them, or {other_cure(network)}"
        )
