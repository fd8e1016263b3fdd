"""A cost matrix with a row for each customer, and a column for each site."""

import shlex
from typing import Any

import numpy as np

from ..._model import arrow
from ..._model.errors import InputError
from ..._model.labels import Integers, Labels
from ..._model.matrices.building import from_table, side_labels
from ..._model.numbers import Floats
from ..._model.words import option, quote
from ..columns import names, vocabulary
from ..columns.amounts import read_floats
from ..columns.label_columns import LabelColumns, check_listed_once
from ..columns.status import live_rows
from ..columns.table import Table
from ..reading import Reading
from .cells import holds_costs, read_costs
from .stated import Stated

_OUT_OF_SCALE = 10  # A column whose mean is so many times beyond all others' may hold no costs.
_TRANSPOSED = "If each row is a site, transpose the table"


def from_wide(table: Table, reading: Reading, frame: Any) -> Stated:
    """`frame` is the pandas frame behind the table, if any. Its labels keep their types."""
    if reading.options.travel == "from-sites":
        reading.warn(f"--travel has no effect, as each row is a customer. {_TRANSPOSED}")
    kept = np.arange(table.size)
    if reading.options.exclude and (live := live_rows(table, reading)) is not None:
        kept = np.flatnonzero(live)
        table = table.only(kept)
    key = _label_column(table, reading, has_index=frame is not None and _has_labels(frame))
    columns, axes = _site_columns(table, key, reading)
    if key is not None:
        customers = _customers(table, key, reading)
    else:
        customers = Integers(kept, as_text=frame is None and table.text is not None)
        if frame is not None:
            customers = side_labels(frame.index[kept], table.size, "customer")
        reading.used["customers"] = "the rows, from 0" if frame is None else "the index"
    sites = _sites(table, columns, frame)
    first, last = (table.title(columns[end]) for end in (0, -1))
    reading.used["sites"] = f"{first} to {last}" if len(columns) > 1 else first
    reading.used["length"] = "the cells"

    costs = read_costs(table, columns, reading).T
    _doubt_columns(table, columns, costs, reading)
    _doubt_triangle(costs, reading)
    pairs = from_table(costs, "{}, {}".format)
    return Stated(pairs, customers, sites, table, np.arange(table.size), _TRANSPOSED, axes)


def _has_labels(frame: Any) -> bool:
    """Whether a frame's index, or its numbered columns, show that no column holds the labels."""
    is_counting = [list(axis) == list(range(len(axis))) for axis in (frame.index, frame.columns)]
    return not is_counting[0] or is_counting[1]


def _label_column(table: Table, reading: Reading, has_index: bool) -> int | None:
    titles, asked = table.names, reading.options.id_column
    if asked is not None and (column := names.find(titles, asked)) is not None:
        return column
    if asked is not None and not reading.has_tables:
        return names.named(titles, asked, "customers")
    if table.named_index is not None or not reading.wants("id"):
        return table.named_index
    free = [i for i in range(len(titles)) if i not in {table.shapes, *table.doubted, *table.taken}]
    ends = list(dict.fromkeys(free[:3] + free[-1:]))
    is_id = names.matching(titles, f"{vocabulary.CUSTOMER}|{vocabulary.ROW_LABEL}")
    # In a square matrix, the last column may be a site with such a name as 'customer 9'.
    likely = [i for i in ends if i in is_id] + [i for i in ends if not holds_costs(table, i)]
    likely += [
        i for i in (table.index, *free[:1]) if i is not None and table.headed and not titles[i]
    ]
    if likely or has_index or not free:
        return next(iter(likely), None)
    others = titles[1:]
    if (
        table.headed
        and others
        and all(map(names.is_number, others))
        and not names.is_number(titles[0])
    ):
        return 0
    for column in (free[0], free[-1]) if table.headed else free[:1]:
        if len(free) > 1 and _could_be_ids(table, column, reading):
            raise InputError(
                f"{table.title(column)} could hold the customers' ids, or a site's costs; give "
                f"--id {shlex.quote(titles[column])} (Python: id_column=), or else --ignore id"
            )
    return None


def _could_be_ids(table: Table, column: int, reading: Reading) -> bool:
    """Whole numbers that differ, and that rise, leave no gap, or all have one long length."""
    if (
        table.size < 3
        or not table.looks_whole(column)
        or len(table.sample(column)) < min(table.size, 3)
    ):
        return False
    values = read_floats(table, column, reading)
    if np.isnan(values).any() or len(np.unique(values)) < table.size:
        return False
    is_diagonal_zero = table.size == len(table.names) and values[0] == 0
    is_long = (
        values.min() >= 10_000 and len({len(f"{v:.0f}") for v in (values.min(), values.max())}) == 1
    )
    rises = bool((np.diff(values) > 0).all()) or np.ptp(values) == table.size - 1
    return bool((rises or is_long) and not is_diagonal_zero)


def _site_columns(
    table: Table, key: int | None, reading: Reading
) -> tuple[list[int], tuple[int, int] | None]:
    """Also the columns of the customers' coordinates."""
    titles, others = table.names, {key, table.shapes, table.index, *table.doubted, *table.taken}
    others |= {table.find(role, reading) for role in ("offset", "demand")}
    others |= set(names.of_vertices(titles, ("offset", "demand")))
    columns = [i for i in range(len(titles)) if i not in others]
    for column in [i for i in columns if not titles[i]]:
        if table.headed and column and table.sample(column):
            raise InputError(f"{table.title(column)} has costs, but no name; name its site")
        if table.headed or not any(titles[column:]):
            columns.remove(column)

    x, y = (set(names.candidates(titles, axis)).intersection(columns) for axis in "xy")
    axes = (min(x), min(y)) if len(x) == len(y) == 1 else None
    rest = [i for i in columns if i not in (axes or ())]
    if axes and rest and not any(len(titles[i]) == 1 and len(titles[axes[0]]) == 1 for i in rest):
        columns = rest
    else:
        axes = None  # Sites may well be named w, x, y and z.

    sites = [i for i in columns if holds_costs(table, i)]
    if not sites:
        raise InputError(
            "no column holds costs; give a row for each customer and a column for each site, or a "
            "row for each pair, with its site, customer and cost"
        )
    for column in sorted(set(columns) - set(sites)):
        if column > sites[0]:
            reading.warn(
                f"{table.title(column)} holds text, such as {quote(table.sample(column)[0])}, so "
                f"it is no site; correct it, or {_set_aside(table, column)}"
            )
    return sites, axes


def _set_aside(table: Table, column: int) -> str:
    return f"give --ignore-column {shlex.quote(table.names[column])} (Python: ignore_column=)"


def _customers(table: Table, key: int, reading: Reading) -> Labels:
    cells = LabelColumns(table, [key], reading)
    cells.require(0)
    labels, (of_row,) = cells.encode()
    check_listed_once(of_row, labels, table, key, "customer")
    table.use("customers", key, reading)
    return labels.in_order(of_row)


def _sites(table: Table, columns: list[int], frame: Any) -> Labels:
    if not table.headed:
        return Integers(range(len(columns)), as_text=frame is None)
    titles = [table.names[column] for column in columns]
    if frame is None:
        return side_labels(arrow.from_strings(titles), len(titles), "site")
    own = {str(name): name for name in frame.columns}
    return side_labels([own.get(title, title) for title in titles], len(titles), "site")


def _doubt_columns(table: Table, columns: list[int], costs: Floats, reading: Reading) -> None:
    """A column of numbers that are no costs, such as a population, would pass for a site."""
    if reading.options.layout is not None or len(columns) < 3 or not table.headed:
        return
    some = costs[:: len(costs) // 1000 + 1]
    is_known = np.isfinite(some)
    mean = np.where(is_known, some, 0).sum(axis=0) / np.maximum(is_known.sum(axis=0), 1)
    doubted = names.matching([table.names[i] for i in columns], vocabulary.AMOUNT)
    for end in (0, len(columns) - 1):
        others = np.delete(mean, end)
        if others.min() > 0 < mean[end] and len(costs) > 3:
            ratios = mean[end] / others.max(), others.min() / mean[end]
            doubted += [end] if max(ratios) > _OUT_OF_SCALE else []
    for column in (columns[i] for i in dict.fromkeys(doubted)):
        reading.warn(
            f"{table.title(column)} is taken as a site, but is unlike the others. If it is the "
            f"demand, name it with {option('demand')}; or {_set_aside(table, column)}. To confirm "
            f"it, give {option('layout', ['wide'])}"
        )


def _doubt_triangle(costs: Floats, reading: Reading) -> None:
    n = len(costs)
    if costs.shape != (n, n) or n < 3 or not np.isnan(costs[[0, -1], [-1, 0]]).any():
        return
    is_empty = np.isnan(costs)
    halves = [np.count_nonzero(half) for half in (np.triu(is_empty, 1), np.tril(is_empty, -1))]
    if sorted(halves) == [0, n * (n - 1) // 2]:
        reading.warn(
            f"one triangle is empty, so {n * (n - 1) // 2:,} pairs cannot be served; if the costs "
            "are the same both ways, fill it in"
        )
