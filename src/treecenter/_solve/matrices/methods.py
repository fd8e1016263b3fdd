"""A cost matrix's answers, in the form that the questions ask for."""

import numpy as np

from ..._model.labels import Ids
from ..._model.matrices.arrays import MatrixArrays
from ..._model.numbers import Floats, Indices
from .. import costs
from ..optimizer.problem import Problem
from ..optimizer.solver import Optimizer
from ..site_rules import SiteRules, SiteSolver
from .travel import MatrixTravel


class MatrixMethods:
    def __init__(self, matrix: MatrixArrays) -> None:
        self.matrix = matrix

    def centers(self) -> tuple[Ids, float, None]:
        worst = self._each_alone()[0]
        return self._least(worst), float(worst.min()), None

    def medians(self) -> Indices:
        return self._least(self._each_alone()[1])

    def several_sites(self, allowed: Indices | None, existing: Indices) -> SiteSolver:
        allowed = self.matrix.sites if allowed is None else allowed
        rules = SiteRules(self.matrix, allowed, existing)
        return Optimizer(Problem(rules, self.travel(allowed)))

    def travel(self, candidates: Indices) -> MatrixTravel:
        return MatrixTravel(self.matrix, candidates)

    def _each_alone(self) -> tuple[Floats, Floats]:
        """The worst cost and the total of each position as the one site; infinite if it fails."""
        served, worst, total = self.matrix.each_alone()
        falls_short = served < np.count_nonzero(self.matrix.demand)
        worst[falls_short] = total[falls_short] = np.inf
        return worst, total

    def _least(self, values: Floats) -> Indices:
        found = np.flatnonzero(values <= costs.tied(self.matrix, float(values.min())))
        return found[np.argsort(values[found], kind="stable")]
