"""Columns that give the length of a row's way back, as pgRouting's reverse_cost does."""

import re
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ..._model.errors import InputError
from ..._model.numbers import Floats, Mask
from ..._model.words import listing, option
from ..reading import Reading
from . import names, vocabulary
from .amounts import read_floats
from .table import Table

_SHAPEFILE_NAME = 10  # characters, to which reverse_cost is cut
ALIKE = 1.25  # A road's two ways usually differ by less than this factor,
AKIN = 4.0  # and by less than this on a hill or in the rush hour.
# A mark that closes a way is one of these round numbers or a huge one, far beyond the other costs.
_ROUND = [10.0**power - less for power in range(5, 9) for less in (0, 1)]
_HUGE = 999_999_999
_TIMES_THE_USUAL, _TIMES_THE_OTHER_WAY = 1000, 10


class Twins(NamedTuple):
    there: int | None  # None where no other column has the matching name
    back: int


def way_columns(table: Table) -> list[Twins]:
    """Each column that is named as a way back, with that of the way there."""
    found = []
    for back, name in enumerate(table.names):
        if back in table.doubted:
            continue
        stem = names.bare(without_mark(vocabulary.BACKWARD, name))
        if stem == names.bare(name):
            found += [Twins(there, back) for there in _mirror_images(table, name)]
            continue
        is_cut = len(name) == _SHAPEFILE_NAME and bool(stem)
        twins = [i for i, other in enumerate(table.names) if stem in _stems(other)]
        twins += [
            i for i, other in enumerate(table.names) if is_cut and _stems(other)[0].startswith(stem)
        ]
        found.append(Twins(next((i for i in twins if i != back), None), back))
    return found


def _mirror_images(table: Table, name: str) -> list[int]:
    """For a name that is not parted into words: ABTIME for BATIME, and LENFT for LENTF."""
    other = re.sub("^(?:ba|tf)|(?:ba|tf)$", lambda mark: mark[0][::-1], name.casefold(), count=1)
    if other == name.casefold():
        return []
    return [i for i, own in enumerate(table.names) if own.casefold() == other][:1]


def without_mark(mark: str, name: str) -> str:
    """A name's words, without the one that says which way it is for."""
    return re.sub(mark, "", names.parted(name), count=1, flags=re.IGNORECASE).strip("_")


def _stems(name: str) -> tuple[str, str]:
    return names.bare(name), names.bare(without_mark(vocabulary.FORWARD, name))


def cost_columns(table: Table) -> list[Twins]:
    """Those of them that are named as costs, and not as lanes or speeds."""
    alone = names.matching(table.names, vocabulary.REVERSE_COST)
    costs = names.matching(table.names, vocabulary.ANY_COST)
    return [ways for ways in way_columns(table) if ways.back in alone or ways.there in costs]


def paired_costs(table: Table, length: int | None, reading: Reading) -> list[Twins]:
    """The same, where values find the way there if the names do not."""
    pairs = cost_columns(table)
    others = set(names.matching(table.names, vocabulary.ANY_COST)) & set(table.spare())
    others -= {length, *(column for ways in pairs for column in ways)}
    return [
        Twins(_most_alike(table, back, length, sorted(others), reading), back)
        if there is None
        else Twins(there, back)
        for there, back in pairs
    ]


def _most_alike(
    table: Table, back: int, length: int | None, others: list[int], reading: Reading
) -> int | None:
    """The column that agrees best with the way back, or None if none comes near.

    A time never goes with a distance. Where no row runs both ways, names decide, and else the
    lengths will do. So will lengths that close ways themselves.
    """
    scratch, ratios = Reading(reading.options), {}
    words = _words_of_cost(table.names[back])
    for column in others if length is None else [length, *others]:
        own = _words_of_cost(table.names[column])
        if {"time", "distance"} <= own ^ words:
            continue
        with suppress(InputError):  # It holds no plain numbers.
            there, backward = (read_floats(table, i, scratch) for i in (column, back))
            ratio = usual_ratio(there, backward)
            if own & words and (ratio <= AKIN or ratio == np.inf):
                ratios[column] = min(ratio, ALIKE), 0
            elif ratio <= ALIKE or (column == length and (ratio == np.inf or (there < 0).any())):
                ratios[column] = min(ratio, ALIKE), 1
    return min(ratios, key=ratios.__getitem__, default=None)


def _words_of_cost(name: str) -> set[str]:
    """Which of 'cost', 'time' and 'distance' a name speaks of."""
    return {
        word for word, pattern in vocabulary.COST_WORDS.items() if names.matching([name], pattern)
    }


def usual_ratio(there: Floats, back: Floats) -> float:
    """Of a row's longer way to its shorter. Infinite if no row has both."""
    is_two_way = np.logical_and(*are_open(there, back)) & (there > 0) & (back > 0)
    there, back = there[is_two_way], back[is_two_way]
    with np.errstate(over="ignore"):
        return float(np.median(np.maximum(there / back, back / there))) if len(there) else np.inf


def way_back_of(table: Table, column: int, reading: Reading) -> int | None:
    """The column that goes with this column of lengths, if rows are read with direction."""
    if not reading.options.directed:
        return None
    if reading.options.reverse_length is not None:
        return names.named(table.names, reading.options.reverse_length, "length of the way back")
    found = [ways.back for ways in way_columns(table) if ways.there == column]
    found = found or [
        back for there, back in paired_costs(table, column, reading) if there == column
    ]
    if len(found) > 1:
        raise InputError(
            f"the columns {listing([table.names[i] for i in found])} could each be the length of "
            f"the way back; choose one with {option('reverse_length')}"
        )
    return found[0] if found else None


def are_open(there: Floats, back: Floats) -> tuple[Mask, Mask]:
    """A way is closed by a cost that is negative or missing, or by a mark such as 1000000."""
    costs = np.array([there, back])
    positive = np.where(costs > 0, costs, np.inf)
    least = positive.min(axis=0)
    usual = float(np.median(least[least < np.inf])) if (least < np.inf).any() else 0.0
    is_far = (costs / _TIMES_THE_USUAL > usual) | (costs / _TIMES_THE_OTHER_WAY > least)
    marks = costs[is_far & (np.isin(costs, _ROUND) | (costs >= _HUGE))]
    along, against = (costs >= 0) & (costs < np.inf) & ~np.isin(costs, marks)
    return along, against
