"""The sites that a user gives: as labels, or as files and tables that list them."""

import os
from collections.abc import Iterator
from dataclasses import replace
from itertools import compress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..._model import arrow
from ..._model.errors import InputError
from ..._model.labels import nearest_label
from ..._model.numbers import NO_POSITIONS, Indices, Mask
from ..._model.words import listing, quote
from ..columns import names
from ..columns.evidence import Evidence
from ..columns.status import cure, warn_of_words
from ..columns.table import Table
from ..dispatch import noted, opened, read_table
from ..edge_list import EdgeList
from ..files.input_file import Located, name_of
from ..options import NUMBERS, Options
from ..reading import Reading
from ..roles.doubts import marking_columns, marks_of
from .own_names import note_own_names
from .place import place
from .placed import Placed

KINDS = {  # by keyword
    "candidates": "candidate",
    "existing": "existing",
    "vertices": "site",
    "site_table": "site",
    "customers": "customer",
}


class SiteWords(NamedTuple):
    """What follows an option on the command line: labels, files, or labels with commas."""

    keyword: str
    flag: str
    words: list[str]
    folder: Path

    def tables(self, labels: arrow.Array, main: Reading) -> Iterator[tuple[Table, Reading]]:
        """A first look at the files, which leaves no trace in the report."""
        for path in (Located(word, self.folder) for word in self.words):
            if os.path.isfile(path):  # noqa: PTH113 (this never raises)
                yield site_table(path, self.keyword, labels, Reading(main.options))

    def have_capacity(self, main: Reading) -> bool:
        """Whether these are the sites to choose from or to use, and a file has their column."""
        tables = () if self.keyword == "existing" else self.tables(arrow.from_strings([]), main)
        return any(names.find(table.names, main.capacity) is not None for table, _ in tables)

    def find(self, edges: EdgeList, reading: Reading, tables: list[tuple[str, Placed]]) -> Indices:
        """The ids that the words name. The files among them are added to `tables`, by keyword."""
        wanted: list[str] = []
        ids = []
        for word, is_label in zip(self.words, _known(self.words, edges.labels.text()), strict=True):
            path = Located(word, self.folder)
            if is_label:
                wanted.append(word)
            elif os.path.exists(path) or os.fspath(path) in reading.streams:  # noqa: PTH110
                placed = place_sites(path, self.keyword, edges, reading)
                tables.append((self.keyword, placed))
                ids.append(placed.ids)
            else:
                wanted += [part.strip() for part in word.split(",") if part.strip()]
        labels, advice = edges.labels.text(), ""
        own = edges.own_ids
        if own is not None and own.labels is not None and _known(wanted, own.labels).any():
            advice = f"{self.flag} takes {own.advice}"
        if unknown := list(compress(wanted, ~_known(wanted, labels))):
            raise InputError(
                f"{self.flag}: there is no {edges.side or 'vertex'} or file "
                f"{listing(unknown, limit=5)}; {advice or edges.labels.hint(unknown[0])}"
            )
        if advice:
            reading.warn(advice)
        named = np.flatnonzero(arrow.find_labels(labels, arrow.from_strings(wanted)) >= 0)
        return np.concatenate([*ids, named])


def _known(wanted: list[str], labels: arrow.Array) -> Mask:
    return arrow.find_labels(arrow.from_strings(wanted), labels) >= 0


def place_sites(source: Any, keyword: str, edges: EdgeList, main: Reading) -> Placed:
    """A file or a table of sites, with the vertex of each row."""
    table, reading = site_table(source, keyword, edges.labels.text(), main)
    if not table.size and table.names == ["1"]:  # An empty list names no site.
        return Placed(table, NO_POSITIONS, NO_POSITIONS, reading, "key")
    placed = place(table, edges, kind := KINDS[keyword], reading)
    if placed.stray and keyword != "site_table":  # That one may list more than the sites.
        raise InputError(f"{reading.name}: {placed.stray}")
    _doubt_marks(placed.table, reading)
    if kind != "customer":
        note_own_names(placed, kind, edges)
    for role in filter(
        reading.used.__contains__, (f"{kind} ids", f"{kind} own ids", f"{kind} names")
    ):
        main.used[role] = reading.used[role]
    return placed


def _doubt_marks(table: Table, reading: Reading) -> None:
    for column in marking_columns(table, reading):
        if column == names.find(table.names, reading.options.name_column):
            continue
        words = marks_of(table, column)[0]
        warn_of_words(table, column, words, reading)
        is_flag = "" in words or not table.looks_numeric(column) or set(words) <= {"0", "1"}
        # Two rows always differ in an address or a name, so a value must repeat.
        most = min(table.size - 1, 3) if table.headed and "" not in words else 3
        if is_flag and 1 < len(words) <= most and column not in table.doubted:
            said = "something or nothing" if "" in words else listing(words)
            reading.warn(
                f"every row is a site, whether the unused {table.title(column)} says {said}; "
                f"if that matters, {cure(table, column, [], reading)}"
            )


def site_table(
    source: Any, keyword: str, labels: arrow.Array, main: Reading
) -> tuple[Table, Reading]:
    given = main.options
    options = Options(encoding=given.encoding, attach=given.attach, crs=given.crs)
    options = replace(options, ignore=(*NUMBERS, *given.ignore), ignore_column=given.ignore_column)
    options = replace(options, name_column=given.name_column)
    if not str(given.id_column).isdigit():  # A column's number is for one table alone.
        options = replace(options, id_column=given.id_column)
    reading = Reading(
        options, name_of(source) or keyword, warnings=main.warnings, lists_edges=False
    )
    reading.paths, reading.streams, reading.tables = main.paths, main.streams, main.tables
    reading.capacity = main.capacity
    with reading.naming_errors():
        file, format = opened(source, reading)
        is_text = format.name in ("csv", "tsv", "edgelist") and b"POINT" not in file.data[:4096]
        bare = _bare_list(file.utf8().decode(), labels) if is_text else None
        table = read_table(file, format, reading) if bare is None else bare
        table = noted(_with_header(table, labels, reading), reading)
        if names.find(table.names, options.id_column) is None:
            reading.options = replace(options, id_column=None)
    return table, reading


def _with_header(table: Table, labels: arrow.Array, reading: Reading) -> Table:
    """The first row of a table without numbers is its header, if only it names no vertex."""
    columns = range(len(table.names))
    if table.headed or table.size < 2 or table.delimiter is None:
        return table
    first, evidence = [str(table.cell(0, i)) for i in columns], Evidence(table)
    found = [evidence.find(i, labels) >= 0 for i in columns[:10]]
    if any(map(names.is_number, first)) or any(is_label[0] for is_label in found):
        return table
    key = int(np.argmax([is_label.sum() for is_label in found]))
    body = replace(table.only(np.arange(1, table.size)), names=first, headed=True, peek=None)
    if names.candidates([first[key]], "id"):
        return body
    is_misspelled = nearest_label(first[key], labels[:20_000].to_pylist()) is not None
    if is_misspelled or 2 * found[key].sum() < table.size:
        return table
    # Plain words in lower case are names of columns, if no label looks like that.
    is_plain = len(first) > 1 and all(cell.isidentifier() and cell.islower() for cell in first)
    if not is_plain or any(str(cell).islower() for cell in body.sample(key)):
        reading.warn(
            f"{table.place(0)} is taken as a header, as {quote(first[key])} is no vertex; if it "
            "should be one, correct it"
        )
    return body


def _bare_list(text: str, labels: arrow.Array) -> Table | None:
    """A text that has a label on each line, or all on one; None for a table."""
    lines = {
        number: line.strip() for number, line in enumerate(text.splitlines(), 1) if line.strip()
    }
    known = _known(list(lines.values()), labels)
    listed = [
        (number, line if is_label else line.strip('"'))
        for (number, line), is_label in zip(lines.items(), known, strict=True)
        if is_label or not line.startswith("#")
    ]
    if not known.any() and any(mark in "".join(lines.values()) for mark in ',;\t"'):
        if len(lines) > 1 or not listed:
            return None
        listed = [(listed[0][0], part.strip()) for part in listed[0][1].split(",")]
    cells = arrow.from_strings([label for _, label in listed])
    if len(cells) == 1 and not known.any() and names.candidates([listed[0][1]], "id"):
        cells = cells[:0]
    return Table(
        ["1"],
        len(cells),
        lambda _: cells,
        lambda row: f"line {listed[row][0]}",
        False,
        delimiter=",",
    )
