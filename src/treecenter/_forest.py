"""Many trees that share one set of arrays."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import Any, Self, final, overload

import numpy as np

from ._errors import count
from ._kernels import arrange
from ._numbers import Floats, Indices, check_sums
from ._origin import Origin
from ._peeling import Layout
from ._tree import Tree


@final
class Forest(Sequence[Tree]):
    """The trees of one input: in file order where the file lists trees, else largest first.

    `load_forest` makes one. Its trees are views, so taking one copies nothing.
    """

    __slots__ = ("_bounds", "_demand", "_layout", "_offset", "_origin")
    _layout: Layout  # tree i has positions _bounds[i]:_bounds[i + 1], and counts parents from there
    _bounds: list[int]
    _origin: Origin
    _offset: Floats | None
    _demand: Floats | None

    def __init__(self) -> None:
        raise TypeError("use load_forest")

    @classmethod
    def _of(
        cls,
        layout: Layout,
        bounds: Indices,
        origin: Origin,
        offset: Floats | None = None,
        demand: Floats | None = None,
    ) -> Self:
        """Wrap trees that lie in blocks. Offsets and demands are valid, and indexed by id."""
        n = len(layout.parent)
        if layout.ids is None:
            layout = layout._replace(ids=np.arange(n, dtype=np.int32))
        check_sums(n, layout.length, offset, demand)
        forest = object.__new__(cls)
        forest._layout, forest._bounds, forest._origin = layout, bounds.tolist(), origin
        forest._offset = None if offset is None else offset[layout.ids]
        forest._demand = None if demand is None else np.abs(demand[layout.ids])  # no -0.0
        for array in (*layout, forest._offset, forest._demand):
            if array is not None:
                array.flags.writeable = False
        return forest

    def __len__(self) -> int:
        return len(self._bounds) - 1

    @overload
    def __getitem__(self, index: int) -> Tree: ...
    @overload
    def __getitem__(self, index: slice) -> list[Tree]: ...
    def __getitem__(self, index: int | slice) -> Tree | list[Tree]:
        if isinstance(index, slice):
            return [self._view(i) for i in range(len(self))[index]]
        if not -len(self) <= index < len(self):
            raise IndexError(f"there is no tree {index} in a forest of {len(self)}")
        return self._view(index % len(self))

    def __iter__(self) -> Iterator[Tree]:
        return map(self._view, range(len(self)))

    def __contains__(self, tree: object) -> bool:
        return self._place(tree) is not None

    def count(self, tree: Any) -> int:
        return int(tree in self)

    def index(self, tree: Any, start: int = 0, stop: int | None = None) -> int:
        place = self._place(tree)
        if place is None or place not in range(len(self))[start:stop]:
            raise ValueError("the tree is not in this forest")
        return place

    def _place(self, tree: object) -> int | None:
        """Each view is a new object, so it is known by the memory that it shows."""
        parent = self._layout.parent
        if not isinstance(tree, Tree) or not np.may_share_memory(tree._parent, parent):
            return None
        return bisect_left(self._bounds, (tree._parent.ctypes.data - parent.ctypes.data) // 4)

    def __repr__(self) -> str:
        vertices = count(self._bounds[-1], "vertex", "vertices")
        return f"<Forest: {count(len(self), 'tree')}, {vertices}>"

    def __getstate__(self) -> dict[str, Any]:
        ids, parent, length = self._layout
        assert ids is not None
        bounds = np.array(self._bounds)
        child = np.flatnonzero(parent >= 0)
        above = parent[child] + np.repeat(bounds[:-1], np.diff(bounds))[child]
        origin = self._origin.stored(np.arange(len(ids)), ids[child], ids[above])
        numbers = {"length": length, "offset": self._offset, "demand": self._demand}
        return {"c": parent + 1, "ids": ids, "bounds": bounds, **numbers, **origin}

    def __setstate__(self, state: dict[str, Any]) -> None:
        parent = np.array(state["c"], np.int32) - np.int32(1)
        self._layout = Layout(state["ids"], parent, state["length"])
        self._bounds, self._origin = state["bounds"].tolist(), Origin.restored(state)
        self._offset, self._demand = state["offset"], state["demand"]

    def _view(self, index: int) -> Tree:
        block = slice(self._bounds[index], self._bounds[index + 1])
        ids, parent, length = self._layout
        assert ids is not None
        return Tree._of(
            (ids[block], parent[block], None if length is None else length[block]),
            self._origin,
            None if self._offset is None else self._offset[block],
            None if self._demand is None else self._demand[block],
        )


def in_blocks(layout: Layout) -> tuple[Layout, Indices]:
    """Give each tree of a layout a block of its own, the largest first; and the blocks' bounds."""
    ids, parent, length = layout
    if ids is None or parent[1:].min(initial=0) >= 0:
        return layout, np.array([0, len(parent)])
    piece = arrange.pieces(parent)
    size = np.bincount(piece)
    first_id = np.full(len(size), len(parent), np.int32)
    np.minimum.at(first_id, piece, ids)
    ranking = np.lexsort((first_id, -size))
    bounds = np.concatenate(([0], np.cumsum(size[ranking])))
    start = np.empty(len(size), np.int32)
    start[ranking] = bounds[:-1]
    order, parent = arrange.gather_pieces(parent, piece, start)
    return Layout(ids[order], parent, None if length is None else length[order]), bounds
