"""Offsets, demands and coordinates, from wherever they are given."""

from typing import Any

import numpy as np

from .._model.errors import InputError
from .._model.geometry import Geometry
from .._model.numbers import Floats
from .columns import names
from .columns.table import Table
from .dispatch import opened, read_table
from .edge_list import EdgeList
from .files.input_file import InputFile, name_of
from .options import NUMBERS
from .reading import Reading
from .tables import vertex_tables
from .tables.vertex_tables import VertexTable

_MEASURES = ("offset", "demand", "x", "y")


def vertex_data(
    edges: EdgeList, reading: Reading
) -> tuple[Floats | None, Floats | None, Geometry | None]:
    """All by id."""
    n = len(edges.labels)
    tables = []
    if reading.options.vertices is not None:
        tables.append(read_vertices(reading.options.vertices, edges, reading))
    if tables and tables[0].stray:
        tables[0].reading.warn(f"{tables[0].stray}; such rows are left out")
    if edges.attributes is not None:
        table, ids = edges.attributes
        tables.append(VertexTable(table, slice(None), ids, reading, is_own=False))
    offset, demand = (vertex_tables.numbers(tables, role, n, reading) for role in NUMBERS[1:])
    if reading.options.vertices is not None and demand is None and reading.wants("demand"):
        tables[0].warn_of_unused()
    if demand is None and reading.options.default_demand is not None:
        reading.warn("--default-demand has no effect, as no vertex is given a demand")
    if reading.options.tips:
        demand = _only_tips(edges, demand)
    return offset, demand, edges.geometry or _geometry(tables, n, reading)


def _only_tips(edges: EdgeList, demand: Floats | None) -> Floats:
    tip = edges.degrees() <= 1
    if edges.phylogeny:  # The root above a single child is no taxon.
        tip[edges.target] = False
    return np.where(tip, 1.0 if demand is None else demand, 0.0)


def _geometry(tables: list[VertexTable], n: int, reading: Reading) -> Geometry | None:
    for table in tables:
        if (found := table.coordinates(n)) is not None:
            xy, crs = found
            return Geometry(xy, reading.options.crs or crs)
    return None


def read_vertices(source: Any, edges: EdgeList, main: Reading) -> VertexTable:
    name = source.reading.name if isinstance(source, InputFile) else name_of(source)
    reading = main.of_vertices(name or "vertices")
    with reading.naming_errors():
        source, format = opened(source, reading)
        if format.holds not in ("table", "map"):
            raise InputError(f"a vertex table is needed here, not {format.name or 'a graph'}")
        return _joined(read_table(source, format, reading, of_vertices=True), edges, reading)


def _joined(table: Table, edges: EdgeList, reading: Reading) -> VertexTable:
    """By label if the rows name vertices, or else by place. A map's labels are our own."""
    geometry = edges.geometry
    is_placed = table.shapes is not None or all(names.candidates(table.names, xy) for xy in "xy")
    if (
        is_placed
        and geometry is not None
        and (edges.is_noded or not _is_keyed(table, edges, reading))
    ):
        from .maps.points import by_place

        return by_place(table, geometry, reading)
    if table.shapes is not None and not _is_keyed(table, edges, reading):
        raise InputError("a point layer needs a network with coordinates; give a table with ids")
    vertices = vertex_tables.join(table, edges.labels, reading)
    if table.shapes is not None:
        from .maps.points import point_of_each_row

        vertices.points = point_of_each_row(vertices.table, reading)
    return vertices


def _is_keyed(table: Table, edges: EdgeList, reading: Reading) -> bool:
    """Whether a table that has places also names the vertices."""
    from .tables.evidence import Evidence

    if table.shapes is None or reading.options.id_column is not None:
        return bool(set(range(len(table.names))) - set(names.of_vertices(table.names, _MEASURES)))
    evidence, labels = Evidence(table), edges.labels.text()
    keys = names.of_vertices(table.names, ["id"]) + names.matching(table.names, "osmid")
    return any(2 * evidence.matched(column, labels) > table.size for column in keys)
