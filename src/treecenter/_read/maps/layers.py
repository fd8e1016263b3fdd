"""One layer of a GeoJSON file, a GeoPackage or a Shapefile, as a table with shapes.

GDAL parses a path as a URI, and opens links to the network. So it is given only checked bytes.
"""

import io
import os
import shutil
import tempfile
import warnings
import zipfile
from collections import Counter
from contextlib import closing
from functools import cache
from pathlib import Path, PurePath
from typing import Any

import numpy as np

from ..._model import arrow
from ..._model.crs import stated_crs
from ..._model.errors import InputError, require
from ..._model.labels import is_missing
from ..._model.words import listing, option, quote
from ..columns import names
from ..columns.table import Table
from ..files.containers import ZIP, opened_zip
from ..files.input_file import InputFile
from ..graphs import node_link
from ..reading import Reading
from .metric import shapely

pyogrio = require("pyogrio", "geo")

_SHAPEFILE = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_MAGIC = {"gpkg": (b"SQLite format 3\0",), "shp": (b"\0\0'\n", b"PK")}


def read(source: InputFile, reading: Reading, of_vertices: bool) -> Table:
    kind, flag = ("point", "--vertices-layer") if of_vertices else ("line", "--layer")
    document = _checked_geojson(source) if source.format == "geojson" else None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # GDAL's remarks; what is lost shows as a gap later.
            content, own_names = _content(source)
            layers = [
                (own_names.get(name, str(name)), shape)
                for name, shape in pyogrio.list_layers(content)
            ]
            layer = _choose_layer(layers, kind, flag, reading)
            meta, fids, wkb, fields = pyogrio.raw.read(
                content,
                layer=layer,
                encoding=reading.options.encoding if source.format == "shp" else None,
                force_2d=not of_vertices,
                datetime_as_string=True,
                return_fids=True,
            )
            key = "id"
            if source.format == "gpkg":
                key = pyogrio.read_info(content, layer=layer)["fid_column"]
            shapes = None if wkb is None else shapely.from_wkb(wkb, on_invalid="ignore")
    except (InputError, MemoryError):
        raise
    except Exception as error:  # GDAL and its wrapper raise many types for a damaged file.
        raise InputError(
            f"cannot read it as {source.format}: {quote(str(error))}; export it again"
        ) from None
    is_own_key = key.lower() not in ("", "fid", "ogc_fid", "objectid") and source.format == "gpkg"
    if document is not None:
        _check_nothing_lost(document, [] if shapes is None else shapes)
        stated = [feature.get("id") for feature in _features(document)]
        if is_own_key := len(stated) == len(fids) and all(type(id) is int for id in stated):
            fids = np.array(stated, object)

    titles, columns = [*meta["fields"]], [*fields]

    @cache
    def load(i: int) -> list[Any]:
        return [None if is_missing(value) else value for value in columns[i].tolist()]

    @cache
    def as_labels(i: int) -> Any:
        """Labels that are read from a map are text, and 7.0 is '7'."""
        cells = ("" if cell is None else cell for cell in load(i))
        return arrow.from_strings(
            [str(int(c) if isinstance(c, float) and c.is_integer() else c) for c in cells]
        )

    table = Table(titles, len(fids), load, lambda row: f"feature {row + 1}", text=as_labels)
    # The features' ids are a column if the user names them, or else serve as an index does.
    asked = str(reading.options.id_column)
    if asked.lower() in (key.lower(), "fid") and names.find(titles, asked) is None:
        titles.append(asked)
        columns.append(fids)
    elif is_own_key:
        table.index, table.titles[len(titles)] = len(titles), "the features' ids"
        titles.append("" if shapes is not None or key in titles else key)
        columns.append(fids)
    if shapes is not None:
        table.shapes, table.crs = len(titles), stated_crs(meta["crs"])
        table.titles[len(titles)] = "the geometry"
        titles.append("")
        columns.append(shapes)
    return table


def _content(source: InputFile) -> tuple[bytes, dict[str, str]]:
    """What to hand to GDAL, and the users' names for the layers that have others there."""
    if source.format == "geojson":
        return source.utf8(), {}
    if not source.data.startswith(_MAGIC[source.format]):
        raise InputError(f"it does not start as a {source.format} file does; export it again")
    if source.format == "gpkg":
        return _geopackage(source), {}
    if source.data.startswith(ZIP):
        with opened_zip(source.data) as (archive, members):
            wanted = (name for name in members if PurePath(name).suffix.lower() in _SHAPEFILE)
            return _flat_zip({PurePath(name): archive.read(name) for name in wanted})
    return _flat_zip(_shapefile(source))


def _geopackage(source: InputFile) -> bytes:
    """With the edits that a program which has it open keeps in a second file, its log."""
    data, uses_log = source.data, source.data[18:20] == b"\2\2"
    if not uses_log:
        return data
    log = None if source.path is None else Path(f"{os.path.realpath(source.path)}-wal")
    if log is not None and log.is_file():
        import sqlite3

        with tempfile.TemporaryDirectory() as folder:  # Opening the input itself would change it.
            copy = Path(folder, "copy")
            copy.write_bytes(data)
            shutil.copyfile(log, f"{copy}-wal")
            with closing(sqlite3.connect(copy)) as database:
                database.execute("pragma wal_checkpoint")
            data = copy.read_bytes()
    return data[:18] + b"\1\1" + data[20:]


def _shapefile(source: InputFile) -> dict[PurePath, bytes]:
    """The files that belong to a .shp: beside it, or else beside the file that it links to."""
    if source.path is None:
        raise InputError("a shapefile is several files; give its path, or zip them together")
    for main in (source.path, Path(os.path.realpath(source.path))):
        named = (
            main.with_suffix(end) for suffix in _SHAPEFILE[1:] for end in (suffix, suffix.upper())
        )
        others = {path.suffix.lower(): path for path in named if path.is_file()}
        if ".shx" in others:
            source.reading.paths += map(str, others.values())
            files = {PurePath(path.name): path.read_bytes() for path in others.values()}
            return files | {PurePath(f"{main.stem}.shp"): source.data}
    raise InputError(f"its index {source.path.stem}.shx is missing; copy all the shapefile's files")


def _flat_zip(files: dict[PurePath, bytes]) -> tuple[bytes, dict[str, str]]:
    """GDAL looks only at an archive's top level, where files of different folders may collide."""
    stems = list(dict.fromkeys(path.with_suffix("") for path in files))
    uses = Counter(stem.name for stem in stems)
    flat = io.BytesIO()
    with zipfile.ZipFile(flat, "w") as archive:
        for path, content in files.items():
            archive.writestr(f"n{stems.index(path.with_suffix(''))}{path.suffix.lower()}", content)
    titles = (stem.name if uses[stem.name] == 1 else stem.as_posix() for stem in stems)
    return flat.getvalue(), {f"n{i}": title for i, title in enumerate(titles)}


def _checked_geojson(source: InputFile) -> dict[str, Any]:
    document = node_link.parse(source.utf8())
    kinds: tuple[str, ...] = (
        "FeatureCollection",
        "Feature",
        "LineString",
        "MultiLineString",
        "GeometryCollection",
    )
    kinds += ("Point", "MultiPoint", "Polygon", "MultiPolygon")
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
        if item.get("type") == "MultiLineString":
            _check_parts(item.get("coordinates"))
        for inner in (item.get("features"), item.get("geometries"), [item.get("geometry")]):
            if isinstance(inner, list):
                pending += [part for part in inner if isinstance(part, dict)]
    return document


def _check_parts(lines: Any) -> None:
    """GDAL passes over a malformed part of a line, and keeps the others."""

    def is_position(item: Any) -> bool:
        return isinstance(item, list) and len(item) > 1 and set(map(type, item[:2])) <= {int, float}

    for line in lines if isinstance(lines, list) else ():
        if not isinstance(line, list) or not all(map(is_position, line)):
            raise InputError(
                f"a part of a MultiLineString, {quote(line)}, has coordinates that are not valid "
                "GeoJSON; give each point two numbers"
            )


def _features(document: dict[str, Any]) -> list[Any]:
    features = document.get("features")
    return features if isinstance(features, list) else []


def _check_nothing_lost(document: dict[str, Any], shapes: Any) -> None:
    """GDAL passes over a malformed GeoJSON feature."""
    for i, feature in enumerate(_features(document)):
        typed = isinstance(feature, dict) and feature.get("type") == "Feature"
        if not typed or i >= len(shapes) or (feature.get("geometry") and shapes[i] is None):
            raise InputError(
                f"feature {i + 1}: its type or its coordinates are not valid GeoJSON; correct it"
            )


def _choose_layer(layers: list[tuple[str, Any]], kind: str, flag: str, reading: Reading) -> int:
    titles = [name for name, _ in layers]
    if (asked := reading.options.layer) is not None:
        if (found := names.find(titles, asked)) is None:
            raise InputError(
                f"there is no layer {quote(asked)}; give {flag} one of {listing(titles)}"
            )
        return found
    fitting = [
        name for name, shape in layers if shape and (kind in shape.lower() or shape == "Unknown")
    ]
    if kind == "point" and not fitting:
        fitting = [name for name, shape in layers if shape and "Polygon" in shape]
    if len(layers) > 1 and len(fitting) != 1:
        raise InputError(f"which layer holds the {kind}s? Give {flag} one of {listing(titles)}")
    if len(layers) > 1:
        reading.used[f"{kind}s"] = f"layer {quote(fitting[0])}"
    return titles.index((fitting or titles)[0])
