"""What the questions for several sites share: their arguments, and their algorithms' results."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from .._model.arrays import TreeArrays
from .._model.errors import InfeasibleError
from .._model.labels import Label
from .._model.networks.arrays import NetworkArrays
from .._model.numbers import Indices, as_limit
from .._model.vertices import Named
from .._model.words import count, option, quote
from . import costs
from .arguments import open_served, site_positions, with_layers
from .clock import Clock
from .site_rules import SiteRules
from .trees.covering import Siting


class Found(NamedTuple):
    sites: Indices  # the new ones
    value: float
    bound: float
    optimal: bool = True


class SiteProblem:
    """Where sites may go and where they stand, checked and by position.

    Where a method takes `most`, the numbers from k up to it will be asked next.
    """

    def __init__(
        self,
        x: object,
        candidates: Iterable[Label] | None,
        existing: Iterable[Label] | None,
        time_limit: float | None,
    ) -> None:
        self.solved_on, sites = with_layers(x, candidates=candidates, existing=existing)
        self.clock = Clock(math.inf if time_limit is None else as_limit(time_limit, "time_limit"))
        self.arrays, self.vertices = open_served(self.solved_on or x, in_pieces=True)
        allowed, self.existing = site_positions(self.vertices, *sites)
        self.allowed = allowed
        self.siting: Siting | SiteRules[NetworkArrays]
        if isinstance(self.arrays, TreeArrays):
            self.siting = Siting(self.arrays, allowed, self.existing)
        else:
            self.siting = SiteRules(self.arrays, allowed, self.existing)
        self._solver: Any = None  # A problem is for one objective, and its solver serves every k.

    def least_k(self, k: int) -> int:
        """The fewest new sites that leave nobody out of all reach. Raises if that is above k."""
        self._check_candidates()
        least = len(self.siting.one_for_each_piece())
        if least > k:
            raise InfeasibleError(
                f"{count(least, 'piece')} have demand and no site, so the least k that would do "
                f"is {least}; raise k, or keep one piece with {option('largest')}"
            )
        return least

    def _check_candidates(self) -> None:
        if self.siting.floor == math.inf:
            raise InfeasibleError(
                f"the piece of vertex {quote(self.vertices.name(self.siting.hardest))} has demand, "
                "but no candidate or existing site; add one"
            )

    def least_radius(self, k: int, most: int = 0) -> Found:
        self.least_k(k)
        if isinstance(self.siting, Siting):
            sites, radius = self.siting.best(k)
            return Found(sites, radius, radius)
        from .optimizer.covering import Covering

        self._solver = self._solver or Covering(self.siting)
        sites, bound = self._solver.least_radius(k, self._clock_for(k, most))
        radius = self.siting.worst_cost(sites)
        if bound is None or costs.tied(self.arrays, bound) >= radius:
            return Found(sites, radius, radius)
        return Found(sites, radius, bound, optimal=False)

    def fewest_sites(self, radius: float) -> Found:
        """The value is the radius that they reach, and the bound is on their number."""
        self._check_candidates()
        arrays, siting = self.arrays, self.siting
        if siting.floor > costs.tied(arrays, radius):
            enough = f"{siting.floor:.12g}"
            if siting.floor > costs.tied(arrays, float(enough)):
                enough = repr(siting.floor).removesuffix(".0")
            advice = ""
            if arrays.is_weighted():
                advice = (
                    f". Demand multiplies the distance, unless you give {option('equal_demand')}"
                )
            raise InfeasibleError(
                f"vertex {quote(self.vertices.name(siting.hardest))} cannot be covered within "
                f"{radius:.12g}: the least radius that would do is {enough}; "
                f"raise it, or add candidates{advice}"
            )
        if isinstance(siting, Siting):
            sites = siting.attempt(costs.tied(arrays, radius), len(arrays))
            assert sites is not None
            least = len(sites)
        else:
            from .optimizer.covering import Covering

            sites, least = Covering(siting).fewest(costs.tied(arrays, radius), self.clock)
        return Found(sites, siting.worst_cost(sites), least, least == len(sites))

    def least_total(self, k: int, most: int = 0) -> Found:
        self.least_k(k)
        sites, gap = self._least_loss(k, None, most)
        total = float(self.arrays.costs(self.siting.distances(sites)).sum())
        return Found(sites, total, total - (gap or 0), gap is None)

    def most_covered(self, k: int, radius: float, most: int = 0) -> Found:
        sites, gap = self._least_loss(k, radius, most)
        in_reach = costs.are_covered(self.arrays, self.siting.distances(sites), radius)
        covered = float(np.where(in_reach, self.arrays.demands, 0).sum())
        return Found(sites, covered, covered + (gap or 0), gap is None)

    def share(self, covered: float) -> float:
        return min(covered / float(np.ascontiguousarray(self.arrays.demands).sum()), 1.0)

    def _least_loss(self, k: int, radius: float | None, most: int) -> tuple[Indices, float | None]:
        """The sites, and unless they are proven best, by how much others might be better."""
        if isinstance(self.siting, Siting):
            from .trees.summed import LeastLoss

            self._solver = self._solver or LeastLoss(self.siting, radius)
            return self._solver.best(k, most), None
        from .optimizer import summed

        self._solver = self._solver or summed.LeastLoss(self.siting, radius)
        sites, gap = self._solver.best(k, self._clock_for(k, most))
        return sites, gap

    def _clock_for(self, k: int, most: int) -> Clock:
        return self.clock.share(1 / max(most - k + 1, 1))

    def named(self, found: Found) -> Named:
        """A result's `vertices`, and its keywords but for the value."""
        labels, where = self.vertices.as_set(found.sites)
        existing = self.vertices.as_set(self.existing)[0] if len(self.existing) else ()
        return labels, where | {
            "existing": existing,
            "optimal": found.optimal,
            "bound": found.bound,
            "candidates": self.candidates(),
            "solved_on": self.solved_on,
        }

    def candidates(self) -> tuple[Label, ...] | None:
        if self.allowed is None:
            return None
        return self.vertices.as_set(np.setdiff1d(self.allowed, self.existing))[0]
