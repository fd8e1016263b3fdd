"""The state of pickled trees, forests, networks and matrices: a version, and named values.

A state without a version is the first format, which keeps its geometry in tuples. Version 2 is
for directed networks alone, which an earlier release must refuse. Kernels trust their arrays, so
all that is loaded is copied and checked.
"""

from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from .arrays import TreeArrays
from .building.blocks import Blocks
from .building.given_numbers import lock
from .building.simple_graph import in_place
from .errors import InputError
from .geometry import Geometry, Lines, Streets
from .labels import Integers, Objects, are_numbers
from .matrices.arrays import MatrixArrays, checked
from .matrices.vertices import MatrixVertices
from .networks.arrays import Arrays
from .networks.directed import DirectedArrays
from .numbers import (
    TOLERANCE,
    Floats,
    Indices,
    as_array,
    as_floats,
    check_sums,
    check_values,
    taken,
)
from .origin import Attached, Origin, OwnName, among
from .travel import as_travel
from .vertices import Vertices

VERSION, _DIRECTED_VERSION = 1, 2

State: TypeAlias = dict[str, Any]


def check_version(state: State) -> None:
    if state.get("version", 0) > _DIRECTED_VERSION:
        raise InputError(
            f"this pickle has format {state['version']}, and this treecenter reads formats up to "
            f"{_DIRECTED_VERSION}; upgrade treecenter"
        )


def tree_state(tree: TreeArrays, vertices: Vertices) -> State:
    """Only this tree's share of what its forest holds."""
    ids = vertices.all_ids()
    own, rank = np.unique(ids, return_inverse=True)
    origin = _origin_state(vertices.origin, own, ids[1:], ids[tree.parent[1:]])
    return _arrays_state(tree, rank) | {"rooted": vertices.rooted} | origin


def forest_state(blocks: Blocks, origin: Origin) -> State:
    ids, (child, above) = blocks.ids, blocks.edges()
    own, rank = np.unique(ids, return_inverse=True)
    shared = _origin_state(origin, own, ids[child], ids[above])
    return _arrays_state(blocks, rank) | {"bounds": blocks.bounds} | shared


def network_state(arrays: Arrays, vertices: Vertices) -> State:
    """The edges by position, so that the same sites win their ties after loading."""
    ids, (edges, u, v) = vertices.all_ids(), arrays.edges()
    own, rank = np.unique(ids, return_inverse=True)
    state = {"version": VERSION, "ids": rank, "source": u, "target": v, "bounds": arrays.bounds}
    state |= {"length": taken(arrays.length, edges), "offset": arrays.offset}
    state |= {"demand": arrays.demand, "tolerance": arrays.tolerance}
    if isinstance(arrays, DirectedArrays):
        state |= {"version": _DIRECTED_VERSION, "directed": True}
    return state | _origin_state(vertices.origin, own, ids[u], ids[v])


def restored_network(state: State) -> tuple[Arrays, Vertices]:
    check_version(state)
    ids, u, v, bounds = (
        _whole(state[name], name) for name in ("ids", "source", "target", "bounds")
    )
    n = len(ids)
    _expect(np.array_equal(np.sort(ids), np.arange(n)), "ids")
    _expect(len(u) == len(v), "source")
    early, late = np.minimum(u, v), np.maximum(u, v)
    directed = bool(state.get("directed"))
    _expect(((early >= 0) & (u != v if directed else u < v) & (late < n)).all(), "source")
    _expect((np.diff(u << 32 | v if directed else v << 32 | u) > 0).all(), "target")
    _expect(np.array_equal(bounds, np.setdiff1d(np.arange(n + 1), late)) and n > 0, "bounds")
    _expect(np.array_equal(*np.searchsorted(bounds, (u, v), "right")), "bounds")
    length = _amounts(state, "length", len(u))
    offset, demand = (_amounts(state, name, n) for name in ("offset", "demand"))
    check_sums(n, length, offset, demand)
    arrays: Arrays
    if directed:
        arrays = DirectedArrays(bounds, u.astype(np.int32), v.astype(np.int32), length)
    elif not (arrays := in_place(bounds, u, v, length)).cycles():
        parent, above = np.full(n, -1, np.int32), np.zeros(n)
        parent[v], above[v] = u - bounds[arrays.pieces()[v]], arrays.lengths
        arrays = Blocks(
            ids.astype(np.int32), parent, None if length is None else above, bounds
        ).as_one()
    arrays = replace(arrays, offset=offset, demand=demand, tolerance=float(state["tolerance"]))
    return arrays, Vertices(_restored_origin(state, n), ids.astype(np.int32), n)


def matrix_state(arrays: MatrixArrays, vertices: MatrixVertices) -> State:
    ids = vertices.all_ids()
    state = {"version": VERSION, "start": arrays.start, "site": arrays.site}
    state |= {"length": arrays.length, "offset": arrays.offset, "demand": arrays.demand}
    origin = _origin_state(vertices.origin, ids, ids[:0], ids[:0])
    return state | {"tolerance": arrays.tolerance, "travel": arrays.travel} | origin


def restored_matrix(state: State) -> tuple[MatrixArrays, MatrixVertices]:
    check_version(state)
    start, site, n = (
        _whole(state["start"], "start"),
        as_array(state["site"], "site"),
        len(state["labels"]),
    )
    customers = len(start) - 1
    _expect(0 < customers < n and start[0] == 0 and start[-1] == len(site), "start")
    _expect((np.diff(start) >= 0).all(), "start")
    _expect(site.dtype.kind in "iu" and ((site >= customers) & (site < n)).all(), "site")
    length, demand = _amounts(state, "length", len(site)), _amounts(state, "demand", n)
    assert length is not None and demand is not None
    _expect(np.isin(np.flatnonzero(length[1:] < length[:-1]) + 1, start).all(), "length")
    _expect(not demand[customers:].any(), "demand")
    offset, tolerance = _amounts(state, "offset", n), float(state["tolerance"])
    arrays = MatrixArrays(
        start.astype(np.int64), site.astype(np.int32), length, offset, demand, tolerance
    )
    if state.get("travel") is not None:
        arrays.travel = as_travel(state["travel"])
    return checked(arrays), MatrixVertices(_restored_origin(state, n), None, n, customers=customers)


def _arrays_state(arrays: TreeArrays | Blocks, ids: Indices) -> State:
    numbers = {"length": arrays.length, "offset": arrays.offset, "demand": arrays.demand}
    state = {"version": VERSION, "c": arrays.parent + 1, "ids": ids, **numbers}
    return state | {"tolerance": arrays.tolerance}


def _origin_state(origin: Origin, ids: Indices, u: Indices, v: Indices) -> State:
    """The part that concerns the sorted `ids`, and the edges u[i]-v[i] among them."""
    labels = origin.labels.array(ids) if are_numbers(origin.labels) else origin.labels.take(ids)
    state: State = {"labels": labels, "phylogeny": origin.phylogeny}
    if origin.geometry is not None:
        part = origin.geometry.subset(ids, u, v)
        lines = None if part.lines is None else part.lines._asdict()
        state["geometry"] = {"xy": part.xy, "crs": part.crs, "planar": part.planar, "lines": lines}
        state["geometry"] |= {"z": part.z, "spare": part.spare, "directed": part.directed}
        state["geometry"]["streets"] = None if part.streets is None else part.streets._asdict()
    attached = {i: tuple(point) for i, point in among(origin.attached, ids).items()}
    state |= {"units": dict(origin.units), "attach": origin.attach, "attached": attached}
    if names := among(origin.own_names, ids):
        state["own_names"] = {i: tuple(own) for i, own in names.items()}
    if origin.real_demand is not None:
        state["real_demand"] = origin.real_demand[ids]
    return state | {
        "is_noded": origin.is_noded,
        "id_column": origin.id_column,
        "name_column": origin.name_column,
        "credit": origin.credit,
    }


def restored_tree(state: State) -> tuple[TreeArrays, Vertices]:
    check_version(state)
    blocks, origin = restored_forest(state | {"bounds": [0, len(state["c"])]})
    arrays = TreeArrays(
        blocks.parent, blocks.length, blocks.offset, blocks.demand, blocks.tolerance
    )
    return arrays, Vertices(origin, blocks.ids, len(arrays), state["rooted"])


def restored_forest(state: State) -> tuple[Blocks, Origin]:
    check_version(state)
    parent, ids, bounds = (_whole(state[name], name) for name in ("c", "ids", "bounds"))
    parent -= 1
    n, sizes = len(parent), np.diff(bounds)
    _expect(len(sizes) > 0 and bounds[0] == 0 and bounds[-1] == n and sizes.min() > 0, "bounds")
    within = np.arange(n) - np.repeat(bounds[:-1], sizes)
    _expect(np.where(within == 0, parent == -1, (parent >= 0) & (parent < within)).all(), "c")
    _expect(np.array_equal(np.sort(ids), np.arange(n)), "ids")

    length, offset, demand = (_amounts(state, name, n) for name in ("length", "offset", "demand"))
    if length is not None:
        length[bounds[:-1]] = 0
    check_sums(n, length, offset, demand)
    blocks = Blocks(ids.astype(np.int32), parent.astype(np.int32), length, bounds, offset, demand)
    lock(blocks.ids, blocks.parent, length, offset, demand)
    blocks = blocks._replace(tolerance=float(state.get("tolerance", TOLERANCE)))
    return blocks, _restored_origin(state, n)


def _restored_origin(state: State, n: int) -> Origin:
    stored = state["labels"]
    _expect(len(stored) == n, "labels")
    labels = Objects(list(stored)) if isinstance(stored, list) else Integers(np.array(stored))
    origin = Origin(labels, None, state["phylogeny"])._replace(
        units=dict(state.get("units", {})),
        is_noded=state.get("is_noded", False),
        id_column=state.get("id_column"),
        name_column=state.get("name_column"),
        credit=state.get("credit", ""),
        attach=state.get("attach", "vertex"),
        attached={i: Attached(*point) for i, point in state.get("attached", {}).items()},
        real_demand=_amounts(state, "real_demand", n) if "real_demand" in state else None,
        own_names={i: OwnName(*own) for i, own in state.get("own_names", {}).items()},
    )
    if "geometry" not in state:
        return origin
    geometry = state["geometry"]
    if "version" not in state:
        geometry = _named_geometry(*geometry)
    xy, lines = np.array(geometry["xy"], np.float64), None
    _expect(xy.shape == (n, 2), "coordinates")
    if geometry["lines"] is not None:
        lines = Lines(**{name: np.array(values) for name, values in geometry["lines"].items()})
    z = None if geometry.get("z") is None else np.array(geometry["z"], np.float64)
    spare = np.array(geometry.get("spare", ()), np.float64)
    restored = Geometry(xy, geometry["crs"], geometry["planar"], lines, z, spare)
    streets = None
    if (own := geometry.get("streets")) is not None:
        streets = Streets(np.array(own["of_line"]), list(own["name"]), np.array(own["has_access"]))
        streets = streets._replace(is_extract=own.get("is_extract", True))
    directed = geometry.get("directed", False)
    return origin._replace(geometry=replace(restored, directed=directed, streets=streets))


def _named_geometry(xy: Floats, crs: str | None, planar: bool, lines: Any) -> State:
    if lines is not None:
        names = "source", "target", "start", "stop", "points", "along"
        lines = dict(zip(names, lines, strict=True))
    return {"xy": xy, "crs": crs, "planar": planar, "lines": lines}


def _whole(values: object, name: str) -> Indices:
    array = as_array(values, name)
    _expect(array.dtype.kind in "iu", name)
    return array.astype(np.int64)


def _amounts(state: State, name: str, n: int) -> Floats | None:
    if state[name] is None:
        return None
    values = as_floats(state[name], f"the pickle's {name}", n, "vertex")
    check_values(values, lambda v: f"the pickle's {name}[{v}]")
    return np.abs(values)


def _expect(holds: bool | np.bool_, what: str) -> None:
    if not holds:
        raise InputError(f"this pickle is damaged in its {what!r}; load the input again")
