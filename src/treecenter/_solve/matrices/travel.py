"""The costs of a matrix, as the optimizer sees them."""

import numpy as np

from ..._kernels.matrices import pairs
from ..._model.matrices.arrays import MatrixArrays
from ..._model.numbers import Floats, Indices, Ints
from ..clock import Clock
from ..optimizer.problem import Nearby


class MatrixTravel:
    is_searched = reaches_its_piece = False

    def __init__(self, matrix: MatrixArrays, candidates: Indices) -> None:
        self.matrix, self.is_wanted = matrix, np.zeros(len(matrix), np.uint8)
        self.is_wanted[candidates] = True

    def nearest(self, sites: Indices) -> tuple[Floats, Ints]:
        return self.matrix.nearest(sites)

    def around(
        self, customers: Indices, reach: Floats, most: int, room: float, clock: Clock
    ) -> Nearby:
        clock.check()
        own = customers.astype(np.int64)
        return Nearby(
            *pairs.around(*self.matrix.rows, own, reach, most, self.is_wanted, clock.check)
        )

    def among(self, candidates: Indices) -> "MatrixTravel":
        return MatrixTravel(self.matrix, candidates)
