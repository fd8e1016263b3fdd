"""Send an input to the reader of its format, and a table on to what its columns make it."""

from collections.abc import Sequence
from typing import Any

from .._model.errors import InputError, MissingExtraError
from .columns import names
from .columns.table import Table, shape_column
from .edge_list import EdgeList
from .files.input_file import InputFile, is_file
from .formats import FORMATS, Format, format_of_file, format_of_object
from .reading import Reading

_COLUMN_ROLES = ("source", "target", "parent", "next", "id")


def opened(source: Any, reading: Reading) -> tuple[Any, Format]:
    """What the format's reader takes, which for a file is its bytes; and that format."""
    if isinstance(source, InputFile):
        source.reading = reading
        return source, FORMATS[source.format]
    if (format := format_of_object(source)) is not None:
        return source, format
    if not is_file(source):
        raise InputError(
            f"cannot read a {type(source).__name__}; give a path, an open file, a data frame, "
            "a graph, a phylogeny or a sparse matrix, or use Tree.from_edges"
        )
    file = InputFile(source, reading)
    format = format_of_file(file)
    file.format = format.name
    return file, format


def read_table(source: Any, format: Format, reading: Reading, of_vertices: bool) -> Table:
    table: Table = format.read(source, reading, of_vertices=of_vertices)
    if table.shapes is None:
        table.shapes = shape_column(table)
    reading.found += [name for name in table.names if name]
    return table


def read_edges(source: Any, reading: Reading) -> EdgeList:
    with reading.naming_errors():
        source, format = opened(source, reading)
        reading.format = format.name
        if format.holds in ("graph", "phylogeny"):
            _check_options(format.name or f"a {format.holds}", format.options, reading)
            edges: EdgeList = format.read(source, reading)
            return edges
        table = read_table(source, format, reading, of_vertices=False)
        if not table.size and format.holds == "table":
            raise InputError("it has a header but no rows, so there are no vertices")
        return _from_table(table, format, reading)


def _from_table(table: Table, format: Format, reading: Reading) -> EdgeList:
    given, kind = reading.options, format.name or "a table"
    if given.format == "swc":
        from .swc import from_table

        return from_table(table, reading)
    asked = any(getattr(given, f"{role}_column") is not None for role in _COLUMN_ROLES[:-1])
    named = asked or (table.shapes is not None and names.has_ends(table.names))
    if format.holds == "map" or (table.shapes is not None and not named):
        from .maps.lines import from_lines

        _check_options(kind, (*format.options, "snap", "join_shared"), reading)
        return from_lines(table, reading)

    from .tables.edge_tables import to_edges

    _check_options(kind, format.options, reading)
    edges, shaped = to_edges(table, reading)
    if shaped is None:
        return edges
    try:
        from .maps.courses import with_courses
    except MissingExtraError as error:
        reading.warn(f"{table.title(table.shapes or 0)} went unused: {error}")
        return edges
    return with_courses(edges, shaped, reading)


def _check_options(kind: str, applying: Sequence[str], reading: Reading) -> None:
    """No option may seem to have worked where it has no meaning."""
    given = reading.options
    for role in _COLUMN_ROLES:
        applies = f"{role}_column" in applying
        of_vertex_table = role == "id" and given.vertices is not None
        if getattr(given, f"{role}_column") is not None and not (applies or of_vertex_table):
            raise InputError(f"--{role} names a table's column, but this is {kind}; leave it out")
    for name in ("sheet", "layer", "snap", "join_shared"):
        if getattr(given, name) and name not in applying:
            reading.warn(f"--{name.replace('_', '-')} has no effect on {kind}")
