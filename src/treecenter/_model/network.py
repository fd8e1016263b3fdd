"""The immutable network: any graph, directed or not, with or without cycles and pieces."""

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
from .building.simple_graph import arranged, arranged_arcs
from .errors import InputError, public, warn_caller
from .labels import Label
from .networks.arrays import Arrays
from .numbers import as_floats, check_values, tolerance_of
from .origin import Origin
from .travel import FROM_SITES, WayOfTravel, as_travel
from .tree import Tree, make_tree
from .vertices import KEEP, Vertices
from .words import count, html_table, listing, quote


@public
@final
class Network:
    """A graph with a length on each edge, and an offset and a demand on each vertex.

    Build one with `from_edges` or `treecenter.load_network`. Without a cycle or a direction it is
    solved as a tree, and as fast.

    >>> ring = tc.Network.from_edges(list("abcd"), list("bcda"), [1, 1, 1, 2])
    >>> ring
    <Network: 4 vertices, 1 cycle, with lengths>
    >>> tc.median(ring)
    Median(vertices=('b', 'c'), total=4.0)
    """

    __slots__ = ("_arrays", "_labels", "_travel", "_vertices")
    _arrays: Arrays
    _vertices: Vertices
    _labels: tuple[Label, ...] | None
    _travel: WayOfTravel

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
        directed: bool = False,
        travel: WayOfTravel = FROM_SITES,
    ) -> "Network":
        """The network with the edges source[i] - target[i]. The arguments are as for a `Tree`.

        Of parallel edges the shortest counts. A self-loop is left out, with a warning.

        If `directed`, each edge is an arc from its source to its target, and a street that runs
        both ways is listed twice. Trips then run "from-sites" or "to-sites", as `travel` says.

        >>> loop = tc.Network.from_edges(list("abc"), list("bca"), [1, 2, 4], directed=True)
        >>> tc.center(loop).vertices, tc.center(loop.replace(travel="to-sites")).vertices
        (('a',), ('c',))
        """
        if directed not in (None, True, False):
            raise InputError(f"directed is True or False, not {quote(directed)}")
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
        arrays, ids = (arranged_arcs if directed else arranged)(len(labels), u, v, lengths)
        arrays = replace(arrays, tolerance=tolerance_of(length))
        return _finished(arrays, Vertices(Origin(labels), ids, len(ids)), offset, demand, travel)

    def __len__(self) -> int:
        return len(self._arrays)

    def __repr__(self) -> str:
        words = [count(len(self), "vertex", "vertices"), count(self.cycles, "cycle")]
        if self.directed:
            words[1] = f"{count(len(self._arrays.lengths), 'arc')}, travel {self.travel}"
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
        """How many edges must go to leave a forest, after parallel ones are merged.

        Direction is left aside.
        """
        return self._arrays.cycles()

    @property
    def directed(self) -> bool:
        """Whether the edges are arcs, which are travelled one way."""
        return self._arrays.travel is not None

    @property
    def travel(self) -> WayOfTravel:
        """Whether trips run "from-sites" or "to-sites". It matters only if `directed`."""
        return self._travel

    def pieces(self) -> "list[Tree | Network]":
        """The connected pieces, the largest first. One without a cycle is a `Tree`.

        With direction, a piece is what arcs join in either direction, and is a `Network`.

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
                found.append(make_network(arrays, vertices, self._travel))
        return found

    def replace(
        self,
        *,
        length: Mapping[tuple[Label, Label], float] | None = KEEP,
        offset: ByVertex | None = KEEP,
        demand: ByVertex | None = KEEP,
        travel: WayOfTravel = KEEP,
    ) -> "Network":
        """The same network with other numbers, as `Tree.replace` gives; or with other `travel`.

        `length` is a mapping, of every edge or every arc.
        """
        arrays = self._arrays
        if length is not KEEP:
            if length is not None and not hasattr(length, "items"):
                raise InputError("length must map every edge (u, v) of a network to a number")
            arrays = arrays.with_lengths(by_edge(length, arrays, self._vertices))
            arrays.tolerance = max(arrays.tolerance, tolerance_of(length))
        vertices = self._vertices.after_replacing(length=length, offset=offset, demand=demand)
        return _finished(
            arrays, vertices, offset, demand, self._travel if travel is KEEP else travel
        )

    def __getstate__(self) -> dict[str, Any]:
        return storage.network_state(self._arrays, self._vertices) | {"travel": self._travel}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._hold(*storage.restored_network(state), as_travel(state.get("travel", FROM_SITES)))

    def _hold(self, arrays: Arrays, vertices: Vertices, travel: WayOfTravel) -> None:
        self._arrays = arrays if arrays.travel in (None, travel) else arrays.reversed()
        self._vertices, self._travel, self._labels = vertices, travel, None


def make_network(arrays: Arrays, vertices: Vertices, travel: WayOfTravel = FROM_SITES) -> Network:
    """Wrap valid records that no caller holds. For the package's own use, as is the next."""
    network = object.__new__(Network)
    network._hold(arrays, vertices, travel)
    return network


def open_network(network: Network) -> tuple[Arrays, Vertices]:
    return network._arrays, network._vertices  # noqa: SLF001


def _finished(
    arrays: Arrays,
    vertices: Vertices,
    offset: ByVertex | None,
    demand: ByVertex | None,
    travel: WayOfTravel,
) -> Network:
    return make_network(with_numbers(arrays, vertices, offset, demand), vertices, as_travel(travel))
