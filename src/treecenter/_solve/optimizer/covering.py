"""Several sites of least worst cost on a network, or the fewest for a radius.

Cover a small sample of the customers, move each site to the middle of those that it serves, and add
the customers that are still missed. What cannot cover the sample cannot cover everyone.
"""

import math
from contextlib import suppress

import numpy as np

from ..._kernels.optimizer import covers, losses
from ..._model.networks.arrays import NetworkArrays
from ..._model.numbers import NO_POSITIONS, Floats, Indices
from .. import costs, progress
from ..clock import Clock, LimitReachedError
from ..site_rules import SiteRules
from .rows import MOST_ENTRIES, Rows, by_site, candidate_finder, stacked
from .set_cover import smallest_cover, without_needless


class Covering:
    """Ask for rising k, or for one radius. The sample is kept from one k to the next."""

    def __init__(self, rules: SiteRules[NetworkArrays]) -> None:
        self.rules, self.network = rules, rules.arrays
        self.least_costs = self._costs(rules.to_candidate)
        self.finder = candidate_finder(rules)
        self.sample = stacked([], [], np.empty(0), len(self.network))
        self.is_sampled = np.zeros(len(self.network), bool)
        self.ceiling = math.inf  # The sample has every cost up to this.
        self.clock = Clock(0)
        # The least radius so far with at most k sites.
        self.k, self.best, self.radius = 0, rules.one_for_each_piece(), math.inf

    def least_radius(self, k: int, clock: Clock) -> tuple[Indices, float | None]:
        """The sites, and a bound on the radius unless they are proven best."""
        self.k, self.clock, lower = k, clock, self.rules.floor
        self._worst_off(self._spread(self.best, lower, k), lower)
        is_whole, is_close = costs.is_whole(self.network, self.radius), False
        with suppress(LimitReachedError):
            while costs.tied(self.network, lower) < self.radius:
                progress.note(f"{k:,} sites: a radius between {lower:.6g} and {self.radius:.6g}")
                self._lower_ceiling(costs.tied(self.network, self.radius))
                radius = self.radius * (1 - self.network.tolerance / 2)
                if is_whole:
                    radius = self.radius - 1
                if not is_close:
                    radius = min(radius, (lower + self.radius) / 2)
                # After a miss, the best so far may well be the best: try just below it.
                is_close = not self._is_possible(radius)
                if is_close:
                    lower = self._next_cost(radius)
            self._lower_ceiling(costs.tied(self.network, self.radius))
            return self._fewer(self.best, self.ceiling, 0)[0], None
        return self._spread(self.best, lower, k), lower

    def fewest(
        self, radius: float, clock: Clock, known: Indices | None = None
    ) -> tuple[Indices, int]:
        """The fewest sites found that keep every cost within the radius, and a bound on that."""
        self.clock, self.ceiling = clock, radius * 1.25
        best = self._spread(NO_POSITIONS, radius, len(self.network)) if known is None else known
        with suppress(LimitReachedError):
            if 20 < len(best) < np.count_nonzero(self.network.demands):
                self._sample_widely(radius, 40 * len(best))
        return self._fewer(best, radius, len(self.rules.one_for_each_piece()), quick_first=True)

    def _fewer(
        self, best: Indices, radius: float, least: int, quick_first: bool = False
    ) -> tuple[Indices, int]:
        with suppress(LimitReachedError):
            while least < len(best):
                self.clock.check()
                progress.note(f"between {least:,} and {len(best):,} sites")
                most = len(best) - 1
                enough = most if quick_first else least
                quick_first = False
                sites, bound = smallest_cover(self._within(radius), most, enough, self.clock)
                least = max(least, bound)
                if sites is not None:
                    sites = self._completed(sites, radius, len(self.network))
                    assert sites is not None
                    best = min(best, sites, key=len)
        return best, min(least, len(best))

    def _is_possible(self, radius: float) -> bool:
        sites: Indices | None = self.best
        while sites is None or self._completed(sites, radius, self.k) is None:
            self.clock.check()
            sites, least = smallest_cover(self._within(radius), self.k, self.k, self.clock)
            if least > self.k:
                return False
        return True

    def _completed(self, sites: Indices, radius: float, most: int) -> Indices | None:
        """Move and add sites until they cover everyone. None if that takes more than `most`."""
        while (moved := self._covering_sample(sites, radius, most)) is not None:
            sites = moved if most <= self.k else without_needless(self._within(radius), moved)
            if not len(missed := self._worst_off(sites, radius, skip_sample=True)):
                return sites
            self._add(missed)
        return None

    def _covering_sample(self, sites: Indices, radius: float, most: int) -> Indices | None:
        sample, before = self.sample, math.inf
        for turn in range(len(sample.cap) + 8):
            serving = sample.two_best(sites)[0]
            if turn < 8:
                _, members, bounds = by_site(np.where(sample.cap > radius, serving, np.int32(-1)))
                sites = np.unique(losses.middles(*sample[:3], members, bounds, sample.width))
            cost = sample.two_best(sites)[1]
            missed = np.flatnonzero(cost > radius)
            if not len(missed):
                return sites
            if len(sites) < most:
                missed = missed[np.argsort(-cost[missed], kind="stable")]
                missed = covers.apart(sample.start, sample.site, missed, sample.width)
                sites = np.union1d(sites, sample.site[sample.start[missed[: most - len(sites)]]])
            elif (left := float(np.minimum(cost[missed], 2 * self.ceiling).sum())) < before:
                before = left
            else:
                break
        return None

    def _costs(self, distance: Floats) -> Floats:
        return self.network.costs(np.where(self.network.demands > 0, distance, 0))

    def _worst_off(
        self, sites: Indices, radius: float, each: int = 1, skip_sample: bool = False
    ) -> Indices:
        """The costliest customers beyond the radius, so many of each site. Notes a best radius."""
        distance, site = self.network.nearest(np.r_[sites, self.rules.existing])
        cost = self._costs(distance)
        if len(sites) <= self.k and cost.max() < self.radius:
            self.best, self.radius = sites, float(cost.max())
        is_missed = cost > np.maximum(self.least_costs, radius)
        missed = np.flatnonzero(is_missed & ~self.is_sampled if skip_sample else is_missed)
        missed = missed[np.argsort(-cost[missed], kind="stable")]
        area = np.where(distance < np.inf, site, -1 - self.network.pieces())[missed]
        order = np.argsort(area, kind="stable")
        rank = np.arange(len(order)) - np.searchsorted(area[order], area[order])
        return missed[np.sort(order[rank < each])]

    def _spread(self, sites: Indices, radius: float, most: int) -> Indices:
        """Quickly: add sites at the customers that are worst off, in rounds."""
        turn = 0
        while len(sites) < most:
            missed = self._worst_off(sites, radius, each=2 ** max(turn - 24, 0))
            new = self.rules.nearest_candidates(missed)
            new = new[~np.isin(new, np.r_[sites, self.rules.existing])]
            if not len(new):
                break
            sites, turn = np.union1d(sites, new[: most - len(sites)]), turn + 1
        return sites

    def _add(self, customers: Indices) -> None:
        network, sites, rows = self.network, [], []
        room = MOST_ENTRIES - len(self.sample.site)
        for v in customers.tolist():
            self.clock.check()
            demand, offset = network.demands.item(v), network.offsets.item(v)
            reach = max(self.ceiling / demand * (1 + 1e-9) - offset, 0)
            reach = max(reach, self.rules.to_candidate[v] * (1 + 1e-9))
            site, distance = self.finder.around(v, reach, len(network))
            cost = demand * (offset + distance)
            cost[0] = min(cost[0], self.least_costs[v])  # It was summed from the other end.
            sites.append(site)
            rows.append(cost)
            if (room := room - len(site)) < 0:
                raise LimitReachedError
        cap = self._costs(self.rules.to_existing)[customers]
        self.sample = self.sample.followed_by(stacked(sites, rows, cap, len(network)).narrowed(cap))
        self.is_sampled[customers] = True

    def _sample_widely(self, radius: float, most: int) -> None:
        """Many sites need many customers, and rounds would be slow to find them."""
        needy = np.flatnonzero(self._costs(self.rules.to_existing) > radius)
        needy = np.random.default_rng(0).permutation(needy)
        self._add(needy[:20])
        room = MOST_ENTRIES // 4 * 20 // max(len(self.sample.site), 1)
        self._add(np.sort(needy[20 : min(most, room)]))

    def _lower_ceiling(self, ceiling: float) -> None:
        if ceiling < self.ceiling:
            cap = self.sample.cap
            kept = self.sample.narrowed(np.minimum(cap, np.nextafter(ceiling, np.inf)))
            self.sample, self.ceiling = kept._replace(cap=cap), ceiling

    def _within(self, radius: float) -> Rows:
        """The sites that would cover each sampled customer that no existing one covers."""
        is_needy = self.sample.cap > radius
        rows = self.sample.narrowed(np.where(is_needy, np.nextafter(radius, np.inf), -np.inf))
        return rows._replace(start=rows.start[np.r_[True, is_needy]], cap=rows.cap[is_needy])

    def _next_cost(self, radius: float) -> float:
        """The sample cannot be covered at this radius, and so at none below the next cost."""
        above = (values[values > radius] for values in (self.sample.cost, self.sample.cap))
        return min(float(values.min(initial=self.radius)) for values in above)
