"""Why some customer is out of all reach, and the cure: in pieces, along arcs, or in a matrix."""

from .._model.arrays import Amounts
from .._model.matrices.arrays import MatrixArrays
from .._model.networks.directed import DirectedArrays
from .._model.words import count, option
from .directed.reach import no_way, other_cure


def by_every_candidate(arrays: Amounts, name: str, others: int) -> str:
    """`name` is one such customer, in quotes, and there are so many others."""
    customers = f"customer {name}{f' or {others:,} more' if others else ''}"
    cure = "add one, give such customers a demand of 0, "
    if isinstance(arrays, MatrixArrays):
        return (
            f"no site can serve {customers}, as the matrix has no cost from any candidate or "
            f"existing site; {cure}or ask for the maximal cover"
        )
    if isinstance(arrays, DirectedArrays):
        why = no_way(arrays, "any candidate or existing site", customers)
        return f"{why}; {cure}ask for the maximal cover, or {other_cure(arrays)}"
    return f"the piece of vertex {name} has demand, but no candidate or existing site; add one"


def by_given_sites(arrays: Amounts, name: str) -> str:
    if isinstance(arrays, MatrixArrays):
        return (
            f"none of these sites can serve customer {name}, as the matrix lacks those pairs; add "
            "a site, or give the customer a demand of 0"
        )
    if isinstance(arrays, DirectedArrays):
        why = no_way(arrays, "any of these sites", f"customer {name}")
        return f"{why}; add a site, give the customer a demand of 0, or {other_cure(arrays)}"
    return f"no site is given in the piece of {name}; name one"


def by_too_few(arrays: Amounts, k: int, least: int, enough: int, name: str) -> str:
    """Between `least` and `enough` sites would do. The k busiest of those miss `name`."""
    needed = f"{least:,}" if least == enough else f"between {least:,} and {enough:,}"
    too_few = f"{count(k, 'new site')} cannot serve every customer"
    if isinstance(arrays, MatrixArrays):
        return (
            f"pairs are missing, and {too_few}: the least k that would do is {needed}; raise k, "
            "or ask for the maximal cover"
        )
    if isinstance(arrays, DirectedArrays):
        return (
            f"along the arcs, {too_few}, and would miss one such as {name}: the least k that "
            f"would do is {needed}; raise k, ask for the maximal cover, or {other_cure(arrays)}"
        )
    return (
        f"{count(least, 'piece')} have demand and no site, so the least k that would do is "
        f"{least}; raise k, or keep one piece with {option('largest')}"
    )
