"""Write sites and routes as GeoJSON or GeoPackage."""

import json
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from .._model.errors import InputError, require
from .._model.geometry import WGS84
from .._model.numbers import Floats
from .features import Feature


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
        from .._model.crs import transform

        which = [i for i, feature in enumerate(features) if feature.crs == other]
        moved = transform(np.concatenate([shapes[i] for i in which]), other, crs)
        for i, points in zip(
            which, np.split(moved, np.cumsum([len(shapes[i]) for i in which])), strict=False
        ):
            shapes[i] = points
    return shapes


def _geojson(path: Path, features: list[Feature]) -> None:
    def record(feature: Feature, points: Floats) -> str:
        kind, coordinates = ("Point", points[0]) if len(points) == 1 else ("LineString", points)
        geometry = {"type": kind, "coordinates": coordinates.tolist()}
        return json.dumps(
            {"type": "Feature", "properties": feature.properties, "geometry": geometry}
        )

    records = ",\n".join(map(record, features, _in_one_crs(features, WGS84)))
    path.write_text(f'{{"type": "FeatureCollection", "features": [\n{records}\n]}}\n', "utf-8")


def _geopackage(path: Path, features: list[Feature]) -> None:
    pyogrio, shapely = require("pyogrio", "geo"), require("shapely", "geo")
    crs = features[0].crs
    shapes = _in_one_crs(features, crs)
    for layer, kind, make in (
        ("sites", "Point", shapely.Point),
        ("route", "LineString", shapely.LineString),
    ):
        rows = [i for i, points in enumerate(shapes) if (len(points) == 1) == (kind == "Point")]
        if not rows:
            continue
        names = list(features[rows[0]].properties)
        columns = [[features[i].properties[name] for i in rows] for name in names]
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "'crs' was not provided")
            pyogrio.raw.write(
                path,
                shapely.to_wkb([make(shapes[i]) for i in rows]),
                [
                    np.array(column, object if isinstance(column[0], str) else None)
                    for column in columns
                ],
                names,
                layer=layer,
                driver="GPKG",
                geometry_type=kind,
                crs=crs,
            )
