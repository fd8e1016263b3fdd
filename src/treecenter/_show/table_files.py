"""Write a table a part at a time, as CSV, Parquet or xlsx. Users' text stays text."""

import io
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO

import pyarrow as pa
import pyarrow.compute as pc

from .._model import arrow
from .._model.errors import InputError, require
from .._model.words import printable
from .rows import last_columns, plain_schema
from .sizes import XLSX_ROWS

_XLSX_CHARACTERS = 32_767

_DISTINCT = ("label", "distance", "cost", "eccentricity", "x", "y")

Append = Callable[[pa.Table], None]


@contextmanager
def writer(path: Path) -> Iterator[Append]:
    """Inputs may differ in their optional columns, so the file is made once all parts are in.

    All but the last wait on disk.
    """
    with ExitStack() as stack:
        held: list[pa.Table] = []
        columns: dict[str, pa.Field] = {}
        waiting: list[BinaryIO] = []

        def append(table: pa.Table) -> None:
            columns.update({field.name: field for field in table.schema})
            if held and not waiting:
                waiting.append(stack.enter_context(tempfile.TemporaryFile(dir=path.parent)))
            if held:
                with pa.ipc.new_stream(waiting[0], held[0].schema) as stream:
                    stream.write_table(held.pop())
            held.append(table)

        yield append
        if held:
            for name in filter(columns.__contains__, last_columns(held[0])):
                columns[name] = columns.pop(name)
            schema = plain_schema(pa.schema(columns.values()))
            _write(path, schema, chain(*map(_parts_in, waiting), held))


def _parts_in(file: BinaryIO) -> Iterator[pa.Table]:
    end = file.tell()
    file.seek(0)
    while file.tell() < end:
        yield pa.ipc.open_stream(file).read_all()


def _write(path: Path, schema: pa.Schema, parts: Iterable[pa.Table]) -> None:
    suffix = path.suffix.lower()
    with ExitStack() as stack:
        if suffix == ".xlsx":
            append = stack.enter_context(_workbook(path))
        else:
            file = stack.enter_context(path.open("wb"))
            append = stack.enter_context(_open(file, suffix, schema)).write_table
        for part in parts:
            if suffix not in (".xlsx", ".parquet"):
                part = pa.Table.from_arrays(list(map(_inert, part.columns)), part.column_names)
            for first in range(0, part.num_rows, XLSX_ROWS):  # Dictionaries unfold slice by slice.
                some = part.slice(first, XLSX_ROWS)
                own = dict(zip(some.column_names, some.columns, strict=True))
                columns = [own.get(f.name) or pa.nulls(some.num_rows, f.type) for f in schema]
                append(pa.Table.from_arrays(columns, schema.names).cast(schema))


def _open(file: BinaryIO, suffix: str, schema: pa.Schema) -> Any:
    """Given a path, Arrow would parse it as a URI."""
    if suffix == ".parquet":
        import pyarrow.parquet

        # Few of a label's or a distance's values repeat, and nobody filters rows by their range.
        repeating = [name for name in schema.names if name not in _DISTINCT]
        return pyarrow.parquet.ParquetWriter(
            file, schema, use_dictionary=repeating, write_statistics=["tree"]
        )
    import pyarrow.csv

    delimiter = "\t" if suffix == ".tsv" else ","
    return pyarrow.csv.CSVWriter(
        file, schema, write_options=pyarrow.csv.WriteOptions(delimiter=delimiter)
    )


def _inert(column: arrow.Array) -> arrow.Array:
    """CSV cannot mark a cell as text, so what would be a formula gets an apostrophe before it."""
    if pa.types.is_dictionary(column.type):
        parts = [(chunk.indices, arrow.flat(_inert(chunk.dictionary))) for chunk in column.chunks]
        return pa.chunked_array([pa.DictionaryArray.from_arrays(*part) for part in parts])
    if not arrow.is_text(column.type):
        return column
    column = arrow.filled(column, "")
    if arrow.matches(column, r"(?s).*[\p{Cc}\x{2028}-\x{202e}\x{2066}-\x{2069}].*").any():
        column = arrow.from_strings([printable(text) for text in column.to_pylist()])
    formula = arrow.matches(column, r"\s*[-+=@].*") & ~arrow.matches(column, r"-\d+(\.\d+)?")
    guarded = pc.replace_substring_regex(column, "^(.)", r"'\1")
    return pc.if_else(arrow.from_numpy(formula), guarded, column)


@contextmanager
def _workbook(path: Path) -> Iterator[Append]:
    openpyxl = require("openpyxl", "xlsx")
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("treecenter")
    sheet.freeze_panes = "A2"
    written = 0

    def cell(value: object) -> Any:
        if not isinstance(value, str):
            return value
        if len(text := printable(value)) > _XLSX_CHARACTERS:
            raise InputError(
                f"a label is longer than the {_XLSX_CHARACTERS:,} characters of a cell; "
                "write .parquet"
            )
        made = openpyxl.cell.WriteOnlyCell(sheet, text)
        made.data_type = "s"
        return made

    def append(table: pa.Table) -> None:
        nonlocal written
        if written + table.num_rows >= XLSX_ROWS:
            raise InputError(f"a sheet holds at most {XLSX_ROWS:,} rows; write .csv or .parquet")
        if not written:
            sheet.append(table.column_names)
        for row in zip(*(column.to_pylist() for column in table.columns), strict=True):
            sheet.append([cell(value) for value in row])
        written += table.num_rows

    try:
        yield append
        if written:
            content = io.BytesIO()  # A zip file that fails would complain again as it is freed.
            book.save(content)
            path.write_bytes(content.getvalue())
    finally:
        if not sheet.closed:
            with suppress(Exception):  # It follows from a failure that is on its way up.
                sheet.close()
