"""Columns that had no role, and whose values suggest that some rows should not count."""

from functools import cached_property

import numpy as np

from ..._kernels.building import arrange
from ..._model.geometry import pair_keys
from ..._model.numbers import Indices, Mask
from ..._model.words import count, listing
from ..columns import names
from ..columns.status import cure, warn_of_words
from ..columns.table import Table
from ..edge_list import EdgeList
from ..reading import Reading

_MOST_WORDS = 8  # A column with more values is no status.


def marking_columns(table: Table, reading: Reading) -> list[int]:
    """The unused columns that could be a status: a few short words, flags or small codes."""

    def could_mark(column: int) -> bool:
        words = set(map(str, table.sample(column)))
        is_code = not table.looks_numeric(column) or all(
            len(word.removesuffix(".0")) <= 2 for word in words
        )
        return is_code and len(words) <= _MOST_WORDS and all(len(word) <= 60 for word in words)

    if not reading.wants("status") or not table.spare():
        return []
    others = {*names.of_vertices(table.names), *table.doubted}
    return [column for column in table.spare() if column not in others and could_mark(column)]


def doubt_status(edges: EdgeList, table: Table, reading: Reading) -> None:
    if not (columns := marking_columns(table, reading)):
        return
    from ..columns.evidence import Evidence

    evidence, graph = Evidence(table), _Graph(edges)
    for column in columns:
        words, of_row = evidence.words(column)
        if not 1 < len(words) <= _MOST_WORDS:
            continue
        warn_of_words(table, column, {word.casefold() for word in words}, reading)
        is_repetitive = 2 * len(words) <= table.size + 1 or not words[0]
        if edges.blocks is not None or column in table.doubted or not is_repetitive:
            continue
        is_flag = len(words) == 2 and all(words)
        is_flag = is_flag and (not table.looks_numeric(column) or {*words} == {"0", "1"})
        uses = np.bincount(of_row)
        choices = [[i] for i in range(len(words)) if uses[i] < uses[0] or len(words) == 2]
        for chosen in [*choices[::-1], list(range(1, len(words)))]:
            is_marked = np.isin(of_row, chosen)
            if graph.is_closed_by(is_marked, is_flag and is_marked.mean() <= 1 / 4):
                reading.warn(
                    f"every row counts, but {table.title(column)} says "
                    f"{listing([words[i] for i in chosen])} only on "
                    f"{count(int(is_marked.sum()), 'edge')} closing cycles (first: "
                    f"{table.place(int(is_marked.argmax()))}). If that means out of service, "
                    f"{cure(table, column, words[chosen[0]])}"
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

    def is_closed_by(self, is_marked: Mask, some_will_do: bool) -> bool:
        """Whether these rows do little else than close cycles: half of all, or else some."""
        before, cycles, pieces = self._whole
        after, cycles_left, pieces_left = self._without(is_marked)
        if pieces_left != pieces or (2 * cycles_left > cycles and not some_will_do):
            return False
        if closed := cycles - cycles_left:  # An abandoned line may have several segments.
            return len(before) - len(after) <= closed + max(3, closed // 4)
        if len(after) < len(before):
            return False
        length = self.edges.lengths()  # They are parallel to others, and matter if shorter.
        return not np.allclose(length[after], length[before])
