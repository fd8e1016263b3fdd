"""Named columns, whether they come from a file, a data frame or a graph's attributes."""

import numbers
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ..._model.errors import InputError
from ..._model.numbers import Indices
from ..._model.words import option, quote
from ..reading import Reading
from . import names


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

    def only(self, rows: Indices, column: int) -> "Table":
        """For reading one column in some rows. Other columns stay whole, as evidence."""
        values = self.load(column)
        if isinstance(values, list):
            chosen = [values[row] for row in rows]
        else:
            from ..._model import arrow

            chosen = values.take(arrow.from_numpy(rows))
        return replace(
            self,
            load=lambda i: chosen if i == column else self.load(i),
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
        values = self.load(column)[:200]
        values = values if isinstance(values, list) else values.to_pylist()
        return [value for value in values if value is not None and not is_empty_text(value)]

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


def is_empty_text(value: object) -> bool:
    """Safe for any cell, also an array, whose == gives no bool."""
    return isinstance(value, str) and not value


def _is_number(value: object) -> bool:
    if isinstance(value, str):
        return names.is_number(re.sub(r" ?(km|m|mi|ft)$", "", value.strip()))
    return isinstance(value, numbers.Number) and not isinstance(value, bool)


def from_records(records: Sequence[dict[Any, Any]], place: Callable[[int], str]) -> Table:
    """A table of attributes, from one dictionary for each vertex or edge."""
    keys = sorted(set().union(*filter(None, records)), key=str)

    def load(column: int) -> list[Any]:
        key = keys[column]
        return [record.get(key) for record in records]

    return Table([str(key) for key in keys], len(records), load, place, noun="attribute")
