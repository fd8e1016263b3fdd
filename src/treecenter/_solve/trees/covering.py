"""Several sites, least worst cost."""

import numpy as np

from ..._kernels.trees import sites
from ..._model.arrays import TreeArrays
from ..._model.numbers import INFINITIES, NO_POSITIONS, ONES, ZEROS, Floats, Indices
from .radius_search import least_radius


class Siting:
    """A tree with its candidates and existing sites, ready to be covered at any radius."""

    def __init__(
        self, tree: TreeArrays, allowed: Indices | None = None, existing: Indices = NO_POSITIONS
    ) -> None:
        """`allowed` holds the existing sites too: opening one is never needed, as it serves."""
        self.tree, self.allowed, self.existing = tree, allowed, existing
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
        return np.setdiff1d(
            opened if self.candidate is None else self.candidate[opened], self.existing
        )

    def best(self, k: int) -> tuple[Indices, float]:
        known = self.one_for_each_piece()
        return least_radius(
            self.tree, lambda r: self.attempt(r, k), self.worst_cost, self.floor, known
        )

    def worst_cost(self, new: Indices) -> float:
        return float(self.tree.costs(self.distances(new)).max())

    def distances(self, new: Indices) -> Floats:
        return self.tree.nearest(np.concatenate((new, self.existing)))[0]

    def one_for_each_piece(self) -> Indices:
        """A candidate in each piece that has demand and no existing site."""
        needy: Indices
        if self.tree.parted is None:
            needy = np.zeros(0 if len(self.existing) else 1, np.int32)
        else:
            needy = np.flatnonzero((self.tree.demands > 0) & (self.to_existing == np.inf))
            needy = needy[np.unique(self.tree.pieces()[needy], return_index=True)[1]]
        return needy if self.candidate is None else self.candidate[needy]
