"""The set covering problem: the fewest sites that include one from each row."""

import math
from typing import NamedTuple

import numpy as np

from ..._kernels.optimizer import covers, exhaustive
from ..._model.numbers import NO_POSITIONS, Indices
from ..clock import Clock
from . import highs, tuning
from .rows import Rows


class Cover(NamedTuple):
    sites: Indices | None  # None if no cover that is small enough was found
    least: int  # No cover has fewer sites.


def without_dominated(rows: Rows, clock: Clock) -> Rows:
    """Drop dominated sites: those whose customers are all covered by one other site."""
    first, customer = covers.transposed(rows.start, rows.site, rows.width)
    size = np.diff(first)
    order = np.argsort(-size, kind="stable")[: np.count_nonzero(size)]
    is_kept = covers.undominated(rows.start, first, customer, order, tuning.RIVALS, clock.check)
    return rows.narrowed(rows.cap, np.flatnonzero(is_kept), clock)


def without_redundant(rows: Rows, sites: Indices) -> Indices:
    """Drop the sites of a cover that the others can do without."""
    first, customer = covers.transposed(rows.start, rows.site, rows.width)
    return sites[covers.needed(first, customer, sites.astype(np.int32), len(rows.cap)) > 0]


def smallest_cover(rows: Rows, most: int, enough: int, clock: Clock) -> Cover:
    """The smallest cover, if it has at most `most` sites. Any of at most `enough` sites will do.

    No row may be empty. The methods are tried from the quickest on: a packing for a bound, the
    greedy cover, a short depth-first search, and the integer program.
    """
    if not len(rows.cap):
        return Cover(NO_POSITIONS, 0)
    rows = without_dominated(rows, clock)
    shortest_first = np.argsort(np.diff(rows.start), kind="stable")
    least = len(covers.packing(rows.start, rows.site, shortest_first, rows.width))
    if least > most:
        return Cover(None, least)
    both_ways = rows.start, rows.site, *covers.transposed(rows.start, rows.site, rows.width)
    best = without_redundant(rows, covers.greedy(*both_ways))
    enough = max(enough, least)
    if len(best) > enough:
        search = exhaustive.CoverSearch(*both_ways, shortest_first)
        found, is_complete = search.run(min(most, len(best) - 1), enough, tuning.COVER_SEARCH_WORK)
        best = found if len(found) else best
        if is_complete:
            least = min(len(best), most + 1)
    if len(best) > max(enough, least) and least <= most:
        sites, bound = _by_highs(rows, min(most, len(best) - 1), enough, clock)
        best, least = best if sites is None else sites, max(least, bound)
    return Cover(best if len(best) <= most else None, least)


def _by_highs(rows: Rows, most: int, enough: int, clock: Clock) -> Cover:
    sites, column = rows.columns()
    n = len(sites)
    program = highs.Program(  # The last row keeps the number of sites within `most`.
        cost=np.ones(n),
        integers=n,
        start=np.r_[rows.start, len(column) + n],
        column=np.r_[column, np.arange(n)],
        value=np.r_[np.ones(len(column)), -np.ones(n)],
        least=np.r_[np.ones(len(rows.cap)), -most],
    )
    gap = math.inf if enough >= most else tuning.ALMOST_ONE
    chosen, bound = highs.minimize(program, most + 0.5, gap, clock)
    least = math.ceil(np.clip(bound - 1e-6, 0, most + 1))  # HiGHS's own tolerance is 1e-6.
    return Cover(None if chosen is None or len(chosen) > most else sites[chosen], least)
