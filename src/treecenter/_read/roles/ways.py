"""With direction: a row runs from its source to its target, and back where the table says so."""

import shlex
from typing import NamedTuple

import numpy as np

from ..._model.errors import InputError
from ..._model.geometry import arc_keys
from ..._model.numbers import Floats, Mask
from ..._model.words import count
from ..columns.amounts import read_floats
from ..columns.lengths import read_lengths
from ..columns.one_way import open_ways
from ..columns.table import Table
from ..columns.way_back import are_open, cost_columns, way_back_of
from ..edge_list import EdgeList
from ..reading import Reading
from ..record import Record
from .way_doubts import doubt_drawing, doubt_other_columns, doubt_plain_arcs


class _Lengths(NamedTuple):
    """Each edge's length there and back, which is infinite for a closed way."""

    there: Floats
    back: Floats
    columns: list[int]  # that say so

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
    ways = _by_twin_of_length(edges, table, reading) or _by_other_costs(edges, table, reading)
    if (column := table.roles.get("direction")) is not None:
        ways = _by_words(ways, column, edges, table, reading)
    if ways is None:
        ways = _as_listed(edges, table, record, reading)
    else:
        _tell(ways, edges, table, record, reading)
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
    if (is_missing := np.isnan(there)).any():
        reading.warn(
            f"{table.title(column)} is empty for {count(int(is_missing.sum()), 'edge')}, whose way "
            f"there is taken as closed (first: {table.place(int(is_missing.argmax()))}); to "
            "confirm that, write -1"
        )
    return _Lengths(edges.lengths(), edges.parts_of(back), [twin]).closed_but_for(
        *are_open(there, back)
    )


def _by_other_costs(edges: EdgeList, table: Table, reading: Reading) -> _Lengths | None:
    """Costs that are not the lengths still say which ways are closed."""
    if not (found := cost_columns(table)):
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
    columns = [twin] if column is None else [column, twin]
    return _Lengths(edges.lengths(), edges.lengths(), columns).closed_but_for(along, against)


def _by_words(
    ways: _Lengths | None, column: int, edges: EdgeList, table: Table, reading: Reading
) -> _Lengths:
    """Beside costs for each way, the words can only close more. Unknown ones are passed over."""
    along, against = open_ways(table, column, is_strict=ways is None)
    if ways is None:
        if not table.sample(column) and (along & against).all():
            reading.warn(f"{table.title(column)} is empty, so every row runs both ways")
        length = edges.lengths()
        ways = _Lengths(
            length, np.where(_is_listed_back(edges, along & against), np.inf, length), []
        )
    return ways.closed_but_for(along, against)._replace(columns=[*ways.columns, column])


def _is_listed_back(edges: EdgeList, is_two_way: Mask) -> Mask:
    """OSMnx lists a street that runs both ways twice, each time with its own length."""
    keys = arc_keys(edges.source, edges.target)
    has_twin = is_two_way & np.isin(arc_keys(edges.target, edges.source), keys[is_two_way])
    has_twin &= edges.source != edges.target
    return has_twin & (2 * np.count_nonzero(has_twin) > np.count_nonzero(is_two_way))


def _tell(ways: _Lengths, edges: EdgeList, table: Table, record: Record, reading: Reading) -> None:
    titles = " and ".join(map(table.title, ways.columns))
    if record.directed is False and not reading.format:
        raise InputError(
            f"the graph is undirected, so its edges have no first end for {titles} to go by; give "
            "a directed graph"
        )
    table.taken.update(ways.columns)
    reading.used["direction"] = f"as in {titles}"
    if "direction" not in table.roles:
        doubt_other_columns(table, reading)
    if (is_closed := np.minimum(ways.there, ways.back) == np.inf).any():
        reading.warn(
            f"left out {count(int(is_closed.sum()), 'edge')} closed both ways by {titles} (first: "
            f"{edges.place(int(is_closed.argmax()))})"
        )


def _as_listed(edges: EdgeList, table: Table, record: Record, reading: Reading) -> _Lengths:
    """Where no column says more."""
    length = edges.lengths()
    if record.directed is False:
        reading.used["direction"] = "none: each edge runs both ways"
        reading.warn("the graph is undirected, so each of its edges runs both ways")
        return _Lengths(length, length, [])
    reading.used["direction"] = "each edge runs one way"
    if not doubt_other_columns(table, reading) and not record.directed:
        doubt_plain_arcs(edges, table, reading)
    return _Lengths(length, np.full(len(length), np.inf), [])
