"""Excel workbooks, read with calamine."""

import bisect
import datetime
import io
from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple

from ..._model import arrow
from ..._model.errors import InputError, require
from ..._model.words import count, listing, quote
from ..columns import names
from ..columns.table import Table
from ..files.input_file import InputFile
from ..limits import MAX_FIELD
from ..reading import Reading
from .header_row import TOP, Grid, asked_names, to_table
from .xlsx_package import Package


class _Sheet(NamedTuple):
    """The rows that are not empty. All have one width, and an empty cell is ""."""

    title: str
    rows: list[list[Any]]
    numbers: list[int]  # of those rows, from 1
    left_out: int

    def top(self) -> list[list[str]]:
        return [list(map(_text, row)) for row in self.rows[:TOP]]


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
    rows = sheet.rows

    def place(row: int) -> str:
        return f"sheet {quote(sheet.title)}, row {sheet.numbers[row]}"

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

    return to_table(Grid(sheet.top(), len(rows), text, place, typed), reading, of_vertices)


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

    filled = [sheet for sheet in map(load, titles) if sheet.rows]
    if not filled:
        raise InputError("every sheet is empty, so there are no vertices")
    likely = filled if len(filled) == 1 else list(filter(fits, filled))
    if len(likely) != 1:
        raise InputError(
            f"the table could be on several sheets; give {flag} one of {listing(titles)}"
        )
    if len(filled) > 1:
        reading.used["vertices" if of_vertices else "edges"] = f"sheet {quote(likely[0].title)}"
    return likely[0]


def _load(calamine: Any, package: Package, title: str) -> _Sheet:
    xml, data, left_out = package.checked(title)
    sheet = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_name(title)
    rows = sheet.to_python(skip_empty_area=False)
    width = len(rows[0]) if rows else 0
    for (i, j), name in package.errors(xml).items():
        if i < len(rows) and j < width:
            rows[i][j] = name
    for (i, j), digits in package.paddings(xml).items():
        if i < len(rows) and j < width and _text(rows[i][j]).isdigit():
            rows[i][j] = _text(rows[i][j]).zfill(digits)

    kept = [i for i, row in enumerate(rows) if _is_filled(row)]
    # A cell that is merged downwards holds for each row. One merged sideways is a title.
    for (first, j), (last, _) in sheet.merged_cell_ranges or ():
        if j < width:
            for i in kept[bisect.bisect_right(kept, first) : bisect.bisect_right(kept, last)]:
                rows[i][j] = rows[first][j]
    return _Sheet(title, [rows[i] for i in kept], [i + 1 for i in kept], left_out)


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
