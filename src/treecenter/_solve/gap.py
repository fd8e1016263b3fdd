"""An answer that is not proven best says so: by how much it may fall short, and why."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np

from .._model.errors import UnprovenWarning, warn_caller
from .._model.words import number

_Result = TypeVar("_Result")
_ADVICE = {
    "time": "time ran out, and a longer {limit} may narrow the gap",
    "memory": (
        "the search stopped at its memory limit, so more time does not help; fewer candidates or "
        "customers do"
    ),
}


class Gap(NamedTuple):
    size: float | tuple[float, ...]  # |value - bound| over the larger of the two; for a curve, each
    words: str
    reasons: tuple[str, ...]  # what stopped the searches

    def warning(self, limit: str) -> str:
        """`limit` is what the user calls the time limit."""
        advice = [
            words.format(limit=limit) for key, words in _ADVICE.items() if key in self.reasons
        ]
        if len(advice) > 1:
            advice = [f"for some, {words}" for words in advice]
        return "; ".join([self.words, *advice])


def _percent(gap: float) -> str:
    return f"{100 * gap:.2g}%" if gap < 0.1 else f"{gap:.0%}"


def gap_of(result: Any, value: float | Sequence[float], what: str) -> Gap | None:
    """For a result's one value, or for all those of a curve. None if they are proven best."""
    optimal, bound = result.optimal, result.bound
    if optimal is True or np.all(optimal):
        return None
    gaps = np.abs(np.subtract(value, bound)) / np.maximum(value, bound).clip(min=1e-300)
    if isinstance(value, Sequence):
        unproven = f"{len(optimal) - np.count_nonzero(optimal):,} of {len(optimal):,}"
        words = f"not proven best for {unproven} points: a gap of up to {_percent(gaps.max())}"
        return Gap(tuple(gaps.tolist()), words, result.stopped)
    side = "least" if bound < value else "most"
    words = f"not proven best: the best {what} is at {side} {number(bound)}"
    return Gap(float(gaps), f"{words}, a gap of {_percent(float(gaps))}", (result.stopped,))


def warn_unless_proven(result: _Result, answer: Callable[[_Result, Any], Any]) -> _Result:
    """A solver's last step. `answer` is its question's."""
    if (optimal := getattr(result, "optimal", True)) is not True and not np.all(optimal):
        warn_caller(answer(result, {}).gap.warning("time_limit"), UnprovenWarning)
    return result
