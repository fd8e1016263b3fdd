"""A NetworkX backend: its distance measures, on connected or strongly connected graphs.

Whatever it cannot answer as NetworkX would, it declines with NotImplementedError, on which
NetworkX runs its own code unless `backend="treecenter"` was given.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from ._model.arrays import TreeArrays
from ._model.building.simple_graph import arranged, arranged_arcs
from ._model.errors import InputError
from ._model.labels import Integers
from ._model.network import make_network
from ._model.networks.directed import DirectedArrays
from ._model.numbers import EXACT_UP_TO, as_floats, check_sums, check_values, tolerance_of
from ._model.origin import Origin
from ._model.vertices import Vertices
from ._read.graphs.objects import networkx_edges
from ._solve import costs
from ._solve.networks import swept_totals
from ._solve.questions.center import center as find_center
from ._solve.questions.diameter import diameter as find_diameter
from ._solve.questions.eccentricity import eccentricity as eccentricities
from ._solve.questions.median import median
from ._solve.trees import medians as tree_medians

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
    """A graph as a Network on the indices of its nodes."""

    def __init__(self, graph: Graph, weight: Any, *unsupported: object) -> None:
        self.graph = graph
        # NetworkX caches the "converted" graph, and would warn of that at each later call.
        _cache_of(graph).get("backends", {}).pop("treecenter", None)
        if any(argument is not None for argument in unsupported):
            raise NotImplementedError("treecenter computes its own distances")
        if not len(graph):
            raise NotImplementedError("treecenter needs a graph with nodes")
        self.nodes, source, target, records = networkx_edges(graph)

        self.number: type = int
        length = None
        if weight is not None:
            length = self._lengths(weight, source.tolist(), target.tolist(), records)
        n = len(self.nodes)
        try:
            lengths = None if length is None else as_floats(length, "weight", len(source), "edge")
            if lengths is not None:
                check_values(lengths, lambda _: "a weight")
            check_sums(n, lengths, None, None)
        except InputError as error:
            raise NotImplementedError(f"treecenter declines: {error}") from None
        arrays, ids = (arranged_arcs if graph.is_directed() else arranged)(
            n, source, target, lengths
        )
        if arrays.piece_count() > 1:
            raise NotImplementedError("treecenter needs a connected graph")
        if isinstance(arrays, DirectedArrays) and not arrays.reaches_its_piece:
            raise NotImplementedError("treecenter needs a strongly connected graph")
        self.arrays = replace(arrays, tolerance=tolerance_of(length))
        self.vertices = Vertices(Origin(Integers(range(n))), ids, n)
        self.network = make_network(self.arrays, self.vertices)
        self.is_tree = len(source) == n - 1 and not graph.is_directed()

    def _lengths(
        self, weight: Any, source: list[int], target: list[int], records: list[Any]
    ) -> Any:
        if callable(weight):
            ends = [(self.nodes[u], self.nodes[v]) for u, v in zip(source, target, strict=True)]
            values = [weight(u, v, self.graph.adj[u][v]) for u, v in ends]
            back = (weight(v, u, self.graph.adj[u][v]) for u, v in ends)
            if not self.graph.is_directed() and values != list(back):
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

    def as_rounded(self, tied: Any, best: Callable[[list[float]], float]) -> Any:
        """With cycles, NetworkX's own tests expect rounding to break ties, as it does there."""
        if self.is_tree or self.number is int or len(tied) == 1:
            return tied
        positions = self.vertices.find(tied, "tied")
        values = [float(self.arrays.nearest([v])[0].max()) for v in positions]
        extreme = best(values)
        return [v for v, value in zip(tied, values, strict=True) if value == extreme]

    def named(self, indices: Any) -> list[Any]:
        return [self.nodes[i] for i in indices]


def eccentricity(G: Graph, v: Any = None, sp: Any = None, weight: Any = None) -> Any:
    measured = _Measured(G, weight, sp)
    values = map(measured.number, eccentricities(measured.network).tolist())
    by_node = dict(zip(measured.nodes, values, strict=True))
    if v in G:
        return by_node[v]
    return by_node if v is None else {node: by_node[node] for node in G.nbunch_iter(v)}


def center(G: Graph, e: Any = None, usebounds: bool = False, weight: Any = None) -> list[Any]:
    measured = _Measured(G, weight, e)
    return measured.named(measured.as_rounded(find_center(measured.network).vertices, min))


def radius(G: Graph, e: Any = None, usebounds: bool = False, weight: Any = None) -> Any:
    measured = _Measured(G, weight, e)
    return measured.number(find_center(measured.network).radius)


def diameter(G: Graph, e: Any = None, usebounds: bool = False, weight: Any = None) -> Any:
    measured = _Measured(G, weight, e)
    return measured.number(find_diameter(measured.network).length)


def periphery(G: Graph, e: Any = None, usebounds: bool = False, weight: Any = None) -> list[Any]:
    measured = _Measured(G, weight, e)
    values = eccentricities(measured.network)
    largest = float(values.max())
    slack = costs.tied(measured.arrays, largest) - largest
    return measured.named(measured.as_rounded(np.flatnonzero(values >= largest - slack), max))


def barycenter(G: Graph, weight: Any = None, attr: Any = None, sp: Any = None) -> list[Any]:
    return _medians(_Measured(G, weight, sp), attr, as_walked=weight is None and attr is None)


def _medians(measured: _Measured, attr: Any, as_walked: bool) -> list[Any]:
    arrays, graph = measured.arrays, measured.graph
    if attr is not None:
        if isinstance(arrays, TreeArrays):
            totals = tree_medians.all_totals(arrays)
        else:
            totals = swept_totals.all_totals(arrays)
        for node, total in zip(measured.nodes, measured.vertices.listed(totals), strict=True):
            graph.nodes[node][attr] = measured.number(total)
        _cache_of(graph).clear()
    found = list(median(measured.network).vertices)
    if as_walked and measured.is_tree and len(found) == 2:
        # On a tree, NetworkX walks from its first node, and lists the two as it meets them.
        distance = measured.vertices.listed(arrays.nearest(measured.vertices.find([0], "root"))[0])
        found.sort(key=distance.item)
    return measured.named(found)


def tree_centroid(G: Graph) -> list[Any]:
    measured = _Measured(G, None)
    if not measured.is_tree:
        raise NotImplementedError("treecenter needs a tree")
    return _medians(measured, None, as_walked=True)


def centroid(G: Graph, *args: Any, **kwargs: Any) -> list[Any]:
    """In NetworkX 3.6 this name is the tree's centroid; from 3.7 on it is the general median."""
    import networkx

    return barycenter(G, *args, **kwargs) if hasattr(networkx, "centroid") else tree_centroid(G)
