"""An answer that is not proven best says so: by how much it may fall short, and why."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np

from .._model.errors import UnprovenWarning, warn_caller
from .._model.words import number

_Result = TypeVar("_Result")
_FEWER = "candidates or customers"
_ADVICE = {
    "time": "time ran out, and a longer time_limit may help",
    "memory": (
        "a proof could need more memory than the search allows itself, so more time does not help; "
        "fewer {} do"
    ),
}


class Gap(NamedTuple):
    size: float | tuple[float, ...]  # |value - bound| over the larger of the two; for a curve, each
    words: str
    reasons: tuple[str, ...]  # what stopped the searches
    fewer: str = _FEWER  # what would save memory


def advice_after(reasons: Sequence[str], fewer: str = _FEWER) -> str:
    """Why the searches stopped, and what would help."""
    advice = [words.format(fewer) for reason, words in _ADVICE.items() if reason in reasons]
    return "; ".join(advice if len(advice) < 2 else (f"for some, {words}" for words in advice))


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
    """A solver's last step. `answer` turns the result into the `Answer` that words its gap."""
    if (optimal := getattr(result, "optimal", True)) is not True and not np.all(optimal):
        gap = answer(result, {}).gap
        warn_caller(f"{gap.words}; {advice_after(gap.reasons, gap.fewer)}", UnprovenWarning)
    return result
