"""An answer that is not proven best says so, and by how much."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np

from .._model.errors import UnprovenWarning, warn_caller
from .._model.words import number

_Result = TypeVar("_Result")


class Gap(NamedTuple):
    size: float | tuple[float, ...]  # |value - bound| over the larger of the two; for a curve, each
    words: str


def _percent(gap: float) -> str:
    return f"{100 * gap:.2g}%" if gap < 0.1 else f"{gap:.0%}"


def gap_of(
    optimal: bool | Sequence[bool],
    value: float | Sequence[float],
    bound: float | Sequence[float],
    what: str,
) -> Gap | None:
    """For one value, or for all those of a curve."""
    if optimal is True or np.all(optimal):
        return None
    gaps = np.abs(np.subtract(value, bound)) / np.maximum(value, bound).clip(min=1e-300)
    if isinstance(value, Sequence) or isinstance(bound, Sequence):
        unproven = f"{np.size(optimal) - np.count_nonzero(optimal):,} of {np.size(optimal):,}"
        words = f"not proven best for {unproven} points: a gap of up to {_percent(gaps.max())}"
        return Gap(tuple(gaps.tolist()), words)
    side = "least" if bound < value else "most"
    words = f"not proven best: the best {what} is at {side} {number(bound)}"
    return Gap(float(gaps), f"{words}, a gap of {_percent(float(gaps))}")


def vouched(result: _Result, answer: Callable[[_Result, Any], Any]) -> _Result:
    """A solver's last step: warn its caller unless the result is proven."""
    if (optimal := getattr(result, "optimal", True)) is not True and not np.all(optimal):
        words = answer(result, {}).gap.words
        warn_caller(f"{words}; a longer time_limit may close it", UnprovenWarning)
    return result
