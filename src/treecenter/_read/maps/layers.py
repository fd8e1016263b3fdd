"""Read one layer of a GeoJSON file, a GeoPackage or a Shapefile, through GDAL."""

import io
import math
import warnings
import zipfile
from pathlib import PurePath
from typing import Any, NamedTuple

import numpy as np

from ..._model.errors import InputError, require
from ..._model.numbers import Floats, Indices
from ..._model.words import count, listing, option, quote
from ..columns import names
from ..columns.table import Table
from ..graphs import node_link
from ..input_file import InputFile
from ..limits import check_expansion
from .metric import shapely

pyogrio = require("pyogrio", "geo")


_TYPES = {"line": (1, 2), "point": (0,)}  # Shapely's type ids


_SHAPEFILE = (".shp", ".shx", ".dbf", ".prj", ".cpg")


_MAGIC = {"gpkg": (b"SQLite format 3\0",), "shp": (b"\0\0'\n", b"PK")}


class Layer(NamedTuple):
    points: Floats
    part: Indices  # that each point belongs to
    feature: Indices  # that each part belongs to
    table: Table
    crs: str | None


def read_layer(source: InputFile, kind: str, flag: str) -> Layer:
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
    return Layer(points, part, feature, table, meta["crs"])


def _checked(source: InputFile) -> Any:
    """What to hand to GDAL, which would otherwise open anything, links to the network included."""
    if source.format == "geojson":
        return source.utf8()
    if not source.data.startswith(_MAGIC[source.format]):
        raise InputError(f"it does not start as a {source.format} file does; export it again")
    if source.data.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            entries = [entry for entry in archive.infolist() if "__MACOSX" not in entry.filename]
            check_expansion(len(source.data), sum(e.file_size for e in entries), "unzip it first")
            flat = io.BytesIO()  # GDAL looks only at an archive's top level.
            with zipfile.ZipFile(flat, "w") as copy:
                for entry in entries:
                    if (name := PurePath(entry.filename)).suffix.lower() in _SHAPEFILE:
                        copy.writestr(name.name, archive.read(entry))
        return flat.getvalue()
    return source.data if source.path is None else source.path.resolve()


def _checked_geojson(source: InputFile) -> dict[str, Any]:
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
            if isinstance(inner, list):
                pending += [part for part in inner if isinstance(part, dict)]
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


def _choose_layer(layers: list[list[Any]], kind: str, flag: str, source: InputFile) -> int:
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
