"""The search for the least loss, in which branch and bound takes turns with local search."""

from ..clock import Clock
from . import tuning
from .allocating import priced
from .branch_and_bound import BranchAndBound
from .incumbent import Incumbent
from .neighbourhoods import Neighbourhoods
from .relaxation import Duals, first_duals


class Search:
    """Turns go by counted work, so that a proven answer does not depend on the machine's speed."""

    def __init__(self, best: Incumbent, floor: float, clock: Clock) -> None:
        """No choice loses less than the floor."""
        self.best = best
        self.tree = BranchAndBound(best, _start(best, clock), floor, tuning.ROOT_PACE, clock)
        self.neighbourhoods = Neighbourhoods(best, clock)
        self._lead = 0.0  # the work by which the tree is ahead

    def run(self, branches: float) -> None:
        """Until the proof, or until it has had so many branches in all."""
        tree, near = self.tree, self.neighbourhoods
        while not tree.is_finished() and tree.branches + near.branches < branches:
            self.step()

    def step(self) -> None:
        """Raises `LimitReachedError` if time runs out."""
        tree, near = self.tree, self.neighbourhoods
        if self._lead > 0 and near.are_useful():
            before = near.work
            near.step(tree.duals)
            rarity = min(1 + near.idle / tuning.PATIENCE, tuning.RAREST)
            self._lead -= rarity * (near.work - before)
        else:
            before = tree.work
            tree.step()
            self._lead += tree.work - before


def _start(best: Incumbent, clock: Clock) -> Duals:
    """Where no choice of sites is left, their prices give nearly the best multipliers."""
    instance, duals = best.instance, first_duals(best.instance)
    free = instance.free_sites()
    if len(free) > instance.k or best.choice is None or not instance.rows.cost.any():
        return duals
    if instance.has_one_size() or (found := priced(instance, free, clock)) is None:
        return duals
    return duals._replace(multiplier=found[0], price=found[1])
