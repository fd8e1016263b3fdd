"""With direction: a row runs from its source to its target, and back where the table says so."""

import shlex
from typing import NamedTuple

import numpy as np

from ..._model.errors import InputError
from ..._model.geometry import arc_keys
from ..._model.numbers import Floats, Mask
from ..._model.words import count
from ..columns import names
from ..columns.amounts import read_floats
from ..columns.lengths import read_lengths
from ..columns.one_way import open_ways
from ..columns.table import Table, as_list
from ..columns.way_back import Twins, are_open, paired_costs, way_back_of
from ..edge_list import EdgeList
from ..reading import Reading
from ..record import Record
from .way_doubts import (
    doubt_drawing,
    doubt_marks,
    doubt_other_columns,
    doubt_other_lengths,
    doubt_pairing,
    doubt_plain_arcs,
)

# A table, or a directed graph, lists both ways unless more than this share of its streets lack one.
_LONE_ROWS, _LONE_ARCS = 0.1, 0.5
_PENALTY = 10  # A cost of so many times the other way's may be meant to close its way.


class _Lengths(NamedTuple):
    """Each edge's length there and back, which is infinite for a closed way."""

    there: Floats
    back: Floats
    columns: list[int]  # that say so
    is_doubtful: Mask | bool = False  # where a cost may be meant to close its way, but does not

    def closed_but_for(self, along: Mask, against: Mask) -> "_Lengths":
        there, back = np.where(along, self.there, np.inf), np.where(against, self.back, np.inf)
        return self._replace(there=there, back=back)


def lengths_of_ways(
    edges: EdgeList, table: Table, record: Record, reading: Reading
) -> tuple[Floats, Floats]:
    """Each edge's length there and back, which is infinite for a closed way. Row i is edge i."""
    if record.phylogeny or reading.format == "swc":
        raise InputError("its branches have no direction of travel; leave --directed out")
    if record.lengths is not None and record.lengths.back is not None:
        return record.lengths.values, record.lengths.back
    by_twin = _by_twin_of_length(edges, table, reading)
    ways = by_twin or _by_other_costs(edges, table, reading)
    if (column := table.roles.get("direction")) is not None:
        ways = _by_words(ways, column, edges, table, record, reading)
    if ways is None:
        ways = _as_listed(edges, table, record, reading)
    else:
        _tell(ways, edges, table, record, reading)
    if by_twin is None and "length" in table.roles:
        is_two_way = np.maximum(ways.there, ways.back) < np.inf
        doubt_other_lengths(edges.lengths(), is_two_way, table, reading)
    doubt_drawing(edges, (ways.there == np.inf) != (ways.back == np.inf), reading)
    return ways.there, ways.back


def _by_twin_of_length(edges: EdgeList, table: Table, reading: Reading) -> _Lengths | None:
    column = table.roles.get("length")
    if column is None and reading.options.reverse_length is not None and reading.wants("length"):
        raise InputError("--reverse-length goes with a column of lengths; name that with --length")
    if column is None or (twin := way_back_of(table, column, reading)) is None:
        return None
    own = Reading(reading.options)
    back = read_lengths(table, twin, own, may_be_closed=True)
    units = own.units.get("length"), reading.units.get("length")
    if all(units) and units[0] != units[1]:
        raise InputError(
            f"{table.title(twin)} is in {units[0]}, but {table.title(column)} in {units[1]}; "
            "convert one of them"
        )
    reading.tolerance = max(reading.tolerance, own.tolerance)
    there = read_floats(table, column, own)
    doubt_pairing(there, back, Twins(column, twin), table, reading)
    if (is_missing := np.isnan(there)).any():
        reading.warn(
            f"{table.title(column)} is empty for {count(int(is_missing.sum()), 'edge')}, whose way "
            f"there is taken as closed (first: {table.place(int(is_missing.argmax()))}); to "
            "confirm that, write -1"
        )
    ways = _Lengths(edges.lengths(), edges.parts_of(back), [twin], (there == 0) != (back == 0))
    return ways.closed_but_for(*are_open(there, back))


def _by_other_costs(edges: EdgeList, table: Table, reading: Reading) -> _Lengths | None:
    """Costs that are not the lengths still say which ways are closed."""
    if not (found := paired_costs(table, table.roles.get("length"), reading)):
        return None
    column, twin = found[0]
    back = read_floats(table, twin, reading)
    there = np.zeros(len(back)) if column is None else read_floats(table, column, reading)
    along, against = are_open(there, back)
    is_chosen = reading.options.length is not None or not reading.wants("length")
    is_uneven = not np.allclose(there[along & against], back[along & against])
    if column is not None and is_uneven and not is_chosen:
        reading.warn(
            f"{table.title(twin)} only says which ways are closed, though it differs from the way "
            f"there; to go by it, give --length {shlex.quote(table.names[column])}"
        )
    if column is None and "length" in table.roles:
        reading.warn(
            f"{table.title(twin)} only says which ways are closed, as it seems unlike the "
            "lengths; if it is their way back, give --reverse-length "
            f"{shlex.quote(table.names[twin])}"
        )
    columns = [twin] if column is None else [column, twin]
    is_lopsided = np.maximum(there, back) / _PENALTY > np.minimum(there, back)
    ways = _Lengths(edges.lengths(), edges.lengths(), columns, is_lopsided & (column is not None))
    return ways.closed_but_for(along, against)


def _by_words(
    ways: _Lengths | None,
    column: int,
    edges: EdgeList,
    table: Table,
    record: Record,
    reading: Reading,
) -> _Lengths:
    """Beside costs for each way, the words can only close more. Unknown ones are passed over."""
    along, against = open_ways(table, column, is_strict=ways is None)
    if ways is None:
        if _is_empty(table, column):
            reading.warn(f"{table.title(column)} is empty, so every row runs both ways")
        length, is_two_way = edges.lengths(), along & against
        if _lists_each_way(edges, is_two_way, table, record, reading):
            against = against & ~is_two_way
        ways = _Lengths(length, length, [])
    return ways.closed_but_for(along, against)._replace(columns=[*ways.columns, column])


def _lists_each_way(
    edges: EdgeList, is_two_way: Mask, table: Table, record: Record, reading: Reading
) -> bool:
    """Whether a street that runs both ways has a row for each, as from OSMnx."""
    rows = np.flatnonzero(is_two_way & (edges.source != edges.target))
    u, v = edges.source[rows], edges.target[rows]
    lone = rows[~np.isin(arc_keys(v, u), arc_keys(u, v))]
    is_listed = len(lone) <= len(rows) * (_LONE_ARCS if record.directed else _LONE_ROWS)
    if len(lone) and (record.directed or len(lone) <= len(rows) * _LONE_ARCS):
        column = table.roles["direction"]
        effect = "unlike the others, and so taken as one-way; if that is wrong, add the way back"
        if not is_listed:
            effect = (
                "so the way back is added to every two-way row; to take the rows as they are, give "
                "--ignore-column "
                f"{shlex.quote(table.names[column])}"
            )
        reading.warn(
            f"{count(len(lone), 'edge is', 'edges are')} two-way by {table.title(column)} (first: "
            f"{edges.place(int(lone[0]))}), but listed one way only, {effect}"
        )
    return is_listed


def _tell(ways: _Lengths, edges: EdgeList, table: Table, record: Record, reading: Reading) -> None:
    titles = " and ".join(map(table.title, ways.columns))
    if record.directed is False and (ways.there != ways.back).any():
        raise InputError(
            f"the graph is undirected, so its edges have no first end for {titles} to go by; give "
            "a directed graph"
        )
    table.taken.update(ways.columns)
    reading.used["direction"] = f"as in {titles}"
    for column in ways.columns:
        if column != table.roles.get("direction") and _is_empty(table, column):
            reading.warn(f"{table.title(column)} is empty, so that way of every row is closed")
    is_two_way = np.maximum(ways.there, ways.back) < np.inf
    doubt_marks(is_two_way & ways.is_doubtful, titles, edges, reading)
    if "direction" not in table.roles:
        doubt_other_columns(table, reading)
    if (is_closed := np.minimum(ways.there, ways.back) == np.inf).any():
        reading.warn(
            f"left out {count(int(is_closed.sum()), 'edge')} closed both ways by {titles} (first: "
            f"{edges.place(int(is_closed.argmax()))})"
        )


def _is_empty(table: Table, column: int) -> bool:
    return not table.sample(column) and not any(map(names.plain, as_list(table.load(column))))


def _as_listed(edges: EdgeList, table: Table, record: Record, reading: Reading) -> _Lengths:
    """Where no column says more."""
    length = edges.lengths()
    if record.directed is False:
        reading.used["direction"] = "none: each edge runs both ways"
        reading.warn("the graph is undirected, so each of its edges runs both ways")
        return _Lengths(length, length, [])
    reading.used["direction"] = "each edge runs one way"
    is_doubted = doubt_other_columns(table, reading, by_codes=not record.directed)
    if not is_doubted and not record.directed:
        doubt_plain_arcs(edges, table, reading)
    return _Lengths(length, np.full(len(length), np.inf), [])
