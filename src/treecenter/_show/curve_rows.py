"""A trade-off in words: a row for each point, from today's on."""

import math

from .._model.words import percent
from .._solve.solved import Solved
from .gain import Measure, before_of
from .loads import crowding


def curve_rows(solved: Solved, most: int, advice: str) -> list[tuple[str, str]]:
    """Of so many points at most. `advice` leads to the others."""
    curve, before, told = solved.answer.curve, before_of(solved), Measure(solved)
    assert curve is not None
    measure, crowded = told.wording.measure, crowding(solved, most)

    def value_words(value: float) -> str:
        words = measure(curve.value.key, value)
        if told.aim == "covered":
            return f"{words} ({told.figure(value)})"
        return f"{words}; {told.name()} {told.figure(value, 4)}" if told.aim == "total" else words

    rows = [(curve.budget.key.capitalize(), curve.value.key)]
    if before is not None:
        today = "not all are served" if before == math.inf else value_words(before)
        rows.append(("0 (today)", today))
    points = zip(curve.budget.values[:most], curve.value.values, strict=False)
    for i, (budget, value) in enumerate(points):
        words = value_words(value)
        if told.aim != "covered" and before is not None and 0 < before < math.inf:
            words += f"; {percent(value / before)} of today's"
        if i < len(crowded):
            fullest, diverted = crowded[i]
            words += f"; the fullest site is {percent(fullest)} full; {diverted:,} diverted"
        if not solved.answer.fields["optimal"][i]:
            words += " (not proven best)"
        rows.append((measure(curve.budget.key, budget), words))
    return [*rows, ("...", advice)] if len(curve.value.values) > most else rows
