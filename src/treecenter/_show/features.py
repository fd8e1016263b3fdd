"""Answers as the points and lines of a map."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from .._model.crs import WGS84
from .._model.errors import InputError
from .._model.geometry import Geometry
from .._model.numbers import Floats, Indices
from .._model.travel import TO_SITES
from .._model.words import option
from .._solve.service import Load, Service
from .._solve.solved import Solved
from .caveats import caveats_of, terms_of, true_values
from .findings import Findings
from .json_lines import before_fields, units_of
from .layout.placement import Placed, check_places, place
from .naming import Naming, has_names
from .routes import stretch_words

_NEWER = ("end", "streets", "before", "before_optimal", "id", "name", "street")


class Feature(NamedTuple):
    points: Floats  # one row for a point, more for a line
    crs: str | None
    properties: dict[str, Any]
    parts: Indices | None = None  # for a service area: the bounds between its lines
    layer: str | None = None  # of a GeoPackage, where that does not go by the shape


def as_features(findings: Findings, in_lonlat: bool, warn: Callable[[str], None]) -> list[Feature]:
    """With `in_lonlat`, the features are sure to have a reference system. Without, for a
    GeoPackage, there are service areas too.
    """
    crs = _crs(findings.origin.geometry, in_lonlat, warn)
    features = [
        Feature(points, crs, _ordered(findings.identity(solved) | properties | caveats))
        for solved, caveats in zip(findings.answers, map(_caveats, findings.answers), strict=True)
        for points, properties in _shapes(solved)
    ]
    for solved in findings.answers:
        features += _customers(solved, crs, findings.identity(solved))
        if not in_lonlat:
            features += _service_areas(solved, crs, findings.identity(solved))
    return features


def in_order(names: Iterable[str]) -> list[str]:
    """Of properties. The newer ones come last."""
    return sorted(
        dict.fromkeys(names), key=lambda name: _NEWER.index(name) if name in _NEWER else -1
    )


def _ordered(properties: dict[str, Any]) -> dict[str, Any]:
    return {name: properties[name] for name in in_order(properties)}


def _customers(solved: Solved, crs: str | None, identity: dict[str, Any]) -> Iterator[Feature]:
    """With capacities: a point for each customer, and a line for each who passes a nearer site."""
    if solved.answer.places is None or solved.answer.places.fitted is None:
        return
    service, placed = solved.service(), place(solved.arrays, solved.vertices)
    assert service.filling is not None
    _, _, nearest, detour, least = service.filling
    order, name, terms = solved.vertices.order(), solved.vertices.name, terms_of(solved)
    for v in order[service.arrays.demands[order] > 0].tolist():
        is_served = service.distance[v] < np.inf
        own = {
            "label": str(name(v)),
            "site": str(name(service.site[v])) if is_served else None,
            "distance": float(service.distance[v]) if is_served else None,
            "nearest": str(name(nearest[v])) if least[v] < np.inf else None,
            "detour": float(detour[v]) if is_served else None,
        } | terms
        yield Feature(placed.xy[[v]], crs, identity | {"role": "customer"} | own, None, "customers")
        if is_served and detour[v]:
            line = placed.xy[[v, service.site[v]]]
            yield Feature(line, crs, identity | {"role": "diverted"} | own, None, "diverted")


def _service_areas(solved: Solved, crs: str | None, identity: dict[str, Any]) -> Iterator[Feature]:
    """The lines of each site."""
    places = solved.answer.places
    if places is None or places.shape in ("route", "point"):
        return
    service, placed = solved.service(), place(solved.arrays, solved.vertices)
    if solved.is_matrix or service.filling is not None:
        lines = _trips(service, placed, places.reach)
    else:
        lines = _edges(solved, service, placed)
    naming = Naming(solved.arrays, solved.vertices)
    for load in service.loads(places.reach):
        if own := lines.get(load.site):
            label = str(solved.vertices.name(load.site))
            properties = identity | {"site": label} | _load_properties(solved, service, load)
            properties |= (
                terms_of(solved) | _fullness(service, load.site) | _called(naming, load.site)
            )
            yield Feature(np.concatenate(own), crs, properties, np.cumsum([0, *map(len, own)]))


def _trips(service: Service, placed: Placed, reach: float | None) -> dict[int, list[Floats]]:
    """For a cost matrix or with capacities, a straight line from each site to its customers."""
    is_covered = service.is_covered(np.inf if reach is None else reach)
    served = np.flatnonzero(is_covered & (service.arrays.demands > 0))
    sites, lines = service.site[served], defaultdict(list)
    for site, line in zip(
        sites.tolist(), placed.xy[np.stack((sites, served), axis=1)], strict=True
    ):
        lines[site].append(line)
    return lines


def _edges(solved: Solved, service: Service, placed: Placed) -> dict[int, list[Floats]]:
    """An edge between two areas is cut where both sites are equally far.

    An arc without a way back belongs to the area that it is served from.
    """
    edges, there, back = placed.streets(solved.graph.lengths)
    if solved.graph.travel == TO_SITES:
        there, back = back, there
    site, distance = service.site, service.distance
    lines: dict[int, list[Floats]] = defaultdict(list)
    ends = solved.graph.ends(edges)
    for a, b, from_a, from_b, line in zip(*ends, there, back, placed.edges(edges), strict=True):
        serving = [v for v, way in ((a, from_a), (b, from_b)) if distance[v] + way < np.inf]
        if len(serving) == 2 and site[a] != site[b]:
            share = (
                (distance[b] + from_b - distance[a]) / (from_a + from_b) if from_a + from_b else 0.5
            )
            for end, part in zip((a, b), _halves(line, share), strict=True):
                lines[site[end]].append(part)
        elif serving:
            lines[site[serving[0]]].append(line)
    return lines


def _halves(line: Floats, share: float) -> tuple[Floats, Floats]:
    along = np.r_[0, np.cumsum(np.hypot(*np.diff(line, axis=0).T))]
    cut = [[np.interp(share * along[-1], along, axis) for axis in line.T]]
    i = int(np.searchsorted(along, share * along[-1]).clip(1, len(line) - 1))
    return np.r_[line[:i], cut], np.r_[cut, line[i:]]


def _load_properties(solved: Solved, service: Service, load: Load) -> dict[str, Any]:
    farthest, distance = solved.vertices.name(load.farthest), service.distance[load.farthest]
    return {
        "demand": load.demand,
        "farthest": str(farthest) if load.customers else None,
        "farthest_distance": float(distance),
    }


def _fullness(service: Service, site: int) -> dict[str, Any]:
    if service.filling is None:
        return {}
    capacity = float(service.filling.capacity[site])
    return {
        "load": float(service.filling.load[site]),
        "capacity": capacity if capacity < np.inf else None,
    }


def _called(naming: Naming, site: int) -> dict[str, Any]:
    if not has_names(naming.vertices.origin):
        return {}
    called = naming.of(site)
    own = {"id": "" if called.id is None else str(called.id), "name": called.name or ""}
    own = own if naming.vertices.origin.own_names else {}
    return own if naming.streets is None else own | {"street": called.street or ""}


def _caveats(solved: Solved) -> dict[str, Any]:
    found: dict[str, Any] = {f"network_{key}": value for key, value in true_values(solved).items()}
    if solved.answer.gap is not None:
        found["gap"] = solved.answer.gap.size
    if words := caveats_of(solved):
        found["note"] = "; ".join(words)
    return found | units_of(solved) | terms_of(solved)


def _crs(geometry: Geometry | None, needed: bool, warn: Callable[[str], None]) -> str | None:
    if geometry is None:
        raise InputError("a map needs coordinates; give --vertices with x and y, or write .csv")
    if geometry.crs is not None or not needed:
        return geometry.crs
    if geometry.planar:
        raise InputError("GeoJSON needs a reference system, and none is known; write .gpkg")
    if not geometry.is_lonlat:
        raise InputError(
            "GeoJSON is in longitude and latitude, and these coordinates are not; "
            f"say what they are with {option('crs')}, or write .gpkg"
        )
    warn("x and y are taken as longitude and latitude; if they are not, give --crs")
    return WGS84


def _shapes(solved: Solved) -> Iterator[tuple[Floats, dict[str, Any]]]:
    vertices, answer = solved.vertices, solved.answer
    if vertices.coordinates() is None and not solved.is_matrix:
        raise InputError("a map needs x and y for every vertex; complete the vertex table")
    placed = place(solved.arrays, vertices)
    if answer.places is not None:
        values: dict[str, Any] = {
            key: float(answer.fields[key]) for key in answer.values if key != "diameter"
        }
        values |= before_fields(solved)
        for points, role, label, more in _places(solved, placed):
            yield points, {"role": role, "label": str(label), **values, **more}
        return
    if answer.by_vertex is None:
        raise InputError("this result has no places, so it makes no map; write a table")
    order = vertices.order()
    for i, (v, label) in enumerate(zip(order, vertices.names(order), strict=True)):
        own = {key: float(array[i]) for key, array in answer.by_vertex.items()}
        finite = {key: value if value < np.inf else None for key, value in own.items()}
        yield placed.xy[[v]], {"label": str(label), **finite}


def _places(solved: Solved, placed: Placed) -> Iterator[tuple[Floats, str, object, dict[str, Any]]]:
    """Each one's points, role and label, and what else a site or a route has."""
    assert solved.answer.places is not None
    service, name = solved.service(), solved.vertices.name
    chosen, naming = service.chosen, Naming(solved.arrays, solved.vertices)
    check_places(solved.vertices, np.r_[chosen, service.existing])
    if service.share is not None:
        point = placed.point(int(chosen[0]), int(chosen[1]), service.share)
        yield point[None], "site", f"between {name(chosen[0])} and {name(chosen[1])}", {}
    elif solved.answer.places.shape == "route":
        first, last = chosen[0], chosen[-1]
        if first != last:
            streets = {"streets": ", ".join(words)} if (words := stretch_words(solved)) else {}
            yield placed.polyline(chosen), "route", f"{name(first)} to {name(last)}", streets
            yield placed.xy[[first]], "end", name(first), {"end": "first"} | _called(naming, first)
        end = {"end": "last" if first != last else "both"}
        yield placed.xy[[last]], "end", name(last), end | _called(naming, last)
    else:
        for role, sites in (("site", chosen), ("existing", service.existing)):
            for v in sites:
                yield placed.xy[[v]], role, name(v), _fullness(service, v) | _called(naming, v)
