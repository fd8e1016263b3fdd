"""Drive the kernels that put a forest in canonical order."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._kernels.building import chains, peel
from ..numbers import Floats, Indices, Ints, Words

_NO_LOAD = np.empty((0, 2), np.int64)
_PATIENCE = 50_000  # Fewer vertices than this stay in the cache.


class Ordered(NamedTuple):
    """A forest by position: parents come first, and a root has parent -1 and length 0."""

    ids: Ints | None  # None if each position is its own id
    parent: Ints
    length: Floats | None


def peel_edges(
    n: int, source: Ints, target: Ints, length: Floats | None = None, patience: int = _PATIENCE
) -> Ordered | None:
    """None if the edges hold a cycle. `patience` is as in the kernel."""
    link = np.zeros((n, 2 if length is None else 4), np.int32)
    load = _NO_LOAD if length is None else link.view(np.int64)
    bits = _NO_LOAD[:, 0] if length is None else length.view(np.int64)
    order, parent = np.empty(n, np.int32), np.empty(n, np.int32)
    carried = np.empty(len(load), np.int64)
    peel.tally_edges(source, target, bits, link, load)
    left = peel.peel_edges(link, load, order, parent, carried, patience)
    if left:
        rest = _Chains(link, load, order, parent, carried, (source, target, bits))
        if left <= patience or not rest.place(left):
            return None
    peel.to_positions(parent[left:], link)
    return Ordered(order, parent, None if length is None else carried.view(np.float64))


def peel_parents(above: Ints, patience: int = _PATIENCE) -> Ordered | None:
    """The same from each vertex's parent, or -1. The roots stay roots."""
    degree = peel.tally_parents(above)
    is_inner = (degree > 1) | (above < 0)
    if 10 * np.count_nonzero(is_inner) < len(above):
        return _inner_then_leaves(above, np.flatnonzero(is_inner), degree, patience)
    link = degree[:, None]
    order, parent = np.empty_like(above), np.empty_like(above)
    left = peel.peel_parents(above, degree, order, parent, patience)
    if left:
        link = np.column_stack((link, above))
        rest = _Chains(link, _NO_LOAD, order, parent, np.empty(0, np.int64), None)
        if left <= patience or not rest.place(left):
            return None
    peel.to_positions(parent[left:], link)
    return Ordered(order, parent, None)


def _inner_then_leaves(above: Ints, inner: Indices, scratch: Ints, patience: int) -> Ordered | None:
    """Leaves can come last in any order, so where nearly all are leaves, peel only the rest."""
    scratch.fill(-1)
    scratch[inner] = np.arange(len(inner))
    core = peel_parents(np.where(above[inner] < 0, -1, scratch[above[inner]]), patience)
    if core is None:
        return None
    order, parent = np.empty(len(above) + 1, np.int32), np.empty(len(above) + 1, np.int32)
    order[: len(inner)], parent[: len(inner)] = inner[core.ids], core.parent
    scratch[inner[core.ids]] = np.arange(len(inner))
    peel.append_leaves(above, scratch, order, parent, len(inner))
    return Ordered(order[:-1], parent[:-1], None)


class _Chains(NamedTuple):
    """What peeling left behind."""

    link: Ints
    load: Words
    order: Ints
    parent: Ints
    carried: Words
    edges: tuple[Ints, Ints, Words] | None  # None where parents were given

    def place(self, left: int) -> bool:
        """Fill the first `left` positions as the kernel `chains` describes. False for a cycle."""
        kind = chains.kinds(self.link, self.order[left:])
        hubs = np.flatnonzero(kind == 2)
        walkers, edges = self.walkers(hubs, kind)
        inside = chains.measure(walkers, self.link, self.edges is None, kind)

        # With each stretch as one edge, the hubs form a small forest of their own.
        near, far = np.searchsorted(hubs, walkers[:, [0, 3]]).astype(np.int32).T
        above = np.full(len(hubs), -1, np.int32)
        if self.edges is None:
            above[near] = far
            small = peel_parents(above, patience=len(hubs))
        else:
            small = peel_edges(len(hubs), near[near <= far], far[near <= far], patience=len(hubs))
        if small is None or small.ids is None:
            return False
        above[small.ids] = np.where(small.parent < 0, -1, small.ids[small.parent])
        upward = above[near] == far
        size = np.ones(len(hubs), np.int64)
        size[near[upward]] += inside[upward]
        if size.sum() != left:  # A ring without a hub was never walked.
            return False

        position = np.cumsum(size[small.ids]) - 1
        self.link[hubs[small.ids], 0] = position
        self.order[position], self.parent[position] = hubs[small.ids], -1
        if self.edges is not None and len(self.load):
            self.carried[position] = 0
            self.carried[self.link[walkers[upward, 0], 0]] = self.edges[2][edges[upward]]
        arrays = self.link, self.load, self.order, self.parent, self.carried
        chains.place(walkers[upward], inside[upward], self.edges is None, *arrays)
        return True

    def walkers(self, hubs: Indices, kind: NDArray[np.uint8]) -> tuple[Ints, Indices]:
        """One for each way out of a hub, and the edge that it starts on."""
        edges: Indices
        if self.edges is None:
            edges = hubs[self.link[hubs, 1] >= 0]
            start, onward = edges, self.link[edges, 1]
        else:
            source, target, _ = self.edges
            edges = chains.edges_at_hubs(source, target, kind)
            start = np.concatenate((source[edges], target[edges]))
            onward = np.concatenate((target[edges], source[edges]))
            edges = np.tile(edges, 2)
        walkers = np.zeros((len(edges), 4), np.int32)
        walkers[:, 0], walkers[:, 1] = start, onward
        return walkers[kind[start] == 2], edges[kind[start] == 2]
