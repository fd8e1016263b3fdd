"""Find the sites of a layer on a network that is already built, and add those that are new."""

from dataclasses import replace
from typing import Any

import numpy as np

from .._model.building.simple_graph import arranged
from .._model.labels import Objects
from .._model.network import Network, make_network
from .._model.networks.arrays import Arrays
from .._model.numbers import Indices, taken
from .._model.origin import NOTHING_DROPPED
from .._model.vertices import Vertices
from .._solve.arguments import open_whole
from .assembly import as_trees
from .edge_list import EdgeList
from .files.input_file import name_of
from .options import NUMBERS, Options
from .reading import Reading, warning_in_python
from .site_lists import KINDS, listed_in
from .vertex_data import padded


def with_labels(arguments: dict[str, Any], keywords: list[str]) -> Network | None:
    """Put labels in place of the layers; and where those add vertices, the network with them."""
    subject = next(iter(arguments))
    arrays, vertices = open_whole(arguments[subject])
    edges, position = _edge_list(arrays, vertices)
    reading = Reading(Options(ignore=NUMBERS, attach=vertices.origin.attach))
    found: dict[str, Indices] = {}
    with warning_in_python(reading):
        for keyword in filter(KINDS.__contains__, keywords):
            layer = arguments[keyword]
            if isinstance(layer, str) and layer in edges.labels.take(np.arange(len(arrays))):
                continue
            if hasattr(layer, "iloc") and not len(layer):
                found[keyword] = position[:0]
                continue
            if hasattr(layer, "to_frame"):
                layer = layer.to_frame("geometry")
            found[keyword] = listed_in(layer, name_of(layer) or keyword, keyword, edges, reading)
    arguments.update({keyword: edges.labels.take(ids) for keyword, ids in found.items()})
    if len(edges.labels) == len(arrays):
        return None

    n, origin = len(edges.labels), vertices.origin
    quiet = Reading(Options(spanning_tree=origin.dropped is not None))
    edges = as_trees(edges, quiet, cycles_allowed=True)
    grown, ids = arranged(n, edges.source, edges.target, edges.length)
    offset, demand = padded(
        taken(arrays.offset, position), arrays.demands[position], len(arrays), n
    )
    grown = replace(
        grown, offset=taken(offset, ids), demand=taken(demand, ids), tolerance=arrays.tolerance
    )
    origin = origin._replace(
        labels=edges.labels, geometry=edges.geometry, attached=edges.attached, dropped=edges.dropped
    )
    if origin.provenance is not None:
        paths = [*origin.provenance.paths, *reading.paths]
        origin = origin._replace(provenance=origin.provenance._replace(paths=paths))
    arguments[subject] = network = make_network(grown, Vertices(origin, ids, n))
    return network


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
    edges.attached = origin.attached_among(own)
    if origin.geometry is not None and len(own) < len(origin.labels):
        is_other = ~np.isin(np.arange(len(origin.labels)), own)
        others = origin.geometry.segments(origin.attach == "line", is_other)
        edges.elsewhere = others if len(others[0]) else None
    return edges.only(np.flatnonzero(~np.isnan(length))), position
