"""Several sites of least summed loss on a network: the k-median, and maximal cover."""

from contextlib import suppress

import numpy as np

from ..._model.networks.arrays import NetworkArrays
from ..._model.numbers import NO_POSITIONS, TOLERANCE, Indices, are_whole
from .. import costs
from ..clock import Clock, LimitReachedError
from ..site_rules import SiteRules
from .branch_and_bound import Branching
from .covering import Covering
from .tabulating import Table, Tabulator, scattered


class LeastLoss:
    """With a radius, a vertex loses its demand if it is out of reach; without, demand x distance.

    Ask for rising k. Only the *customers* count, to whom a new site could make a difference.
    """

    def __init__(self, rules: SiteRules[NetworkArrays], radius: float | None) -> None:
        self.rules, self.network, self.is_median = rules, rules.arrays, radius is None
        network = self.network
        # Within its reach, a customer loses no more than it must.
        if radius is None:
            exact = are_whole(network.length)
            self.reach = rules.to_candidate * (1 if exact else 1 + network.tolerance)
        else:
            self.reach = costs.reaches(network, radius)
        may_gain = (rules.to_candidate <= self.reach) & (self.reach < rules.to_existing)
        self.customers = np.flatnonzero(may_gain & (network.demands > 0))
        self.demand = network.demands[self.customers]
        self.tabulator = Tabulator(rules, self.customers)
        self.tables: dict[int, Table] = {}  # the last one, by its depth
        self.sites = rules.one_for_each_piece() if self.is_median else NO_POSITIONS
        self.loss, self.is_full = self._loss(self.sites)
        self.bound = 0.0

    def best(self, k: int, clock: Clock) -> tuple[Indices, float | None]:
        """The sites, and unless they are proven best, how much less some others might lose."""
        network, rules = self.network, self.rules
        if not self.is_full:
            drawn = scattered(
                network, self.customers, np.r_[self.sites, rules.existing], k - len(self.sites)
            )
            self._offer(np.union1d(self.sites, rules.nearest_candidates(drawn)))
        self.bound = 0.0
        if self.is_median:
            self.bound = float((self.demand * rules.to_candidate[self.customers]).sum())
        with suppress(LimitReachedError):
            if not self.is_full and self.is_median:
                self._deepen(k, clock)
            elif not self.is_full:
                self._cover(k, clock)
        if self.is_full:
            return self._fewest(clock), None
        return self.sites, None if self._is_proven() else self.loss - self.bound

    def _is_proven(self) -> bool:
        return self.is_full or self.loss <= self.bound * (1 + TOLERANCE / 10)

    def _loss(self, sites: Indices) -> tuple[float, bool]:
        """Also whether all the candidates together would do no better."""
        distance = self.rules.distances(sites)[self.customers]
        is_beyond = distance > self.reach[self.customers]
        lost = self.demand * distance if self.is_median else self.demand[is_beyond]
        return float(lost.sum()), not is_beyond.any()

    def _offer(self, sites: Indices) -> None:
        loss, is_full = self._loss(sites)
        if loss < self.loss or is_full:
            self.sites = np.setdiff1d(sites, self.rules.existing)
            self.loss, self.is_full = loss, is_full

    def _deepen(self, k: int, clock: Clock) -> None:
        """Lengthen the rows until the best choice for them has no customer beyond its row."""
        candidates, deepest = self.tabulator.candidates, self.tabulator.deepest()
        depth = min(3 * candidates // k + 20, candidates)
        depth = max(depth, min(3 * depth + 10**6 // len(self.customers), deepest))
        if depth <= deepest:  # The rows for a smaller k serve this one too.
            depth = max([depth, *self.tables])
        while True:
            if depth not in self.tables:
                self.tables.clear()
                self.tables[depth] = self.tabulator.for_median(depth, 2 * self.loss, clock)
            self._search(self.tables[depth], k, clock)
            if self._is_proven() or depth >= deepest:
                return
            depth = min(4 * depth, deepest)

    def _cover(self, k: int, clock: Clock) -> None:
        table = self.tables.get(0) or self.tabulator.for_cover(self.reach, False, clock)
        if table.is_grouped:
            with suppress(LimitReachedError):
                self._search(table._replace(excess=np.inf), k, clock.share(0.4))
            del table
            table = self.tabulator.for_cover(self.reach, True, clock)
        else:
            self.tables[0] = table
        self._search(table, k, clock)

    def _search(self, table: Table, k: int, clock: Clock) -> None:
        search = Branching(table.rows, table.weight, k, clock, self._offer)
        try:
            search.start(self.sites)
            search.run(may_branch=not table.is_grouped)
        finally:
            self.bound = max(self.bound, min(search.bound - table.excess, self.loss))

    def _fewest(self, clock: Clock) -> Indices:
        """Short of the least loss that is possible, each site helps. There, fewer may do."""
        served, offset = np.zeros(len(self.network)), np.zeros(len(self.network))
        served[self.customers], offset[self.customers] = 1, -self.reach[self.customers]
        reached = self.network.with_amounts(offset, served)
        rules = SiteRules(reached, self.rules.allowed, self.rules.existing)
        self.sites = Covering(rules).fewest(0.0, clock, self.sites)[0]
        return self.sites
