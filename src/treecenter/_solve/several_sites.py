"""What the questions for several sites share: their arguments, and their algorithms' results."""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .._model.errors import InfeasibleError
from .._model.labels import Label
from .._model.numbers import Indices, as_limit
from .._model.vertices import Named
from .._model.words import count, option, quote
from . import costs
from .arguments import open_served, site_positions
from .trees.covering import Siting

if TYPE_CHECKING:
    from .trees.summed import LeastLoss


class Found(NamedTuple):
    sites: Indices  # the new ones
    value: float
    bound: float
    optimal: bool = True


class SiteProblem:
    """Where sites may go and where they stand, checked and by position."""

    def __init__(
        self,
        x: object,
        candidates: Iterable[Label] | None,
        existing: Iterable[Label] | None,
        time_limit: float | None,
    ) -> None:
        self.seconds = math.inf if time_limit is None else as_limit(time_limit, "time_limit")
        self.arrays, self.vertices = open_served(x, in_pieces=True)
        allowed, self.existing = site_positions(self.vertices, candidates, existing)
        self.siting = Siting(self.arrays, allowed, self.existing)
        self._losses: dict[float | None, LeastLoss] = {}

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

    def least_radius(self, k: int) -> Found:
        self.least_k(k)
        sites, radius = self.siting.best(k)
        return Found(sites, radius, radius)

    def fewest_sites(self, radius: float) -> Found:
        """The value is the radius that they reach, and the bound is on their number."""
        self._check_candidates()
        arrays, siting = self.arrays, self.siting
        if siting.floor > costs.tied(arrays, radius):
            least = f"{siting.floor:.12g}"
            if siting.floor > costs.tied(arrays, float(least)):
                least = repr(siting.floor).removesuffix(".0")
            raise InfeasibleError(
                f"vertex {quote(self.vertices.name(siting.hardest))} cannot be covered within "
                f"{radius:.12g}: the least radius that would do is {least}; "
                "raise it, or add candidates"
            )
        sites = siting.attempt(costs.tied(arrays, radius), len(arrays))
        assert sites is not None
        return Found(sites, siting.worst_cost(sites), len(sites))

    def least_total(self, k: int, most: int = 0) -> Found:
        """Numbers up to `most` may be asked next."""
        self.least_k(k)
        sites = self._least_loss(None).best(k, most)
        total = float(self.arrays.costs(self.siting.distances(sites)).sum())
        return Found(sites, total, total)

    def most_covered(self, k: int, radius: float, most: int = 0) -> Found:
        sites = self._least_loss(radius).best(k, most)
        in_reach = costs.are_covered(self.arrays, self.siting.distances(sites), radius)
        covered = float(np.where(in_reach, self.arrays.demands, 0).sum())
        return Found(sites, covered, covered)

    def share(self, covered: float) -> float:
        return min(covered / float(np.ascontiguousarray(self.arrays.demands).sum()), 1.0)

    def _least_loss(self, radius: float | None) -> "LeastLoss":
        from .trees.summed import LeastLoss

        if radius not in self._losses:
            self._losses[radius] = LeastLoss(self.siting, radius)
        return self._losses[radius]

    def named(self, found: Found) -> Named:
        """A result's `vertices`, and its keywords but for the value."""
        labels, where = self.vertices.as_set(found.sites)
        existing = self.vertices.as_set(self.existing)[0] if len(self.existing) else ()
        return labels, where | {
            "existing": existing,
            "optimal": found.optimal,
            "bound": found.bound,
        }
