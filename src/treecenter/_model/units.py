"""Units of length and of time, and limits that are written with one, such as "10min"."""

import re

from .errors import InputError
from .numbers import as_limit
from .words import option, quote

# Each unit under its usual symbol; and other ways to write those.
METRES = {
    "km": 1000.0, "m": 1.0, "cm": 0.01, "mm": 0.001, "um": 1e-6, "nm": 1e-9,
    "mi": 1609.344, "kft": 304.8, "yd": 0.9144, "ft": 0.3048, "in": 0.0254,
}  # fmt: skip
LENGTH_SPELLINGS = {
    "km": "kilomet(?:er|re)s?|kms",
    "m": "met(?:er|re)s?",
    "um": "[µμ]m|microns?",
    "mi": "miles?",
    "yd": "yards?",
    "ft": "feet|foot",
    "in": "inch(?:es)?",
}
SECONDS = {"s": 1.0, "sec": 1.0, "min": 60.0, "h": 3600.0}
TIME_UNITS = {"minutes": "min", "mins": "min", "seconds": "s", "secs": "s", "hours": "h"}
_NOT_OURS = ("NM", "Nm", "Mm")  # In lower case, nautical miles and megametres would be tiny.
_TIME_SPELLINGS = {"s": "sec(?:ond)?s?", "min": "min(?:ute)?s?", "h": "h(?:ou)?rs?"}
_WITH_UNIT = r"\s*((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)\s*([^\W\d_]+)\s*"


def length_unit(text: str) -> str | None:
    """The usual symbol of a unit of length, however it is spelled."""
    text = text.strip(" .()[]").casefold()
    return text if text in METRES else _spelled(text, LENGTH_SPELLINGS)


def _spelled(text: str, spellings: dict[str, str]) -> str | None:
    return next((unit for unit, pattern in spellings.items() if re.fullmatch(pattern, text)), None)


def symbol_of(word: str) -> str:
    """That of a unit of length or of time. Any other word stays as it is."""
    word = word.strip()
    if word in _NOT_OURS:
        return word
    if word.casefold() in SECONDS:
        return word.casefold()
    return length_unit(word) or _spelled(word.casefold(), _TIME_SPELLINGS) or word


def number_and_unit(text: str) -> tuple[float, str] | None:
    """For a text such as '10min' or '2.5 km'."""
    match = re.fullmatch(_WITH_UNIT, text)
    return None if match is None else (float(match[1]), symbol_of(match[2]))


def converted(value: float, unit: str, other: str) -> float | None:
    """In the other unit, or None if that measures something else."""
    unit, other = symbol_of(unit), symbol_of(other)
    if unit == other:
        return value
    for sizes in (METRES, SECONDS):
        if unit in sizes and other in sizes:
            return float(f"{value * sizes[unit] / sizes[other]:.15g}")
    return None


def as_length(value: object, what: str, unit: str) -> float:
    """A radius or a budget, in the `unit` of the lengths. That is empty if it is not known."""
    if not isinstance(value, str) or (given := number_and_unit(value)) is None:
        return as_limit(value, what)
    if not unit:
        raise InputError(
            f"{what} is {quote(value)}, but the input does not state the unit of its lengths; "
            f"name it with {option('unit')} when it is read, or give a bare number"
        )
    if (found := converted(*given, unit)) is None:
        raise InputError(
            f"{what} is {quote(value)}, which cannot be converted to the unit of the lengths, "
            f"{unit}; give it in {unit}, or choose other lengths with {option('length')}, such as "
            "an extract's metres or minutes"
        )
    return found
