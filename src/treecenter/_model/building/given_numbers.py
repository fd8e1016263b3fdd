"""A caller's lengths, offsets and demands, as checked arrays by position."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..arrays import TreeArrays
from ..errors import InputError, warn_caller
from ..labels import Label, plain
from ..networks.arrays import Arrays
from ..numbers import Floats, as_floats, check_sums, check_values, tolerance_of
from ..vertices import KEEP, Vertices
from ..words import quote

ByVertex: TypeAlias = Mapping[Label, float] | ArrayLike
ByEdge: TypeAlias = Mapping[tuple[Label, Label], float] | ArrayLike
_Arrays = TypeVar("_Arrays", bound=Arrays)


def with_numbers(
    arrays: _Arrays, vertices: Vertices, offset: ByVertex | None, demand: ByVertex | None
) -> _Arrays:
    """Finish a tree or a network: take the vertices' numbers, check all numbers, and lock them."""

    def edge_in_words(edge: int) -> str:
        ends = np.concatenate(arrays.ends(np.array([edge])))
        return f"the length of edge {quote(vertices.names(ends))}"

    longest = 1.0 if arrays.length is None else check_values(arrays.length, edge_in_words)
    offsets = arrays.offset if offset is KEEP else by_vertex(offset, vertices, "offset")
    demands = arrays.demand if demand is KEEP else by_vertex(demand, vertices, "demand")
    check_sums(len(arrays), arrays.length, offsets, demands, longest)
    lock(vertices.ids, arrays.length, offsets, demands)
    if isinstance(arrays, TreeArrays):
        lock(arrays.parent)
    tolerance = max(arrays.tolerance, tolerance_of(offset, demand))
    return replace(arrays, offset=offsets, demand=demands, tolerance=tolerance)


def check_mappings(offset: object, demand: object) -> None:
    for what, values in (("offset", offset), ("demand", demand)):
        if values is not None and not hasattr(values, "items"):
            raise InputError(f"{what} must map labels to numbers, such as {{'a': 2.5}}")


def lock(*arrays: NDArray[Any] | None) -> None:
    for array in arrays:
        if array is not None:
            array.flags.writeable = False


def by_vertex(given: Any, vertices: Vertices, what: str) -> Floats | None:
    if given is None:
        return None
    values, noun = np.zeros(vertices.size), vertices.noun
    if hasattr(given, "items"):
        items = list(given.items())  # A Series may repeat a label.
        numbers = as_floats([value for _, value in items], what, len(items), "label")
        check_values(numbers, lambda i: f"the {what} of {noun} {quote(plain(items[i][0]))}")
        positions = vertices.find([label for label, _ in items], what)
        uses = np.bincount(positions, minlength=1)
        if uses.max() > 1:
            repeated = f"{what} lists {noun} {quote(vertices.name(int(uses.argmax())))} twice"
            if what != "demand":
                raise InputError(f"{repeated}; keep one")
            warn_caller(f"{repeated}; such demands add up")
        values = np.bincount(positions, numbers, vertices.size).astype(np.float64, copy=False)
    else:
        values[vertices.order()] = as_floats(given, what, vertices.size, noun)
    check_values(values, lambda v: f"the {what} of {noun} {quote(vertices.name(v))}")
    return np.abs(values, out=values)  # Solvers divide by demand, so -0.0 must go.


def by_edge(given: Any, tree: Arrays, vertices: Vertices) -> Floats | None:
    if given is None:
        return None
    values = np.zeros(len(tree.lengths))
    if hasattr(given, "items"):
        edges, directed = named_edges(tree, vertices), tree.travel is not None
        values[tree.edges()[0]] = _mapped_lengths(list(given.items()), edges, directed)
    else:
        values[vertices.order()] = as_floats(given, "length", len(tree), "vertex")
        values[0] = 0
    return values


def _mapped_lengths(
    items: list[tuple[Any, Any]], edges: list[tuple[Label, Label]], directed: bool
) -> Floats:
    numbers = as_floats([value for _, value in items], "length", len(items), "edge")
    index = {} if directed else {(v, u): i for i, (u, v) in enumerate(edges)}
    index |= {edge: i for i, edge in enumerate(edges)}
    lengths: dict[int, float] = {}
    for (key, _), value in zip(items, numbers.tolist(), strict=True):
        if key not in index:
            raise InputError(f"length: {quote(key)} is no edge here; map the (u, v) pairs")
        if lengths.setdefault(index[key], value) != value and not math.isnan(value):
            raise InputError(
                f"length gives the edge {quote(key)} both {lengths[index[key]]:g} and {value:g}; "
                "edges have no direction, so keep one"
            )
    for i, edge in enumerate(edges):
        if i not in lengths:
            raise InputError(f"length lacks the edge {quote(edge)}; map every (u, v) pair")
    return np.array([lengths[i] for i in range(len(edges))], np.float64)


def aligned(values: Any, leader: Any, what: str, labels: range | None = None) -> Any:
    """A Series goes by its index: in the order of the `leader` Series, or else of the labels."""
    if not hasattr(values, "iloc") or values.ndim != 1:
        return values
    if hasattr(leader, "iloc"):
        order = leader.index
    elif labels is not None:
        order = labels
    else:
        return values
    index = values.index
    if len(index) != len(order) or np.array_equal(index, order):
        return values
    if index.is_unique and (found := index.get_indexer(order)).min() >= 0:
        return values.iloc[found]
    if hasattr(leader, "iloc"):
        raise InputError(
            f"{what} has another index than the first Series; align it, or pass .values"
        )
    if not np.array_equal(index, range(len(index))):
        problem = f"{what} is read by position, as its index does not hold the labels"
        warn_caller(f"{problem}; pass its .values")
    return values


def named_edges(arrays: Arrays, vertices: Vertices) -> list[tuple[Label, Label]]:
    """The ends of each edge. In a tree that is (parent, vertex) for each position but the root."""
    _, u, v = arrays.edges()
    return list(zip(vertices.names(u), vertices.names(v), strict=True))
