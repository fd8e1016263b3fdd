"""Today against the plan, in a planner's terms: shares in reach, and trips in place of totals."""

import math
from collections.abc import Sequence

from .._model.words import count, percent
from .._solve import costs
from .._solve.answer import Places
from .._solve.solved import Solved
from .wording import Wording


def places_of(solved: Solved) -> Places | None:
    """Those of the answer, or of a trade-off's first point."""
    curve = solved.answer.curve
    return curve.places[0] if curve is not None and curve.places else solved.answer.places


def before_of(solved: Solved) -> float | None:
    places = places_of(solved)
    return None if places is None else places.before


def is_before_proven(solved: Solved) -> bool:
    places = places_of(solved)
    return places is None or places.fitted_before is None or places.fitted_before.optimal


def points_from_today(solved: Solved) -> tuple[Sequence[float], Sequence[float]]:
    """A trade-off's budgets and values, from the point for no new site where there is one."""
    curve, before = solved.answer.curve, before_of(solved)
    assert curve is not None
    if before is None or before == math.inf:
        return curve.budget.values, curve.value.values
    return (0, *curve.budget.values), (before, *curve.value.values)


class Measure:
    """An answer's objective, as it is told to those who are to act on it."""

    def __init__(self, solved: Solved) -> None:
        self.aim, self.wording, self.arrays = solved.answer.aim, Wording(solved), solved.counted
        places = places_of(solved)
        self.reach = None if places is None else places.reach
        self.is_cost = self.aim == "radius" and self.arrays.is_weighted()

    def name(self) -> str:
        """Such as 'mean trip', or 'within 15 minutes'."""
        if self.aim == "covered" and self.reach not in (None, math.inf):
            return f"within {self.wording.trip(self.reach or 0, 4)}"
        if self.aim == "covered":
            return "in reach"
        if self.is_cost:
            return self.wording.words("largest {cost}")
        return f"{'mean' if self.aim == 'total' else 'longest'} {self.wording.trip_noun()}"

    def plain(self, value: float) -> float:
        """A share for a covered demand, and a mean for a total."""
        if self.aim == "covered":
            return costs.share_of(self.arrays, value)
        return value / costs.total_demand(self.arrays) if self.aim == "total" else value

    def figure(self, value: float, digits: int = 3) -> str:
        if self.aim == "covered":
            return percent(self.plain(value))
        if self.is_cost:
            return self.wording.measure("radius", value, max(digits, 4))
        return self.wording.trip(self.plain(value), digits)

    def figures(self, before: float, after: float) -> tuple[str, str]:
        """With as many digits as it takes to tell them apart."""
        pairs = [(self.figure(before, digits), self.figure(after, digits)) for digits in (3, 5, 7)]
        return next((pair for pair in pairs if pair[0] != pair[1]), pairs[0])

    def gain(self, before: float, after: float) -> str:
        """Such as '900 more people within 15 minutes: from 84.5% today to 94.4%'."""
        if before == math.inf:
            now = f"the {self.name()} is {self.figure(after)}"
            return f"all are served, which the existing sites alone cannot do; {now}"
        old, new = self.figures(before, after)
        if self.aim == "covered" and after > before:
            more = self.wording.amount(after - before, "more")
            return f"{more} {self.name()}: from {old} today to {new}"
        if self.aim == "covered":
            return f"none: {new} are {self.name()}, against {old} today"
        if after < before:
            less = percent(1 - after / before)
            return f"the {self.name()} falls by {less}: from {old} today to {new}"
        return f"none: the {self.name()} is {new}, against {old} today"


def gain_words(solved: Solved) -> str:
    """Empty without existing sites. For a trade-off, it is the gain of the last point."""
    answer, before = solved.answer, before_of(solved)
    if before is None or answer.aim is None:
        return ""
    if answer.curve is None:
        return Measure(solved).gain(before, answer.fields[answer.aim])
    words = Measure(solved).gain(before, answer.curve.value.values[-1])
    return f"with {count(int(answer.curve.budget.values[-1]), 'new site')}, {words}"
