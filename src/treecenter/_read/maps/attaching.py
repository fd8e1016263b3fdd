"""Make points into vertices of their own, at the nearest place on a line."""

from dataclasses import replace

import numpy as np

from ..._model.geometry import Geometry, Lines, lines_through, spans
from ..._model.labels import Label, Objects
from ..._model.numbers import Floats, Indices, Mask, run_numbers
from ..._model.origin import Attached
from ..._model.words import count, listing
from ..arcs import as_arcs, as_streets
from ..columns import names
from ..columns.table import Table, as_list
from ..edge_list import EdgeList
from ..reading import Reading, not_found
from .metric import Metric, nearest_segments

# Of two that want one label, the earlier kind keeps it.
_KINDS = ("vertex", "candidate", "existing", "site", "customer")
_AT_ONE_PLACE = 1e-6  # Two cuts that are within this share of their line are at the same place.


def own_ids(table: Table, kind: str, reading: Reading) -> list[Label]:
    """What the rows go by: a column of distinct ids, or else a frame's index or their number."""
    asked = names.find(table.names, reading.options.id_column)
    if asked is None and reading.options.id_column is not None and "id" not in reading.used:
        reading.warn(f"{not_found(table.names, reading.options.id_column, 'id')}")
    likely = [*names.candidates(table.names, "id"), *names.matching(table.names, r"\w*id")]
    suspects = [asked, table.named_index, *likely, table.index]
    for column in (column for column in suspects if column is not None):
        values = as_list((table.text or table.load)(column))
        if all(isinstance(value, float) and value.is_integer() for value in values):
            values = list(map(int, values))
        is_whole = not any(value in (None, "") for value in values)
        if is_whole and len(set(map(str, values))) == len(values):
            table.use(f"{kind} ids", column, reading)
            return list(map(str, values)) if reading.format else values
        if column == asked:
            reading.warn(f"{table.title(column)} has missing or repeated ids, so it went unused")
    reading.used[f"{kind} ids"] = "the number of each row, from 0"
    return [str(row) for row in range(table.size)] if reading.format else list(range(table.size))


def attach(
    edges: EdgeList,
    points: Floats,
    z: Floats | None,
    own: list[Label],
    kind: str,
    metric: Metric,
    reading: Reading,
) -> tuple[Indices, Floats]:
    """Change `edges` so that each point is a vertex. Gives their ids, and their gaps to the lines.

    A point with the id and the place of a vertex that is there already is that vertex.
    """
    assert edges.geometry is not None
    streets = replace(
        edges, geometry=replace(edges.geometry, lines=_lines_of(edges, edges.geometry))
    )
    back = None
    if edges.directed:  # Both arcs of a street are cut at one vertex.
        streets, back = as_streets(streets)
    geometry = streets.geometry
    assert geometry is not None and geometry.lines is not None
    lines, offered = geometry.lines, np.flatnonzero(geometry.open_lines())
    steps, bounds = spans(lines.start[offered], lines.stop[offered] - 1)
    heights = None
    if z is not None and geometry.z is not None:
        of_step = offered[run_numbers(bounds)]
        heights = geometry.z[lines.source[of_step]], geometry.z[lines.target[of_step]], z
    a, b = lines.points[steps], lines.points[steps + 1]
    step, share, gap = nearest_segments(a, b, points, metric, heights)
    edge, step = offered[np.searchsorted(bounds, step, "right") - 1], steps[step]
    way = lines.points[step + 1] - lines.points[step]
    if metric.period is not None:  # the short way round
        way[:, 0] -= np.round(way[:, 0] / metric.period) * metric.period
    places = lines.points[step] + share[:, None] * way

    n = len(edges.labels)
    labels = edges.labels.take(np.arange(n))
    known = {str(label): i for i, label in enumerate(labels)}
    ids = np.array([known.get(str(label), -1) for label in own])
    is_new = (ids < 0) | (metric.distance(geometry.xy[ids], places) > 1e-6)
    ids[is_new] = n + np.arange(np.count_nonzero(is_new))
    edges.attached = dict(edges.attached)
    for i in np.flatnonzero(is_new).tolist():
        edges.attached[len(labels)] = Attached(kind, own[i])
        labels.append(own[i])
    _part_namesakes(labels, known, n, edges, reading)
    cut, of_part, part = _cut(streets, edge[is_new], step[is_new], share[is_new], places[is_new])
    if back is not None:
        cut = _with_ways(cut, back[of_part], part)
    edges.labels, edges.blocks, edges.is_assembled = Objects(labels), None, False
    edges.source, edges.target, edges.length = cut.source, cut.target, cut.length
    edges.geometry, edges.place = cut.geometry, cut.place
    return ids, gap


def _with_ways(parts: EdgeList, whole_back: Floats, part: Floats) -> EdgeList:
    """The arcs. Vertices at one place reach each other, also on a one-way street."""
    is_closed, there = whole_back == np.inf, parts.lengths()
    is_step: Mask = is_closed & (part <= _AT_ONE_PLACE)
    back = np.where(is_closed, np.inf, np.where(is_closed, 0, whole_back) * part)
    return as_arcs(parts, there, np.where(is_step, there, back))


def _lines_of(edges: EdgeList, geometry: Geometry) -> Lines:
    if geometry.lines is not None:
        return geometry.lines
    ends = np.column_stack((edges.source, edges.target)).tolist()
    lines = lines_through(geometry.xy, ends, [()] * len(ends))
    # Any measure will do along a straight line, and this one holds for an upright one too.
    return lines._replace(along=np.arange(len(lines.points), dtype=np.float64))


def _part_namesakes(
    labels: list[Label], known: dict[str, int], first: int, edges: EdgeList, reading: Reading
) -> None:
    def kind_of(v: int) -> str:
        return edges.attached[v].kind if v in edges.attached else "vertex"

    renamed = []
    taken = set(map(str, labels))
    for v in range(first, len(labels)):
        if (other := known.get(str(labels[v]))) is not None:
            loser = max(v, other, key=lambda w: _KINDS.index(kind_of(w)))
            name = f"{kind_of(loser)} {labels[loser]}"
            while name in taken:
                name += "'"
            labels[loser] = name
            taken.add(name)
            renamed.append(name)
    if renamed:
        reading.warn(
            f"{count(len(renamed), 'id')} in use twice, which gave the labels "
            f"{listing(renamed, limit=3)}; a table's columns 'kind' and 'id' keep each point's own"
        )


def _cut(
    edges: EdgeList, edge: Indices, step: Indices, share: Floats, places: Floats
) -> tuple[EdgeList, Indices, Floats]:
    """Cut edge[i] at places[i], which lies share[i] of the way on from point step[i].

    Gives the parts, the edge that each is a part of, and its share of that.
    """
    geometry = edges.geometry
    assert geometry is not None and geometry.lines is not None
    lines = geometry.lines
    new = len(geometry.xy) + np.arange(len(edge))
    # Every edge's own points and the cuts, in order along each edge.
    kept, bounds = spans(lines.start, lines.stop)
    vertex = np.full(len(kept), -1)
    vertex[bounds[:-1]], vertex[bounds[1:] - 1] = lines.source, lines.target
    owner = np.r_[run_numbers(bounds), edge]
    order = np.lexsort((np.r_[np.full(len(kept), -1), share], np.r_[kept, step], owner))
    at_cut = lines.along[step] + share * (lines.along[step + 1] - lines.along[step])
    along, owner = np.r_[lines.along[kept], at_cut][order], owner[order]
    points, vertex = np.r_[lines.points[kept], places][order], np.r_[vertex, new][order]

    marks = np.flatnonzero(vertex >= 0)
    is_part = owner[marks[:-1]] == owner[marks[1:]]
    first, last = marks[:-1][is_part], marks[1:][is_part]
    of_part = owner[first]
    whole = (lines.along[lines.stop - 1] - lines.along[lines.start])[of_part]
    even = 1 / np.bincount(of_part)[of_part]
    part = np.divide((along[last] - along[first]).clip(min=0), whole, out=even, where=whole > 0)
    parts = edges.only(of_part)
    assert parts.geometry is not None
    parts.length = parts.lengths() * part
    parts.source, parts.target = vertex[first].astype(np.int32), vertex[last].astype(np.int32)
    z = geometry.z
    if z is not None:
        z = np.r_[z, z[lines.source[edge]] * (1 - share) + z[lines.target[edge]] * share]
    cut = Lines(parts.source, parts.target, first, last + 1, points, along)
    parts.geometry = replace(parts.geometry, xy=np.r_[geometry.xy, places], lines=cut, z=z)
    return parts, of_part, part
