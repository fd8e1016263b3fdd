"""Exceptions and warnings."""

import importlib
import sys
import warnings
from types import ModuleType
from typing import TypeVar

_Named = TypeVar("_Named")
_INSIDE = ("treecenter", "contextlib")


def public(item: _Named) -> _Named:
    """Pickles and tracebacks name it as users do, so private modules are free to move."""
    item.__module__ = "treecenter"
    return item


@public
class InputError(ValueError):
    """The input is wrong or ambiguous. The message gives the cause, the place and the cure."""


@public
class NotATreeError(InputError):
    """The graph has a cycle, or several pieces where one tree is needed."""


@public
class InfeasibleError(ValueError):
    """No choice of sites covers some vertex, or has room for all."""


@public
class InputWarning(UserWarning):
    """The input was read, but something in it deserves a look."""


@public
class UnprovenWarning(InputWarning):
    """The answer is valid, but not proven best. Its `bound` says how much better one could be."""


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


def warn_caller(message: str, category: type[Warning] = InputWarning) -> None:
    """A warning that points at the first line outside this package."""
    frame, level = sys._getframe(), 1  # noqa: SLF001
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in _INSIDE:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
