"""Checks on the values of options, as argparse takes them for `type`."""

import argparse
import math
from collections.abc import Callable, Sequence

from .._show.outputs import suffix_of


def amount(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not value >= 0:
        raise argparse.ArgumentTypeError(f"must be a number that is not negative, not {text!r}")
    return value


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
