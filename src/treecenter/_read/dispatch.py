"""Send an input to the reader of its format."""

from typing import Any

from .._model.errors import InputError
from .edge_list import EdgeList
from .formats import FORMATS, Format, format_of_file, format_of_object
from .input_file import InputFile, is_file
from .reading import Reading

_COLUMN_ROLES = ("source", "target", "parent", "id")


def opened(source: Any, reading: Reading) -> tuple[Any, Format]:
    """What the format's reader takes, which for a file is its bytes; and that format."""
    if isinstance(source, InputFile):
        return source, FORMATS[source.format]
    if not is_file(source):
        return source, format_of_object(source)
    file = InputFile(source, reading)
    format = format_of_file(file)
    file.format = format.name
    return file, format


def read_edges(source: Any, reading: Reading) -> EdgeList:
    with reading.naming_errors():
        source, format = opened(source, reading)
        reading.format = format.name
        _check_options(format, reading)
        if format.holds != "table":
            edges: EdgeList = format.read(source, reading)
            return edges
        from .tables.edge_tables import to_edges

        return to_edges(format.read(source, reading, of_vertices=False), reading)


def _check_options(format: Format, reading: Reading) -> None:
    """No option may seem to have worked where it has no meaning."""
    given = reading.options
    kind = format.name or f"a {format.holds}"
    for role in _COLUMN_ROLES:
        applies = f"{role}_column" in format.options
        of_vertex_table = role == "id" and given.vertices is not None
        if getattr(given, f"{role}_column") is not None and not (applies or of_vertex_table):
            raise InputError(f"--{role} names a table's column, but this is {kind}; leave it out")
    for name in ("sheet", "layer", "snap"):
        if getattr(given, name) and name not in format.options:
            reading.warn(f"--{name} has no effect on {kind}")
