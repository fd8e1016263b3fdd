"""Offsets, demands and coordinates, from a vertex table or from the input's own attributes."""

import re
from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._model.crs import WGS84
from ..._model.errors import InputError
from ..._model.geometry import spans
from ..._model.labels import Labels
from ..._model.numbers import Floats, Indices, Ints
from ..._model.words import count, listing, number, option, quote
from ..columns import names, vocabulary
from ..columns.amounts import read_amounts, read_floats
from ..columns.status import live_rows
from ..columns.table import Table, as_list
from ..reading import Reading, not_found


@dataclass
class VertexTable:
    """Row rows[i] of the table belongs to vertex ids[i]. Several rows for one vertex add up."""

    table: Table
    rows: Indices | slice
    ids: Indices
    reading: Reading
    stray: str = ""  # in words: the rows that name no vertex
    is_own: bool = True  # whether it is a table of its own, and not the network's
    points: tuple[Floats, str | None] | None = None  # from its shapes: by row, and their system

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
        if role == "offset":
            values *= _to_unit_of_length(self.reading)
        else:
            values *= _to_common_unit(self.table, self.reading)
            if self.is_own and (live := live_rows(self.table, self.reading)) is not None:
                values[~live] = 0
            return self._by_id(values, column, n)
        by_id = np.zeros(n)
        np.maximum.at(by_id, self.ids, values[self.rows])
        return by_id

    def _by_id(self, demands: Floats, column: int, n: int) -> Floats:
        by_id = np.bincount(self.ids, demands[self.rows], n).astype(np.float64)
        if default := self.reading.options.default_demand:
            is_left_out = np.ones(n, bool)
            is_left_out[self.ids] = False
            if self.table.noun == "attribute":
                is_left_out[self.ids] = [cell is None for cell in self.table.load(column)]
            by_id[is_left_out] = default
            self.reading.used["demand"] += f", and {number(float(default))} for other vertices"
        return by_id

    def warn_of_unused(self) -> None:
        table = self.table
        known = [*names.of_vertices(table.names), *filter(None, [table.index])]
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

    def coordinates(self, n: int) -> tuple[Floats, str | None] | None:
        """An (x, y) for each vertex, and their reference system if the table tells it."""
        table, xy = self.table, np.full((n, 2), np.nan)
        if self.points is not None:
            xy[self.ids] = self.points[0][self.rows]
            return xy, self.points[1]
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
        return xy, WGS84 if names.is_longitude(table.names[x]) else None

    def _positions(self, xy: Floats) -> tuple[Floats, str | None] | None:
        """NetworkX keeps coordinates as a pair named 'pos'."""
        if self.table.noun != "attribute" or "pos" not in self.table.names:
            return None
        try:
            xy[self.ids] = np.array(self.table.load(self.table.names.index("pos")), float)[:, :2]
        except (TypeError, ValueError, IndexError, OverflowError):
            return None
        return (xy, None) if np.isfinite(xy[self.ids]).all() else None


def _to_unit_of_length(reading: Reading) -> float:
    """The factor for offsets, which are added to lengths."""
    own, other = (reading.units.get(role, "") for role in ("offset", "length"))
    if own == other or not own or not other:
        return 1.0
    if own not in vocabulary.METRES or other not in vocabulary.METRES:
        reading.warn(f"offsets in {own} are added to lengths in {other}; convert one of them")
        return 1.0
    reading.warn(f"offsets in {own} were converted to {other}, as the lengths are")
    return float(f"{vocabulary.METRES[own] / vocabulary.METRES[other]:.14g}")


def _to_common_unit(table: Table, reading: Reading) -> Floats | float:
    """The factors for demands whose rows state their own units."""
    for column in names.matching(table.names, f"(?:demand|load)?{vocabulary.ROLES['unit'][1]}"):
        cells = [str(cell).strip().casefold() for cell in as_list(table.load(column))]
        tally = Counter(cells)
        common = tally.most_common(1)[0][0]
        if tally.keys() <= vocabulary.WATTS.keys():
            reading.units["demand"] = vocabulary.SYMBOLS[common]
            if len(tally) > 1:
                reading.warn(f"demands were converted to {vocabulary.SYMBOLS[common]}")
            return np.array([vocabulary.WATTS[cell] / vocabulary.WATTS[common] for cell in cells])
        if len(tally) > 1 and re.fullmatch(vocabulary.OTHER_UNIT, common):
            reading.warn(f"{table.title(column)} gives the demands several units; convert them")
    return 1.0


def join(table: Table, labels: Labels, reading: Reading) -> VertexTable:
    """Match the rows of a user's vertex table to the vertices, by label."""
    from ..columns.label_columns import LabelColumns, check_listed_once
    from .roles import choose_key
    from .summary_rows import without_totals

    if not table.size:
        raise InputError("the vertex table has no rows")
    text = labels.text()
    column = choose_key(table, text, reading)
    table.use("key", column, reading)
    table = without_totals(table, LabelColumns(table, [column], reading), reading)
    listed = LabelColumns(table, [column], reading)
    listed.require(0)
    own, (own_ids,) = listed.encode()
    rows, ids = _matched(text, own.text(), own_ids, "buses" in reading.used)
    vertices = VertexTable(table, rows, ids, reading)

    if len(own) < table.size and vertices.column("demand") is not None:
        repeated = int(np.bincount(own_ids).argmax())
        reading.warn(
            f"{count(table.size - len(own), 'row')} of a vertex that is listed before, such as "
            f"{quote(own.one(repeated))}: their demands add up"
        )
    elif vertices.column("offset") is not None:
        check_listed_once(own_ids, own, table, column)
    if reading.wants("status") and vertices.column("demand") is None:
        for flag in names.matching(table.names, vocabulary.LIVE):
            if any(str(cell).casefold() in vocabulary.NO for cell in as_list(table.load(flag))):
                reading.warn(
                    f"vertices count whatever {table.title(flag)} says; remove their edges"
                )
    stray = np.flatnonzero(np.bincount(rows, minlength=table.size) == 0)
    if len(stray):
        strangers = np.unique(own_ids[stray])
        vertices.stray = (
            f"no edge touches {count(len(strangers), 'vertex', 'vertices')} of this table: "
            f"{listing(own.take(own_ids[stray[:5]]), len(stray))} "
            f"(first at {table.place(int(stray[0]))}); check the spelling"
        )
    return vertices


def _matched(labels: Any, listed: Any, of_row: Ints, has_phases: bool) -> tuple[Indices, Indices]:
    """Each pair of a row and a vertex that have one label. The trees of a file may share labels."""
    from ..._model import arrow
    from ..columns.label_columns import without_phases, without_point_zero

    labels, listed = without_point_zero([labels, without_phases(listed) if has_phases else listed])
    distinct, (same,) = arrow.encode([listed])
    of_row, of_vertex = same[of_row], arrow.find_labels(labels, distinct)
    ids = np.flatnonzero(of_vertex >= 0)
    by_label = np.argsort(of_row, kind="stable")
    bounds = np.searchsorted(of_row[by_label], np.arange(len(distinct) + 1))
    at, starts = spans(bounds[of_vertex[ids]], bounds[of_vertex[ids] + 1])
    return by_label[at], np.repeat(ids, np.diff(starts))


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
