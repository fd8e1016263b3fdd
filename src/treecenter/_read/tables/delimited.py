"""CSV, TSV and whitespace-separated text.

Python's `csv` module reads the first rows, from which the dialect is found. Arrow reads the rest
if it is regular; if not, `csv` goes on, as it knows line numbers and refuses stray quotes.
"""

import contextlib
import re
from collections import Counter
from functools import cache
from itertools import islice

import numpy as np
import pyarrow as pa

from ..._model import arrow
from ..._model.errors import InputError
from ..._model.words import count, option, quote
from ..columns import names
from ..columns.table import Table
from ..files.input_file import InputFile
from ..limits import MAX_FIELD
from ..reading import Reading
from .header_row import TOP, Grid, asked_names, to_table
from .text_rows import Row, RowSplitter, read_regular, split_lines

_DELIMITERS = "\t;,| "
_NAMED = {"tab": "\t", "\\t": "\t", "space": " "}


def read(source: InputFile, reading: Reading, of_vertices: bool) -> Table:
    return from_text(source.utf8(), source.format, reading, of_vertices)


def from_text(data: bytes, format: str, reading: Reading, of_vertices: bool) -> Table:
    asked = asked_names(reading, of_vertices)
    hint = re.match(rb'"?sep=(.)"?(?=[\r\n])', data)
    data = data[hint.end() :] if hint else data
    if given := reading.options.delimiter:
        delimiter = _NAMED.get(given, given)
    elif hint:
        delimiter = hint[1].decode()
    else:
        delimiter = _sniff(data, format, asked)
    if len(delimiter) != 1 or not delimiter.isascii() or delimiter in '"\r\n':
        raise InputError(
            f"the delimiter {quote(delimiter)} must be one character, 'tab' or 'space'"
        )

    splitter = RowSplitter(split_lines(data), delimiter)
    remaining = iter(splitter)
    rows = list(islice(remaining, TOP))
    regular = None
    if len(data) > max(2**15, splitter.bytes_read) and len(rows) == TOP:
        regular = read_regular(data, splitter.bytes_read, delimiter, len(rows[-1].cells))
    if regular is None:
        rows += remaining
    _restore_header(rows, splitter.comments, asked, of_vertices)
    if reading.lists_costs and delimiter != " ":
        _restore_sites(rows, splitter.comments)
    if _lacks_corner(rows, data, delimiter, reading.lists_costs):
        rows[0].cells.insert(0, "")
    size = len(rows) + (regular.num_rows if regular is not None else 0)

    @cache
    def text(column: int) -> arrow.Array:
        head = arrow.from_strings([c[column] if column < len(c) else "" for _, c in rows])
        if regular is None:
            return head
        if column >= regular.num_columns:
            return pa.chunked_array([head, arrow.from_strings([""] * regular.num_rows)])
        return pa.chunked_array([head, *regular.column(column).chunks])

    def place(row: int) -> str:
        if row < len(rows):
            return f"line {rows[row].line}"
        later = islice(RowSplitter(split_lines(data), delimiter), row - (len(rows) - TOP), None)
        return f"line {next(later).line}"

    def check_width(first: int, named: int, written: int) -> None:
        for line, cells in rows[first:]:
            if (
                reading.lists_costs
                and len(cells) != written
                and (len(cells) < named or any(cells[written:]))
            ):
                raise InputError(
                    f"line {line}: {count(len(cells), 'field')}, but line {rows[first].line} has "
                    f"{written}; give every row as many, with an empty one where there is no way"
                )
            if reading.lists_costs or not any(cells[named:]):
                continue
            digits_on_both_sides = cells[named] and (cells[named - 1] + cells[named]).isdigit()
            split_number = delimiter == "," and named > 2 and digits_on_both_sides
            if len(cells) > written or split_number:
                raise InputError(
                    f"line {line}: {len(cells)} fields, but line {rows[first].line} has {named}; "
                    f"name every column, put quotes round a value that holds {quote(delimiter)}, "
                    "or give "
                    f"{option('delimiter')}"
                )

    grid = Grid([row.cells for row in rows[:TOP]], size, text, place, None, delimiter, check_width)
    _warn_of_comments(splitter.comments, grid, reading)
    return to_table(grid, reading, of_vertices)


def _sniff(data: bytes, format: str, asked: list[str]) -> str:
    """The delimiter that splits the first rows most evenly, best of all under a known header."""
    lines = [
        line[:MAX_FIELD].decode(errors="ignore").encode()
        for line in islice(split_lines(data), 4 * TOP)
    ]

    def merit(delimiter: str) -> tuple[bool, bool, bool, int, bool, bool]:
        rows: list[list[str]] = []
        with_quotes = (
            line if line.count(b'"') % 2 == 0 else line.replace(b'"', b"") for line in lines
        )
        with contextlib.suppress(InputError):
            rows.extend(row.cells for row in islice(RowSplitter(with_quotes, delimiter), TOP))
        widths = Counter(len(cells) for cells in rows if len(cells) > 1)
        width, even = max(widths.items(), key=lambda item: item[::-1], default=(0, 0))
        full = [cells for cells in rows if len(cells) == width]
        words = [cell for cells in rows for cell in cells if not names.is_number(cell)]
        # Spaces are common inside labels, so they split only where nothing else does.
        unsplit = sum(bool(re.search("[,;|]", word)) for word in words)
        plausible = delimiter != " " or 2 * unsplit < len(rows)
        titled = _is_titled(rows, asked)
        numeric = any(names.is_number(cell) for cells in full[-1:] for cell in cells[2:3])
        named = (format, delimiter) in (("tsv", "\t"), ("edgelist", " "))
        return (
            plausible and even > 0,
            titled,
            titled and delimiter != " ",
            even,
            numeric,
            named and width <= 3,
        )

    if lines and names.candidates([lines[0].decode().strip()], "shape"):
        return "\t"  # One column of WKT, which holds commas and spaces.
    merits = {delimiter: merit(delimiter) for delimiter in _DELIMITERS}
    best = max(merits, key=merits.__getitem__)
    return best if merits[best][0] else ","


def _is_titled(rows: list[list[str]], asked: list[str]) -> bool:
    """Whether some row is a known header, with rows of about its width below it."""
    for i, cells in enumerate(rows):
        if len(cells) < 2 or any(map(names.is_number, cells[:2])):
            continue
        alike = sum(1 < len(below) <= len(cells) + 1 for below in rows[i:])
        if 2 * alike >= len(rows) - i and names.is_header(cells[:100], asked):
            return True
    return False


def _restore_header(
    rows: list[Row], comments: list[Row], asked: list[str], of_vertices: bool
) -> None:
    """NumPy and SNAP write the header as a comment."""
    above = [row for row in comments if rows and row.line < rows[0].line]
    for row in reversed(above):
        fits = len(row.cells) == len(rows[0].cells) and names.is_header(
            row.cells, asked, of_vertices
        )
        if fits and not names.is_header(rows[0].cells, asked, of_vertices):
            rows.insert(0, row)
            return


def _restore_sites(rows: list[Row], comments: list[Row]) -> None:
    """The same for a cost matrix, whose header may hold any words."""
    for row in comments if rows else ():
        is_above = row.line == rows[0].line - 1 and len(row.cells) == len(rows[0].cells) > 1
        if is_above and all(map(names.is_number, rows[0].cells[1:])):
            rows.insert(0, row)
            return


def _lacks_corner(rows: list[Row], data: bytes, delimiter: str, is_matrix: bool) -> bool:
    """R's write.table names the rows, but leaves that column out of the header."""
    if len(rows) < 2 or any(len(cells) != len(rows[0].cells) + 1 for _, cells in rows[1:TOP]):
        return False
    header, *body = (cells for _, cells in rows[:TOP])
    own = [cells[0] for cells in body]
    if not any(cells[-1] for cells in body):
        return False
    is_titled = data.startswith(b'"') or not any(map(names.is_number, header))
    if is_matrix and is_titled and len(set(own)) == len(own) and not any(map(names.is_number, own)):
        return True
    # A decimal comma in the last column also makes a field too many.
    may_be_split = delimiter == "," and all((cells[-2] + cells[-1]).isdigit() for cells in body)
    if data.startswith(b'"') and all(map(str.isdigit, own)):
        second_line = next(islice(split_lines(data), rows[1].line - 1, None))
        return not may_be_split or second_line.startswith(b'"')
    is_named = data.startswith(b'"') and len(set(own)) == len(own)
    is_counted = is_named or own == [str(i + 1) for i in range(len(own))]
    return is_counted and names.is_header(header) and not (may_be_split and _are_ends(body))


def _are_ends(body: list[list[str]]) -> bool:
    """Whether the first two columns share more values than the second and the third."""
    first, second, third = ({cell for row in body for cell in row[i : i + 1]} for i in range(3))
    return len(first & second) >= len(second & third)


def _warn_of_comments(comments: list[Row], grid: Grid, reading: Reading) -> None:
    """A comment may be a row whose first label starts with '#'."""
    alike = [row for row in comments if grid.top and len(row.cells) == len(grid.top[-1]) > 1]
    if not alike:
        return
    ends = [(f"#{cells[0]}", f"# {cells[0]}", cells[1]) for _, cells in alike]
    labels = arrow.from_strings([label for three in ends for label in three])
    found = np.maximum(*(arrow.index_in(labels, arrow.flat(grid.text(i))) for i in (0, 1)))
    known = (found >= 0).reshape(-1, 3).sum(axis=1)
    lines = [
        row.line for row, hit in zip(alike, known, strict=True) if hit and row.cells != grid.top[0]
    ]
    if lines:
        reading.warn(
            f"line {lines[0]} looks like a row but starts with '#', and was skipped as a comment "
            f"({len(lines)} in all); to keep such a row, put its first label in quotes"
        )
