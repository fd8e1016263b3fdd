"""The fewest sites that include one from each row."""

import math
from typing import NamedTuple

import numpy as np

from ..._kernels.optimizer import covers
from ..._model.numbers import NO_POSITIONS, Indices
from ..clock import Clock
from . import highs
from .rows import Rows


class Cover(NamedTuple):
    sites: Indices | None  # None if no cover small enough was found
    least: int  # No cover has fewer sites.


def undominated(rows: Rows) -> Rows:
    """Without the sites whose customers another site all has."""
    first, customer = covers.turned(rows.start, rows.site, rows.width)
    size = np.diff(first)
    order = np.argsort(-size, kind="stable")[: np.count_nonzero(size)]
    is_kept = covers.undominated(rows.start, first, customer, order)
    return rows.narrowed(rows.cap, np.flatnonzero(is_kept))


def without_needless(rows: Rows, sites: Indices) -> Indices:
    first, customer = covers.turned(rows.start, rows.site, rows.width)
    return sites[covers.needed(first, customer, sites.astype(np.int32), len(rows.cap)) > 0]


def smallest_cover(rows: Rows, most: int, enough: int, clock: Clock) -> Cover:
    """One of at most `most` sites. Any of at most `enough` will do. No row may be empty."""
    if not len(rows.cap):
        return Cover(NO_POSITIONS, 0)
    rows = undominated(rows)
    shortest_first = np.argsort(np.diff(rows.start), kind="stable")
    least = len(covers.apart(rows.start, rows.site, shortest_first, rows.width))
    if least > most:
        return Cover(None, least)
    greedy = covers.greedy(rows.start, rows.site, *covers.turned(rows.start, rows.site, rows.width))
    sites = without_needless(rows, greedy)
    if len(sites) <= max(enough, least):
        return Cover(sites, least)

    known, most = (sites if len(sites) <= most else None), min(most, len(sites) - 1)
    columns, column = np.unique(rows.site, return_inverse=True)
    n = len(columns)
    program = highs.Program(  # The last row keeps the number of sites within `most`.
        cost=np.ones(n),
        integers=n,
        start=np.r_[rows.start, len(column) + n],
        column=np.r_[column, np.arange(n)],
        value=np.r_[np.ones(len(column)), -np.ones(n)],
        least=np.r_[np.ones(len(rows.cap)), -most],
    )
    gap = math.inf if enough >= most else 0.99
    chosen, bound = highs.minimize(program, most + 0.5, gap, clock)
    least = max(least, math.ceil(np.clip(bound - 1e-6, 0, most + 1)))
    if chosen is None or len(chosen) > most:
        return Cover(known, least)
    return Cover(columns[chosen], least)
