"""The ids and names that a table gives its sites. They stay with the vertices that those go to."""

import numpy as np

from ..._model.labels import Label, is_missing
from ..._model.origin import OwnName
from ..columns import names, vocabulary
from ..columns.amounts import read_floats
from ..columns.table import Table, as_list
from ..edge_list import EdgeList
from .placed import Placed

_LONGEST_NAME = 200  # characters


def note_own_names(placed: Placed, kind: str, edges: EdgeList) -> None:
    """Of several rows at one vertex, that of the largest capacity counts, or else the first."""
    table, reading = placed.table, placed.reading
    rows = np.arange(table.size)[placed.rows]
    ids, texts = placed.own_ids or _ids_beside_the_key(placed, kind), _names(placed, kind)
    if ids is None and texts is None:
        return
    order = np.arange(len(rows))
    if (
        reading.capacity is not None
        and (room := names.find(table.names, reading.capacity)) is not None
    ):
        with reading.naming_errors():
            order = np.argsort(-read_floats(table, room, reading)[rows], kind="stable")
    vertices, first = np.unique(placed.ids[order], return_index=True)
    labels = edges.labels.take(vertices)
    for v, label, row in zip(vertices.tolist(), labels, rows[order[first]].tolist(), strict=True):
        own_id = None if ids is None or str(ids[row]) == str(label) else ids[row]
        if (name := "" if texts is None else texts[row]) or own_id is not None:
            edges.own_names[v] = OwnName(own_id, name)


def _ids_beside_the_key(placed: Placed, kind: str) -> list[Label] | None:
    """As in a table with the columns id and node."""
    table = placed.table
    counters = names.matching(table.names, vocabulary.ROW_NUMBER)
    for column in names.matching(table.names, f"id|{vocabulary.SITE}"):
        if table.headed and column in table.suspects() and column not in counters:
            cells = as_list((table.text or table.load)(column))
            if all(map(_as_text, cells)) and len(set(map(str, cells))) == len(cells):
                table.use(f"{kind} ids", column, placed.reading)
                return list(map(str, cells)) if placed.reading.format else cells
    return None


def _names(placed: Placed, kind: str) -> list[str] | None:
    """From a column with a usual name, or else from the only one of mostly distinct words."""
    table = placed.table
    spare = [column for column in table.suspects() if table.headed and _has_words(table, column)]
    usual = (names.matching(table.names, pattern) for pattern in vocabulary.SITE_NAMES)
    found = [column for columns in usual for column in columns if column in spare]
    distinct = [column for column in spare if _are_distinct(table.sample(column))]
    if not found and len(distinct) != 1:
        return None
    table.use(f"{kind} names", column := (found or distinct)[0], placed.reading)
    return list(map(_as_text, as_list(table.load(column))))


def _has_words(table: Table, column: int) -> bool:
    texts = [cell for cell in table.sample(column) if isinstance(cell, str)]
    return column != table.shapes and any(letter.isalpha() for text in texts for letter in text)


def _are_distinct(sample: list[object]) -> bool:
    """Unlike the few words of a status or a type."""
    return len(set(map(str, sample))) > max(0.8 * len(sample), 2)


def _as_text(cell: object) -> str:
    return "" if is_missing(cell) else str(cell).strip()[:_LONGEST_NAME]
