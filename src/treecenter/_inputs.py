"""Send each kind of input to its reader. Readers are imported only when they are needed."""

from importlib import import_module
from typing import Any

from ._errors import InputError
from ._formats import vertex_tables
from ._formats.reading import Network, Reading
from ._formats.source import Source, is_file, name_of
from ._formats.table import Table
from ._formats.vertex_tables import VertexTable

_GIS = ("geojson", "gpkg", "shp")
_READERS = {
    "graphml": "graphml",
    "attribute list": "attribute_list",
    "gml": "gml",
    "json": "node_link",
    "newick": "phylogeny",
    "nexus": "phylogeny",
    "swc": "swc",
    **dict.fromkeys(_GIS, "gis"),
}


def read_network(source: Any, reading: Reading) -> Network:
    with reading.naming_errors():
        if is_file(source):
            source = Source(source, reading)
            reading.format = source.format
            _check_options(reading, source.format not in _READERS)
            if source.format in _READERS:
                reader = import_module(f"._formats.{_READERS[source.format]}", __package__)
                network: Network = reader.read(source)
                return network
        elif (network_of_graph := _read_graph(source, reading)) is not None:
            _check_options(reading, is_table=False)
            return network_of_graph
        from ._formats.edge_tables import to_network

        return to_network(read_table(source, reading, of_vertices=False), reading)


def _check_options(reading: Reading, is_table: bool) -> None:
    """No option may seem to have worked where it has no meaning."""
    given, kind = reading.options, reading.format or "a graph"
    columns = {
        "source": given.source_column,
        "target": given.target_column,
        "parent": given.parent_column,
    }
    if given.vertices is None and kind in ("newick", "nexus", "swc", *_GIS):
        columns["id"] = given.id_column
    for role, name in columns.items():
        if name is not None and not is_table:
            raise InputError(f"--{role} names a table's column, but this is {kind}; leave it out")
    idle = {"sheet": kind != "xlsx", "layer": kind not in _GIS, "snap": kind not in _GIS}
    for name, has_no_use in idle.items():
        if has_no_use and getattr(given, name):
            reading.warn(f"--{name} has no effect on {kind}")


def read_vertices(source: Any, network: Network, main: Reading) -> VertexTable:
    reading = main.of_vertices(name_of(source) or "vertices")
    with reading.naming_errors():
        if is_file(source):
            source = Source(source, reading)
        if isinstance(source, Source) and source.format in _GIS:
            from ._formats.gis import read_points

            vertices = read_points(source, network)
        else:
            vertices = _joined(read_table(source, reading, of_vertices=True), network, reading)
    reading.found += [name for name in vertices.table.names if name]
    return vertices


def _joined(table: Table, network: Network, reading: Reading) -> VertexTable:
    """By label; but the labels of a map of lines are our own, so there by place if possible."""
    if network.geometry is not None and network.geometry.lines is not None:
        x, y = (table.pick(axis, None) for axis in "xy")
        if x is not None and y is not None:
            from ._formats.points import from_columns

            return from_columns(table, x, y, network.geometry, reading)
    return vertex_tables.join(table, network.labels, reading)


def _read_graph(source: Any, reading: Reading) -> Network | None:
    from ._interop import graphs

    packages = {kind.__module__.partition(".")[0] for kind in type(source).__mro__}
    if "networkx" in packages and hasattr(source, "adjacency"):
        return graphs.from_networkx(source, reading)
    if "igraph" in packages and hasattr(source, "get_edgelist"):
        return graphs.from_igraph(source, reading)
    if "scipy" in packages and hasattr(source, "tocoo"):
        return graphs.from_sparse(source, reading)
    return None


def read_table(source: Any, reading: Reading, of_vertices: bool) -> Table:
    if not isinstance(source, Source):
        if not any(hasattr(source, name) for name in ("__arrow_c_stream__", "iloc")):
            raise InputError(
                f"cannot read a {type(source).__name__}; give a path, an open file, a data frame, "
                "a graph or a sparse matrix, or use Tree.from_edges"
            )
        from ._interop import frames

        return frames.to_table(source)
    if source.format in _READERS:
        raise InputError(f"a vertex table is needed here, not {source.format}")
    if source.format == "parquet":
        from ._formats import parquet

        return parquet.read(source)
    from ._formats import grid

    reader = import_module(
        f"._formats.{'xlsx' if source.format == 'xlsx' else 'delimited'}", __package__
    )
    return grid.to_table(reader.read(source, of_vertices), reading, of_vertices)
