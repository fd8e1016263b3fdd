"""Offsets, demands and coordinates, from wherever they are given."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .._model.building.given_numbers import by_vertex
from .._model.errors import InputError
from .._model.geometry import Geometry
from .._model.labels import Label
from .._model.numbers import Floats, tolerance_of
from .._model.origin import Origin
from .._model.vertices import Vertices
from .._model.words import option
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


def vertex_data(edges: EdgeList, reading: Reading) -> tuple[Floats | None, Floats | None]:
    """The offsets and demands by id. `edges` gains any coordinates, and any attached points."""
    tables, given = [], reading.options
    if edges.attributes is not None:
        table, ids = edges.attributes
        tables.append(VertexTable(table, slice(None), ids, reading, is_own=False))
        if given.attach == "line":
            edges.geometry = edges.geometry or _geometry(tables, len(edges.labels), reading)
    if given.vertices is not None:
        tables.insert(0, read_vertices(given.vertices, edges, reading))
    if tables and tables[0].stray:
        tables[0].reading.warn(f"{tables[0].stray}; such rows are left out")
    n = len(edges.labels)
    offset, demand = (
        _given(role, edges, reading)
        if role in given.by_label
        else vertex_tables.numbers(tables, role, n, reading)
        for role in NUMBERS[1:]
    )
    if given.vertices is not None and demand is None and reading.wants("demand"):
        tables[0].warn_of_unused()
    if demand is None and given.default_demand is not None:
        reading.warn("--default-demand has no effect, as no vertex is given a demand")
    if given.equal_demand and demand is not None:
        demand = np.sign(demand)
        reading.used["demand"] += "; it only says who is served"
        reading.units.pop("demand", None)
    if given.tips:
        had_demand, demand = demand is None or demand.any(), _only_tips(edges, demand)
        if had_demand and not demand.any():
            reading.warn(f"no tip has a demand, so {option('tips')} serves nobody; leave it out")
    edges.geometry = edges.geometry or _geometry(tables, n, reading)
    return offset, demand


def padded(
    offset: Floats | None, demand: Floats | None, n: int, size: int
) -> tuple[Floats | None, Floats | None]:
    """For `size` vertices. Those after the first n are places for sites, and are not served."""
    if size == n:
        return offset, demand
    more = np.zeros(size - n)
    demand = np.r_[np.ones(n) if demand is None else demand, more]
    return None if offset is None else np.r_[offset, more], demand


def _given(role: str, edges: EdgeList, reading: Reading) -> Floats | None:
    """From a mapping or a Series. Labels read from a file are text, so 7 names '7'."""
    given, n = reading.options.by_label[role], len(edges.labels)
    vertices = Vertices(Origin(edges.labels), None, n)
    keys = [label for label, _ in given.items()]
    if isinstance(edges.labels.one(0), str) and (edges.labels.search(np.arange(n), keys) < 0).all():
        keys = list(map(str, keys))
    values = by_vertex(_Pairs(keys, given), vertices, role)
    assert values is not None
    if role == "demand" and (default := reading.options.default_demand):
        values[np.setdiff1d(np.arange(n), vertices.find(keys, role))] = default
    reading.used[role] = "as given"
    reading.tolerance = max(reading.tolerance, tolerance_of(given))
    return values


class _Pairs(NamedTuple):
    """A mapping under other keys, which may repeat."""

    labels: list[Label]
    given: Any

    def items(self) -> Iterator[tuple[Label, Any]]:
        return zip(self.labels, (value for _, value in self.given.items()), strict=True)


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


def read_vertices(
    source: Any, edges: EdgeList, main: Reading, kind: str = "customer"
) -> VertexTable:
    name = source.reading.name if isinstance(source, InputFile) else name_of(source)
    reading = main.of_vertices(name or ("vertices" if kind == "customer" else main.name))
    with reading.naming_errors():
        source, format = opened(source, reading)
        reading.format = format.name
        if format.holds not in ("table", "map"):
            raise InputError(f"a vertex table is needed here, not {format.name or 'a graph'}")
        return _joined(read_table(source, format, reading, of_vertices=True), edges, kind, reading)


def _joined(table: Table, edges: EdgeList, kind: str, reading: Reading) -> VertexTable:
    """By label if the rows name vertices, or else by place. A map's labels are our own."""
    geometry = edges.geometry
    is_attached = reading.options.attach == "line"
    is_placed = table.shapes is not None or all(names.candidates(table.names, xy) for xy in "xy")
    if (
        is_placed
        and geometry is not None
        and (edges.is_noded or is_attached or not _is_keyed(table, edges, reading))
    ):
        from .maps.points import by_place

        return by_place(table, edges, kind, reading)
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

    others = set(range(len(table.names))) - set(names.of_vertices(table.names, _MEASURES))
    if reading.options.id_column is not None:
        return bool(others)
    evidence, labels = Evidence(table), edges.labels.text()
    if table.shapes is None:
        return any(evidence.matched(column, labels) for column in others)
    keys = names.of_vertices(table.names, ["id"]) + names.matching(table.names, "osmid")
    return any(2 * evidence.matched(column, labels) > table.size for column in keys)
