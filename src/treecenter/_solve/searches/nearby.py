"""The candidates around each of many customers, by short plain searches or by sweeps."""

import threading
from collections.abc import Iterator
from typing import TypeAlias

import numpy as np

from ..._kernels.matrices import pairs
from ..._kernels.networks import search
from ..._model import progress
from ..._model.networks.graph import Adjacency
from ..._model.numbers import NO_POSITIONS, Floats, Indices, Ints, Words
from ..._model.sorting import sort_rows
from ..._model.threads import in_threads, thread_count
from ..clock import Clock, LimitReachedError
from .many import Searches

_Block: TypeAlias = tuple[Words, Ints, Floats]  # the length of each row; its sites and distances

# Work is counted in vertices that a plain search passes.
_PAIR_WORK = 0.15  # to sweep one pair of a customer and a candidate, and look at it
_ENTRY_WORK = 0.5  # to sort it into its row
_TASK_WORK = 100_000  # Between two tasks, the clock and Ctrl-C are heard.
_THREADED_FROM = 500  # for each search; shorter ones mostly wait for the GIL
_PILOTS = 8  # So many searches estimate the work of all.
_BLOCK = 8_000_000  # pairs that are swept at once


class NearbySites:
    """The slots of `graph` lead from customers toward sites."""

    def __init__(self, graph: Adjacency, candidates: Indices, searches: Searches) -> None:
        self.graph, self.candidates, self.searches = graph, candidates.astype(np.int32), searches
        self.is_wanted = np.zeros(len(graph.start) - 1, np.uint8)
        self.is_wanted[candidates] = True
        self._own = threading.local()

    def rows(
        self, customers: Indices, reach: Floats, most: int, room: float, clock: Clock
    ) -> tuple[Words, Ints, Floats]:
        """As `Travel.around`. The customers are distinct."""
        blocks: list[_Block] = [(np.zeros(1, np.int64), NO_POSITIONS, np.empty(0))]
        done = 0
        for block in self._blocks(customers, reach, most, clock):
            if (room := room - len(block[1])) < 0:
                raise LimitReachedError("memory")
            blocks.append(block)
            done += len(block[0])
            progress.note(f"{done:,} of {len(customers):,} searches")
            clock.check()
        size, site, distance = map(np.concatenate, zip(*blocks, strict=True))
        return np.cumsum(size), site, distance

    def _blocks(
        self, customers: Indices, reach: Floats, most: int, clock: Clock
    ) -> Iterator[_Block]:
        clock.check()
        work, threads = float(len(self.is_wanted)), 1
        if len(customers) > 2 * _PILOTS:
            some = range(0, len(customers), len(customers) // _PILOTS)
            found = [self._finder().around(customers[i], reach[i], most) for i in some]
            work = float(np.mean([met for _, _, met in found])) + 1
            entries = float(np.mean([len(site) for site, _, _ in found]))
            if self._are_sweeps_quicker(len(customers), work, entries, clock):
                parts = _runs(len(customers), _BLOCK / len(self.candidates))
                return (self._swept(customers[own], reach[own], most, clock) for own in parts)
            threads = thread_count() if work >= _THREADED_FROM else 1
        parts = _runs(len(customers), _TASK_WORK / work)
        return in_threads(
            lambda own: self._searched(customers[own], reach[own], most),
            parts,
            min(threads, len(parts)),
        )

    def _are_sweeps_quicker(
        self, customers: int, work: float, entries: float, clock: Clock
    ) -> bool:
        """Given the mean work of a plain search, and the mean length of a row."""
        n, candidates = len(self.is_wanted), len(self.candidates)
        spared = work - _PAIR_WORK * candidates - _ENTRY_WORK * entries
        if spared * customers <= self.searches.few * n:
            return False
        in_block = min(customers, max(_BLOCK // candidates, 1))
        searches = customers * min(1, candidates / in_block)
        hierarchy = self.searches.hierarchy(int(searches), clock)
        return spared * customers > searches * hierarchy.upward_work()

    def _finder(self) -> search.Nearest:
        if not hasattr(self._own, "finder"):
            self._own.finder = search.Nearest(*self.graph, self.is_wanted)
        finder: search.Nearest = self._own.finder
        return finder

    def _searched(self, customers: Indices, reach: Floats, most: int) -> _Block:
        around = self._finder().around
        sites, distances, _ = zip(*map(around, customers, reach, [most] * len(reach)), strict=True)
        size = np.array(list(map(len, sites)), np.int64)
        return size, np.concatenate(sites), np.concatenate(distances)

    def _swept(self, customers: Indices, reach: Floats, most: int, clock: Clock) -> _Block:
        table = np.ascontiguousarray(self.searches.table(self.candidates, customers, clock))
        if most < len(self.candidates):
            reach = np.minimum(reach, np.partition(table, most - 1)[:, most - 1])
        start, site, distance = pairs.within(table, self.candidates, np.array(reach))
        sort_rows(start, site, distance)
        size = np.diff(start)
        is_kept = np.arange(len(site)) < np.repeat(start[:-1] + most, size)  # The last may tie.
        return np.minimum(size, most), site[is_kept], distance[is_kept]


def _runs(count: int, length: float) -> list[slice]:
    step = max(int(length), 1)
    return [slice(first, first + step) for first in range(0, count, step)]
