"""Send an input to the reader of its format."""

import os
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

from .._model.errors import InputError
from .columns.table import Table, shape_column
from .files.foreign import RASTER_IS_DEMAND, TIFF
from .files.input_file import InputFile, is_file, is_stream
from .formats import Format, format_of_file, format_of_object
from .reading import Reading
from .record import Record


def is_raster(source: Any) -> bool:
    """Whether it is the path of a TIFF, or a dataset of rasterio. Neither is to be read whole."""
    if not isinstance(source, str | os.PathLike):
        return hasattr(type(source), "read_masks")
    with suppress(OSError, ValueError):  # Reading it as a table will tell the fault.
        if not is_stream(source):
            with Path(source).open("rb") as file:
                return re.match(TIFF, file.read(8)) is not None
    return False


def opened(source: Any, reading: Reading) -> tuple[Any, Format]:
    """What the format's reader takes, which for a file is its bytes; and that format."""
    if (format := format_of_object(source)) is None:
        if not is_file(source):
            raise InputError(
                f"cannot read a {type(source).__name__}; give a path, an open file, a data frame, "
                "a graph, a phylogeny or a sparse matrix, or use Tree.from_edges"
            )
        if hasattr(source, "read_masks"):
            raise InputError(RASTER_IS_DEMAND)
        source = InputFile(source, reading)
        format = format_of_file(source)
        source.format = format.name
    reading.format = format.name
    return source, format


def read_record(source: Any, reading: Reading) -> Record:
    source, format = opened(source, reading)
    check_options(format, reading)
    record: Record
    if format.holds in ("table", "map"):
        table = format.read(source, reading, of_vertices=False)
        record = Record(table, is_layer=format.holds == "map")
    else:
        record = format.read(source, reading)
    for table in filter(None, (record.edges, record.vertices)):
        noted(table, reading)
    if record.ends is None and "swc" in (reading.options.format, format.name):
        from .swc import from_table

        return from_table(record.edges, reading)
    return record


def read_table(source: Any, format: Format, reading: Reading) -> Table:
    """Of customers or sites, from what `opened` gives."""
    if format.holds not in ("table", "map"):
        raise InputError(f"a table is needed here, not {format.name or 'a graph'}")
    table: Table = format.read(source, reading, of_vertices=True)
    return table


def noted(table: Table, reading: Reading) -> Table:
    """From now on, the report accounts for the table's columns."""
    if table.shapes is None:
        table.shapes = shape_column(table)
    ignored = {str(name).casefold() for name in reading.options.ignore_column}
    table.doubted.update(i for i, name in enumerate(table.names) if name.casefold() in ignored)
    if reading.capacity is not None and not reading.lists_edges:  # No other role is to be guessed.
        asked = reading.capacity.strip().casefold()
        table.taken.update(i for i, name in enumerate(table.names) if name.casefold() == asked)
    reading.tables.append(table)
    return table


def check_options(format: Format, reading: Reading) -> None:
    """No option may seem to have worked where it has no meaning."""
    given, kind = reading.options, format.name or f"a {format.holds}"
    for role in ("source", "target", "parent", "next", "id"):
        applies = f"{role}_column" in format.options or (role == "id" and reading.has_tables)
        if getattr(given, f"{role}_column") is not None and not applies:
            raise InputError(f"--{role} names a table's column, but this is {kind}; leave it out")
    for name in ("sheet", "layer", "mode", "speeds", "keep_all"):
        is_given = bool(getattr(given, name)) and (name, given.mode) != ("mode", "drive")
        if is_given and name not in format.options:
            reading.warn(f"--{name.replace('_', '-')} has no effect on {kind}")
