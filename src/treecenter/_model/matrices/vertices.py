"""The labels and coordinates of a cost matrix. A customer and a site may have the same label."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..labels import Label
from ..numbers import Indices, Ints
from ..vertices import Vertices
from ..words import quote


@dataclass(slots=True)
class MatrixVertices(Vertices):
    """Each position is its own id. Arrays list the customers, and labels are sought among sites."""

    noun: str = "customer"
    customers: int = 0

    def order(self) -> Indices:
        return np.arange(self.customers)

    def find(self, labels: Iterable[Label], what: str) -> Ints:
        return self._among(np.arange(self.customers, self.size), labels, what, "site")

    def find_own(self, labels: list[Label], what: str) -> Ints:
        return self.find(labels, what)

    def find_customers(self, labels: Iterable[Label], what: str) -> Ints:
        return self._among(self.order(), labels, what, "customer")

    def _among(self, side: Indices, labels: Iterable[Label], what: str, noun: str) -> Ints:
        wanted, known = list(labels), self.origin.labels
        found = known.search(side, wanted) if wanted else np.zeros(0, np.int32)
        if (found < 0).any():
            missing = wanted[found.argmin()]
            hint = known.hint(missing, side)
            if known.search(self.all_ids(), [missing])[0] >= 0:
                hint = f"that is a {'customer' if noun == 'site' else 'site'}"
            raise InputError(f"{what}: there is no {noun} {quote(missing)}; {hint}")
        return side[found].astype(np.int32)

    def lack_places(self, positions: Indices) -> Indices:
        """Those of these positions that have no coordinates."""
        if (geometry := self.origin.geometry) is None:
            return positions
        return np.compress(np.isnan(geometry.xy[positions, 0]), positions)
