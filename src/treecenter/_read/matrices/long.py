"""A cost matrix with a row for each pair. The hard part is to tell the sites from the customers."""

import shlex
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..._model import arrow
from ..._model.errors import InputError
from ..._model.geometry import arc_keys
from ..._model.labels import Labels
from ..._model.matrices.building import from_list
from ..._model.numbers import Floats, Ints
from ..._model.travel import TRAVELS
from ..._model.units import TIME_UNITS
from ..._model.words import count, listing, option, quote
from ..columns import names
from ..columns.evidence import Evidence
from ..columns.label_columns import LabelColumns
from ..columns.status import live_rows
from ..columns.summary_rows import without_totals
from ..columns.table import Table
from ..reading import Reading
from .cells import read_costs
from .doubts import doubt_spelling
from .layout import Ends, long_columns
from .stated import Stated

# How many of the user's other tables and lists fit these as the sites and the customers.
Fits = Callable[[Labels, Labels], int]


class Side(NamedTuple):
    column: int
    labels: Labels
    of_row: Ints


def from_long(table: Table, reading: Reading, fits: Fits) -> Stated:
    ends, column = long_columns(table, reading)
    table = without_totals(table, LabelColumns(table, list(ends[:2]), reading), reading)
    if (live := live_rows(table, reading)) is not None:
        table = table.only(np.flatnonzero(live))
    (cost,) = read_costs(table, [column], reading)
    source, target = (_side(table, end, reading) for end in ends[:2])
    sites, customers = _oriented(table, ends, source, target, cost, reading, fits)
    for role, own in (("sites", sites.column), ("customers", customers.column), ("length", column)):
        table.use(role, own, reading)
    _note_units(table, column, reading)

    def twice(a: int, b: int) -> InputError:
        site, customer = (quote(side.labels.one(side.of_row[b])) for side in (sites, customers))
        costs = [quote(table.cell(row, column)) for row in (b, a)]
        return InputError(
            f"{table.place(b)}: customer {customer} has the cost {costs[0]} from site {site}, but "
            f"{costs[1]} at {table.place(a)}; keep one, or choose rows with {option('exclude')}"
        )

    shape = len(customers.labels), len(sites.labels)
    pairs = from_list(customers.of_row, sites.of_row, cost, shape, twice)
    advice = _to_swap(table, ends, sites, customers, reading)
    return Stated(pairs, customers.labels, sites.labels, table, customers.of_row, advice)


def _side(table: Table, column: int, reading: Reading) -> Side:
    cells = LabelColumns(table, [column], reading)
    cells.require(0)
    labels, (of_row,) = cells.encode()
    doubt_spelling(labels, table.title(column), reading)
    return Side(column, labels, of_row)


def _flags(table: Table, source: int, target: int) -> str:
    first, second = (shlex.quote(table.names[i] or str(i + 1)) for i in (source, target))
    return f"--source {first} --target {second}"


def _to_swap(table: Table, ends: Ends, sites: Side, customers: Side, reading: Reading) -> str:
    """The advice that turns the sites and the customers round."""
    if reading.options.travel == "to-sites":
        cures = [_flags(table, sites.column, customers.column)]
        if ends.chosen_by != "roles":
            cures.append(option("travel", ["from-sites"]))
    else:
        cures = [_flags(table, customers.column, sites.column)]
        if ends.chosen_by != "roles" and sites.column == ends.source:
            cures.append(option("travel", ["to-sites"]))
    return f"If {table.title(customers.column)} holds the sites, give {', or '.join(cures)}"


def _oriented(
    table: Table, ends: Ends, source: Side, target: Side, cost: Floats, reading: Reading, fits: Fits
) -> tuple[Side, Side]:
    """The sites and the customers. Trips start at the sites, unless the user or the data object."""
    travel = reading.options.travel
    if ends.chosen_by == "roles":
        return source, target
    if travel is not None or ends.chosen_by == "option":
        return (target, source) if travel == "to-sites" else (source, target)

    def evidence(sites: Side, customers: Side) -> int:
        return fits(sites.labels, customers.labels) + _has_amounts_of(table, customers, reading)

    lead, titles = evidence(source, target) - evidence(target, source), table.title
    if lead > 0 or (lead == 0 and _is_symmetric(source, target, cost)):
        return source, target
    if ends.chosen_by == "position" and lead < 0:
        return target, source
    if lead < 0:
        raise InputError(
            f"trips from {titles(source.column)} are taken to start at the sites, but the demand "
            "or the sites that are given fit the other way round; if the trips lead to the sites, "
            f"give {option('travel', ['to-sites'])}"
        )
    if ends.chosen_by == "position" and table.headed:
        both = (_flags(table, a.column, b.column) for a, b in ((source, target), (target, source)))
        raise InputError(
            f"which of {titles(source.column)} and {titles(target.column)} holds the sites? Name "
            f"them first, with {' or '.join(both)} (Python: source_column= and so on)"
        )
    if len(source.labels) > len(target.labels):
        reading.warn(
            f"trips are taken to start at the sites, so {titles(source.column)} gives "
            f"{count(len(source.labels), 'site')} for {count(len(target.labels), 'customer')}; "
            f"confirm or turn that with {option('travel', TRAVELS)}"
        )
    return source, target


def _has_amounts_of(table: Table, side: Side, reading: Reading) -> bool:
    """Whether a column of demands or offsets has one value for each of this side's labels."""
    found = (table.find(role, reading) for role in ("demand", "offset"))
    return any(
        column is not None
        and first_clash(arrow.encode([Evidence(table).text(column)])[1][0], side.of_row) is None
        for column in found
    )


def first_clash(values: Floats | Ints, owner: Ints) -> tuple[int, int] | None:
    """The first row whose value is not that of its owner's first row; and that row."""
    first = first_rows(owner)[owner]
    differs = values != values[first]
    return (int(differs.argmax()), int(first[differs.argmax()])) if differs.any() else None


def first_rows(owner: Ints) -> Ints:
    first = np.empty(owner.max() + 1, np.int32)
    first[owner[::-1]] = np.arange(len(owner) - 1, -1, -1)
    return first


def _is_symmetric(source: Side, target: Side, cost: Floats) -> bool:
    twin = arrow.find_labels(target.labels.text(), source.labels.text())
    if len(source.labels) != len(target.labels) or twin.min() < 0:
        return False
    u, v = source.of_row, twin[target.of_row]
    there, back = arc_keys(u, v), arc_keys(v, u)
    one, other = np.argsort(there), np.argsort(back)
    is_listed_back = np.array_equal(there[one], back[other])
    return is_listed_back and np.allclose(cost[one], cost[other], atol=0, equal_nan=True)


def _note_units(table: Table, cost: int, reading: Reading) -> None:
    """From the name of the cost, and from columns that give one unit for all rows."""
    name = table.names[cost]
    if table.headed and (unit := names.unit_in(name) or TIME_UNITS.get(names.last_word(name))):
        reading.units["length"] = unit
    stating = {"length": names.candidates(table.names, "unit")}
    stating["demand"] = names.matching(table.names, "demandunit")
    for role, columns in stating.items():
        for column in set(columns) - table.doubted:
            if len(words := Evidence(table).words(column)[0]) > 1:
                raise InputError(
                    f"{table.title(column)} gives several units, {listing(words, limit=5)}; "
                    "convert to one, or set the column aside with --ignore-column"
                )
            table.taken.add(column)
            if words[0] and reading.wants(role):
                reading.units.setdefault(role, words[0])
