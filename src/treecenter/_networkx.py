"""A NetworkX backend: its distance measures in linear time, on undirected trees.

Whatever it cannot answer as NetworkX would, it declines with NotImplementedError, on which
NetworkX runs its own code unless `backend="treecenter"` was given.
"""

from typing import Any, TypeAlias

import numpy as np

from ._model.errors import InputError
from ._model.numbers import EXACT_UP_TO
from ._model.tree import Tree, open_tree
from ._read.graphs.objects import networkx_edges
from ._solve import costs
from ._solve.questions.center import center as find_center
from ._solve.questions.eccentricity import eccentricity as eccentricities
from ._solve.questions.median import median
from ._solve.trees.medians import all_totals

__all__ = [
    "barycenter",
    "center",
    "centroid",
    "convert_from_nx",
    "convert_to_nx",
    "diameter",
    "eccentricity",
    "periphery",
    "radius",
    "tree_centroid",
]


Graph: TypeAlias = Any


def convert_from_nx(graph: Graph, *args: object, **kwargs: object) -> Graph:
    """The caller's own graph. Weights are read at each call, so no copy can go stale."""
    return graph


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    return result


def _cache_of(graph: Graph) -> dict[str, Any]:
    return getattr(graph, "__networkx_cache__", None) or {}


class _Measured:
    """A graph as a Tree on the indices of its nodes."""

    def __init__(self, graph: Graph, weight: Any, *unsupported: object) -> None:
        self.graph = graph
        # NetworkX caches the "converted" graph, and would warn of that at each later call.
        _cache_of(graph).get("backends", {}).pop("treecenter", None)
        if any(argument is not None for argument in unsupported):
            raise NotImplementedError("treecenter computes its own distances")
        if graph.is_directed() or not len(graph):
            raise NotImplementedError("treecenter needs an undirected tree")
        self.nodes, source, target, records = networkx_edges(graph)
        if len(source) != len(self.nodes) - 1:
            raise NotImplementedError("treecenter needs a tree")

        self.number: type = int
        length = None
        if weight is not None:
            length = self._lengths(weight, source.tolist(), target.tolist(), records)
        try:
            if len(self.nodes) == 1:
                self.tree = Tree.from_parents([-1])
            else:
                self.tree = Tree.from_edges(source, target, length)
        except InputError as error:
            raise NotImplementedError(f"treecenter needs a tree: {error}") from None
        if len(self.tree) != len(self.nodes):
            raise NotImplementedError("treecenter needs a tree")

    def _lengths(
        self, weight: Any, source: list[int], target: list[int], records: list[Any]
    ) -> Any:
        if callable(weight):
            ends = [(self.nodes[u], self.nodes[v]) for u, v in zip(source, target, strict=True)]
            values = [weight(u, v, self.graph.adj[u][v]) for u, v in ends]
            if values != [weight(v, u, self.graph.adj[u][v]) for u, v in ends]:
                raise NotImplementedError("treecenter needs weights that are equal both ways")
        else:
            values = [record.get(weight, 1) for record in records]
        kinds = set(map(type, values))
        if not all(issubclass(kind, int | float | np.integer | np.floating) for kind in kinds):
            raise NotImplementedError("treecenter needs weights that are ints or floats")
        if any(issubclass(kind, float | np.floating) for kind in kinds):
            self.number = float
        if any(type(v) is int and abs(v) > EXACT_UP_TO for v in values) or (
            self.number is int and sum(map(int, values)) > EXACT_UP_TO
        ):
            raise NotImplementedError("treecenter sums whole numbers exactly only up to 2**53")
        narrow = [kind for kind in (np.float16, np.float32) if kind in kinds]
        return values if narrow else np.array(values, np.float64)  # Their type sets the ties.

    def named(self, indices: Any) -> list[Any]:
        return [self.nodes[i] for i in indices]


def eccentricity(G: Graph, v: Any = None, sp: Any = None, weight: Any = None) -> Any:
    measured = _Measured(G, weight, sp)
    values = map(measured.number, eccentricities(measured.tree).tolist())
    by_node = dict(zip(measured.nodes, values, strict=True))
    if v in G:
        return by_node[v]
    return by_node if v is None else {node: by_node[node] for node in G.nbunch_iter(v)}


def center(G: Graph, e: Any = None, usebounds: bool = False, weight: Any = None) -> list[Any]:
    measured = _Measured(G, weight, e)
    return measured.named(find_center(measured.tree).vertices)


def radius(G: Graph, e: Any = None, usebounds: bool = False, weight: Any = None) -> Any:
    measured = _Measured(G, weight, e)
    return measured.number(eccentricities(measured.tree).min())


def diameter(G: Graph, e: Any = None, usebounds: bool = False, weight: Any = None) -> Any:
    measured = _Measured(G, weight, e)
    return measured.number(eccentricities(measured.tree).max())


def periphery(G: Graph, e: Any = None, usebounds: bool = False, weight: Any = None) -> list[Any]:
    measured = _Measured(G, weight, e)
    values = eccentricities(measured.tree)
    largest = float(values.max())
    slack = costs.tied(open_tree(measured.tree)[0], largest) - largest
    return measured.named(np.flatnonzero(values >= largest - slack))


def barycenter(G: Graph, weight: Any = None, attr: Any = None, sp: Any = None) -> list[Any]:
    measured = _Measured(G, weight, sp)
    tree = measured.tree
    if attr is not None:
        arrays, vertices = open_tree(tree)
        totals = vertices.listed(all_totals(arrays))
        for node, total in zip(measured.nodes, totals.tolist(), strict=True):
            G.nodes[node][attr] = measured.number(total)
        _cache_of(G).clear()
    found = list(median(tree).vertices)
    if weight is None and attr is None and len(found) == 2:
        # NetworkX walks from its first node, and lists the two as it meets them.
        found.sort(key=tree.rooted_at(0).canonical()[1].index)
    return measured.named(found)


def tree_centroid(G: Graph) -> list[Any]:
    return barycenter(G)


# In NetworkX 3.6 this name is the tree's centroid, which takes only G; from 3.7 on it is the
# general median. On a tree the two agree, so one function serves both.
centroid = barycenter
