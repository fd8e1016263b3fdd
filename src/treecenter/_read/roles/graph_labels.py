"""What a graph's vertices go by: their keys, or the attribute that the user names."""

import numpy as np

from ..._model.labels import Labels, Objects
from ..._model.words import quote
from ..columns import names, vocabulary
from ..columns.table import Table
from ..reading import Reading


def chosen_labels(keys: Labels, nodes: Table, reading: Reading) -> Labels:
    asked = reading.options.id_column
    if asked is not None and not (reading.has_tables and names.find(nodes.names, asked) is None):
        return _from_attribute(nodes, names.named(nodes.names, asked, "id"), reading)
    for column in names.matching(nodes.names, f"id|{vocabulary.ROLES['id'][-1]}"):
        values = nodes.load(column)
        texts = list(map(str, values))
        if texts == list(map(str, keys.take(np.arange(len(keys))))):
            nodes.taken.add(column)
            continue
        # A file's keys may be mere numbering. A graph in memory has those that its owner chose.
        is_usable = None not in values and len(set(texts)) == len(texts)
        if reading.format and is_usable and names.bare(nodes.names[column]) != "id":
            reading.warn(
                f"vertices go by their keys, such as {quote(keys.one(0))}, and not by "
                f"{nodes.title(column)}, such as {quote(texts[0])}; for that, give "
                f"--id {nodes.names[column]} (Python: id_column=)"
            )
            break
    return keys


def _from_attribute(nodes: Table, column: int, reading: Reading) -> Labels:
    seen: dict[str, int] = {}
    for row, value in enumerate(nodes.load(column)):
        if value is None:
            raise nodes.error(row, column, "the label is missing; fill it in")
        if seen.setdefault(str(value), row) != row:
            raise nodes.error(row, column, f"the label {quote(value)} is used twice; rename one")
    nodes.use("id", column, reading)
    return Objects(list(seen))
