"""The search for the least loss, in which branch and bound takes turns with local search."""

import math
from collections.abc import Callable

from ..clock import Clock
from . import tuning
from .branch_and_bound import BranchAndBound
from .incumbent import Incumbent
from .neighbourhoods import Neighbourhoods
from .relaxation import first_duals


class Search:
    """Turns go by counted work, so that a proven answer does not depend on the machine."""

    def __init__(self, best: Incumbent, floor: float, clock: Clock) -> None:
        self.best = best
        self.tree = BranchAndBound(best, first_duals(best.instance), floor, tuning.ROOT_PACE, clock)
        self.neighbourhoods = Neighbourhoods(best, clock)

    def run(self, branches: float = math.inf, tell: Callable[[], None] = lambda: None) -> None:
        """Until the proof, or for so many branches. Raises `LimitReachedError` if time runs out."""
        tree, near = self.tree, self.neighbourhoods
        debt = 0.0
        while not tree.is_finished() and tree.branches + near.branches < branches:
            tell()
            if debt > 0 and near.are_useful():
                before = near.work
                near.step(tree.duals)
                debt -= (near.work - before) * min(1 + near.idle / tuning.PATIENCE, tuning.RAREST)
            else:
                before = tree.work
                tree.step()
                debt += tree.work - before
