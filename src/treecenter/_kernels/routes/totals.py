"""The summed costs of the paths of a DAG.

cost[v, c] is what customer c pays with a site at vertex v. The number of columns is a multiple of
4. A path's *row* has each customer's least cost along it, and its *total* is the sum of that row.
"""

# Cython's stubs know `nogil` only as a context, and lack `void`.
# mypy: disable-error-code="operator, name-defined"

from collections.abc import Callable

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import (
        INF,
        Flag,
        FloatArray,
        FloatRows,
        Floats,
        Index,
        IntArray,
        Ints,
        Longs,
        Vectorized,
        Vertices,
        is_pause_due,
    )
    from .dags import Dag


def arc_gains(
    start: Longs, head: Vertices, cost: FloatRows, cap: Floats, pause: Callable[[], None]
) -> FloatArray:
    """For each slot, the most that any path's total can fall by that step. O(m * columns).

    That is what it saves where its tail is the only site, and no customer pays more than its `cap`.
    It is rounded up for the sums to come.
    """
    gain: Floats = np.empty(len(head))
    u: Index
    c: Index
    saved: float
    with cython.nogil:
        for u in range(len(start) - 1):
            for slot in range(start[u], start[u + 1]):
                v, saved = head[slot], 0.0
                for c in range(cost.shape[1]):
                    saved += max(0.0, min(cost[u, c], cap[c]) - cost[v, c])  # 0 for NaN
                gain[slot] = saved * (1 + 1e-10)
            if is_pause_due(start[u] * cost.shape[1], start[u + 1] * cost.shape[1]):
                with cython.gil:
                    pause()
    return np.asarray(gain)


@cython.final
@cython.cclass
class Walker:
    """One thread's memory for walks down a DAG, each of which carries a row from node to node.

    A path is *wanted* if its total is less than `below`; or is at most `tied`, and the path is
    shorter than `length`. A walk leaves out the arcs after which the gains are too small for that.
    """

    dag: Dag
    cost: FloatRows
    gain: Floats
    margin: float  # the factor within which totals tie
    below: float
    tied: float
    length: float

    # For each node
    potential: Floats  # the greatest sum of gains on a path from it
    total: Floats  # INF where no wanted path ends
    before: Ints
    total_before: Floats
    row_of: Ints  # what the paths to it have brought; -1 for none

    # Nodes share a row until they change it. Few are in use at once, unless paths tie.
    rows: FloatRows
    most_rows: Index
    users: Ints
    free: Ints
    free_count: Index
    used_count: Index
    summed: Floats

    def __init__(
        self, dag: Dag, cost: FloatRows, gain: Floats, margin: float, most_rows: Index
    ) -> None:
        n = len(cost)
        self.dag, self.cost, self.gain, self.margin = dag, cost, gain, margin
        self.potential, self.total, self.total_before = np.empty((3, n))
        self.before, self.row_of = np.empty((2, n), np.int32)
        self.rows, self.summed = np.empty((4, cost.shape[1])), np.empty(1)
        self.most_rows = most_rows
        self.users, self.free = np.empty((2, n + 2), np.int32)

    def walk(
        self, opened: Floats, bar: tuple[float, float, float], unites: Flag, lists_all: Flag
    ) -> tuple[IntArray, FloatArray] | None:
        """The nodes at which wanted paths end, and their totals; None if it needs too many rows.

        `opened` is the row before the source, and `bar` is `below`, `tied` and `length`.
        Where paths meet, the better so far goes on. If it `unites`, they go on as one that has the
        vertices of all, so that a total is a lower bound. Unless it `lists_all`, each path that is
        found raises the bar, and so the first node is the best. O(arcs * columns) at worst.
        """
        dag: Dag = self.dag
        self.below, self.tied, self.length = bar
        self.free_count = self.used_count = 0
        node: Index
        with cython.nogil:
            dag.sum_up(self.gain, self.potential)
            self.total[: dag.size], self.row_of[: dag.size] = INF, -1
            self.row_of[dag.size - 1], self.before[dag.size - 1] = self._new_row(), -1
            self.rows[self.row_of[dag.size - 1], :] = opened
            for node in range(dag.size - 1, -1, -1):
                if self.row_of[node] < 0:
                    continue
                row = self._lowered(self.row_of[node], self.cost, dag.vertex[node])
                total = self.summed[0]
                if not self._is_hopeless(total, dag.along[node]):
                    self.total[node] = total
                    if not lists_all:
                        self.below, self.length = total / self.margin, dag.along[node]
                        self.tied = min(self.tied, total * self.margin)
                for arc in range(dag.first[node], dag.first[node + 1]):
                    after = dag.after[arc]
                    hope = total - (self.gain[dag.slot[arc]] + self.potential[after])
                    if self._is_hopeless(hope, dag.along[after]):
                        continue
                    self._hand_on(node, after, row, total, unites)
                    if self.used_count - self.free_count + 2 > len(self.rows):
                        with cython.gil:
                            if not self._add_rows():
                                return None
                self._release(row)
        totals = np.asarray(self.total[: dag.size])
        ends = np.flatnonzero(totals < INF).astype(np.int32)
        return ends, totals[ends]

    def _add_rows(self) -> bool:
        """Whether it may. Two must always be spare: one for a node's own, and one to unite two."""
        if len(self.rows) >= self.most_rows:
            return False
        rows = np.empty((2 * len(self.rows), self.rows.shape[1]))
        rows[: self.used_count] = self.rows[: self.used_count]
        self.rows = rows
        return True

    def path_to(self, end: Index) -> IntArray:
        """The nodes from the source, by the better path wherever two met."""
        nodes = []
        while end >= 0:
            nodes.append(end)
            end = self.before[end]
        return np.array(nodes[::-1], np.int32)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _is_hopeless(self, total: float, length: float) -> Flag:
        """Not so for NaN, which is an infinite total less an infinite gain."""
        return total > self.tied or (total >= self.below and length >= self.length)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _hand_on(
        self, node: Index, after: Index, row: Index, total: float, unites: Flag
    ) -> cython.void:
        rival: Index = self.row_of[after]
        is_better: Flag = rival < 0 or total < self.total_before[after]
        if is_better:
            self.before[after], self.total_before[after] = node, total
        if rival >= 0 and unites:
            self.row_of[after] = self._lowered(rival, self.rows, row)
        elif is_better:
            self.row_of[after] = row
            self.users[row] += 1
            if rival >= 0:
                self._release(rival)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _lowered(self, row: Index, others: FloatRows, other: Index) -> Index:
        """In place of the row, a new one with the least of it and others[other]; and its sum."""
        new: Index = self._new_row()
        _lower(self.rows, row, others, other, new, self.summed)
        self._release(row)
        return new

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _new_row(self) -> Index:
        row: Index = self.used_count
        if self.free_count:
            self.free_count -= 1
            row = self.free[self.free_count]
        else:
            self.used_count += 1
        self.users[row] = 1
        return row

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _release(self, row: Index) -> cython.void:
        self.users[row] -= 1
        if not self.users[row]:
            self.free[self.free_count] = row
            self.free_count += 1


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _lower(
    rows: FloatRows, row: Index, others: FloatRows, other: Index, new: Index, summed: Floats
) -> Vectorized:
    c: Index
    for c in range(rows.shape[1]):
        rows[new, c] = min(rows[row, c], others[other, c])
    first: float = 0  # One sum would wait for each addition in turn.
    second: float = 0
    third: float = 0
    fourth: float = 0
    for c in range(0, rows.shape[1], 4):
        first, second = first + rows[new, c], second + rows[new, c + 1]
        third, fourth = third + rows[new, c + 2], fourth + rows[new, c + 3]
    summed[0] = (first + second) + (third + fourth)
