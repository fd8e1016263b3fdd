"""From a network to the rows of a k-median or a maximal cover, within a bound on memory.

Rows never overstate a loss. A row that is cut short caps the loss at its last cost. Where even
short rows are too many, nearby customers share the row of one of them, which is at most their
distance from it too high.
"""

from typing import NamedTuple

import numpy as np

from ..._model.networks.arrays import NetworkArrays
from ..._model.numbers import Floats, Indices
from .. import progress
from ..clock import Clock, LimitReachedError
from ..site_rules import SiteRules
from .rows import MOST_ENTRIES, Rows, candidate_finder, stacked
from .set_cover import undominated


class Table(NamedTuple):
    rows: Rows
    weight: Floats  # the demand behind each row
    excess: float  # by how much the rows may overstate the loss
    is_grouped: bool


class Groups(NamedTuple):
    leaders: Indices
    of_customer: Indices
    away: Floats  # each customer's distance from its leader


def scattered(network: NetworkArrays, customers: Indices, first: Indices, most: int) -> Indices:
    """Customers drawn by demand times distance from those before, as k-means++ draws them."""
    random, drawn = np.random.default_rng(0), customers[:0]
    while len(drawn) < most:
        away = network.nearest(np.r_[first, drawn])[0][customers]
        chance = network.demands[customers] * np.minimum(away, network.lengths.sum())
        wanted = min(most - len(drawn), len(drawn) // 2 + 1, np.count_nonzero(chance))
        if not wanted:
            break
        luck = chance / chance.max() / random.exponential(size=len(chance))
        drawn = np.r_[drawn, customers[np.argsort(-luck, kind="stable")[:wanted]]]
    return drawn


class Tabulator:
    def __init__(self, rules: SiteRules[NetworkArrays], customers: Indices) -> None:
        self.rules, self.network, self.customers = rules, rules.arrays, customers
        self.finder = candidate_finder(rules)
        self.candidates = len(self.network) if rules.allowed is None else len(rules.allowed)

    def deepest(self) -> int:
        """The longest rows that every customer could have."""
        if self.candidates * len(self.customers) <= MOST_ENTRIES // 2:
            return self.candidates
        searched = MOST_ENTRIES // len(self.customers)
        return min(searched * self.candidates // len(self.network), self.candidates)

    def for_median(self, depth: int, ceiling: float, clock: Clock) -> Table:
        """With `depth` candidates in a row, and no loss above the ceiling."""
        network, demand = self.network, self.network.demands[self.customers]
        leaders, of_customer, away = self._groups(depth)
        weight = np.bincount(of_customer, demand, len(leaders)).astype(np.float64)
        cap = np.minimum(weight * self.rules.to_existing[leaders], ceiling)
        if self.candidates < len(leaders) and depth == self.candidates:
            rows = self._from_candidates(leaders, cap, clock)
            rows.cost[:] *= np.repeat(weight, np.diff(rows.start))
        else:
            sites, costs = [], []
            for i, v in enumerate(leaders.tolist()):
                _pause(i, len(leaders), clock)
                site, distance = self.finder.around(v, cap.item(i) / weight.item(i), depth)
                sites.append(site)
                costs.append(weight[i] * distance)
                if len(site) == depth < self.candidates:
                    cap[i] = min(cap[i], costs[-1][-1])
            rows = stacked(sites, costs, cap, len(network))
            del sites, costs
        return Table(rows.narrowed(cap), weight, float((demand * away).sum()), bool(away.any()))

    def for_cover(self, reach: Floats, hopeful: bool, clock: Clock) -> Table:
        """Only if `hopeful`, a group's row allows for where its members may be, and is a bound."""
        network, customers = self.network, self.customers
        if self.deepest() == self.candidates < len(customers):
            rows = self._from_candidates(customers, np.nextafter(reach[customers], np.inf), clock)
            rows = rows.narrowed(rows.cap)
            weight = np.array(network.demands[customers])
            rows = rows._replace(cost=np.zeros(len(rows.site)), cap=weight)
            return Table(undominated(rows), weight, 0.0, False)

        some = customers[:: len(customers) // 30 + 1].tolist()
        sizes = [len(self.finder.around(v, reach[v], len(network))[0]) for v in some]
        leaders, of_customer, away = self._groups(int(1.5 * np.mean(sizes)) + 1)
        limit = reach[customers] + away if hopeful else reach[customers]
        order = np.lexsort((limit, of_customer))
        limit, demand = limit[order], network.demands[customers[order]]
        bounds = np.searchsorted(of_customer[order], np.arange(len(leaders) + 1)).tolist()
        sites, costs, room = [], [], 1.2 * MOST_ENTRIES
        for i, v in enumerate(leaders.tolist()):
            _pause(i, len(leaders), clock)
            own = slice(bounds[i], bounds[i + 1])
            site, distance = self.finder.around(v, limit[own][-1], len(network))
            lost = np.concatenate(([0], demand[own].cumsum()))
            sites.append(site)
            costs.append(lost[limit[own].searchsorted(distance)])
            if (room := room - len(site)) < 0:
                raise LimitReachedError
        weight = np.add.reduceat(demand, bounds[:-1])
        rows = stacked(sites, costs, weight, len(network))
        del sites, costs
        return Table(rows if rows.cost.any() else undominated(rows), weight, 0.0, bool(away.any()))

    def _groups(self, depth: int) -> Groups:
        network, customers = self.network, self.customers
        if depth <= self.deepest():
            return Groups(customers, np.arange(len(customers)), np.zeros(len(customers)))
        most = MOST_ENTRIES * self.candidates // (depth * len(network))
        first = customers[np.unique(network.pieces()[customers], return_index=True)[1]]
        away, leader = network.nearest(np.r_[first, scattered(network, customers, first, most)])
        leaders, of_customer = np.unique(leader[customers], return_inverse=True)
        return Groups(leaders, of_customer, away[customers])

    def _from_candidates(self, customers: Indices, cap: Floats, clock: Clock) -> Rows:
        """Every distance, by a search from each of a few candidates."""
        allowed = np.arange(self.candidates) if self.rules.allowed is None else self.rules.allowed
        distance = np.empty((len(customers), len(allowed)))
        for i, v in enumerate(allowed.tolist()):
            _pause(i, len(allowed), clock)
            distance[:, i] = self.network.graph.distances(v)[customers]
        order = np.argsort(distance, kind="stable")
        site, cost = allowed.astype(np.int32)[order], np.take_along_axis(distance, order, 1)
        start = np.arange(len(customers) + 1, dtype=np.int64) * len(allowed)
        return Rows(start, site.ravel(), cost.ravel(), cap, len(self.network))


def _pause(done: int, searches: int, clock: Clock) -> None:
    clock.check()
    if not done % 100:
        progress.note(f"{done:,} of {searches:,} searches")
