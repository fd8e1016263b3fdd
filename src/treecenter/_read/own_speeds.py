"""The user's own default speeds: a mapping, or a table with a row for each class of way."""

from typing import Any

import numpy as np

from .._model.errors import InputError
from .._model.labels import nearest_label
from .._model.numbers import as_limit
from .._model.words import listing, option, quote
from .columns import names
from .columns.amounts import read_floats
from .columns.table import Table, as_list
from .dispatch import opened, read_table
from .files.input_file import name_of
from .options import MODES, Options
from .osm.speeds import CLASSES
from .reading import Reading
from .speed_units import SPEED, UNIT, factors_to_kmh

_LEAST, _MOST = 0.1, 1000.0  # km/h
_BRISK = {"walk": 10.0, "bike": 45.0}  # km/h; a faster speed is probably meant for cars


def own_speeds(main: Reading) -> dict[str, float | None]:
    """In km/h, by class. None leaves open only the ways whose tags say so."""
    given, mode = main.options.speeds, main.options.mode or "drive"
    reading = Reading(
        Options(id_column="highway"), name_of(given) or "speeds", warnings=main.warnings
    )
    reading.paths, reading.streams, reading.lists_edges = main.paths, main.streams, False
    with reading.naming_errors():
        if hasattr(given, "items") and not hasattr(given, "columns"):
            pairs = [(kind, speed, f"the key {quote(kind)}") for kind, speed in given.items()]
        else:
            pairs = _rows(read_table(*opened(given, reading), reading), mode, reading)
        speeds: dict[str, float | None] = {}
        for kind, speed, place in pairs:
            if kind in speeds:
                raise InputError(f"{place}: the class {quote(kind)} is listed twice; keep one")
            speeds[_known_class(kind, place)] = None if speed is None else _checked(speed, place)
    most = _BRISK.get(mode, _MOST)
    if fast := [kind for kind, speed in speeds.items() if kind != "ferry" and (speed or 0) > most]:
        reading.warn(
            f"{speeds[fast[0]]:g} km/h on {quote(fast[0])} is fast for --mode {mode}; if these are "
            f"speeds for cars, give a column for each mode, or leave {option('speeds')} out"
        )
    return speeds


def _rows(table: Table, mode: str, reading: Reading) -> list[tuple[Any, float | None, str]]:
    """Two columns need no names. An empty cell keeps the default."""
    own, speed, for_modes = (
        names.matching(table.names, f"(?:{name}){UNIT}")
        for name in (f"{mode}(?:speed)?", f"{SPEED}|", "|".join(MODES))
    )
    found = own or [i for i in speed if table.names[i]]
    key = next(iter(names.matching(table.names, "highway|class|type")), 0)
    if len(found) != 1 and (len(table.names) != 2 or for_modes):
        raise InputError(
            f"it needs the columns highway and speed, in km/h; or highway and {mode}. It has "
            f"{listing(table.names)}"
        )
    column = found[0] if len(found) == 1 else 1 - key
    kinds = [str(kind).strip() for kind in as_list(table.labels(key))]
    is_dash = np.array([cell == "-" for cell in as_list(table.load(column))], bool)
    speeds = np.zeros(table.size)
    speeds[~is_dash] = read_floats(table.only(np.flatnonzero(~is_dash)), column, reading)
    if not (rows := np.flatnonzero(~np.isnan(speeds)).tolist()):
        reading.warn(f"{table.title(column)} has no speed, so the defaults hold")
    speeds[rows] *= factors_to_kmh(table, column, rows, mode, reading)
    return [(kinds[i], None if is_dash[i] else float(speeds[i]), table.place(i)) for i in rows]


def _known_class(kind: Any, place: str) -> str:
    if kind in CLASSES:
        return str(kind)
    near = nearest_label(kind, list(CLASSES))
    hint = f"there are {listing(CLASSES, limit=40)}" if near is None else f"did you mean {near!r}?"
    raise InputError(f"{place}: {quote(kind)} is no class of way; {hint}")


def _checked(speed: Any, place: str) -> float:
    value = as_limit(speed, f"{place}: the speed")
    if value and not _LEAST <= value <= _MOST:
        raise InputError(f"{place}: {value:g} km/h is no speed; correct it, or give 0 to close it")
    return value
