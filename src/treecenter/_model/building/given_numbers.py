"""A caller's lengths, offsets and demands, as checked arrays by position."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..arrays import TreeArrays
from ..errors import InputError
from ..labels import Label
from ..numbers import Floats, as_floats, check_sums, check_values
from ..vertices import Vertices
from ..words import quote

ByVertex: TypeAlias = Mapping[Label, float] | ArrayLike
ByEdge: TypeAlias = Mapping[tuple[Label, Label], float] | ArrayLike
KEEP: Any = ...


def with_numbers(
    tree: TreeArrays, vertices: Vertices, offset: ByVertex | None, demand: ByVertex | None
) -> TreeArrays:
    """Finish a new tree: take the vertices' numbers, check all numbers, and lock them."""

    def edge_in_words(v: int) -> str:
        return f"the length of edge {quote((vertices.name(tree.parent[v]), vertices.name(v)))}"

    longest = 1.0 if tree.length is None else check_values(tree.length, edge_in_words)
    offsets = tree.offset if offset is KEEP else by_vertex(offset, vertices, "offset")
    demands = tree.demand if demand is KEEP else by_vertex(demand, vertices, "demand")
    check_sums(len(tree), tree.length, offsets, demands, longest)
    lock(vertices.ids, tree.parent, tree.length, offsets, demands)
    return TreeArrays(tree.parent, tree.length, offsets, demands)


def lock(*arrays: NDArray[Any] | None) -> None:
    for array in arrays:
        if array is not None:
            array.flags.writeable = False


def by_vertex(given: Any, vertices: Vertices, what: str) -> Floats | None:
    if given is None:
        return None
    values = np.zeros(vertices.size)
    if hasattr(given, "items"):
        mapping = dict(given.items())
        numbers = as_floats(list(mapping.values()), what, len(mapping), "label")
        values[vertices.find(mapping, what)] = numbers
    else:
        values[vertices.order()] = as_floats(given, what, vertices.size, "vertex")
    check_values(values, lambda v: f"the {what} of vertex {quote(vertices.name(v))}")
    return np.abs(values, out=values)  # Solvers divide by demand, so -0.0 must go.


def by_edge(given: Any, tree: TreeArrays, vertices: Vertices) -> Floats | None:
    if given is None:
        return None
    values = np.zeros(len(tree))
    if hasattr(given, "items"):
        mapping, edges = dict(given.items()), named_edges(tree, vertices)
        found = [mapping.get(edge, mapping.get(edge[::-1])) for edge in edges]
        if None in found:
            edge = edges[found.index(None)]
            raise InputError(f"length lacks the edge {quote(edge)}; map every (u, v) pair")
        values[1:] = as_floats(found, "length", len(found), "edge")
    else:
        values[vertices.order()] = as_floats(given, "length", len(tree), "vertex")
        values[0] = 0
    return values


def named_edges(tree: TreeArrays, vertices: Vertices) -> list[tuple[Label, Label]]:
    """(parent, vertex) for each position but the root."""
    names = vertices.names(np.arange(len(tree)))
    return [(names[p], names[v]) for v, p in enumerate(tree.parent.tolist()) if v]
