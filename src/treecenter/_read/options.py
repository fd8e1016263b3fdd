"""The options of reading, and their checks."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, Literal, TypedDict

import numpy as np

from .._model.crs import WGS84, parse_crs
from .._model.errors import InputError
from .._model.numbers import as_limit
from .._model.travel import TRAVELS, WayOfTravel
from .._model.units import number_and_unit
from .._model.words import listing, quote

NUMBERS = ("length", "offset", "demand")
IGNORABLE = (*NUMBERS, "status", "id", "labels")
LAYOUTS, MODES = ("long", "wide", "transposed"), ("drive", "walk", "bike")


@dataclass(frozen=True)
class Options:
    """The keyword arguments of `load_forest`, which documents them."""

    length: str | None = None
    offset: str | None = None
    demand: str | None = None
    vertices: Any = None
    source_column: str | None = None
    target_column: str | None = None
    id_column: str | None = None
    parent_column: str | None = None
    ignore: tuple[str, ...] = ()
    tips: bool = False
    spanning_tree: bool = False
    format: str | None = None
    header: bool | None = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    vertices_sheet: str | None = None
    layer: str | None = None
    vertices_layer: str | None = None
    snap: float = 0.0
    crs: str | None = None
    next_column: str | None = None
    join_shared: bool = False
    largest: bool = False
    default_demand: float | None = None
    equal_demand: bool = False
    attach: str | None = None  # None for the input's default
    exclude: tuple[str, ...] = ()
    directed: bool | None = None
    ignore_column: tuple[str, ...] = ()
    travel: WayOfTravel | None = None
    layout: str | None = None
    site_table: Any = None
    diagonal: float | None = None
    oneway_column: str | None = None
    reverse_length: str | None = None
    mode: str | None = None
    speeds: Any = None
    keep_all: bool = False
    count_gaps: bool = False
    unit: str | None = None
    max_gap: float | str | None = None
    name_column: str | None = None
    by_label: Mapping[str, Any] = field(default_factory=dict)  # offsets or demands given outright


class _TableOptions(TypedDict, total=False):
    source_column: str | None
    target_column: str | None
    id_column: str | None
    ignore: str | Iterable[str]
    format: str | None
    header: bool | None
    delimiter: str | None
    decimal: str | None
    encoding: str | None
    sheet: str | None
    vertices_sheet: str | None
    layer: str | None
    vertices_layer: str | None
    crs: str | None
    default_demand: float | None
    equal_demand: bool
    exclude: str | Iterable[str]
    ignore_column: str | Iterable[str]
    travel: WayOfTravel | None
    unit: str | None
    name_column: str | None


class LoadOptions(_TableOptions, total=False):
    parent_column: str | None
    tips: bool
    spanning_tree: bool
    snap: float
    next_column: str | None
    join_shared: bool
    largest: bool
    attach: Literal["vertex", "line"] | None
    directed: bool | None
    oneway_column: str | None
    reverse_length: str | None
    mode: Literal["drive", "walk", "bike"] | None
    speeds: Any
    keep_all: bool
    count_gaps: bool
    max_gap: float | str | None


class MatrixOptions(_TableOptions, total=False):
    layout: Literal["long", "wide", "transposed"] | None
    diagonal: float | None
    site_table: Any


def checked_options(arguments: dict[str, Any]) -> Options:
    known = [item.name for item in fields(Options) if item.name != "by_label"]
    if unknown := [name for name in arguments if name not in known]:
        raise TypeError(f"unknown option {listing(unknown)}; there are {listing(known, limit=50)}")
    options = Options(**arguments)
    ignore, exclude, ignore_column = (
        (given,) if isinstance(given, str) else tuple(() if given is None else given)
        for given in (options.ignore, options.exclude, options.ignore_column)
    )
    if not set(ignore) <= set(IGNORABLE):
        raise InputError(f"ignore takes any of {listing(IGNORABLE)}, not {quote(options.ignore)}")
    if not all(isinstance(rule, str) and "=" in rule for rule in exclude):
        raise InputError(f"exclude takes COLUMN=VALUE, not {quote(options.exclude)}")
    options = replace(options, ignore=ignore, exclude=exclude, ignore_column=ignore_column)
    options = _with_direction(_with_given_numbers(options))
    if options.count_gaps and options.attach is None:  # Each point then has a gap of its own.
        options = replace(options, attach="line")
    if options.attach not in (None, "vertex", "line"):
        raise InputError(f"attach is 'vertex' or 'line', not {quote(options.attach)}")
    for name, choices in (("travel", TRAVELS), ("layout", LAYOUTS), ("mode", MODES)):
        if getattr(options, name) not in (None, *choices):
            raise InputError(f"{name} is one of {listing(choices)}, not {quote(arguments[name])}")
    for role in NUMBERS:
        if not isinstance(getattr(options, role), str | int | None):
            raise InputError(f"{role} names a column; give the numbers themselves to Tree.replace")
    marks = {None: None, ".": ".", "point": ".", ",": ",", "comma": ","}
    if options.decimal not in marks:
        raise InputError(f"decimal is 'point' or 'comma', not {quote(options.decimal)}")
    if options.header not in (None, True, False):
        raise InputError(f"header is True, False or None, not {quote(options.header)}")
    if (snap := as_limit(options.snap, "snap")) == np.inf:
        raise InputError("snap must be finite")
    if (
        options.default_demand is not None
        and as_limit(options.default_demand, "default_demand") == np.inf
    ):
        raise InputError("default_demand must be finite")
    if options.diagonal is not None:
        options = replace(options, diagonal=as_limit(options.diagonal, "diagonal"))
    if options.max_gap is not None and number_and_unit(str(options.max_gap)) is None:
        options = replace(options, max_gap=as_limit(options.max_gap, "max_gap"))
    if options.crs not in (None, WGS84):
        parse_crs(str(options.crs))
    crs = None if options.crs is None else str(options.crs)
    return replace(options, crs=crs, decimal=marks[options.decimal], snap=snap)


def _with_direction(options: Options) -> Options:
    """To name a column that gives the direction is to ask for it."""
    if options.directed not in (None, True, False):
        raise InputError(f"directed is True, False or None, not {quote(options.directed)}")
    if options.oneway_column is None and options.reverse_length is None:
        return replace(
            options, directed=None if options.directed is None else bool(options.directed)
        )
    if options.directed is not None and not options.directed:
        raise InputError("--oneway and --reverse-length need direction; leave --undirected out")
    return replace(options, directed=True)


def _with_given_numbers(options: Options) -> Options:
    """A mapping or a Series goes by label; a Series of the vertex table, by its rows."""
    for role in NUMBERS[1:]:
        given, frame = getattr(options, role), options.vertices
        if not hasattr(given, "items"):
            continue
        changes: dict[str, Any] = {role: None}
        if _is_column_for(given, frame):
            name = str(given.name or role)
            changes = {role: name, "vertices": frame.assign(**{name: given})}
        elif role not in options.ignore:
            changes |= {"by_label": {**options.by_label, role: given}}
            changes |= {"ignore": (*options.ignore, role)}  # No column is wanted for it.
        options = replace(options, **changes)
    return options


def _is_column_for(series: Any, frame: Any) -> bool:
    if not hasattr(series, "iloc") or not hasattr(frame, "iloc") or frame.ndim != 2:
        return False
    is_of_rows = hasattr(frame, "crs") or series.name in frame.columns
    return is_of_rows and frame.index.sort_values().equals(series.index.sort_values())
