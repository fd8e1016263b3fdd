"""What networks with and without direction share: a list of edges, in pieces."""

from dataclasses import dataclass

import numpy as np

from ..arrays import GraphArrays
from ..numbers import ONES, TOLERANCE, Floats, Indices, Ints, run_numbers


@dataclass
class ListedArrays(GraphArrays):
    """Edge i joins source[i] and target[i]. Piece i has the positions bounds[i]:bounds[i + 1]."""

    bounds: Indices
    source: Ints
    target: Ints
    length: Floats | None = None
    offset: Floats | None = None
    demand: Floats | None = None
    tolerance: float = TOLERANCE

    def __len__(self) -> int:
        return int(self.bounds[-1])

    @property
    def lengths(self) -> Floats:
        return ONES[: len(self.source)] if self.length is None else self.length

    def edges(self) -> tuple[Indices, Indices, Indices]:
        return np.arange(len(self.source)), self.source, self.target

    def ends(self, edges: Indices) -> tuple[Indices, Indices]:
        return self.source[edges], self.target[edges]

    def piece_count(self) -> int:
        return len(self.bounds) - 1

    def pieces(self) -> Indices:
        return run_numbers(self.bounds)
