"""Which column of a table of customers or sites holds the network's labels, and how surely."""

import shlex
from collections.abc import Iterable
from functools import cache

import numpy as np

from ..._model import arrow
from ..columns import names, vocabulary
from ..columns.evidence import Evidence
from ..columns.table import MOST_COLUMNS, Table
from ..reading import Reading

_NO_COINCIDENCE = 20  # A column that lists all of so many vertices does not do so by chance.


class Keys:
    def __init__(self, table: Table, labels: arrow.Array, reading: Reading) -> None:
        self.table, self.labels, self.reading = table, labels, reading
        self.evidence = Evidence(table)
        self.ids = cache(lambda column: self.evidence.find(column, labels))  # of each row, or -1
        self.confirmed: int | None = None  # the key, once it was checked against the coordinates
        self.is_misplaced = False  # whether those contradict it
        given, titles = reading.options, table.names
        self.asked = None
        if given.id_column is not None:
            self.asked = names.find(titles, given.id_column)
        amounts = [names.find(titles, name) for name in (given.offset, given.demand) if name]
        measures = names.of_vertices(titles, ("offset", "demand", "x", "y", "z"))
        self._no_keys = {*amounts, *measures, table.shapes, table.index}
        suggested = names.of_vertices(titles, ["id"]) + names.matching(titles, vocabulary.KEY)
        self._named = sorted(set(suggested) - self._no_keys)

    def spare(self, besides: Iterable[int] = ()) -> list[int]:
        """The columns that hold no amount and no coordinate of a usual name."""
        taken = {*self._no_keys, *besides}
        return [i for i in range(min(len(self.table.names), MOST_COLUMNS)) if i not in taken]

    def matched(self, column: int) -> int:
        return int((self.ids(column) >= 0).sum())

    def _covered(self, column: int) -> int:
        return int(np.count_nonzero(np.bincount(self.ids(column) + 1)[1:]))

    def flag(self, *columns: int) -> str:
        own = (self.table.names[i] or str(i + 1) for i in columns)
        return " or ".join(f"--id {shlex.quote(name)}" for name in own) + " (Python: id_column=)"

    def is_named(self, column: int) -> bool:
        name = [self.table.names[column]]
        return column in self._named or bool(names.matching(name, vocabulary.ANY_KEY))

    def names_vertices(self, column: int) -> bool:
        """Whether it holds text, or its name says 'vertex'."""
        is_named = names.matching([self.table.names[column]], vocabulary.OF_A_VERTEX)
        return bool(is_named) or not self.table.looks_numeric(column)

    def is_proven(self, column: int) -> bool:
        """Other numbers match labels by chance, unless they list them all."""
        return self.names_vertices(column) or self._lists_all(column, _NO_COINCIDENCE)

    def counts_rows(self, column: int) -> bool:
        """Whether it is a frame's index, or has a name such as OBJECTID."""
        return column in names.matching(self.table.names, vocabulary.ROW_NUMBER)

    def could_be_counts(self, column: int) -> bool:
        """Small numbers that repeat, as of floors or persons, match the first labels by chance."""
        if self.is_named(column) or self.is_proven(column) or not self.table.looks_whole(column):
            return False
        values = [float(cell) for cell in self.table.sample(column)]
        return len(set(values)) < len(values) and max(values) <= min(len(self.labels) / 2, 50)

    def _lists_all(self, column: int, least: int) -> bool:
        return self._covered(column) == len(self.labels) == self.matched(column) >= least

    def are_our_labels(self) -> bool:
        """Whether it may be a table that we wrote."""
        return "label" in self.table.names

    def _unnamed(self) -> list[int]:
        """Row numbers, the index, and other columns that no name suggests."""
        table = self.table
        first = [
            i for i in names.matching(table.names[:1], vocabulary.ROW_NUMBER) if i in self.spare()
        ]
        index = [] if table.index is None else [table.index]
        columns = first + index + self.evidence.label_columns(self._no_keys)
        return [column for column in dict.fromkeys(columns) if column not in self._named]

    def fitting(self) -> list[int]:
        """The columns that match most rows or most vertices, those with a telling name first."""
        most = min(self.table.size, len(self.labels)) / 2
        return [
            column
            for column in sorted(self._named, key=self.matched, reverse=True) + self._unnamed()
            if self._covered(column) > most or 2 * self.matched(column) > self.table.size
        ]

    def best(self) -> int:
        """The key, as the names and the number of matches choose it."""
        table, titles, asked = self.table, self.table.names, self.reading.options.id_column
        if self.confirmed is not None:
            return self.confirmed
        if asked is not None and (self.asked is not None or "id" not in self.reading.used):
            return names.named(titles, asked, "id")
        if not table.headed:
            return 0
        if len(self.spare()) == 1 and table.index is None:
            return self.spare()[0]

        # Row numbers look much like ids. So they, and columns that no name suggests, count only
        # where they match more rows than a column that is merely called 'name', or nothing does.
        unnamed, best = self._unnamed(), self._most(self._named)
        is_plain = bool(best) and not names.matching([titles[best[0]]], vocabulary.ROLES["id"][-1])
        best = best or self._most([column for column in unnamed if column != table.index])
        matched = self.matched(best[0]) if best else 0
        if not is_plain or 2 * matched < table.size:
            better = self._most(unnamed)
            if better and (not best or self.matched(better[0]) > matched):
                is_whole = self.matched(better[0]) == table.size and not titles[better[0]]
                best = better if not matched or is_whole else best + better
        best = self.evidence.distinct(best)
        if not best or (len(best) > 1 and self.matched(best[0])):
            raise names.which_vertex(titles)
        return best[0]

    def _most(self, columns: list[int]) -> list[int]:
        most = max(map(self.matched, columns), default=0)
        return [column for column in columns if self.matched(column) == most]

    def doubt(self, key: int) -> str:
        """Why the match may be chance, in words; or nothing."""
        table = self.table
        least = 1 if key == table.named_index else _NO_COINCIDENCE
        if key in (self.asked, self.confirmed) or not table.headed or self._lists_all(key, least):
            return ""
        ids = np.sort(self.ids(key))
        is_counting = table.size > 1 and bool((np.diff(ids) == 1).all()) and ids[0] <= 1
        beats_counts = len(self.labels) >= _NO_COINCIDENCE and (
            self.is_proven(key) or not is_counting
        )
        for rival in sorted({*self._named, *self._unnamed()} & {*table.suspects()}):
            if (
                2 * self.matched(rival) > self.matched(key)
                and not self.counts_rows(rival)
                and not self.evidence.is_alike(key, rival)
                and (self.is_proven(rival) or not self.is_proven(key))
                and not (beats_counts and self.could_be_counts(rival))
            ):
                return f"but {table.title(rival)} fits too; choose with {self.flag(rival, key)}"
        if self.is_proven(key) or self._lists_all(key, 1):
            return ""
        has_places = table.has_places()
        cure = (
            f"to confirm the key, give {self.flag(key)}. To go by place, the network and the "
            "table both need an x and a y"
        )
        if key not in self._named and (is_counting or len(self.spare()) > 1 or has_places):
            return f"but nothing confirms that; {cure}"
        if is_counting and has_places:
            return f"but it may only count the rows; {cure}"
        return ""
