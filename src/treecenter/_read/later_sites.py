"""Sites that a solver is given as a layer or a table, after its network was built."""

import re
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .._model.errors import InputError
from .._model.labels import Label, Labels, Objects
from .._model.networks.arrays import Arrays
from .._model.numbers import Indices, taken
from .._model.origin import NOTHING_DROPPED, Origin, OwnName, OwnNames, Provenance, among
from .._model.travel import FROM_SITES
from .._model.vertices import Vertices
from .assembly import as_network, assemble
from .columns.table import without_columns
from .edge_list import FOR_OWN_IDS, MADE_UP, EdgeList, OwnIds
from .options import Options
from .placing.capacities import by_label, capacities_of
from .placing.placed import Placed
from .placing.sites import place_sites
from .reading import Reading, warning_in_python


class Layered(NamedTuple):
    """What layers of sites come to."""

    grown: Any  # the input with the vertices or the coordinates that they add, if they add any
    labels: dict[str, Any]  # by keyword
    capacity: dict[Label, float] | None
    own_names: OwnNames  # unless `grown` has them


def with_sites(
    arrays: Arrays, vertices: Vertices, layers: dict[str, Any], column: str | None
) -> Layered:
    """`column` is that of their capacities."""
    origin, n = vertices.origin, len(arrays)
    edges, position = _edge_list(arrays, vertices)
    reading, known = reading_for(origin, column), dict(edges.own_names)
    found = placed_layers(layers, edges, reading)
    capacity = layers_capacity(found, edges.labels, origin, reading)
    labels = {keyword: edges.labels.take(placed.ids) for keyword, placed in found.items()}
    if len(edges.labels) == n:
        return Layered(None, labels, capacity, names_by_label(edges, known))

    def provenance() -> Provenance | None:
        if (old := origin.provenance) is None:
            return None
        unused = list(dict.fromkeys(old.unused + reading.unused()))
        return old._replace(paths=old.paths + reading.paths, unused=unused)

    # What assembling has to say was said at loading.
    quiet = Reading(replace(reading.options, spanning_tree=origin.dropped is not None))
    quiet.units, quiet.tolerance, quiet.credit = dict(origin.units), arrays.tolerance, origin.credit
    quiet.real_demand = taken(origin.real_demand, vertices.ids_of(position))
    numbers = taken(arrays.offset, position), arrays.demands[position]
    whole = assemble(edges, *numbers, quiet, provenance, cycles_allowed=True)
    return Layered(as_network(whole, arrays.travel or FROM_SITES), labels, capacity, {})


def reading_for(origin: Origin, capacity: str | None) -> Reading:
    """With the options of the first reading that hold for later tables."""
    options = Options(
        attach=origin.attach, id_column=origin.id_column, name_column=origin.name_column
    )
    return Reading(options, capacity=capacity)


def names_by_label(edges: EdgeList, known: dict[int, OwnName]) -> OwnNames:
    """Those that are new."""
    new = (pair for pair in edges.own_names.items() if pair not in known.items())
    return {edges.labels.one(v): (own.id, own.name) for v, own in new}


def placed_layers(layers: dict[str, Any], edges: EdgeList, reading: Reading) -> dict[str, Placed]:
    """By keyword. A string that is a label is no layer, and is left out."""
    found, ids = {}, np.arange(len(edges.labels))
    with warning_in_python(reading):
        for keyword, layer in layers.items():
            if isinstance(layer, str) and layer in edges.labels.take(ids):
                continue
            if hasattr(layer, "iloc") and not len(layer):
                found[keyword] = Placed(without_columns(0, str), ids[:0], ids[:0], reading, "key")
                continue
            table = layer.to_frame("geometry") if hasattr(layer, "to_frame") else layer
            try:
                found[keyword] = place_sites(table, keyword, edges, reading)
            except InputError as error:
                raise type(error)(_for_a_solver(str(error))) from None
            finally:
                reading.warnings[:] = map(_for_a_solver, reading.warnings)
    return found


def layers_capacity(
    found: dict[str, Placed], labels: Labels, origin: Origin, reading: Reading
) -> dict[Label, float] | None:
    if reading.capacity is None:
        return None
    reading.warnings.clear()  # Those have been given.
    reading.units, sites = dict(origin.units), {key: placed.ids for key, placed in found.items()}
    with warning_in_python(reading):
        try:
            return by_label(capacities_of(list(found.items()), sites, labels, reading), labels)
        except InputError as error:
            raise InputError(_for_a_solver(str(error))) from None


def _for_a_solver(message: str) -> str:
    """A solver takes no options of reading, but its caller can select rows and columns."""
    advice = ". A solver has no such option: give it just the labels, or just the points"
    if "--decimal" in message and "--id" not in message:
        advice = ". A solver has no such option: give it a data frame with the numbers"
    is_due = re.search("--(?:id|ignore|decimal)", message) and not message.endswith(advice)
    return message + advice if is_due else message


def _edge_list(arrays: Arrays, vertices: Vertices) -> tuple[EdgeList, Indices]:
    """With ids from 0 in their old order, and the position of each. Dropped edges are back in."""
    origin, ids, (index, u, v) = vertices.origin, vertices.all_ids(), arrays.edges()
    position, dropped = np.argsort(ids), origin.dropped or NOTHING_DROPPED
    own, gone = ids[position], dropped.among(ids)
    u, v = np.r_[ids[u], dropped.source[gone]], np.r_[ids[v], dropped.target[gone]]
    source, target = (np.asarray(np.searchsorted(own, end), np.int32) for end in (u, v))
    length = np.r_[arrays.lengths[index], dropped.length[gone]]
    geometry = origin.geometry and origin.geometry.subset(own, u, v)
    if geometry is not None and geometry.lines is not None:
        source, target = (end.astype(np.int32) for end in geometry.lines[:2])
        length, geometry = np.r_[length, geometry.spare], replace(geometry, spare=length[:0])
    edges = EdgeList(Objects(vertices.names(position)), source, target, length, "edge {}".format)
    edges.geometry, edges.is_noded = geometry, origin.is_noded
    edges.directed = arrays.travel is not None
    edges.own_ids = OwnIds(None, f"{MADE_UP}. {FOR_OWN_IDS}") if origin.is_noded else None
    edges.attached, edges.own_names = among(origin.attached, own), among(origin.own_names, own)
    if origin.geometry is not None and len(own) < len(origin.labels):
        is_other = ~np.isin(np.arange(len(origin.labels)), own)
        others = origin.geometry.segments(origin.attach == "line", is_other)
        edges.elsewhere = others if len(others[0]) else None
    return edges.only(np.flatnonzero(~np.isnan(length))), position
