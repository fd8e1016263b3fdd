"""Drive the kernels that put a forest in canonical order."""

from typing import NamedTuple

import numpy as np

from ._kernels import chains, peel
from ._numbers import Floats, Indices, Ints, Words

_NO_LOAD = np.empty((0, 2), np.int64)


class Layout(NamedTuple):
    """A forest by position: parents come first, and a root has parent -1 and length 0."""

    ids: Ints | None  # None if each position is its own id
    parent: Ints
    length: Floats | None


def peel_edges(
    n: int, source: Ints, target: Ints, length: Floats | None = None, patience: int | None = None
) -> Layout | None:
    """None if the edges hold a cycle. `patience` is as in the kernel `peel`."""
    link = np.zeros((n, 2 if length is None else 4), np.int32)
    load = _NO_LOAD if length is None else link.view(np.int64)
    bits = _NO_LOAD[:, 0] if length is None else length.view(np.int64)
    peel.tally_edges(source, target, bits, link, load)
    return _Peeling(link, load, (source, target, bits)).run(patience)


def peel_parents(above: Indices, patience: int | None = None) -> Layout | None:
    """The same from each vertex's parent, or -1. The roots stay roots."""
    link = np.ones((len(above), 2), np.int32)
    link[:, 1] = above
    peel.tally_parents(link)
    return _Peeling(link, _NO_LOAD, None).run(patience)


class _Peeling:
    def __init__(self, link: Ints, load: Words, edges: tuple[Ints, Ints, Words] | None) -> None:
        self.link, self.load, self.edges = link, load, edges
        self.order, self.parent = np.empty(len(link), np.int32), np.empty(len(link), np.int32)
        self.carried = np.empty(len(load), np.int64)
        self.state = link, load, edges is None, self.order, self.parent, self.carried

    def run(self, patience: int | None) -> Layout | None:
        patience = 50_000 if patience is None else patience
        left = peel.peel(*self.state, patience)
        if left and (left <= patience or not self.place_chains(left)):
            return None
        peel.to_positions(self.parent[left:], self.link)
        length = self.carried.view(np.float64) if len(self.load) else None
        return Layout(self.order, self.parent, length)

    def place_chains(self, left: int) -> bool:
        """Fill the first `left` positions as `_kernels.chains` describes. False for a cycle."""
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
        chains.place(walkers[upward], inside[upward], *self.state)
        return True

    def walkers(self, hubs: Indices, kind: np.typing.NDArray[np.uint8]) -> tuple[Ints, Indices]:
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
