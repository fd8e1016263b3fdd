"""A page shows one step at a time: an answer, or one point of a trade-off."""

from typing import NamedTuple

import numpy as np

from ..._model.numbers import Floats, Mask
from ..._solve.service import Service
from ..._solve.solved import Solved
from ..gain import before_of, is_before_proven, points_from_today

_MOST_VALUES = 1_500_000  # steps times vertices
_MOST_ROWS = 20_000  # of the tables of all steps


class Outcome(NamedTuple):
    """How the customers fare. All by position."""

    service: Service
    trip: Floats  # with the offset
    is_served: Mask  # whether it is a customer, and in reach

    @classmethod
    def of(cls, solved: Solved, service: Service) -> "Outcome":
        places = solved.answer.places
        assert places is not None
        in_reach = service.is_covered(np.inf if places.reach is None else places.reach)
        trip = service.distance + service.arrays.offsets
        return cls(service, trip, in_reach & (service.arrays.demands > 0))

    def demand(self, among: Mask) -> float:
        return float(self.service.arrays.demands[among].sum())

    def trips(self) -> tuple[float, float] | None:
        """The mean and the longest, if every customer has a site."""
        demands = self.service.arrays.demands
        trips, demands = self.trip[demands > 0], demands[demands > 0]
        if trips.max() == np.inf:
            return None
        return float(trips @ demands / demands.sum()), float(trips.max())


class Step(NamedTuple):
    solved: Solved  # with this step's places
    service: Service | None  # of those, for both the map and the tables
    value: float | None  # of the objective, if it has one
    is_proven: bool
    is_today: bool = False


def steps_of(solved: Solved) -> list[Step]:
    """A trade-off starts from today, and ends early if the page would grow too large."""
    answer, curve = solved.answer, solved.answer.curve
    if curve is None or not curve.places:
        value = None if answer.aim is None or curve is not None else answer.fields[answer.aim]
        return [_step(solved, value, answer.gap is None)]
    rows = np.cumsum([len(own.labels) + len(own.existing) for own in curve.places])
    most = min(_MOST_VALUES // len(solved.arrays), int(np.searchsorted(rows, _MOST_ROWS)))
    points = zip(
        curve.places[: max(most, 2)], curve.value.values, answer.fields["optimal"], strict=False
    )
    steps = [_step(solved.with_places(own), value, optimal) for own, value, optimal in points]
    today = curve.places[0].without_new()
    if today is None or points_from_today(solved)[0][0]:
        return steps
    first = _step(solved.with_places(today), before_of(solved), is_before_proven(solved), True)
    return [first, *steps]


def _step(solved: Solved, value: float | None, is_proven: bool, is_today: bool = False) -> Step:
    service = None if solved.answer.places is None else solved.service()
    return Step(solved, service, value, is_proven, is_today)
