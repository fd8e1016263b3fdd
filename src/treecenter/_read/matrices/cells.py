"""The cells of a cost matrix as numbers. An empty one, or a word for none, means "no way"."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import filterfalse, islice
from typing import Any

import numpy as np

from ..._model import arrow
from ..._model.errors import InputError
from ..._model.labels import is_missing
from ..._model.matrices.building import NEGATIVE_CURE
from ..._model.numbers import Floats, tolerance_of
from ..columns import names, vocabulary
from ..columns.amounts import read_floats
from ..columns.evidence import marks_among
from ..columns.table import Table
from ..reading import Reading

_TELLING = 20  # So many cells show what a column holds. A matrix may have thousands of columns.


def holds_costs(table: Table, column: int) -> bool:
    """Whether most of its first cells are numbers, apart from those that say "no way"."""
    cells = list(islice(filterfalse(_says_no_way, table.sample(column)), _TELLING))
    numbers = sum(names.is_number(str(cell)) for cell in cells)
    return 2 * numbers >= len(cells)


def _says_no_way(cell: Any) -> bool:
    return is_missing(cell) or str(cell).strip().casefold() in vocabulary.NO_WAY


def read_costs(table: Table, columns: list[int], reading: Reading) -> Floats:
    """A row for each of the columns. NaN or infinity stands where there is no way."""
    for column in columns:
        table.refuse_unsaved(column)
    loaded = [table.load(column) for column in columns]
    reading.tolerance = max(
        reading.tolerance, tolerance_of(*(v for v in loaded if not isinstance(v, list)))
    )
    if all(not isinstance(values, list) and arrow.is_text(values.type) for values in loaded):
        costs = _from_text(table, columns, loaded, reading)
    else:
        plain = replace(table, load=lambda i: _without_marks(table.load(i)))
        costs = np.array([read_floats(plain, column, reading) for column in columns])
    if (costs < 0).any():
        row, which = np.argwhere(costs.T < 0)[0].tolist()
        problem = f"it is {table.cell(row, columns[which])}, but {NEGATIVE_CURE}"
        raise table.error(row, columns[which], problem)
    table.taken.update(columns)
    return costs


def _without_marks(values: Any) -> Any:
    if isinstance(values, list):
        return [None if isinstance(cell, str) and _says_no_way(cell) else cell for cell in values]
    if not arrow.is_text(values.type):
        return values
    return arrow.with_nulls(values, marks_among(arrow.filled(values, ""), vocabulary.NO_WAY))


@dataclass(kw_only=True)
class _Stacked(Table):
    """Several columns as one, whose errors still name the cell."""

    fault: Callable[[int, str], InputError]

    def error(self, row: int, column: int, problem: str) -> InputError:
        return self.fault(row, problem)


def _from_text(table: Table, columns: list[int], loaded: list[Any], reading: Reading) -> Floats:
    """All the columns at once, so that the whole matrix has one decimal mark."""
    text = _without_marks(arrow.joined(loaded))

    def fault(cell: int, problem: str) -> InputError:
        which, row = divmod(cell, table.size)
        return table.error(row, columns[which], problem)

    stacked = _Stacked(["costs"], len(text), lambda _: text, str, fault=fault)
    stacked.delimiter, stacked.titles = table.delimiter, {0: "the costs"}
    return read_floats(stacked, 0, reading).reshape(len(columns), table.size)
