"""Give ids to the labels that a caller or a file lists."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from ..labels import Integers, Label, Labels, Objects, Strings, bad_label, is_hashable, is_missing
from ..numbers import Ints, as_array, check_size
from ..words import quote


def encode_ends(source: Any, target: Any) -> tuple[Labels, Ints, Ints]:
    """Give ids to the labels at the ends of some edges."""
    first, second = label_column(source, "source"), label_column(target, "target")
    if len(first) != len(second):
        raise InputError(
            f"source has size {len(first):,} and target {len(second):,}; give one of each an edge"
        )
    if not len(first):
        raise InputError("there are no vertices; give an edge, or use Tree.from_parents([-1])")
    check_size(len(first) + 1)
    labels, (source_ids, target_ids) = encode_labels([first, second], one_tree=True)
    return labels, source_ids, target_ids


def encode_labels(columns: Sequence[Any], one_tree: bool = False) -> tuple[Labels, list[Ints]]:
    """Give ids to integer arrays, Arrow string arrays or lists; not all may be empty."""
    if all(isinstance(c, np.ndarray) for c in columns) and np.result_type(*columns).kind in "iu":
        return encode_integers(columns, one_tree=one_tree)
    if all(hasattr(column, "to_pylist") for column in columns):
        from .. import arrow

        strings, ids = arrow.encode(columns)
        return Strings(strings), ids
    return _encode_objects([c if isinstance(c, list) else c.tolist() for c in columns])


def encode_integers(
    columns: Sequence[NDArray[Any]], as_text: bool = False, one_tree: bool = False
) -> tuple[Labels, list[Ints]]:
    """With `one_tree`, m edges within m + 1 numbers use them all, or else hold a cycle."""
    low = min(int(column.min()) for column in columns if len(column))
    high = max(int(column.max()) for column in columns if len(column))
    span, entries = high - low + 1, sum(map(len, columns))
    if span > min(4 * entries, 2**31 - 1) or high >= 2**63 - 1:
        values, inverse = np.unique(np.concatenate(columns), return_inverse=True)
        ends = np.cumsum([len(column) for column in columns])
        return Integers(values, as_text), np.split(inverse.astype(np.int32), ends[:-1])

    if low:
        columns = [column.astype(np.int64, copy=False) - low for column in columns]
    ids = [column.astype(np.int32) for column in columns]
    if one_tree and span == entries // 2 + 1:
        return Integers(range(low, high + 1), as_text), ids
    present = np.zeros(span, bool)
    for column in columns:  # NumPy would copy the narrower ids to index with them.
        present[column] = True
    if present.all():
        return Integers(range(low, high + 1), as_text), ids
    rank = np.cumsum(present, dtype=np.int32) - np.int32(1)
    return Integers(np.flatnonzero(present) + low, as_text), [rank[column] for column in ids]


def _encode_objects(columns: Sequence[list[Label]]) -> tuple[Labels, list[Ints]]:
    in_turn: Iterable[Label] = chain.from_iterable(zip(*columns, strict=False))
    try:
        labels = list(dict.fromkeys(chain(in_turn, *columns)))
    except TypeError:
        raise bad_label(columns, lambda label: not is_hashable(label), "is not hashable") from None
    if any(map(is_missing, labels)):
        raise bad_label(columns, is_missing, "is missing")
    id_of = dict(zip(labels, range(len(labels)), strict=True)).__getitem__
    return Objects(labels), [np.fromiter(map(id_of, c), np.int32, len(c)) for c in columns]


def label_column(values: Any, what: str) -> Any:
    """An integer array, an Arrow string array or a list."""
    if hasattr(values, "to_pylist"):
        from .. import arrow

        if values.null_count == 0 and arrow.is_text(values.type):
            return arrow.validated(values)
        if values.null_count or not str(values.type).startswith(("int", "uint")):
            return values.to_pylist()
    if hasattr(values, "__array__"):
        array = as_array(values, what)
        if array.dtype.kind in "mM" and len(array) and isinstance(array[0].item(), int):
            return list(values)  # Python's own types cannot hold nanoseconds.
        return array if array.dtype.kind in "iu" else array.tolist()
    if isinstance(values, str | bytes | set | frozenset) or not isinstance(values, Iterable):
        raise InputError(f"{what} must be a sequence of labels, not {quote(values)}")
    labels = list(values)
    all_integers = set(map(type, labels)) == {int}
    if all_integers and -(2**63) <= min(labels) <= max(labels) < 2**63:
        return np.array(labels, np.int64)
    return labels
