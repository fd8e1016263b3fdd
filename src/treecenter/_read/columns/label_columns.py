"""From a table's label columns to vertex ids."""

from decimal import Decimal
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..._model import arrow
from ..._model.building.encoding import encode_integers, encode_labels
from ..._model.labels import Labels, Strings, is_missing
from ..._model.numbers import Ints, Mask, check_size
from ..._model.words import quote
from ..reading import Reading
from . import vocabulary
from .table import Table

_WHOLE, _POINT_ZERO = r"-?\d+", r"-?\d+[.,]0+"
_EXPONENT = r"\d(?:\.\d+)?e\+\d\d"  # R writes 100000 so, and loses no digit.
_ROUNDED = r"\d[.,]\d+E\+\d\d"  # Excel writes a long number so, and loses digits.


class LabelColumns:
    """Columns of labels, all in one form: integer arrays, Arrow strings or lists."""

    def __init__(self, table: Table, columns: list[int], reading: Reading) -> None:
        self.table, self.columns, self.reading = table, columns, reading
        check_size(table.size + 1)
        raw = [table.labels(i) for i in columns]
        self.values: list[Any]
        if all(not isinstance(c, list) and arrow.is_text(c.type) for c in raw):
            self.values = [arrow.filled(column, "") for column in raw]
        else:
            self.values = [self._typed(column, i) for column, i in zip(raw, columns, strict=True)]
        self.blank = [_blank(column) for column in self.values]

        if any(isinstance(column, list) for column in self.values):
            self.values = [c if isinstance(c, list) else c.to_pylist() for c in self.values]
        elif all(column.type == pa.int64() for column in self.values):
            self.values = [arrow.to_numpy(arrow.filled(c, 0), np.int64) for c in self.values]
        else:
            self.values = [arrow.filled(column.cast(arrow.TEXT), "") for column in self.values]
            self.values = without_exponents(without_point_zero(self.values))

    def _typed(self, column: Any, index: int) -> Any:
        if isinstance(column, list) or arrow.is_text(column.type):
            return column
        if pa.types.is_floating(column.type):  # A missing value turns whole numbers into floats.
            floats = arrow.to_numpy(arrow.filled(column.cast(pa.float64()), np.nan), np.float64)
            inexact = np.abs(floats) >= 2.0 ** {16: 11, 32: 24, 64: 53}[column.type.bit_width]
            if inexact.any():
                problem = "is too long for a float, so digits may be lost; store labels as text"
                raise self.table.error(
                    int(inexact.argmax()), index, f"{floats[inexact][0]:.0f} {problem}"
                )
            column = pa.array(floats, from_pandas=True)
        try:
            if (
                pa.types.is_integer(column.type)
                or pa.types.is_floating(column.type)
                or column.type == pa.null()
            ):
                return column.cast(pa.int64())
        except pa.ArrowInvalid:
            pass
        return column.to_pylist()

    def require(self, which: int) -> None:
        if self.blank[which].any():
            problem = "the label is missing; fill it in, or remove the row"
            raise self.table.error(int(self.blank[which].argmax()), self.columns[which], problem)
        self.refuse_errors(which)

    def refuse_errors(self, which: int, but: str = "") -> None:
        """A spreadsheet's error, such as #REF!, is no label."""
        text = self.values[which]
        if isinstance(text, list | np.ndarray) or not arrow.holds(text, b"#"):
            return
        errors = [error for error in vocabulary.SPREADSHEET_ERRORS if error != but]
        wrong = arrow.index_in(text, arrow.from_strings(errors)) >= 0
        if wrong.any():
            row = int(wrong.argmax())
            problem = f"{text[row]} is a spreadsheet's error, and no label; correct the cell"
            raise self.table.error(row, self.columns[which], problem)

    def _check_spelling(self, strings: arrow.Array, ids: list[Ints]) -> None:
        """Look for what a spreadsheet has done to the labels."""
        if not arrow.holds(strings, b".,"):
            return
        decimal = strings.filter(pc.ends_with(strings, ".0"))
        if len(decimal):
            twins = strings.filter(pc.is_in(strings, pc.utf8_slice_codeunits(decimal, 0, -2)))
            for twin in twins[:1].to_pylist():
                self.reading.warn(
                    f"{quote(twin)} and {quote(twin + '.0')} are taken as two vertices; "
                    "if they are one, write them alike"
                )
        if arrow.holds(strings, b"+") and (rounded := arrow.matches(strings, _ROUNDED)).any():
            example = strings[int(rounded.argmax())]
            problem = (
                f"a spreadsheet has rounded long labels, as to {example}, so "
                "different ones may look alike; export them again as text"
            )
            if len(ids) == 2 and len(ids[0]) == len(ids[1]):
                loops = np.flatnonzero((ids[0] == ids[1]) & rounded[ids[0]])
                if len(loops):
                    raise self.table.error(int(loops[0]), self.columns[0], problem)
            self.reading.warn(problem)

    def encode(self, keep_last: Mask | None = None) -> tuple[Labels, list[Ints]]:
        """Ids for every row, or for the last column only those of `keep_last`."""
        values = list(self.values)
        if keep_last is not None:
            values[-1] = _select(values[-1], keep_last)
        if not isinstance(values[0], list | np.ndarray):
            if (numbers := _as_integers(values)) is not None:
                return encode_integers(numbers, as_text=True)
            return self._encode_text(values)
        return encode_labels(values)

    def _encode_text(self, values: list[arrow.Array]) -> tuple[Labels, list[Ints]]:
        strings, ids = arrow.encode(values)
        if (comparable := arrow.comparable(strings)) is not strings:
            _, (merged,) = arrow.encode([comparable])
            first_spelling = np.unique(merged, return_index=True)[1]
            strings, ids = strings.take(arrow.from_numpy(first_spelling)), [merged[c] for c in ids]
        self._check_spelling(strings, ids)
        return Strings(strings), ids


def without_point_zero(columns: list[arrow.Array]) -> list[arrow.Array]:
    """Undo a spreadsheet's work: one column's whole numbers all end in '.0', unlike another's."""

    def turned(column: arrow.Array) -> bool:
        if not any(
            arrow.to_mask(pc.ends_with(column[:1000], end)).any() for end in (".0", ",0", "00")
        ):
            return False
        if not arrow.matches(column[:1000], _POINT_ZERO).any():
            return False
        whole = arrow.matches(column, _WHOLE) & ~arrow.matches(column, "-1|0")
        return not whole.any() and not arrow.matches(column, r"-?\d+[.,]\d*[1-9]\d*").any()

    changed = [turned(column) for column in columns]
    if not any(changed) or not any(
        arrow.matches(column, _WHOLE).any()
        for column, was in zip(columns, changed, strict=True)
        if not was
    ):
        return columns
    return [strip_point_zero(c) if was else c for c, was in zip(columns, changed, strict=True)]


def without_exponents(columns: list[arrow.Array]) -> list[arrow.Array]:
    """Spell out R's 1e+05, where the other labels are whole numbers."""
    if not any(arrow.holds(column, b"+") for column in columns):
        return columns
    if not all(arrow.matches(c, f"{_WHOLE}|{_EXPONENT}|NA|").all() for c in columns):
        return columns

    def spelled(label: str) -> str:
        return format(Decimal(label), "f") if "e" in label else label

    return [arrow.from_strings(list(map(spelled, column.to_pylist()))) for column in columns]


def without_phases(buses: arrow.Array) -> arrow.Array:
    """OpenDSS writes bus 632 as 632.1.2.3 or 632.3.2."""
    return pc.replace_substring_regex(buses, r"(\.[0-4])+$", "")


def strip_point_zero(text: arrow.Array) -> arrow.Array:
    return pc.replace_substring_regex(text, r"^(-?\d+)[.,]0+$", r"\1")


def without_zeros(text: arrow.Array) -> arrow.Array:
    return pc.replace_substring_regex(text, r"^0+(\d)", r"\1")


def find_without_zeros(text: arrow.Array, among: arrow.Array) -> Ints:
    """As `arrow.find_labels`. A number that lost or gained leading zeros finds its only twin."""
    found = arrow.find_labels(text, among)
    is_lost = found < 0
    if is_lost.any() and any(arrow.to_mask(pc.starts_with(c, "0")).any() for c in (text, among)):
        plain, (same,) = arrow.encode([without_zeros(among)])
        twin = np.full(len(plain) + 1, -1, np.int32)  # The last is for what has none.
        twin[same] = np.where(np.bincount(same)[same] == 1, np.arange(len(same)), -1)
        twin[same[found[~is_lost]]] = -1  # Where both spellings stand, they are two labels.
        return np.where(is_lost, twin[arrow.index_in(without_zeros(text), plain)], found)
    return found


def _as_integers(columns: list[arrow.Array]) -> list[Any] | None:
    """The columns as numbers, if each label is just how its number prints. They index faster."""
    if any(arrow.plain_integers(column[:100]) is None for column in columns):
        return None
    numbers = arrow.side_by_side(arrow.plain_integers, columns)
    return None if any(column is None for column in numbers) else numbers


def _blank(column: Any) -> Mask:
    if isinstance(column, list):
        return np.array([is_missing(v) or (isinstance(v, str) and not v) for v in column], bool)
    if arrow.is_text(column.type):
        column = arrow.filled(column, "")
        chunks = getattr(column, "chunks", None) or [column]
        return np.concatenate([arrow.text_sizes(chunk) == 0 for chunk in chunks])
    return arrow.to_mask(column.is_null())


def _select(column: Any, keep: Mask) -> Any:
    if isinstance(column, list):
        return [value for value, kept in zip(column, keep, strict=True) if kept]
    return column[keep] if isinstance(column, np.ndarray) else column.filter(arrow.from_numpy(keep))


def check_listed_once(
    ids: Ints, labels: Labels, table: Table, column: int, noun: str = "vertex"
) -> None:
    if len(ids) and np.bincount(ids).max() > 1:
        repeated = np.ones(len(ids), bool)
        repeated[np.unique(ids, return_index=True)[1]] = False
        row = int(repeated.argmax())
        before = table.place(int((ids == ids[row]).argmax()))
        problem = (
            f"{noun} {quote(labels.one(ids[row]))} is listed twice, also at {before}; keep one"
        )
        raise table.error(row, column, problem)
