"""Exceptions, warnings, and the phrases that their messages share."""

import importlib
from collections.abc import Iterable, Sequence
from types import ModuleType


class InputError(ValueError):
    """The input is wrong or ambiguous. The message gives the cause, the place and the cure."""


class NotATreeError(InputError):
    """The graph has a cycle, or several pieces where one tree is needed."""


class InfeasibleError(ValueError):
    """No choice of sites covers some vertex."""


class InputWarning(UserWarning):
    """The input was read, but something in it deserves a look."""


class MissingExtraError(ImportError):
    """An optional feature is not installed."""


def require(module: str, extra: str) -> ModuleType:
    """Import a module that comes with an extra."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"this needs {module.partition('.')[0]}, from the extra '{extra}' ({error}). "
            f'In your copy of treecenter, run: pip install ".[{extra}]"'
        ) from None


def quote(value: object) -> str:
    """A user's value, short and safe to print."""
    text = repr(value)
    return text if len(text) <= 80 else f"{text[:60]}...{text[-10:]}"


def listing(values: Sequence[object], total: int | None = None, limit: int = 20) -> str:
    """The first few of `total` values."""
    shown = ", ".join(map(quote, values[:limit]))
    more = (len(values) if total is None else total) - min(len(values), limit)
    return f"{shown} and {more:,} more" if more else shown or "none"


def count(number: int, noun: str, plural: str = "") -> str:
    """Such as '1 edge' or '2,000 edges'."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def option(name: str, values: Iterable[str] = ()) -> str:
    """How to give an option, both on the command line and in Python."""
    choices = "|".join(values)
    return f"--{name.replace('_', '-')}{' ' if choices else ''}{choices} (Python: {name}=)"
