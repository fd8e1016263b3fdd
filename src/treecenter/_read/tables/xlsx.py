"""Excel workbooks."""

import io
import re
import warnings
import zipfile
from functools import cache
from itertools import islice
from typing import Any

from ..._model import arrow
from ..._model.errors import InputError, require
from ..._model.words import listing, quote
from ..columns import names
from ..columns.table import Table
from ..input_file import InputFile
from ..limits import MAX_FIELD, check_expansion
from ..reading import Reading
from .header_row import TOP, Grid, asked_names, to_table

_MAX_ROWS = 2**20  # Excel's own limit

Cells = tuple[int, list[str], list[Any]]  # row number, the cells as text, the cells as typed


def read(source: InputFile, reading: Reading, of_vertices: bool) -> Table:
    require("defusedxml", "xlsx")  # With it, openpyxl refuses XML entities.
    openpyxl = require("openpyxl", "xlsx")
    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            expanded = sum(entry.file_size for entry in archive.infolist())
        check_expansion(len(source.data), expanded, "save the sheet as CSV")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            book = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=True)
            sheet = _choose(book.worksheets, source, of_vertices)
            rows = _rows(sheet, _MAX_ROWS)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # A damaged workbook fails in a dozen ways, all with one cure.
        raise InputError(
            f"not a readable xlsx workbook ({quote(error.__cause__ or error)}); "
            "save it again, or as CSV"
        ) from None

    @cache
    def text(i: int) -> arrow.Array:
        return arrow.from_strings([cells[i] if i < len(cells) else "" for _, cells, _ in rows])

    def typed(i: int) -> list[Any]:
        return [values[i] if i < len(values) else None for _, _, values in rows]

    width = max((len(cells) for _, cells, _ in rows[:TOP]), default=0)
    top = [cells + [""] * (width - len(cells)) for _, cells, _ in rows[:TOP]]
    grid = Grid(
        top, len(rows), text, lambda row: f"sheet {quote(sheet.title)}, row {rows[row][0]}", typed
    )
    return to_table(grid, reading, of_vertices)


def _choose(sheets: list[Any], source: InputFile, of_vertices: bool) -> Any:
    reading = source.reading
    titles = [sheet.title for sheet in sheets]
    flag = "--vertices-sheet" if of_vertices else "--sheet"
    if (asked := reading.options.sheet) is not None:
        if (found := names.find(titles, asked)) is None:
            raise InputError(
                f"there is no sheet {quote(asked)}; give {flag} one of {listing(titles)}"
            )
        return sheets[found]

    def fits(rows: list[Cells]) -> bool:
        wanted = asked_names(reading, of_vertices)
        if of_vertices and any(names.usual_ends(cells) for _, cells, _ in rows):
            return False
        return any(
            names.is_header(c, wanted, of_vertices) for _, c, _ in rows if sum(map(bool, c)) > 1
        )

    filled = [(sheet, rows) for sheet in sheets if (rows := _rows(sheet, 10 * TOP)[:TOP])]
    if not filled:
        raise InputError("every sheet is empty, so there are no vertices")
    likely = filled if len(filled) == 1 else [pair for pair in filled if fits(pair[1])]
    if len(likely) != 1:
        raise InputError(
            f"the table could be on several sheets; give {flag} one of {listing(titles)}"
        )
    if len(filled) > 1:
        reading.used["vertices" if of_vertices else "edges"] = f"sheet {quote(likely[0][0].title)}"
    return likely[0][0]


def _rows(sheet: Any, limit: int) -> list[Cells]:
    sheet.reset_dimensions()  # Some writers state a wrong size, which would hide cells.
    rows = []
    for number, cells in enumerate(islice(sheet.iter_rows(), limit), 1):
        texts = [_text(cell) for cell in cells]
        if max(map(len, texts), default=0) > MAX_FIELD:
            raise InputError(f"row {number}: a cell is past the limit of {MAX_FIELD:,} characters")
        while texts and not texts[-1]:
            texts.pop()
        if texts:
            rows.append((number, texts, [cell.value for cell in cells[: len(texts)]]))
    return rows


def _text(cell: Any) -> str:
    """The cell as a label: 7 is '7', or '007' if it is formatted so."""
    value = cell.value
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        value = int(value)
    if type(value) is int and re.fullmatch("0+", cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))
    return "" if value is None else str(value).strip()
