"""The ids and names that a table gives its sites. They stay with the vertices that those go to."""

import re
import unicodedata

import numpy as np

from ..._model.labels import Label, is_missing
from ..._model.origin import OwnName
from ..columns import names, vocabulary
from ..columns.amounts import read_floats
from ..columns.table import Table, as_list
from ..edge_list import EdgeList
from ..reading import not_found
from .placed import Placed

_LONGEST_NAME = 200  # characters
_CODE = re.compile(r"[^\W\d_]+[_/-]?\d[\w/-]*")  # letters and then digits, as in H002


def note_own_names(placed: Placed, kind: str, edges: EdgeList) -> None:
    """Of several rows at one vertex, that of the largest capacity counts, or else the first."""
    table, reading = placed.table, placed.reading
    if kind == "existing" and placed.by == "place":  # A candidate nearby is another site.
        for v in placed.ids.tolist():
            edges.own_names.pop(v, None)
    if not table.headed and names.find(table.names, reading.options.name_column) is None:
        return
    as_labels = table.roles.get(f"{kind} ids")  # where the points became vertices
    spare = [*table.suspects(), *([] if as_labels is None else [as_labels])]
    name_column = _name_column(placed, spare)
    id_column = _id_column(placed, [column for column in spare if column != name_column])
    if name_column is None and id_column is None:
        return
    rows, ids, texts = np.arange(table.size)[placed.rows], None, None
    if id_column is not None:
        ids = _as_ids(as_list((table.text or table.load)(id_column)), bool(reading.format))
        if id_column != as_labels:
            table.use(f"{kind} own ids", id_column, reading)
    if name_column is not None:
        texts = list(map(_as_text, as_list(table.load(name_column))))
        table.use(f"{kind} names", name_column, reading)

    order = np.arange(len(rows))
    room = None if reading.capacity is None else names.find(table.names, reading.capacity)
    if room is not None:
        with reading.naming_errors():
            order = np.argsort(-read_floats(table, room, reading)[rows], kind="stable")
    vertices, first = np.unique(placed.ids[order], return_index=True)
    labels = edges.labels.take(vertices)
    for v, label, row in zip(vertices.tolist(), labels, rows[order[first]].tolist(), strict=True):
        own_id = None if ids is None or str(ids[row]) == str(label) else ids[row]
        if (name := "" if texts is None else texts[row]) or own_id is not None:
            edges.own_names[v] = OwnName(own_id, name)


def _id_column(placed: Placed, spare: list[int]) -> int | None:
    """One that is called the id may repeat a value or lack one. Any other must not."""
    table = placed.table
    asked = names.find(table.names, placed.reading.options.id_column)
    for column in (asked, *names.matching(table.names, vocabulary.SITE_ID)):
        if column in spare:
            return column
    others = [table.named_index, *_called_ids(table), table.index, *_likely_ids(table)]
    if placed.by == "key":  # The label is known to the user, and a mere count adds nothing.
        counters = names.matching(table.names, vocabulary.ROW_NUMBER)
        others = [column for column in others if column not in counters]
    for column in others:
        is_free = column in spare or (column == table.index and placed.by == "place")
        if column is not None and is_free:
            cells = list(map(_as_text, as_list((table.text or table.load)(column))))
            if all(cells) and len(set(cells)) == len(cells):
                return column
    return None


def _name_column(placed: Placed, spare: list[int]) -> int | None:
    """As asked; or one with a usual heading; or else the only one of mostly distinct words."""
    table, asked = placed.table, placed.reading.options.name_column
    if asked is not None:
        found = names.find(table.names, asked)
        # A column's number may be meant for another table, and here be that of a coordinate.
        is_coordinate = placed.by == "place" and found in table.taken and found not in spare
        if found is not None and not (is_coordinate and str(asked).isdigit()):
            return found
        if found is None and len(table.names) > 1:
            placed.reading.warn(str(not_found(table.names, asked, "sites' names")))
    own_names, *others = (names.matching(table.names, own) for own in vocabulary.SITE_NAMES)
    if placed.key in own_names:
        return None  # The labels are the names.
    ids = _called_ids(table) + _likely_ids(table)
    worded = [column for column in spare if _has_words(table, column)]
    distinct = [i for i in worded if i not in ids and _are_distinct(table.sample(i))]
    usual = [column for column in own_names if column in worded]
    usual += [column for columns in others for column in columns if column in distinct]
    if usual:
        return usual[0]
    return distinct[0] if len(distinct) == 1 and _could_be_names(table, distinct[0]) else None


def _called_ids(table: Table) -> list[int]:
    joined = names.matching(table.names, f"{vocabulary.SITE_ID}|{vocabulary.JOINED_ID}")
    last_words = map(names.last_word, map(names.parted, table.names))
    return [i for i, word in enumerate(last_words) if word == "id" or i in joined]


def _likely_ids(table: Table) -> list[int]:
    """Columns of codes under any name that ends in 'id'."""
    return [
        column
        for column in names.matching(table.names, r"\w*id")
        if all(_CODE.fullmatch(_as_text(cell)) for cell in table.sample(column))
    ]


def _could_be_names(table: Table, column: int) -> bool:
    """Unlike notes, every row has one; and unlike prices, they are mostly letters."""
    texts = list(map(_as_text, as_list(table.load(column))))
    # Many scripts write their vowels as marks, which `str.isalpha` does not count.
    letters = sum(unicodedata.category(sign)[0] in "LM" for text in texts for sign in text)
    return table.size > 2 and all(texts) and 2 * letters > sum(map(len, texts))


def _has_words(table: Table, column: int) -> bool:
    texts = [cell for cell in table.sample(column) if isinstance(cell, str)]
    return column != table.shapes and any(letter.isalpha() for text in texts for letter in text)


def _are_distinct(sample: list[object]) -> bool:
    """Unlike the few words of a status or a type."""
    return len(set(map(str, sample))) > 0.8 * len(sample)


def _as_ids(cells: list[object], is_from_a_file: bool) -> list[Label]:
    """Text, as labels from a file are. Whole numbers in a frame stay numbers."""
    whole = [int(cell) if isinstance(cell, float) and cell.is_integer() else cell for cell in cells]
    return [cell if type(cell) is int and not is_from_a_file else _as_text(cell) for cell in whole]


def _as_text(cell: object) -> str:
    text = "" if is_missing(cell) else str(cell).strip()[:_LONGEST_NAME]
    return text.encode(errors="replace").decode()  # A lone surrogate cannot be written.
