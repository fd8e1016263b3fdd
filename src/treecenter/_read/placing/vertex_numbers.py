"""Offsets and demands, from the customers' table, from the network's own, or as given."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..._model.building.given_numbers import by_vertex
from ..._model.errors import InputError
from ..._model.labels import Label
from ..._model.numbers import Floats, Mask, tolerance_of
from ..._model.origin import Origin
from ..._model.units import METRES
from ..._model.vertices import Vertices
from ..._model.words import number, option, quote
from ..columns import names, vocabulary
from ..columns.amounts import read_amounts
from ..columns.status import live_rows, warn_of_words
from ..columns.table import Table, as_list
from ..edge_list import EdgeList
from ..reading import Reading, not_found
from ..roles.doubts import marking_columns, marks_of
from .placed import Placed


def vertex_numbers(
    customers: Placed | None, edges: EdgeList, reading: Reading
) -> tuple[Floats | None, Floats | None]:
    """The offsets and demands by id."""
    given, tables = reading.options, [] if customers is None else [customers]
    if edges.attributes is not None:
        tables.append(
            Placed(edges.attributes[0], slice(None), edges.attributes[1], reading, "input")
        )
    offset, demand = (
        _given(role, edges, reading)
        if role in given.by_label
        else _from_tables(tables, role, edges, reading)
        for role in ("offset", "demand")
    )
    if given.max_gap is not None and (customers is None or customers.by != "place"):
        reading.warn("--max-gap has no effect, as no customer is placed by its coordinates")
    if given.count_gaps:
        offset = _with_gaps(offset, customers, len(edges.labels), reading)
    if customers is not None and demand is None and reading.wants("demand"):
        table = customers.table
        if not table.headed and offset is None:
            with customers.reading.naming_errors():
                raise InputError(
                    "the vertex table has no header; add one with id and any of offset, demand, "
                    "x and y, or choose a column by number, such as --demand 2"
                )
        table.warn_of_unused("every demand is 1", "demand", customers.reading)
    if demand is None and given.default_demand is not None:
        reading.warn("--default-demand has no effect, as no vertex is given a demand")
    if given.equal_demand and demand is not None:
        reading.real_demand, demand = demand, np.sign(demand)
        reading.used["demand"] += "; it only says who is served"
        if "demand" in reading.units:
            reading.units["real_demand"] = reading.units.pop("demand")
    if given.tips:
        had_demand = demand is None or demand.any()
        demand = np.where(_are_tips(edges), 1.0 if demand is None else demand, 0.0)
        if had_demand and not demand.any():
            reading.warn(f"no tip has a demand, so {option('tips')} serves nobody; leave it out")
    return offset, demand


def _with_gaps(
    offset: Floats | None, customers: Placed | None, n: int, reading: Reading
) -> Floats | None:
    """Of several points at one vertex, the farthest counts."""
    if customers is None or customers.gap is None:
        reading.warn("--count-gaps has no effect, as no customer is placed by its coordinates")
        return offset
    gap = np.zeros(n)
    np.maximum.at(gap, customers.ids, customers.gap)
    return gap if offset is None else offset + gap


def _are_tips(edges: EdgeList) -> Mask:
    is_tip = edges.degrees() <= 1
    if edges.phylogeny:  # The root above a single child is no taxon.
        is_tip[edges.target] = False
    return is_tip


def _from_tables(
    tables: list[Placed], role: str, edges: EdgeList, reading: Reading
) -> Floats | None:
    """From the first table that has them. Points without a demand count 1 each."""
    if not reading.wants(role):
        return None
    asked = getattr(reading.options, role)
    for placed in tables:
        with placed.reading.naming_errors():
            column = placed.table.find(role, reading)
            if role == "demand" and (column is not None or (placed.by == "place" and not asked)):
                return _demands(placed, column, edges)
            if column is not None:
                return _offsets(placed, column, len(edges.labels))
    if asked is None:
        return None
    present = [name for placed in tables for name in placed.table.names]
    with (tables[0].reading if tables else reading).naming_errors():
        if asked in reading.found() and asked not in present:
            raise InputError(
                f"{quote(asked)} belongs to the edges, but the {role} is a vertex's; "
                f"give it with {option('vertices')}"
            )
        raise not_found(present or reading.found(), asked, role)


def _offsets(placed: Placed, column: int, n: int) -> Floats:
    values = read_amounts(placed.table, column, "offset", placed.reading)
    by_id = np.zeros(n)
    np.maximum.at(by_id, placed.ids, values[placed.rows] * _to_unit_of_length(placed.reading))
    return by_id


def _demands(placed: Placed, column: int | None, edges: EdgeList) -> Floats:
    table, reading, n = placed.table, placed.reading, len(edges.labels)
    if column is None:
        table.warn_of_unused("each point counts 1", "demand", reading)
        values, reading.used["demand"] = np.ones(table.size), "1 for each point"
    else:
        values = read_amounts(table, column, "demand", reading) * _to_common_unit(table, reading)
    if placed.by != "input" and (live := live_rows(table, reading)) is not None:
        values[~live] = 0
    for other in marking_columns(table, reading) if placed.by != "input" else ():
        warn_of_words(table, other, marks_of(table, other)[0], reading)
    if placed.too_far is not None:
        from .too_far import tell_too_far

        tell_too_far(placed.too_far, values, reading)
    demand = np.bincount(placed.ids, values[placed.rows], n).astype(np.float64)
    is_left_out = np.ones(n, bool)
    is_left_out[placed.ids] = False
    if table.noun == "attribute" and column is not None:
        is_left_out[placed.ids] = [cell is None for cell in table.load(column)]
    if placed.by == "key" or reading.options.default_demand:
        _fill_in(demand, is_left_out, edges, reading)
    return demand


def _fill_in(demand: Floats, is_left_out: Mask, edges: EdgeList, reading: Reading) -> None:
    """Give the vertices without a demand the default, or say in the report that they have none."""
    default, noun = reading.options.default_demand, "customers" if edges.side else "vertices"
    if default:
        demand[is_left_out] = default
        reading.used["demand"] += f", and {number(float(default))} for other {noun}"
    elif default is None:
        by_tips = edges.phylogeny or reading.options.tips
        among = _are_tips(edges) if by_tips else np.ones(len(demand), bool)
        if (is_left_out & among).any():
            reading.used["served"] = (
                f"{np.count_nonzero(demand[among]):,} of {among.sum():,} "
                f"{'tips' if by_tips else noun}; --default-demand is for the others"
            )


def _given(role: str, edges: EdgeList, reading: Reading) -> Floats | None:
    """From a mapping or a Series. Labels read from a file are text, so 7 names '7'."""
    given, n = reading.options.by_label[role], len(edges.labels)
    vertices = Vertices(Origin(edges.labels), None, n, noun=edges.side or "vertex")
    keys = [label for label, _ in given.items()]
    if isinstance(edges.labels.one(0), str) and (edges.labels.search(np.arange(n), keys) < 0).all():
        keys = list(map(str, keys))
    values = by_vertex(_Pairs(keys, given), vertices, role)
    assert values is not None
    reading.used[role] = "as given"
    if edges.own_ids is not None and edges.own_ids.labels is not None:
        reading.warn(f"the {role} goes by {edges.own_ids.advice}")
    if role == "demand":
        _fill_in(values, ~np.isin(np.arange(n), vertices.find(keys, role)), edges, reading)
    reading.tolerance = max(reading.tolerance, tolerance_of(given))
    return values


class _Pairs(NamedTuple):
    """A mapping under other keys, which may repeat."""

    labels: list[Label]
    given: Any

    def items(self) -> Iterator[tuple[Label, Any]]:
        return zip(self.labels, (value for _, value in self.given.items()), strict=True)


def _to_unit_of_length(reading: Reading) -> float:
    """The factor for offsets, which are added to lengths."""
    own, other = (reading.units.get(role, "") for role in ("offset", "length"))
    if own == other or not own or not other:
        return 1.0
    if own not in METRES or other not in METRES:
        reading.warn(f"offsets in {own} are added to lengths in {other}; convert one of them")
        return 1.0
    reading.warn(f"offsets in {own} were converted to {other}, as the lengths are")
    return float(f"{METRES[own] / METRES[other]:.14g}")


def _to_common_unit(table: Table, reading: Reading) -> Floats | float:
    """The factors for demands whose rows state their own units."""
    for column in names.matching(table.names, f"(?:demand|load)?{vocabulary.ROLES['unit'][1]}"):
        cells = [str(cell).strip().casefold() for cell in as_list(table.load(column))]
        tally = Counter(cells)
        common = tally.most_common(1)[0][0]
        if tally.keys() <= vocabulary.WATTS.keys():
            table.taken.add(column)
            reading.units["demand"] = vocabulary.SYMBOLS[common]
            if len(tally) > 1:
                reading.warn(f"demands were converted to {vocabulary.SYMBOLS[common]}")
            return np.array([vocabulary.WATTS[cell] / vocabulary.WATTS[common] for cell in cells])
        if len(tally) > 1 and re.fullmatch(vocabulary.OTHER_UNIT, common):
            reading.warn(f"{table.title(column)} gives the demands several units; convert them")
    return 1.0
