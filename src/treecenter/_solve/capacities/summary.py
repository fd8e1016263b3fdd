"""Where no table can hold every candidate: a shortlist, chosen on groups of near customers."""

from contextlib import suppress

import numpy as np

from ..._model.numbers import Indices
from ..clock import Clock, LimitReachedError
from ..optimizer.grouping import grouped
from . import tuning
from .incumbent import Incumbent
from .search import Search
from .setting import Aim, Setting
from .table import Table


def with_drawn(setting: Setting, sites: Indices, most: int) -> Indices:
    """These sites, and up to `most` in all. Candidates near much demand are the likeliest."""
    rules = setting.problem.rules
    near = np.bincount(rules.nearest_candidates(setting.customers), setting.size, len(setting.room))
    others = np.setdiff1d(setting.sites, sites)
    chance = (near[others] + near[setting.sites].mean()) * setting.room[others]
    luck = chance / np.random.default_rng(0).exponential(size=len(others))
    return np.union1d(sites, others[np.argsort(-luck)[: max(most - len(sites), 0)]])


def chosen_on_groups(setting: Setting, aim: Aim, start: Indices, k: int, clock: Clock) -> Indices:
    """Good sites, or else those of the start. Each group counts as one customer, at a member."""
    groups = max(tuning.GROUPS, tuning.GROUPS_FOR_EACH_SITE * (k + len(setting.existing)))
    columns = min(groups, tuning.MOST_ENTRIES // groups)
    if columns < 2 * k or not k:
        return start
    with suppress(LimitReachedError):
        group = grouped(setting.problem, setting.customers, groups, clock)
        order = np.random.default_rng(0).permutation(len(group))
        member = order[np.unique(group[order], return_index=True)[1]]
        size, weight, cap = (np.bincount(group, own) for own in (setting.size, aim.weight, aim.cap))
        summary = setting._replace(customers=setting.customers[member], size=size)
        aim = Aim(weight, aim.reach[member], cap)
        table = Table(summary, with_drawn(setting, start, columns), aim.reach, columns, clock)
        best = Incumbent(table.instance(aim, k), False)
        with suppress(LimitReachedError):
            best.try_sites(table.number[start], clock)
            if best.choice is not None:
                Search(best, 0.0, clock).run(tuning.FIRST_EFFORT)
        if best.choice is not None:
            return table.sites[best.instance.new_sites(best.choice.site)]
    return start
