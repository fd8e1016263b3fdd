"""A table of lines as an edge list, with vertices where the lines meet."""

import math
from contextlib import suppress

import numpy as np

from ..._model.errors import InputError
from ..._model.geometry import Geometry, pair_keys, spans
from ..._model.labels import Integers, Labels, Objects
from ..._model.numbers import Floats, Indices, Ints
from ..._model.words import count, option
from ..columns import names, vocabulary
from ..columns.amounts import read_floats
from ..columns.lengths import read_lengths
from ..columns.table import Table
from ..edge_list import SAME_LENGTH, EdgeList
from ..reading import Reading
from . import noding
from .metric import Metric
from .noding import Noded
from .shapes import read_lines, warn_of_rows_without
from .snapping import nearest_other_piece


def from_lines(table: Table, reading: Reading) -> tuple[EdgeList, Indices]:
    """The edges, and the row that each is a part of."""
    given = reading.options
    points, line, row_of_line, crs = read_lines(table, reading)
    warn_of_rows_without("line", table, row_of_line, reading)
    metric = metric_for(crs, points, reading)
    is_step = line[:-1] == line[1:]
    seam = metric.seam_for(points[:-1][is_step], points[1:][is_step])
    points = metric.unwrapped(points, seam)
    noded = noding.node(points, line, metric, given.snap, given.join_shared)
    crossings = _open_crossings(points, line, noded, given.join_shared)
    _warn_of_noding(noded, metric.wrapped(crossings, seam), reading)

    row = row_of_line[noded.line]
    measured = noding.lengths(noded.edges, metric)
    whole = np.bincount(row, measured, table.size).astype(np.float64)[row]
    share = np.divide(measured, whole, out=1 / np.bincount(row)[row], where=whole > 0)
    xy = metric.wrapped(noded.xy, seam)
    edges = noded.edges._replace(points=metric.wrapped(noded.edges.points, seam))

    def place(edge: int) -> str:
        return f"{table.place(row[edge])}, from {_at(edges.points[edges.start[edge]])}"

    def on_pieces(piece: Ints) -> str:
        if len(crossings):
            return "; --join-shared joins lines at the inner points that they share"
        return _gap_advice(noded, xy, piece[: len(xy)], metric)  # Points may have been attached.

    if len(overlaps := _overlaps(noded, measured)):
        reading.warn(
            f"{count(len(overlaps), 'stretch', 'stretches')} of line overlapping a part of "
            f"another, counted once (first: {place(int(overlaps.min()))})"
        )
    table.taken.add(table.shapes or 0)
    labels: Labels = Integers(range(len(xy)), as_text=True)
    if given.attach == "line":  # Plain numbers are left for the points' own ids.
        labels = Objects([f"junction {i}" for i in range(len(xy))])
    found = EdgeList(
        labels,
        edges.source.astype(np.int32),
        edges.target.astype(np.int32),
        None,
        place,
        geometry=Geometry(xy, crs, planar=crs is None, lines=edges),
        on_pieces=on_pieces,
        is_noded=True,
        share_of_row=share,
    )
    if reading.wants("length") and given.length is None:
        metric.note_measuring(reading)
        warn_of_stated(table.only(row), whole, reading)
        found.length = measured
    elif reading.wants("length"):
        column = names.named(table.names, given.length, "length")
        found.length = found.parts_of(read_lengths(table.only(row), column, reading))
    return found, row


def metric_for(crs: str | None, points: Floats, reading: Reading) -> Metric:
    if crs is None:
        reading.warn(
            f"no reference system is stated, so the map is taken as flat; or give {option('crs')}"
        )
    return Metric(crs, points)


def _at(xy: Floats) -> str:
    return f"({xy[0]:.10g}, {xy[1]:.10g})"


def _open_crossings(points: Floats, line: Indices, noded: Noded, joined: bool) -> Floats:
    """The inner points that lines share, and that are no vertices."""
    if joined:
        return points[:0]
    shared = np.unique(points[noding.shared_points(points, line)], axis=0)
    return shared[~np.isin(shared @ (1, 1j), noded.xy @ (1, 1j))]


def _warn_of_noding(noded: Noded, crossings: Floats, reading: Reading) -> None:
    if noded.collapsed:
        lines = count(noded.collapsed, "line")
        reading.warn(f"left out {lines} so short that both ends are one vertex")
    if len(noded.left_open):
        reading.warn(
            f"left {count(len(noded.left_open), 'loose end')} open within the snapping distance, "
            f"as joining would make a cycle (first at {_at(noded.left_open[0])}); if that is a "
            "real ring, make the lines meet"
        )
    if len(crossings):
        reading.warn(
            f"lines cross at {count(len(crossings), 'shared inner point')} and stay apart there "
            f"(first at {_at(crossings[0])}); if those are junctions, as in OpenStreetMap, give "
            f"{option('join_shared')}"
        )


def _overlaps(noded: Noded, measured: Floats) -> Indices:
    """The edges that repeat another, but for those of a line that is drawn twice as a whole."""
    keys = pair_keys(noded.edges.source, noded.edges.target)
    order = np.lexsort((measured, keys))
    a, b = order[:-1], order[1:]
    whole = np.bincount(noded.line, measured)[noded.line]
    is_repeat = (keys[a] == keys[b]) & np.isclose(measured[a], measured[b], SAME_LENGTH, 0)
    return np.asarray(b[is_repeat & ~np.isclose(whole[a], whole[b], SAME_LENGTH, 0)])


def warn_of_stated(table: Table, measured: Floats, reading: Reading) -> None:
    """A column of lengths matters unless it is the lines' own, in some unit."""
    by_gis = names.matching(table.names, vocabulary.ROLES["length"][-1])
    for column in set(names.of_vertices(table.names, ["length"])) - set(by_gis):
        with suppress(InputError), np.errstate(all="ignore"):
            stated = np.nan_to_num(read_floats(table, column, Reading(reading.options)))
            misfit = np.abs(stated / stated.sum() - measured / measured.sum()).sum()
            if misfit > 0.01:
                reading.warn(
                    f"the lines are measured, but {table.title(column)} gives other lengths; "
                    f"to take those, give {option('length')}"
                )


def _gap_advice(noded: Noded, xy: Floats, piece: Indices, metric: Metric) -> str:
    """Advise snapping only for a gap that is small beside the lines, and so may be a slip."""
    edges = noded.edges
    if not len(edges.source):
        return ""
    small = float(np.median(noding.lengths(edges, metric))) / 10
    piece = np.unique(piece, return_inverse=True)[1]
    start, bounds = spans(edges.start, edges.stop - 1)
    a, b = edges.points[start], edges.points[start + 1]
    owner = np.repeat(piece[edges.source], np.diff(bounds))
    vertex, _, _, gaps = nearest_other_piece(noded.xy, piece, a, b, owner, metric, small or 1)
    if not len(gaps):
        return f"; no line end comes within {small:.3g} ({metric.unit}) of another piece"
    gap = float(gaps.min())
    step = 10.0 ** (math.floor(math.log10(gap or 1)) - 1)
    return (
        f"; the smallest gap is {gap:.3g} ({metric.unit}) at {_at(xy[vertex[gaps.argmin()]])}, "
        f"which --snap {(gap * 1.001 // step + 1) * step:.3g} would close"
    )
