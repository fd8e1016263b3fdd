"""Sweeps through a hierarchy, 16 searches at a time on each thread (PHAST; Delling et al., 2013).

A sweep covers only the part above its targets, and stops where a way is too long to matter.
A search may start from a *bundle* of sources, and then gives the distances from the nearest.
"""

import threading
from collections.abc import Callable, Iterator
from typing import TypeVar

import numpy as np

from ..._kernels.networks import lanes, sweeps
from ..._kernels.optimizer import covers
from ..._model import progress
from ..._model.numbers import TOLERANCE, Floats, Indices, Ints
from ..._model.threads import in_threads, thread_count
from ..clock import Clock
from .hierarchy import Hierarchy

_Made = TypeVar("_Made")

LANES = sweeps.lane_count()
_MOST_BYTES = 2**30  # for the rows of all threads together; one thread may need more
_BYTES_A_ROW = 8 * LANES
_THREADED_FROM = 2_000  # rows and vertices of the top; a shorter sweep mostly waits for the GIL


class Sweeps:
    """To these distinct targets. Distances beyond a target's `reach` may come out too long."""

    def __init__(
        self, hierarchy: Hierarchy, targets: Indices, reach: Floats | float = np.inf
    ) -> None:
        (start, higher, up, down), top, vertex_of, self.place = hierarchy
        limit = np.full(len(vertex_of), -np.inf)
        # The limits are differences, and must not round to less than the sums that they allow.
        with np.errstate(over="ignore"):
            limit[vertex_of[targets]] = np.maximum(reach, 0) * (1 + TOLERANCE)
        sweeps.raise_limits(start, higher, down, top, limit)
        has_row = limit >= 0
        row_of = np.where(has_row, np.cumsum(has_row, dtype=np.int32) - 1, np.int32(-1))
        first, above, length = sweeps.descent(start, higher, down, top, row_of, limit)
        self.vertex_of, self.limit = vertex_of, limit[has_row]
        self.target_rows = row_of[vertex_of[targets]]
        self._upward = start, higher, up, row_of
        self._downward = first, above, length, *covers.transposed(first, above, len(self.limit))
        self._own = threading.local()
        self._threads = 1
        if len(self.limit) + top >= _THREADED_FROM:
            self._threads = min(thread_count(), _MOST_BYTES // (_BYTES_A_ROW * len(self.limit)))

    def each(
        self,
        sources: Indices,
        bundle: int,
        make: Callable[[Floats, Ints, range], _Made],
        clock: Clock,
    ) -> Iterator[_Made]:
        """Search from each run of `bundle` sources. Near sources should follow each other.

        `make` is given a sweep's rows, those that it met, and which searches its lanes are.
        """
        vertices = self.vertex_of[sources]
        bounds = np.append(np.arange(0, len(sources), bundle), len(sources))
        searches = len(bounds) - 1

        def sweep(first: int) -> _Made:
            if not hasattr(self._own, "sweeper"):
                self._own.rows = _aligned_rows(len(self.limit))
                self._own.sweeper = sweeps.Sweeper(
                    self._upward, self._downward, self.limit, self._own.rows
                )
            met = self._own.sweeper.sweep(vertices, bounds[first : first + LANES + 1])
            return make(self._own.rows, met, range(first, min(first + LANES, searches)))

        firsts = range(0, searches, LANES)
        for i, made in enumerate(in_threads(sweep, firsts, min(self._threads, len(firsts)))):
            yield made
            progress.note(f"{i * LANES:,} of {searches:,} searches")
            clock.check()

    def table(self, sources: Indices, clock: Clock) -> Floats:
        """A row for each source, and a column for each target."""
        table = np.empty((len(sources), len(self.target_rows)))
        order = np.argsort(self.place[sources])

        def copy(rows: Floats, met: Ints, searches: range) -> None:
            lanes.copy_out(rows, self.target_rows, table, order[searches])

        list(self.each(sources[order], 1, copy, clock))
        return table


def _aligned_rows(count: int) -> Floats:
    """Infinite rows that each fill two cache lines."""
    memory = np.full((count + 1) * LANES, np.inf)
    skipped = -memory.ctypes.data % _BYTES_A_ROW // 8
    return memory[skipped : skipped + count * LANES].reshape(count, LANES)
