"""A directed network, laid out for shortest paths along its arcs."""

import numpy as np

from ..._kernels.networks import graphs, search
from ..labels import Ids
from ..numbers import Floats, Indices, Ints, Words
from .graph import Adjacency, Searchable


class Digraph(Searchable):
    """To search against the arcs, swap their tails and heads."""

    def __init__(self, n: int, tail: Ints, head: Ints, length: Floats) -> None:
        start, order = _by_tail(n, tail)
        self.size, self.whole = n, Adjacency(start, head[order], length[order])

    def _search(self, sources: Ids, tag: Ints, traces: bool, starts: Floats | float = 0) -> Floats:
        seeds, distance = np.array(sources, np.int32), np.full(self.size, np.inf)
        distance[seeds] = starts
        search.spread(*self.whole, seeds, distance, tag, traces, True)
        return distance


def strong_parts(n: int, tail: Ints, head: Ints) -> Ints:
    """The number of each vertex's strongly connected part. No arc leads to a higher number."""
    start, order = _by_tail(n, tail)
    return graphs.strong_parts(start, head[order])


def _by_tail(n: int, tail: Ints) -> tuple[Words, Indices]:
    start = np.concatenate(([0], np.cumsum(np.bincount(tail, minlength=n))), dtype=np.int64)
    return start, np.argsort(tail, kind="stable")
