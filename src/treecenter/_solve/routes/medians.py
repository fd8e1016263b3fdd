"""The path median of a network: local search on a few groups, then branch and bound on a table."""

from ..._model.numbers import Floats
from ..clock import Clock, LimitReachedError
from . import tuning
from .branching import BranchAndBound
from .incumbent import Incumbent
from .paths import WithCycles
from .solver import NetworkRouteSolver
from .table import CostTable
from .walks import Walks


class PathMedianSolver(NetworkRouteSolver):
    def __init__(self, network: WithCycles, server: int) -> None:
        super().__init__(network, server)
        self.table: CostTable | None = None

    def combined(self, cost: Floats) -> float:
        return float(cost.sum())

    def search(self, best: Incumbent, clock: Clock) -> None:
        if self.table is None:
            self._start(best, clock.overtime())
            self.table = CostTable(self.paths, self._columns(), clock)
        clock.check()
        walks = Walks(self.table, self.limit, best)
        walks.polish(clock)
        branching = BranchAndBound(walks)
        try:
            branching.run(clock)
        finally:
            self.bound = max(self.bound, branching.bound() - self.table.slack)
        if not self.table.is_exact:
            raise LimitReachedError("memory")

    def _start(self, best: Incumbent, clock: Clock) -> None:
        """A good route from a few plain searches."""
        Walks(CostTable(self.paths, tuning.FIRST_GROUPS, clock), self.limit, best).polish(clock)

    def _columns(self) -> int:
        n, customers = len(self.network), int((self.network.demands > 0).sum())
        if n * customers <= tuning.MOST_COSTS:
            return customers
        return max(tuning.MOST_GROUPED_COSTS // n, tuning.FIRST_GROUPS)
