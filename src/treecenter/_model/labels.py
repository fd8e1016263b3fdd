"""Users' vertex labels, kept in bulk until a result needs a few.

An input's vertices are numbered from 0; that number is a vertex's id.
"""

import re
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .errors import InputError
from .numbers import Indices, Ints
from .words import quote

Label: TypeAlias = Any
Ids: TypeAlias = Indices | list[int]
_PRINTED = re.compile("0|-?[1-9][0-9]{0,17}")  # as `str` gives an int64
_MOST_COMPARED = 200_000  # labels, for a hint; a tenth of them letter by letter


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

    def in_order(self, ids: Indices) -> "Labels":
        """The labels of these ids, numbered afresh."""
        return Objects(self.take(ids))

    def one(self, id: int | np.integer[Any]) -> Label:
        return self.take([int(id)])[0]

    def search(self, ids: Indices, wanted: list[Label]) -> Ints:
        """Where in `ids` each wanted label is, or -1."""
        if not all(map(is_hashable, wanted)):
            raise bad_label([wanted], lambda label: not is_hashable(label), "is not hashable")
        place = dict.fromkeys(wanted, -1)
        place.update((label, i) for i, label in enumerate(self.take(ids)) if label in place)
        return np.fromiter(map(place.__getitem__, wanted), np.int32, len(wanted))

    def text(self, ids: Indices | None = None) -> Any:
        """These labels, or all, as an Arrow array of strings."""
        from . import arrow

        labels = self.take(np.arange(len(self)) if ids is None else ids)
        return arrow.from_strings([str(label) for label in labels])

    def describe(self, id: int) -> str | None:
        """A vertex in words, if its label is made up and would tell the user nothing."""
        return None

    def hint(self, missing: Label, ids: Indices | None = None) -> str:
        """What to say of a label that is not among these, or not among those of `ids`."""
        ids = np.arange(len(self)) if ids is None else ids
        if (near := nearest_label(missing, self.take(ids[:_MOST_COMPARED]))) is not None:
            return f"did you mean {quote(near)}?"
        own = next((v for v in ids[:100].tolist() if self.describe(v) is None), ids[0])
        return f"the labels look like {quote(self.one(own))}"


def nearest_label(missing: Label, labels: list[Label]) -> Label | None:
    """The label that this may be a misspelling of."""
    from difflib import get_close_matches

    def folded(label: Label) -> str:
        return re.sub(r"[\s_]+", " ", str(label)[:100].casefold()).lstrip("0")

    wanted, by_text = folded(missing), {folded(label): label for label in reversed(labels)}
    if wanted in by_text or wanted.isdigit():  # A number that is merely similar is no hint.
        return by_text.get(wanted)
    close = get_close_matches(wanted, list(by_text)[-_MOST_COMPARED // 10 :], 1, cutoff=0.65)
    return by_text[close[0]] if close else None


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

    def in_order(self, ids: Indices) -> Labels:
        return Integers(self._numbers(ids), self.as_text)

    def search(self, ids: Indices, wanted: list[Label]) -> Ints:
        if self.as_text and all(isinstance(w, str) and _PRINTED.fullmatch(w) for w in wanted):
            sought = np.array(list(map(int, wanted)), np.int64)
        elif not self.as_text and wanted and all(isinstance(w, int | np.integer) for w in wanted):
            sought = np.array(wanted)
        else:
            return super().search(ids, wanted)
        numbers = self._numbers(ids)
        if sought.dtype.kind != "i" or numbers.dtype.kind != "i":
            return super().search(ids, wanted)
        hits = np.flatnonzero(np.isin(numbers, sought))
        place = dict(zip(numbers[hits].tolist(), hits.tolist(), strict=True))
        return np.array([place.get(label, -1) for label in sought.tolist()], np.int32)

    def text(self, ids: Indices | None = None) -> Any:
        from . import arrow

        numbers = self._numbers(np.arange(len(self)) if ids is None else ids)
        return arrow.from_numpy(numbers).cast(arrow.TEXT)


class Strings(Labels):
    """An Arrow array of strings."""

    def __init__(self, values: Any) -> None:
        self.values = values

    def __len__(self) -> int:
        return len(self.values)

    def take(self, ids: Ids) -> list[Label]:
        if len(ids) < 16:
            return [self.values[i].as_py() for i in map(int, ids)]
        return list(self.text(np.asarray(ids)).to_pylist())

    def in_order(self, ids: Indices) -> Labels:
        return Strings(self.text(ids))

    def search(self, ids: Indices, wanted: list[Label]) -> Ints:
        if len(ids) < 1000 or not all(isinstance(w, str) and w.isprintable() for w in wanted):
            return super().search(ids, wanted)
        from . import arrow

        own = self.values if len(ids) > len(self) // 2 else self.text(ids)
        is_hit = arrow.index_in(own, arrow.from_strings(wanted)) >= 0
        hits = np.flatnonzero(is_hit[ids] if own is self.values else is_hit)
        found = super().search(ids[hits], wanted)
        return np.append(hits, -1).astype(np.int32)[found]

    def text(self, ids: Indices | None = None) -> Any:
        from . import arrow

        return self.values if ids is None else self.values.take(arrow.from_numpy(ids))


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
    if isinstance(label, np.number | np.str_ | np.bool_) and not isinstance(label, np.timedelta64):
        return label.item()
    return label


def is_hashable(label: Hashable) -> bool:
    try:
        hash(label)
    except TypeError:
        return False
    return True


def is_missing(label: Label) -> bool:
    if isinstance(label, float | np.floating | np.datetime64 | np.timedelta64):
        return bool(label != label)
    return label is None or type(label).__name__ in ("NAType", "NaTType")


def bad_label(columns: Sequence[list[Label]], bad: Callable[[Label], bool], why: str) -> InputError:
    i, label = next((i, label) for c in columns for i, label in enumerate(c) if bad(label))
    return InputError(f"the label {quote(label)} at index {i} {why}; use a string or a number")


def are_numbers(labels: Labels) -> bool:
    return isinstance(labels, Integers) and not labels.as_text


class Extended(Labels):
    """An input's labels, and after them those of vertices that reading added."""

    def __init__(self, base: Labels, added: list[Label]) -> None:
        self.base, self.added = base, added

    def __len__(self) -> int:
        return len(self.base) + len(self.added)

    def take(self, ids: Ids) -> list[Label]:
        size, wanted = len(self.base), np.asarray(ids, np.int64)
        own = iter(self.base.take(wanted[wanted < size]))
        return [next(own) if i < size else self.added[i - size] for i in wanted.tolist()]

    def search(self, ids: Indices, wanted: list[Label]) -> Ints:
        found, is_added = np.full(len(wanted), -1, np.int32), ids >= len(self.base)
        for labels, is_own, first in (
            (self.base, ~is_added, 0),
            (Objects(self.added), is_added, len(self.base)),
        ):
            own = np.flatnonzero(is_own)
            found = np.maximum(found, np.append(own, -1)[labels.search(ids[own] - first, wanted)])
        return found.astype(np.int32)

    def text(self, ids: Indices | None = None) -> Any:
        from . import arrow

        whole = arrow.joined([self.base.text(), Objects(self.added).text()])
        return whole if ids is None else whole.take(arrow.from_numpy(ids))


def made_unique(names: list[str], beside: Labels) -> list[Label]:
    """The names, with '#2' and so on after those that are taken."""
    from . import arrow

    own = beside.text()
    is_taken = arrow.index_in(arrow.from_strings(names), own) >= 0
    if not is_taken.any() and len(set(names)) == len(names):
        return names
    taken, seen, unique = set(own.to_pylist()), Counter[str](), []
    for name in names:
        label = name
        while label in taken:
            seen[name] += 1
            label = f"{name}#{seen[name] + 1}"
        taken.add(label)
        unique.append(label)
    return unique
