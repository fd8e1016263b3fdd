"""The p-center and the set covering problem on a tree, by one greedy sweep for each radius."""

import numpy as np

from ..._kernels.trees import sites
from ..._model.arrays import TreeArrays
from ..._model.numbers import NO_POSITIONS, ONES, Floats, Indices
from ..clock import UNLIMITED, Clock
from ..site_rules import Found, SiteRules
from .radius_search import least_radius


class Siting(SiteRules[TreeArrays]):
    """A tree with its candidates and existing sites, ready to be covered at any radius."""

    def __init__(
        self, tree: TreeArrays, allowed: Indices | None = None, existing: Indices = NO_POSITIONS
    ) -> None:
        super().__init__(tree, allowed, existing)
        self.tree, self.state = tree, np.full((len(tree), 2), np.inf)

    def attempt(self, radius: float, limit: int) -> Indices | None:
        """The fewest new sites for a radius of at least `floor`, or None if more than `limit`."""
        tree = self.tree
        found = self._cover(tree.offsets, tree.demands, radius, limit)
        if found is not None and (not len(found) or radius == np.inf):  # Each piece needs a site.
            return self.one_for_each_piece()
        return found

    def within(self, reach: Floats) -> Indices:
        """The fewest new sites that put one within each vertex's reach, unless that is infinite."""
        found = self._cover(-reach, ONES[: len(reach)], 0.0, len(reach))
        assert found is not None
        return found

    def _cover(self, offset: Floats, demand: Floats, radius: float, limit: int) -> Indices | None:
        tree = self.tree
        opened = sites.cover(
            tree.parent,
            tree.lengths,
            offset,
            demand,
            self.to_existing,
            self.to_candidate,
            radius,
            min(limit, len(tree)),
            self.state,
        )
        if opened is None:
            return None
        if self.candidate is None and not len(self.existing):
            return opened[::-1]  # They were opened from the last position on.
        return np.setdiff1d(self.nearest_candidates(opened), self.existing)

    def best(self, k: int, clock: Clock = UNLIMITED) -> Found:
        known = self.one_for_each_piece()
        return least_radius(
            self.tree, lambda r: self.attempt(r, k), self.worst_cost, self.floor, known, clock
        )
