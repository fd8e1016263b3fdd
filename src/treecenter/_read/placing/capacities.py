"""The sites' capacities, from a column of their own tables, or else of the vertices'."""

from collections.abc import Sequence

import numpy as np

from ..._model.errors import InputError
from ..._model.labels import Label, Labels
from ..._model.numbers import TOLERANCE, Floats, Indices, Mask, tolerance_of
from ..._model.words import count, listing, option, quote
from ..columns import names, vocabulary
from ..columns.amounts import read_floats
from ..reading import Reading
from .placed import Placed

# Tables by keyword, the earlier first; `assign` calls its sites "vertices". Each row of the first
# three is a site, and needs a capacity.
_OF_SITES = ("existing", "vertices", "candidates")
_OTHERS = ("site_table", "customers", "attributes")


def capacities_of(
    tables: Sequence[tuple[str, Placed]],
    sites: dict[str, Indices],
    labels: Labels,
    reading: Reading,
) -> Floats:
    """By id, with NaN where none is given. The tables and the `sites` come with their keywords."""
    found, is_given = np.full(len(labels), np.nan), False
    are_named = "candidates" in sites or "vertices" in sites
    wanted = np.concatenate(list(sites.values())) if are_named else slice(None)
    for keyword in (*_OF_SITES, *_OTHERS):
        if keyword in _OTHERS and is_given and not np.isnan(found[wanted]).any():
            break
        ids, values = [], []
        for placed in (placed for own, placed in tables if own == keyword):
            with placed.reading.naming_errors():
                column = names.find(placed.table.names, reading.capacity)
                is_namesake = is_given and placed.table.roles.get("demand") == column
                if column is not None and not is_namesake:
                    ids.append(placed.ids)
                    values.append(_read(placed, column, keyword in _OF_SITES, reading))
        if ids:
            own = _by_id(np.concatenate(ids), np.concatenate(values), keyword, labels, reading)
            if keyword == "candidates":
                _doubt_borrowing(tables, np.isnan(found) & ~np.isnan(own), labels)
            found, is_given = np.where(np.isnan(found), own, found), True
    if not is_given:
        present = {name: None for _, placed in tables for name in placed.table.names if name}
        has = f"theirs are {listing(list(present), limit=40)}" if present else "none is given"
        raise InputError(
            f"no table of sites or vertices has a column {quote(reading.capacity)} for the "
            f"capacity; {has}. Give one number for all sites, or a table of the sites with that "
            f"column, as with {option('candidates')}"
        )
    return found


def _doubt_borrowing(tables: Sequence[tuple[str, Placed]], is_new: Mask, labels: Labels) -> None:
    """A table of existing sites that is more than a list may have its own, by another name."""
    for placed in (placed for keyword, placed in tables if keyword == "existing"):
        if len(own := placed.ids[is_new[placed.ids]]) and len(placed.table.names) > 1:
            placed.reading.warn(
                f"it has no column {quote(placed.reading.capacity)}, so the existing site "
                f"{quote(labels.one(own[0]))} has the capacity of the candidate there; if it has "
                "another, add that column"
            )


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
    if tolerance_of(table.load(column)) > TOLERANCE:  # Take the decimals that they stand for.
        values = values.astype(np.float32).astype(str).astype(np.float64)
    table.use("capacity", column, reading)
    unit = table.units.get(column) or names.unit_in(table.names[column])
    return values * _to_unit_of_demand(unit, reading)


def _to_unit_of_demand(unit: str | None, reading: Reading) -> float:
    other = reading.units.get("demand") or reading.units.get("real_demand")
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
