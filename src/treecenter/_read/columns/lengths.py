"""Which column holds the edges' lengths, and in what unit each row gives its own."""

import re
import shlex
from collections import Counter
from dataclasses import replace

import numpy as np

from ..._model.errors import InputError
from ..._model.numbers import Floats
from ..._model.units import METRES, TIME_UNITS, length_unit
from ..._model.words import listing, option, quote
from ..reading import Reading
from . import names, vocabulary
from .amounts import read_amounts
from .table import Table, as_list
from .way_back import cost_columns, paired_costs, way_back_of, way_columns, without_mark

_WITH_UNIT = re.compile(rf"(.*\d)\s*({vocabulary.LENGTH_UNIT})\.?", re.IGNORECASE)
_OF_SIZES = {"mm", "cm", "in"}  # These measure how thick a pipe is, more often than how long.


def length_column(table: Table, reading: Reading) -> int | None:
    """None if there is none, or none is wanted."""
    if not reading.wants("length"):
        return None
    asked = reading.options.length
    column = table.pick("length", asked)
    if column is None and reading.options.directed:  # pgRouting's cost is known by its twin.
        column = next((ways.there for ways in paired_costs(table, None, reading)), None)
    elif column is not None and asked is None:
        _warn_of_rivals(table, column, reading)
    if column is not None or table.headed:
        return column
    numeric = [i for i in table.spare() if any(names.is_number(str(v)) for v in table.sample(i))]
    if len(numeric) > 1:
        raise InputError(
            f"there is no header, and columns {listing([i + 1 for i in numeric])} hold numbers; "
            f"add a header, or choose by number, such as --length {numeric[0] + 1}"
        )
    return numeric[0] if numeric else None


def _warn_of_rivals(table: Table, column: int, reading: Reading) -> None:
    """A weak name has a rival in any column of numbers, and a strong one in a name of its kind."""
    if not set(table.spare()) - {column}:
        return
    own = {column, way_back_of(table, column, reading)}
    suspects = {i for i in table.spare_numbers() if i not in own}
    is_all_ones = table.size > 2 and set(map(str, table.sample(column))) <= {"1", "1.0"}
    is_weak = is_all_ones and not names.matching(
        [table.names[column]], vocabulary.ROLES["length"][0]
    )
    if not is_weak and column not in names.matching(table.names, vocabulary.WEAK_LENGTH):
        suspects &= {
            *names.of_vertices(table.names, ["length"]),
            *names.matching(table.names, f".*length.*|{vocabulary.LENGTH_UNIT}"),
        }
    if rivals := [i for i in sorted(suspects) if table.sample(i) != table.sample(column)]:
        reading.warn(
            f"the length is {table.title(column)}, but {', '.join(map(table.title, rivals[:5]))} "
            f"could be too; choose with {option('length')}"
        )


def read_lengths(
    table: Table, column: int, reading: Reading, may_be_closed: bool = False
) -> Floats:
    """Where rows state their own units, all are converted to the most common.

    Beside a column for the way back, a way may be closed, and is then infinitely long.
    """
    may_be_closed = may_be_closed or way_back_of(table, column, reading) is not None
    table, units = _units_of_rows(table, column, reading)
    try:
        lengths = read_amounts(table, column, "length", reading, may_be_closed)
    except InputError as error:
        if may_be_closed:
            raise
        if reading.options.directed and "is negative" in str(error):
            cure = f"name the lengths of the way back with {option('reverse_length')}"
        elif any(ways.there == column for ways in cost_columns(table)):
            cure = f"give {option('directed')}"
        else:
            raise
        raise InputError(f"{error}. If that closes a way, {cure}") from None
    if not units:
        _settle_unit(table, column, reading)
        return lengths
    tally = Counter(units)
    common = min(tally, key=lambda unit: (-tally[unit], METRES[unit]))
    reading.used["length"] += f", in {common}"
    reading.units["length"] = common
    if len(tally) == 1:
        return lengths
    reading.warn(
        f"lengths in {', '.join(sorted(set(tally) - {common}))} were converted to {common}"
    )
    # Rounding makes the factor from miles to feet exactly 5280.
    factor = {u: float(f"{METRES[u] / METRES[common]:.14g}") for u in tally}
    with np.errstate(over="ignore"):
        return lengths * np.fromiter(map(factor.__getitem__, units), np.float64, len(units))


def _settle_unit(table: Table, column: int, reading: Reading) -> None:
    """A name may end in a time. But time_m is not in metres, nor Cost_FT beside Cost_TF in feet."""
    name = table.names[column]
    if reading.units.get("length") == "ft" and _is_from_to(table, column):
        name = without_mark(vocabulary.FORWARD, name)
        del reading.units["length"]
    if not table.headed:
        return
    if unit := names.unit_in(name) or TIME_UNITS.get(names.last_word(name)):
        reading.units.setdefault("length", unit)
    if unit in METRES and names.has_word(name, vocabulary.TIME_WORD):
        del reading.units["length"]


def _is_from_to(table: Table, column: int) -> bool:
    twins = (table.names[ways.back] for ways in way_columns(table) if ways.there == column)
    return any(names.last_word(twin) == "tf" for twin in twins)


def _units_of_rows(table: Table, column: int, reading: Reading) -> tuple[Table, list[str]]:
    """The table with bare numbers in the column, and each row's unit if the rows have some."""
    sample = table.sample(column)
    if sample and all(isinstance(cell, str) and _WITH_UNIT.fullmatch(cell) for cell in sample):
        return _split_cells(table, column)
    for i in names.candidates(table.names, "unit"):
        if not any(length_unit(str(cell)) for cell in table.sample(i)):
            continue
        is_its_own = bool(names.matching([table.names[i]], vocabulary.ROLES["unit"][0]))
        if i in table.doubted or (not is_its_own and names.unit_in(table.names[column])):
            continue
        units = {length_unit(str(cell)) for cell in table.sample(i)}
        others = [] if is_its_own else [j for j in table.spare_numbers() if j != column]
        sizes = [j for j in names.matching(table.names, vocabulary.OTHER_SIZE) if j in others]
        is_suspect = bool(sizes or (others and units & _OF_SIZES))
        is_taken = i == column + 1 or not is_suspect
        if not is_taken or (len(units) > 1 and (is_suspect or (others and i != column + 1))):
            reading.warn(
                f"{table.title(i)} is {'' if is_taken else 'not '}taken as the unit of the length, "
                f"and may be that of {table.title((sizes or others)[-1])}. If it is the length's, "
                "rename it to length_unit; if not, give "
                f"--ignore-column {shlex.quote(table.names[i])} (Python: ignore_column=)"
            )
        if is_taken:
            table.taken.add(i)
            return table, _unit_column(table, i, column)
    return table, []


def _split_cells(table: Table, column: int) -> tuple[Table, list[str]]:
    """Cells such as '5 km'."""
    numbers, units = [], []
    for row, cell in enumerate(as_list(table.load(column))):
        match = _WITH_UNIT.fullmatch(str(cell))
        if match is None or (unit := length_unit(match[2])) is None:
            raise table.error(row, column, f"{quote(cell)} has no unit, unlike others; add one")
        numbers.append(match[1])
        units.append(unit)
    return replace(table, load=lambda i: numbers if i == column else table.load(i)), units


def _unit_column(table: Table, column: int, of_length: int) -> list[str]:
    cells = [str(cell or "") for cell in as_list(table.load(column))]
    known = {cell: length_unit(cell) for cell in set(cells)}
    stated = {unit for unit in known.values() if unit}
    units = []
    for row, cell in enumerate(cells):
        # A row without a unit is plain only if all others agree, or if it has no length.
        unstated = cell.casefold() in ("", "none")
        is_plain = unstated and (len(stated) == 1 or table.cell(row, of_length) in (0, "0"))
        if known[cell] is None and not is_plain:
            problem = f"{quote(cell)} is no unit of length; use {', '.join(METRES)}"
            raise table.error(row, column, problem)
        units.append(known[cell] or min(stated))
    return units
