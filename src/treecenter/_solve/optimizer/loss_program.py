"""The least loss of k sites as an integer program, in the form of Elloumi (2010).

Each distinct cost in a customer's row has a variable, which is 1 while no site that cheap is open.
"""

import numpy as np

from ..._model.numbers import Indices
from ..clock import Clock
from . import highs, tuning
from .rows import Rows


def solved(rows: Rows, k: int, goal: float, clock: Clock) -> tuple[Indices | None, float]:
    """The best sites found that lose no more than the goal, and a bound on any loss."""
    sites, column = rows.columns()
    customer = rows.customer_of_entries()
    is_first = np.diff(customer, prepend=-1) != 0
    begins = is_first | (np.diff(rows.cost, prepend=0) != 0)
    cost, is_first, cap = rows.cost[begins], is_first[begins], rows.cap[customer[begins]]
    rise = np.where(np.roll(is_first, -1), cap, np.roll(cost, -1)) - cost
    constant = rows.loss(sites)

    # A level's variable, plus its sites, is at least the variable before it, or 1.
    levels, later = np.arange(len(cost)), np.flatnonzero(~is_first)
    row = np.r_[np.cumsum(begins) - 1, levels, later, np.full(len(sites), len(levels))]
    column = np.r_[column, len(sites) + levels, len(sites) + later - 1, np.arange(len(sites))]
    value = np.r_[np.ones(len(begins) + len(levels)), -np.ones(len(later) + len(sites))]
    order, scale = np.argsort(row, kind="stable"), tuning.OBJECTIVE_SCALE / goal
    program = highs.Program(
        np.r_[np.zeros(len(sites)), rise * scale],
        len(sites),
        np.r_[0, np.cumsum(np.bincount(row))],
        column[order],
        value[order],
        np.r_[is_first, -k].astype(np.float64),
    )
    chosen, bound = highs.minimize(program, (goal - constant) * scale, tuning.OBJECTIVE_GAP, clock)
    return None if chosen is None else sites[chosen], constant + bound / scale
