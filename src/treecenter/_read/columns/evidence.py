"""What a table's values say about a reading of its columns."""

from collections.abc import Iterable
from functools import cache
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..._kernels.building import arrange
from ..._model import arrow
from ..._model.geometry import arc_keys
from ..._model.labels import is_missing
from ..._model.numbers import Ints, Mask
from . import names, vocabulary
from .label_columns import find_without_zeros, strip_point_zero
from .table import MOST_COLUMNS, Table

_MOST_LABEL_COLUMNS = 16  # Every pair of these is tried.


class Link(NamedTuple):
    """The graph that two columns would make."""

    overlap: float  # the share of its labels that stand in both columns
    flaws: int  # rows that lack an end, loop or repeat another; and its pieces beyond the first
    cycles: int  # These are no flaws.


class Descent(NamedTuple):
    """How well one column lists the vertices that another gives as their parents."""

    found: int  # rows whose parent is another row
    flaws: int  # rows listed twice, parents that have no row, and cycles
    roots: int  # rows with no parent, or a mark for none


class Evidence:
    def __init__(self, table: Table) -> None:
        self.table = table
        self.text = cache(lambda column: _as_text(self._values(column)))

    def _values(self, column: int) -> Any:
        return (self.table.text or self.table.load)(column)

    def label_columns(self, besides: Iterable[int | None] = ()) -> list[int]:
        """The columns whose names and values do not rule them out as labels."""
        table = self.table
        measures = names.of_vertices(table.names, ("length", "unit", "offset", "demand", "x", "y"))
        taken = {*besides, *measures, table.shapes, table.index}
        spare = (i for i, name in enumerate(table.names[:MOST_COLUMNS]) if name and i not in taken)
        return list(islice(filter(self._could_be_labels, spare), _MOST_LABEL_COLUMNS))

    def _could_be_labels(self, column: int) -> bool:
        sample = self.table.sample(column)
        if any(isinstance(cell, bool) or len(str(cell)) > 100 for cell in sample):
            return False
        return bool(sample) and not any(isinstance(c, float) and c % 1 > 0 for c in sample)

    def shares(self, a: int, b: int) -> bool:
        """A quick look, for names that need no more."""
        some = self.text(a)[:1000]
        some = some.filter(arrow.from_numpy(arrow.text_sizes(some) > 0))
        return bool((arrow.index_in(self.text(b), some) >= 0).any())

    def link(self, a: int, b: int) -> Link:
        labels, (u, v) = arrow.encode([self.text(a), self.text(b)])
        filled = arrow.text_sizes(labels) > 0
        u, v = u[filled[u] & filled[v]], v[filled[u] & filled[v]]
        as_source, as_target = (np.bincount(end, minlength=len(labels)) > 0 for end in (u, v))
        joins = int(arrange.join(len(labels), u, v)[0].sum())
        size = int((as_source | as_target).sum())
        overlap = int((as_source & as_target).sum()) / max(size, 1)
        sound = joins
        if joins < len(u):
            sound = len(np.unique(arc_keys(u, v)[u != v]))
        return Link(overlap, self.table.size - sound + max(size - joins - 1, 0), sound - joins)

    def descent(self, own: int, parent: int) -> Descent:
        labels, (v, above) = arrow.encode([self.text(own), self.text(parent)])
        listed = np.bincount(v, minlength=len(labels))
        is_mark = marks_among(labels, {"", *vocabulary.NONE, *vocabulary.ZERO, *vocabulary.OUTLET})
        is_root = (is_mark & (listed == 0))[above] | (above == v)
        v, above = v[~is_root], above[~is_root]
        unlisted = len(np.unique(above[listed[above] == 0]))
        if not is_root.any():
            unlisted = max(unlisted - 1, 0)  # The root needs no row.
        cycles = len(v) - int(arrange.join(len(labels), v, above)[0].sum())
        twice = int((listed > 1).sum())
        roots = int(is_root.sum())
        if roots == self.table.size > 1:
            twice += 1  # A column of lone vertices is no hierarchy.
        return Descent(int((listed[above] > 0).sum()), twice + unlisted + cycles, roots)

    def find(self, column: int, labels: arrow.Array) -> Ints:
        """Which of the labels each row names, or -1."""
        if arrow.holds(labels, b".,"):
            labels = strip_point_zero(labels)
        return find_without_zeros(self.text(column), labels)

    def words(self, column: int) -> tuple[list[str], Ints]:
        """A column's distinct values, the most common first; and each row's rank among them."""
        values = self._values(column)
        try:  # Only the distinct values need to become text.
            coded = arrow.flat(values).dictionary_encode(null_encoding="encode")
            words, (of_value,) = arrow.encode([_as_text(coded.dictionary)])
            of_row = of_value[arrow.to_numpy(coded.indices, np.int32)]
        except (AttributeError, pa.ArrowException):  # a list, or a nested type
            words, (of_row,) = arrow.encode([self.text(column)])
        order = np.argsort(-np.bincount(of_row), kind="stable")
        rank = np.argsort(order).astype(np.int32)
        return words.take(arrow.from_numpy(order)).to_pylist(), rank[of_row]

    def distinct(self, columns: list[int]) -> list[int]:
        """Without those that only repeat the first."""
        return columns[:1] + [i for i in columns[1:] if not self.is_alike(columns[0], i)]

    def is_alike(self, a: int, b: int) -> bool:
        return bool(self.text(a).equals(self.text(b)))


def _as_text(values: Any) -> arrow.Array:
    """Any column as labels, roughly: this only compares, and raises nothing."""
    if not isinstance(values, list):
        try:
            values = arrow.filled(values.cast(arrow.TEXT), "")
        except pa.ArrowException:
            values = values.to_pylist()
    if isinstance(values, list):
        values = arrow.from_strings(["" if is_missing(v) else str(v) for v in values])
    if arrow.holds(values, b".,"):
        values = strip_point_zero(values)
    return arrow.flat(values)


def marks_among(labels: arrow.Array, marks: Iterable[str]) -> Mask:
    """Which labels are among the marks, in any case."""
    return arrow.index_in(pc.utf8_lower(labels), arrow.from_strings(list(marks))) >= 0
