"""From a caller's costs and labels to the records of a cost matrix."""

import math
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from ..building.encoding import encode_labels, label_column
from ..errors import InputError, warn_caller
from ..geometry import arc_keys
from ..labels import Integers, Labels, Objects, Strings, plain
from ..numbers import Floats, Indices, Ints, Words, check_size, tolerance_of
from ..origin import Origin
from ..sorting import sort_rows
from ..words import count, quote
from .arrays import MatrixArrays, checked
from .vertices import MatrixVertices

_BLOCK = 2_000_000  # pairs that are handled at once, which bounds memory and the wait for Ctrl-C
_NO_SITES = {"demand", "offset", "id", "site", "customer", "population"}
NEGATIVE_CURE = "no cost may be negative; where there is no way, leave it empty or give NaN"


class Pairs(NamedTuple):
    """Customer i can be served from the site in column[e], for start[i] <= e < start[i + 1]."""

    start: Words
    column: Ints
    cost: Floats
    columns: int


def assembled(
    given: Pairs, customers: Labels, sites: Labels, tolerance: float
) -> tuple[MatrixArrays, MatrixVertices]:
    """With a demand of 1 for each customer. The arrays of `given` are taken over."""
    (start, site, cost, _), n = given, len(customers) + len(sites)
    check_size(n)
    site += len(customers)
    np.abs(cost, out=cost)  # The sort goes by bits, so -0.0 must go.
    sort_rows(start, site, cost)
    arrays = MatrixArrays(start, site, cost, None, np.zeros(n), tolerance).with_amounts(None, None)
    vertices = MatrixVertices(Origin(_joined(customers, sites)), None, n, customers=len(customers))
    return checked(arrays), vertices


def _joined(first: Labels, second: Labels) -> Labels:
    both = [(labels, np.arange(len(labels))) for labels in (first, second)]
    as_text = [isinstance(own, Strings) or getattr(own, "as_text", False) for own, _ in both]
    if all(as_text):
        from .. import arrow

        return Strings(arrow.joined([first.text(), second.text()]))
    if not any(as_text):
        arrays = [labels.array(ids) for labels, ids in both]
        if np.result_type(*arrays).kind in "iu":
            return Integers(np.concatenate(arrays))
    return Objects([label for labels, ids in both for label in labels.take(ids)])


def from_table(table: Floats, place: Callable[[int, int], str] = "{}, {}".format) -> Pairs:
    """From a row for each customer. `place` names a row and a column, if a cost is negative."""
    rows, columns = table.shape
    start = np.zeros(rows + 1, np.int64)
    column, cost = np.empty(table.size, np.int32), np.empty(table.size)  # Unused pages stay free.
    step = max(_BLOCK // columns, 1)
    for first in range(0, rows, step):
        block = table[first : first + step]
        if (block < 0).any():
            i, j = np.argwhere(block < 0)[0].tolist()
            raise InputError(f"{place(first + i, j)} is {block[i, j]:g}, but {NEGATIVE_CURE}")
        is_known = block < math.inf
        ends = start[first] + np.cumsum(np.count_nonzero(is_known, axis=1))
        own, start[first + 1 : first + step + 1] = slice(start[first], ends[-1]), ends
        column[own] = np.broadcast_to(np.arange(columns, dtype=np.int32), block.shape)[is_known]
        cost[own] = block[is_known]
    return Pairs(start, column[: start[-1]], cost[: start[-1]], columns)


def from_list(
    row: Indices,
    column: Indices,
    cost: Floats,
    shape: tuple[int, int],
    twice: Callable[[int, int], InputError],
) -> Pairs:
    """From pairs in any order, none negative. `twice` is given two of one pair that differ."""
    keys = arc_keys(row, column)
    order = np.argsort(keys, kind="stable")
    keys, cost = keys[order], np.nan_to_num(cost[order], False, math.inf, math.inf)
    is_kept, repeats = cost < math.inf, np.flatnonzero(keys[1:] == keys[:-1]) + 1
    if len(clashes := repeats[cost[repeats] != cost[repeats - 1]]):
        first = clashes[order[clashes].argmin()]
        raise twice(int(order[first - 1]), int(order[first]))
    is_kept[repeats] = False
    keys = keys[is_kept]
    start = np.searchsorted(keys, np.arange(shape[0] + 1, dtype=np.int64) << 32).astype(np.int64)
    return Pairs(start, (keys & 0xFFFFFFFF).astype(np.int32), cost[is_kept], shape[1])


def pairs_of_object(costs: Any, customers: Any, sites: Any) -> tuple[Pairs, Labels, Labels, float]:
    """What `assembled` takes, from an array, nested lists, a data frame or a sparse matrix."""
    is_named = False  # whether the sites are the names of a frame's columns
    if hasattr(costs, "iloc") and costs.ndim == 2:
        if customers is None and str(costs.index.name).casefold() in ("site", "sites"):
            warn_caller("each row is taken as a customer; if the rows are sites, give costs.T")
        customers = _for_axis(customers, costs.index, "customers")
        sites, is_named = _for_axis(sites, costs.columns, "sites"), sites is None
    elif hasattr(costs, "column_names") or hasattr(costs, "columns"):  # Arrow's, or Polars's
        names = getattr(costs, "column_names", None) or costs.columns
        sites, is_named = names if sites is None else sites, sites is None
    table = costs.tocoo() if hasattr(costs, "tocoo") else _as_table(costs)
    if len(table.shape) != 2 or not min(table.shape):
        raise InputError(
            "costs need a row for each customer and a column for each site, at least one of each; "
            f"these have the shape {table.shape}"
        )
    rows = side_labels(customers, table.shape[0], "customer")
    columns = side_labels(sites, table.shape[1], "site")

    def place(i: int, j: int) -> str:
        return f"the cost of customer {quote(rows.one(i))} from site {quote(columns.one(j))}"

    if isinstance(table, np.ndarray):
        given = from_table(_as_floats(table, place), place)
    else:
        given = _from_sparse(table, place)
    if is_named and (odd := [name for name in sites if str(name).casefold() in _NO_SITES]):
        warn_caller(f"column {quote(odd[0])} is taken as a site; if it is none, use load_matrix")
    by_column = [own for _, own in costs.items()] if hasattr(costs, "iloc") else []
    return given, rows, columns, tolerance_of(table, *by_column)


def _for_axis(given: Any, own: Any, what: str) -> Any:
    """Labels go by position, so a frame's own labels in another order would be a silent mix-up."""
    if given is None:
        return own
    labels = label_column(given, what)
    if type(own).__name__ == "RangeIndex":
        return labels
    listed, stated = list(map(str, labels)), list(map(str, own))
    if listed != stated and sorted(listed) == sorted(stated):
        raise InputError(
            f"{what} has the frame's own labels in another order, but goes by position; reorder "
            f"the frame with .loc, and leave {what} out"
        )
    return labels


def _from_sparse(entries: Any, place: Callable[[int, int], str]) -> Pairs:
    row, column = entries.row, entries.col
    cost = _as_floats(entries.data[None], lambda _, e: place(row[e], column[e]))[0]
    if (cost < 0).any():
        e = int((cost < 0).argmax())
        raise InputError(f"{place(row[e], column[e])} is {cost[e]:g}, but {NEGATIVE_CURE}")

    def twice(a: int, b: int) -> InputError:
        both = f"{cost[a]:g} and {cost[b]:g}"
        return InputError(f"{place(row[a], column[a])} is stored twice, as {both}; keep one")

    return from_list(row, column, cost, entries.shape, twice)


def _as_table(costs: Any) -> Any:
    if isinstance(costs, str | bytes) or hasattr(costs, "__fspath__"):
        raise InputError(f"costs are numbers, not {quote(costs)}; read a file with load_matrix")
    if np.ma.isMaskedArray(costs):
        return np.where(np.ma.getmaskarray(costs), np.nan, np.ma.getdata(costs))
    if isinstance(costs, list | tuple) and all(hasattr(row, "__len__") for row in costs):
        for i, row in enumerate(costs):
            if len(row) != len(costs[0]):
                raise InputError(
                    f"row {i} has {count(len(row), 'cost')}, but row 0 has {len(costs[0]):,}; give "
                    "one for each site, and NaN where there is no way"
                )
    try:
        table = np.asarray(costs)
        return np.array(costs, object) if table.dtype.kind in "US" else table
    except (TypeError, ValueError) as error:
        raise InputError(f"costs must be a table of numbers: {error}") from None


def _as_floats(table: Any, place: Callable[[int, int], str]) -> Floats:
    """None and pandas's NA become NaN."""
    if table.dtype.kind in "iuf":
        return np.asarray(table, np.float64)
    floats = np.empty(table.shape)
    for (i, j), value in np.ndenumerate(table):
        try:
            if isinstance(value, str | bytes | bool | np.bool_ | np.timedelta64 | complex):
                raise TypeError
            is_missing = value is None or type(value).__name__ == "NAType"
            floats[i, j] = math.nan if is_missing else float(value)
        except (TypeError, ValueError, OverflowError):
            raise InputError(
                f"{place(i, j)} is {quote(plain(value))}; give a plain number, also for a "
                "duration. For a table that has labels in its columns, use load_matrix"
            ) from None
    return floats


def side_labels(given: Iterable[Any] | None, size: int, noun: str) -> Labels:
    """The labels of the customers or of the sites, in their order."""
    if given is None:
        return Integers(range(size))
    column = label_column(given, f"{noun}s")
    if len(column) != size:
        side = count(size, "row" if noun == "customer" else "column")
        raise InputError(f"{noun}s has {count(len(column), 'label')}, but the costs have {side}")
    labels, (ids,) = encode_labels([column])
    if len(labels) < size:
        twice = labels.one(np.bincount(ids).argmax())
        raise InputError(f"{noun} {quote(twice)} is listed twice; give each a label of its own")
    return labels.in_order(ids)
