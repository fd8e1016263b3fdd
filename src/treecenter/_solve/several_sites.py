"""What the questions for several sites share: their arguments, their errors and their results."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from .._model.arrays import Amounts
from .._model.errors import InfeasibleError, UnprovenWarning, warn_caller
from .._model.labels import Label
from .._model.matrices.arrays import MatrixArrays
from .._model.numbers import Indices
from .._model.results.assignment import Allocation, Assigned, Assignment, carry
from .._model.words import count, option, quote
from . import costs
from .answer import Aim
from .arguments import Given
from .clock import Clock, clock_for
from .gap import advice_after
from .methods import methods_for
from .site_rules import Found

_Result = TypeVar("_Result", bound=Assigned)


class SiteProblem:
    """Where sites may go and where they stand, checked and by position.

    It serves one objective. Where a method takes `most`, the numbers up to that are asked next.
    """

    has_capacity = False

    def __init__(self, given: Given, time_limit: float | None) -> None:
        self.arrays, self.vertices, self.solved_on, allowed, self.existing, *_ = given
        self.own_names = given.own_names
        self.before: float | None = None
        self.clock = clock_for(time_limit, self.arrays, self.has_capacity)
        self.solver = methods_for(self.arrays).several_sites(allowed, self.existing)
        self.rules = self.solver.rules

    def reaching_all(self, k: int, fewest: bool = False) -> int:
        """Some number of new sites, at most k, that leaves nobody out of all reach; or raise."""
        self._check_candidates()
        sites, found, least, stopped, _ = self.solver.reaching_all(k, self.clock, fewest)
        if fewest and least < found <= k:
            warn_caller(
                f"the curve starts at {count(int(found), 'site')}, but as few as {least:,} may be "
                f"able to serve every customer; {advice_after([stopped])}",
                UnprovenWarning,
            )
        if found <= k:
            return int(found)
        if least <= k:
            raise TimeoutError(
                f"no way was found to serve every customer from {count(k, 'new site')}, though one "
                f"may exist; {found:,} can. {advice_after([stopped]).capitalize()}"
            )
        from .unreached import by_too_few

        missed = self.arrays.costs(self.rules.distances(self._most_needed(sites, k))).argmax()
        name = quote(self.vertices.name(int(missed)))
        raise InfeasibleError(by_too_few(self.arrays, k, int(least), int(found), name))

    def _most_needed(self, sites: Indices, k: int) -> Indices:
        """The k of these sites that serve the most customers."""
        nearest = self.arrays.nearest(sites)[1][self.arrays.demands > 0]
        customers = np.bincount(nearest, minlength=len(self.arrays))[sites]
        return sites[np.argsort(-customers, kind="stable")[:k]]

    def _check_candidates(self) -> None:
        if self.rules.floor < math.inf:
            return
        from .unreached import by_every_candidate

        name = quote(self.vertices.name(self.rules.hardest))
        others = int(np.count_nonzero(self.arrays.costs(self.rules.to_candidate) == math.inf)) - 1
        raise InfeasibleError(by_every_candidate(self.arrays, name, others))

    def least_radius(self, k: int, most: int = 0) -> Found:
        return self.solver.least_radius(k, self._clock_for(k, most))

    def least_loss(self, k: int, radius: float | None, most: int = 0) -> Found:
        """The k-median, or with a radius the maximal cover."""
        return self.solver.least_loss(k, radius, self._clock_for(k, most), most)

    def most_covered(
        self, k: int, radius: float, needed: float | None, start: Indices, clock: Clock
    ) -> Found:
        """As in `SiteSolver`."""
        return self.solver.most_covered(k, radius, needed, start, clock)

    def measure_before(self, aim: Aim, radius: float | None = None) -> None:
        """Find how the existing sites do alone, for the result."""
        if len(self.existing):
            self.before = self.value_without_new(aim, radius)

    def value_without_new(self, aim: Aim, radius: float | None) -> float:
        """If each customer goes to the nearest existing site."""
        if aim == "radius":
            return float(self.arrays.costs(self.rules.to_existing).max())
        return self.rules.summed(self.rules.to_existing, radius)

    def site_count(self) -> int:
        """All that the input has, whether or not they are candidates."""
        return len(self.arrays.sites if isinstance(self.arrays, MatrixArrays) else self.arrays)

    def candidate_count(self) -> int:
        allowed = self.rules.allowed
        return self.site_count() if allowed is None else len(allowed) - len(self.existing)

    def fewest_sites(self, radius: float) -> Found:
        """The value is the radius that they reach, and the bound is on their number."""
        self._check_radius(radius)
        return self.solver.fewest_sites(radius, self.clock)

    def _check_radius(self, radius: float) -> None:
        self._check_candidates()
        arrays, floor = self.arrays, self.rules.floor
        if floor <= costs.tied(arrays, radius):
            return
        enough = f"{floor:.12g}"
        if floor > costs.tied(arrays, float(enough)):
            enough = repr(floor).removesuffix(".0")
        advice = ""
        if arrays.is_weighted():
            advice = f". Demand multiplies the distance, unless you give {option('equal_demand')}"
        raise InfeasibleError(
            f"{self.vertices.noun} {quote(self.vertices.name(self.rules.hardest))} cannot be "
            f"covered within {radius:.12g}: the least radius that would do is {enough}; "
            f"raise it, or add candidates{advice}"
        )

    def share(self, covered: float) -> float:
        return costs.share_of(self.arrays, covered)

    def _clock_for(self, k: int, most: int) -> Clock:
        return self.clock if most <= k else self.clock.share(1 / (most - k + 1))

    def result(
        self, kind: Callable[..., _Result], found: Found, *more: float, **keywords: Any
    ) -> _Result:
        """`more` are the fields that follow the value."""
        labels, where = self.vertices.as_set(found.sites)
        keywords |= {"optimal": found.stopped == "proof", "stopped": found.stopped}
        keywords |= {"bound": found.bound, **where, **self.given()}
        made = kind(labels, found.value, *more, **keywords)
        self._carry(made, found)
        return made

    def _carry(self, result: Assigned, found: Found) -> None:
        carry(result, Allocation(self.arrays, self.vertices, found.sites, self.existing))

    def assignments(self, points: list[Found]) -> tuple[Assignment, ...]:
        """For a trade-off. Without capacities, they follow from the sites."""
        return ()

    def given(self) -> dict[str, Any]:
        """The fields of a result that say what was asked, and how things stand today."""
        allowed, candidates = self.rules.allowed, None
        if allowed is not None:
            candidates = self.labels(np.setdiff1d(allowed, self.existing, assume_unique=True))
        existing = self.labels(self.existing) if len(self.existing) else ()
        fields = {"existing": existing, "candidates": candidates, "solved_on": self.solved_on}
        return fields | {"before": self.before, "own_names": self.own_names}

    def labels(self, sites: Indices) -> tuple[Label, ...]:
        return self.vertices.as_set(sites)[0]


def with_coverage(
    made: Assignment, arrays: Amounts, radius: float, covered: float, bound: float
) -> Assignment:
    share = costs.share_of(arrays, covered)
    return replace(made, covered=covered, share=share, limit=radius, bound=bound)
