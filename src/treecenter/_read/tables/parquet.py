"""Parquet files, and the Arrow tables that they become."""

from functools import cache

import pyarrow as pa

from ..._model import arrow
from ..._model.errors import InputError
from ..._model.words import quote
from ..columns.table import Table
from ..input_file import InputFile
from ..limits import check_expansion
from ..reading import Reading


def read(source: InputFile, reading: Reading, of_vertices: bool) -> Table:
    import pyarrow.parquet

    try:
        file = pyarrow.parquet.ParquetFile(pa.BufferReader(source.data))
        groups = [file.metadata.row_group(i) for i in range(file.num_row_groups)]
        size = sum(max(g.total_byte_size, g.num_rows * g.num_columns) for g in groups)
        check_expansion(len(source.data), size, "pass load the table that pyarrow reads from it")
        return from_arrow(file.read())
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise InputError(
            f"not a readable Parquet file ({quote(str(error))}); write it again"
        ) from None


def from_arrow(table: pa.Table) -> Table:
    @cache
    def load(i: int) -> arrow.Array:
        column = arrow.validated(table.column(i))
        if pa.types.is_dictionary(column.type):
            text = arrow.is_text(column.type.value_type)
            if text:  # Arrow cannot decode a dictionary of string views in one step.
                column = column.cast(pa.dictionary(pa.int64(), arrow.TEXT))
            column = column.cast(column.type.value_type)
        return column.cast(arrow.TEXT) if arrow.is_text(column.type) else column

    return Table(table.column_names, table.num_rows, load, lambda row: f"row {row + 1}")
