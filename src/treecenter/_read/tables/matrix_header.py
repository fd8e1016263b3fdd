"""Whether a cost matrix has a header. Sites may be numbers, so a header may look like costs."""

import re
from collections.abc import Callable
from itertools import pairwise

from ..._model.errors import InputError
from ..._model.words import listing
from ..columns import names, vocabulary

_Rows = list[list[str]]


def first_row(top: _Rows, told: bool | None, place: Callable[[int], str]) -> tuple[int, bool]:
    """Among the first rows: the one at which the table starts, and whether that is a header."""
    if told is False:
        return 0, False
    margin = min(next((i for i, cell in enumerate(cells) if cell), 0) for cells in top)
    top = [cells[margin:] for cells in top]
    # A lone cell above a header is a title, if it stands at the margin.
    first = next((i for i, cells in enumerate(top) if not any(cells[:1]) or any(cells[1:])), 0)
    verdict = told or _is_header(top[first], top[first + 1 :])
    if verdict is None:
        raise InputError(
            f"{place(first)}: {listing(top[first], limit=4)} could name the sites, or be a "
            f"customer's costs; {names.header_cure()}"
        )
    return first if verdict else 0, verdict


def _is_word(cell: str) -> bool:
    return cell.casefold() not in vocabulary.NO_WAY and not names.is_number(cell)


def _is_header(cells: list[str], below: _Rows) -> bool | None:
    """None if the values do not tell."""
    if all(map(_is_word, cells)):  # Files that were joined repeat their header.
        below = [row for row in below if row != cells]
    columns = [[row[i] for row in below if any(row[i : i + 1])] for i in range(len(cells))]
    for cell, column in zip(cells, columns, strict=True):
        if _is_word(cell) and column and not any(map(_is_word, column)):
            return True
    if all(map(_is_word, filter(None, cells))):
        return not any(cell in column for cell, column in zip(cells, columns, strict=True))
    if not below:
        return False
    if not cells[0]:
        return _is_corner_empty(cells, below, columns[0])
    corner, *others = cells
    if not all(map(str.isdecimal, others)) or len(set(others)) < len(others) or not others:
        return False
    if _is_word(corner):
        if corner in columns[0]:
            return False
        is_title = names.matching([corner], f"{vocabulary.CUSTOMER}|{vocabulary.ROW_LABEL}")
        return bool(is_title) or all(map(_has_decimals, columns[1:])) or None
    return _are_site_numbers(cells, below, columns)


def _is_corner_empty(cells: list[str], below: _Rows, left: list[str]) -> bool | None:
    """An empty first cell stands above the rows' labels, or else is a missing cost."""
    if len(left) < len(below):  # No label is missing.
        return False
    has_empty_diagonal = not any(row[i : i + 1] != [""] for i, row in enumerate(below, 1))
    if has_empty_diagonal and not any(map(_is_word, [*cells, *left])):
        return None
    are_labels = any(map(_is_word, [*cells, *left])) or all(map(str.isdecimal, filter(None, cells)))
    return are_labels or cells[1 : len(left) + 1] == left or None


def _are_site_numbers(cells: list[str], below: _Rows, columns: _Rows) -> bool | None:
    """For a first row of different whole numbers."""
    if not cells[0].isdecimal():
        return False
    if all(map(_has_decimals, columns)):
        return True
    numbers = list(map(int, cells))
    if numbers[0] > 1 or not all(a < b for a, b in pairwise(numbers)):
        return False
    if cells[1 : len(columns[0]) + 1] == columns[0]:  # A square's labels, with 0 in the corner.
        return None
    if numbers[-1] - numbers[0] >= len(numbers):
        return False
    is_hollow = not any(row[i].strip("0.,") for i, row in enumerate(below) if i < len(row))
    return (is_hollow and len(below) > 1) or None


def _has_decimals(column: list[str]) -> bool:
    return 2 * sum(bool(re.search(r"\d[.,]\d", cell)) for cell in column) > len(column)
