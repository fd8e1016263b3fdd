"""Columns that give the length of a row's way back, as pgRouting's reverse_cost does."""

import re
from typing import NamedTuple

import numpy as np

from ..._model.errors import InputError
from ..._model.numbers import Floats, Mask
from ..._model.words import listing, option
from ..reading import Reading
from . import names, vocabulary
from .table import Table

_SHAPEFILE_NAME = 10  # characters, to which reverse_cost is cut
_FAR_BEYOND = 1000  # times the usual cost
_MARKS = [10.0**power - less for power in range(5, 9) for less in (0, 1)]  # and all beyond these


class Twins(NamedTuple):
    there: int | None  # None where no other column has the matching name
    back: int


def way_columns(table: Table) -> list[Twins]:
    """Each column that is named as a way back, with that of the way there."""
    found = []
    for back, name in enumerate(table.names):
        stem = names.bare(without_mark(vocabulary.BACKWARD, name))
        if stem == names.bare(name) or back in table.doubted:
            continue
        is_cut = len(name) == _SHAPEFILE_NAME and bool(stem)
        twins = [i for i, other in enumerate(table.names) if stem in _stems(other)]
        twins += [
            i for i, other in enumerate(table.names) if is_cut and _stems(other)[0].startswith(stem)
        ]
        found.append(Twins(next((i for i in twins if i != back), None), back))
    return found


def without_mark(mark: str, name: str) -> str:
    """A name's words, also those of camel case, without the one that says which way it is for."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_", name[:200])
    return re.sub(mark, "", words, count=1, flags=re.IGNORECASE).strip("_")


def _stems(name: str) -> tuple[str, str]:
    return names.bare(name), names.bare(without_mark(vocabulary.FORWARD, name))


def cost_columns(table: Table) -> list[Twins]:
    """Those of them that are named as costs, and not as lanes or speeds."""
    alone = names.matching(table.names, vocabulary.REVERSE_COST)
    costs = names.matching(table.names, vocabulary.ANY_COST)
    return [ways for ways in way_columns(table) if ways.back in alone or ways.there in costs]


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


def are_open(there: Floats, back: Floats) -> tuple[Mask, Mask]:
    """A way is closed by a cost that is negative or missing, or by a mark such as 1000000."""
    least = np.minimum(*(np.where(cost > 0, cost, np.inf) for cost in (there, back)))
    usual = float(np.median(least[least < np.inf])) if (least < np.inf).any() else 0.0

    def is_open(cost: Floats) -> Mask:
        is_mark = (np.isin(cost, _MARKS) | (cost >= 10 * max(_MARKS) - 1)) & (
            cost > _FAR_BEYOND * usual
        )
        return np.asarray((cost >= 0) & (cost < np.inf) & ~is_mark)

    return is_open(there), is_open(back)
