"""What each customer pays with a site at each vertex; or each group of near customers."""

import numpy as np

from ..._kernels.routes import totals
from ..._model import progress
from ..._model.networks.graph import Adjacency
from ..._model.numbers import Floats, Indices
from ..clock import Clock
from ..optimizer.grouping import nearest_leaders
from . import tuning
from .paths import Route, ShortestPaths


class CostTable:
    """`cost` has a row for each vertex, and at most about so many `columns`.

    If there are more customers, each group counts as if it all lived at its leader. By the triangle
    inequality, no route's true total is then less than its total here, less the `slack`.
    """

    def __init__(self, paths: ShortestPaths, columns: int, clock: Clock) -> None:
        self.paths, network = paths, paths.network
        customers = np.flatnonzero(network.demands)
        leader: Indices = customers
        self.is_exact, self.slack = len(customers) <= columns, 0.0
        if not self.is_exact:
            away, leader = nearest_leaders(
                network, network.reversed().nearest, customers, columns, clock
            )
            is_led = away < np.inf  # Who has no way to a leader counts for nothing.
            customers, leader = customers[is_led], leader[is_led]
            self.slack = float(network.demands[customers] @ away[is_led])
        leaders, group = np.unique(leader, return_inverse=True)
        n, width = len(network), len(leaders) + -len(leaders) % 4  # as the kernel needs it
        self.demand = np.bincount(group, network.demands[customers], width)
        self.fixed = np.bincount(group, (network.demands * network.offsets)[customers], width)

        self.cost, self.nothing_open = np.zeros((n, width)), np.full(width, np.inf)
        if len(leaders) > paths.searches.few:
            paths.searches.hierarchy(n, clock)  # The search will need as much.
        step = max(tuning.COSTS_AT_ONCE // n, 16)
        for first in range(0, len(leaders), step):
            progress.note(f"the costs of {first:,} of {len(leaders):,} customers")
            own = slice(first, min(first + step, len(leaders)))
            distance = paths.searches.table(np.arange(n), leaders[own], clock)
            self.cost[:, own] = distance.T * self.demand[own] + self.fixed[own]

        self.median = int(paths.stand_in[self.cost.sum(axis=1).argmin()])
        self.gain = self.backward_gain = self.gains_of(paths.arcs, self.nothing_open, clock)
        if paths.is_directed:
            self.backward_gain = self.gains_of(paths.backward_arcs, self.nothing_open, clock)

    def gains_of(self, arcs: Adjacency, cap: Floats, clock: Clock) -> Floats:
        return totals.arc_gains(arcs.start, arcs.neighbour, self.cost, cap, clock.check)

    def row_of(self, vertices: Indices) -> Floats:
        """Each column's least cost with sites at all these vertices."""
        row, step = self.nothing_open, max(tuning.COSTS_AT_ONCE // self.cost.shape[1], 1)
        for first in range(0, len(vertices), step):
            row = np.minimum(row, self.cost[vertices[first : first + step]].min(axis=0))
        return row

    def total(self, route: Route) -> float:
        return float(self.row_of(route.vertices).sum())
