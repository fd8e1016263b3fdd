"""From a table to an edge list, once its columns' roles are chosen."""

import numpy as np

from ..._model import arrow
from ..._model.errors import InputError
from ..._model.labels import Labels, Objects, Strings
from ..._model.numbers import Ints
from ..._model.words import quote
from ..columns import names, vocabulary
from ..columns.label_columns import LabelColumns, without_phases
from ..columns.lengths import length_column, read_lengths, warn_of_counting
from ..columns.status import live_rows
from ..columns.table import Table
from ..edge_list import EdgeList
from ..reading import Reading
from .evidence import Evidence, marks_among
from .outlets import with_outlets
from .parent_tables import from_parents, has_root_row
from .roles import choose_roles
from .summary_rows import without_totals

_ROLES = {"parents": ("id", "parent"), "reaches": ("id", "next")}


def to_edges(table: Table, reading: Reading) -> tuple[EdgeList, Table | None]:
    """The edges; and if each is one row of a table with shapes, those rows."""
    first, second, kind = choose_roles(table, reading)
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
    if kind == "parents":
        return from_parents(table, ends, reading), None

    live = live_rows(table, reading)
    if names.matching([table.names[first]], vocabulary.HEADWATER_KEY):
        is_reach = ~marks_among(Evidence(table).text(first), vocabulary.ZERO)
        live = is_reach if live is None else live & is_reach
    if live is not None and live.any():
        table = table.only(np.flatnonzero(live))
        ends = LabelColumns(table, [first, second], reading)
    if kind == "edges":
        ends.require(1)
        labels, (source, target) = ends.encode()
        labels, source, target = _merge_phases(table, ends, labels, source, target, reading)
        _warn_of_marks(table, labels, source, target, reading)
    else:
        labels, source, target = with_outlets(ends, kind == "reaches", reading)
    column = length_column(table, ends.columns, reading)
    length = None if column is None else read_lengths(table, column, reading)
    if column is None and table.shapes is None:
        warn_of_counting(table, ends.columns, reading)
    edges = EdgeList(labels, source, target, length, table.place)
    if kind == "reaches":
        edges.attributes = table, source
    else:
        _warn_of_vertex_columns(table, reading)
    return edges, None if table.shapes is None else table


def _warn_of_vertex_columns(table: Table, reading: Reading) -> None:
    given = reading.options
    for role in ("offset", "demand"):
        found = names.candidates(table.names, role)
        if found and reading.wants(role) and given.vertices is None and not getattr(given, role):
            reading.warn(
                f"{table.title(found[0])} went unused, as the {role} belongs to a vertex and not "
                f"to an edge; give it with --vertices, or use --ignore {role}"
            )


def _merge_phases(
    table: Table, ends: LabelColumns, labels: Labels, source: Ints, target: Ints, reading: Reading
) -> tuple[Labels, Ints, Ints]:
    """Buses whose names differ only in their phases are one, unless an edge joins them."""
    if not isinstance(labels, Strings) or not arrow.holds(labels.values, b"."):
        return labels, source, target
    if not names.matching([table.names[ends.columns[0]]], vocabulary.BUS):
        return labels, source, target
    buses, (bus,) = arrow.encode([without_phases(labels.values)])
    if len(buses) == len(labels) or (bus[source] == bus[target]).any():
        return labels, source, target
    reading.used["buses"] = "without their phases, such as .1.2.3"
    return Strings(buses), bus[source], bus[target]


def _warn_of_marks(
    table: Table, labels: Labels, source: Ints, target: Ints, reading: Reading
) -> None:
    """A target such as NULL is a vertex here, though it may stand for none."""
    if not isinstance(labels, Strings | Objects) and int(labels.one(0)) >= 0:
        return
    never_source = np.ones(len(labels), bool)
    never_source[source] = False
    if len(source) + never_source.sum() > len(labels):  # Some vertex has two rows.
        return
    suspects = np.flatnonzero(never_source)[:1000]
    for v in suspects[marks_among(labels.text(suspects), vocabulary.NONE)][:1]:
        reading.warn(
            f"{table.place(int((target == v).argmax()))}: {quote(labels.one(v))} is taken as a "
            "vertex; if it stands for none, name the columns with --id and --parent, or --next"
        )
