"""All the shortest paths from one source, as a directed acyclic graph (DAG)."""

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import Flag, Flags, FloatArray, Floats, Index, IntArray, Ints, Longs, Vertices


class Dag:
    """One thread's memory for the DAG of one source after another.

    Its *nodes* are numbered from 0 to size - 1, the source last, and every arc leads to a lower
    number. Node i is vertex[i], and lies along[i] from the source. Its arcs are
    first[i]:first[i + 1]. Each has its `origin`, the node `after` it, and its `slot` in the graph.

    The graph has no cycle of length 0, and fewer than 2^31 slots. Paths tie if their lengths differ
    by at most the factor `margin`. Should that close a cycle, one arc of it is left out.
    """

    # dags.pxd declares its attributes, so that other kernels can use it.
    def __init__(self, start: Longs, head: Vertices, length: Floats, margin: float) -> None:
        n, m = len(start) - 1, len(head)
        self.start, self.head, self.length, self.margin = start, head, length, margin
        self.tail = np.repeat(np.arange(n, dtype=np.int32), np.diff(start))
        # An arc is *tight* if it is on a shortest path. For each slot, how many before it are.
        self.tight_before, self.tight_slot, self.tight_head = np.empty((3, m + 1), np.int32)
        # For each vertex: its first tight arc, the next to follow, the end of them, and its node.
        # The node is -1 until the vertex is met, and -2 while it is on the stack.
        self.state, self.stack = np.empty((n, 4), np.int32), np.empty(n, np.int32)
        self.size: Index = 0
        self.vertex, self.along = np.empty(n, np.int32), np.empty(n)
        self.first = np.zeros(n + 1, np.int32)
        self.origin, self.after, self.slot = np.empty((3, m), np.int32)

    def build(self, source: Index, distance: Floats, limit: float, is_barred: Flags) -> None:
        """From the source's distances, as far as `limit`. O(n + m).

        Unless `is_barred` is empty, it marks the vertices that a path's first step need not take.
        """
        depth: Index = 0
        u: Index = source
        v: Index
        with cython.nogil:
            self._keep_tight(distance, limit)
            self.size, self.state[u, 3] = 0, -2
            while depth >= 0:  # Depth-first; a vertex becomes a node when all after it have.
                if self.state[u, 1] == self.state[u, 2]:
                    self._finish(u, distance[u])
                    depth -= 1
                    u = self.stack[max(depth, 0)]
                    continue
                v = self.tight_head[self.state[u, 1]]
                self.state[u, 1] += 1
                if self.state[v, 3] == -1 and (depth or not len(is_barred) or not is_barred[v]):
                    self.stack[depth], self.state[v, 3] = u, -2
                    u, depth = v, depth + 1

    def _keep_tight(self, distance: Floats, limit: float) -> None:
        """Without a branch to guess, which halves the time of `build`."""
        count: Index = 0
        slot: Index
        u: Index
        for slot in range(len(self.head)):
            before, reached = distance[self.tail[slot]], distance[self.head[slot]]
            self.tight_before[slot] = count
            self.tight_slot[count], self.tight_head[count] = slot, self.head[slot]
            is_tight: Flag = before + self.length[slot] <= reached * self.margin
            is_near: Flag = reached <= limit
            count += is_tight & is_near
        self.tight_before[len(self.head)] = count
        for u in range(len(self.stack)):
            self.state[u, 0] = self.state[u, 1] = self.tight_before[self.start[u]]
            self.state[u, 2], self.state[u, 3] = self.tight_before[self.start[u + 1]], -1

    def _finish(self, u: Index, along: float) -> None:
        node: Index = self.size
        arc: Index = self.first[node]
        tight: Index
        for tight in range(self.state[u, 0], self.state[u, 2]):
            self.origin[arc], self.slot[arc] = node, self.tight_slot[tight]
            self.after[arc] = self.state[self.tight_head[tight], 3]
            arc += self.after[arc] >= 0
        self.vertex[node], self.along[node], self.first[node + 1] = u, along, arc
        self.state[u, 3], self.size = node, node + 1

    def sum_up(self, gain: Floats, most: Floats) -> None:
        """For each node, the `most` that the slots of a path from it gain in all."""
        arc: Index
        most[: self.size] = 0
        for arc in range(self.first[self.size]):
            onward = gain[self.slot[arc]] + most[self.after[arc]]
            most[self.origin[arc]] = max(most[self.origin[arc]], onward)

    def most_gained(self, gain: Floats) -> float:
        """The same for the source."""
        most: Floats = np.empty(self.size)
        self.sum_up(gain, most)
        return most[self.size - 1]

    def nodes(self) -> tuple[IntArray, FloatArray]:
        """`vertex` and `along`, until the next is built."""
        return np.asarray(self.vertex[: self.size]), np.asarray(self.along[: self.size])

    def tree(self) -> IntArray:
        """One shortest path to each node, as a canonical tree: position p is node size - 1 - p."""
        parent: Ints = np.full(self.size, -1, np.int32)
        last: Index = self.size - 1
        arc: Index
        with cython.nogil:
            for arc in range(self.first[self.size]):
                parent[last - self.after[arc]] = last - self.origin[arc]
        return np.asarray(parent)

    def toward(self, end: Index) -> dict[int, list[int]]:
        """The nodes on the shortest paths to this node, rising, each with those after it."""
        leads: Flags = np.zeros(self.size, np.uint8)
        leads[end] = True
        onward: dict[int, list[int]] = {end: []}
        node: Index
        for node in range(end + 1, self.size):
            for arc in range(self.first[node], self.first[node + 1]):
                if leads[self.after[arc]]:
                    leads[node] = True
                    onward.setdefault(node, []).append(self.after[arc])
        return onward
