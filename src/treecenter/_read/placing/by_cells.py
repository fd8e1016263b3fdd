"""Make customers of a raster's cells, from the window that lies round the network."""

import math
from typing import Any

import numpy as np

from ..._model import arrow
from ..._model.crs import WGS84, period_of, transform
from ..._model.errors import InputError
from ..._model.geometry import Geometry
from ..._model.numbers import Floats
from ..._model.words import number, option, percent
from ..columns import names, vocabulary
from ..columns.table import Table
from ..edge_list import EdgeList
from ..maps.metric import Metric
from ..maps.rasters import MOST_CELLS, Cells, Raster, Window, opened_raster
from ..reading import Reading
from ..roles.coordinates import Points
from .by_place import by_place
from .placed import Placed
from .points import could_be_degrees, extent
from .too_far import MaxGap, given_gap

_DEFAULT_GAP = 1000.0  # metres
_DEFAULT_SHARE = 1 / 20  # of the network's extent, where the unit of its coordinates is not known
_SMALL = 2**22  # A raster of so few cells is summed whole, so that all its demand is accounted for.
_NOTABLY_OUTSIDE = 0.2  # of the network's points. Roads often run on a little beyond a census.
_MARGIN = 1.1  # for the change in the cells' size across the window


def by_cells(source: Any, edges: EdgeList, reading: Reading) -> Placed:
    geometry, given = edges.geometry, reading.options
    with reading.naming_errors():
        if geometry is None or np.isnan(geometry.xy).any():
            raise InputError("a raster needs a network with x and y for every vertex; give one")
        with opened_raster(source, reading) as raster:
            frame = _Frame(raster, geometry, reading)
            gap = (
                frame.default_gap()
                if given.max_gap is None
                else given_gap(given.max_gap, frame.metric)
            )
            window = frame.window(gap)
            cells = raster.cells(window)
            is_all = raster.whole.size() <= _SMALL or window == raster.whole
            rest = sum(map(raster.total, _around(window, raster.whole))) if is_all else 0.0
            points = Points(frame.on_the_network(cells.at), frame.crs) if len(cells.at) else None
        if points is None:
            raise InputError(
                "no cell near the network holds any demand; check that this is the right raster"
            )
        _tell(raster, window, cells, reading)
        _doubt_extent(frame, reading)
        if given.max_gap is None:  # A block that a road runs through must count.
            gap = max(gap, cells.side * frame.diagonal)
        table = _as_table(cells, raster, reading)
        return by_place(table, points, edges, "customer", reading, MaxGap(gap, rest, is_all))


class _Frame:
    """How the raster lies on the network. Lengths are in the unit of `metric`."""

    def __init__(self, raster: Raster, geometry: Geometry, reading: Reading) -> None:
        self.raster, self.points = raster, geometry.xy
        if geometry.lines is not None:
            self.points = np.r_[geometry.xy, geometry.lines.points]
        self.own_crs = raster.crs or reading.options.crs
        self.crs = geometry.crs or (WGS84 if geometry.is_lonlat else None)
        if self.crs is None and self.own_crs is not None and period_of(self.own_crs) == 360:
            self.crs = WGS84 if could_be_degrees(geometry.xy) else None
        self._doubt_systems(geometry, reading)
        self.metric = Metric(self.crs, geometry.xy)
        self.at = raster.cells_at(self._on_the_raster(self.points))
        # The steps to the next column and row, at the network's outermost points.
        rim = self.at[np.r_[self.at.argmin(axis=0), self.at.argmax(axis=0)]]
        here = self.on_the_network(rim)
        steps = np.stack([self.on_the_network(rim + step) - here for step in np.eye(2)], axis=1)
        if (period := self.metric.period) is not None:
            steps[..., 0] -= np.round(steps[..., 0] / period) * period
        sides = np.linalg.svd(steps * self.metric.scale(here)[:, None], compute_uv=False)
        self.narrowest, self.diagonal = float(sides.min()), float(np.hypot(*sides.T).max())

    def _doubt_systems(self, geometry: Geometry, reading: Reading) -> None:
        if self.own_crs is None and geometry.crs is not None:
            reading.warn(
                "it states no reference system, and is taken to be in the network's; if it is "
                f"not, give {option('crs')}"
            )
        elif self.own_crs is not None and self.crs is None:
            reading.warn(
                "the network states no reference system, and is taken to be in this raster's; to "
                f"be sure, give the network's {option('crs')}"
            )

    def _on_the_raster(self, xy: Floats) -> Floats:
        if self.crs and self.own_crs and self.crs != self.own_crs:
            xy = transform(xy, self.crs, self.own_crs)
        if (crs := self.own_crs or self.crs) and (period := period_of(crs)):
            # Its longitudes may run from 0 to 360, or across the antimeridian.
            middle = self.raster.places(
                np.array([[own.stop / 2 for own in self.raster.whole[::-1]]])
            )
            xy = xy - np.outer(np.round((xy[:, 0] - middle[0, 0]) / period), (period, 0))
        return xy

    def on_the_network(self, at: Floats) -> Floats:
        xy = self.raster.places(at)
        if self.crs and self.own_crs and self.crs != self.own_crs:
            xy = transform(xy, self.own_crs, self.crs)
        if (period := self.metric.period) is not None:
            xy[:, 0] -= np.round(xy[:, 0] / period) * period
        return xy

    def default_gap(self) -> float:
        metres = self.metric.metres
        gap = _DEFAULT_GAP / metres if metres else _DEFAULT_SHARE * extent(self.points)
        return max(gap, self.diagonal)

    def window(self, gap: float) -> Window:
        whole = self.raster.whole
        margin = min(_MARGIN * gap / (self.narrowest or math.ulp(1)), sum(map(len, whole))) + 1
        low, high = self.at.min(axis=0) - margin, self.at.max(axis=0) + margin
        rows, columns = (
            own[max(math.floor(low[axis]), 0) : max(math.ceil(high[axis]), 0)]
            for own, axis in zip(whole, (1, 0), strict=True)
        )
        if not rows or not columns:
            corners = self.raster.places(np.array([[0, 0], [len(whole.columns), len(whole.rows)]]))
            first, last = (f"({x:.7g}, {y:.7g})" for x, y in corners)
            raise InputError(
                f"it runs from {first} to {last}, and the network lies outside that; check that "
                f"they show one place, and their reference systems with {option('crs')}"
            )
        return Window(rows, columns)


def _around(window: Window, whole: Window) -> list[Window]:
    """The rest of the whole, in four parts."""
    rows, columns = window
    return [
        Window(whole.rows[: rows.start], whole.columns),
        Window(whole.rows[rows.stop :], whole.columns),
        Window(rows, whole.columns[: columns.start]),
        Window(rows, whole.columns[columns.stop :]),
    ]


def _tell(raster: Raster, window: Window, cells: Cells, reading: Reading) -> None:
    sizes = (f"{len(own.columns):,} by {len(own.rows):,}" for own in (window, raster.whole))
    reading.used["raster"] = "{} of its {} cells lie round the network".format(*sizes)
    if cells.side > 1:
        blocks = f"summed in blocks of {cells.side} by {cells.side}"
        reading.used["raster"] += f"; {blocks}"
        reading.warn(
            f"more than {number(MOST_CELLS)} cells round the network hold demand, so they are "
            f"{blocks}, each at the center of its demand; a smaller network keeps more detail"
        )


def _doubt_extent(frame: _Frame, reading: Reading) -> None:
    """The raster may be one tile of several."""
    rows, columns = frame.raster.whole
    is_inside = ((frame.at >= -1) & (frame.at <= (len(columns) + 1, len(rows) + 1))).all(axis=1)
    if (outside := 1 - float(is_inside.mean())) > _NOTABLY_OUTSIDE:
        words = f"{percent(outside)} of the network lies outside the raster, and has no demand"
        reading.used["outside"] = words
        reading.warn(f"{words}; if the raster is one tile of several, merge them")


def _as_table(cells: Cells, raster: Raster, reading: Reading) -> Table:
    """A cell goes by its row and column, and a block by those of its first cell."""
    ids = [f"r{row}c{column}" for column, row in (cells.blocks() * cells.side).tolist()]
    columns = ids, arrow.from_numpy(cells.demand)
    asked = str(reading.options.demand or "demand")
    table = Table(["id", asked], len(ids), columns.__getitem__, lambda row: f"cell {ids[row]}")
    table.titles = {0: "the row and column of each cell", 1: f"band {raster.band}"}
    name = raster.description or ("" if reading.options.demand is None else asked)
    is_unnamed = names.matching([name], vocabulary.ANY_BAND)
    reading.columns["demand"] = "population" if is_unnamed else name
    return table
