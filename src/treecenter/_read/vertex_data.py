"""Offsets, demands and coordinates, from wherever they are given."""

from typing import Any

import numpy as np

from .._model.errors import InputError
from .._model.geometry import WGS84, Geometry
from .._model.numbers import Floats
from .columns.table import Table
from .dispatch import opened
from .edge_list import EdgeList
from .input_file import name_of
from .options import NUMBERS
from .reading import Reading
from .tables import vertex_tables
from .tables.vertex_tables import VertexTable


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
        tables.append(VertexTable(table, slice(None), ids, reading))
    offset, demand = (vertex_tables.numbers(tables, role, n, reading) for role in NUMBERS[1:])
    if reading.options.vertices is not None and demand is None and reading.wants("demand"):
        tables[0].warn_of_unused()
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
            xy, named_lonlat = found
            crs = reading.options.crs or (WGS84 if named_lonlat else None)
            return Geometry(xy, crs)
    return None


def read_vertices(source: Any, edges: EdgeList, main: Reading) -> VertexTable:
    reading = main.of_vertices(name_of(source) or "vertices")
    with reading.naming_errors():
        source, format = opened(source, reading)
        if format.holds == "map":
            from .maps.points import from_layer

            vertices = from_layer(source, edges)
        elif format.holds == "table":
            vertices = _joined(format.read(source, reading, of_vertices=True), edges, reading)
        else:
            raise InputError(f"a vertex table is needed here, not {format.name or 'a graph'}")
    reading.found += [name for name in vertices.table.names if name]
    return vertices


def _joined(table: Table, edges: EdgeList, reading: Reading) -> VertexTable:
    """By label; but the labels of a map of lines are our own, so there by place if possible."""
    if edges.geometry is not None and edges.geometry.lines is not None:
        x, y = (table.pick(axis, None) for axis in "xy")
        if x is not None and y is not None:
            from .maps.points import from_columns

            return from_columns(table, x, y, edges.geometry, reading)
    return vertex_tables.join(table, edges.labels, reading)
