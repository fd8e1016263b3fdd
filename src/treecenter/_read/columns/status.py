"""Rows that are marked as out of service."""

import re
import shlex
from collections.abc import Iterable
from itertools import compress

import numpy as np

from ..._model.errors import InputError
from ..._model.numbers import Mask
from ..._model.words import count, listing, option, quote
from ..reading import Reading
from . import names, vocabulary
from .table import Table


def live_rows(table: Table, reading: Reading) -> Mask | None:
    """Which rows count, or None if all do. A mark that could mean either is left to the user."""
    live = ~_excluded_rows(table, reading)
    is_wanted = table.headed and reading.wants("status")
    for column in names.matching(table.names, vocabulary.ANY_STATUS) if is_wanted else ():
        cells = _cells(table, column)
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
        if dead.any() or dead_words:
            table.taken.add(column)
        warn_of_words(table, column, set(compress(cells, live)) - dead_words, reading)
    if not live.any():
        raise InputError("every row is marked as out of service; to keep all, use --ignore status")
    return None if live.all() else live


def _cells(table: Table, column: int) -> list[str]:
    """As a warning shows them, so that its cure fits."""
    from .evidence import Evidence

    words, of_row = Evidence(table).words(column)
    plain = np.array([names.plain(word).casefold() for word in words], object)
    return list(plain[of_row])


def _excluded_rows(table: Table, reading: Reading) -> Mask:
    """Those that the user leaves out by a column's value."""
    excluded = np.zeros(table.size, bool)
    for rule in reading.options.exclude:
        starts = (own for own in table.names if rule.startswith(f"{own}="))  # It may hold a '='.
        name = max(starts, key=len, default=rule.partition("=")[0])
        value = names.plain(rule[len(name) + 1 :]).casefold()
        column = names.named(table.names, name, "rows to exclude")
        cells = np.array(_cells(table, column), object)
        is_out = cells != "" if value == "*" else cells == value
        if not is_out.any():
            reading.warn(f"--exclude {quote(rule)} fits no row; check the value")
        excluded |= is_out
        reading.used["excluded"] = count(int(excluded.sum()), "row")
    if table.size and excluded.all():
        raise InputError(f"every row is left out; check {option('exclude')}")
    return excluded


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


def warn_of_words(table: Table, column: int, values: Iterable[str], reading: Reading) -> None:
    """All rows count, though the column's name or its words suggest that some should not."""
    words = {word.casefold() for word in values}
    if len(words) < 2 or column in table.doubted:
        return
    name = [table.names[column]]
    is_switch = words & vocabulary.YES and words & vocabulary.NO
    if (
        names.matching(name, vocabulary.LIKELY_STATUS)
        or (is_switch and names.matching(name, vocabulary.STATUS))
        or words & vocabulary.DOUBTFUL_WORDS
        or words >= {"nc", "no"}  # normally closed, and normally open
        or any(re.fullmatch(vocabulary.DEAD_WORD, word) for word in words)
    ):
        table.doubted.add(column)
        reading.warn(
            f"rows count whether {table.title(column)} says {listing(sorted(words), limit=5)}; "
            f"{cure(table, column, ['VALUE'], reading)}"
        )


def cure(table: Table, column: int, values: list[str], reading: Reading) -> str:
    """For a column whose values may mark rows that should not count."""
    name, without = table.names[column], "remove such rows"
    if reading.lists_edges:
        rules = (f"--exclude {shlex.quote(f'{name}={value}')}" for value in values)
        without = f"leave such rows out with {' '.join(rules)} (Python: exclude=)"
    return (
        f"{without}, or keep all with --ignore-column {shlex.quote(name)} (Python: ignore_column=)"
    )
