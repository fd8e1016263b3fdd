"""Decide whether k sites can keep the loss within a goal, or serve everyone within a reach."""

import math
from typing import Literal, TypeAlias

import numpy as np

from ..._model.numbers import Indices
from ..clock import Clock, LimitReachedError
from ..site_rules import Plan
from . import tuning
from .incumbent import Incumbent
from .search import Search
from .setting import Aim
from .swaps import WeightedSwaps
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
        """The loss is then the demand that is left out, and the goal is 0."""
        size = self.table.setting.size
        search = self._search(Aim(np.zeros(len(size)), aim.reach, size), 0.0)
        search.run(done := 1)
        best, swaps = search.best, None
        while not search.tree.is_finished() and done < branches:
            if swaps is None and best.choice is not None and self.k:
                swaps = WeightedSwaps(best, best.choice, self.clock)
            for _ in range(tuning.SWAPS_FOR_EACH_BRANCH * tuning.FIRST_EFFORT):
                if swaps is not None and best.loss:
                    swaps.step()
            search.run(done := done + tuning.FIRST_EFFORT)
        return self._outcome(search, 0.0)

    def _search(self, aim: Aim, goal: float) -> Search:
        instance = self.table.instance(aim, self.k)
        best = Incumbent(instance, instance.step(), goal)
        for start in self.starts:
            if best.loss > goal:
                best.try_sites(start, self.clock)
        # With the goal as its floor, the search ends at the first choice within that.
        return Search(best, goal, self.clock)

    def _outcome(self, search: Search, goal: float) -> Plan | Failure:
        if search.best.choice is not None and search.best.loss <= goal:
            return self.table.plan(search.best.choice)
        if not search.tree.is_finished():
            return "undecided"
        if search.tree.bound < math.inf:
            raise LimitReachedError("memory")
        return "impossible"
