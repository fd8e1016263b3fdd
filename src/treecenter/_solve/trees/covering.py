"""Several sites, least worst cost."""

import numpy as np

from ..._kernels.trees import sites
from ..._model.arrays import TreeArrays
from ..._model.numbers import INFINITIES, NO_POSITIONS, ZEROS, Indices
from .. import costs
from .radius_search import least_radius


class Siting:
    """A tree with its candidates and existing sites, ready to be covered at any radius."""

    def __init__(
        self, tree: TreeArrays, allowed: Indices | None = None, existing: Indices = NO_POSITIONS
    ) -> None:
        """`allowed` holds the existing sites too: opening one is never needed, as it serves."""
        self.tree, self.existing = tree, existing
        self.to_existing = INFINITIES[: len(tree)]
        if len(existing):
            self.to_existing = tree.nearest(existing)[0]
        self.to_candidate, self.candidate = ZEROS[: len(tree)], None
        if allowed is not None:
            self.to_candidate, self.candidate = tree.nearest(allowed)

        least = tree.costs(self.to_candidate)
        self.hardest = int(least.argmax())
        self.floor = float(least[self.hardest])
        self.state = np.full((len(tree), 2), np.inf)

    def attempt(self, radius: float, limit: int) -> Indices | None:
        """The fewest new sites for a radius of at least `floor`, or None if more than `limit`."""
        tree = self.tree
        opened = sites.cover(
            tree.parent,
            tree.lengths,
            tree.offsets,
            tree.demands,
            self.to_existing,
            self.to_candidate,
            radius,
            min(limit, len(tree)),
            self.state,
        )
        if opened is None:
            return None
        found = np.setdiff1d(
            opened if self.candidate is None else self.candidate[opened], self.existing
        )
        return found if len(found) or len(self.existing) else self._any_site()

    def best(self, k: int) -> tuple[Indices, float]:
        known = self.existing[:0] if len(self.existing) else self._any_site()
        return least_radius(
            self.tree, lambda r: self.attempt(r, k), self.worst_cost, self.floor, known
        )

    def worst_cost(self, new: Indices) -> float:
        return float(costs.costs_from(self.tree, np.concatenate((new, self.existing))).max())

    def radii(self, most: int) -> list[float]:
        """The least radius with 1, 2, ... `most` new sites."""
        radii = [self.best(1)[1]]
        for k in range(2, most + 1):
            settled = radii[-1] <= self.floor
            radii.append(radii[-1] if settled else min(self.best(k)[1], radii[-1]))
        return radii

    def _any_site(self) -> Indices:
        return np.zeros(1, np.int32) if self.candidate is None else self.candidate[:1]
