"""Write sites, routes and service areas as GeoJSON or GeoPackage."""

import itertools
import json
import math
import re
import shutil
import tempfile
import warnings
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._model.crs import WGS84, period_of, transform
from .._model.errors import InputError, require
from .._model.numbers import Floats, Indices, run_numbers
from .._model.words import quote
from .features import Feature, in_order

_LAYERS = {"Point": "sites", "LineString": "route", "MultiLineString": "service_areas"}


@contextmanager
def writer(path: Path) -> Iterator[Callable[[list[Feature]], None]]:
    """Features are held until the end, when all their reference systems are known."""
    features: list[Feature] = []
    yield features.extend
    if features and path.suffix.lower() == ".geojson":
        _geojson(path, features)
    elif features:
        _geopackage(path, features)


def _in_one_crs(features: list[Feature], crs: str | None) -> list[Floats]:
    shapes = [feature.points for feature in features]
    for other in {feature.crs for feature in features} - {crs}:
        if other is None or crs is None:
            raise InputError(
                "only some inputs have a reference system; give --crs, or write each on its own"
            )
        which = [i for i, feature in enumerate(features) if feature.crs == other]
        moved = transform(np.concatenate([shapes[i] for i in which]), other, crs)
        for i, points in zip(
            which, np.split(moved, np.cumsum([len(shapes[i]) for i in which])), strict=False
        ):
            shapes[i] = points
    return shapes


def _geojson(path: Path, features: list[Feature]) -> None:
    def record(feature: Feature, points: Floats) -> str:
        if len(points) == 1:
            geometry = {"type": "Point", "coordinates": points[0].tolist()}
        elif len(parts := _cut_at_antimeridian(points)) == 1:
            geometry = {"type": "LineString", "coordinates": parts[0]}
        else:
            geometry = {"type": "MultiLineString", "coordinates": parts}
        return json.dumps(
            {"type": "Feature", "properties": feature.properties, "geometry": geometry}
        )

    records = ",\n".join(map(record, features, _in_one_crs(features, WGS84)))
    path.write_text(f'{{"type": "FeatureCollection", "features": [\n{records}\n]}}\n', "utf-8")


def _cut_at_antimeridian(points: Floats) -> list[list[list[float]]]:
    """A line in parts that do not cross it, as RFC 7946 asks."""
    if np.abs(np.diff(points[:, 0])).max() <= 180:
        return [points.tolist()]
    parts = [[points[0].tolist()]]
    for (x, y), (next_x, next_y) in pairwise(points.tolist()):
        if abs(next_x - x) > 180:
            side = math.copysign(180, x)
            way = next_x + 2 * side - x
            at = y + (next_y - y) * ((side - x) / way if way else 0)
            parts[-1].append([side, at])
            parts.append([[-side, at]])
        parts[-1].append([next_x, next_y])
    distinct = ([point for point, _ in itertools.groupby(part)] for part in parts)
    return [part for part in distinct if len(part) > 1] or parts[:1]


def _geopackage(path: Path, features: list[Feature]) -> None:
    """GDAL parses a path as a URI and passes over some failures, so it never sees the user's."""
    import sqlite3

    with tempfile.TemporaryDirectory(prefix="treecenter-") as folder:
        draft = Path(folder, "draft.gpkg")
        if re.search("[!?#;]", str(draft)):
            raise InputError(f"GDAL cannot write in {draft.parents[1]}; set TMPDIR to a plain name")
        try:
            sizes = _write_layers(draft, features)
            with closing(sqlite3.connect(draft)) as database:
                for layer, size in sizes.items():
                    if database.execute(f"select count(*) from rtree_{layer}_geom").fetchone() != (
                        size,
                    ):
                        raise RuntimeError("the spatial index is not whole")
        except (RuntimeError, sqlite3.Error) as error:
            raise OSError(
                f"GDAL failed to build it in {draft.parents[1]} ({quote(str(error))}), "
                "as it does where that disk is full"
            ) from None
        shutil.copyfile(draft, path)


def _write_layers(path: Path, features: list[Feature]) -> dict[str, int]:
    """Returns each layer's number of features."""
    pyogrio, shapely = require("pyogrio", "geo"), require("shapely", "geo")
    crs = features[0].crs
    shapes, sizes = _in_one_crs(features, crs), {}
    if crs is not None and (period := period_of(crs)) is not None:
        for points in shapes:  # Lines run on across the antimeridian.
            points[:, 0] = np.unwrap(points[:, 0], period=period)
    made = [_shape(shapely, f.parts, points) for f, points in zip(features, shapes, strict=True)]
    layers: dict[str, list[int]] = {layer: [] for layer in _LAYERS.values()}
    for i, (feature, shape) in enumerate(zip(features, made, strict=True)):
        layers.setdefault(feature.layer or _LAYERS[shape.geom_type], []).append(i)
    for layer, rows in layers.items():
        if not rows:
            continue
        names = in_order(name for i in rows for name in features[i].properties)
        sizes[layer] = len(rows)
        columns = [[features[i].properties.get(name) for i in rows] for name in names]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # such as that there is no reference system
            pyogrio.raw.write(
                path,
                shapely.to_wkb([made[i] for i in rows]),
                [_field(column) for column in columns],
                names,
                layer=layer,
                driver="GPKG",
                geometry_type=made[rows[0]].geom_type,
                crs=crs,
            )
    return sizes


def _shape(shapely: Any, parts: Indices | None, points: Floats) -> Any:
    if parts is not None:
        line = run_numbers(parts)
        return shapely.multilinestrings(shapely.linestrings(points, indices=line))
    return shapely.Point(points) if len(points) == 1 else shapely.LineString(points)


def _field(values: list[Any]) -> NDArray[Any]:
    if any(isinstance(value, str) for value in values):  # A file's name need not be valid UTF-8.
        return np.array(
            [text and text.encode(errors="replace").decode() for text in values], object
        )
    return np.array([np.nan if value is None else value for value in values])
