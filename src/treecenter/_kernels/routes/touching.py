"""The shortest path of a DAG that touches every one of some sets of vertices.

A *mask* is a row of 64-bit words, with a bit for each set. A *label* is a path from the source,
with the mask of all that it has touched. A node keeps only the labels that no other of its own
dominates, so without ties it has one.
"""

# Cython's stubs know `nogil` only as a context, and lack `void`.
# mypy: disable-error-code="operator, name-defined"

from collections.abc import Callable

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import INF, Flag, Index, IntArray, Ints, LongRows, is_pause_due
    from .dags import Dag


@cython.final
@cython.cclass
class Labels:
    """One thread's memory for so many labels, whose masks have so many words."""

    mask: LongRows  # Row 0 is no label's, and has the bits of all the sets.
    node: Ints
    before: Ints  # the label that it extends; 0 for none
    following: Ints  # the next label of the same node; 0 for none
    first: Ints  # for each node
    count: Index
    work: Index

    def __init__(self, vertices: Index, room: Index, words: Index) -> None:
        self.mask = np.empty((room, words), np.int64)
        self.node, self.before, self.following = np.empty((3, room), np.int32)
        self.first = np.empty(vertices, np.int32)

    def shortest(
        self, dag: Dag, masks: LongRows, whole: LongRows, pause: Callable[[], None]
    ) -> IntArray | None:
        """Its nodes, from the source; empty if there is no such path, and None if room ran out.

        `masks` has a row for each vertex, and `whole` one with the bits of all sets. Without ties
        this is linear. With them, a node may have a number of labels that is exponential in the
        number of sets, and each is compared with all the others.
        """
        self.mask[0, :] = whole[0, :]
        self.count, self.work = 1, 0
        found: Index = 0
        least: float = INF
        node: Index
        label: Index
        with cython.nogil:
            self.first[: dag.size] = 0
            self._extend(0, dag.size - 1, masks, dag.vertex[dag.size - 1])
            for node in range(dag.size - 1, -1, -1):
                label = self.first[node]
                while label and dag.along[node] < least:
                    if self._holds(label, 0):
                        found, least = label, dag.along[node]
                        break
                    if self.count + dag.first[node + 1] - dag.first[node] > len(self.node):
                        with cython.gil:
                            return None
                    work = self.work
                    for arc in range(dag.first[node], dag.first[node + 1]):
                        self._extend(label, dag.after[arc], masks, dag.vertex[dag.after[arc]])
                    if is_pause_due(work, self.work):
                        with cython.gil:
                            pause()
                    label = self.following[label]
        nodes = []
        while found:
            nodes.append(self.node[found])
            found = self.before[found]
        return np.array(nodes[::-1], np.int32)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _extend(self, label: Index, node: Index, masks: LongRows, vertex: Index) -> cython.void:
        """Give the node the label's path, one step longer, unless one of its own dominates that."""
        new: Index = self.count
        word: Index
        for word in range(masks.shape[1]):
            self.mask[new, word] = masks[vertex, word] | (self.mask[label, word] if label else 0)
        kept: Index = 0
        rival: Index = self.first[node]
        while rival:
            self.work += 1
            if self._holds(rival, new):
                return
            if not self._holds(new, rival):
                kept = rival
            elif kept:
                self.following[kept] = self.following[rival]
            else:
                self.first[node] = self.following[rival]
            rival = self.following[rival]
        self.node[new], self.before[new], self.following[new] = node, label, self.first[node]
        self.first[node], self.count = new, new + 1

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _holds(self, label: Index, other: Index) -> Flag:
        """Whether the label has all the bits of the other."""
        word: Index = 0
        while word < self.mask.shape[1] and not self.mask[other, word] & ~self.mask[label, word]:
            word += 1
        return word == self.mask.shape[1]
