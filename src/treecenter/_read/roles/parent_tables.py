"""Tables with a row for each vertex, which names its parent."""

from typing import Any

import numpy as np

from ..._model import arrow
from ..._model.numbers import Indices, Mask
from ..._model.words import count, quote
from ..columns import names, vocabulary
from ..columns.label_columns import LabelColumns, check_listed_once
from ..columns.table import SAMPLE, Table
from ..edge_list import EdgeList
from ..reading import Reading


def has_root_row(ends: LabelColumns) -> bool:
    """Without a header: a parent table lists each vertex once, with no parent or -1 for a root."""
    marked = ends.blank[1] | _is_minus_one(ends.values[1])
    if not marked.any():
        return False
    labels, (vertex, parent) = ends.encode(keep_last=~marked)
    listed = np.bincount(vertex, minlength=len(labels))
    return (
        bool(listed.max() == 1 and listed[parent].all()) and not _is_minus_one(ends.values[0]).any()
    )


def _is_minus_one(labels: Any) -> Mask:
    if isinstance(labels, list):
        return np.array([label == -1 for label in labels])
    if isinstance(labels, np.ndarray):
        return np.asarray(labels == -1)
    return arrow.index_in(labels, arrow.from_strings(["-1", "-1.0"])) >= 0


def from_parents(
    table: Table, ends: LabelColumns, live: Mask | None, reading: Reading
) -> tuple[EdgeList, Table]:
    """The edges, and the row of each. A root's row is none, so its length may be anything."""
    ends.refuse_errors(1, but="#N/A")  # A lookup that finds no parent marks a root.
    has_parent = ~ends.blank[1]
    labels, (vertex, parent) = ends.encode(has_parent)
    check_listed_once(vertex, labels, table, ends.columns[0])
    rows = np.flatnonzero(has_parent)

    # A parent that has no row is a mark for "none", or a root that was left out, or a typo.
    unlisted = np.flatnonzero(np.bincount(vertex, minlength=len(labels)) == 0)
    # Rows of children and parents list edges, so there the root 0 needs no row.
    known = vocabulary.NONE
    if not names.is_child(table.names[ends.columns[0]]):
        known = known | vocabulary.ZERO
    named = zip(unlisted, labels.take(unlisted), strict=True)
    marks = {i: str(label) for i, label in named if str(label).casefold() in known}
    is_root = np.isin(parent, list(marks)) | (parent == vertex[rows])
    has_parent[rows[is_root]] = False
    if len(unlisted) > len(marks) and not has_parent.all():
        i = int((np.isin(parent, unlisted) & ~is_root).argmax())
        problem = f"the parent {quote(labels.one(parent[i]))} has no row; add one, or correct it"
        raise table.error(int(rows[i]), ends.columns[1], problem)
    doubtful = np.isin(parent, [i for i, mark in marks.items() if mark[0] != "-"])
    roots, mark = rows[doubtful], marks[parent[doubtful][0]] if doubtful.any() else ""
    if live is not None:
        has_parent &= live
    if is_root.any() or live is not None:
        labels, (vertex, parent) = ends.encode(has_parent)
        rows = np.flatnonzero(has_parent)

    _name_by_position(table, ends.columns, reading)
    if len(roots) > 1 or (len(roots) and _has_length(table, roots, reading)):
        reading.warn(
            f"{table.place(int(roots[0]))}: "
            f"the parent {quote(mark)} has no row, and was taken to mean "
            f"none ({count(len(roots), 'row')}); if it is a vertex, give it a row with no parent"
        )
    of_edges = table.only(rows)
    return EdgeList(labels, vertex[rows], parent, None, of_edges.place, (table, vertex)), of_edges


def _has_length(table: Table, rows: Indices, reading: Reading) -> bool:
    column = table.pick("length", reading.options.length) if reading.wants("length") else None
    cells = [] if column is None else [table.cell(row, column) for row in rows[:SAMPLE].tolist()]
    return any(names.is_number(str(cell)) and str(cell).strip("0.,") for cell in cells)


def _name_by_position(table: Table, ends: list[int], reading: Reading) -> None:
    """Without a header, the columns come in the documented order."""
    is_plain = ends == [0, 1] and len(table.names) <= 5 and reading.options.length is None
    if is_plain and not table.headed:
        roles = zip(("length", "offset", "demand"), table.names[2:], strict=False)
        table.names[2:] = [role if name else "" for role, name in roles]
