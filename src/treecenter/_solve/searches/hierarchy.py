"""A contraction hierarchy: the paper's peeling of leaves, carried over to cycles.

Each round removes vertices of low degree, no two of them neighbours, and adds a shortcut wherever
one lay on the only shortest way. It ends once a round costs more than it saves the searches. What
is left is the *top*, where a search is Dijkstra's. A dense graph is all top.
"""

from typing import NamedTuple

import numpy as np

from ..._kernels.networks import contraction, search
from ..._model import progress
from ..._model.arrays import GraphArrays
from ..._model.numbers import NO_POSITIONS, Floats, Indices, Ints, Words
from ..._model.threads import in_threads, thread_count
from ..._model.travel import TO_SITES
from ..clock import Clock

# Work is counted in slots that a search looks at.
_VERTEX_WORK = 12  # Passing a vertex through the heap takes as long as so many.
_ROUND_WORK = 20_000  # A round takes this much, however small the graph is.
_THREAD_WORK = 500_000  # Less is done before a thread has started.
_PART_WORK = 50_000_000  # The clock and Ctrl-C are heard after so much.
_SWEPT_FOR_ONE_SEARCHED = 100  # vertices, in the same time
_EFFORT = 10_000  # for one witness search. With less, grids fill with needless shortcuts.

_LOW_SHARE = 0.3  # A round chooses among this share of the vertices, those of lowest degree.
_MOST_DEGREE = 100  # A vertex with more may take thousands of shortcuts.
_PILOTS = 16  # So many vertices estimate the work of a round.
_MOST_THREADS = 8  # Each takes 16 bytes a vertex, and more would only wait for the rebuilding.


class Slots(NamedTuple):
    """Vertex v has start[v]:start[v + 1]. `out` is the length to a neighbour, `back` from it."""

    start: Words
    neighbour: Ints
    out: Floats
    back: Floats

    @property
    def size(self) -> int:
        return len(self.start) - 1

    def search_work(self) -> int:
        return _VERTEX_WORK * self.size + len(self.neighbour)

    def of(self, vertices: Indices, name: Ints) -> "Slots":
        """Those of these vertices, in their order, with each neighbour v as name[v]."""
        degree = np.diff(self.start)[vertices]
        start = np.concatenate(([0], np.cumsum(degree)))
        own = np.repeat(self.start[vertices] - start[:-1], degree) + np.arange(start[-1])
        out = self.out[own]
        back = out if self.back is self.out else self.back[own]
        return Slots(start, name[self.neighbour[own]], out, back)


class Hierarchy(NamedTuple):
    """The slots lead up, from each vertex to those that outlasted it. The order is a sweep's."""

    slots: Slots
    top: int  # So many vertices come first, and were not contracted.
    vertex_of: Ints  # each position's number in this order
    place: Ints  # for each position; those with near places are mostly near each other

    def has_large_top(self) -> bool:
        """Whether a search spends more on the top than on a sweep of all the rest."""
        return self.top * _SWEPT_FOR_ONE_SEARCHED > self.slots.size

    def upward_work(self) -> float:
        """Of one search up, in vertices that a plain search would pass in that time."""
        start, higher, up, _ = self.slots
        finder = search.Nearest(start, higher, up, np.ones(len(self.place), np.uint8))
        met = finder.around(len(self.place) - 1, np.inf, len(self.place))[0]
        return len(met) + float(np.diff(start)[met].sum()) / _VERTEX_WORK

    def reversed(self) -> "Hierarchy":
        return self._replace(slots=self.slots._replace(out=self.slots.back, back=self.slots.out))


class Contraction:
    """It can go on later: for more searches, or after its time ran out."""

    def __init__(self, arrays: GraphArrays) -> None:
        self.size, self.is_directed = len(arrays), arrays.travel is not None
        self.graph, self.position = _graph_of(arrays), np.arange(len(arrays), dtype=np.int32)
        self.levels: list[tuple[Ints, Slots]] = []  # the positions that each round removed

    def hierarchy(self, searches: float, clock: Clock) -> Hierarchy:
        """For about so many searches, from sites to customers."""
        while self._round(searches, clock):
            progress.note(f"{1 - self.graph.size / self.size:.0%} of the network contracted")
        top = self.position, self.graph.of(np.arange(self.graph.size), self.position)
        return _in_sweep_order([top, *self.levels[::-1]], self.is_directed)

    def _round(self, searches: float, clock: Clock) -> bool:
        """Whether there was one, and it saved the searches more than it cost."""
        graph, position = self.graph, self.position
        if searches * graph.search_work() <= _ROUND_WORK or not len(chosen := _low_vertices(graph)):
            return False
        removal = _Removal(graph, chosen)
        if removal.work > searches * removal.most_saved:
            return False
        self.graph, self.position = removal.carried_out(clock), np.delete(position, chosen)
        self.levels.append((position[chosen], graph.of(chosen, position)))
        return removal.work <= searches * (graph.search_work() - self.graph.search_work())


def _graph_of(arrays: GraphArrays) -> Slots:
    edges, tail, head = arrays.edges()
    if arrays.travel == TO_SITES:
        tail, head = head, tail
    length = np.ones(len(edges)) if arrays.length is None else arrays.length[edges]
    empty = np.zeros(len(arrays) + 1, np.int64), NO_POSITIONS, np.empty(0), np.empty(0)
    arcs = tail.astype(np.int32), head.astype(np.int32), length
    number = np.arange(len(arrays), dtype=np.int32)
    return Slots(*contraction.rebuilt(*empty, number, *arcs, arrays.travel is not None))


def _low_vertices(graph: Slots) -> Indices:
    """The next to go: of low degree, and no two of them neighbours."""
    degree = np.minimum(np.diff(graph.start), _MOST_DEGREE + 1).astype(np.uint8)
    low = int(np.searchsorted(np.cumsum(np.bincount(degree)), _LOW_SHARE * graph.size))
    order = np.argsort(degree, kind="stable")[: np.count_nonzero(degree <= min(low, _MOST_DEGREE))]
    return np.flatnonzero(contraction.independent(graph.start, graph.neighbour, order))


class _Removal:
    """One round. Its `work` is estimated from a few of the chosen vertices."""

    def __init__(self, graph: Slots, chosen: Indices) -> None:
        self.graph, self.chosen, self.is_directed = graph, chosen, graph.back is not graph.out
        self.is_chosen = np.zeros(graph.size, np.uint8)
        self.is_chosen[chosen] = True
        some = chosen[:: len(chosen) // _PILOTS + 1]
        looked_at = self._shortcuts(some)[3] * len(chosen) // len(some)
        self.work = _ROUND_WORK + graph.search_work() + looked_at
        self.most_saved = _VERTEX_WORK * len(chosen) + 2 * int(np.diff(graph.start)[chosen].sum())

    def carried_out(self, clock: Clock) -> Slots:
        """The graph of the other vertices, with the same distances."""
        threads = min(thread_count(), 1 + self.work // _THREAD_WORK, _MOST_THREADS)
        parts = np.array_split(self.chosen, threads * (1 + self.work // _PART_WORK))
        arcs = []
        for found in in_threads(self._shortcuts, parts, threads):
            clock.check()
            arcs.append(found[:3])
        tail, head, length = map(np.concatenate, zip(*arcs, strict=True))
        number = np.cumsum(1 - self.is_chosen, dtype=np.int32) - 1
        number[self.chosen] = -1
        slots = contraction.rebuilt(*self.graph, number, tail, head, length, self.is_directed)
        return Slots(*slots)

    def _shortcuts(self, vertices: Indices) -> tuple[Ints, Ints, Floats, int]:
        witnesses = contraction.Witnesses(*self.graph, self.is_chosen)
        return witnesses.shortcuts(vertices.astype(np.int64), self.is_directed, _EFFORT)


def _in_sweep_order(levels: list[tuple[Ints, Slots]], is_directed: bool) -> Hierarchy:
    """From the levels, the top first. Near vertices then lie near each other in memory."""
    positions, parts = zip(*levels, strict=True)
    rank_of, top = _inverse(np.concatenate(positions)), len(positions[0])
    starts, neighbours, outs, backs = zip(*parts, strict=True)
    start, out = np.cumsum(np.concatenate([[0], *map(np.diff, starts)])), np.concatenate(outs)
    back = np.concatenate(backs) if is_directed else out
    ranked = Slots(start, rank_of[np.concatenate(neighbours)], out, back)
    place = contraction.clustered(*ranked, top)
    order = contraction.after_higher(ranked.start, ranked.neighbour, top, _inverse(place))
    number = _inverse(order)
    return Hierarchy(ranked.of(order, number), top, number[rank_of], place[rank_of])


def _inverse(order: Indices) -> Ints:
    inverse = np.empty(len(order), np.int32)
    inverse[order] = np.arange(len(order), dtype=np.int32)
    return inverse
