"""pandas, Polars and Arrow tables."""

from functools import cache
from typing import Any

import pyarrow as pa

from ..._model import arrow
from ..._model.errors import InputError
from ..._model.labels import is_missing
from ..._model.words import quote
from ..columns.table import Table
from ..reading import Reading
from .arrow_tables import decoded, from_arrow


def from_stream(frame: Any, reading: Reading, of_vertices: bool) -> Table:
    try:
        return from_arrow(frame if isinstance(frame, pa.Table) else pa.table(frame))
    except (pa.ArrowException, TypeError, ValueError) as error:
        raise InputError(f"cannot read this {type(frame).__name__} as a table: {error}") from None


def from_pandas(frame: Any, reading: Reading, of_vertices: bool) -> Table:
    """Column by column, so that one of tuples or mixed values stays as it is."""
    if frame.ndim == 1:
        frame = _series_as_frame(frame)
    index = frame.index
    if any(name is not None and name not in frame.columns for name in index.names):
        frame = frame.reset_index(allow_duplicates=True)

    has_index = of_vertices and index.names == [None]  # It may be the key.

    @cache
    def load(i: int) -> Any:
        column = frame.iloc[:, i] if i < frame.shape[1] else index.to_series()
        if column.dtype.name == "geometry":
            return list(column)
        try:
            array = pa.array(column, from_pandas=True)
            if not pa.types.is_nested(array.type):
                return decoded(arrow.validated(array))
        except (pa.ArrowException, OverflowError, TypeError, UnicodeError):
            pass
        return [None if is_missing(value) else value for value in column.tolist()]

    names = [str(name) for name in frame.columns]
    headed = list(frame.columns) != list(range(len(names)))
    table = Table(
        names if headed else [str(i + 1) for i in range(len(names))],
        len(frame),
        load,
        lambda row: f"row {quote(index[row : row + 1].tolist()[0])}",
        headed,
    )
    if has_index and headed:
        table.index = len(names)
        table.names.append("")
        table.titles[table.index] = "the index"
    if index.nlevels == 1 and str(index.name) in names:
        table.named_index = names.index(str(index.name))
    kinds = [kind.name for kind in frame.dtypes]
    if "geometry" in kinds:
        active = getattr(frame, "active_geometry_name", None)
        table.shapes = names.index(active) if active in names else kinds.index("geometry")
        crs = frame.iloc[:, table.shapes].array.crs
        table.crs = None if crs is None else crs.to_string()
    return table


def _series_as_frame(series: Any) -> Any:
    """One index is the vertex. Two are the ends of an edge, and the values its length."""
    index = series.index
    if index.nlevels == 1:
        return series.rename_axis(index.name or "id").to_frame(series.name or "value")
    if None in index.names[:2]:
        series = series.rename_axis(["source", "target", *index.names[2:]])
    return series.to_frame(series.name or "length")


def from_dask(frame: Any, reading: Reading, of_vertices: bool) -> Table:
    return from_pandas(frame.compute(), reading, of_vertices)
