"""The problem behind a question for several sites, with or without capacities."""

from typing import Any

from ..arguments import open_sites
from ..several_sites import SiteProblem


def site_problem(
    x: object, candidates: Any, existing: Any, time_limit: float | None, capacity: Any
) -> SiteProblem:
    given = open_sites(x, candidates, existing, capacity)
    if capacity is None:
        return SiteProblem(given, time_limit)
    from ..with_capacity import CapacitatedProblem

    return CapacitatedProblem(given, time_limit)
