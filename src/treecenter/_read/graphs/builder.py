"""The common end of every reader of graphs with attributes."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..._model.errors import InputError
from ..._model.labels import Label, Labels, Objects
from ..._model.numbers import Ints
from ..._model.words import listing, quote
from ..columns import names, vocabulary
from ..columns.lengths import length_column, read_lengths
from ..columns.status import live_rows
from ..columns.table import Table, from_records
from ..edge_list import EdgeList
from ..limits import check_field
from ..reading import Reading

Record = dict[Any, Any]


def from_tables(
    labels: Labels, source: Ints, target: Ints, nodes: Table, edges: Table, reading: Reading
) -> EdgeList:
    if not len(labels):
        raise InputError("the graph has no vertices")
    reading.found += [*edges.names, *nodes.names]
    if len(source) and (live := live_rows(edges, reading)) is not None:
        source, target, edges = source[live], target[live], edges.only(np.flatnonzero(live))
    length = None
    if reading.wants("length") and len(source):
        if (column := length_column(edges, [], reading)) is not None:
            length = read_lengths(edges, column, reading)
        else:
            keys = [i for i, name in enumerate(edges.names) if name in ("id", "key")]
            edges.warn_of_unused(keys, "edges are counted", "length", reading)
    given = reading.options
    wanted = given.vertices is None or names.find(nodes.names, given.id_column) is not None
    if given.id_column is not None and wanted:
        column = names.named(nodes.names, given.id_column, "id")
        labels = _relabelled(nodes, column)
        nodes.use("id", column, reading)
    elif reading.format:  # A graph in memory has the labels that its owner chose.
        _warn_of_names(labels, nodes, reading)
    return EdgeList(labels, source, target, length, edges.place, (nodes, np.arange(len(labels))))


def places(
    labels: Labels, source: Ints, target: Ints
) -> tuple[Callable[[int], str], Callable[[int], str]]:
    """How to point at a vertex and at an edge of a graph that has no lines."""
    return (
        lambda v: f"vertex {quote(labels.one(v))}",
        lambda e: f"edge {quote((labels.one(source[e]), labels.one(target[e])))}",
    )


class Builder:
    """Collects the nodes and edges of a graph file, each with the place where it stands."""

    def __init__(self) -> None:
        self.ids: dict[Label, int] = {}
        self.nodes: list[Record] = []
        self.node_places: list[str] = []
        self.ends: list[tuple[Label, Label]] = []
        self.edges: list[Record] = []
        self.edge_places: list[str] = []

    def node(self, key: Label, attributes: Record, place: str) -> None:
        if key is None:
            raise InputError(f"{place}: a node has no id; give it one")
        if key in self.ids:
            raise InputError(f"{place}: the node {quote(key)} is listed twice; keep one")
        check_field(key, place)
        self.ids[key] = len(self.ids)
        self.nodes.append(attributes)
        self.node_places.append(place)

    def edge(self, source: Label, target: Label, attributes: Record, place: str) -> None:
        if source is None or target is None:
            raise InputError(f"{place}: an edge lacks its source or its target; add it")
        self.ends.append((source, target))
        self.edges.append(attributes)
        self.edge_places.append(place)

    def edge_list(self, reading: Reading, labels: Sequence[Label] | None = None) -> EdgeList:
        for ends, place in zip(self.ends, self.edge_places, strict=True):
            if unknown := [end for end in ends if end not in self.ids]:
                raise InputError(
                    f"{place}: an edge names {listing(unknown)}, which is no node; "
                    "add or correct it"
                )
        source, target = (
            np.array([self.ids[ends[i]] for ends in self.ends], np.int32) for i in (0, 1)
        )
        nodes = from_records(self.nodes, self.node_places.__getitem__)
        edges = from_records(self.edges, self.edge_places.__getitem__)
        return from_tables(Objects(labels or list(self.ids)), source, target, nodes, edges, reading)


def _relabelled(nodes: Table, column: int) -> Labels:
    seen: dict[str, int] = {}
    values = nodes.load(column)
    for row, value in enumerate(values):
        if value is None:
            raise nodes.error(row, column, "the label is missing; fill it in")
        if seen.setdefault(str(value), row) != row:
            raise nodes.error(row, column, f"the label {quote(value)} is used twice; rename one")
    return Objects(list(seen))


def _warn_of_names(labels: Labels, nodes: Table, reading: Reading) -> None:
    """The file's own keys may be mere numbering, where an attribute has the real names."""
    for column in names.matching(nodes.names, vocabulary.ROLES["id"][-1]):
        values = nodes.load(column)
        texts = list(map(str, values))
        is_usable = None not in values and len(set(texts)) == len(texts)
        if is_usable and texts != labels.take(np.arange(len(labels))):
            reading.warn(
                f"vertices go by their keys, such as {quote(labels.one(0))}, and not by "
                f"{nodes.title(column)}, such as {quote(texts[0])}; for that, give "
                f"--id {nodes.names[column]} (Python: id_column=)"
            )
            return
