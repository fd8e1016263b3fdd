"""The set covering problem: the fewest sites that include one from each row."""

import math
from typing import NamedTuple

import numpy as np

from ..._kernels.optimizer import covers, exhaustive, weighting
from ..._model.numbers import NO_POSITIONS, Indices
from ..clock import Clock
from . import highs, tuning
from .packing import fractional_packing
from .rows import BothWays, Rows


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


def smallest_cover(
    rows: Rows, most: int, enough: int, clock: Clock, effort: float = math.inf
) -> Cover:
    """The smallest cover, if it has at most `most` sites. Any of at most `enough` sites will do.

    No row may be empty. The methods are tried from the quickest on: a packing for a bound, the
    greedy cover, a short depth-first search, local search, and a fractional packing. With a finite
    `effort`, which is for the local search, the question may stay open. Else HiGHS settles it.
    """
    if not len(rows.cap):
        return Cover(NO_POSITIONS, 0)
    rows = without_dominated(rows, clock)
    shortest_first = np.argsort(np.diff(rows.start), kind="stable")
    least = len(covers.packing(rows.start, rows.site, shortest_first, rows.width))
    if least > most:
        return Cover(None, least)
    both_ways = rows.both_ways()
    best = without_redundant(rows, covers.greedy(*both_ways))
    if len(best) > max(enough, least):
        search = exhaustive.CoverSearch(*both_ways, shortest_first)
        given = min(most, len(best) - 1), max(enough, least), tuning.COVER_SEARCH_WORK
        found, is_complete = search.run(*given)
        best = found if len(found) else best
        if is_complete:
            least = min(len(best), most + 1)
    if len(best) > max(enough, least) and least <= most:
        own = effort if effort < math.inf else 1
        best = _by_local_search(both_ways, best, max(enough, least), own, clock)
    if len(best) > max(enough, least) and least <= most:
        least = max(least, fractional_packing(both_ways, min(most + 1, len(best)), clock))
    if len(best) > max(enough, least) and least <= most and effort == math.inf:
        sites, bound = _by_highs(rows, min(most, len(best) - 1), max(enough, least), clock)
        best, least = best if sites is None else sites, max(least, bound)
    return Cover(best if len(best) <= most else None, least)


def _by_local_search(
    both_ways: BothWays, best: Indices, enough: int, effort: float, clock: Clock
) -> Indices:
    """Ever smaller covers, until one has `enough` sites or the next takes too long."""
    search = weighting.WeightedSearch(*both_ways, best.astype(np.int32))
    work = int(effort * tuning.LOCAL_SEARCH_PASSES * len(both_ways.site))
    left = work
    while len(best) > enough and left > 0 and clock.left():
        found = search.run(len(best) - 1, min(left, tuning.LOCAL_SEARCH_PAUSE))
        best, left = (best, left - tuning.LOCAL_SEARCH_PAUSE) if found is None else (found, work)
    return best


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
