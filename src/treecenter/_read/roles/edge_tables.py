"""The vertices and edges of a table: from two of its columns, or from where its lines meet."""

from collections.abc import Callable

import numpy as np

from ..._model import arrow
from ..._model.errors import InputError
from ..._model.words import listing
from ..columns import names, vocabulary
from ..columns.evidence import Evidence, marks_among
from ..columns.label_columns import LabelColumns
from ..columns.status import live_rows
from ..columns.summary_rows import without_totals
from ..columns.table import Table
from ..edge_list import FOR_OWN_IDS, MADE_UP, EdgeList, OwnIds
from ..reading import Reading
from ..record import Record
from .end_columns import Roles, are_asked, choose_roles
from .label_doubts import doubt_labels, with_phases_merged
from .outlets import with_outlets
from .parent_tables import from_parents, has_root_row

_ROLES = {"parents": ("id", "parent"), "reaches": ("id", "next")}


def from_table(
    record: Record, reading: Reading, are_named: Callable[[arrow.Array], bool]
) -> tuple[EdgeList, Table]:
    """The edges, without lengths unless the lines were noded; and the row of each."""
    table = record.edges
    if not table.size and not record.is_layer:
        raise InputError("it has a header but no rows, so there are no vertices")
    is_named = are_asked(reading) or (not record.is_layer and names.has_ends(table.names))
    if table.shapes is None or is_named:
        return _from_columns(table, choose_roles(table, reading), reading)

    from ..maps.lines import from_lines
    from .node_ids import find_node_ids

    ids = find_node_ids(table, reading)
    if ids is not None and (
        ids.overrule_places(reading) or are_named(ids.labels) or ids.overrule_drawing(reading)
    ):
        ends = ids.ends() if reading.options.directed else (ids.first, ids.second)
        edges, table = _from_columns(table, Roles(*ends, "edges"), reading)
        edges.is_measured = reading.options.length is None  # as when the lines are joined by place
        return edges, table
    if table.size and (live := live_rows(table, reading)) is not None:
        table = table.only(np.flatnonzero(live))
    edges, row = from_lines(table, reading)
    spare = listing([table.names[i] for i in table.spare()], limit=10)
    edges.own_ids = OwnIds(None, f"{MADE_UP}. {FOR_OWN_IDS} (its columns: {spare})")
    if ids is not None:
        ids.set_aside(edges, row, reading)
    return edges, table.only(row)


def _from_columns(table: Table, roles: Roles, reading: Reading) -> tuple[EdgeList, Table]:
    first, second, kind = roles
    if first == second:
        raise InputError(f"{table.title(first)} cannot hold both ends of an edge; name another")
    ends = LabelColumns(table, [first, second], reading)
    if (data := without_totals(table, ends, reading)) is not table:
        table, ends = data, LabelColumns(data, [first, second], reading)
    ends.require(0)
    if kind == "unknown":
        kind = "parents" if has_root_row(ends) else "edges"
    for role, end in zip(_ROLES.get(kind, ("source", "target")), ends.columns, strict=True):
        table.use(role, end, reading)
    live = live_rows(table, reading)
    if kind == "parents":
        return from_parents(table, ends, live, reading)

    if names.matching([table.names[first]], vocabulary.HEADWATER_KEY):
        is_reach = ~marks_among(Evidence(table).text(first), vocabulary.ZERO)
        live = is_reach if live is None else live & is_reach
    if live is not None and live.any():
        table = table.only(np.flatnonzero(live))
        ends = LabelColumns(table, [first, second], reading)
    if kind == "edges":
        ends.require(1)
        labels, (source, target) = ends.encode()
    else:
        labels, source, target = with_outlets(ends, kind == "reaches", reading)
    edges = EdgeList(labels, source, target, None, table.place)
    if kind == "reaches":
        edges.attributes = table, source
    else:
        _warn_of_vertex_columns(table, reading)
    if reading.wants("labels"):
        if kind == "edges" and names.matching([table.names[first]], vocabulary.BUS):
            edges = with_phases_merged(edges, reading)
        doubt_labels(edges, reading)
    return edges, table


def _warn_of_vertex_columns(table: Table, reading: Reading) -> None:
    given = reading.options
    for role in ("offset", "demand"):
        found = names.candidates(table.names, role)
        if found and reading.wants(role) and given.vertices is None and not getattr(given, role):
            reading.warn(
                f"{table.title(found[0])} went unused, as the {role} belongs to a vertex and not "
                f"to an edge; give it with --vertices, or use --ignore {role}"
            )
