"""A column as numbers. Arrow is imported only for a column that needs it."""

import math
from typing import Any

import numpy as np

from ..._model.numbers import NO_POSITIONS, Floats, tolerance_of
from ..._model.words import quote
from ..reading import Reading
from . import names
from .table import Table, is_empty_text


def read_floats(table: Table, column: int, reading: Reading) -> Floats:
    """A new array with the column's numbers, and NaN for those missing."""
    values = table.load(column)
    if not isinstance(values, list):
        from .decimals import arrow_floats

        return arrow_floats(values, table, column, reading)
    try:
        if set(map(type, values)) <= {int, float, type(None)}:
            return np.array(values, np.float64)
    except OverflowError:
        pass
    floats = np.array([_float(table, v, row, column) for row, v in enumerate(values)], np.float64)
    if any(isinstance(value, str) for value in values):
        from ..._model import arrow
        from .decimals import arrow_floats

        text = arrow.from_strings([v.strip() if isinstance(v, str) else "" for v in values])
        floats = np.fmax(floats, arrow_floats(text, table, column, reading))
    return floats


def _float(table: Table, value: Any, row: int, column: int) -> float:
    if value is None or isinstance(value, str):
        return math.nan
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        raise table.error(row, column, f"{quote(value)} is not a number; correct it") from None


def read_amounts(
    table: Table, column: int, role: str, reading: Reading, may_be_closed: bool = False
) -> Floats:
    """A column of lengths, offsets or demands. A graph's vertex may lack its own, which is 0.

    Where a way `may_be_closed`, a length that is negative or missing says so, and becomes infinite.
    """
    values = read_floats(table, column, reading)
    closed = (
        np.flatnonzero(~((values >= 0) & (values < math.inf))) if may_be_closed else NO_POSITIONS
    )
    values[closed] = 0
    if role != "length" and table.noun == "attribute":
        values[[value is None for value in table.load(column)]] = 0
    if len(values) and not (values.min() >= 0 and values.max() < math.inf):
        row = int(np.argmin((values >= 0) & (values < math.inf)))
        cell = table.cell(row, column)
        problem = f"{quote(cell)} is {'negative' if values[row] < 0 else 'not a finite number'}"
        if cell is None or is_empty_text(cell):
            problem = "is missing"
        raise table.error(row, column, f"the {role} {problem}; correct it, or use --ignore {role}")
    table.use(role, column, reading)
    if table.headed and (unit := table.units.get(column) or names.unit_in(table.names[column])):
        reading.units[role] = unit
    reading.tolerance = max(reading.tolerance, tolerance_of(table.load(column)))
    values[closed] = math.inf
    return values
