"""Results as data: JSON objects, table rows and map features."""

from typing import Any

import numpy as np

from .._drawing.layouts import coordinates, place
from .._errors import InputError, option
from .._formats.map_output import Feature
from .._formats.reading import Reading
from .._origin import WGS84
from .._results import Assignment, RouteTradeoff, SitesTradeoff
from .._solvers.service import service
from .._tree import Tree
from .questions import Canonical


def as_json(tree: Tree, result: Any) -> dict[str, Any]:
    if isinstance(result, np.ndarray):
        return {"labels": tree.labels, "eccentricity": result.tolist()}
    if isinstance(result, Canonical):
        return {"c": result.c.tolist(), "labels": result.labels}
    record = {
        name: value
        for name in (*result.__match_args__, "coordinates")
        if (value := getattr(result, name, None)) is not None
    }
    if isinstance(result, Assignment):
        record = (
            {"labels": tree.labels}
            | record
            | {name: record[name].tolist() for name in ("site", "distance", "cost")}
        )
    return record


def as_columns(tree: Tree, result: Any) -> dict[str, Any]:
    """Lists of text, and arrays of numbers."""
    if isinstance(result, SitesTradeoff | RouteTradeoff):
        return {name: np.array(values) for name, values in as_json(tree, result).items()}
    if isinstance(result, Canonical):
        return {
            "label": list(map(str, result.labels)),
            "vertex": np.arange(1, len(tree) + 1),
            "c": result.c,
        }
    order = tree._order()
    labels = np.array([str(label) for label in tree._names(np.arange(len(tree)))], object)
    if isinstance(result, np.ndarray):
        return {"label": labels[order].tolist(), "eccentricity": result}
    served = service(tree, result)
    return {
        "label": labels[order].tolist(),
        "chosen": np.isin(order, served.chosen),
        "site": labels[served.site[order]].tolist(),
        "distance": served.distance[order],
        "cost": served.cost[order],
    }


def as_table(parts: list[dict[str, Any]], numbers: list[int], file: str | None) -> Any:
    """One Arrow table, from the columns of several trees."""
    import pyarrow as pa

    from .. import _arrow

    tree = np.repeat(numbers, [len(next(iter(part.values()))) for part in parts])
    columns = {} if file is None else {"file": _arrow.from_strings([file] * len(tree))}
    columns["tree"] = _arrow.from_numpy(tree)
    for name, first in parts[0].items():
        if isinstance(first, list):
            columns[name] = _arrow.from_strings([text for part in parts for text in part[name]])
        else:
            columns[name] = _arrow.from_numpy(np.concatenate([part[name] for part in parts]))
    return pa.Table.from_arrays(list(columns.values()), list(columns))


def map_crs(tree: Tree, suffix: str, reading: Reading) -> str | None:
    """The reference system of what is written to a map, which GeoJSON cannot do without."""
    geometry = tree._origin.geometry
    if geometry is None:
        raise InputError("a map needs coordinates; give --vertices with x and y, or write .csv")
    if geometry.crs is None and suffix == ".geojson":
        if geometry.planar:
            raise InputError("GeoJSON needs a reference system, and none is known; write .gpkg")
        if not geometry.is_lonlat:
            raise InputError(
                "GeoJSON is in longitude and latitude, and these coordinates are not; "
                f"say what they are with {option('crs')}, or write .gpkg"
            )
        reading.warn("x and y are taken as longitude and latitude; if they are not, give --crs")
        return WGS84
    return geometry.crs


def as_features(tree: Tree, result: Any, crs: str | None, common: dict[str, Any]) -> list[Feature]:
    if coordinates(tree) is None:
        raise InputError("a map needs x and y for every vertex; complete the vertex table")
    placed = place(tree)
    if isinstance(result, np.ndarray):
        rows = zip(placed.xy[tree._order()], tree.labels, result.tolist(), strict=True)
        return [
            Feature(xy[None], crs, common | {"label": str(label), "eccentricity": value})
            for xy, label, value in rows
        ]

    values = {
        name: float(getattr(result, name))
        for name in ("length", "radius", "total")
        if hasattr(result, name)
    }

    def feature(points: Any, role: str, label: object) -> Feature:
        return Feature(points, crs, common | {"role": role, "label": str(label)} | values)

    served = service(tree, result)
    chosen, names = served.chosen, tree._names(served.chosen)
    if served.share is not None:
        point = placed.point(int(chosen[0]), int(chosen[1]), served.share)
        return [feature(point[None], "site", f"between {names[0]} and {names[1]}")]
    if served.is_route:
        ends = [
            feature(placed.xy[[chosen[i]]], "end", names[i]) for i in sorted({0, len(chosen) - 1})
        ]
        return [feature(placed.polyline(chosen), "route", f"{names[0]} to {names[-1]}"), *ends][
            len(chosen) == 1 :
        ]
    roles = (
        (v, role)
        for role, sites in (("site", chosen), ("existing", served.existing))
        for v in sites
    )
    return [feature(placed.xy[[v]], role, tree._name(v)) for v, role in roles]
