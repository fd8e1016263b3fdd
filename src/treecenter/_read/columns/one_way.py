"""Columns that say which way each row may be travelled."""

import re
import shlex

import numpy as np

from ..._model.errors import InputError
from ..._model.numbers import Mask
from ..._model.words import listing, quote
from ..reading import Reading
from . import names, vocabulary
from .table import Table

# Whether a row is open from its source to its target, and whether it is open back.
_ALONG, _AGAINST, _BOTH, _NEITHER = (True, False), (False, True), (True, True), (False, False)


def claim_one_way_column(table: Table, reading: Reading) -> None:
    """Give it its role at once, so that its codes are not taken for lengths."""
    if (column := _one_way_column(table, reading)) is not None:
        table.roles["direction"] = column
        table.taken.add(column)


def _one_way_column(table: Table, reading: Reading) -> int | None:
    """As asked for, or by its name, or else by words that mean nothing but a direction."""
    if reading.options.oneway_column is not None:
        return names.named(table.names, reading.options.oneway_column, "direction")
    suspects = table.suspects()

    def named(pattern: str) -> list[int]:
        return [i for i in names.matching(table.names, pattern) if i in suspects]

    found = named("oneway") or named(f"{vocabulary.ONE_WAY}|{vocabulary.TWO_WAY}")
    found = found or [i for i in suspects if has_one_way_word(table, i)]
    if len(found) > 1:  # osm2pgrouting has the same twice, in words and in codes of its own.
        found = [i for i in found if not table.looks_numeric(i)] or found
    if len(found) > 1:
        raise InputError(
            f"the columns {listing([table.names[i] for i in found])} could each say which rows "
            "are one-way; choose one with --oneway (Python: oneway_column=)"
        )
    return found[0] if found else None


def has_one_way_word(table: Table, column: int) -> bool:
    """Codes count only under a name such as Dir."""
    if has_direction_codes(table, column) and is_named_direction(table.names[column]):
        return True
    return any(re.fullmatch(vocabulary.ONE_WAY_WORD, word) for word in _words(table, column))


def has_direction_codes(table: Table, column: int) -> bool:
    """HERE's letters F, T and B, or TransCAD's 1, -1 and 0."""
    words = _words(table, column)
    are_letters = {"b", "f", "t"} <= words <= {"b", "f", "t", "n"}
    return are_letters or {"0", "-1"} <= words <= {"0", "1", "-1"}


def is_named_direction(name: str) -> bool:
    return names.has_word(name, vocabulary.DIRECTION)


def _words(table: Table, column: int) -> set[str]:
    return {names.plain(cell).casefold() for cell in table.sample(column)}


def open_ways(table: Table, column: int, is_strict: bool) -> tuple[Mask, Mask]:
    """Which rows may be travelled from their source to their target, and which back.

    Unless `is_strict`, a word that is not known closes nothing.
    """
    from .evidence import Evidence

    written, of_row = Evidence(table).words(column)
    written = [names.plain(word) for word in written]
    if {"T", "F"} & set(written) and set(written) <= {"T", "F", "N", ""}:
        raise InputError(
            f"in {table.title(column)}, T and F could mean true and false, or to and from as in "
            "Geofabrik's files; write yes and no, or TF and FT"
        )
    words = [word.casefold() for word in written]
    meanings = _meanings(table.names[column], set(words))
    if is_strict and (unknown := [i for i, word in enumerate(words) if word not in meanings]):
        row = int(np.isin(of_row, unknown).argmax())
        raise table.error(
            row,
            column,
            f"{quote(written[of_row[row]])} is no direction; write yes, no, or -1 for a row that "
            f"runs from its target. If the column says something else, give --ignore-column "
            f"{shlex.quote(table.names[column])}, or name another with --oneway",
        )
    along, against = np.array([meanings.get(word, _BOTH) for word in words])[of_row].T
    return along, against


def _meanings(name: str, words: set[str]) -> dict[str, tuple[bool, bool]]:
    """A letter means what the column's other words make of it."""
    meanings = dict.fromkeys(vocabulary.BOTH_WAYS, _BOTH) | dict.fromkeys(vocabulary.YES, _ALONG)
    if names.matching([name], vocabulary.TWO_WAY):
        meanings |= dict.fromkeys(vocabulary.YES, _BOTH)
        meanings |= dict.fromkeys({*vocabulary.NO, ""}, _ALONG)
    meanings |= dict.fromkeys(vocabulary.ALONG, _ALONG) | {"reversible": _NEITHER}
    meanings |= dict.fromkeys(vocabulary.AGAINST, _AGAINST)
    if words & {"ft", "tf"}:  # Esri
        meanings["n"] = _NEITHER
    if "b" in words:  # Geofabrik and HERE
        meanings |= {"f": _ALONG, "t": _AGAINST, "n": _NEITHER}
    return meanings
