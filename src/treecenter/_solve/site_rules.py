"""Where sites may go and where they stand, on a tree or a network."""

from typing import Generic, TypeVar

import numpy as np

from .._model.networks.arrays import Arrays
from .._model.numbers import INFINITIES, NO_POSITIONS, ZEROS, Floats, Indices

_Arrays = TypeVar("_Arrays", bound=Arrays, covariant=True)


class SiteRules(Generic[_Arrays]):
    """`floor` is the worst cost if every candidate were opened, which is that of `hardest`."""

    def __init__(
        self, arrays: _Arrays, allowed: Indices | None = None, existing: Indices = NO_POSITIONS
    ) -> None:
        """`allowed` holds the existing sites too: opening one is never needed, as it serves."""
        self.arrays, self.allowed, self.existing = arrays, allowed, existing
        self.to_existing = INFINITIES[: len(arrays)]
        if len(existing):
            self.to_existing = arrays.nearest(existing)[0]
        self.to_candidate, self.candidate = ZEROS[: len(arrays)], None
        if allowed is not None:
            self.to_candidate, self.candidate = arrays.nearest(allowed)

        least = arrays.costs(self.to_candidate)
        self.hardest = int(least.argmax())
        self.floor = float(least[self.hardest])

    def worst_cost(self, new: Indices) -> float:
        return float(self.arrays.costs(self.distances(new)).max())

    def distances(self, new: Indices) -> Floats:
        return self.arrays.nearest(np.concatenate((new, self.existing)))[0]

    def nearest_candidates(self, vertices: Indices) -> Indices:
        return vertices if self.candidate is None else self.candidate[vertices]

    def one_for_each_piece(self) -> Indices:
        """A candidate in each piece that has demand and no existing site."""
        if self.arrays.piece_count() == 1:
            return self.nearest_candidates(np.zeros(0 if len(self.existing) else 1, np.int32))
        needy = np.flatnonzero((self.arrays.demands > 0) & (self.to_existing == np.inf))
        firsts = np.unique(self.arrays.pieces()[needy], return_index=True)[1]
        return self.nearest_candidates(needy[firsts])
