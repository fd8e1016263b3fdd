"""Join the rows of a table to the vertices whose labels they hold."""

from dataclasses import replace

import numpy as np

from ..._model import arrow
from ..._model.errors import InputError
from ..._model.geometry import spans
from ..._model.labels import nearest_label
from ..._model.numbers import Indices, Ints
from ..._model.words import count, listing, quote
from ..columns import names, vocabulary
from ..columns.evidence import Evidence
from ..columns.label_columns import (
    LabelColumns,
    check_listed_once,
    find_without_zeros,
    without_phases,
    without_point_zero,
)
from ..columns.summary_rows import without_totals
from ..columns.table import Table, as_list
from ..edge_list import EdgeList
from ..reading import Reading
from .keys import Keys
from .placed import Placed


def with_header(table: Table, labels: arrow.Array, reading: Reading) -> Table:
    """The first row of a table without numbers is its header, if only it names no vertex."""
    columns = range(len(table.names))
    if table.headed or table.size < 2 or table.delimiter is None:
        return table
    first, evidence = [str(table.cell(0, i)) for i in columns], Evidence(table)
    found = [evidence.find(i, labels) >= 0 for i in columns[:10]]
    if any(map(names.is_number, first)) or any(is_label[0] for is_label in found):
        return table
    key = int(np.argmax([is_label.sum() for is_label in found]))
    body = replace(table.only(np.arange(1, table.size)), headed=True, peek=None)
    if not names.candidates(first, "id"):
        is_misspelled = nearest_label(first[key], labels[:20_000].to_pylist()) is not None
        if is_misspelled or 2 * found[key].sum() < table.size:
            return table
        if len(first) < 2 or any(_form(first[i]) in map(_form, body.sample(i)) for i in columns):
            reading.warn(
                f"{table.place(0)} is taken as a header, as {quote(first[key])} is no vertex; if "
                "it should be one, correct it"
            )
    return replace(body, names=first)


def _form(cell: object) -> tuple[bool, bool, bool]:
    text = str(cell)
    return text.islower(), text.isupper(), any(map(str.isdigit, text))


def by_key(keys: Keys, column: int | None, edges: EdgeList, reading: Reading) -> Placed:
    table = keys.table
    has_places = table.shapes is not None or bool(names.axis_pairs(table.names))
    if has_places and edges.geometry is None and not (keys.fitting() or "buses" in reading.used):
        raise InputError(
            "its rows name no vertices, and points need a network with coordinates; give a table "
            "with the vertices' ids, or a network with x and y"
        )
    column = keys.best() if column is None else column
    table.use("key", column, reading)
    table = without_totals(table, LabelColumns(table, [column], reading), reading)
    listed = LabelColumns(table, [column], reading)
    listed.require(0)
    own, (own_ids,) = listed.encode()
    rows, ids = _matched(keys.labels, own.text(), own_ids, reading)
    placed = Placed(table, rows, ids, reading, "key")

    if len(stray := np.flatnonzero(np.bincount(rows, minlength=table.size) == 0)):
        strangers = own.take(own_ids[stray[:5]])
        title = table.title(column) if table.headed else "this list"
        placed.stray = (
            f"no edge touches {count(len(np.unique(own_ids[stray])), 'vertex', 'vertices')} of "
            f"{title}: {listing(strangers, len(stray))} "
            f"(first at {table.place(int(stray[0]))}); {edges.labels.hint(strangers[0])}"
        )
    if not len(rows):
        raise InputError(placed.stray)
    if edges.is_noded and reading.options.attach != "line" and not keys.are_our_labels():
        reading.warn(
            f"{table.title(column)} is joined to the labels 0, 1, ... that treecenter made up for "
            "the ends of the lines. If they come from an earlier output, name the column 'label'. "
            "If they are your own numbers, give coordinates, or name the layer's node ids with "
            f"--source and --target (unused: {listing(reading.unused(), limit=10)})"
        )
    elif doubt := keys.doubt(column):
        reading.warn(f"{table.title(column)} is taken to name the vertices, {doubt}")

    has_demand = reading.wants("demand") and table.find("demand", reading) is not None
    if len(own) < table.size and has_demand:
        repeated = int(np.bincount(own_ids).argmax())
        reading.warn(
            f"{count(table.size - len(own), 'row')} of a vertex that is listed before, such as "
            f"{quote(own.one(repeated))}: their demands add up"
        )
    elif reading.wants("offset") and table.find("offset", reading) is not None:
        check_listed_once(own_ids, own, table, column)
    if reading.wants("status") and not has_demand:
        for flag in names.matching(table.names, vocabulary.LIVE):
            if any(str(cell).casefold() in vocabulary.NO for cell in as_list(table.load(flag))):
                table.doubted.add(flag)
                reading.warn(f"rows count whatever {table.title(flag)} says; remove such rows")
    return placed


def _matched(
    labels: arrow.Array, listed: arrow.Array, of_row: Ints, reading: Reading
) -> tuple[Indices, Indices]:
    """Each pair of a row and a vertex that have one label. The trees of a file may share labels."""
    listed = without_phases(listed) if "buses" in reading.used else listed
    labels, listed = without_point_zero([labels, listed])
    distinct, (same,) = arrow.encode([listed])
    of_row, of_vertex = same[of_row], arrow.find_labels(labels, distinct)
    if len(lost := np.setdiff1d(np.arange(len(distinct)), of_vertex)):
        twin = find_without_zeros(distinct, labels)[lost]
        lost, twin = lost[twin >= 0], twin[twin >= 0]
        of_vertex = of_vertex.copy()
        of_vertex[twin] = lost
        if len(lost):
            reading.warn(
                f"{count(len(lost), 'label')} matched only without leading zeros, such as "
                f"{quote(distinct[lost[0]].as_py())} to the vertex "
                f"{quote(labels[twin[0]].as_py())}; to be sure, write them alike"
            )
    ids = np.flatnonzero(of_vertex >= 0)
    by_label = np.argsort(of_row, kind="stable")
    bounds = np.searchsorted(of_row[by_label], np.arange(len(distinct) + 1))
    at, starts = spans(bounds[of_vertex[ids]], bounds[of_vertex[ids] + 1])
    return by_label[at], np.repeat(ids, np.diff(starts))


def goes_by(node_ids: arrow.Array, table: Table, reading: Reading) -> bool:
    """Whether a table without coordinates names a layer's own node ids, and not our labels."""
    if not table.size or table.shapes is not None or names.axis_pairs(table.names):
        return False
    table = with_header(table, node_ids, Reading(reading.options))
    made_up = arrow.from_numpy(np.arange(len(node_ids))).cast(arrow.TEXT)
    own, ours = (Keys(table, labels, reading) for labels in (node_ids, made_up))
    most, most_of_ours = (max(map(one.matched, one.fitting()), default=0) for one in (own, ours))
    return most > most_of_ours or (most == most_of_ours > 0 and not own.are_our_labels())
