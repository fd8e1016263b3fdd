"""Rows that are marked as out of service."""

import re

import numpy as np

from ..._model.errors import InputError
from ..._model.numbers import Mask
from ..._model.words import count, listing
from ..reading import Reading
from . import names, vocabulary
from .table import Table, as_list


def live_rows(table: Table, reading: Reading) -> Mask | None:
    """Which rows count, or None if all do. A mark that could mean either is left to the user."""
    if not table.headed or not reading.wants("status"):
        return None
    live = np.ones(table.size, bool)
    any_name = f"{vocabulary.LIVE}|{vocabulary.DEAD}|{vocabulary.STATUS}"
    for column in names.matching(table.names, any_name):
        cells = [str(cell).strip().casefold() for cell in as_list(table.load(column))]
        dead_words = _dead_words(table.names[column], set(cells))
        dead = np.fromiter(map(dead_words.__contains__, cells), bool, len(cells))
        if dead.all():
            reading.warn(f"{table.title(column)} puts every row out of service, and was ignored")
        elif dead.any():
            live &= ~dead
            rows = count(int(dead.sum()), "row")
            table.use("status", column, reading)
            reading.used["status"] += f", which leaves out {rows}"
            reading.warn(
                f"left out {rows} that {table.title(column)} marks as out of service (first: "
                f"{table.place(int(dead.argmax()))}); to keep all, use --ignore status"
            )
        _warn_of_doubt(table, column, set(cells) - dead_words, reading)
    if not live.any():
        raise InputError("every row is marked as out of service; to keep all, use --ignore status")
    return None if live.all() else live


def _dead_words(name: str, words: set[str]) -> set[str]:
    """Those of a column's words that surely put a row out of service."""
    if names.matching([name], vocabulary.LIVE):
        return vocabulary.NO
    if names.matching([name], vocabulary.DEAD):
        return vocabulary.YES
    is_flag = words <= vocabulary.YES | vocabulary.NO
    if is_flag and names.matching([name], vocabulary.NUMERIC_STATUS):
        return vocabulary.NO
    return {word for word in words if re.fullmatch(vocabulary.DEAD_WORD, word)}


def _warn_of_doubt(table: Table, column: int, words: set[str], reading: Reading) -> None:
    is_switch = bool(words & vocabulary.YES and words & vocabulary.NO)
    if len(words) > 1 and (is_switch or words & vocabulary.DOUBTFUL_WORDS):
        reading.warn(
            f"rows count whether {table.title(column)} says {listing(sorted(words), limit=5)}; "
            "remove any that carry nothing, or use --ignore status"
        )
