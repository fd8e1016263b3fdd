"""A layer of lines as an edge list."""

import math

import numpy as np

from ..._model.crs import parse_crs
from ..._model.geometry import Geometry
from ..._model.labels import Integers
from ..._model.numbers import Ints
from ..._model.words import count, option
from ..columns import names
from ..columns.amounts import read_amounts
from ..edge_list import EdgeList
from ..input_file import InputFile
from ..reading import Reading
from . import noding
from .layers import read_layer
from .metric import Metric


def read(source: InputFile, reading: Reading) -> EdgeList:
    given = reading.options
    layer = read_layer(source, "line", "--layer")
    crs = given.crs or layer.crs
    if crs is None:
        reading.warn(
            f"no reference system is stated, so the map is taken as flat; or give {option('crs')}"
        )
    by_default = source.format == "geojson" and np.abs(layer.points).max() > 180
    if given.crs and layer.crs and not by_default and not parse_crs(given.crs).equals(layer.crs):
        reading.warn(
            f"it states the system {parse_crs(layer.crs).name}, but its numbers are read as "
            f"{given.crs}; --crs does not reproject"
        )
    reading.found += layer.table.names
    metric = Metric(crs, layer.points)
    xy, edges, part, collapsed, left_open = noding.node(
        layer.points, layer.part, metric, given.snap
    )
    if collapsed:
        reading.warn(f"left out {count(collapsed, 'line')} so short that both ends are one vertex")
    if len(left_open):
        x, y = left_open[0]
        reading.warn(
            f"left {count(len(left_open), 'loose end')} open within the snapping distance, as "
            f"joining would make a cycle (first at ({x:.10g}, {y:.10g})); if that is a real ring, "
            "the answer holds for this tree alone"
        )
    feature = layer.feature[part]

    length = noding.lengths(edges, metric) if reading.wants("length") else None
    if length is not None and given.length is not None:
        # A feature that is split shares its stated length among its parts.
        column = names.named(layer.table.names, given.length, "length")
        stated = read_amounts(layer.table.only(feature, column), column, "length", reading)
        whole = np.bincount(feature, length)[feature]
        even = 1 / np.bincount(feature)[feature]
        length = stated * np.divide(length, whole, out=even, where=whole > 0)
    elif length is not None:
        reading.used["length"] = f"the lines, in {metric.unit}"

    def on_pieces(piece: Ints) -> str:
        if (found := noding.smallest_gap(xy, edges, piece, metric)) is None:
            return ""
        gap, (x, y) = found[0], xy[found[1]]
        step = 10.0 ** (math.floor(math.log10(gap or 1)) - 1)
        return (
            f"; the smallest gap is {gap:.3g} ({metric.unit}) at ({x:.10g}, {y:.10g}), "
            f"which --snap {(gap * 1.001 // step + 1) * step:.3g} would close"
        )

    def place(edge: int) -> str:
        x, y = edges.points[edges.start[edge]]
        return f"{layer.table.place(feature[edge])}, from ({x:.10g}, {y:.10g})"

    return EdgeList(
        Integers(range(len(xy)), as_text=True),
        edges.source.astype(np.int32),
        edges.target.astype(np.int32),
        length,
        place,
        geometry=Geometry(xy, crs, planar=crs is None, lines=edges),
        on_pieces=on_pieces,
    )
