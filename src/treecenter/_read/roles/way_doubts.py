"""With direction: say where the input may mean other ways than those that were read."""

import re
from contextlib import suppress

import numpy as np

from ..._model.errors import InputError
from ..._model.numbers import Floats, Mask
from ..._model.words import count, listing, option, percent
from ..arcs import largest_strong_part
from ..columns import names, vocabulary
from ..columns.amounts import read_floats
from ..columns.one_way import has_direction_codes, is_named_direction
from ..columns.table import Table
from ..columns.way_back import AKIN, ALIKE, Twins, are_open, usual_ratio, way_columns
from ..edge_list import EdgeList
from ..reading import Reading

_MESH = 1.2  # edges for each vertex. A river that braids has fewer, and a town's streets more.
_MOST_ROWS = 5000  # So many one-way rows show whether an unused column leaves them out.
_CURE = (
    "name it with --oneway or --reverse-length (Python: oneway_column=, reverse_length=); if not, "
    "with --ignore-column"
)


def doubt_other_columns(table: Table, reading: Reading, by_codes: bool = False) -> bool:
    """A column that is named as a direction; or `by_codes`, any that has the codes of one."""

    def may_say_the_way(column: int) -> bool:
        if by_codes and has_direction_codes(table, column):
            return True
        words = {str(cell).casefold() for cell in table.sample(column)}
        is_named = is_named_direction(table.names[column])
        return is_named and 1 < len(words) <= 3 and not words <= vocabulary.COMPASS

    found = list(filter(may_say_the_way, table.suspects()))
    table.doubted.update(found)
    for column in found:
        reading.warn(f"{table.title(column)} went unused. If it says which way rows run, {_CURE}")
    return bool(found)


def doubt_other_lengths(length: Floats, is_two_way: Mask, table: Table, reading: Reading) -> None:
    """Rows run back at their own length. Say which unused column could hold another.

    Its values are like the lengths, and either its name hints at that, or one-way rows have none.
    """
    one_way, scratch = np.flatnonzero(~is_two_way)[:_MOST_ROWS], Reading(reading.options)
    one_way_table, one_way_length = table.only(one_way), length[one_way]

    def skips_one_way_rows(column: int) -> bool:
        if not len(one_way):
            return False
        back = read_floats(one_way_table, column, scratch)
        return not (are_open(one_way_length, back)[1] & (back > 0)).any()

    for column in table.spare_numbers() if is_two_way.any() else ():
        name = table.names[column]
        with suppress(InputError):  # It holds no plain numbers.
            if not _hints_at_way_back(name) and not skips_one_way_rows(column):
                continue
            back = read_floats(table, column, scratch)
            is_same = np.allclose(back[is_two_way], length[is_two_way])
            if not is_same and usual_ratio(length, back) <= (AKIN if _is_own_cost(name) else ALIKE):
                reading.warn(
                    f"rows run back at their own length, and {table.title(column)} went unused. If "
                    f"it is the length of the way back, name it with {option('reverse_length')}; "
                    "if not, with --ignore-column"
                )


def _hints_at_way_back(name: str) -> bool:
    is_marked = re.search(vocabulary.BACKWARD, names.parted(name), re.IGNORECASE) is not None
    return is_marked or names.has_word(name, vocabulary.PERHAPS_BACKWARD)


def _is_own_cost(name: str) -> bool:
    """Whether it names a cost of the row itself, and not one to a place, as dist_to_school does."""
    return bool(names.matching([name], vocabulary.ANY_COST)) and not names.has_word(name, "to")


def doubt_pairing(
    there: Floats, back: Floats, twins: Twins, table: Table, reading: Reading
) -> None:
    """Two columns that only share a word may be in different units, or for different vehicles."""
    column, twin = twins
    if column is None or reading.options.reverse_length is not None or twins in way_columns(table):
        return
    if ALIKE < (ratio := usual_ratio(there, back)) < np.inf:
        reading.warn(
            f"{table.title(twin)} is taken as the way back of {table.title(column)}, though they "
            f"usually differ by a factor of {ratio:.2g}; confirm that with "
            f"{option('reverse_length')}, or set it aside with --ignore-column"
        )


def doubt_marks(is_doubtful: Mask, titles: str, edges: EdgeList, reading: Reading) -> None:
    """These rows are open both ways, but a cost of 0 or a penalty may be meant to close one."""
    if len(rows := np.flatnonzero(is_doubtful)):
        reading.warn(
            f"by {titles}, one way of {count(len(rows), 'edge')} is free, or costs far more than "
            f"the other (first: {edges.place(int(rows[0]))}). Both ways are taken as open; to "
            "close one, write -1"
        )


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
