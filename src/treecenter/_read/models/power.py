"""A pandapower net, as switched. pandapower builds the graph; the loads are the demands."""

import json
import warnings
from collections.abc import Callable
from itertools import combinations
from typing import Any

import numpy as np

from ..._model.errors import InputError, require
from ..._model.geometry import Geometry, lines_through
from ..._model.labels import Integers
from ..._model.numbers import check_values
from ..._model.words import count, quote
from ..columns.table import Table, without_columns
from ..files.input_file import InputFile
from ..graphs.node_link import parse
from ..reading import Reading
from ..record import Ends, Lengths, Record

# The elements that pandapower counts as consumers, and their active power at the rated voltage.
_POWER: dict[str, Callable[[Any, Any], Any]] = {
    "load": lambda rows, _: rows.p_mw * rows.scaling,
    "storage": lambda rows, _: rows.p_mw * rows.scaling,
    "asymmetric_load": lambda rows, _: (rows.p_a_mw + rows.p_b_mw + rows.p_c_mw) * rows.scaling,
    "motor": lambda rows, _: (
        rows.pn_mech_mw * rows.loading_percent / rows.efficiency_percent * rows.scaling
    ),
    "ward": lambda rows, _: rows.ps_mw + rows.pz_mw,
    "xward": lambda rows, _: rows.ps_mw + rows.pz_mw,
    "shunt": lambda rows, bus_kv: rows.p_mw * rows.step * (bus_kv / rows.vn_kv).fillna(1) ** 2,
}
_NEEDED = ("bus", "line", "dcline", "trafo", "trafo3w", "switch", "impedance", "tcsc", *_POWER)


def read(source: InputFile, reading: Reading) -> Record:
    pandapower = require("pandapower", "power")
    text = _only_tables(parse(source.utf8()))
    try:
        with warnings.catch_warnings(action="ignore"):
            net = pandapower.from_json_string(text, convert=True)
    except Exception as error:  # It raises every kind.
        raise InputError(f"pandapower cannot read it ({quote(error)}); save it again") from None
    return from_net(net, reading, as_text=True)


def _only_tables(document: Any) -> str:
    """pandapower imports the modules that a file names, so it gets only plain tables and values."""
    content = document.get("_object") if isinstance(document, dict) else None
    if isinstance(content, str):
        content = parse(content.encode())
    if not isinstance(content, dict) or "bus" not in content:
        raise InputError("it holds no pandapower net; save one with pandapower.to_json")
    kept = {}
    for name, entry in content.items():
        if _is_plain_table(entry):
            kept[name] = entry | {"_module": "pandas.core.frame"}
        elif name in _NEEDED:
            raise InputError(f"the table {quote(name)} holds objects; pass load the net itself")
        elif not _holds_object(entry):
            kept[name] = entry
    net = {"_module": "pandapower.auxiliary", "_class": "pandapowerNet", "_object": kept}
    return json.dumps(net)


def _is_plain_table(entry: Any) -> bool:
    if not isinstance(entry, dict) or entry.get("_class") != "DataFrame":
        return False
    rows, rest = entry.get("_object"), {k: v for k, v in entry.items() if k != "_module"}
    if not isinstance(rows, str) or not rows.startswith("{"):
        return False
    return not _holds_object([rest, parse(rows.encode())])


def _holds_object(value: Any) -> bool:
    """Only the key `_module` marks an object. Within a string, JSON escapes these quotes."""
    return '"_module":' in json.dumps(value)


def from_net(net: Any, reading: Reading, as_text: bool = False) -> Record:
    as_switched = reading.wants("status")
    try:
        graph = require("pandapower.topology", "power").create_nxgraph(
            net, respect_switches=as_switched, include_out_of_service=not as_switched
        )
    except (AttributeError, KeyError, IndexError, TypeError, ValueError) as error:
        raise InputError(f"pandapower cannot build its graph ({quote(error)}); mend it") from None
    # pandapower joins each pair of three windings. Two edges of length 0 do so without a cycle.
    for index, hv, mv, lv in net.trafo3w[["hv_bus", "mv_bus", "lv_bus"]].itertuples():
        sides = [(*pair, ("trafo3w", index)) for pair in combinations((hv, mv, lv), 2)]
        if hv not in (mv, lv) and all(graph.has_edge(*side) for side in sides):
            graph.remove_edge(*sides[-1])
    buses = [bus for bus in net.bus.index.tolist() if bus in graph]
    if not buses:
        raise InputError("the net has no bus in service, so there are no vertices")
    ids = {bus: i for i, bus in enumerate(buses)}
    links = list(graph.edges(keys=True, data="weight", default=0))

    def place(edge: int) -> str:
        return "{} {}".format(*links[edge][2])

    if strays := [i for i, link in enumerate(links) if not {*link[:2]} <= ids.keys()]:
        raise InputError(f"{place(strays[0])} ends at a bus that the net lacks; add or correct it")
    ends = [(ids[u], ids[v]) for u, v, *_ in links]
    length = np.array([link[3] for link in links], np.float64)
    if reading.wants("length"):
        check_values(length, lambda edge: f"the length of {place(edge)}")
    u, v = np.array(ends, np.int32).reshape(-1, 2).T.copy()
    return Record(
        without_columns(len(links), place),
        Ends(Integers(np.array(buses, np.int64), as_text), u, v),
        _loads(net, ids, reading),
        lengths=Lengths(length, "the lines, in km", "km"),
        geometry=_geometry(net, ids, ends, [link[2] for link in links], reading),
        notes={"switches": "as they stand" if as_switched else "all closed"},
    )


def _loads(net: Any, ids: dict[int, int], reading: Reading) -> Table:
    demand, negative = np.zeros(len(ids)), 0
    for kind, power_of in _POWER.items():
        if not len(loads := net.get(kind, ())):
            continue
        if reading.wants("status"):
            loads = loads[loads.in_service.astype(bool)]
        loads = loads[loads.bus.isin(ids)]
        power = power_of(loads, loads.bus.map(net.bus.vn_kv)).to_numpy(float)
        negative += int((power < 0).sum())
        np.add.at(demand, [ids[bus] for bus in loads.bus], power.clip(min=0))
    if reading.wants("demand") and reading.options.vertices is None:
        if not demand.any():
            reading.warn("the net has no load in service, so every bus counts 1")
        elif negative:
            reading.warn(f"{count(negative, 'negative load')} counted as 0")
    values, buses = demand.tolist(), list(ids)
    return Table(
        ["demand"] if demand.any() else [],
        len(values),
        lambda _: values,
        lambda i: f"bus {buses[i]}",
        noun="attribute",
        titles={0: "the loads as scaled, in MW"},
        units={0: "MW"},
    )


def _geometry(
    net: Any, ids: dict[int, int], ends: list[tuple[int, int]], keys: list[Any], reading: Reading
) -> Geometry | None:
    def points(table: Any, index: int) -> Any:
        shape = table.at[index, "geo"] if "geo" in table else None
        found = json.loads(shape)["coordinates"] if isinstance(shape, str) else []
        return np.array(found, np.float64, ndmin=2)[:, :2].reshape(-1, 2)

    xy, bends = np.full((len(ids), 2), np.nan), []
    try:
        for bus, i in ids.items():
            if len(point := points(net.bus, bus)):
                xy[i] = point[0]
        for (u, _), (kind, index) in zip(ends, keys, strict=True):
            course = points(net.line, index) if kind == "line" else xy[:0]
            if len(course) and np.hypot(*(course[0] - xy[u])) > np.hypot(*(course[-1] - xy[u])):
                course = course[::-1]
            bends.append(course.tolist())
    except (KeyError, TypeError, ValueError):
        reading.warn(
            "coordinates are left out, as a column 'geo' holds something else than GeoJSON"
        )
        return None
    if np.isnan(xy).all():
        return None
    return Geometry(xy, reading.options.crs, lines=lines_through(xy, ends, bends))
