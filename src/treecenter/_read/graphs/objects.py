"""NetworkX and igraph graphs, and SciPy sparse matrices."""

from itertools import chain, compress
from typing import Any

import numpy as np

from ..._kernels.reading import matching
from ..._model.errors import InputError
from ..._model.labels import Integers, Labels, Objects
from ..._model.numbers import (
    HASH_MULTIPLIER,
    Ints,
    as_floats,
    check_size,
    check_values,
    tolerance_of,
)
from ..columns.table import Table, from_records, without_columns
from ..reading import Reading
from ..record import Ends, Lengths, Record
from . import builder
from .builder import Attributes


def networkx_edges(graph: Any) -> tuple[list[Any], Ints, Ints, list[Attributes]]:
    """The nodes, and each edge once: its ends as indices, and its attributes."""
    nodes = [node for node, _ in graph.adjacency()]
    neighbours = [around for _, around in graph.adjacency()]
    plain = not graph.is_directed() and set(map(type, neighbours)) == {dict}
    found = _by_record(neighbours) if plain else None
    if found is None:
        found = _by_label(nodes, neighbours, graph.is_directed())
    source, target, records = found
    if graph.is_multigraph():
        parallel = np.fromiter(map(len, records), np.int64, len(records))
        source, target = np.repeat(source, parallel), np.repeat(target, parallel)
        records = [record for keyed in records for record in keyed.values()]
    return nodes, source, target, records


def _by_record(neighbours: list[Any]) -> tuple[Ints, Ints, list[Any]] | None:
    """Both ends of an edge hold the very same record, which is faster to match than labels are."""
    records, owner, address = matching.values_of(neighbours)
    edge, first = matching.group(address, HASH_MULTIPLIER)
    if (np.bincount(edge) != 2).any() or not np.array_equal(address[first][edge], address):
        return None  # such as for a self-loop
    is_first = np.zeros(len(edge), bool)
    is_first[first] = True
    target = np.empty(len(first), np.int32)
    target[edge[~is_first]] = owner[~is_first]
    return owner[first], target, list(compress(records, is_first.tolist()))


def _by_label(
    nodes: list[Any], neighbours: list[Any], directed: bool
) -> tuple[Ints, Ints, list[Any]]:
    index = dict(zip(nodes, range(len(nodes)), strict=True))
    source = np.repeat(np.arange(len(nodes), dtype=np.int32), list(map(len, neighbours)))
    target = np.fromiter(map(index.__getitem__, chain.from_iterable(neighbours)), np.int32)
    records = (record for around in neighbours for record in around.values())
    once = (source <= target) | directed
    return source[once], target[once], list(compress(records, once.tolist()))


def from_networkx(graph: Any, reading: Reading) -> Record:
    nodes, source, target, records = networkx_edges(graph)
    labels = Objects(nodes)
    at_vertex, at_edge = builder.places(labels, source, target)
    described = [record for _, record in graph.nodes(data=True)]
    if any(described) and list(graph) != nodes:  # A view may list its nodes in two orders.
        described = [graph.nodes[node] for node in nodes]
    edges, vertices = from_records(records, at_edge), from_records(described, at_vertex)
    crs, credit = builder.crs_in(graph.graph), builder.credit_in(graph.graph)
    ends = Ends(labels, source, target)
    return Record(edges, ends, vertices, crs, graph.is_directed(), credit=credit)


def from_igraph(graph: Any, reading: Reading) -> Record:
    """Vertices go by their `name`, where each has its own, or else by index."""
    n = graph.vcount()
    labels: Labels = Integers(range(n))
    if "name" in graph.vs.attributes() and len({*graph.vs["name"], None}) == n + 1:
        labels = Objects(graph.vs["name"])
    source, target = np.array(graph.get_edgelist(), np.int32).reshape(-1, 2).T.copy()

    def table(items: Any, place: Any) -> Table:
        keys = items.attributes()
        return Table(keys, len(items), lambda i: items[keys[i]], place, noun="attribute")

    at_vertex, at_edge = builder.places(labels, source, target)
    edges, vertices = table(graph.es, at_edge), table(graph.vs, at_vertex)
    crs = builder.crs_in({key: graph[key] for key in graph.attributes()})
    return Record(edges, Ends(labels, source, target), vertices, crs, graph.is_directed())


def from_sparse(matrix: Any, reading: Reading) -> Record:
    """Every stored entry is an edge, a stored zero too. A zero on the diagonal is no loop."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1] or not matrix.shape[0]:
        raise InputError(
            f"an adjacency matrix must be square and not empty, not of shape {matrix.shape}"
        )
    check_size(matrix.shape[0])
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()  # which is what repeated entries mean to SciPy
    kept = (entries.row != entries.col) | (entries.data != 0)
    source, target = entries.row[kept].astype(np.int32), entries.col[kept].astype(np.int32)

    def place(edge: int) -> str:
        return f"entry ({source[edge]}, {target[edge]})"

    lengths = None
    if reading.wants("length"):
        length = as_floats(entries.data[kept], "the matrix", len(source), "edge")
        check_values(length, place)
        lengths, reading.tolerance = (
            Lengths(length, "the matrix entries"),
            tolerance_of(entries.data),
        )
    ends = Ends(Integers(range(matrix.shape[0])), source, target)
    return Record(without_columns(len(source), place), ends, lengths=lengths)
