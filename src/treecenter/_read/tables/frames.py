"""pandas, Polars and Arrow tables."""

from typing import Any

import pyarrow as pa

from ..._model.errors import InputError
from ..._model.labels import is_missing
from ..._model.words import quote
from ..columns.table import Table
from ..reading import Reading
from .parquet import from_arrow


def from_stream(frame: Any, reading: Reading, of_vertices: bool) -> Table:
    try:
        return from_arrow(pa.table(frame))
    except (pa.ArrowException, TypeError, ValueError) as error:
        raise InputError(f"cannot read this {type(frame).__name__} as a table: {error}") from None


def from_pandas(frame: Any, reading: Reading, of_vertices: bool) -> Table:
    """Column by column, so that one of tuples or mixed values stays as it is."""
    if frame.ndim == 1:
        frame = frame.rename_axis(frame.index.name or "id").to_frame(frame.name or "value")
    index = frame.index
    if any(name is not None and name not in frame.columns for name in index.names):
        frame = frame.reset_index(allow_duplicates=True)

    def load(i: int) -> Any:
        column = frame.iloc[:, i]
        try:
            array = pa.array(column, from_pandas=True)
            if not pa.types.is_nested(array.type):
                return from_arrow(pa.table({"": array})).load(0)
        except (pa.ArrowException, OverflowError, TypeError):
            pass
        return [None if is_missing(value) else value for value in column.tolist()]

    names = [str(name) for name in frame.columns]
    headed = list(frame.columns) != list(range(len(names)))
    return Table(
        names if headed else [str(i + 1) for i in range(len(names))],
        len(frame),
        load,
        lambda row: f"row {quote(index[row : row + 1].tolist()[0])}",
        headed,
    )
