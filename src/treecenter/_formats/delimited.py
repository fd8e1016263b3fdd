"""CSV, TSV and whitespace-separated text.

Python's `csv` module reads the first rows, from which the dialect is found. Arrow reads the rest
if it is regular; if not, `csv` goes on, as it knows line numbers and refuses stray quotes.
"""

import contextlib
import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import islice
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from .. import _arrow
from .._errors import InputError, option, quote
from . import names
from .grid import TOP, Grid, asked_names
from .source import MAX_FIELD, Source

_DELIMITERS = "\t;,| "
_NAMED = {"tab": "\t", "\\t": "\t", "space": " "}
_LINE = re.compile(rb"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")


class Row(NamedTuple):
    line: int
    cells: list[str]


class _Rows:
    """Split lines into rows, leaving out comments and empty rows."""

    def __init__(self, lines: Iterable[bytes], delimiter: str) -> None:
        self.lines, self.delimiter = lines, delimiter
        self.line = self.start = self.bytes_read = 0
        self.between_rows = True
        self.comments: list[Row] = []

    def __iter__(self) -> Iterator[Row]:
        rows = csv.reader(
            self._text(), delimiter=self.delimiter, skipinitialspace=True, strict=True
        )
        try:
            for cells in rows:
                self.between_rows = True
                cells = [cell.strip() for cell in cells]
                if any(cells):
                    yield Row(self.start, cells)
        except csv.Error as error:
            problem = (
                "a quote is not closed, or has text after it; write a quote inside quotes twice"
            )
            if "limit" in str(error):
                problem = f"a field is past the limit of {MAX_FIELD:,} characters; is a quote open?"
            raise InputError(f"line {self.start}: {problem}") from None

    def _text(self) -> Iterator[str]:
        delimiter = self.delimiter
        padded_quote = re.compile(rf'" +(?={re.escape(delimiter)}|[\r\n]|$)')
        for raw in self.lines:
            self.line += 1
            self.bytes_read += len(raw)
            line = raw.decode()
            if self.between_rows:
                if self._is_comment(line.strip()):
                    words = line.strip().lstrip("#%").split(None if delimiter == " " else delimiter)
                    self.comments.append(Row(self.line, [word.strip() for word in words]))
                    continue
                self.between_rows, self.start = False, self.line
                if delimiter == " ":
                    line = _spaced(line)
            yield padded_quote.sub('"', line) if '" ' in line and delimiter != " " else line

    def _is_comment(self, line: str) -> bool:
        """In a table with delimiters, '#7' is a label; '# text' is a comment everywhere."""
        if not line.startswith("#"):
            return self.delimiter == " " and line[:2] in ("%", "% ", "%%")  # KONECT's comments
        return self.delimiter == " " or line[1:2] in " #" or self.delimiter not in line


def _spaced(line: str) -> str:
    line = line.strip().replace("\t", " ")
    if " #" in line:
        comments = (m for m in re.finditer(r'"[^"]*"| #(?: |$)', line) if m[0][0] == " ")
        line = next((line[: comment.start()].rstrip() for comment in comments), line)
    return line


def read(source: Source, of_vertices: bool = False) -> Grid:
    data, reading = source.utf8(), source.reading
    asked = asked_names(reading, of_vertices)
    hint = re.match(rb'"?sep=(.)"?(?=[\r\n])', data)
    data = data[hint.end() :] if hint else data
    delimiter = reading.options.delimiter or (hint and hint[1].decode())
    delimiter = (
        _NAMED.get(delimiter, delimiter) if delimiter else _sniff(data, source.format, asked)
    )
    if len(delimiter) != 1 or not delimiter.isascii() or delimiter in '"\r\n':
        raise InputError(
            f"the delimiter {quote(delimiter)} must be one character, 'tab' or 'space'"
        )

    splitter = _Rows(_lines(data), delimiter)
    remaining = iter(splitter)
    rows = list(islice(remaining, TOP))
    rest = data[splitter.bytes_read :] if len(data) > 2**15 and len(rows) == TOP else b""
    regular = _read_regular(rest, delimiter, len(rows[-1].cells)) if rest else None
    if regular is None:
        rows += remaining
    _restore_header(rows, splitter.comments, asked, of_vertices)
    if data.startswith(b'"') and delimiter != "," and _lacks_corner(rows):
        rows[0].cells.insert(0, "")
    size = len(rows) + (regular.num_rows if regular is not None else 0)

    @cache
    def text(column: int) -> _arrow.Array:
        head = _arrow.from_strings([c[column] if column < len(c) else "" for _, c in rows])
        if regular is None:
            return head
        if column >= regular.num_columns:
            return pa.chunked_array([head, _arrow.from_strings([""] * regular.num_rows)])
        return pa.chunked_array([head, *regular.column(column).chunks])

    def place(row: int) -> str:
        if row < len(rows):
            return f"line {rows[row].line}"
        later = islice(_Rows(_lines(data), delimiter), row - (len(rows) - TOP), None)
        return f"line {next(later).line}"

    def check_width(first: int, named: int, written: int) -> None:
        for line, cells in rows[first:]:
            split_number = delimiter == "," and "".join(cells[named - 1 : named + 1]).isdigit()
            split_number = split_number and named > 2 and cells[named : named + 1] > [""]
            if any(cells[named:]) and (len(cells) > written or split_number):
                raise InputError(
                    f"line {line}: {len(cells)} fields, but line {rows[first].line} has {named}; "
                    f"put quotes round a value that holds {quote(delimiter)}, or give "
                    f"{option('delimiter')}"
                )

    grid = Grid([row.cells for row in rows[:TOP]], size, text, place, None, delimiter, check_width)
    _warn_of_comments(splitter.comments, grid, source)
    return grid


def _lines(data: bytes) -> Iterator[bytes]:
    return (match[0] for match in _LINE.finditer(data))


def _sniff(data: bytes, format: str, asked: list[str]) -> str:
    """The delimiter that splits the first rows most evenly, best of all under a known header."""
    lines = [
        line[:MAX_FIELD].decode(errors="ignore").encode() for line in islice(_lines(data), 4 * TOP)
    ]

    def merit(delimiter: str) -> tuple[bool, bool, int, bool, bool]:
        rows: list[list[str]] = []
        with_quotes = (
            line if line.count(b'"') % 2 == 0 else line.replace(b'"', b"") for line in lines
        )
        with contextlib.suppress(InputError):
            rows.extend(row.cells for row in islice(_Rows(with_quotes, delimiter), TOP))
        widths = Counter(len(cells) for cells in rows if len(cells) > 1)
        width, even = max(widths.items(), key=lambda item: item[::-1], default=(0, 0))
        full = [cells for cells in rows if len(cells) == width]
        words = [cell for cells in rows for cell in cells if not names.is_number(cell)]
        # Spaces are common inside labels, so they split only where nothing else does.
        plausible = delimiter != " " or 2 * sum(bool(re.search("[,;|]", w)) for w in words) < len(
            rows
        )
        titled = any(
            names.is_header(cells[:100], asked) for cells in rows[:20] if len(cells) >= width > 1
        )
        numeric = any(names.is_number(cell) for cells in full[-1:] for cell in cells[2:3])
        named = (format, delimiter) in (("tsv", "\t"), ("edgelist", " "))
        return (
            plausible and even > 0,
            titled and 2 * even >= len(rows) - 20,
            even,
            numeric,
            named and width <= 3,
        )

    merits = {delimiter: merit(delimiter) for delimiter in _DELIMITERS}
    best = max(merits, key=merits.__getitem__)
    return best if merits[best][0] else ","


def _read_regular(data: bytes, delimiter: str, width: int) -> pa.Table | None:
    """Rows of one width with nothing odd in them, through Arrow; otherwise None."""
    odd = [b"#", b"\t", b"{"] if delimiter == " " else [b' "', b'" ', b"\n#", b"\r#", b" #"]
    if data.startswith(b"#") or any(mark.strip()[:1] in data and mark in data for mark in odd):
        return None
    if b'"' in data and not _has_tidy_quotes(data, delimiter):
        return None
    columns = [str(i) for i in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            pa.py_buffer(data),
            pyarrow.csv.ReadOptions(column_names=columns),
            pyarrow.csv.ParseOptions(delimiter=delimiter),
            pyarrow.csv.ConvertOptions(
                column_types=dict.fromkeys(columns, _arrow.TEXT), check_utf8=False
            ),
        )
    except pa.ArrowInvalid:
        return None
    if not data.isascii() or any(gap.encode() in data for gap in " \t" if gap != delimiter):
        table = pa.table([pc.utf8_trim_whitespace(column) for column in table.columns], columns)

    filled = np.zeros(table.num_rows, bool)
    for column in table.columns:
        sizes = _arrow.text_sizes(column)
        if sizes.max(initial=0) > MAX_FIELD or (delimiter == " " and not sizes.all()):
            return None
        filled |= sizes > 0
    return table if filled.all() else table.filter(_arrow.from_numpy(filled))


def _has_tidy_quotes(data: bytes, delimiter: str) -> bool:
    """Whether quotes only stand around whole fields, within one line. Arrow would take anything."""
    text = np.frombuffer(b"\n" + data + b"\n", np.uint8)
    quotes, line_ends = (
        np.flatnonzero(text == ord('"')),
        np.flatnonzero((text == 10) | (text == 13)),
    )
    if (np.searchsorted(quotes, line_ends) % 2).any():
        return False
    outside = np.concatenate((text[quotes[::2] - 1], text[quotes[1::2] + 1]))
    return bool(np.isin(outside, list(f'{delimiter}"\r\n'.encode())).all())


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


def _lacks_corner(rows: list[Row]) -> bool:
    """R's write.table numbers the rows, but leaves that column out of the header."""
    width = len(rows[0].cells) + 1 if rows else 0
    return len(rows) > 1 and all(
        len(cells) == width and cells[0].isdigit() for _, cells in rows[1:TOP]
    )


def _warn_of_comments(comments: list[Row], grid: Grid, source: Source) -> None:
    """A comment may be a row whose first label starts with '#'."""
    alike = [row for row in comments if grid.top and len(row.cells) == len(grid.top[-1]) > 1]
    if not alike:
        return
    ends = [(f"#{cells[0]}", f"# {cells[0]}", cells[1]) for _, cells in alike]
    labels = _arrow.from_strings([label for three in ends for label in three])
    found = np.maximum(*(_arrow.index_in(labels, _arrow.flat(grid.text(i))) for i in (0, 1)))
    known = (found >= 0).reshape(-1, 3).sum(axis=1)
    lines = [
        row.line for row, hit in zip(alike, known, strict=True) if hit and row.cells != grid.top[0]
    ]
    if lines:
        source.reading.warn(
            f"line {lines[0]} looks like a row but starts with '#', and was skipped as a comment "
            f"({len(lines)} in all); to keep such a row, put its first label in quotes"
        )
