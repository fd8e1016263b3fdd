"""The words that the answers for several sites share."""

from collections.abc import Mapping
from typing import Any

from .._model.results.assignment import allocation_of, fitted_assignment
from .._model.results.site_sets import Coverage, Medians, Sites
from .._model.words import count, number
from .answer import Objective, Places


def new_sites(result: Sites | Medians | Coverage, trip: str = "worst trip") -> Places:
    labels, points = result.vertices, result.coordinates
    return Places(
        "sites",
        "New sites",
        "site",
        labels,
        points,
        result.existing,
        trip=trip,
        are_new=True,
        candidates=result.candidates,
        allocation=allocation_of(result),
        fitted=fitted_assignment(result),
        before=result.before,
        fitted_before=result.assignment_before,
    )


def fewer_note(result: Sites | Medians | Coverage, asked: Mapping[str, Any], value: str) -> str:
    new = len(result.vertices)
    if new >= asked.get("k", 0) or not result.optimal:
        return ""
    if not new and not result.existing and fitted_assignment(result) is not None:
        return "no site has room for any customer in its reach"
    enough = count(new, "new site")
    return f"fewer than k = {asked['k']}: with {enough} the {value} is already the best"


def sites_title(result: Sites | Medians | Coverage) -> str:
    return count(len(result.vertices), "new site" if result.existing else "site")


def demand_in_reach(radius: float | None) -> str:
    if radius is None:
        return "the demand in reach of a site"
    return f"the demand whose {{travel}} {{to}} a site is within {number(radius)}{{unit}}"


def most_covered(radius: float | None, value: float | None = None) -> Objective:
    words = demand_in_reach(radius)
    return Objective("Maximized", words, f"Maximized {words}", value)
