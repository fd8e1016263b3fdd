"""Arrow tables, and what pandas and GeoParquet say about them in their metadata."""

import json
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
import pyarrow as pa

from ..._model import arrow
from ..._model.crs import WGS84
from ..columns.table import Table

_UNNAMED = "__index_level_0__"


def from_arrow(table: pa.Table) -> Table:
    return with_schema(table.schema, table.num_rows, lambda i: arrow.validated(table.column(i)))


def with_schema(schema: pa.Schema, size: int, column: Callable[[int], arrow.Array]) -> Table:
    titles, ranges = list(schema.names), {}
    indexes = _metadata(schema, b"pandas").get("index_columns", ())
    for index in indexes:
        # pandas stores an index of evenly spaced numbers in the metadata alone.
        if isinstance(index, dict) and (numbers := _range(index)) and len(numbers) == size:
            ranges[len(titles)] = numbers
            titles.append(_UNNAMED if index.get("name") is None else str(index["name"]))

    @cache
    def load(i: int) -> arrow.Array:
        if i in ranges:
            return arrow.from_numpy(np.arange(ranges[i].start, ranges[i].stop, ranges[i].step))
        return decoded(column(i))

    table = Table(titles, size, load, lambda row: f"row {row + 1}")
    if _UNNAMED in titles:
        table.index = titles.index(_UNNAMED)
        titles[table.index], table.titles[table.index] = "", "the index"
    named = [i for i in ranges if titles[i]]
    table.named_index = next(iter(named), None)
    table.stored_index = next((i for i, title in enumerate(titles) if indexes == [title]), None)
    table.shapes, table.crs = _geometry_column(schema)
    return table


def decoded(column: arrow.Array) -> arrow.Array:
    """With plain values in place of a dictionary or an extension, and one type for all text."""
    if isinstance(column.type, pa.BaseExtensionType) and "geoarrow" in column.type.extension_name:
        column = arrow.flat(column).storage
    if pa.types.is_dictionary(column.type):
        if arrow.is_text(column.type.value_type):  # Arrow cannot decode string views in one step.
            column = column.cast(pa.dictionary(pa.int64(), arrow.TEXT))
        column = column.cast(column.type.value_type)
    return column.cast(arrow.TEXT) if arrow.is_text(column.type) else column


def _metadata(holder: pa.Schema | pa.Field, key: bytes) -> dict[str, Any]:
    try:
        found = json.loads((holder.metadata or {}).get(key, b"{}"))
    except (ValueError, RecursionError):
        return {}
    return found if isinstance(found, dict) else {}


def _range(index: dict[str, Any]) -> range | None:
    bounds: list[Any] = [index.get(key) for key in ("start", "stop", "step")]
    if all(type(bound) is int and abs(bound) < 2**62 for bound in bounds) and bounds[2]:
        return range(*bounds)
    return None


def _geometry_column(schema: pa.Schema) -> tuple[int | None, str | None]:
    """GeoParquet's or GeoArrow's column, and its reference system."""
    geo = _metadata(schema, b"geo")
    name, columns = geo.get("primary_column"), geo.get("columns")
    if name in schema.names and isinstance(columns, dict) and isinstance(columns.get(name), dict):
        # In GeoParquet, no key means longitude and latitude, and null means unknown.
        return schema.names.index(name), _as_text(columns[name].get("crs", WGS84))
    for i, item in enumerate(schema):
        if (item.metadata or {}).get(b"ARROW:extension:name", b"").startswith(b"geoarrow"):
            return i, _as_text(_metadata(item, b"ARROW:extension:metadata").get("crs"))
    return None, None


def _as_text(crs: Any) -> str | None:
    code = crs.get("id") if isinstance(crs, dict) else None
    if isinstance(code, dict):
        return f"{code.get('authority')}:{code.get('code')}"
    if isinstance(crs, dict):
        return json.dumps(crs)
    return None if crs is None else str(crs)
