"""Split text into rows of cells: line by line with `csv`, or all at once with Arrow."""

import csv
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from ..._model import arrow
from ..._model.errors import InputError
from ..limits import MAX_FIELD

_LINE = re.compile(rb"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")


_COMMENT = re.compile(rb"(?:^|[\r\n])[^!-~\r\n]*+#")  # after any kind of blank


class Row(NamedTuple):
    line: int
    cells: list[str]


class RowSplitter:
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


def split_lines(data: bytes) -> Iterator[bytes]:
    return (match[0] for match in _LINE.finditer(data))


def read_regular(data: bytes, start: int, delimiter: str, width: int) -> pa.Table | None:
    """The rows from `start` on, through Arrow, if they have one width and nothing odd in them."""

    def holds(mark: bytes) -> bool:
        return data.find(mark, start) >= 0

    odd = [b"#", b"%", b"\t", b"{"] if delimiter == " " else [b' "', b'" ']
    if any(holds(mark.strip()[:1]) and holds(mark) for mark in odd):
        return None
    if holds(b"#") and _COMMENT.search(data[start:]):
        return None
    if holds(b'"') and not _has_tidy_quotes(data[start:], delimiter):
        return None
    columns = [str(i) for i in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            pa.py_buffer(data)[start:],
            pyarrow.csv.ReadOptions(column_names=columns),
            pyarrow.csv.ParseOptions(delimiter=delimiter),
            pyarrow.csv.ConvertOptions(
                column_types=dict.fromkeys(columns, arrow.TEXT), check_utf8=False
            ),
        )
    except pa.ArrowInvalid:
        return None
    if not data.isascii() or any(holds(gap.encode()) for gap in " \t" if gap != delimiter):
        table = pa.table([pc.utf8_trim_whitespace(column) for column in table.columns], columns)

    filled = [np.zeros(0, bool)]
    for batch in table.to_batches():  # Each is small enough for the cache.
        sizes = np.array([arrow.text_sizes(column) for column in batch.columns])
        if sizes.max(initial=0) > MAX_FIELD or (delimiter == " " and not sizes.all()):
            return None
        filled.append(sizes.max(axis=0) > 0)
    is_filled = np.concatenate(filled)
    return table if is_filled.all() else table.filter(arrow.from_numpy(is_filled))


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
