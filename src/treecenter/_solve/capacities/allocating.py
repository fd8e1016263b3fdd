"""Good assignments to given sites, found by local search, and sites moved to suit them."""

import numpy as np

from ..._kernels.capacities import moves
from ..._model.numbers import Indices
from ..clock import Clock
from ..optimizer.rows import by_site
from ..optimizer.tuning import LEAST_GAIN
from . import tuning
from .instance import LEFT_OUT, Choice, Instance


def allocated(instance: Instance, new: Indices, clock: Clock, turn: int = 0) -> Choice | None:
    """To the open sites and these, if a fit is found. Each `turn` may give another."""
    rows, size = instance.rows, instance.size
    sites = np.append(np.union1d(np.flatnonzero(instance.is_open), new), LEFT_OUT).astype(np.int32)
    room = np.append(instance.room[sites[:-1]], 2 * size.sum())
    if size[rows.cap == np.inf].sum() > room[:-1].sum():
        return None
    number = np.full(rows.width, -1, np.int32)
    number[sites[:-1]] = np.arange(len(sites) - 1)
    start, site, cost = moves.among_open(*rows[:4], number, tuning.NEAREST_OPEN, len(sites) - 1)
    if (start[1:] == start[:-1]).any():
        return None

    second = np.minimum(start[:-1] + 1, start[1:] - 1)
    regret = float((cost[second] - cost[start[:-1]]).sum() or cost.sum() or 1)
    search = moves.Moves(start, site, cost, size, room, tuning.EJECTIONS, LEAST_GAIN * regret, turn)
    stiffness = tuning.FIRST_STIFFNESS * regret * len(sites) / size.sum() ** 2
    for _ in range(tuning.MOST_STIFFENINGS):
        if not search.overload():
            break
        clock.check_deadline()
        search.stiffen(stiffness)
        if not (search.shift() and search.shift()):
            search.eject()
        stiffness *= tuning.STIFFENING
    else:
        return None
    search.stiffen(np.inf)
    while clock.left() and search.shift() + search.eject():
        pass
    if search.overload():
        return None
    return Choice(sites[site[search.entries()]], cost[search.entries()])


def recentered(instance: Instance, choice: Choice) -> Indices:
    """The new sites, each moved to where it would serve its customers at the least cost."""
    sites, members, bounds = by_site(choice.site)
    is_fixed = instance.is_open.view(np.uint8)
    moved = moves.recentered(
        *instance.rows[:3], instance.size, instance.room, members, bounds, sites, is_fixed
    )
    return np.sort(moved[~instance.is_open[moved]])
