"""Columns that give the length of a row's way back, as pgRouting's reverse_cost does."""

import re
from typing import NamedTuple

from ..._model.errors import InputError
from ..._model.words import listing, option
from ..reading import Reading
from . import names, vocabulary
from .table import Table


class Ways(NamedTuple):
    there: int | None  # None where no other column has the matching name
    back: int


def way_columns(table: Table) -> list[Ways]:
    """Each column that is named as a way back, with that of the way there."""
    found = []
    for back, name in enumerate(table.names):
        stem = _without(vocabulary.BACKWARD, name)
        if stem == names.bare(name) or back in table.doubted:
            continue
        twins = (i for i, other in enumerate(table.names) if i != back and _has_stem(other, stem))
        found.append(Ways(next(twins, None), back))
    return found


def _without(mark: str, name: str) -> str:
    return names.bare(re.sub(mark, "", name[:200], count=1, flags=re.IGNORECASE))


def _has_stem(name: str, stem: str) -> bool:
    return stem in (names.bare(name), _without(vocabulary.FORWARD, name))


def cost_columns(table: Table) -> list[Ways]:
    """Those of them that are named as costs, and not as lanes or speeds."""
    costs = names.matching(table.names, vocabulary.REVERSE_COST)
    return [ways for ways in way_columns(table) if ways.back in costs]


def way_back_of(table: Table, column: int, reading: Reading) -> int | None:
    """The column that goes with this column of lengths, if rows are read with direction."""
    if not reading.options.directed:
        return None
    if reading.options.reverse_length is not None:
        return names.named(table.names, reading.options.reverse_length, "length of the way back")
    found = [ways.back for ways in way_columns(table) if ways.there == column]
    found = found or [ways.back for ways in cost_columns(table) if ways.there is None]
    if len(found) > 1:
        raise InputError(
            f"the columns {listing([table.names[i] for i in found])} could each be the length of "
            f"the way back; choose one with {option('reverse_length')}"
        )
    return found[0] if found else None
