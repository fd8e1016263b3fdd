"""Named columns, whether they come from a file, a data frame or a graph's attributes."""

import numbers
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from ..._model.errors import InputError
from ..._model.numbers import Indices
from ..._model.words import option, quote
from ..reading import Reading
from . import names, vocabulary

SAMPLE = 200  # rows
_WKT = re.compile(r"(?i)(SRID=\d+;)?\s*(MULTI)?(LINESTRING|POINT|POLYGON)\s*[ZM]*\s*\(")
_WKB = re.compile(r"0[01][0-9a-fA-F]{40,}")


@dataclass
class Table:
    """A column is an Arrow array, or a list in which None is a missing value."""

    names: list[str]
    size: int
    load: Callable[[int], Any]
    place: Callable[[int], str]  # where a row stands in the input, such as 'line 7'
    headed: bool = True
    noun: str = "column"
    delimiter: str | None = None
    text: Callable[[int], Any] | None = None  # for labels, where `load` mixes text and numbers
    label_columns: list[int] = field(default_factory=list)
    titles: dict[int, str] = field(default_factory=dict)  # of columns that the input does not have
    peek: Callable[[int], Any] | None = None  # a column's first rows, where that costs less
    shapes: int | None = None  # the column of geometry, where the format marks one
    crs: str | None = None  # of that column
    index: int | None = None  # the column that holds a data frame's unnamed index
    named_index: int | None = None  # likewise, for one that has a name
    units: dict[int, str] = field(default_factory=dict)  # where the format states them

    def only(self, rows: Indices) -> "Table":
        """Some of the rows."""

        def narrowed(load: Callable[[int], Any]) -> Callable[[int], Any]:
            return cache(lambda column: _take(load(column), rows))

        return replace(
            self,
            size=len(rows),
            load=narrowed(self.load),
            text=None if self.text is None else narrowed(self.text),
            peek=self.sample,  # The other rows remain evidence of what a column holds.
            place=lambda row: self.place(int(rows[row])),
        )

    def labels(self, column: int) -> Any:
        self.label_columns.append(column)
        return (self.text or self.load)(column)

    def title(self, column: int) -> str:
        if column in self.titles:
            return self.titles[column]
        name = self.names[column]
        return f"{self.noun} {quote(name)}" if name and self.headed else f"{self.noun} {column + 1}"

    def error(self, row: int, column: int, problem: str) -> InputError:
        return InputError(f"{self.place(row)}, {self.title(column)}: {problem}")

    def sample(self, column: int) -> list[Any]:
        """The first few values that are not missing."""
        values = self.load(column)[:SAMPLE] if self.peek is None else self.peek(column)
        return [
            value for value in as_list(values) if value is not None and not is_empty_text(value)
        ]

    def cell(self, row: int, column: int) -> Any:
        value = self.load(column)[row]
        return value.as_py() if hasattr(value, "as_py") else value

    def use(self, role: str, column: int, reading: Reading) -> None:
        """Note for the report that this column filled the role."""
        reading.used[role] = self.title(column)
        if column not in self.titles:
            reading.columns[role] = self.names[column]

    def looks_numeric(self, column: int) -> bool:
        sample = self.sample(column)
        return 2 * sum(map(_is_number, sample)) >= len(sample) > 0

    def pick(self, role: str, asked: object) -> int | None:
        if asked is not None:
            return names.named(self.names, asked, role)
        return names.usual(self.names, role)

    def warn_of_unused(
        self, used: Sequence[int], consequence: str, role: str, reading: Reading
    ) -> None:
        """Point out numeric columns, where the user may have meant one of them."""
        spare = [i for i, name in enumerate(self.names[:100]) if name and i not in used]
        if unused := [self.title(i) for i in spare if not self.headed or self.looks_numeric(i)]:
            reading.warn(
                f"{consequence}, and {', '.join(unused[:8])} went unused; "
                f"name one with {option(role)}, or use --ignore {role}"
            )


def as_list(values: Any) -> list[Any]:
    return values if isinstance(values, list) else list(values.to_pylist())


def _take(values: Any, rows: Indices) -> Any:
    if isinstance(values, list):
        return [values[row] for row in rows]
    from ..._model import arrow

    return values.take(arrow.from_numpy(rows))


def is_empty_text(value: object) -> bool:
    """Safe for any cell, also an array, whose == gives no bool."""
    return isinstance(value, str) and not value


def _is_number(value: object) -> bool:
    if isinstance(value, str):
        return names.is_number(re.sub(rf" ?(?:{vocabulary.LENGTH_UNIT})$", "", value.strip()))
    return isinstance(value, numbers.Number) and not isinstance(value, bool)


def from_records(records: Sequence[dict[Any, Any]], place: Callable[[int], str]) -> Table:
    """A table of attributes, from one dictionary for each vertex or edge."""
    keys = sorted(set().union(*filter(None, records)), key=str)

    def load(column: int) -> list[Any]:
        key = keys[column]
        return [record.get(key) for record in records]

    return Table([str(key) for key in keys], len(records), load, place, noun="attribute")


def shape_column(table: Table) -> int | None:
    """The first column that holds geometry: WKT anywhere, and WKB under a usual name."""
    if len(table.names) in (2, 3) and any(names.usual_ends(table.names)):
        suspects = names.candidates(table.names, "shape")  # Plain edge tables are spared the look.
    else:
        suspects = [*names.candidates(table.names, "shape"), *range(min(len(table.names), 100))]
    for column in suspects:
        first = next(iter(table.sample(column)), None)
        if hasattr(first, "geom_type") or (isinstance(first, str) and _WKT.match(first)):
            return column
        as_hex = first.hex() if isinstance(first, bytes) else first
        is_named = bool(names.candidates([table.names[column]], "shape"))
        if is_named and isinstance(as_hex, str) and _WKB.fullmatch(as_hex):
            return column
    return None
