"""From a plan that fits to the one of least loss, with a bound."""

import math
from contextlib import suppress

import numpy as np

from ..._model import progress
from ..._model.numbers import Floats, Indices
from ..._model.results.record import Stop
from ..clock import Clock, LimitReachedError
from ..optimizer.tuning import ALMOST_ONE, WHOLE_UP_TO
from ..site_rules import Plan
from . import tuning
from .allocating import allocated, polished, refilled
from .incumbent import Incumbent
from .instance import LEFT_OUT
from .relaxation import Relaxation
from .search import Search
from .setting import Aim, Setting
from .table import Table, table_of


def minimized(
    table: Table, aim: Aim, k: int, plan: Plan, floor: float, clock: Clock
) -> tuple[Plan, float, Stop]:
    """The best plan found, a bound on the loss of any better one, and what would end a search."""
    instance = table.instance(aim, k)
    best = Incumbent(instance, instance.step())
    best.offer(start := table.choice(plan, aim))
    search = None
    stopped: Stop = "memory"  # If it ends in time and unproven, the table or the tree fell short.
    try:
        if len(table.suggested):
            best.try_sites(table.numbers(table.suggested), clock)
        best.go_on_from(start, clock)
        search = Search(best, floor, clock)
        while not search.tree.is_finished():
            progress.note(f"with capacities, a gap of {1 - search.tree.bound / best.loss:.2%}")
            search.step()
    except LimitReachedError as limit:
        stopped = limit.reason
    assert best.choice is not None
    bound = floor
    if search is not None and table.is_complete(aim):
        bound = search.tree.bound
        if bound < WHOLE_UP_TO * best.step:
            bound = best.step * math.ceil(bound / best.step - (1 - ALMOST_ONE) / 2)
    elif search is not None and table.has_every_site():
        # No site beyond a row's horizon gains from a multiplier that is below the cost there.
        is_cut = table.horizon < np.inf
        cap = np.where(is_cut, aim.weight * np.where(is_cut, table.horizon, 0), aim.cap)
        bound = max(floor, Relaxation(instance.with_caps(cap), search.tree.duals).bound)
    return table.plan(polished(instance, best.choice, clock), plan), bound, stopped


def compact_cover(setting: Setting, aim: Aim, new: Indices, clock: Clock) -> Plan | None:
    """For a maximal cover from these sites: serve the near customers first, and then fill up."""
    if not len(new) + len(setting.existing):
        return None
    with suppress(LimitReachedError):
        table = table_of(setting, new, aim.reach, clock)
        weight = tuning.NEARNESS * aim.cap / (table.rows.cost.max(initial=0) or 1)
        instance = table.instance(aim._replace(weight=weight), len(new))
        if (near := allocated(instance, table.numbers(new), clock)) is not None:
            choice = table.choice(table.plan(near), aim)
            return table.plan(refilled(table.instance(aim, len(new)), choice, clock))
    return None


def with_shorter_trips(setting: Setting, plan: Plan, reach: Floats, clock: Clock) -> Plan:
    """Keep the sites and who is served, and lower the total within the reach."""
    served, new = np.flatnonzero(plan.site != LEFT_OUT), setting.new_sites(plan)
    if not len(served):
        return plan
    own = setting._replace(customers=setting.customers[served], size=setting.size[served])
    part = Plan(plan.site[served], plan.distance[served])
    aim = own.total_within()._replace(reach=reach[served])
    try:
        table = table_of(own, new, aim.reach, clock.overtime())
    except LimitReachedError:
        return plan
    instance = table.instance(aim, len(new))
    best = Incumbent(instance, instance.step())
    best.offer(table.choice(part, aim))
    with suppress(LimitReachedError):
        best.try_sites(table.numbers(new), clock)
        if not instance.has_one_size():
            Search(best, 0.0, clock).run(tuning.TIDYING_BRANCHES)
    assert best.choice is not None
    site, distance = plan.site.copy(), plan.distance.copy()
    site[served], distance[served] = table.plan(polished(instance, best.choice, clock), part)
    return Plan(site, distance)
