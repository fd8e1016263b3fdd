"""The path median of a network: local search on a few groups, then branch and bound on a table."""

from ..._model.numbers import Floats
from ..clock import Clock, LimitReachedError
from . import tuning
from .branching import BranchAndBound
from .incumbent import Incumbent
from .paths import WithCycles
from .solver import NetworkRouteSolver
from .table import CostTable
from .table_search import TableSearch


class PathMedianSolver(NetworkRouteSolver):
    def __init__(self, network: WithCycles, server: int) -> None:
        super().__init__(network, server)
        self.table: CostTable | None = None

    def combined(self, cost: Floats) -> float:
        return float(cost.sum())

    def search(self, best: Incumbent, clock: Clock) -> None:
        if self.table is None:
            first = CostTable(self.paths, tuning.FIRST_GROUPS, clock.overtime())
            TableSearch(first, self.limit, best).start(clock.overtime())
            del first  # On a large network, even this one takes much memory.
            self.table = CostTable(self.paths, self._columns(), clock)
        search = TableSearch(self.table, self.limit, best)
        search.start(clock)
        branching = BranchAndBound(search)
        try:
            branching.run(clock)
        finally:
            self.bound = max(self.bound, branching.bound() - self.table.slack)
        if not self.table.is_exact:
            raise LimitReachedError("memory")

    def _columns(self) -> int:
        n, customers = len(self.network), int((self.network.demands > 0).sum())
        if n * customers <= tuning.MOST_COSTS:
            return customers
        return max(tuning.MOST_GROUPED_COSTS // n, tuning.FIRST_GROUPS)
