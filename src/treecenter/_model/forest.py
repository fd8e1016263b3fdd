"""Many trees that share one set of arrays."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import Any, final, overload

import numpy as np

from . import storage
from .arrays import TreeArrays
from .building.blocks import Blocks
from .errors import public
from .labels import Label
from .origin import Origin
from .tree import Tree, make_tree, open_tree
from .vertices import Vertices
from .words import count, html_table


@public
@final
class Forest(Sequence[Tree]):
    """The trees of one input: in file order where the file lists trees, else largest first.

    `load_forest` makes one. Its trees are views, so taking one copies nothing.
    """

    __slots__ = ("_blocks", "_bounds", "_origin")
    _blocks: Blocks
    _bounds: list[int]  # those of `_blocks`, in the form that is fastest to index
    _origin: Origin

    def __init__(self) -> None:
        raise TypeError("use load_forest")

    def _hold(self, blocks: Blocks, origin: Origin) -> None:
        self._blocks, self._bounds, self._origin = blocks, blocks.bounds.tolist(), origin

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

    @property
    def labels(self) -> tuple[Label, ...]:
        """Every label of all the trees. `assign` follows this order."""
        vertices = Vertices(self._origin, self._blocks.ids, self._bounds[-1])
        return vertices.names(vertices.order())

    @property
    def tips(self) -> tuple[Label, ...]:
        """The tips of all the trees."""
        return tuple(tip for tree in self for tip in tree.tips)

    def count(self, tree: Any) -> int:
        return int(tree in self)

    def index(self, tree: Any, start: int = 0, stop: int | None = None) -> int:
        place = self._place(tree)
        if place is None or place not in range(len(self))[start:stop]:
            raise ValueError("the tree is not in this forest")
        return place

    def _place(self, tree: object) -> int | None:
        """Each view is a new object, so it is known by the memory that it shows."""
        if not isinstance(tree, Tree):
            return None
        own, all_trees = open_tree(tree)[0].parent, self._blocks.parent
        if not np.may_share_memory(own, all_trees):
            return None
        return bisect_left(self._bounds, (own.ctypes.data - all_trees.ctypes.data) // own.itemsize)

    def __repr__(self) -> str:
        vertices = count(self._bounds[-1], "vertex", "vertices")
        return f"<Forest: {count(len(self), 'tree')}, {vertices}>"

    def _repr_html_(self) -> str:
        vertices = Vertices(self._origin, self._blocks.ids, self._bounds[-1])
        return html_table("Forest", vertices.facts(self._blocks.as_one()))

    def __getstate__(self) -> dict[str, Any]:
        return storage.forest_state(self._blocks, self._origin)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._hold(*storage.restored_forest(state))

    def _view(self, index: int) -> Tree:
        start, stop = self._bounds[index], self._bounds[index + 1]
        ids, parent, length, _, offset, demand, tolerance = self._blocks
        arrays = TreeArrays(
            parent[start:stop],
            None if length is None else length[start:stop],
            None if offset is None else offset[start:stop],
            None if demand is None else demand[start:stop],
            tolerance,
        )
        return make_tree(arrays, Vertices(self._origin, ids[start:stop], stop - start))


def make_forest(blocks: Blocks, origin: Origin) -> Forest:
    """Wrap valid, locked arrays. For the package's own use."""
    forest = object.__new__(Forest)
    forest._hold(blocks, origin)
    return forest


def open_forest(forest: Forest) -> tuple[Blocks, Origin]:
    return forest._blocks, forest._origin  # noqa: SLF001
