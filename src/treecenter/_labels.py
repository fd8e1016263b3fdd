"""Users' vertex labels, kept in bulk until a result needs a few.

An input's vertices are numbered from 0; that number is a vertex's id.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import chain
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError, quote
from ._numbers import Indices, Ints, as_array, check_size

Label: TypeAlias = Any
Ids: TypeAlias = Indices | list[int]


class Labels(ABC):
    """The label of each id."""

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def take(self, ids: Ids) -> list[Label]:
        """Labels as plain Python values."""

    def array(self, ids: Indices) -> NDArray[Any]:
        """Labels as an array: of integers if they all are, or else of objects."""
        return np.fromiter(self.take(ids), object, len(ids))

    def one(self, id: int | np.integer[Any]) -> Label:
        return self.take([int(id)])[0]

    def search(self, ids: Indices, wanted: list[Label]) -> Ints:
        """Where in `ids` each wanted label is, or -1."""
        if not all(map(_hashable, wanted)):
            raise _bad_label([wanted], lambda label: not _hashable(label), "is not hashable")
        place = dict.fromkeys(wanted, -1)
        place.update((label, i) for i, label in enumerate(self.take(ids)) if label in place)
        return np.fromiter(map(place.__getitem__, wanted), np.int32, len(wanted))

    def text(self) -> Any:
        """Every label, as an Arrow array of strings."""
        from . import _arrow

        return _arrow.from_strings([str(label) for label in self.take(np.arange(len(self)))])


class Integers(Labels):
    """Whole numbers. With `as_text` they were read from text, and stay text."""

    def __init__(self, values: range | NDArray[Any], as_text: bool = False) -> None:
        self.values = values
        self.as_text = as_text

    def __len__(self) -> int:
        return len(self.values)

    def _numbers(self, ids: Ids) -> NDArray[Any]:
        if isinstance(self.values, range):
            return np.asarray(ids, np.int64) + self.values.start
        return self.values[np.asarray(ids, np.intp)]

    def take(self, ids: Ids) -> list[Label]:
        if isinstance(ids, list):
            kind, values = str if self.as_text else int, self.values
            return [kind(values[i]) for i in ids]
        numbers: list[Label] = self._numbers(ids).tolist()
        return list(map(str, numbers)) if self.as_text else numbers

    def array(self, ids: Indices) -> NDArray[Any]:
        return super().array(ids) if self.as_text else self._numbers(ids)

    def search(self, ids: Indices, wanted: list[Label]) -> Ints:
        if self.as_text or not wanted or not all(isinstance(w, int | np.integer) for w in wanted):
            return super().search(ids, wanted)
        numbers, sought = self._numbers(ids), np.array(wanted)
        if sought.dtype.kind != "i" or numbers.dtype.kind != "i":
            return super().search(ids, wanted)
        hits = np.flatnonzero(np.isin(numbers, sought))
        place = dict(zip(numbers[hits].tolist(), hits.tolist(), strict=True))
        return np.array([place.get(label, -1) for label in sought.tolist()], np.int32)

    def text(self) -> Any:
        from . import _arrow

        return _arrow.from_numpy(self._numbers(np.arange(len(self)))).cast(_arrow.TEXT)


class Strings(Labels):
    """An Arrow array of strings."""

    def __init__(self, values: Any) -> None:
        self.values = values

    def __len__(self) -> int:
        return len(self.values)

    def take(self, ids: Ids) -> list[Label]:
        if len(ids) < 16:
            return [self.values[i].as_py() for i in map(int, ids)]
        from . import _arrow

        return list(self.values.take(_arrow.from_numpy(np.asarray(ids))).to_pylist())

    def text(self) -> Any:
        return self.values


class Objects(Labels):
    """Any hashable values."""

    def __init__(self, values: Sequence[Label]) -> None:
        self.values = values

    def __len__(self) -> int:
        return len(self.values)

    def take(self, ids: Ids) -> list[Label]:
        values = self.values
        return [plain(values[i]) for i in (ids if isinstance(ids, list) else ids.tolist())]


def plain(label: Label) -> Label:
    return label.item() if isinstance(label, np.number | np.str_ | np.bool_) else label


def encode_ends(source: Any, target: Any) -> tuple[Labels, Ints, Ints]:
    """Give ids to the labels at the ends of some edges."""
    first, second = _column(source, "source"), _column(target, "target")
    if len(first) != len(second):
        raise InputError(
            f"source has size {len(first):,} and target {len(second):,}; give one of each an edge"
        )
    if not len(first):
        raise InputError("there are no vertices; give an edge, or use Tree.from_parents([-1])")
    check_size(len(first) + 1)
    labels, (source_ids, target_ids) = encode([first, second], one_tree=True)
    return labels, source_ids, target_ids


def encode(columns: Sequence[Any], one_tree: bool = False) -> tuple[Labels, list[Ints]]:
    """Give ids to integer arrays, Arrow string arrays or lists; not all may be empty."""
    if all(isinstance(c, np.ndarray) for c in columns) and np.result_type(*columns).kind in "iu":
        return encode_integers(columns, one_tree=one_tree)
    if all(hasattr(column, "to_pylist") for column in columns):
        from . import _arrow

        strings, ids = _arrow.encode(columns)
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

    ids = [(c.astype(np.int64, copy=False) - low if low else c).astype(np.int32) for c in columns]
    if one_tree and span == entries // 2 + 1:
        return Integers(range(low, high + 1), as_text), ids
    present = np.zeros(span, bool)
    for column in ids:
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
        raise _bad_label(columns, lambda label: not _hashable(label), "is not hashable") from None
    if any(map(is_missing, labels)):
        raise _bad_label(columns, is_missing, "is missing")
    id_of = dict(zip(labels, range(len(labels)), strict=True)).__getitem__
    return Objects(labels), [np.fromiter(map(id_of, c), np.int32, len(c)) for c in columns]


def _column(values: Any, what: str) -> Any:
    """An integer array, an Arrow string array or a list."""
    if hasattr(values, "to_pylist"):
        from . import _arrow

        if values.null_count == 0 and _arrow.is_text(values.type):
            return _arrow.validated(values)
        if values.null_count or not str(values.type).startswith(("int", "uint")):
            return values.to_pylist()
    if hasattr(values, "__array__"):
        array = as_array(values, what)
        return array if array.dtype.kind in "iu" else array.tolist()
    if isinstance(values, str | bytes | set | frozenset) or not isinstance(values, Iterable):
        raise InputError(f"{what} must be a sequence of labels, not {quote(values)}")
    labels = list(values)
    if (
        labels
        and set(map(type, labels)) == {int}
        and -(2**63) <= min(labels) <= max(labels) < 2**63
    ):
        return np.array(labels, np.int64)
    return labels


def _hashable(label: Hashable) -> bool:
    try:
        hash(label)
    except TypeError:
        return False
    return True


def is_missing(label: Label) -> bool:
    if isinstance(label, float | np.floating):
        return bool(label != label)
    return label is None or type(label).__name__ in ("NAType", "NaTType")


def _bad_label(
    columns: Sequence[list[Label]], bad: Callable[[Label], bool], why: str
) -> InputError:
    i, label = next((i, label) for c in columns for i, label in enumerate(c) if bad(label))
    return InputError(f"the label {quote(label)} at index {i} {why}; use a string or a number")
