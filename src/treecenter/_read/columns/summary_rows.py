"""Rows that people add to a table, and that are no data: totals and units."""

import re

import numpy as np

from ..._model.words import count
from ..reading import Reading
from . import vocabulary
from .label_columns import LabelColumns
from .table import Table, as_list

_NO_UNIT = ("", "-", "[-]", "(-)")


def is_unit_row(cells: list[str]) -> bool:
    """Such as ',,km' or '-,-,[m]'."""
    units = [cell.strip("()[] ").casefold() for cell in cells if cell not in _NO_UNIT]
    pattern = f"{vocabulary.LENGTH_UNIT}|{vocabulary.OTHER_UNIT}|kv|ohm.*|%|m/s|l/s|deg"
    is_marked = len(units) < len(cells) or all(cell[0] in "([" for cell in cells)
    return bool(units) and is_marked and all(re.fullmatch(pattern, unit) for unit in units)


def without_totals(table: Table, labels: LabelColumns, reading: Reading) -> Table:
    """Leave out rows that lack a label and say 'Total', and a last row that has no label at all."""
    lacking = np.flatnonzero(np.logical_or.reduce(labels.blank))
    if not len(lacking) or len(lacking) > max(100, table.size // 2) or table.size == 1:
        return table
    texts = [i for i in range(min(len(table.names), 5)) if not table.looks_numeric(i)]
    totals = [
        row
        for row in lacking.tolist()
        if _says_total(table, row, {*texts, *labels.columns}, labels)
    ]
    last = table.size - 1
    only_numbers = not any(table.cell(last, i) for i in texts)
    if last not in totals and only_numbers and all(blank[last] for blank in labels.blank):
        totals.append(last)
    if not totals or len(totals) == table.size:
        return table
    reading.warn(
        f"{table.place(totals[0])} was skipped as a total ({count(len(totals), 'row')} in all)"
    )
    return table.only(np.setdiff1d(np.arange(table.size), totals))


def _says_total(table: Table, row: int, columns: set[int], labels: LabelColumns) -> bool:
    for column in columns:
        cell = table.cell(row, column)
        if isinstance(cell, str) and re.fullmatch(vocabulary.TOTAL, cell.casefold().strip(" :")):
            last = labels.columns[-1]  # A hierarchy may well have a root named 'Total'.
            return column == last or cell not in as_list(table.load(last))
    return False
