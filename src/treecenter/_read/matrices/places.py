"""Join tables of customers and of sites to a cost matrix, by key. They may bring coordinates."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from ..._model import arrow
from ..._model.crs import WGS84
from ..._model.errors import InputError, MissingExtraError
from ..._model.geometry import Geometry
from ..._model.labels import Labels
from ..._model.matrices.arrays import MatrixArrays
from ..._model.matrix import CostMatrix, make_matrix, open_matrix
from ..._model.numbers import NO_POSITIONS, Floats, Indices, run_numbers
from ..._model.origin import OwnNames
from ..columns.evidence import Evidence
from ..columns.table import MOST_COLUMNS, Table
from ..edge_list import EdgeList
from ..later_sites import Layered, layers_capacity, names_by_label, placed_layers, reading_for
from ..placing.placed import Placed
from ..placing.points import could_be_degrees, on_the_map, points_by_name
from ..reading import Reading, warning_in_python
from ..roles.coordinates import Points

_FAR = 10_000  # Projected coordinates lie at least this far from their origin, as a rule.


def as_side(labels: Labels, noun: str) -> EdgeList:
    """The customers or the sites as vertices without edges, on which tables can be placed."""
    return EdgeList(labels, NO_POSITIONS, NO_POSITIONS, None, str, side=noun)


def named_share(table: Table, labels: Labels) -> tuple[float, float]:
    """For the column that fits best: the share of its rows and of the labels that are matched."""
    evidence, text, shares = Evidence(table), labels.text(), [(0.0, 0.0)]
    for column in range(min(len(table.names), MOST_COLUMNS)):
        if column != table.shapes and table.size:
            found = evidence.find(column, text)
            found = found[found >= 0]
            shares.append((len(found) / table.size, len(np.unique(found)) / len(labels)))
    return max(shares, key=sum)


def sentence(words: str) -> str:
    return words if words.endswith("?") else f"{words}."


@contextmanager
def advising(advice: str, is_due: Callable[[], bool]) -> Iterator[None]:
    """Add advice to an error, if `is_due()`."""
    try:
        yield
    except InputError as error:
        if not advice or not is_due():
            raise
        raise InputError(f"{sentence(str(error))} {advice}") from None


class Coordinates:
    """The coordinates of a matrix's positions, as they are gathered from several tables."""

    def __init__(self, size: int, known: Geometry | None = None) -> None:
        self.size, self.geometry = size, known and replace(known, xy=known.xy.copy())

    def add(
        self, points: Points, rows: Indices | slice, positions: Indices, reading: Reading
    ) -> None:
        is_unknown = points.crs is None or (points.crs == WGS84 and not could_be_degrees(points.xy))
        if is_unknown and reading.options.crs:
            points = points._replace(crs=reading.options.crs)
        if self.geometry is None:
            xy, self.geometry = points.xy, Geometry(np.full((self.size, 2), np.nan), points.crs)
        else:
            xy = on_the_map(points, self.geometry)[0]
            if _mix_degrees_and_lengths(xy, self.geometry):
                raise InputError(
                    "they are not in the same reference system as the others; name columns of "
                    "degrees lon and lat, and give the system of x and y with --crs (Python: crs= "
                    "for the tables of load_matrix, or a GeoDataFrame)"
                )
        is_known = ~np.isnan(xy[rows]).any(axis=1)
        self.geometry.xy[positions[is_known]] = xy[rows][is_known]
        self.geometry = replace(self.geometry)  # What it has concluded from fewer places is void.

    def add_table(self, placed: Placed, first: int) -> None:
        """The table's ids count from position `first`. No answer needs this, so faults warn."""
        try:
            if len(placed.ids) and (points := points_by_name(placed.table, placed.reading)):
                self.add(points, placed.rows, placed.ids + first, placed.reading)
                placed.table.taken.update(points.columns)
        except (InputError, MissingExtraError) as error:
            placed.reading.warn(f"coordinates are left out: {error}")

    def share_with_twins(self, arrays: MatrixArrays, customers: Labels, sites: Labels) -> None:
        """A site that has a customer's label is at that customer's place, if it is its nearest.

        That must hold for every such site, since both sides may just be numbered from 1.
        """
        if self.geometry is None:
            return
        twin = arrow.find_labels(sites.text(), customers.text())
        own, twin = arrays.sites[twin >= 0], twin[twin >= 0]
        if _are_nearest(arrays, own, twin):
            self.geometry.xy[own] = self.geometry.xy[twin]


def _mix_degrees_and_lengths(xy: Floats, geometry: Geometry) -> bool:
    if geometry.crs == WGS84:
        return not could_be_degrees(xy)
    return any(
        could_be_degrees(small) and not (np.abs(large).max(axis=1) < _FAR).any()
        for small, large in ((xy, geometry.xy), (geometry.xy, xy))
        if not np.isnan(small).all() and not np.isnan(large).all()
    )


def _are_nearest(arrays: MatrixArrays, sites: Indices, customers: Indices) -> bool:
    """Whether each of these sites is the nearest to the customer that it is paired with.

    A square table may leave all those pairs out, as routers do with its diagonal.
    """
    own_site = np.full(arrays.customers, -1, np.int32)
    own_site[customers] = sites
    row = run_numbers(arrays.start, np.int32)
    listed = np.flatnonzero(arrays.site == own_site[row])
    if not len(listed):
        return len(sites) == len(arrays.sites) == arrays.customers
    least = arrays.length[arrays.start[row[listed]]]
    return len(listed) == len(sites) and bool((arrays.length[listed] == least).all())


def with_later_sites(matrix: CostMatrix, layers: dict[str, Any], column: str | None) -> Layered:
    """As `with_sites`. What the layers can add to a matrix is coordinates and names."""
    arrays, vertices = open_matrix(matrix)
    origin = vertices.origin
    places = Coordinates(len(arrays), origin.geometry)
    reading = reading_for(origin, column)
    before, found, tables = places.geometry, {}, {}
    own_names: OwnNames = {}
    for keyword, layer in layers.items():
        noun = "customer" if keyword == "customers" else "site"
        own = vertices.order() if noun == "customer" else arrays.sites
        side = as_side(origin.labels.in_order(own), noun)
        for placed in placed_layers({keyword: layer}, side, reading).values():
            found[keyword], tables[keyword] = side.labels.take(placed.ids), placed
            reading.warnings.clear()  # Those have been given.
            with warning_in_python(reading):
                places.add_table(placed, int(own[0]))
        reading.warnings.clear()
        own_names |= names_by_label(side, {})
    capacity = layers_capacity(tables, origin.labels.in_order(arrays.sites), origin, reading)
    if places.geometry is before and not reading.paths:
        return Layered(None, found, capacity, own_names)
    if (provenance := origin.provenance) is not None:
        provenance = provenance._replace(paths=provenance.paths + reading.paths)
    origin = origin._replace(geometry=places.geometry, provenance=provenance)
    grown = make_matrix(arrays, replace(vertices, origin=origin).with_own_names(own_names))
    return Layered(grown, found, capacity, {})
