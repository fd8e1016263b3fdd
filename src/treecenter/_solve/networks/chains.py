"""All the points of a chain at once. On a ring, no search rules out any other vertex.

A chain is a path whose inner vertices have two neighbours in the core. Seen from the point x along
it, a vertex is height - |x - at| away: a *tent*, with its peak where both ways round are equal.
A vertex of the chain itself has two tents, of which the higher counts.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np

from ..._kernels.networks import graphs
from ..._model.networks.graph import Graph
from ..._model.numbers import Floats, Indices, Mask

ROUNDING = 1e-11  # relative to the highest tent


class Chain(NamedTuple):
    vertices: Indices  # Round a ring, the first is also the last.
    along: Floats


class Tents(NamedTuple):
    owner: Indices
    at: Floats
    height: Floats

    def only(self, kept: Mask | Indices) -> "Tents":
        return Tents(self.owner[kept], self.at[kept], self.height[kept])

    def highest(self, x: Floats) -> Floats:
        """Their upper envelope at each x."""
        _, at, height = self.only(np.argsort(self.at))
        falling = np.maximum.accumulate(np.r_[-np.inf, height + at])
        rising = np.maximum.accumulate(np.r_[height - at, -np.inf][::-1])[::-1]
        passed = np.searchsorted(at, x)
        return np.maximum(falling[passed] - x, rising[passed] + x)


def chain_through(graph: Graph, v: int) -> Chain | None:
    start, neighbour, length = graph.core
    if start[v + 1] - start[v] != 2:
        return None
    slots = graphs.along_chain(start, neighbour, v, start[v])
    vertices, lengths = np.r_[v, neighbour[slots]], length[slots]
    if vertices[-1] != v:
        slots = graphs.along_chain(start, neighbour, v, start[v] + 1)[::-1]
        vertices, lengths = np.r_[neighbour[slots], vertices], np.r_[length[slots], lengths]
    return Chain(vertices, np.r_[0, np.cumsum(lengths)])


class ChainWatch:
    """Notices a search that keeps coming back to one long chain."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.visits: Counter[int] = Counter()

    def due(self, v: int) -> Chain | None:
        chain = chain_through(self.graph, self.graph.foot.item(v))
        if chain is None or len(chain.vertices) < 16:
            return None
        name = int(chain.vertices[1:].min() if self._is_ring(chain) else chain.vertices[1:-1].min())
        self.visits[name] += 1
        return chain if self.visits[name] % 50 == 3 else None

    def _is_ring(self, chain: Chain) -> bool:
        start, first = self.graph.core.start, chain.vertices[0]
        return bool(start[first + 1] - start[first] == 2)


def tents_of(graph: Graph, chain: Chain) -> Tents:
    """One for each vertex, by position; then a second for those that hang from the inner ones."""
    first, last, length = int(chain.vertices[0]), int(chain.vertices[-1]), chain.along[-1]
    from_first, from_last = graph.distances(first), graph.distances(last)
    at, height = (length + from_last - from_first) / 2, (length + from_first + from_last) / 2

    place = np.full(graph.size, np.nan)
    place[chain.vertices[1:-1]] = chain.along[1:-1]
    place = place[graph.foot]
    inner, half = np.flatnonzero(~np.isnan(place)), (length + from_first[last]) / 2
    at[inner], height[inner] = place[inner] + half, graph.depth[inner] + half
    owner = np.r_[np.arange(graph.size), inner]
    return Tents(owner, np.r_[at, place[inner] - half], np.r_[height, height[inner]])


def summed_distances(tents: Tents, weight: Floats, x: Floats) -> Floats:
    """At each x, the sum of weight * distance.

    The higher of two tents is their sum, plus the distance from x to their middle, less a constant.
    """
    owner, at, height = tents
    n = len(weight)
    inner, half = owner[n:], (at[owner[n:]] - at[n:]) / 2
    constant = (weight * height[:n]).sum() + (weight[inner] * half).sum()
    at, signed = np.r_[at, at[n:] + half], np.r_[-weight[owner], weight[inner]]
    order = np.argsort(at)
    load, moment = (np.r_[0, np.cumsum(values[order])] for values in (signed, signed * at))
    passed = np.searchsorted(at[order], x)
    summed: Floats = constant + x * (2 * load[passed] - load[-1]) + moment[-1] - 2 * moment[passed]
    return summed
