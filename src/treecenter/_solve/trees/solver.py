"""A tree's answers to the questions for several sites."""

from typing import TYPE_CHECKING

from ..._model.arrays import TreeArrays
from ..._model.numbers import Indices
from .. import costs
from ..clock import Clock
from ..site_rules import Found
from .covering import Siting

if TYPE_CHECKING:
    from .summed import LeastLoss


class TreeSolver:
    """A `SiteSolver` whose answers are exact, unless the clock's deadline passes."""

    def __init__(self, tree: TreeArrays, allowed: Indices | None, existing: Indices) -> None:
        self.rules = Siting(tree, allowed, existing)
        self._least_loss: LeastLoss | None = None

    def reaching_all(self, k: int, clock: Clock, fewest: bool) -> Found:
        sites = self.rules.one_for_each_piece()
        return Found(sites, len(sites), len(sites))

    def least_radius(self, k: int, clock: Clock) -> Found:
        return self.rules.best(k, clock)

    def fewest_sites(self, radius: float, clock: Clock) -> Found:
        tree = self.rules.tree
        sites = self.rules.attempt(costs.tied(tree, radius), len(tree))
        assert sites is not None
        return Found(sites, self.rules.worst_cost(sites), len(sites))

    def least_loss(self, k: int, radius: float | None, clock: Clock, most: int) -> Found:
        from .summed import LeastLoss

        self._least_loss = self._least_loss or LeastLoss(self.rules, radius)
        sites, excess = self._least_loss.best(k, most, clock)
        return self.rules.by_loss(sites, radius, excess, "time" if excess else "proof")

    def most_covered(
        self, k: int, radius: float, needed: float | None, start: Indices, clock: Clock
    ) -> Found:
        from .summed import LeastLoss

        self._least_loss = self._least_loss or LeastLoss(self.rules, radius)
        most = self.rules.summed(self.rules.to_candidate, radius)
        enough = None if needed is None else most - needed
        sites, excess, is_decided = self._least_loss.deciding(k, enough, clock)
        return self.rules.by_loss(sites, radius, excess, "proof" if is_decided else "time")
