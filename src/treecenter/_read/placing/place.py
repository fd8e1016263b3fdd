"""The one function that puts a table of customers or sites on the network.

A row goes to the vertex that its key names, or else to the nearest one. Where it has both a key and
coordinates, each is checked against the other.
"""

from dataclasses import replace

import numpy as np

from ..._model.crs import WGS84
from ..._model.errors import InputError
from ..._model.geometry import Geometry
from ..columns import names
from ..columns.table import Table
from ..edge_list import EdgeList
from ..reading import Reading
from ..roles.coordinates import Points, vertex_geometry
from .by_key import by_key
from .keys import Keys
from .placed import Placed
from .points import could_be_degrees, misplaced_rows, points_by_name, points_by_values


def place(table: Table, edges: EdgeList, kind: str, reading: Reading) -> Placed:
    """`kind` is 'customer', or a kind of site. `edges` gains the points that become vertices."""
    with reading.naming_errors():
        if not table.size:
            raise InputError("the vertex table has no rows")
        keys = Keys(table, edges.labels.text(), reading)
        points = None if edges.geometry is None else _deciding_points(keys, edges, edges.geometry)
        if points is None:
            return by_key(keys, edges)
        from .by_place import by_place

        table.taken.update(points.columns)
        return by_place(table, points, edges, kind, reading)


def place_customers(table: Table, edges: EdgeList, reading: Reading) -> Placed:
    """Rows that name no vertex are left out. The others give their vertices coordinates."""
    placed = place(table, edges, "customer", reading)
    if placed.stray:
        reading.warn(f"some rows are left out, as {placed.stray}")
    # A graph's own coordinates may be those of a drawing, so a full table of others counts first.
    geometry, n = edges.geometry, len(edges.labels)
    may_be_drawn = edges.attributes is not None and geometry is not None and geometry.lines is None
    replaces = may_be_drawn and not placed.is_misplaced and np.bincount(placed.ids, None, n).all()
    if placed.by == "key" and (geometry is None or replaces):
        own = vertex_geometry(placed.table, placed.rows, placed.ids, n, None, reading)
        if own is not None and geometry is not None and np.allclose(own.xy, geometry.xy):
            own = replace(own, crs=own.crs or geometry.crs)
        edges.geometry = own or geometry
    return placed


def _deciding_points(keys: Keys, edges: EdgeList, geometry: Geometry) -> Points | None:
    """The rows' points, if the rows go by place."""
    table, reading = keys.table, keys.reading
    prefers_place = edges.is_noded or reading.options.attach == "line" or not reading.wants("id")
    if keys.asked is not None and not prefers_place:
        return None
    fitting = [] if prefers_place else keys.fitting()
    try:
        points = points_by_name(table, reading)
    except InputError:
        if fitting:  # The key will do. The fault is told where coordinates are taken.
            return None
        raise
    if points is not None:
        # An extract is in degrees whatever --crs says, so that can only speak of the points.
        if points.crs is None and geometry.crs == WGS84 and not could_be_degrees(points.xy):
            points = points._replace(crs=reading.options.crs)
        fitting = [key for key in fitting if key not in points.columns]
        return None if _key_stands(keys, fitting, points, geometry, may_yield=True) else points
    if any(map(keys.is_proven, fitting)) or (edges.is_noded and keys.are_our_labels()):
        return None

    # Coordinates that only their values suggest may put a key in doubt, but never overrule it.
    points = points_by_values(table, keys.spare(besides=fitting[:1]), geometry, reading)
    if points is None or _key_stands(keys, fitting[:1], points, geometry, may_yield=False):
        return None
    reading.warn(
        f"{_titles(table, points)} are taken as x and y, as their values lie on the network; to "
        "be sure, name them x and y, or lon and lat"
    )
    return points


def _key_stands(
    keys: Keys, fitting: list[int], points: Points, geometry: Geometry, may_yield: bool
) -> bool:
    """Whether the rows go by one of these columns. Says so where it and the points disagree."""
    table, contradicted = keys.table, []
    for key in fitting:
        rows, share = misplaced_rows(points, keys.ids(key), geometry)
        if share is None:  # The coordinates are of another map, and prove nothing.
            return True
        if not len(rows):
            keys.confirmed = key if may_yield else None
            table.taken.update(points.columns if may_yield else ())
            return True
        is_chance = keys.could_be_counts(key) or (keys.counts_rows(key) and not keys.is_proven(key))
        if not (may_yield and is_chance and share > 1 / 2):
            contradicted.append((key, rows, share))
    if not contradicted:
        return False

    key, rows, share = contradicted[0]
    # In a layer, the shapes say where a row is; unless a column is named as the vertex.
    is_likely = table.shapes is None or key in names.of_vertices(table.names, ["id"])
    stands = not may_yield or (is_likely and (keys.is_proven(key) or share <= 1 / 2))
    keys.reading.warn(
        f"by {_titles(table, points)}, {share:.0%} of the rows lie much nearer to another vertex "
        f"than to the one that {table.title(key)} names (first: {table.place(rows[0])}). They go "
        f"by {'that key' if stands else 'place'}; choose the key with {keys.flag(key)}, or the "
        "place with --ignore id"
    )
    keys.confirmed, keys.is_misplaced = key, True
    return stands


def _titles(table: Table, points: Points) -> str:
    return " and ".join(map(table.title, points.columns[:2]))
