"""A layer's own node ids, and whether they agree with where its lines meet."""

import itertools
import shlex
from typing import NamedTuple

import numpy as np

from ..._model import arrow
from ..._model.numbers import Floats, Indices
from ..._model.words import percent, quote
from ..columns import names, vocabulary
from ..columns.evidence import Evidence, marks_among
from ..columns.table import SAMPLE, Table
from ..edge_list import MADE_UP, EdgeList, OwnIds
from ..maps.courses import vertex_places
from ..maps.shapes import read_lines
from ..reading import Reading


class NodeIds(NamedTuple):
    table: Table
    first: int
    second: int
    labels: arrow.Array
    agreeing: int  # places where several lines end under one id, which stands nowhere else
    at_one_place: list[str]  # ids that share their place with another, side by side
    at_two_places: list[str]
    parts: int  # the most lines that one row has
    is_sure: bool  # whether they are named as node ids, and every row has both
    against: float  # the share of the lines that are drawn from the second to the first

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
        has_zero = "0" in self.at_one_place  # It may stand for none.
        if has_zero or reading.options.snap or reading.options.join_shared:
            return False
        if not (self.at_one_place and self.is_sure and self.is_borne_out()):
            return False
        reading.warn(
            f"{self._overpass()}, so those ids say where lines meet; to join them by place, use "
            "--ignore id"
        )
        return True

    def overrule_drawing(self, reading: Reading) -> bool:
        """Whether named ends give some rows another direction than their lines are drawn in."""
        is_joined_on_purpose = reading.options.snap or reading.options.join_shared
        if not (reading.options.directed and self.is_sure and self.against and self.is_borne_out()):
            return False
        if is_joined_on_purpose:
            reading.warn(
                f"{percent(self.against)} of the lines are drawn against {self._titles()}, and run "
                f"as drawn; for those ids, give {self._flags()}"
            )
        return not is_joined_on_purpose

    def ends(self) -> tuple[int, int]:
        """Columns whose names tell nothing go in the order in which most lines are drawn."""
        is_swapped = not self.is_sure and self.against > 1 / 2
        return (self.second, self.first) if is_swapped else (self.first, self.second)

    def set_aside(self, edges: EdgeList, row: Indices, reading: Reading) -> None:
        """The lines were joined by place. Edge i is a part of row[i]."""
        edges.own_ids = OwnIds(
            self.labels, f"{MADE_UP}. For the layer's own ids, give {self._flags()}"
        )
        is_joined_on_purpose = reading.options.snap or reading.options.join_shared
        conflict = ""
        if self.at_one_place:
            conflict = self._overpass()
        elif self.at_two_places and not is_joined_on_purpose:
            conflict = f"the id {quote(self.at_two_places[0])} of {self._titles()} has two places"
        elif np.bincount(row).max(initial=0) > self.parts and not is_joined_on_purpose:
            conflict = f"a line ends inside another, where {self._titles()} have no node"
        if conflict:
            reading.warn(
                f"{conflict}. Lines are joined by place; if those are node ids, give "
                f"{self._flags()}, or else use --ignore id"
            )


def find_node_ids(table: Table, reading: Reading) -> NodeIds | None:
    """Two columns with the names of nodes; or any two that the places of the lines bear out."""
    if not reading.wants("id") or len(table.names) < 3 or not table.size:
        return None
    shapes = read_lines(table, Reading(reading.options))
    start, stop = shapes.spans(table.size)
    rows = np.flatnonzero(start < stop)
    lines, tips = (
        table.only(rows),
        np.stack((shapes.points[start[rows]], shapes.points[stop[rows] - 1])),
    )
    whole = Evidence(lines)
    parts = int(np.bincount(shapes.row).max(initial=0))
    for sources, targets, trust in names.usual_ends(table.names) if len(rows) else ():
        ids = _compared(whole, sources[0], targets[0], tips, parts, is_named=True)
        if ids is not None and (trust in ("sure", "flow") or ids.is_borne_out()):
            return ids
    # Other columns are tried on the lines round the first, as those meet each other.
    near = np.argsort(np.abs(tips[0] - tips[0, :1]).sum(axis=1), kind="stable")[:SAMPLE]
    some = Evidence(lines.only(near))
    varied = [i for i in some.label_columns() if 4 * len(some.words(i)[0]) >= len(near) > 1]
    for a, b in itertools.combinations(varied, 2):
        if some.shares(a, b) and not some.is_alike(a, b):
            ids = _compared(some, a, b, tips[:, near], parts, is_named=False)
            if ids is not None and ids.is_borne_out() and not ids.at_two_places:
                return _compared(whole, a, b, tips, parts, is_named=False)
    return None


def _compared(
    evidence: Evidence, a: int, b: int, tips: Floats, parts: int, is_named: bool
) -> NodeIds | None:
    """`tips` has the first point of each row, and then the last."""
    labels, (u, v) = arrow.encode([evidence.text(a), evidence.text(b)])
    is_none = marks_among(labels, {"", *vocabulary.NONE})
    is_usable = ~is_none[u] & ~is_none[v]
    if not is_usable.any():
        return None
    u, v = u[is_usable], v[is_usable]
    first, last = tips[:, is_usable]
    is_reversed = vertex_places(len(labels), u, v, first, last)[1]
    id_of_end = np.r_[np.where(is_reversed, v, u), np.where(is_reversed, u, v)]
    grid = 1e-11 * max(float(np.abs(tips).max()), 1e-100)  # Closer ends are one place.
    place_of_end = np.unique(np.round(np.r_[first, last] / grid) @ (1, 1j), return_inverse=True)[1]
    pairs, ends = np.unique(place_of_end << 32 | id_of_end, return_counts=True)
    place, own = pairs >> 32, pairs & 0xFFFFFFFF
    is_shared, is_split = np.bincount(place)[place] > 1, np.bincount(own)[own] > 1
    agreeing = int(((ends > 1) & ~is_shared & ~is_split).sum())
    shared, split = (
        labels.take(arrow.from_numpy(ids)).to_pylist()
        for ids in (own[is_shared & ~is_split], np.unique(own[is_split]))
    )
    shared, is_sure = shared if len(shared) > 1 else [], is_named and bool(is_usable.all())
    return NodeIds(
        evidence.table,
        a,
        b,
        labels,
        agreeing,
        shared,
        split,
        parts,
        is_sure,
        float(is_reversed.mean()),
    )
