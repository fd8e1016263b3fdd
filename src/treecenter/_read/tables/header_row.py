"""From rows of cells, in a text file or on a sheet, to a table: titles and the header."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import pyarrow.compute as pc

from ..._model import arrow
from ..._model.errors import InputError
from ..._model.words import quote
from ..columns import names, vocabulary
from ..columns.summary_rows import is_unit_row
from ..columns.table import Table
from ..reading import Reading
from . import matrix_header

TOP = 100  # The header is sought in this many rows.


@dataclass
class Grid:
    """Rows that are not empty, with their cells trimmed."""

    top: list[list[str]]  # the first rows, each with as many cells as it was written with
    size: int
    text: Callable[[int], arrow.Array]  # a whole column; short rows give ""
    place: Callable[[int], str]
    typed: Callable[[int], list[Any]] | None = None  # the same, with numbers as numbers
    delimiter: str | None = None
    check_width: Callable[[int, int, int], None] | None = None  # (first row, named, written)


def asked_names(reading: Reading, of_vertices: bool) -> list[str]:
    given = reading.options
    asked = [given.id_column, given.offset, given.demand]
    if not of_vertices:
        asked += [given.source_column, given.target_column, given.parent_column, given.length]
        asked.append(given.next_column)
    return [str(name) for name in asked if name is not None]


def to_table(grid: Grid, reading: Reading, of_vertices: bool = False) -> Table:
    if not grid.size:
        raise InputError("it has no rows, so there are no vertices")
    if reading.lists_costs:
        first, headed = matrix_header.first_row(grid.top, reading.options.header, grid.place)
    else:
        first, headed = _first_row(grid, reading, of_vertices)
    for row in range(first):
        if len(_filled(grid.top[row])) >= len(_filled(grid.top[first])) > 1:
            reading.warn(f"{grid.place(row)} stands above the header, and was skipped as a title")
    undecided = first == 0 and not headed and reading.options.header is None
    numbered = undecided and not reading.lists_costs and _is_pandas_header(grid, reading)
    if numbered:
        first += 1
    elif not (of_vertices or reading.lists_costs) and _skips_counts(grid, first, reading):
        first, headed = first + 1, False
    cells = grid.top[first]
    named = max(i for i, cell in enumerate(cells) if cell) + 1
    if grid.check_width is not None:
        grid.check_width(first, named, len(cells))
    if not headed:
        rows = grid.top[first:]
        cells = [
            str(i + 1) if any(_cell(row, i) for row in rows) else "" for i in range(len(cells))
        ]
        if numbered and not grid.top[0][0]:
            cells[0] = ""  # the index
    start, typed = first + 1 if headed else first, grid.typed
    if headed and start + 1 < len(grid.top) and _describes_columns(grid, start):
        reading.warn(f"{grid.place(start)} was skipped as a row of units or types")
        start += 1
    text = cache(lambda i: grid.text(i)[start:])
    return Table(
        cells,
        grid.size - start,
        text if typed is None else lambda i: typed(i)[start:],
        lambda row: grid.place(row + start),
        headed,
        delimiter=grid.delimiter,
        text=text,
    )


def _describes_columns(grid: Grid, row: int) -> bool:
    """Whether a row has units or types. Types have usual names, or the first one recurs."""
    cells = grid.top[row]
    if not _text_over_numbers(grid.top, row, skip=0):
        return False
    if is_unit_row(cells):
        return True
    words = [cell for cell in cells if cell]
    below = {cell for other in grid.top[row + 1 :] for cell in other}
    if any(names.is_number(w) or w in below or w.casefold() in vocabulary.NONE for w in words):
        return False
    return words[0] in words[1:] or len(names.matching(words, vocabulary.TYPE)) > 1


def _skips_counts(grid: Grid, row: int, reading: Reading) -> bool:
    """Many programs write the numbers of vertices and edges first. That can look like an edge."""
    cells, told, edges = grid.top[row], reading.options.header, str(grid.size - row - 1)
    is_whole = len(cells) > 1 and all(re.fullmatch(r"[0-9]{1,12}", cell) for cell in cells)
    if told is False or not is_whole or edges not in cells[:2] or row + 2 >= len(grid.top):
        return False
    stated = int(cells[1] if cells[0] == edges else cells[0])
    vertices = len(arrow.encode([grid.text(i)[row + 1 :] for i in (0, 1)])[0])
    is_near = stated <= 1.1 * vertices + 1  # Some vertices may have no edge.
    if stated < vertices or not (is_near or told):
        return False
    if told or all(len(other) > len(cells) for other in grid.top[row + 1 :]):
        reading.used["counts"] = f"{grid.place(row)}, which is no edge"
        return True
    reading.warn(
        f"{grid.place(row)} is read as an edge, but {cells[0]} and {cells[1]} are also the counts "
        f"of the vertices and edges below it, so it may be a header; {names.header_cure()}"
    )
    return False


def _is_pandas_header(grid: Grid, reading: Reading) -> bool:
    """Whether a first row 0, 1, 2 numbers the columns, and is no edge."""
    head, *rows = grid.top
    if not rows or len(head) < 2 or not names.is_numbering(head if head[0] else head[1:]):
        return False
    labels = [cell for cells in rows for cell in cells[:2]]
    if not head[0] or not (_recurs(grid, 0) or all(map(names.is_number, labels))):
        return True
    if len(head) > 2 and all("." in _cell(cells, 2) for cells in rows):
        reading.warn(
            f"{grid.place(0)} was read as an edge, but may be a header; {names.header_cure()}"
        )
    return False


def _cell(cells: list[str], column: int) -> str:
    return cells[column] if column < len(cells) else ""


def _filled(cells: list[str]) -> list[int]:
    return [i for i, cell in enumerate(cells) if cell]


def _first_row(grid: Grid, reading: Reading, of_vertices: bool) -> tuple[int, bool]:
    """The row at which the table starts, and whether that row is a header."""
    top, told = grid.top, reading.options.header
    counts = [len(_filled(cells)) for cells in top]
    least = min(2, max(counts))
    if names.candidates(top[0], "shape") and told is not False:
        return 0, True
    first = next(row for row, filled in enumerate(counts) if filled >= least)
    if told is False:
        return _with_lone_root(grid, first), False

    asked = asked_names(reading, of_vertices)
    for row in range(first, len(top)):
        cells = top[row]
        if counts[row] < least or not names.is_header(cells, asked, of_vertices):
            continue
        if told or of_vertices:
            return row, True
        # Short names such as u and v may be vertices: then they stand in other rows too.
        ends = [cells[i].casefold() for i in _filled(cells)[:2]]
        telling = ends in (["source", "target"], ["from", "to"], ["id", "parent"])
        telling = telling and not any(map(names.is_number, cells))
        if telling or not _recurs(grid, row) or _text_over_numbers(top, row, skip=2):
            return row, True
        if row == first and not any(map(names.is_number, cells)):
            raise _doubt(grid, row)
        break

    if told:
        return first, True
    if of_vertices:
        return first, _text_over_numbers(top, first, skip=0)
    if _recurs(grid, first) or any(map(names.is_number, top[first])) or first + 1 == grid.size:
        return _with_lone_root(grid, first), False
    if _text_over_numbers(top, first, skip=0):
        return first, True
    raise _doubt(grid, first)


def _with_lone_root(grid: Grid, first: int) -> int:
    """A row with one label, above a table without a header, is a root if the table names it."""
    while first and _filled(grid.top[first - 1]) == [0] and _recurs(grid, first - 1):
        first -= 1
    width = max(map(len, grid.top[first : first + 2]))
    if len(_filled(grid.top[first])) == 1:
        grid.top[first] = grid.top[first] + [""] * (width - len(grid.top[first]))
    return first


def _recurs(grid: Grid, row: int) -> bool:
    """Whether one of the row's first two cells is a label in another row."""
    cells = grid.top[row]
    columns = sorted({*_filled(cells)[:2], 1})[:2]
    own = [cells[i] for i in _filled(cells)[:2]]
    labels = arrow.from_strings(own + [f"{cell}.0" for cell in own])
    seen = sum(int(arrow.to_mask(pc.is_in(grid.text(i), labels)).sum()) for i in columns)
    return seen > len(own)


def _text_over_numbers(top: list[list[str]], row: int, skip: int) -> bool:
    def numeric(column: int) -> bool:
        below = [cells[column] for cells in top[row + 1 :] if _cell(cells, column)]
        return 2 * sum(map(names.is_number, below)) > len(below)

    return any(not names.is_number(top[row][i]) and numeric(i) for i in _filled(top[row])[skip:100])


def _doubt(grid: Grid, row: int) -> InputError:
    cells = ", ".join(map(quote, grid.top[row][:4]))
    return InputError(
        f"{grid.place(row)}: {cells} could be a header or an edge; {names.header_cure()}"
    )
