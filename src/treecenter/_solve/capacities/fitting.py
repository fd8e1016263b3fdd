"""Decide whether k sites can keep the loss within a goal, or serve everyone within a reach."""

import math
from typing import Literal, TypeAlias

import numpy as np

from ..._model.numbers import Indices
from ..clock import Clock, LimitReachedError
from ..site_rules import Plan
from . import tuning
from .incumbent import Incumbent
from .instance import LEFT_OUT, Choice
from .search import Search
from .setting import Aim
from .table import Table

Failure: TypeAlias = Literal["impossible", "undecided"]


class Attempt:
    """What is impossible is so for the pairs in the table."""

    def __init__(self, table: Table, k: int, start: Indices, clock: Clock) -> None:
        """It starts from these sites, which are at most k."""
        self.table, self.k, self.clock = table, k, clock
        self.starts = [table.numbers(own) for own in (start, table.suggested) if 0 < len(own) <= k]

    def within_goal(self, aim: Aim, goal: float, branches: float) -> Plan | Failure:
        search = self._search(aim, goal)
        search.run(branches)
        return self._outcome(search, goal)

    def serving_all(self, aim: Aim, branches: float) -> Plan | Failure:
        """The loss is then the demand that is left out, and the goal is 0.

        That loss is good for a proof, but is blind to how near a site is. So between two turns of
        its search, another one counts the distances too.
        """
        size = self.table.setting.size
        search = self._search(Aim(np.zeros(len(size)), aim.reach, size), 0.0)
        search.run(1)
        effort = min(branches, tuning.FIRST_EFFORT)
        while not search.tree.is_finished():
            search.best.offer(self._guided(aim, effort))
            search.run(effort)
            if effort >= branches:
                break
            effort = branches if branches < math.inf else tuning.MORE_EFFORT * effort
        return self._outcome(search, 0.0)

    def _search(self, aim: Aim, goal: float) -> Search:
        instance = self.table.instance(aim, self.k)
        best = Incumbent(instance, instance.is_whole(), goal)
        for start in self.starts:
            if best.loss > goal:
                best.try_sites(start, self.clock)
        return Search(best, goal, self.clock)  # With this floor, any choice within the goal ends it.

    def _guided(self, aim: Aim, branches: float) -> Choice | None:
        """A customer near the end of its reach loses a part of what it would if it were left out."""
        size, distance = self.table.setting.size, self.table.rows.cost
        reach = np.minimum(aim.reach, distance.max(initial=0))
        instance = self.table.instance(Aim(1 / np.where(reach > 0, reach, 1), aim.reach, size), self.k)
        rows = instance.rows
        rows.cost[:] **= tuning.GUIDING_POWER
        rows.cost[:] *= np.repeat(tuning.GUIDING_SHARE * size, np.diff(rows.start))
        best = Incumbent(instance, False)
        for start in self.starts or [self.table.sites[:0]]:
            best.try_sites(start, self.clock)
        Search(best, 0.0, self.clock).run(branches, lambda: best.fullest is not None and best.least_out == 0)
        if best.fullest is None:
            return None
        self.starts = [instance.new_sites(best.fullest.site)]
        return Choice(best.fullest.site, np.where(best.fullest.site == LEFT_OUT, size, 0))

    def _outcome(self, search: Search, goal: float) -> Plan | Failure:
        if search.best.choice is not None and search.best.loss <= goal:
            return self.table.plan(search.best.choice)
        if not search.tree.is_finished():
            return "undecided"
        if search.tree.bound < math.inf:
            raise LimitReachedError("memory")
        return "impossible"
