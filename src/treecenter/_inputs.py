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
            if source.format in _READERS:
                network: Network = import_module(
                    f"._formats.{_READERS[source.format]}", __package__
                ).read(source)
                return network
        elif (network_of_graph := _read_graph(source, reading)) is not None:
            return network_of_graph
        from ._formats.edge_tables import to_network

        return to_network(read_table(source, reading, of_vertices=False), reading)


def read_vertices(network: Network, main: Reading) -> VertexTable:
    source = main.options.vertices
    reading = main.of_vertices(name_of(source) or "vertices")
    with reading.naming_errors():
        if is_file(source):
            source = Source(source, reading)
        if isinstance(source, Source) and source.format in _GIS:
            from ._formats.gis import read_points

            vertices = read_points(source, network)
        else:
            vertices = vertex_tables.join(
                read_table(source, reading, of_vertices=True), network.labels, reading
            )
    reading.found += [name for name in vertices.table.names if name]
    return vertices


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
    from ._formats import delimited, grid, xlsx

    reader = xlsx if source.format == "xlsx" else delimited
    return grid.to_table(reader.read(source, of_vertices), reading, of_vertices)
