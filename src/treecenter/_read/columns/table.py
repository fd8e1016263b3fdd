"""Named columns, whether they come from a file, a data frame or a graph's attributes."""

import numbers
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import islice
from typing import Any

from ..._model.errors import InputError
from ..._model.numbers import Indices
from ..._model.words import option, quote
from ..reading import Reading
from . import names, vocabulary

SAMPLE = 200  # rows
MOST_COLUMNS = 100  # A role is guessed only among so many.
_WHOLE = re.compile(r"-?\d+(?:\.0+)?")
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
    label_columns: set[int] = field(default_factory=set)
    taken: set[int] = field(default_factory=set)  # the columns that have a role; copies share it
    roles: dict[str, int] = field(default_factory=dict)  # the column of each; copies share it
    doubted: set[int] = field(default_factory=set)  # the columns that need no further warning
    titles: dict[int, str] = field(default_factory=dict)  # of columns that the input does not have
    peek: Callable[[int], Any] | None = None  # a column's first rows, where that costs less
    shapes: int | None = None  # the column of geometry, where the format marks one
    crs: str | None = None  # of that column
    index: int | None = None  # the column of a data frame's unnamed index, or of features' ids
    named_index: int | None = None  # the column of an index that has a name
    stored_index: int | None = None  # the same, where Arrow holds it like any other column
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

    def refuse_unsaved(self, column: int) -> None:
        """Raise if the column has cells whose values the file lacks, as a workbook's can."""

    def labels(self, column: int) -> Any:
        self.refuse_unsaved(column)
        self.label_columns.add(column)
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
        self.taken.add(column)
        self.roles[role] = column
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

    def find(self, role: str, reading: Reading) -> int | None:
        """The column of offsets or demands. One that the user names may be in another table."""
        asked = getattr(reading.options, role)
        return self.pick(role, None) if asked is None else names.find(self.names, asked)

    def spare(self, most: int | None = MOST_COLUMNS) -> list[int]:
        """The columns that have a name, and no role so far."""
        taken = self.taken | self.label_columns
        return [i for i, name in enumerate(self.names[:most]) if name and i not in taken]

    def suspects(self) -> list[int]:
        """Those of them that no warning has named, and that the user has not set aside."""
        return [column for column in self.spare() if column not in self.doubted]

    def has_places(self) -> bool:
        return self.shapes is not None or bool(names.axis_pairs(self.names))

    def spare_numbers(self) -> list[int]:
        """Those of them that could hold a length or a demand."""
        others = names.of_vertices(self.names, ("offset", "demand", "x", "y"))
        keys = names.matching(self.names, vocabulary.IDENTIFIER)
        return [
            i
            for i in self.suspects()
            if i not in others and self.looks_numeric(i) and not (i in keys and self.looks_whole(i))
        ]

    def looks_whole(self, column: int) -> bool:
        return all(_WHOLE.fullmatch(str(cell)) for cell in self.sample(column))

    def warn_of_unused(self, consequence: str, role: str, reading: Reading) -> None:
        """Point out columns of numbers, where the user may have meant one of them."""
        after_labels = [i for i in self.suspects() if i > max(self.label_columns, default=-1)]
        if unused := self.spare_numbers() if self.headed else after_labels:
            reading.warn(
                f"{consequence}, and {', '.join(map(self.title, unused[:8]))} went unused; "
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
        bare = re.sub(rf" ?(?:{vocabulary.LENGTH_UNIT})$", "", value.strip()[:100])
        return names.is_number(bare)
    return isinstance(value, numbers.Number) and not isinstance(value, bool)


def from_records(records: Sequence[dict[Any, Any]], place: Callable[[int], str]) -> Table:
    """A table of attributes, from one dictionary for each vertex or edge."""
    keys = sorted(set().union(*filter(None, records)), key=str)

    def load(column: int) -> list[Any]:
        key = keys[column]
        return [record.get(key) for record in records]

    def peek(column: int) -> list[Any]:
        values = (record.get(keys[column]) for record in records)
        return list(islice((value for value in values if value is not None), SAMPLE))

    return Table(list(map(str, keys)), len(records), load, place, noun="attribute", peek=peek)


def without_columns(size: int, place: Callable[[int], str]) -> Table:
    """For edges of which a format states all that there is to know."""
    return Table([], size, lambda _: [], place)


def shape_column(table: Table) -> int | None:
    """The first column that holds geometry: WKT anywhere, and WKB under a usual name."""
    if len(table.names) < 4 and (table.noun == "attribute" or any(names.usual_ends(table.names))):
        suspects = names.candidates(table.names, "shape")  # Plain edge tables are spared the look.
    else:
        suspects = [
            *names.candidates(table.names, "shape"),
            *range(min(len(table.names), MOST_COLUMNS)),
        ]
    for column in suspects:
        first = next(iter(table.sample(column)), None)
        if hasattr(first, "geom_type") or (isinstance(first, str) and _WKT.match(first)):
            return column
        as_hex = first.hex() if isinstance(first, bytes) else first
        is_named = bool(names.candidates([table.names[column]], "shape"))
        if is_named and isinstance(as_hex, str) and _WKB.fullmatch(as_hex):
            return column
    return None
