"""The one function that puts a table of customers or sites on the network.

A row goes to the vertex that its key names, or else to the nearest one. Where it has both a key and
coordinates, they must agree.
"""

from dataclasses import replace

import numpy as np

from ..._model.errors import InputError
from ..columns import names
from ..columns.status import excluded_rows
from ..columns.table import Table
from ..edge_list import EdgeList
from ..reading import Reading
from ..roles.coordinates import Points, vertex_geometry
from .by_key import by_key, with_header
from .keys import Keys
from .placed import Placed
from .points import misplaced_rows, points_by_name, points_by_values


def place(table: Table, edges: EdgeList, kind: str, reading: Reading) -> Placed:
    """`kind` is 'customer', or a kind of site. `edges` gains the points that become vertices."""
    with reading.naming_errors():
        if not table.size:
            raise InputError("the vertex table has no rows")
        labels = edges.labels.text()
        table = reading.tables[-1] = with_header(table, labels, reading)  # It was read last.
        if reading.options.exclude:
            table = table.only(np.flatnonzero(~excluded_rows(table, reading)))
        keys = Keys(table, labels, reading)
        key, points = _key_or_points(keys, edges, reading)
        if points is None:
            return by_key(keys, key, edges, reading)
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
    if placed.by == "key" and (geometry is None or (may_be_drawn and len(set(placed.ids)) == n)):
        own = vertex_geometry(placed.table, placed.rows, placed.ids, n, None, reading)
        if own is not None and geometry is not None and np.allclose(own.xy, geometry.xy):
            own = replace(own, crs=own.crs or geometry.crs)
        edges.geometry = own or geometry
    return placed


def _key_or_points(
    keys: Keys, edges: EdgeList, reading: Reading
) -> tuple[int | None, Points | None]:
    """The points, if the rows go by place; or else the key, if the coordinates have settled it."""
    table, geometry = keys.table, edges.geometry
    prefers_place = edges.is_noded or reading.options.attach == "line" or not reading.wants("id")
    if geometry is None or (keys.asked is not None and not prefers_place):
        return None, None
    fitting = [] if prefers_place else keys.fitting()
    try:
        points = points_by_name(table, reading)
    except InputError:
        if fitting:  # The key will do, and the fault is told where coordinates are taken.
            return None, None
        raise
    if is_guess := points is None:
        if any(map(keys.is_proven, fitting)) or (edges.is_noded and keys.are_our_labels()):
            return None, None
        points = points_by_values(table, keys.spare(besides=fitting[:1]), geometry, reading)
    if points is None:
        return None, None
    coordinates = " and ".join(map(table.title, points.columns[:2]))

    doubts = []
    for key in (key for key in fitting if key not in points.columns):
        rows, share = misplaced_rows(points, keys.ids(key), geometry)
        if share is None:  # The coordinates are of another map, and prove nothing.
            return None, None
        if not len(rows):
            table.taken.update(() if is_guess else points.columns)
            keys.confirmed.add(key)
            return (key if len(fitting) > 1 and fitting[0] != key else None), None
        if keys.is_named(key) or keys.is_proven(key):
            doubts.append((key, rows, share))
    for key, rows, share in doubts[:1]:
        was_key = table.shapes is None or key in names.of_vertices(table.names, ["id"])
        goes_by_key = was_key and (keys.is_proven(key) or share <= 1 / 2 or is_guess)
        outcome = f"rows go by place; for that key, give {keys.flag(key)}"
        if goes_by_key:
            outcome = f"rows go by that key; confirm it with {keys.flag(key)}, or go by place with "
            outcome += "--ignore id"
        reading.warn(
            f"by {coordinates}, {share:.0%} of the rows lie much nearer to another vertex than to "
            f"the one that {table.title(key)} names (first: {table.place(rows[0])}); {outcome}"
        )
        if goes_by_key:
            keys.confirmed.add(key)
            return key, None
    if is_guess and any(key in points.columns for key in fitting):
        return None, None
    if is_guess:
        reading.warn(
            f"{coordinates} are taken as x and y, as their values lie on the network; to be sure, "
            "name them x and y, or lon and lat"
        )
    return None, points
