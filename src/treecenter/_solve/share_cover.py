"""The partial set covering problem: from a share of the demand to its fewest sites, or an error."""

import math

import numpy as np

from .._model.errors import InfeasibleError
from .._model.numbers import NO_POSITIONS, Floats, Indices
from .._model.results.record import Stop
from .._model.words import measure, percent
from . import costs
from .clock import Clock
from .gap import advice_after
from .several_sites import SiteProblem
from .share_search import ShareSearch
from .site_rules import Found

_ROUNDING = 1e-12  # relative; so that 3 of 10 are a share of 0.3
_SHARE_FOR_TIES = 1 / 4  # of the time that is left, to cover the most with the fewest sites


class ShareCover:
    def __init__(self, problem: SiteProblem, radius: float, share: float) -> None:
        self.problem, self.rules, self.radius, self.share = problem, problem.rules, radius, share
        self.needed = share * costs.total_demand(problem.arrays) * (1 - _ROUNDING)
        self.ranked: Indices = NO_POSITIONS  # the fewest sites so far, the most useful first
        self.most_fitted = 0.0  # with capacities: the most demand that any attempt has covered

    def fewest(self) -> Found:
        """The value is the demand that they cover, and the bound is on their number."""
        problem, rules = self.problem, self.rules
        if (most := rules.summed(rules.to_candidate, self.radius)) < self.needed:
            raise self._out_of_reach(most, "have")
        least, best = int(rules.summed(rules.to_existing, self.radius) < self.needed), None
        if not problem.has_capacity:
            nearest = rules.nearest_candidates(self._gaining(rules.to_candidate))
            best = self._trimmed(np.unique(nearest))
        search = ShareSearch(self._attempt, self.needed, least, problem.candidate_count(), best)
        stopped = search.run(problem.clock)
        if (best := search.best) is None:
            raise self._none_found(stopped)
        if len(best.sites) and problem.clock.left():
            clock = problem.clock.share(_SHARE_FOR_TIES)
            other = problem.most_covered(len(best.sites), self.radius, None, best.sites, clock)
            best = other if other.value >= best.value else best
        least = min(search.least, len(best.sites))
        return best._replace(bound=least, stopped="proof" if least == len(best.sites) else stopped)

    def _attempt(self, k: int, clock: Clock) -> Found:
        start = np.sort(self.ranked[:k])
        found = self.problem.most_covered(k, self.radius, self.needed, start, clock)
        if self.problem.has_capacity:
            self.most_fitted = max(self.most_fitted, found.value)
            return found
        if found.stopped == "proof" and found.value < self.needed <= found.bound:
            # It stopped early at sites that are enough only by its rounding. Others may be better.
            found = self.problem.most_covered(k, self.radius, None, found.sites, clock)
        return self._trimmed(found.sites) if found.value >= self.needed else found

    def _gaining(self, distance: Floats) -> Indices:
        """The customers who are covered at these distances, and not by the existing sites."""
        arrays = self.problem.arrays
        reach = costs.reaches(arrays, self.radius)
        is_gained = (distance <= reach) & (reach < self.rules.to_existing)
        return np.flatnonzero(is_gained & (arrays.demands > 0))

    def _trimmed(self, sites: Indices) -> Found:
        """Of sites that are enough, as many of the most useful as it takes."""
        arrays, rules = self.problem.arrays, self.rules
        distance, site = arrays.nearest(np.concatenate((sites, rules.existing)))
        own = self._gaining(distance)
        gain = np.bincount(site[own], arrays.demands[own], len(arrays))[sites]
        order = np.argsort(-gain, kind="stable")
        covered = np.cumsum(np.append(rules.summed(rules.to_existing, self.radius), gain[order]))
        # That sum has another order than a choice's own value, so it may round to just enough.
        fewest = min(int(np.searchsorted(covered, self.needed)), len(sites))
        for kept in range(fewest, len(sites) + 1):
            self.ranked = sites[order[:kept]]
            found = rules.by_loss(np.sort(self.ranked), self.radius, 0.0, "proof")
            if found.value >= self.needed:
                break
        return found

    def _none_found(self, stopped: Stop) -> Exception:
        if stopped == "proof":
            return self._out_of_reach(self.most_fitted, "have room for")
        return TimeoutError(
            f"no sites were found that have room for {percent(self.share)} of the demand, though "
            f"some may exist; {advice_after([stopped])}"
        )

    def _out_of_reach(self, most: float, verb: str) -> InfeasibleError:
        share = math.floor(self.problem.share(most) * 1e5 * (1 + _ROUNDING)) / 1e3
        radius = measure(self.radius, self.problem.vertices.origin.length_unit)
        return InfeasibleError(
            f"{100 * self.share:.10g}% of the demand cannot be covered within {radius}: all the "
            f"sites together {verb} {share:g}% in reach; lower the share, raise the radius, or add "
            "candidates"
        )
