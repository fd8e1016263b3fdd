"""Columns that had no role, and whose values suggest that some rows should not count."""

from functools import cached_property

import numpy as np

from ..._kernels.building import arrange
from ..._model.geometry import pair_keys
from ..._model.numbers import Indices, Mask
from ..._model.words import count, listing
from ..columns import names, vocabulary
from ..columns.status import cure, warn_of_words
from ..columns.table import SAMPLE, Table
from ..edge_list import EdgeList
from ..reading import Reading

_MOST_WORDS = 8  # A column with more values is no status.


def marking_columns(table: Table, reading: Reading) -> list[int]:
    """The unused columns that could be a status: a few words or small codes, or mostly nothing."""

    def could_mark(column: int) -> bool:
        sample = table.sample(column)
        words = set(map(names.plain, sample))
        longest = 2 if table.looks_numeric(column) else 60
        is_sparse = 2 * len(sample) <= min(table.size, SAMPLE)
        return is_sparse or (len(words) <= _MOST_WORDS and max(map(len, words)) <= longest)

    if not reading.wants("status") or not table.suspects():
        return []
    others = [*names.of_vertices(table.names), *names.matching(table.names, vocabulary.EDGE_KEY)]
    return [column for column in table.suspects() if column not in others and could_mark(column)]


def marks_of(table: Table, column: int) -> tuple[list[str], Indices]:
    """As `Evidence.words`. In a column that is mostly empty, such as of dates, '*' is any value."""
    from ..columns.evidence import Evidence

    words, of_row = Evidence(table).words(column)
    if len(words) > 2 and not words[0]:
        return ["", "*"], of_row.clip(max=1)
    return list(map(names.plain, words[: _MOST_WORDS + 1])), of_row


def doubt_status(edges: EdgeList, table: Table, reading: Reading) -> None:
    graph = _Graph(edges)
    for column in marking_columns(table, reading) if table.size else ():
        words, of_row = marks_of(table, column)
        if not 1 < len(words) <= _MOST_WORDS:
            continue
        warn_of_words(table, column, words, reading)
        if edges.blocks is not None or column in table.doubted:
            continue
        # One value on nearly all rows is the pattern of a status. Without that, and in a mesh,
        # rows of a material or a zone close cycles by chance, so more is asked of them.
        uses = np.bincount(of_row) / table.size
        is_pattern = uses[0] >= 2 / 3 or (len(words) == 2 and table.size <= 10)
        is_flag = len(words) == 2 and all(words) and uses[0] >= 3 / 4
        is_flag = is_flag and (not table.looks_numeric(column) or {*words} == {"0", "1"})
        least = 0 if is_flag else 1 / 2 if is_pattern else 1
        rarer = list(range(1, len(words)))
        singles = [[i] for i in range(len(words)) if [i] != rarer and uses[i] <= 1 / 2]
        for chosen in [rarer, *singles]:
            is_marked = of_row > 0 if chosen is rarer else of_row == chosen[0]
            if (is_pattern or is_marked.sum() > 1) and graph.is_closed_by(is_marked, least):
                marks = [words[i] for i in chosen]
                reading.warn(
                    f"every row counts, but {table.title(column)} says {listing(marks)} only on "
                    f"{count(int(is_marked.sum()), 'edge')} closing cycles (first: "
                    f"{table.place(int(is_marked.argmax()))}). If that means out of service, "
                    f"{cure(table, column, marks, reading)}"
                )
                break


class _Graph:
    """What becomes of the edges that count, the shortest of each pair, when rows are taken out."""

    def __init__(self, edges: EdgeList) -> None:
        self.edges = edges

    @cached_property
    def _sorted(self) -> tuple[Indices, Indices]:
        keys = pair_keys(self.edges.source, self.edges.target)
        order = np.lexsort((self.edges.lengths(), keys))
        return order[(self.edges.source != self.edges.target)[order]], keys

    def _without(self, is_out: Mask) -> tuple[Indices, int, int]:
        """The edges that count, their cycles, and their pieces."""
        order, keys = self._sorted
        order = order[~is_out[order]]
        kept = order[np.diff(keys[order], prepend=-1) != 0]
        u, v = self.edges.source[kept], self.edges.target[kept]
        joins = int(arrange.join(len(self.edges.labels), u, v)[0].sum())
        return kept, len(kept) - joins, int(np.count_nonzero(np.bincount(np.r_[u, v]))) - joins

    @cached_property
    def _whole(self) -> tuple[Indices, int, int]:
        return self._without(np.zeros(len(self.edges.source), bool))

    def is_closed_by(self, is_marked: Mask, least: float) -> bool:
        """Whether these rows close at least that share of the cycles, and do little else."""
        before, cycles, pieces = self._whole
        repeats, marked = len(is_marked) - len(before), int(is_marked.sum())
        spur = 0 if least == 1 else 3  # An abandoned line may have several segments.
        if not least * cycles <= marked <= 1.25 * cycles + spur + repeats:
            return False
        after, cycles_left, pieces_left = self._without(is_marked)
        closed = cycles - cycles_left
        if pieces_left != pieces or closed < least * cycles:
            return False
        if closed:
            return len(before) - len(after) <= closed + max(spur, closed // 4)
        if len(after) < len(before):
            return False
        length = self.edges.lengths()  # They are parallel to others, and matter if shorter.
        return not np.allclose(length[after], length[before])
