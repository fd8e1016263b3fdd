"""What all results have in common: they are frozen, print briefly, and pickle by name."""

from dataclasses import dataclass, field, fields
from typing import Any, Literal, TypeAlias, TypeVar, cast, dataclass_transform

import numpy as np

from ..errors import public
from ..storage import VERSION, State, check_version
from ..words import html_table, number

_Class = TypeVar("_Class")
# What ended a search. An unproven result that was pickled without this has None.
Stop: TypeAlias = Literal["proof", "time", "memory"]


# A pickle without a version holds a bare list of values, in this order.
_UNVERSIONED = {
    "AbsoluteCenter": "source target position radius coordinates",
    "Assignment": "site distance cost radius total",
    "Center": "vertices coordinates radius diameter",
    "Diameter": "vertices coordinates length",
    "JordanCenter": "vertices coordinates radius diameter",
    "Median": "vertices coordinates total",
    "PathCenter": "vertices coordinates length radius",
    "PathMedian": "vertices coordinates length total",
    "RouteTradeoff": "length radius",
    "Sites": "vertices coordinates radius existing limit",
    "SitesTradeoff": "sites radius",
}


def proof(*, default: Any, kw_only: bool) -> Any:
    """A field that says how sure a result is. Equal results may differ in it."""
    return field(default=default, kw_only=kw_only, compare=False, metadata={"is_proof": True})


def hidden(*, default: Any, kw_only: bool) -> Any:
    """A field that outputs need, and that a result does not print."""
    return field(default=default, kw_only=kw_only, compare=False, repr=False)


def stop_of(optimal: bool) -> Stop | None:
    """For a result that was made without `stopped`."""
    return "proof" if optimal else None


def fill_in(result: object, name: str, value: object) -> None:
    if getattr(result, name) is None:
        object.__setattr__(result, name, value)


@dataclass_transform(frozen_default=True, field_specifiers=(field, proof, hidden))
def record(cls: type[_Class]) -> type[_Class]:
    made: Any = dataclass(frozen=True, slots=True, repr=False, eq=False)(cls)
    if "__eq__" not in vars(cls):  # Shared ones spare compiling two methods for each class.
        made.__eq__, made.__hash__ = _equal, _hash
    made.__repr__, made.__getstate__, made.__setstate__ = _shown, _state, _restore
    made._repr_html_ = _as_table
    return cast(type[_Class], public(made))


def _compared(result: Any) -> tuple[Any, ...]:
    return tuple(getattr(result, item.name) for item in fields(result) if item.compare)


def _equal(result: Any, other: Any) -> Any:
    return _compared(result) == _compared(other) if type(result) is type(other) else NotImplemented


def _hash(result: Any) -> int:
    return hash(_compared(result))


def _shown(result: Any) -> str:
    shown, is_proven = [], np.all(getattr(result, "optimal", True))
    for item in fields(result):
        value = getattr(result, item.name)
        if is_proven and item.metadata.get("is_proof"):
            continue
        if item.repr and value is not item.default:
            shown.append(f"{item.name}={_brief(value)}")
    return f"{type(result).__name__}({', '.join(shown)})"


def _as_table(result: Any) -> str:
    rows = []
    for item in fields(result):
        value = getattr(result, item.name)
        if item.repr and value is not None and not (isinstance(value, tuple) and not value):
            rows.append((item.name, _readable(value)))
    return html_table(type(result).__name__, rows)


def _readable(value: object) -> str:
    if isinstance(value, tuple | np.ndarray):
        more = f", and {len(value) - 12:,} more" if len(value) > 12 else ""
        items = value[:12].tolist() if isinstance(value, np.ndarray) else value[:12]
        return ", ".join(str(x) if isinstance(x, tuple) else _readable(x) for x in items) + more
    return number(value) if isinstance(value, float) else str(value)


def _brief(value: object) -> str:
    if isinstance(value, float):
        return repr(value if value.is_integer() else float(f"{value:.12g}"))
    if isinstance(value, tuple) and len(value) > 12:
        first, last = repr(value[:3])[:-1], repr(value[-3:])[1:]
        return f"{first}, ... {len(value) - 6:,} more ..., {last}"
    return repr(value)


def _state(result: Any) -> State:
    """An assignment is as large as the input, so it is stored only once it has been asked for."""
    values = {item.name: getattr(result, item.name) for item in fields(result)}
    state = {"version": VERSION, "fields": values}
    if (assignment := getattr(result, "_assignment", None)) is not None:
        state["assignment"] = assignment
    return state


def _restore(result: Any, state: State | list[Any]) -> None:
    """A field that the pickle does not know takes its default."""
    if isinstance(state, list):
        known = next(c.__name__ for c in type(result).__mro__ if c.__name__ in _UNVERSIONED)
        values = dict(zip(_UNVERSIONED[known].split(), state, strict=False))
    else:
        check_version(state)
        values = state["fields"]
        if "assignment" in state:
            object.__setattr__(result, "_assignment", state["assignment"])
    result.__init__(**values)
