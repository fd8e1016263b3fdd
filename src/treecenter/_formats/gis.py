"""GeoJSON, GeoPackage and Shapefile: networks from line layers, and demand from point layers."""

import io
import math
import warnings
import zipfile
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .._errors import InputError, count, listing, option, quote, require
from .._labels import Integers
from .._numbers import Floats, Indices, Ints
from .._origin import WGS84, Geometry
from . import names, node_link, noding
from .metric import Metric, Segments, least_of_each, shapely, transform
from .reading import Network
from .source import Source, check_expansion
from .table import Table
from .vertex_tables import VertexTable

pyogrio = require("pyogrio", "geo")

_TYPES = {"line": (1, 2), "point": (0,)}  # Shapely's type ids
_MAGIC = {"gpkg": (b"SQLite format 3\0",), "shp": (b"\0\0'\n", b"PK")}


class _Layer(NamedTuple):
    points: Floats
    part: Indices  # that each point belongs to
    feature: Indices  # that each part belongs to
    table: Table
    crs: str | None


def read(source: Source) -> Network:
    reading, given = source.reading, source.reading.options
    layer = _read_layer(source, "line", "--layer")
    crs = given.crs or layer.crs
    if crs is None:
        reading.warn(
            f"no reference system is stated, so the map is taken as flat; or give {option('crs')}"
        )
    reading.found += layer.table.names
    metric = Metric(crs, layer.points)
    xy, edges, part, collapsed = noding.node(layer.points, layer.part, metric, given.snap)
    if collapsed:
        reading.warn(f"left out {count(collapsed, 'line')} so short that both ends are one vertex")
    feature = layer.feature[part]

    length = noding.lengths(edges, metric) if reading.wants("length") else None
    if length is not None and given.length is not None:
        # A feature that is split shares its stated length among its parts.
        stated = layer.table.amounts(
            names.named(layer.table.names, given.length, "length"), "length", reading
        )
        whole = np.bincount(feature, length)[feature]
        even = 1 / np.bincount(feature)[feature]
        length = stated[feature] * np.divide(length, whole, out=even, where=whole > 0)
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

    return Network(
        Integers(range(len(xy)), as_text=True),
        edges.source.astype(np.int32),
        edges.target.astype(np.int32),
        length,
        place,
        geometry=Geometry(xy, crs, planar=crs is None, lines=edges),
        on_pieces=on_pieces,
    )


def read_points(source: Source, network: Network) -> VertexTable:
    """Give each point to its nearest vertex. Without a demand, each point counts 1."""
    reading, geometry = source.reading, network.geometry
    if geometry is None:
        raise InputError("a point layer needs a network with coordinates; give a table with ids")
    layer = _read_layer(source, "point", "--vertices-layer")
    points, table = layer.points, layer.table
    # GeoJSON claims WGS 84 by default; if its numbers cannot be that, --crs speaks for it too.
    overruled = reading.options.crs and layer.crs == WGS84 and np.abs(points).max() > 360
    if layer.crs and geometry.crs and layer.crs != geometry.crs and not overruled:
        points = transform(points, layer.crs, geometry.crs)

    # A feature of several points is served at their mean.
    rows, of_point = np.unique(layer.feature[layer.part], return_inverse=True)
    points = (
        np.column_stack([np.bincount(of_point, axis) for axis in points.T])
        / np.bincount(of_point)[:, None]
    )
    metric = Metric(geometry.crs, np.concatenate((geometry.xy, points)))
    vertices = Segments(geometry.xy, geometry.xy, metric)
    bound = vertices.approach(points, vertices.roughly_nearest(points)[1])[1]
    point, vertex, _, gap = vertices.within(points, bound * (1 + 1e-9) + 1e-9)
    nearest = least_of_each(point, gap)
    extent = metric.distance(
        geometry.xy.min(axis=0, keepdims=True), geometry.xy.max(axis=0, keepdims=True)
    )[0]
    if gap[nearest].max() > extent:
        far = table.place(rows[point[nearest][gap[nearest].argmax()]])
        reading.warn(
            f"{far} is {gap[nearest].max():.3g} ({metric.unit}) from the network; "
            "check its coordinates"
        )

    if (
        reading.options.demand is None
        and reading.wants("demand")
        and not names.candidates(table.names, "demand")
    ):
        table.warn_of_unused(
            names.candidates(table.names, "id") + names.candidates(table.names, "offset"),
            "each point counts 1",
            "demand",
            reading,
        )
        stated, ones = table, [1] * table.size
        table = replace(
            table,
            names=[*stated.names, "demand"],
            load=lambda i: stated.load(i) if i < len(stated.names) else ones,
        )
    return VertexTable(table, rows[point[nearest]], vertex[nearest], reading)


def _read_layer(source: Source, kind: str, flag: str) -> _Layer:
    reading = source.reading
    document = _checked_geojson(source) if source.format == "geojson" else None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # GDAL's remarks; what is lost shows as a gap below.
            file = _checked(source)
            layer = _choose_layer(pyogrio.list_layers(file).tolist(), kind, flag, source)
            encoding = reading.options.encoding if source.format == "shp" else None
            meta, _, wkb, fields = pyogrio.raw.read(
                file,
                layer=layer,
                encoding=encoding,
                force_2d=True,
                datetime_as_string=True,
            )
            shapes = shapely.from_wkb([] if wkb is None else wkb, on_invalid="ignore")
    except (InputError, MemoryError):
        raise
    except Exception as error:  # GDAL and its wrapper raise many types for a damaged file.
        raise InputError(
            f"cannot read it as {source.format}: {quote(str(error))}; export it again"
        ) from None

    if document is not None:
        _check_nothing_lost(document, shapes)
    parts, feature = shapely.get_parts(shapes, return_index=True)
    parts, nested = shapely.get_parts(parts, return_index=True)
    usable = np.isin(shapely.get_type_id(parts), _TYPES[kind]) & ~shapely.is_empty(parts)
    parts, feature = parts[usable], feature[nested][usable]
    if not len(parts):
        raise InputError(f"the layer has no {kind}s; choose another file, or give {flag}")
    if len(skipped := np.setdiff1d(np.arange(len(shapes)), feature)):
        reading.warn(
            f"left out {count(len(skipped), 'feature')} with no {kind} (first: "
            f"feature {skipped[0] + 1})"
        )
    points, part = shapely.get_coordinates(parts, return_index=True)
    if not (np.abs(points) < 1e100).all():
        wrong = feature[part[(np.abs(points) < 1e100).all(axis=1).argmin()]]
        raise InputError(
            f"feature {wrong + 1}: a coordinate is not a finite number of sane size; correct it"
        )

    def load(i: int) -> list[Any]:
        return [None if isinstance(v, float) and math.isnan(v) else v for v in fields[i].tolist()]

    table = Table(list(meta["fields"]), len(shapes), load, lambda row: f"feature {row + 1}")
    return _Layer(points, part, feature, table, meta["crs"])


def _checked(source: Source) -> Any:
    """What to hand to GDAL, which would otherwise open anything, links to the network included."""
    if source.format == "geojson":
        return source.utf8()
    if not source.data.startswith(_MAGIC[source.format]):
        raise InputError(f"it does not start as a {source.format} file does; export it again")
    if source.data.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            check_expansion(
                len(source.data), sum(e.file_size for e in archive.infolist()), "unzip it first"
            )
    return source.data if source.path is None else source.path.resolve()


def _checked_geojson(source: Source) -> dict[str, Any]:
    document = node_link.parse(source.utf8())
    kinds = ("FeatureCollection", "Feature", "LineString", "MultiLineString", "GeometryCollection")
    if not isinstance(document, dict) or document.get("type") not in kinds:
        raise InputError(f"GeoJSON must have a 'type' among {listing(kinds)}")
    pending = [document]
    while pending:
        item = pending.pop()
        crs = item.get("crs")
        if isinstance(crs, dict) and str(crs.get("type")).lower().startswith(("link", "url")):
            raise InputError(
                f"its 'crs' is a link, which is not followed; remove it, and give {option('crs')}"
            )
        for inner in (item.get("features"), item.get("geometries"), [item.get("geometry")]):
            pending += (
                [part for part in inner if isinstance(part, dict)]
                if isinstance(inner, list)
                else []
            )
    return document


def _check_nothing_lost(document: dict[str, Any], shapes: Any) -> None:
    """GDAL passes over a malformed GeoJSON feature."""
    features = document.get("features")
    for i, feature in enumerate(features if isinstance(features, list) else ()):
        typed = isinstance(feature, dict) and feature.get("type") == "Feature"
        if not typed or i >= len(shapes) or (feature.get("geometry") and shapes[i] is None):
            raise InputError(
                f"feature {i + 1}: its type or its coordinates are not valid GeoJSON; correct it"
            )


def _choose_layer(layers: list[list[Any]], kind: str, flag: str, source: Source) -> int:
    titles = [str(name) for name, _ in layers]
    if (asked := source.reading.options.layer) is not None:
        if (found := names.find(titles, asked)) is None:
            raise InputError(
                f"there is no layer {quote(asked)}; give {flag} one of {listing(titles)}"
            )
        return found
    fitting = [
        name for name, shape in layers if shape and (kind in shape.lower() or shape == "Unknown")
    ]
    if len(layers) > 1 and len(fitting) != 1:
        raise InputError(f"which layer holds the {kind}s? Give {flag} one of {listing(titles)}")
    if len(layers) > 1:
        source.reading.used[f"{kind}s"] = f"layer {quote(fitting[0])}"
    return titles.index((fitting or titles)[0])
