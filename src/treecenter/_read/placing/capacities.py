"""The sites' capacities, from a column of their own tables, or else of the vertices'."""

from collections.abc import Sequence

import numpy as np

from ..._model.errors import InputError
from ..._model.labels import Label, Labels
from ..._model.numbers import Floats, Indices
from ..._model.words import count, listing, quote
from ..columns import names, vocabulary
from ..columns.amounts import read_floats
from ..reading import Reading
from .placed import Placed

# By keyword, and the later overrule the earlier. Each row of the last three is a site.
_SOURCES = ("attributes", "customers", "site_table", "candidates", "vertices", "existing")


def capacities_of(tables: Sequence[tuple[str, Placed]], labels: Labels, reading: Reading) -> Floats:
    """By id, with NaN where none is given. Each table comes with its keyword."""
    found, sources = np.full(len(labels), np.nan), []
    for keyword in _SOURCES:
        ids, values = [], []
        for placed in (placed for own, placed in tables if own == keyword):
            with placed.reading.naming_errors():
                if (column := names.find(placed.table.names, reading.capacity)) is not None:
                    ids.append(placed.ids)
                    values.append(_read(placed, column, keyword in _SOURCES[3:], reading))
                    sources.append((placed.table, column))
        if ids:
            own = _by_id(np.concatenate(ids), np.concatenate(values), keyword, labels, reading)
            found = np.where(np.isnan(own), found, own)
    if not sources:
        present = list(dict.fromkeys(name for _, placed in tables for name in placed.table.names))
        has = f"theirs are {listing(present, limit=40)}" if present else "no such table is given"
        raise InputError(
            f"no table of sites or vertices has a column {quote(reading.capacity)} for the "
            f"capacity; {has}. Give one number for all sites, or the sites as a table with that "
            "column"
        )
    for table, column in sources:
        table.use("capacity", column, reading)
    return found


def by_label(capacity: Floats, labels: Labels) -> dict[Label, float]:
    ids = np.flatnonzero(~np.isnan(capacity))
    return dict(zip(labels.take(ids), capacity[ids].tolist(), strict=True))


def _read(placed: Placed, column: int, is_needed: bool, reading: Reading) -> Floats:
    """For each of the placed rows."""
    table, rows = placed.table, np.arange(placed.table.size)[placed.rows]
    values = read_floats(table, column, placed.reading)[rows]
    if len(wrong := rows[~(values >= 0) if is_needed else values < 0]):
        cell = table.cell(int(wrong[0]), column)
        problem = "is missing" if cell in (None, "") else f"{quote(cell)} is no number from 0 up"
        raise table.error(
            int(wrong[0]), column, f"the capacity {problem}; give one, or inf for no limit"
        )
    unit = table.units.get(column) or names.unit_in(table.names[column])
    return values * _to_unit_of_demand(unit, reading)


def _to_unit_of_demand(unit: str | None, reading: Reading) -> float:
    other = reading.units.get("demand") or reading.real_demand_unit
    if not unit or not other or unit == other:
        return 1.0
    if {unit.casefold(), other.casefold()} <= vocabulary.WATTS.keys():
        reading.warn(f"capacities in {unit} were converted to {other}, as the demands are")
        return vocabulary.WATTS[unit.casefold()] / vocabulary.WATTS[other.casefold()]
    reading.warn(f"capacities in {unit} are filled by demands in {other}; convert one of them")
    return 1.0


def _by_id(ids: Indices, values: Floats, keyword: str, labels: Labels, reading: Reading) -> Floats:
    """Of several candidates at one vertex, one is built. Sites that stand there all serve."""
    ids, values = ids[~np.isnan(values)], values[~np.isnan(values)]
    found, uses = np.zeros(len(labels)), np.bincount(ids, minlength=len(labels))
    (np.maximum if keyword == "candidates" else np.add).at(found, ids, values)
    if shared := int(np.count_nonzero(uses > 1)):
        effect = "the largest counts" if keyword == "candidates" else "they add up"
        reading.warn(
            f"{count(shared, 'site has', 'sites have')} several rows with a capacity, such as "
            f"{quote(labels.one(int(uses.argmax())))}: {effect}"
        )
    return np.where(uses > 0, found, np.nan)
