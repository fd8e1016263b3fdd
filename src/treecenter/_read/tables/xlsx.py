"""Excel workbooks, read with calamine."""

import bisect
import datetime
import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Any, NamedTuple

from ..._model import arrow
from ..._model.errors import InputError, require
from ..._model.words import count, listing, quote
from ..columns import names, vocabulary
from ..columns.table import Table
from ..files.input_file import InputFile
from ..limits import MAX_FIELD
from ..reading import Reading
from .header_row import TOP, Grid, asked_names, to_table
from .xlsx_package import Cell, Package, hidden_rows, unsaved_formulas

_RECALCULATE = "the formula's value is missing; open and save the workbook in Excel or LibreOffice"


class _Unsaved(float):
    """A formula without a saved value. It is NaN, but passes for a number when roles are sought."""

    def __str__(self) -> str:
        return "0"


class _Sheet(NamedTuple):
    """The rows that are not empty. All have one width, and an empty cell is ""."""

    title: str
    rows: list[list[Any]]
    numbers: Sequence[int]  # of those rows, from 1
    left_out: int
    unsaved: list[Cell]  # also in rows that are otherwise empty
    hidden: list[int]  # the numbers of those rows that do not show

    def place(self, number: int) -> str:
        return f"sheet {quote(self.title)}, row {number}"

    def top(self) -> list[list[str]]:
        return [list(map(_text, row)) for row in self.rows[:TOP]]


@dataclass(kw_only=True)
class _WithUnsaved(Table):
    """A table that refuses formulas without saved values, but only in the columns in use."""

    first_unsaved: dict[int, str]  # column -> place

    def refuse_unsaved(self, column: int) -> None:
        if column in self.first_unsaved:
            raise InputError(f"{self.first_unsaved[column]}, {self.title(column)}: {_RECALCULATE}")

    def error(self, row: int, column: int, problem: str) -> InputError:
        is_unsaved = isinstance(self.cell(row, column), _Unsaved)
        return super().error(row, column, _RECALCULATE if is_unsaved else problem)


def read(source: InputFile, reading: Reading, of_vertices: bool) -> Table:
    calamine = require("python_calamine", "xlsx")
    try:
        package = Package(source.data)
        sheet = _choose(package, partial(_load, calamine, package), reading, of_vertices)
    except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except (
        BaseException
    ) as error:  # Damage shows in a dozen ways, and Rust's panic is no Exception.
        raise InputError(
            f"not a readable xlsx workbook ({quote(error)}); save it again, or as CSV"
        ) from None
    if sheet.left_out:
        reading.warn(f"left out {count(sheet.left_out, 'stray cell')} beyond column ZZ")
    if sheet.hidden:
        reading.warn(
            f"hidden rows count like the others (first: {sheet.place(sheet.hidden[0])}); show "
            "them, or delete them"
        )
    rows = sheet.rows
    if sheet.unsaved and len(rows) < 2:
        raise InputError(f"{sheet.place(sheet.unsaved[0][0] + 1)}: {_RECALCULATE}")

    def place(row: int) -> str:
        return sheet.place(sheet.numbers[row])

    @cache
    def typed(i: int) -> list[Any]:
        return [None if row[i] == "" else row[i] for row in rows]

    @cache
    def text(i: int) -> arrow.Array:
        column = [row[i] for row in rows]
        as_text = str.strip if set(map(type, column)) == {str} else _text
        cells = arrow.from_strings(list(map(as_text, column)))
        if (too_long := arrow.text_sizes(cells) > 4 * MAX_FIELD).any():
            limit = f"the limit of {MAX_FIELD:,} characters"
            raise InputError(f"{place(int(too_long.argmax()))}: a cell is past {limit}")
        return cells

    table = to_table(Grid(sheet.top(), len(rows), text, place, typed), reading, of_vertices)
    above = max(sheet.numbers[: len(rows) - table.size], default=0)  # titles and the header
    if places := {j: sheet.place(i + 1) for i, j in reversed(sheet.unsaved) if i >= above}:
        table = _WithUnsaved(**vars(table), first_unsaved=places)
        flags = names.matching(table.names, vocabulary.ANY_STATUS)
        for column in flags if reading.wants("status") else ():
            table.refuse_unsaved(column)
    return table


def _choose(
    package: Package, load: Callable[[str], _Sheet], reading: Reading, of_vertices: bool
) -> _Sheet:
    titles = list(package.sheets)
    flag = "--vertices-sheet" if of_vertices else "--sheet"
    if (asked := reading.options.sheet) is not None:
        if (found := names.find(titles, asked)) is None:
            raise InputError(
                f"there is no sheet {quote(asked)}; give {flag} one of {listing(titles)}"
            )
        return load(titles[found])

    def fits(sheet: _Sheet) -> bool:
        top, wanted = sheet.top(), asked_names(reading, of_vertices)
        if of_vertices and any(any(names.usual_ends(cells)) for cells in top):
            return False
        return any(names.is_header(c, wanted, of_vertices) for c in top if sum(map(bool, c)) > 1)

    filled = [sheet for sheet in map(load, titles) if sheet.rows or sheet.unsaved]
    if not filled:
        raise InputError("every sheet is empty, so there are no vertices")
    # A hidden sheet is taken only if no visible one has two columns.
    visible = [sheet for sheet in filled if sheet.title not in package.hidden]
    offered = visible if any(len(row) > 1 for s in visible for row in s.rows[:1]) else filled
    likely = offered if len(offered) == 1 else list(filter(fits, offered))
    if len(likely) != 1:
        raise InputError(
            f"the table could be on several sheets; give {flag} one of {listing(titles)}"
        )
    if hidden := [s.title for s in filled if s.title in package.hidden and fits(s)]:
        reading.warn(
            f"sheet {quote(likely[0].title)} was read, and the workbook hides a table on "
            f"{listing(hidden)}; choose with {flag}"
        )
    if len(filled) > 1:
        reading.used["vertices" if of_vertices else "edges"] = f"sheet {quote(likely[0].title)}"
    return likely[0]


def _load(calamine: Any, package: Package, title: str) -> _Sheet:
    xml, data, left_out = package.checked(title)
    book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheet = book.get_sheet_by_name(title, load_merged_cells=True)
    rows = sheet.to_python(skip_empty_area=False)
    width = len(rows[0]) if rows else 0
    for (i, j), name in package.errors(xml).items():
        if i < len(rows) and j < width:
            rows[i][j] = name
    for (i, j), digits in package.paddings(xml).items():
        if i < len(rows) and j < width and _text(rows[i][j]).isdigit():
            rows[i][j] = _text(rows[i][j]).zfill(digits)

    # Most rows end in a length, which spares the call.
    kept = [
        i for i, row in enumerate(rows) if (width and type(row[-1]) is float) or _is_filled(row)
    ]
    unsaved = list(unsaved_formulas(xml))
    if (lacking := max((j + 1 - width for _, j in unsaved), default=0)) > 0:
        rows = [row + [""] * lacking for row in rows]
    for i, j in unsaved:
        if i < len(rows) and _is_filled(rows[i]):
            rows[i][j] = _Unsaved("nan")
    # A cell that is merged downwards holds for each row. One merged sideways is a title.
    for (first, j), (last, _) in sheet.merged_cell_ranges or ():
        if j < width:
            for i in kept[bisect.bisect_right(kept, first) : bisect.bisect_right(kept, last)]:
                rows[i][j] = rows[first][j]
    hidden = [n for n in hidden_rows(xml) if 0 < n <= len(rows) and _is_filled(rows[n - 1])]
    if len(kept) == len(rows):
        return _Sheet(title, rows, range(1, len(rows) + 1), left_out, unsaved, hidden)
    return _Sheet(title, [rows[i] for i in kept], [i + 1 for i in kept], left_out, unsaved, hidden)


def _is_filled(row: list[Any]) -> bool:
    for value in row:  # noqa: SIM110 (a generator for each row takes three times as long)
        if not isinstance(value, str) or value.strip():
            return True
    return False


def _text(value: Any) -> str:
    """The cell as a label: 7.0 is '7'."""
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return str(int(value))
    if type(value) is datetime.date:
        return f"{value} 00:00:00"
    return str(value)
