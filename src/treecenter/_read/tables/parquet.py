"""Parquet files, and folders of them. A column is read only when it is needed."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet

from ..._model import arrow
from ..._model.errors import InputError
from ..._model.words import quote
from ..columns.table import SAMPLE, Table, as_list
from ..files.input_file import InputFile
from ..limits import check_expansion, expansion_limit
from ..reading import Reading
from .arrow_tables import decoded, with_schema

_CURE = "pass load the table that pyarrow reads from it"


def read(source: InputFile, reading: Reading, of_vertices: bool) -> Table:
    contents = source.parts or [source.data]
    with _naming_damage():
        parts = [_Part(content) for content in contents]
        schema = parts[0].schema
        if any(part.schema.names != schema.names for part in parts):
            raise InputError("its parts have different columns; name the files one by one")
        size = sum(part.file.metadata.num_rows for part in parts)
    budget = _Budget(sum(map(len, contents)))
    budget.spend(size)

    stored = len(schema)
    for key in dict.fromkeys(key for cells in source.partitions for key in cells):
        if key not in schema.names:
            schema = schema.append(pa.field(key, arrow.TEXT))

    def column(i: int) -> arrow.Array:
        if i >= stored:
            cells = [partition.get(schema.names[i], "") for partition in source.partitions]
            of_row = np.repeat(np.arange(len(parts)), [p.file.metadata.num_rows for p in parts])
            return arrow.from_strings(cells).take(arrow.from_numpy(of_row))
        with _naming_damage():
            pieces = [pa.table({"": part.column(i, budget)}) for part in parts]
            whole = arrow.validated(pa.concat_tables(pieces, promote_options="permissive")[0])
        if len(whole) != size:
            raise InputError("its columns are not as long as it says; write it again")
        return whole

    @cache
    def peek(i: int) -> Any:
        if i >= stored:
            return table.load(i)[:SAMPLE]
        with _naming_damage():
            return next((part for part in parts if part.file.metadata.num_rows), parts[0]).first(i)

    table = with_schema(schema, size, column)
    table.peek, table.text = peek, lambda i: _as_labels(table.load(i))
    return table


@contextmanager
def _naming_damage() -> Iterator[None]:
    try:
        yield
    except MemoryError:  # Arrow's is an ArrowException too.
        raise
    except (pa.ArrowException, OSError, UnicodeError, OverflowError) as error:
        raise InputError(
            f"not a readable Parquet file ({quote(str(error))}); write it again"
        ) from None


class _Budget:
    """The bytes that reading has unpacked so far."""

    def __init__(self, compressed: int) -> None:
        self.compressed, self.spent = compressed, 0

    def spend(self, size: int) -> None:
        self.spent += size
        check_expansion(self.compressed, self.spent, _CURE)


class _Part:
    """Arrow aborts the process on a column's damaged statistics, so those are never asked for."""

    def __init__(self, content: bytes) -> None:
        self.file = pyarrow.parquet.ParquetFile(pa.BufferReader(content))
        self.schema, metadata = self.file.schema_arrow, self.file.metadata
        groups = (metadata.row_group(i) for i in range(metadata.num_row_groups))
        self.limit = expansion_limit(len(content))
        self.is_oversized = sum(group.total_byte_size for group in groups) > self.limit
        leaves = (self.file.schema.column(i) for i in range(len(self.file.schema)))
        self.texts = [leaf.path for leaf in leaves if leaf.physical_type == "BYTE_ARRAY"]
        self.coded = pyarrow.parquet.ParquetFile(
            pa.BufferReader(content), metadata=metadata, read_dictionary=self.texts
        )

    def _batch_size(self, name: str) -> int:
        """So many rows can be read at once, even if each repeats the longest text."""
        rows = 4096 if self.is_oversized else 2**24
        if name not in self.texts:
            is_nested = any(path.startswith(f"{name}.") for path in self.texts)
            return 16 if is_nested else rows
        longest = 1
        try:
            for group in range(self.file.num_row_groups):
                for batch in islice(self.coded.iter_batches(1, [group], [name]), 1):
                    if pa.types.is_dictionary(batch.column(0).type):
                        entries = batch.column(0).dictionary.cast(pa.large_binary())
                        longest = max(longest, int(arrow.text_sizes(entries).max(initial=0)))
        except (pa.ArrowException, OSError):  # Texts that are stored by their common prefixes.
            return 256
        return max(1, min(rows, self.limit // 8 // longest))

    def _batches(self, name: str, rows: int) -> Iterator[arrow.Array]:
        if self.schema.names.count(name) > 1:
            raise InputError(f"several columns are named {quote(name)}; rename one")
        for batch in self.file.iter_batches(min(rows, self._batch_size(name)), columns=[name]):
            yield decoded(arrow.validated(batch.column(name)))

    def column(self, i: int, budget: _Budget) -> arrow.Array:
        batches = []
        for batch in self._batches(self.schema.names[i], 2**24):
            # A number or an offset counts as one byte, since ordinary ones pack very well.
            budget.spend(max(batch.nbytes - 7 * len(batch), len(batch)))
            batches.append(batch)
        return pa.chunked_array(batches, None if batches else self.schema.field(i).type)

    def first(self, i: int) -> list[Any]:
        return next(map(as_list, self._batches(self.schema.names[i], SAMPLE)), [])


def _as_labels(values: arrow.Array) -> arrow.Array:
    """Numbers and text stay as they are. Decimals, dates, bytes and the like become text."""
    kind = values.type
    is_number = pa.types.is_integer(kind) or pa.types.is_floating(kind) or kind == pa.null()
    if is_number or arrow.is_text(kind) or kind == pa.bool_():
        return values
    if not isinstance(kind, pa.BaseExtensionType):
        with suppress(pa.ArrowException):
            return values.cast(arrow.TEXT)
    with _naming_damage():
        cells = values.to_pylist()
    texts = (cell.hex() if isinstance(cell, bytes) else str(cell or "") for cell in cells)
    return arrow.from_strings(list(texts))
