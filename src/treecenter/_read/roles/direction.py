"""Unless asked otherwise, every edge is travelled both ways. Say where that may be wrong."""

from contextlib import suppress

import numpy as np

from ..._kernels.building import arrange
from ..._model.errors import InputError
from ..._model.geometry import arc_keys
from ..._model.words import quote
from ..columns import names, vocabulary
from ..columns.amounts import read_floats
from ..columns.one_way import has_direction_codes, has_one_way_word
from ..columns.table import SAMPLE, Table, as_list
from ..columns.way_back import cost_columns, way_columns
from ..edge_list import SAME_LENGTH, EdgeList
from ..reading import Reading
from ..record import Record

_CURE = "give --undirected (Python: directed=False)"
_DENSE = 4  # pairs for each label; a grid that is listed both ways has just fewer
_LOPSIDED = 4  # A network seldom has so many times more ends than starts.
_MOST_ARCS = 200_000  # Of a table with more rows, a sample of the pairs shows how it lists them.


def doubt_direction(edges: EdgeList, table: Table, record: Record, reading: Reading) -> None:
    if not table.size:
        return
    suspects = table.suspects()
    twins = _named_ways_back(table) if suspects else {}
    marking = [i for i in suspects if _marks_one_way(table, i, twins, edges, reading)]
    table.doubted.update(marking)
    if reading.options.directed is not None:
        return
    has_cycles = edges.blocks is None  # Two arcs between the same ends count as one here.
    if has_cycles and not record.directed and not edges.is_noded and _is_matrix(edges, record):
        reading.warn(
            "it looks like a cost matrix, with a row for each pair of a site and a customer. It "
            "is read as a network, so a trip may pass through other customers and come out too "
            f"short. Give --matrix (Python: load_matrix); or if the rows are edges, {_CURE}"
        )
        return
    sign = f"{table.title(marking[0])} marks edges as one-way" if marking else ""
    if sign or (has_cycles and (sign := _unmatched_arc(edges, bool(record.directed)))):
        reading.warn(
            f"{sign}, but direction is dropped: every edge is travelled both ways, so trips may "
            f"come out too short. To follow it, give --directed (Python: directed=True); to "
            f"confirm this, {_CURE}"
        )


def _is_matrix(edges: EdgeList, record: Record) -> bool:
    """Whether rows lead only from one set of labels to another, or join nearly every pair.

    A router that leaves out long trips still gives each place its trip to itself, or leads from
    a few places to many.
    """
    if record.ends is not None or record.edges.shapes is not None or edges.attributes is not None:
        return False
    n, u, v = len(edges.labels), edges.source, edges.target
    is_source, is_target = (np.bincount(end, minlength=n) > 0 for end in (u, v))
    sources, targets = int(is_source.sum()), int(is_target.sum())
    both = int((is_source & is_target).sum())
    needed: float = n  # Fewer pairs than vertices leave no way through another customer.
    looped = len(np.unique(u[u == v]))
    if both:  # A triangle, listed both ways, has six pairs too.
        needed = max(0.9 * (sources * targets - both), 6 if looped else 7)
        if looped >= 0.9 * both or _LOPSIDED * min(sources, targets) < max(sources, targets):
            needed = min(needed, _DENSE * n + looped)
    if min(sources, targets) < 2 or len(u) < needed:
        return False
    return len(np.unique(arc_keys(u, v))) >= needed


def _named_ways_back(table: Table) -> dict[int, int | None]:
    """Each column that is named as the cost of a way back, and that of the way there if any."""
    named = names.matching(table.names, vocabulary.WAY_BACK)
    pairs = way_columns(table)
    costs = cost_columns(table) if pairs else []
    return {ways.back: ways.there for ways in pairs if ways.back in named or ways in costs}


def _marks_one_way(
    table: Table, column: int, twins: dict[int, int | None], edges: EdgeList, reading: Reading
) -> bool:
    name, sample = [table.names[column]], {str(cell).casefold() for cell in table.sample(column)}
    if has_one_way_word(table, column) or names.matching(name, vocabulary.ONE_WAY):
        words = {str(cell).strip().casefold() for cell in as_list(table.load(column))}
        return bool(words - vocabulary.BOTH_WAYS)
    if names.matching(name, vocabulary.DIRECTION):
        return 1 < len(sample) <= 3  # along, against and both; and not points of the compass
    if names.matching(name, ".*dir.*") and len(sample) > 2 and has_direction_codes(table, column):
        return True
    with suppress(InputError):
        return table.looks_numeric(column) and _is_way_back(
            table, column, twins, edges, Reading(reading.options)
        )
    return False


def _is_way_back(
    table: Table, column: int, twins: dict[int, int | None], edges: EdgeList, reading: Reading
) -> bool:
    """Whether it holds the cost of the way back, as pgRouting's reverse_cost does."""
    is_named, there = column in twins, twins.get(column)
    forward = edges.length if there is None else read_floats(table, there, reading)
    if forward is None:
        return is_named
    if not is_named:  # Then most of its first values must be the lengths.
        first = np.arange(min(table.size, SAMPLE))
        if np.isclose(read_floats(table.only(first), column, reading), forward[first]).mean() < 0.5:
            return False
    back = read_floats(table, column, reading)
    is_barred = ~((back >= 0) & (back <= 1000 * forward.max()))
    return bool((~np.isclose(back, forward) if is_named else is_barred & ~np.isnan(back)).any())


def _unmatched_arc(edges: EdgeList, is_directed: bool) -> str:
    """An arc that has no way back as short, in words, if the rows are arcs."""
    u, v, length = edges.source.astype(np.int64), edges.target.astype(np.int64), edges.lengths()
    step = 1 if is_directed else 1 + len(u) // _MOST_ARCS
    rows = np.flatnonzero((u != v) & ((u + v) % step == 0))
    rows = rows[np.argsort(length[rows], kind="stable")]
    arcs, shortest = np.unique(arc_keys(u[rows], v[rows]), return_index=True)
    rows = rows[shortest]
    reverse = arc_keys(v[rows], u[rows])
    back = np.searchsorted(arcs, reverse).clip(max=len(arcs) - 1)
    has_back = arcs[back] == reverse
    is_even = has_back & np.isclose(length[rows], length[rows[back]], rtol=SAME_LENGTH, atol=0)
    if is_directed:  # The arrows of a tree only say which way it grew.
        joins = arrange.join(len(edges.labels), edges.source[rows], edges.target[rows])[0]
        are_arcs = not joins.all()
    else:  # A table lists arcs if it lists many pairs both ways.
        are_arcs = has_back.sum() >= max(4, len(rows) / 4)
    if not are_arcs or is_even.all():
        return ""
    edge = int(rows[~is_even].min())
    first, second = (quote(edges.labels.one(end[edge])) for end in (u, v))
    start = "it is directed" if is_directed else "many edges are listed in each direction"
    return f"{start}, and the way from {first} to {second} has no equal way back"
