"""A network's shortest paths: those from one source, and those from many."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np

from ..._kernels.routes.dags import Dag
from ..._kernels.trees.paths import path_between
from ..._model.geometry import spans
from ..._model.networks.arrays import NetworkArrays
from ..._model.networks.digraph import Digraph, strong_parts
from ..._model.networks.directed import DirectedArrays
from ..._model.networks.graph import Adjacency
from ..._model.numbers import EXACT_UP_TO, Floats, Indices, Ints, are_whole, run_numbers
from ..._model.threads import in_threads, thread_count
from ..._model.travel import TO_SITES
from ..clock import Clock
from ..searches.many import Searches
from ..searches.sweeps import Sweeps
from . import tuning

WithCycles: TypeAlias = NetworkArrays | DirectedArrays
_Tool = TypeVar("_Tool")
_Done = TypeVar("_Done")

_ROUNDING = 1e-12  # Two paths are equally short if their sums differ by no more than this share.
NONE_BARRED = np.empty(0, np.uint8)


class Route(NamedTuple):
    vertices: Indices
    length: float

    def reversed(self) -> "Route":
        return Route(self.vertices[::-1], self.length)


def route_of(dag: Dag, nodes: Indices) -> Route:
    vertex, along = dag.nodes()
    return Route(vertex[nodes], float(along[nodes[-1]]))


class PathTree(NamedTuple):
    """One shortest path from a source to each vertex, as the paper stores a tree."""

    parent: Ints
    vertices: Indices
    along: Floats

    def route_to(self, position: int) -> Route:
        path = path_between(self.parent, 0, position)
        return Route(self.vertices[path], float(self.along[position]))


def tree_of(dag: Dag) -> PathTree:
    vertex, along = dag.nodes()
    return PathTree(dag.tree(), vertex[::-1].astype(np.intp), along[::-1])


class ShortestPaths:
    """Vertices that are 0 apart both ways serve alike, so one *stands in* for them all.

    The arcs here join stand-ins, and so have no cycle of length 0.
    """

    def __init__(self, network: WithCycles) -> None:
        self.network, self.searches = network, Searches(network)
        self.arcs = start, head, length = network.graph.whole
        self.tail, n = _tails(start), len(network)
        self.stand_in = np.arange(n, dtype=np.int32)
        if (is_zero := length == 0).any():
            part = strong_parts(n, self.tail[is_zero], head[is_zero])
            self.stand_in = np.unique(part, return_index=True)[1].astype(np.int32)[part]
            tail, head = self.stand_in[self.tail], self.stand_in[head]
            self.arcs = _adjacency(n, tail, head, length)
            self.tail = _tails(self.arcs.start)
        is_exact = are_whole(network.length) and length.sum() <= EXACT_UP_TO
        self.margin = 1.0 if is_exact else 1 + network.tolerance  # within which lengths tie
        # Each arc of a path may take this much, so the tolerance would add up to a real detour.
        self._rounding = 1.0 if is_exact else 1 + _ROUNDING
        self.is_directed = network.travel is not None
        self._sweeps: Sweeps | None = None

    @cached_property
    def stand_ins(self) -> Indices:
        return np.flatnonzero(self.stand_in == np.arange(len(self.stand_in)))

    @cached_property
    def backward_arcs(self) -> Adjacency:
        if not self.is_directed:
            return self.arcs
        return _adjacency(len(self.network), self.arcs.neighbour, self.tail, self.arcs.length)

    def new_dag(self, is_backward: bool = False) -> Dag:
        return Dag(*(self.backward_arcs if is_backward else self.arcs), self._rounding)

    def build(self, dag: Dag, source: int, limit: float, is_backward: bool = False) -> None:
        """By one plain search. Backward, the DAG has the paths that end at the source."""
        network = self.network.reversed() if is_backward else self.network
        dag.build(source, network.graph.distances(source), limit, NONE_BARRED)

    def along(self, vertices: Indices) -> Floats:
        """How far each vertex of a path lies from its first."""
        start, head, length = self.arcs
        slots, bounds = spans(start[vertices[:-1]], start[vertices[:-1] + 1])
        steps = slots[head[slots] == vertices[1:][run_numbers(bounds)]]
        return np.cumsum(np.append(0.0, length[steps]))

    def as_route(self, part: Indices) -> Route | None:
        """For a part of a route. None if it has a detour, which rounding hid in the whole."""
        length = float(self.along(part)[-1])
        if (
            self.margin > 1
            and length > self.margin * self.network.graph.distances(part[0])[part[-1]]
        ):
            return None
        return Route(part, length)

    def threads(self) -> int:
        return thread_count() if len(self.network) >= tuning.THREADED_FROM else 1

    def in_blocks(self, sources: Indices) -> Iterator[Indices]:
        """For `each`."""
        size = max(min(tuning.BLOCK, tuning.MOST_DISTANCES // len(self.network)), 1)
        return (sources[first : first + size] for first in range(0, len(sources), size))

    def each(
        self,
        sources: Indices,
        tools: Sequence[_Tool],
        work: Callable[[_Tool, int, Floats], _Done],
        clock: Clock,
    ) -> list[_Done]:
        """work(tool, source, its distances) for each source. Each thread has its own tool."""
        if self._sweeps is None:
            hierarchy = self.searches.hierarchy(len(self.network), clock)
            self._sweeps = Sweeps(hierarchy, np.arange(len(self.network)))
        distances, left = self._sweeps.table(sources, clock), iter(range(len(sources)))

        def work_off(tool: _Tool) -> list[tuple[int, _Done]]:
            done = []
            for i in left:  # A task for each source would take as long as a small one's work.
                clock.check()
                done.append((i, work(tool, int(sources[i]), distances[i])))
            return done

        by_source = dict(chain.from_iterable(in_threads(work_off, tools, len(tools))))
        return [by_source[i] for i in range(len(sources))]

    def travelled(self, route: Route) -> Indices:
        """The route's real vertices, in the order in which it runs."""
        path = route.vertices
        if len(self.stand_ins) < len(self.network) and len(path) > 1:
            path = self._with_real_steps(path)
        return path[::-1] if self.network.travel == TO_SITES else path

    def _with_real_steps(self, stand_ins: Indices) -> Indices:
        n, (start, head, length) = len(self.network), self.network.graph.whole
        step = np.full(n, -2)
        step[stand_ins] = np.arange(len(stand_ins))
        step, tail = step[self.stand_in], _tails(start)
        ahead = step[head] - step[tail]
        is_kept = (step[tail] >= 0) & ((ahead == 1) | ((ahead == 0) & (length == 0)))
        corridor = Digraph(n, tail[is_kept], head[is_kept], length[is_kept])
        path = corridor.path_between(stand_ins[-1], stand_ins[0])[::-1]
        moves = np.flatnonzero(np.diff(step[path]))
        return path[moves[0] : moves[-1] + 2]


def _tails(start: Indices) -> Ints:
    return np.asarray(run_numbers(start, np.int32), np.int32)


def _adjacency(n: int, tail: Ints, head: Ints, length: Floats) -> Adjacency:
    """Without loops, and with only the shortest of parallel arcs."""
    order = np.lexsort((length, head, tail))
    tail, head, length = tail[order], head[order], length[order]
    is_kept = (tail != head) & ((np.diff(tail, prepend=-1) != 0) | (np.diff(head, prepend=-1) != 0))
    return Digraph(n, tail[is_kept], head[is_kept], length[is_kept]).whole
