"""With direction: a row runs from its source to its target, and back where the table says so."""

import shlex

import numpy as np

from ..._model.errors import InputError
from ..._model.geometry import arc_keys
from ..._model.numbers import Floats, Mask
from ..._model.words import count
from ..columns.amounts import read_floats
from ..columns.lengths import read_lengths
from ..columns.one_way import open_ways, warn_of_other_directions
from ..columns.table import Table
from ..columns.way_back import cost_columns, way_back_of
from ..edge_list import EdgeList
from ..reading import Reading
from ..record import Record


def lengths_of_ways(
    edges: EdgeList, table: Table, record: Record, reading: Reading
) -> tuple[Floats, Floats]:
    """Each edge's length there and back, which is infinite for a closed way. Row i is edge i."""
    if record.phylogeny or reading.format == "swc":
        raise InputError("its branches have no direction of travel; leave --directed out")
    if record.lengths is not None and record.lengths.back is not None:
        return record.lengths.values, record.lengths.back
    there, sources = edges.lengths(), list[int]()
    back = _stated_back(edges, table, sources, reading)
    if back is None:
        there, back = _closed_by_costs(there, table, sources, reading)
    if (column := table.roles.get("direction")) is not None:
        along, against = open_ways(table, column)
        if back is None and not table.sample(column) and (along & against).all():
            reading.warn(f"{table.title(column)} is empty, so every row runs both ways")
        if back is None:
            back = np.where(_is_listed_back(edges, along & against), np.inf, there)
        there, back = np.where(along, there, np.inf), np.where(against, back, np.inf)
        sources.append(column)
    table.taken.update(sources)
    if back is None:
        return there, _unsaid_back(there, table, record, reading)
    if record.directed is False and not reading.format:
        raise InputError(
            "the graph is undirected, so its edges have no first end for "
            f"{table.title(sources[0])} to go by; give a directed graph"
        )
    titles = " and ".join(map(table.title, sources))
    reading.used["direction"] = f"as in {titles}"
    if (is_closed := np.minimum(there, back) == np.inf).any():
        reading.warn(
            f"left out {count(int(is_closed.sum()), 'edge')} closed both ways by {titles} (first: "
            f"{edges.place(int(is_closed.argmax()))})"
        )
    return there, back


def _stated_back(
    edges: EdgeList, table: Table, sources: list[int], reading: Reading
) -> Floats | None:
    """From the column that goes with the column of lengths."""
    column = table.roles.get("length")
    if column is None and reading.options.reverse_length is not None and reading.wants("length"):
        raise InputError("--reverse-length goes with a column of lengths; name that with --length")
    if column is None or (back := way_back_of(table, column, reading)) is None:
        return None
    if (is_missing := np.isnan(read_floats(table, column, Reading(reading.options)))).any():
        reading.warn(
            f"{table.title(column)} is empty for {count(int(is_missing.sum()), 'edge')}, whose way "
            f"there is taken as closed (first: {table.place(int(is_missing.argmax()))}); to "
            "confirm that, write -1"
        )
    own = Reading(reading.options)
    lengths = read_lengths(table, back, own, may_be_closed=True)
    units = own.units.get("length"), reading.units.get("length")
    if all(units) and units[0] != units[1]:
        raise InputError(
            f"{table.title(back)} is in {units[0]}, but {table.title(column)} in {units[1]}; "
            "convert one of them"
        )
    reading.tolerance = max(reading.tolerance, own.tolerance)
    sources.append(back)
    return edges.parts_of(lengths)


def _closed_by_costs(
    length: Floats, table: Table, sources: list[int], reading: Reading
) -> tuple[Floats, Floats | None]:
    """Costs that are not the lengths still say which ways are closed."""
    if not (found := cost_columns(table)):
        return length, None
    ways = found[0]
    back = read_floats(table, ways.back, reading)
    there = np.zeros(len(back)) if ways.there is None else read_floats(table, ways.there, reading)
    along, against = ((cost >= 0) & (cost < np.inf) for cost in (there, back))
    sources += [column for column in ways if column is not None]
    is_chosen = reading.options.length is not None or not reading.wants("length")
    is_uneven = not np.allclose(there[along & against], back[along & against])
    if ways.there is not None and is_uneven and not is_chosen:
        reading.warn(
            f"{table.title(ways.back)} only says which ways are closed, though it differs from "
            f"the way there; to go by it, give --length {shlex.quote(table.names[ways.there])}"
        )
    return np.where(along, length, np.inf), np.where(against, length, np.inf)


def _is_listed_back(edges: EdgeList, is_two_way: Mask) -> Mask:
    """OSMnx lists a street that runs both ways twice, each time with its own length."""
    keys = arc_keys(edges.source, edges.target)
    has_twin = is_two_way & np.isin(arc_keys(edges.target, edges.source), keys[is_two_way])
    has_twin &= edges.source != edges.target
    return has_twin & (2 * np.count_nonzero(has_twin) > np.count_nonzero(is_two_way))


def _unsaid_back(there: Floats, table: Table, record: Record, reading: Reading) -> Floats:
    if record.directed is False:
        reading.used["direction"] = "none: each edge runs both ways"
        reading.warn("the graph is undirected, so each of its edges runs both ways")
        return there
    reading.used["direction"] = "each edge runs one way"
    warn_of_other_directions(table, reading)
    return np.full(len(there), np.inf)
