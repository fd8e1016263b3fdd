"""The common end of every reader of graphs with attributes."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..._model.errors import InputError
from ..._model.labels import Label, Labels, Objects
from ..._model.numbers import Ints
from ..._model.words import listing, quote
from ..columns.table import from_records
from ..limits import check_field
from ..record import OPENSTREETMAP, Ends, Record

Attributes = dict[Any, Any]


def crs_in(attributes: object) -> str | None:
    """The reference system among a graph's own attributes, as OSMnx keeps it."""
    crs = attributes.get("crs") if isinstance(attributes, dict) else None
    return None if crs is None else str(crs)


def credit_in(attributes: object) -> str:
    """A graph that OSMnx made holds OpenStreetMap's data."""
    maker = attributes.get("created_with") if isinstance(attributes, dict) else None
    return OPENSTREETMAP if str(maker).startswith("OSMnx") else ""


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
        self.nodes: list[Attributes] = []
        self.node_places: list[str] = []
        self.ends: list[tuple[Label, Label]] = []
        self.edges: list[Attributes] = []
        self.edge_places: list[str] = []

    def node(self, key: Label, attributes: Attributes, place: str) -> None:
        if key is None:
            raise InputError(f"{place}: a node has no id; give it one")
        if key in self.ids:
            raise InputError(f"{place}: the node {quote(key)} is listed twice; keep one")
        check_field(key, place)
        self.ids[key] = len(self.ids)
        self.nodes.append(attributes)
        self.node_places.append(place)

    def edge(self, source: Label, target: Label, attributes: Attributes, place: str) -> None:
        if source is None or target is None:
            raise InputError(f"{place}: an edge lacks its source or its target; add it")
        self.ends.append((source, target))
        self.edges.append(attributes)
        self.edge_places.append(place)

    def record(
        self,
        directed: bool | None = None,
        own: object = None,
        labels: Sequence[Label] | None = None,
    ) -> Record:
        """`own` has the attributes of the graph as a whole."""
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
        stated = Ends(Objects(labels or list(self.ids)), source, target)
        return Record(edges, stated, nodes, crs_in(own), directed, credit=credit_in(own))
