"""The one way from a record to an edge list: ends, status, length, geometry and direction."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..._model.errors import InputError, MissingExtraError
from ..._model.travel import TO_SITES
from ..assembly import with_trees
from ..columns import names
from ..columns.lengths import length_column, read_lengths
from ..columns.one_way import claim_one_way_column
from ..columns.status import live_rows
from ..columns.table import Table
from ..edge_list import EdgeList
from ..reading import Reading, not_found
from ..record import Record
from .coordinates import checked_crs, vertex_geometry
from .direction import doubt_direction
from .doubts import doubt_status
from .graph_labels import chosen_labels
from .osmnx import add_implied


def interpret(record: Record, reading: Reading, are_named: Callable[[Any], bool]) -> EdgeList:
    """`are_named` says whether the tables of customers and sites go by the given labels."""
    if record.ends is not None:
        edges, table = _from_stated_ends(record, reading)
    else:
        from .edge_tables import from_table  # Graphs and phylogenies are spared importing Arrow.

        edges, table = from_table(record, reading, are_named)
    # Row i of the table is now edge i.
    if reading.options.directed and table.size:
        claim_one_way_column(table, reading)
    if not edges.is_noded:
        is_stated = record.lengths is not None or edges.is_measured
        if not is_stated and (table.size or record.ends is None):
            _add_lengths(edges, table, reading)
        if record.vertices is not None:
            edges.labels = chosen_labels(edges.labels, record.vertices, reading)
        _add_geometry(edges, table, record, reading)
        if record.credit and record.lengths is None:
            add_implied(edges, table, reading)
        if edges.length is None and reading.wants("length") and table.size:
            _warn_of_counting(table, reading)
        for name in filter(vars(reading.options).get, ("snap", "join_shared")):
            reading.warn(f"--{name.replace('_', '-')} has no effect where edges name their ends")
    _add_unit(edges, reading)
    reading.credit = record.credit
    if reading.options.directed:
        from ..arcs import as_arcs
        from .ways import lengths_of_ways

        there, back = lengths_of_ways(edges, table, record, reading)
        doubt_status(edges, table, reading)
        return as_arcs(edges, there, back)
    edges = with_trees(edges)
    doubt_direction(edges, table, record, reading)
    doubt_status(edges, table, reading)
    if reading.options.travel == TO_SITES:
        reading.warn("--travel has no effect, as every edge runs both ways; see --directed")
    return edges


def _add_unit(edges: EdgeList, reading: Reading) -> None:
    if edges.length is not None:
        reading.note_given_unit()
    elif reading.options.unit is not None:
        reading.warn("--unit has no effect, as edges are counted")


def _from_stated_ends(record: Record, reading: Reading) -> tuple[EdgeList, Table]:
    assert record.ends is not None
    (labels, source, target), table = record.ends, record.edges
    if not len(labels):
        raise InputError("the graph has no vertices")
    edges = EdgeList(labels, source, target, None, table.place, geometry=record.geometry)
    edges.phylogeny, edges.blocks, edges.left_out = record.phylogeny, record.blocks, record.left_out
    if record.vertices is not None:
        edges.attributes = record.vertices, np.arange(len(labels))
    if not reading.wants("length"):
        edges.blocks = edges.blocks and edges.blocks._replace(length=None)
    elif record.lengths is not None:
        if reading.options.length is not None:
            raise not_found([], reading.options.length, "length")
        edges.length, reading.used["length"] = record.lengths[:2]
        reading.units |= {"length": record.lengths.unit} if record.lengths.unit else {}
    reading.used |= record.notes
    if (
        table.size
        and (table.names or reading.options.exclude)
        and (live := live_rows(table, reading)) is not None
    ):
        return edges.only(np.flatnonzero(live)), table.only(np.flatnonzero(live))
    return edges, table


def _add_lengths(edges: EdgeList, table: Table, reading: Reading) -> None:
    if edges.attributes is not None:  # What the user names for the vertices is no length.
        own, given = edges.attributes[0], reading.options
        asked = (names.find(own.names, name) for name in (given.offset, given.demand) if name)
        own.taken.update(column for column in asked if column is not None)
    if (column := length_column(table, reading)) is not None:
        edges.length = read_lengths(table, column, reading)


def _add_geometry(edges: EdgeList, table: Table, record: Record, reading: Reading) -> None:
    crs = checked_crs(record.crs, reading)
    if edges.geometry is None and edges.attributes is not None:
        own, ids = edges.attributes
        if record.ends is not None or own.shapes is None:
            edges.geometry = vertex_geometry(own, slice(None), ids, len(edges.labels), crs, reading)
    if table.shapes is None or not table.size:
        return
    table.crs = table.crs or crs or (None if edges.geometry is None else edges.geometry.crs)
    try:
        from ..maps.courses import add_courses
    except MissingExtraError as error:
        reading.warn(f"{table.title(table.shapes)} went unused: {error}")
        return
    try:
        add_courses(edges, table, reading)
    except InputError as error:
        if edges.length is None and reading.wants("length"):
            raise
        reading.warn(f"the lines are left out: {error}")


def _warn_of_counting(table: Table, reading: Reading) -> None:
    if all(names.candidates(table.names, axis) for axis in "xyz") and table.noun == "column":
        reading.warn(
            "edges are counted, though the rows have x, y and z; for the distances between "
            'them, give --format swc (Python: format="swc"), or use --ignore length'
        )
    else:
        table.warn_of_unused("edges are counted", "length", reading)
