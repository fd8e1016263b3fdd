"""Offsets, demands and coordinates, from a vertex table or from the input's own attributes."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._errors import InputError, count, listing
from .._labels import Labels
from .._numbers import Floats, Indices
from . import names
from .reading import Reading
from .table import Table


@dataclass
class VertexTable:
    """Row rows[i] of the table belongs to vertex ids[i]. Several rows for one vertex add up."""

    table: Table
    rows: Indices | slice
    ids: Indices
    reading: Reading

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
            values = self.table.amounts(column, role, self.reading, self.table.noun == "attribute")
        if role == "demand":
            return np.bincount(self.ids, values[self.rows], n).astype(np.float64)
        by_id = np.zeros(n)
        np.maximum.at(by_id, self.ids, values[self.rows])
        return by_id

    def warn_of_unused(self) -> None:
        table = self.table
        known = [i for role in ("id", "x", "y") for i in names.candidates(table.names, role)]
        if not table.headed:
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
                xy[self.ids, axis] = table.floats(column, self.reading)[self.rows]
        except InputError as error:  # No answer depends on coordinates.
            self.reading.warn(f"coordinates are left out: {error}")
            return None
        xy[~np.isfinite(xy).all(axis=1)] = np.nan
        return xy, table.names[x].casefold().startswith(("lon", "lng"))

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
    from .ids import LabelColumns, check_listed_once

    asked = reading.options.id_column
    if asked is not None and "id" in reading.used and names.find(table.names, asked) is None:
        asked = None  # It names a column of the parent table.
    column = table.pick("id", asked)
    if column is None:
        column = 0
        if any(0 in names.candidates(table.names, role) for role in ("offset", "demand", "x", "y")):
            raise InputError(
                f"which column names the vertex? Give --id one of {listing(table.names)}"
            )
    if not table.size:
        raise InputError("the vertex table has no rows")
    listed = LabelColumns(table, [column], reading)
    listed.require(0)
    own, (own_ids,) = listed.encode()
    check_listed_once(own_ids, own, table, column)

    row_of = np.empty(len(own), np.int64)
    row_of[own_ids] = np.arange(table.size)
    match = _match(labels.text(), own.text())
    ids = np.flatnonzero(match >= 0)
    rows = row_of[match[ids]]
    stray = np.flatnonzero(np.bincount(rows, minlength=table.size) == 0)
    if len(stray):
        reading.warn(
            f"no edge touches {count(len(stray), 'vertex', 'vertices')} of this table, left out: "
            f"{listing(own.take(own_ids[stray[:5]]), len(stray))} (first at "
            f"{table.place(int(stray[0]))}); check the spelling"
        )
    return VertexTable(table, rows, ids, reading)


def _match(labels: Any, listed: Any) -> Indices:
    """Each label's index in `listed`, or -1."""
    from .. import _arrow
    from .ids import without_point_zero

    labels, listed = without_point_zero([labels, listed])
    return _arrow.find_labels(labels, listed)


def numbers(tables: list[VertexTable], role: str, n: int, reading: Reading) -> Floats | None:
    """The offsets or demands by id, from the first table that has them."""
    if not reading.wants(role):
        return None
    for vertices in tables:
        if (column := vertices.column(role)) is not None:
            return vertices.amounts(column, role, n)
    if (asked := getattr(reading.options, role)) is not None:
        present = [name for vertices in tables for name in vertices.table.names] or reading.found
        with (tables[0].reading if tables else reading).naming_errors():
            error = names.not_found(present, asked, role)
            raise (
                error if tables else InputError(f"{error}; vertices' numbers come from --vertices")
            )
    return None
