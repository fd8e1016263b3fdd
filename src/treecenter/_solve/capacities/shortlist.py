"""The table for a search. Where it cannot hold every candidate, it has a shortlist."""

from contextlib import suppress

import numpy as np

from ..._model.numbers import Indices
from ..clock import Clock, LimitReachedError
from ..optimizer.grouping import grouped
from ..optimizer.problem import Problem
from . import tuning
from .incumbent import Incumbent
from .instance import sums_by_site
from .search import Search
from .setting import Aim, Setting
from .table import Table, affordable


def table_for(setting: Setting, aim: Aim, k: int, needed: Indices, clock: Clock) -> Table:
    """It has the `needed` sites, which are good ones to start from."""
    most, depth = affordable(setting, aim.reach, k, clock)
    if most == len(setting.sites):
        return Table(setting, setting.sites, aim.reach, depth, clock)
    share = clock.share(tuning.SHARE_FOR_GROUPS)
    own = setting.total_within() if aim.serves_all() else aim
    suggested = _chosen_on_groups(setting, own, setting.roomy(needed, k), share)
    shortlist = setting.with_drawn(np.union1d(needed, suggested), most)
    table = Table(setting, shortlist, aim.reach, depth, clock)
    table.suggested = suggested
    return table


def _chosen_on_groups(setting: Setting, aim: Aim, start: Indices, clock: Clock) -> Indices:
    """Better sites than those of the start, where near customers count as one."""
    groups = max(tuning.GROUPS, tuning.GROUPS_FOR_EACH_SITE * (len(start) + len(setting.existing)))
    columns = min(groups, tuning.MOST_ENTRIES // groups)
    if not 0 < 2 * len(start) <= columns:
        return start
    best = None
    with suppress(LimitReachedError):
        group = grouped(Problem(setting.rules, setting.travel()), setting.customers, groups, clock)
        order = np.random.default_rng(0).permutation(len(group))
        member = order[np.unique(group[order], return_index=True)[1]]
        amounts = setting.size, aim.weight, aim.cap
        size, weight, cap = (sums_by_site(group, own, len(member)) for own in amounts)
        summary = setting._replace(customers=setting.customers[member], size=size)
        aim = Aim(weight, aim.reach[member], cap)
        table = Table(summary, setting.with_drawn(start, columns), aim.reach, columns, clock)
        best = Incumbent(table.instance(aim, len(start)), 0.0)
        best.try_sites(table.numbers(start), clock)
        if best.choice is not None:
            Search(best, 0.0, clock).run(tuning.BRANCHES_ON_GROUPS)
    if best is None or best.choice is None:
        return start
    return table.sites[best.instance.new_sites(best.choice.site)]
