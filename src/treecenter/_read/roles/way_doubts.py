"""With direction: say where the input may mean other ways than those that were read."""

from ..._model.numbers import Mask
from ..._model.words import count, listing, percent
from ..arcs import largest_strong_part
from ..columns import names, vocabulary
from ..columns.table import Table
from ..edge_list import EdgeList
from ..reading import Reading

_MESH = 1.2  # edges for each vertex. A river that braids has fewer, and a town's streets more.
_CURE = (
    "name it with --oneway or --reverse-length (Python: oneway_column=, reverse_length=); if not, "
    "with --ignore-column"
)


def doubt_other_columns(table: Table, reading: Reading) -> bool:
    """A column that is merely named 'direction' may hold points of the compass, or any code."""
    named = sorted(set(names.matching(table.names, vocabulary.DIRECTION)) & set(table.suspects()))
    found = [column for column in named if 1 < len(set(map(str, table.sample(column)))) <= 3]
    table.doubted.update(found)
    for column in found:
        reading.warn(f"{table.title(column)} went unused. If it says which way rows run, {_CURE}")
    return bool(found)


def doubt_plain_arcs(edges: EdgeList, table: Table, reading: Reading) -> None:
    """Streets that are all read as one-way fall apart, whatever the column that was missed."""
    n, unused = len(edges.labels), [table.names[column] for column in table.suspects()]
    if not unused or len(edges.source) < n:
        return
    size = int(largest_strong_part(n, edges.source, edges.target)[0].sum())
    if size < n / 2 and (size > 1 or len(edges.source) > _MESH * n):
        reading.warn(
            f"every row is read as one-way, and then at most {percent(size / n)} of the vertices "
            f"all reach each other. If one of {listing(unused, limit=10)} says which rows run back "
            f"too, {_CURE}"
        )


def doubt_drawing(edges: EdgeList, is_one_way: Mask, reading: Reading) -> None:
    """Named ends give the direction, and a line that is drawn against them may mean the other."""
    if edges.geometry is None or (lines := edges.geometry.lines) is None:
        return
    if (is_against := is_one_way & (lines.source != edges.source)).any():
        reading.warn(
            f"{count(int(is_against.sum()), 'one-way line is', 'one-way lines are')} drawn from "
            f"the target to the source (first: {edges.place(int(is_against.argmax()))}). The named "
            "ends give the direction; if that is wrong, name others, or give a layer without them"
        )
