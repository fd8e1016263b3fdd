"""Checks on the values of options, as argparse takes them for `type`."""

import argparse
import math
from collections.abc import Callable, Sequence
from contextlib import suppress

from .._model.units import number_and_unit
from .._show.outputs import suffix_of


def amount(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not value >= 0:
        raise argparse.ArgumentTypeError(f"must be a number that is not negative, not {text!r}")
    return value


def length(text: str) -> float | str:
    """One with a unit is converted once the input's own is known."""
    if number_and_unit(text) is not None:
        return text
    try:
        return amount(text)
    except argparse.ArgumentTypeError as error:
        raise argparse.ArgumentTypeError(f"{error}; a unit may follow, as in 1.5km") from None


def share(text: str) -> float:
    with suppress(argparse.ArgumentTypeError):
        if (value := amount(text.removesuffix("%")) / (100 if text.endswith("%") else 1)) <= 1:
            return value
    raise argparse.ArgumentTypeError(f"must be from 0 to 1, such as 0.95 or 95%, not {text!r}")


def amount_or_column(text: str) -> float | str:
    try:
        float(text)
    except ValueError:
        if not text.strip("0123456789.,' "):
            raise argparse.ArgumentTypeError(
                f"write the number with a decimal point and no other separator, not {text!r}"
            ) from None
        return text
    return amount(text)


def count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"must be a whole number of at least 1, not {text!r}")
    return int(text)


def ending_in(suffixes: Sequence[str]) -> Callable[[str], str]:
    def path(text: str) -> str:
        if suffix_of(text) not in suffixes:
            raise argparse.ArgumentTypeError(
                f"the extension picks the format; use {', '.join(suffixes)}"
            )
        return text

    return path
