"""The immutable network: any undirected graph, with or without cycles, in one piece or many."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any, final

import numpy as np
from numpy.typing import ArrayLike

from . import storage
from .arrays import TreeArrays
from .building.encoding import encode_ends
from .building.given_numbers import ByVertex, aligned, by_edge, check_mappings, with_numbers
from .building.simple_graph import arranged
from .errors import InputError, public, warn_caller
from .labels import Label
from .networks.arrays import Arrays
from .numbers import as_floats, check_values, tolerance_of
from .origin import Origin
from .tree import Tree, make_tree
from .vertices import KEEP, Vertices
from .words import count, html_table, listing, quote


@public
@final
class Network:
    """A graph with a length on each edge, and an offset and a demand on each vertex.

    Build one with `from_edges` or `treecenter.load_network`. Without a cycle it is solved as a
    tree, and as fast.

    >>> ring = tc.Network.from_edges(list("abcd"), list("bcda"), [1, 1, 1, 2])
    >>> ring
    <Network: 4 vertices, 1 cycle, with lengths>
    >>> tc.median(ring)
    Median(vertices=('b', 'c'), total=4.0)
    """

    __slots__ = ("_arrays", "_labels", "_vertices")
    _arrays: Arrays
    _vertices: Vertices
    _labels: tuple[Label, ...] | None

    def __init__(self) -> None:
        raise TypeError("use Network.from_edges or load_network")

    @classmethod
    def from_edges(
        cls,
        source: Iterable[Label],
        target: Iterable[Label],
        length: ArrayLike | None = None,
        *,
        offset: Mapping[Label, float] | None = None,
        demand: Mapping[Label, float] | None = None,
    ) -> "Network":
        """The network with the edges source[i] - target[i]. The arguments are as for a `Tree`.

        Of parallel edges the shortest counts. A self-loop is left out, with a warning.
        """
        target, length = aligned(target, source, "target"), aligned(length, source, "length")
        labels, u, v = encode_ends(source, target)
        lengths = None if length is None else as_floats(length, "length", len(u), "edge")
        if lengths is not None:
            check_values(
                lengths,
                lambda i: f"the length of edge {quote((labels.one(u[i]), labels.one(v[i])))}",
            )
        if len(loops := u[u == v]):
            words = f"left out {count(len(loops), 'self-loop')}, at vertex"
            names = listing(labels.take(loops[:5]), len(loops))
            warn_caller(f"{words} {names}")
        check_mappings(offset, demand)
        arrays, ids = arranged(len(labels), u, v, lengths)
        arrays = replace(arrays, tolerance=tolerance_of(length))
        return _finished(arrays, Vertices(Origin(labels), ids, len(ids)), offset, demand)

    def __len__(self) -> int:
        return len(self._arrays)

    def __repr__(self) -> str:
        words = [count(len(self), "vertex", "vertices"), count(self.cycles, "cycle")]
        if (pieces := self._arrays.piece_count()) > 1:
            words.append(count(pieces, "piece"))
        return f"<Network: {', '.join(words)}{self._arrays.carried()}>"

    def _repr_html_(self) -> str:
        return html_table("Network", self._vertices.facts(self._arrays))

    @property
    def labels(self) -> tuple[Label, ...]:
        """Every label. Arrays that hold a value for each vertex follow this order."""
        if self._labels is None:
            self._labels = self._vertices.names(self._vertices.order())
        return self._labels

    @property
    def tips(self) -> tuple[Label, ...]:
        """The vertices of degree one, in the order of `labels`."""
        return self._vertices.tips(self._arrays.degrees())

    @property
    def cycles(self) -> int:
        """How many edges must go to leave a forest, after parallel ones are merged."""
        return self._arrays.cycles()

    def pieces(self) -> "list[Tree | Network]":
        """The connected pieces, the largest first. One without a cycle is a `Tree`.

        >>> tc.Network.from_edges(list("abcx"), list("bcay")).pieces()
        [<Network: 3 vertices, 1 cycle>, <Tree: 2 vertices>]
        """
        found: list[Tree | Network] = []
        ids = self._vertices.all_ids().astype(np.int32, copy=False)
        for start, stop in pairwise(self._arrays.bounds.tolist()):
            arrays = self._arrays
            if stop - start < len(arrays):
                arrays = arrays.piece(start, stop)
            vertices = Vertices(self._vertices.origin, ids[start:stop], stop - start)
            if isinstance(arrays, TreeArrays):
                found.append(make_tree(arrays, vertices))
            else:
                found.append(make_network(arrays, vertices))
        return found

    def replace(
        self,
        *,
        length: Mapping[tuple[Label, Label], float] | None = KEEP,
        offset: ByVertex | None = KEEP,
        demand: ByVertex | None = KEEP,
    ) -> "Network":
        """The same network with other numbers, as `Tree.replace` gives. `length` is a mapping."""
        arrays = self._arrays
        if length is not KEEP:
            if length is not None and not hasattr(length, "items"):
                raise InputError("length must map every edge (u, v) of a network to a number")
            arrays = arrays.with_lengths(by_edge(length, arrays, self._vertices))
            arrays.tolerance = max(arrays.tolerance, tolerance_of(length))
        vertices = self._vertices.after_replacing(length=length, offset=offset, demand=demand)
        return _finished(arrays, vertices, offset, demand)

    def __getstate__(self) -> dict[str, Any]:
        return storage.network_state(self._arrays, self._vertices)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._arrays, self._vertices = storage.restored_network(state)
        self._labels = None


def make_network(arrays: Arrays, vertices: Vertices) -> Network:
    """Wrap valid records that no caller holds. For the package's own use, as is the next."""
    network = object.__new__(Network)
    network._arrays, network._vertices, network._labels = arrays, vertices, None
    return network


def open_network(network: Network) -> tuple[Arrays, Vertices]:
    return network._arrays, network._vertices  # noqa: SLF001


def _finished(
    arrays: Arrays, vertices: Vertices, offset: ByVertex | None, demand: ByVertex | None
) -> Network:
    return make_network(with_numbers(arrays, vertices, offset, demand), vertices)
