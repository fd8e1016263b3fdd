"""A layer's own node ids, and whether they agree with where its lines meet."""

import itertools
import shlex
from typing import NamedTuple

import numpy as np

from ..._model import arrow
from ..._model.numbers import Indices
from ..._model.words import quote
from ..columns import names, vocabulary
from ..columns.evidence import Evidence, marks_among
from ..columns.table import Table
from ..edge_list import EdgeList
from ..maps.courses import vertex_places
from ..maps.shapes import read_lines
from ..reading import Reading

_SAMPLE = 2000  # rows in which columns without a usual name are compared


class NodeIds(NamedTuple):
    table: Table
    first: int
    second: int
    labels: arrow.Array
    agreeing: int  # places where several lines end under one id, which stands nowhere else
    at_one_place: list[str]  # ids that share their place with another, side by side
    at_two_places: list[str]
    parts: Indices  # how many lines each row has
    is_complete: bool  # whether every row has both ids

    def is_borne_out(self) -> bool:
        return self.agreeing >= max(len(self.at_one_place) // 2 + len(self.at_two_places), 1)

    def _titles(self) -> str:
        return f"{self.table.title(self.first)} and {self.table.title(self.second)}"

    def _flags(self) -> str:
        source, target = (shlex.quote(self.table.names[i]) for i in (self.first, self.second))
        return f"--source {source} --target {target} (Python: source_column=, target_column=)"

    def _overpass(self) -> str:
        a, b = map(quote, self.at_one_place[:2])
        return f"lines end at one place under the ids {a} and {b} of {self._titles()}"

    def overrule_places(self, reading: Reading) -> bool:
        """Whether lines end at one place and do not meet there, as at an overpass."""
        if not (self.at_one_place and self.is_complete and self.is_borne_out()):
            return False
        reading.warn(
            f"{self._overpass()}, so those ids say where lines meet; to join them by place, use "
            "--ignore id"
        )
        return True

    def set_aside(self, edges: EdgeList, row: Indices, reading: Reading) -> None:
        """The lines were joined by place. Edge i is a part of row[i]."""
        edges.node_ids = self.labels, self._flags()
        is_joined_on_purpose = reading.options.snap or reading.options.join_shared
        conflict = ""
        if self.at_one_place:
            conflict = self._overpass()
        elif self.at_two_places and not is_joined_on_purpose:
            conflict = f"the id {quote(self.at_two_places[0])} of {self._titles()} has two places"
        elif np.bincount(row).max(initial=0) > self.parts.max() and not is_joined_on_purpose:
            conflict = f"a line ends inside another, where {self._titles()} have no node"
        if conflict:
            reading.warn(
                f"{conflict}. Lines are joined by place; to join them by those ids, give "
                f"{self._flags()}, or else use --ignore id"
            )


def find_node_ids(table: Table, reading: Reading) -> NodeIds | None:
    """Two columns with the names of nodes; or any two that the places of the lines bear out."""
    if not reading.wants("id") or len(table.names) < 3 or not table.size:
        return None
    for sources, targets, trust in names.usual_ends(table.names):
        ids = _compared(table, sources[0], targets[0], reading)
        if ids is not None and (trust in ("sure", "flow") or ids.is_borne_out()):
            return ids
    some = table.only(np.arange(min(table.size, _SAMPLE)))
    evidence = Evidence(some)
    varied = [i for i in evidence.label_columns() if 4 * len(evidence.words(i)[0]) >= some.size]
    for a, b in itertools.combinations(varied, 2):
        link = evidence.link(a, b)
        if link.overlap and not evidence.is_alike(a, b):
            ids = _compared(some, a, b, reading)
            if ids is not None and ids.is_borne_out() and not ids.at_two_places:
                return _compared(table, a, b, reading)
    return None


def _compared(table: Table, a: int, b: int, reading: Reading) -> NodeIds | None:
    evidence, shapes = Evidence(table), read_lines(table, Reading(reading.options))
    labels, (u, v) = arrow.encode([evidence.text(a), evidence.text(b)])
    start, stop = shapes.spans(table.size)
    is_none = marks_among(labels, {"", *vocabulary.NONE})
    is_usable = (start < stop) & ~is_none[u] & ~is_none[v]
    if not is_usable.any():
        return None
    u, v = u[is_usable], v[is_usable]
    first, last = shapes.points[start[is_usable]], shapes.points[stop[is_usable] - 1]
    is_reversed = vertex_places(len(labels), u, v, first, last)[1]
    id_of_end = np.r_[np.where(is_reversed, v, u), np.where(is_reversed, u, v)]
    grid = 1e-11 * max(float(np.abs(shapes.points).max()), 1e-100)  # Closer ends are one place.
    place_of_end = np.unique(np.round(np.r_[first, last] / grid) @ (1, 1j), return_inverse=True)[1]
    pairs, ends = np.unique(place_of_end << 32 | id_of_end, return_counts=True)
    place, own = pairs >> 32, pairs & 0xFFFFFFFF
    is_shared, is_split = np.bincount(place)[place] > 1, np.bincount(own)[own] > 1
    agreeing = int(((ends > 1) & ~is_shared & ~is_split).sum())
    shared, split = (
        labels.take(arrow.from_numpy(ids)).to_pylist()
        for ids in (own[is_shared & ~is_split], np.unique(own[is_split]))
    )
    parts = np.bincount(shapes.row)
    shared = shared if len(shared) > 1 else []
    return NodeIds(table, a, b, labels, agreeing, shared, split, parts, bool(is_usable.all()))
