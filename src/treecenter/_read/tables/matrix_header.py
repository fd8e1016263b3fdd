"""Whether a cost matrix has a header. Sites may be numbers, so a header may look like costs."""

import re
from collections.abc import Callable

from ..._model.errors import InputError
from ..._model.words import listing
from ..columns import names, vocabulary

_Rows = list[list[str]]


def first_row(top: _Rows, told: bool | None, place: Callable[[int], str]) -> tuple[int, bool]:
    """Among the first rows: the one at which the table starts, and whether that is a header."""
    if told is False:
        return 0, False
    # A lone cell above a header is a title. In a table of two columns, it may be the one site.
    first = next((i for i, cells in enumerate(top) if sum(map(bool, cells)) > 1), 0)
    if first and not top[0][0] and len(top[0]) == len(top[first]) == 2:
        first = 0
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
    columns = [
        [row[i] for row in below if row[i : i + 1] not in ([], [""])] for i in range(len(cells))
    ]
    for cell, column in zip(cells, columns, strict=True):
        if _is_word(cell) and column and not any(map(_is_word, column)):
            return True
    if all(map(_is_word, filter(None, cells))):
        return not any(cell in column for cell, column in zip(cells, columns, strict=True))
    corner, *others = cells
    are_ids = all(map(str.isdecimal, others)) and len(set(others)) == len(others)
    if not are_ids or not below or _is_hollow([cells, *below]):
        return False
    if not corner or names.matching([corner], f"{vocabulary.CUSTOMER}|{vocabulary.ROW_LABEL}"):
        return corner not in columns[0]
    if _is_word(corner):
        return False if corner in columns[0] else all(map(_has_decimals, columns[1:])) or None
    if corner.isdecimal() and len(cells) > 1 and all(map(_has_decimals, columns)):
        return True
    counting = [str(int(corner) + i) for i in range(len(cells))] if corner in ("0", "1") else []
    if len(cells) > 1 and cells == counting:
        return _is_hollow(below) or None
    return False


def _has_decimals(column: list[str]) -> bool:
    return 2 * sum(bool(re.search(r"\d[.,]\d", cell)) for cell in column) > len(column)


def _is_hollow(rows: _Rows) -> bool:
    """Whether these begin a square matrix that has zeros, or nothing, on its diagonal."""
    diagonal = [cells[i] for i, cells in enumerate(rows) if i < len(cells)]
    return len(diagonal) == len(rows) > 1 and not any(cell.strip("0.,") for cell in diagonal)
