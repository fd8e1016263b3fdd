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
from ..columns.table import Table, without_columns
from ..reading import Reading
from .cells import holds_costs, read_costs
from .doubts import doubt_origins, odd_lines
from .stated import Stated

_LONG_ID = 10_000  # Postcodes and census tracts have five digits or more.
_NO_COSTS = f"{vocabulary.AMOUNT}|{vocabulary.SUMMARY}"
_TO_SWAP = f"If each row is a site, give {option('layout', ['transposed'])}"
_TO_CONFIRM = "If it is a {}, give --ignore labels"


def from_wide(table: Table, reading: Reading, frame: Any) -> Stated:
    """`frame` is the pandas frame behind the table, if any. Its labels keep their types."""
    given, kept = reading.options, np.arange(table.size)
    is_transposed = given.layout == "transposed"
    down, across = ("site", "customer") if is_transposed else ("customer", "site")
    if given.travel == "from-sites" and not is_transposed:
        reading.warn(f"--travel has no effect, as each row is a customer. {_TO_SWAP}")
    if given.exclude and (live := live_rows(table, reading)) is not None:
        kept = np.flatnonzero(live)
        table = table.only(kept)
    key = _label_column(table, reading, has_index=frame is not None and _has_labels(frame))
    names_sites = key is not None and names.matching([table.names[key]], vocabulary.SITE)
    if key is not None and names_sites and given.layout is None:
        raise InputError(
            f"each row is taken to be a customer, but {table.title(key)} suggests a site. "
            f"{_TO_SWAP}; or else --layout wide"
        )
    columns, axes = _cost_columns(table, key, reading)
    if key is not None:
        of_rows = _row_labels(table, key, down, reading)
    else:
        of_rows = Integers(kept, as_text=frame is None and table.text is not None)
        if frame is not None:
            of_rows = side_labels(frame.index[kept], table.size, down)
        reading.used[f"{down}s"] = "the rows, from 0" if frame is None else "the index"
    of_columns = _column_labels(table, columns, across, frame)
    first, last = (table.title(columns[end]) for end in (0, -1))
    reading.used[f"{across}s"] = f"{first} to {last}" if len(columns) > 1 else first
    reading.used["length"] = "the cells"

    by_column = read_costs(table, columns, reading)
    is_confirmed = given.layout == "wide" or not reading.wants("labels")
    if not is_confirmed and table.headed:
        _doubt_columns(table, columns, by_column, across, reading)
    if not is_confirmed and key is not None:
        _doubt_rows(table, key, of_rows, by_column.T, down, reading)
    is_unsaid = given.layout is None and given.travel is None
    if is_unsaid and key is not None and names.matching([table.names[key]], vocabulary.ORIGIN):
        doubt_origins(table.title(key), by_column.T, reading)
    pairs = from_table(by_column if is_transposed else by_column.T)
    if is_transposed:  # The table's other columns are about the sites, and go unused.
        return Stated(pairs, of_columns, of_rows, without_columns(0, str), np.arange(len(columns)))
    return Stated(pairs, of_rows, of_columns, table, np.arange(table.size), _TO_SWAP, axes)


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
    index = table.stored_index if table.named_index is None else table.named_index
    if index is not None or not reading.wants("id"):
        return index
    free = [i for i in range(len(titles)) if i not in {table.shapes, *table.doubted, *table.taken}]
    ends = list(dict.fromkeys(free[:3] + free[-1:]))
    is_id = names.matching(
        titles, f"{vocabulary.CUSTOMER}|{vocabulary.SITE}|{vocabulary.ROW_LABEL}"
    )
    likely = [i for i in ends if i in is_id and (i == free[0] or _has_whole_values(table, i))]
    likely += [i for i in ends if not holds_costs(table, i)]
    likely += [
        i for i in (table.index, *free[:1]) if i is not None and table.headed and not titles[i]
    ]
    if likely or has_index or not free:
        return next(iter(likely), None)
    is_number = [names.is_number(title) for title in titles]
    if table.headed and len(titles) > 1 and all(is_number[1:]) and not is_number[0]:
        return 0
    for column in (free[0], free[-1]) if table.headed else free[:1]:
        if len(free) > 1 and _could_be_ids(table, column, reading):
            raise InputError(
                f"{table.title(column)} could hold the customers' ids, or a site's costs; give "
                f"--id {shlex.quote(titles[column])} (Python: id_column=), or else --ignore id"
            )
    return None


def _has_whole_values(table: Table, column: int) -> bool:
    return not holds_costs(table, column) or table.looks_whole(column)


def _could_be_ids(table: Table, column: int, reading: Reading) -> bool:
    """Whole numbers that differ, and that rise, leave no gap, or all have one long length."""
    if table.size < 3 or len(table.sample(column)) < 3 or not table.looks_whole(column):
        return False
    values = read_floats(table, column, reading)
    if np.isnan(values).any() or len(np.unique(values)) < table.size:
        return False
    is_diagonal_zero = table.size == len(table.names) and values[0] == 0
    least, most = values.min(), values.max()
    is_long = least >= _LONG_ID and len(f"{least:.0f}") == len(f"{most:.0f}")
    rises = bool((np.diff(values) > 0).all()) or most - least == table.size - 1
    return bool((rises or is_long) and not is_diagonal_zero)


def _cost_columns(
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
            "row for each pair, with its site, customer and cost. Costs are plain numbers, so "
            "convert durations to minutes or seconds"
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


def _row_labels(table: Table, key: int, noun: str, reading: Reading) -> Labels:
    cells = LabelColumns(table, [key], reading)
    cells.require(0)
    labels, (of_row,) = cells.encode()
    check_listed_once(of_row, labels, table, key, noun)
    table.use(f"{noun}s", key, reading)
    return labels.in_order(of_row)


def _column_labels(table: Table, columns: list[int], noun: str, frame: Any) -> Labels:
    if not table.headed:
        return Integers(range(len(columns)), as_text=frame is None)
    titles = [table.names[column] for column in columns]
    if frame is None:
        return side_labels(arrow.from_strings(titles), len(titles), noun)
    own = {str(name): name for name in frame.columns}
    return side_labels([own.get(title, title) for title in titles], len(titles), noun)


def _doubt_columns(
    table: Table, columns: list[int], by_column: Floats, noun: str, reading: Reading
) -> None:
    as_demand = f"if it is the demand, name it with {option('demand')}; " if noun == "site" else ""
    titles = [table.names[column] for column in columns]
    for i in odd_lines(by_column, titles, f"{_NO_COSTS}|{vocabulary.ROW_LABEL}"):
        reading.warn(
            f"{table.title(columns[i])} is taken as a {noun}, but is unlike the others; {as_demand}"
            f"to leave it out, {_set_aside(table, columns[i])}. {_TO_CONFIRM.format(noun)}"
        )


def _doubt_rows(
    table: Table, key: int, labels: Labels, by_row: Floats, noun: str, reading: Reading
) -> None:
    """Only the first and the last few rows are looked at by name."""
    titles = [""] * table.size
    for row in {*range(min(table.size, 1)), *range(max(table.size - 5, 0), table.size)}:
        titles[row] = str(labels.one(row))
    for row in odd_lines(by_row, titles, _NO_COSTS):
        rule = shlex.quote(f"{table.names[key] or key + 1}={titles[row]}")
        reading.warn(
            f"{table.place(row)}: {quote(titles[row])} is taken as a {noun}, but is unlike the "
            f"others; to leave it out, give --exclude {rule} (Python: exclude=). "
            + _TO_CONFIRM.format(noun)
        )
