"""What a table's columns mean: an edge in each row, or a vertex and its parent."""

from typing import Any

import numpy as np

from ..._model import arrow
from ..._model.errors import InputError
from ..._model.numbers import Floats, Indices, Mask
from ..._model.words import count, listing, quote
from ..columns import names
from ..columns.amounts import read_amounts
from ..columns.label_columns import LabelColumns, check_listed_once
from ..columns.table import Table
from ..edge_list import EdgeList
from ..reading import Reading

_ZERO = {"0", "0.0"}
_ROOT_MARKS = {"-1", "-1.0", "-", "na", "n/a", "#n/a", "nan", "none", "null", "\\n", *_ZERO}


def to_edges(table: Table, reading: Reading) -> EdgeList:
    reading.found += [name for name in table.names if name]
    if not table.size:
        raise InputError("it has a header but no rows, so there are no vertices")
    first, second, parents = _label_columns(table, reading)
    if first == second:
        raise InputError(f"{table.title(first)} cannot hold both ends of an edge; name another")
    ends = LabelColumns(table, [first, second], reading)
    ends.require(0)
    if parents is None:
        parents = _has_root_row(ends)
    roles = ("id", "parent") if parents else ("source", "target")
    reading.used |= dict(zip(roles, map(table.title, (first, second)), strict=True))
    if parents:
        return _from_parents(table, ends, reading)
    ends.require(1)
    for role in ("offset", "demand"):
        found = names.candidates(table.names, role)
        given = reading.options
        if found and reading.wants(role) and given.vertices is None and not getattr(given, role):
            reading.warn(
                f"{table.title(found[0])} went unused, as the {role} belongs to a vertex and not "
                f"to an edge; give it with --vertices, or use --ignore {role}"
            )
    labels, (source, target) = ends.encode()
    column = length_column(table, [first, second], reading)
    length = None if column is None else read_amounts(table, column, "length", reading)
    return EdgeList(labels, source, target, length, table.place)


def length_column(table: Table, used: list[int], reading: Reading) -> int | None:
    if not reading.wants("length"):
        return None
    column = table.pick("length", reading.options.length)
    spare = [i for i, name in enumerate(table.names[:100]) if name and i not in used]
    if column is None and not table.headed:
        numeric = [i for i in spare if any(names.is_number(str(v)) for v in table.sample(i))]
        if len(numeric) > 1:
            raise InputError(
                f"there is no header, and columns {listing([i + 1 for i in numeric])} hold "
                "numbers; "
                f"add a header, or choose by number, such as --length {numeric[0] + 1}"
            )
        column = numeric[0] if numeric else None
    if column is None:
        others = names.of_vertices(table.names)
        table.warn_of_unused([*used, *others], "edges are counted", "length", reading)
    return column


def _label_columns(table: Table, reading: Reading) -> tuple[int, int, bool | None]:
    """Two columns, and whether they are a vertex and its parent (None: the values must tell)."""
    given, titles = reading.options, table.names
    usual = names.usual_ends(titles) if table.headed else None
    asked = (given.source_column, given.target_column)
    if asked == (None, None):
        sought = given.parent_column is not None or not usual
        if sought and (parent := table.pick("parent", given.parent_column)) is not None:
            return _id_column(table, parent, reading), parent, True
        if not usual:
            return *_first_two(table, reading), False if table.headed else None

    ends = []
    for side, role in enumerate(("source", "target")):
        found = usual[side] if usual else names.candidates(titles, "id" if side == 0 else "parent")
        if asked[side] is not None:
            found = [names.named(titles, asked[side], role)]
        elif not found:
            found = [i for i, title in enumerate(titles) if title.casefold() == role]
        if len(found) != 1:
            raise InputError(f"which column is the {role}? Give --{role} one of {listing(titles)}")
        ends += found
    return ends[0], ends[1], False


def _id_column(table: Table, parent: int, reading: Reading) -> int:
    asked = reading.options.id_column
    if (
        asked is not None
        and reading.options.vertices is not None
        and names.find(table.names, asked) is None
    ):
        asked = None  # It names a column of the vertex table.
    column = table.pick("id", asked)
    if column is None and parent == 1:
        column = 0
    if column is None:
        raise InputError(f"which column names the vertex? Give --id one of {listing(table.names)}")
    return column


def _first_two(table: Table, reading: Reading) -> tuple[int, int]:
    """The ends where no name tells, if no other column could be one."""
    columns = [i for i, name in enumerate(table.names) if name]
    if table.headed:
        known = [
            *names.candidates(table.names, "length"),
            names.find(table.names, reading.options.length),
        ]
        columns = [i for i in columns if i not in known]
        textual = [i for i in columns[:100] if not table.looks_numeric(i)]
        columns = textual if textual == columns[:2] else columns
    if len(columns) == 2 or (len(columns) > 2 and not table.headed):
        return columns[0], columns[1]
    raise InputError(
        f"which two columns hold an edge's ends? Present: {listing(table.names)}. "
        "Give --source and --target (Python: source_column=, target_column=), "
        "or --delimiter if the columns are not split"
    )


def _has_root_row(ends: LabelColumns) -> bool:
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


def _from_parents(table: Table, ends: LabelColumns, reading: Reading) -> EdgeList:
    has_parent = ~ends.blank[1]
    labels, (vertex, parent) = ends.encode(has_parent)
    check_listed_once(vertex, labels, table, ends.columns[0])
    rows = np.flatnonzero(has_parent)

    # A parent that has no row is a mark for "none", or a root that was left out, or a typo.
    unlisted = np.flatnonzero(np.bincount(vertex, minlength=len(labels)) == 0)
    # Rows of children and parents list edges, so there the root 0 needs no row.
    known = _ROOT_MARKS - (_ZERO if names.is_child(table.names[ends.columns[0]]) else set())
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
    if is_root.any():
        labels, (vertex, parent) = ends.encode(has_parent)
        rows = np.flatnonzero(has_parent)

    length = _parent_lengths(table, ends.columns, rows, reading)
    if len(roots) > 1 or (len(roots) and length is not None and _has_length(table, roots, reading)):
        reading.warn(
            f"{table.place(int(roots[0]))}: "
            f"the parent {quote(mark)} has no row, and was taken to mean "
            f"none ({count(len(roots), 'row')}); if it is a vertex, give it a row with no parent"
        )
    return EdgeList(
        labels, vertex[rows], parent, length, lambda e: table.place(int(rows[e])), (table, vertex)
    )


def _has_length(table: Table, rows: Indices, reading: Reading) -> bool:
    column = table.pick("length", reading.options.length)
    cells = [] if column is None else table.only(rows, column).sample(column)
    return any(names.is_number(str(cell)) and str(cell).strip("0.,") for cell in cells)


def _parent_lengths(
    table: Table, used: list[int], rows: Indices, reading: Reading
) -> Floats | None:
    """The lengths of the rows that have a parent. A root's may be anything."""
    if (
        not table.headed
        and used == [0, 1]
        and len(table.names) <= 5
        and reading.options.length is None
    ):
        # Without a header, the columns come in the documented order.
        table.names[2:] = [
            role if name else ""
            for role, name in zip(("length", "offset", "demand"), table.names[2:], strict=False)
        ]
    column = length_column(table, used, reading)
    if column is None:
        return None
    return read_amounts(table.only(rows, column), column, "length", reading)
