"""Offsets, demands and coordinates, from a vertex table or from the input's own attributes."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._model.errors import InputError
from ..._model.labels import Labels
from ..._model.numbers import Floats, Indices
from ..._model.words import count, listing, option, quote
from ..columns import names
from ..columns.amounts import read_amounts, read_floats
from ..columns.table import Table
from ..reading import Reading, not_found


@dataclass
class VertexTable:
    """Row rows[i] of the table belongs to vertex ids[i]. Several rows for one vertex add up."""

    table: Table
    rows: Indices | slice
    ids: Indices
    reading: Reading
    stray: str = ""  # in words: the rows that name no vertex

    def column(self, role: str) -> int | None:
        asked = getattr(self.reading.options, role, None)
        with self.reading.naming_errors():
            return (
                self.table.pick(role, None)
                if asked is None
                else names.find(self.table.names, asked)
            )

    def amounts(self, column: int, role: str, n: int) -> Floats:
        with self.reading.naming_errors():
            values = read_amounts(
                self.table, column, role, self.reading, self.table.noun == "attribute"
            )
        if role == "demand":
            return np.bincount(self.ids, values[self.rows], n).astype(np.float64)
        by_id = np.zeros(n)
        np.maximum.at(by_id, self.ids, values[self.rows])
        return by_id

    def warn_of_unused(self) -> None:
        table = self.table
        known = names.of_vertices(table.names)
        if (offset := self.column("offset")) is not None:
            known.append(offset)
        elif not table.headed:
            with self.reading.naming_errors():
                raise InputError(
                    "the vertex table has no header; add one with id and any of offset, demand, "
                    "x and y, or choose a column by number, such as --demand 2"
                )
        table.warn_of_unused(
            [*known, *table.label_columns], "every demand is 1", "demand", self.reading
        )

    def coordinates(self, n: int) -> tuple[Floats, bool] | None:
        """An (x, y) for each vertex, and whether the names say longitude and latitude."""
        table, xy = self.table, np.full((n, 2), np.nan)
        try:
            x, y = (table.pick(role, None) for role in "xy")
            if x is None or y is None:
                return self._positions(xy)
            for axis, column in enumerate((x, y)):
                xy[self.ids, axis] = read_floats(table, column, self.reading)[self.rows]
        except InputError as error:  # No answer depends on coordinates.
            self.reading.warn(f"coordinates are left out: {error}")
            return None
        xy[~np.isfinite(xy).all(axis=1)] = np.nan
        return xy, names.is_longitude(table.names[x])

    def _positions(self, xy: Floats) -> tuple[Floats, bool] | None:
        """NetworkX keeps coordinates as a pair named 'pos'."""
        if self.table.noun != "attribute" or "pos" not in self.table.names:
            return None
        try:
            xy[self.ids] = np.array(self.table.load(self.table.names.index("pos")), float)[:, :2]
        except (TypeError, ValueError, IndexError, OverflowError):
            return None
        return (xy, False) if np.isfinite(xy[self.ids]).all() else None


def join(table: Table, labels: Labels, reading: Reading) -> VertexTable:
    """Match the rows of a user's vertex table to the vertices, by label."""
    from ..columns.label_columns import LabelColumns, check_listed_once

    if not table.size:
        raise InputError("the vertex table has no rows")
    text = labels.text()
    column = _id_column(table, text, reading)
    listed = LabelColumns(table, [column], reading)
    listed.require(0)
    own, (own_ids,) = listed.encode()
    check_listed_once(own_ids, own, table, column)

    row_of = np.empty(len(own), np.int64)
    row_of[own_ids] = np.arange(table.size)
    match = _match(text, own.text())
    ids = np.flatnonzero(match >= 0)
    rows = row_of[match[ids]]
    stray = np.flatnonzero(np.bincount(rows, minlength=table.size) == 0)
    if not len(stray):
        return VertexTable(table, rows, ids, reading)
    words = (
        f"no edge touches {count(len(stray), 'vertex', 'vertices')} of this table: "
        f"{listing(own.take(own_ids[stray[:5]]), len(stray))} "
        f"(first at {table.place(int(stray[0]))}); check the spelling"
    )
    return VertexTable(table, rows, ids, reading, words)


def _id_column(table: Table, labels: Any, reading: Reading) -> int:
    """Row numbers look much like ids, so where several columns could be the key, try each."""
    from ..._model import arrow

    given = reading.options
    elsewhere = "id" in reading.used and names.find(table.names, given.id_column) is None
    if given.id_column is not None and not elsewhere:
        return names.named(table.names, given.id_column, "id")
    if not table.headed:
        return 0
    taken = names.of_vertices(table.names, ("offset", "demand", "x", "y"))
    taken += [
        i
        for name in (given.offset, given.demand)
        if (i := names.find(table.names, name)) is not None
    ]
    spare = [i for i in range(min(len(table.names), 100)) if i not in taken]
    # Of columns with no telling name: the first, and the next if the first may number the rows.
    numbering = spare and table.names[spare[0]].casefold() in ("", "fid", "objectid", "index", "no")
    possible = names.of_vertices(table.names, ["id"]) or spare[: 2 if numbering else 1]
    if len(possible) > 1:
        samples = {i: list(map(str, table.sample(i))) for i in possible[:10]}
        hits = {
            i: len(set(_match(labels, arrow.from_strings(s)).tolist()) - {-1})
            for i, s in samples.items()
        }
        best = {tuple(samples[i]): i for i in reversed(hits) if hits[i] == max(hits.values())}
        possible = list(best.values())
    if len(possible) != 1:
        raise InputError(f"which column names the vertex? Give --id one of {listing(table.names)}")
    return possible[0]


def _match(labels: Any, listed: Any) -> Indices:
    """Each label's index in `listed`, or -1."""
    from ..._model import arrow
    from ..columns.label_columns import without_point_zero

    labels, listed = without_point_zero([labels, listed])
    return arrow.find_labels(labels, listed)


def numbers(tables: list[VertexTable], role: str, n: int, reading: Reading) -> Floats | None:
    """The offsets or demands by id, from the first table that has them."""
    if not reading.wants(role):
        return None
    for vertices in tables:
        if (column := vertices.column(role)) is not None:
            return vertices.amounts(column, role, n)
    if (asked := getattr(reading.options, role)) is not None:
        present = [name for vertices in tables for name in vertices.table.names]
        with (tables[0].reading if tables else reading).naming_errors():
            if asked in reading.found and asked not in present:
                raise InputError(
                    f"{quote(asked)} belongs to the edges, but the {role} is a vertex's; "
                    f"give it with {option('vertices')}"
                )
            raise not_found(present or reading.found, asked, role)
    return None
