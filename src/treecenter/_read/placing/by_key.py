"""Join the rows of a table to the vertices whose labels they hold."""

import numpy as np

from ..._model import arrow
from ..._model.errors import InputError
from ..._model.geometry import spans
from ..._model.numbers import Indices, Ints
from ..._model.words import count, listing, quote
from ..columns import names, vocabulary
from ..columns.label_columns import (
    LabelColumns,
    check_listed_once,
    find_without_zeros,
    without_phases,
    without_point_zero,
)
from ..columns.status import cure
from ..columns.summary_rows import without_totals
from ..columns.table import Table, as_list
from ..edge_list import EdgeList
from ..reading import Reading
from .keys import Keys
from .placed import Placed


def by_key(keys: Keys, edges: EdgeList) -> Placed:
    table, reading = keys.table, keys.reading
    if not reading.wants("id") and len(keys.spare()) > 1 and not edges.is_noded:
        reading.warn("--ignore id has no effect, unless the network and this table have x and y")
    is_unplaced = table.has_places() and edges.geometry is None
    if is_unplaced and not keys.fitting() and "buses" not in reading.used:
        if edges.side:
            raise InputError(
                f"no column names the matrix's {edges.side}s, and points alone cannot; add one. "
                f"Their labels look like {quote(edges.labels.one(0))}"
            )
        raise InputError(
            "its rows name no vertices, and points need a network with coordinates; give a table "
            "with the vertices' ids, or a network with x and y"
        )
    column = keys.best()
    table.use("key", column, reading)
    listed = LabelColumns(table, [column], reading)
    if (data := without_totals(table, listed, reading)) is not table:
        table, listed = data, LabelColumns(data, [column], reading)
    listed.require(0)
    own, (own_ids,) = listed.encode()
    rows, ids = _matched(keys.labels, own.text(), own_ids, reading)
    placed = Placed(table, rows, ids, reading, "key", keys.is_misplaced, key=column)

    if len(stray := np.flatnonzero(np.bincount(rows, minlength=table.size) == 0)):
        strangers = own.take(own_ids[stray[:5]])
        title = table.title(column) if table.headed else "this list"
        lost = len(np.unique(own_ids[stray]))
        lack = f"no edge touches {count(lost, 'vertex', 'vertices')}"
        if edges.side:
            lack = f"the matrix has no {edges.side} for {count(lost, 'label')}"
        placed.stray = (
            f"{lack} of {title}: {listing(strangers, len(stray))} "
            f"(first at {table.place(int(stray[0]))}); {edges.labels.hint(strangers[0])}"
        )
    if not len(rows):
        raise InputError(placed.stray)
    if edges.own_ids is not None and reading.options.attach != "line":
        is_list = len(table.names) == 1 and not table.headed  # It is like labels that are typed.
        if not keys.are_our_labels() and (edges.own_ids.labels is not None or not is_list):
            node_ids = edges.own_ids.labels
            fitting = [] if node_ids is None else Keys(table, node_ids, reading).fitting()
            rivals = [table.title(i) for i in fitting if i not in (column, table.index)]
            also = f"; {rivals[0]} fits those ids" if rivals else ""
            reading.warn(
                f"{table.title(column)} is joined to {edges.own_ids.advice}{also}. If our labels "
                "are meant, as from an earlier output, give the column the header 'label'"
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
        for flag in set(names.matching(table.names, vocabulary.LIVE)) - table.doubted:
            if any(str(cell).casefold() in vocabulary.NO for cell in as_list(table.load(flag))):
                table.doubted.add(flag)
                advice = cure(table, flag, [], reading)
                reading.warn(f"rows count whatever {table.title(flag)} says; {advice}")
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
    if not table.size or table.has_places():
        return False
    made_up = arrow.from_numpy(np.arange(len(node_ids))).cast(arrow.TEXT)
    own, ours = (Keys(table, labels, reading) for labels in (node_ids, made_up))
    key = max(own.fitting(), key=own.matched, default=None)
    if key is None:
        return False
    lead = own.matched(key) - max(map(ours.matched, ours.fitting()), default=0)
    # Where both fit, only a name such as 'node' decides against the labels that we have shown.
    return lead > 0 or (lead == 0 and own.names_vertices(key))
