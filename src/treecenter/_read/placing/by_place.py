"""Put each row of a table at the nearest vertex, or at a new one on the nearest line."""

import numpy as np

from ..._model.errors import InputError
from ..._model.numbers import Floats, Indices, taken
from ..._model.words import count, number, option
from ..columns.table import Table
from ..edge_list import EdgeList
from ..maps.attaching import attach, own_ids
from ..maps.metric import Metric, nearest_segments
from ..maps.shapes import warn_of_rows_without
from ..reading import Reading
from ..roles.coordinates import Points
from .gaps import gap_factor
from .placed import Placed
from .points import extent, heights_of, on_the_map
from .too_far import MaxGap, given_gap, within_the_gap


def by_place(
    table: Table,
    points: Points,
    edges: EdgeList,
    kind: str,
    reading: Reading,
    max_gap: MaxGap | None = None,
) -> Placed:
    geometry = edges.geometry
    assert geometry is not None
    if np.isnan(geometry.xy).any():
        vertex = edges.labels.one(np.isnan(geometry.xy).any(axis=1).argmax())
        raise InputError(f"points need x and y for every vertex, and {vertex!r} has none; add them")
    rows: Indices = np.flatnonzero(~np.isnan(points.xy).any(axis=1))
    if table.shapes is not None:
        warn_of_rows_without("point", table, rows, reading)
    elif len(rows) < table.size:
        row, axis = np.argwhere(np.isnan(points.xy))[0]
        problem = "the coordinate is missing or not finite; correct it"
        raise table.error(row, points.columns[axis], problem)
    own, crs = on_the_map(points, geometry)
    xy = geometry.xy
    metric = Metric(crs, np.concatenate((xy, own[rows])))
    if edges.elsewhere is not None:
        rows = _on_this_piece(table, rows, own[rows], edges, metric, reading)
        if not len(rows):
            return Placed(table, rows, rows, reading, "place")
    too_far = None
    if max_gap is None and reading.options.max_gap is not None:
        max_gap = MaxGap(given_gap(reading.options.max_gap, metric))
    if max_gap is not None:
        rows, too_far = within_the_gap(rows, own[rows], max_gap, edges, metric)
    own = own[rows]
    z = None if metric.geod else taken(heights_of(points, geometry), rows)

    counts_gaps = reading.options.count_gaps and kind == "customer"
    factor = gap_factor(edges, metric, reading) if counts_gaps else None
    far = metric.distance(xy.min(axis=0)[None], xy.max(axis=0)[None])[0]
    if reading.options.attach == "line" and len(edges.source):
        typical = float(np.median(metric.distance(xy[edges.source], xy[edges.target])))
        far, ids = min(far, max(2 * typical, far / 20)), own_ids(table, kind, reading)
        vertex, gap = attach(edges, own, z, [ids[row] for row in rows], kind, metric, reading)
        reading.used["points"] = "each a vertex, at the nearest place on a line"
    else:
        offered = geometry.open_vertices()
        places, levels = xy[offered], taken(geometry.z, offered)
        heights = None if z is None or levels is None else (levels, levels, z)
        nearest, _, gap = nearest_segments(places, places, own, metric, heights)
        vertex = offered[nearest]
        reading.used["points"] = "each at its nearest vertex"
    if z is not None:
        reading.used["points"] += ", in x, y and z"
        far = np.hypot(far, np.ptp(geometry.z if geometry.z is not None else 0))

    is_bunched = 0 < extent(own) < extent(xy) / 500
    may_be_degrees = points.crs is not None and crs is None and extent(own) < extent(xy) / 100
    if gap.max() > far and max_gap is None:
        cause = _why_far(own[gap > far], far, edges, metric)
        effect = "That gap counts as its offset" if counts_gaps else "That gap adds no length"
        if kind == "customer" and not counts_gaps:
            effect += f", unless you give {option('count_gaps')}"
        if kind == "customer":
            effect += f"; {option('max_gap')} leaves such customers out"
        others = int((gap > far).sum()) - 1
        also = f", and {others:,} more are over {number(far, 3)}" if others else ""
        reading.warn(
            f"{table.place(rows[gap.argmax()])} is {number(gap.max(), 3)} ({metric.unit}) from the "
            f"network{also}; {cause}. {effect}"
        )
    elif may_be_degrees or (is_bunched and points.crs is None and gap.max() > extent(own) / 2):
        reading.warn(
            "all the points fall on one spot of the network, so they may be in another unit. If "
            f"they are degrees, name them lon and lat, and give the network's {option('crs')}"
        )
    counted = None if factor is None else factor * gap
    return Placed(table, rows, vertex, reading, "place", gap=counted, too_far=too_far)


def _why_far(points: Floats, far: float, edges: EdgeList, metric: Metric) -> str:
    """In words, with the cure."""
    if (other := edges.left_out) is not None and len(other):
        is_beside = nearest_segments(other, other, points, metric)[2] <= far
        if is_beside.any():
            which = "" if is_beside.all() else f"for {is_beside.sum():,} of them, "
            return f"{which}the nearest roads are cut off from the rest, and were left out"
    return "check the coordinates, and that x and y are not swapped"


def _on_this_piece(
    table: Table, rows: Indices, points: Floats, edges: EdgeList, metric: Metric, reading: Reading
) -> Indices:
    assert edges.geometry is not None and edges.elsewhere is not None
    own = edges.geometry.segments(as_lines=reading.options.attach == "line")
    gap, other_gap = (nearest_segments(*ends, points, metric)[2] for ends in (own, edges.elsewhere))
    if len(away := rows[other_gap < gap]):
        reading.warn(
            f"left out {count(len(away), 'point')} nearer to another piece of the input "
            f"(first: {table.place(away[0])})"
        )
    return rows[other_gap >= gap]
