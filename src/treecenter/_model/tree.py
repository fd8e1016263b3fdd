"""The immutable tree that every solver takes."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, final

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import storage
from .arrays import TreeArrays
from .building.cycles import check_connected, find_cycle
from .building.encoding import encode_ends
from .building.given_numbers import (
    ByEdge,
    ByVertex,
    aligned,
    by_edge,
    check_mappings,
    named_edges,
    with_numbers,
)
from .building.parents import as_parents, check_canonical, order_parents
from .building.peeling import Ordered, peel_edges
from .errors import InputError, NotATreeError, public
from .labels import Integers, Label, Labels
from .numbers import Ints, as_floats, tolerance_of
from .origin import Origin
from .vertices import KEEP, Vertices
from .words import count, html_table


@public
@final
class Tree:
    """A tree with a length on each edge, and an offset and a demand on each vertex.

    Build one with `from_edges`, `from_parents`, `from_canonical` or `treecenter.load`. It is
    checked once, in linear time, and shares no memory with the caller.

    >>> tree = tc.Tree.from_edges(["a", "b"], ["b", "c"], [2.0, 0.5])
    >>> tree
    <Tree: 3 vertices, with lengths>
    >>> len(tree), tree.labels
    (3, ('a', 'b', 'c'))
    """

    __slots__ = ("_arrays", "_labels", "_vertices")
    _arrays: TreeArrays
    _vertices: Vertices
    _labels: tuple[Label, ...] | None

    def __init__(self) -> None:
        raise TypeError("use Tree.from_edges, Tree.from_parents, Tree.from_canonical or load")

    @classmethod
    def from_edges(
        cls,
        source: Iterable[Label],
        target: Iterable[Label],
        length: ArrayLike | None = None,
        *,
        offset: Mapping[Label, float] | None = None,
        demand: Mapping[Label, float] | None = None,
    ) -> "Tree":
        """The tree with the edges source[i] - target[i], in any order and direction.

        Labels are any hashable values but None and NaN, in sequences or NumPy or Arrow arrays.
        `offset` and `demand` map labels to numbers; a vertex left out gets 0.

        >>> tc.Tree.from_edges([1, 2, 3], [2, 3, 1])
        Traceback (most recent call last):
        treecenter.NotATreeError: not a tree: there is a cycle through 1, 2, 3; remove edge 2
        """
        target, length = aligned(target, source, "target"), aligned(length, source, "length")
        labels, u, v = encode_ends(source, target)
        lengths = None if length is None else as_floats(length, "length", len(u), "edge")
        ordered = peel_edges(len(labels), u, v, lengths)
        if ordered is None:
            edge, cycle = find_cycle(labels, u, v)
            raise NotATreeError(f"not a tree: {cycle}; remove edge {edge}")
        check_connected(ordered, labels, "join them, or use load_forest")
        check_mappings(offset, demand)
        return _finished(ordered, labels, tolerance_of(length), offset, demand)

    @classmethod
    def from_parents(
        cls,
        parent: ArrayLike,
        length: ArrayLike | None = None,
        *,
        offset: ByVertex | None = None,
        demand: ByVertex | None = None,
    ) -> "Tree":
        """The tree on 0..n-1 in which v hangs from parent[v], and the root has parent -1.

        The vertices may come in any order. The other arrays hold one number for each vertex;
        length[v] belongs to the edge from v to its parent, and the root's is ignored. A pandas
        Series goes by its index, not by its order.

        >>> tc.Tree.from_parents([2, 2, -1], [1.5, 4, 0]).recursive()
        [(2, 1), (2, 0)]
        """
        above = as_parents(parent, "parent", first=0)
        length = aligned(length, parent, "length", range(len(above)))
        return _numbered(above, 0, length, offset, demand)

    @classmethod
    def from_canonical(
        cls,
        c: ArrayLike,
        length: ArrayLike | None = None,
        *,
        offset: ByVertex | None = None,
        demand: ByVertex | None = None,
    ) -> "Tree":
        """The tree on 1..M with the paper's C(1..M): C(1) = 0, and 1 <= C(i) < i after that.

        The other arrays are as in `from_parents`.

        >>> tc.Tree.from_canonical([0, 1, 1, 3]).recursive()
        [(1, 2), (1, 3), (3, 4)]
        """
        above = as_parents(c, "c", first=1)
        check_canonical(above)
        length = aligned(length, c, "length", range(1, len(above) + 1))
        return _numbered(above, 1, length, offset, demand)

    def __len__(self) -> int:
        return len(self._arrays)

    def __repr__(self) -> str:
        return f"<Tree: {count(len(self), 'vertex', 'vertices')}{self._arrays.carried()}>"

    def _repr_html_(self) -> str:
        return html_table("Tree", self._vertices.facts(self._arrays))

    @property
    def labels(self) -> tuple[Label, ...]:
        """Every label. Arrays that hold a value for each vertex follow this order.

        For `from_parents` it is 0..n-1, and for `from_canonical` 1..M.
        """
        if self._labels is None:
            self._labels = self._vertices.names(self._vertices.order())
        return self._labels

    @property
    def tips(self) -> tuple[Label, ...]:
        """The vertices of degree one, in the order of `labels`. A phylogeny's root is none.

        >>> tc.Tree.from_edges(["a", "b", "b"], ["b", "c", "d"]).tips
        ('a', 'c', 'd')
        """
        return self._vertices.tips(self._arrays.degrees())

    def canonical(self) -> tuple[NDArray[np.int32], tuple[Label, ...]]:
        """The paper's C(1..M), and the label of vertex 1, 2, ... M.

        >>> c, labels = tc.Tree.from_edges(["a", "b"], ["b", "c"]).rooted_at("c").canonical()
        >>> c.tolist(), labels
        ([0, 1, 2], ('c', 'b', 'a'))
        """
        return self._arrays.parent + np.int32(1), self._vertices.names(np.arange(len(self)))

    def recursive(self) -> list[tuple[Label, Label]]:
        """The edges as (old, new) pairs, in an order in which each adds one new vertex."""
        return named_edges(self._arrays, self._vertices)

    def rooted_at(self, label: Label) -> "Tree":
        """The same tree, with this vertex first in `labels` and in `canonical()`."""
        (root,) = self._vertices.find([label], "root")
        arrays, order = self._arrays.rerooted(int(root))
        return make_tree(arrays, self._vertices.reordered(order))

    def replace(
        self,
        *,
        length: ByEdge | None = KEEP,
        offset: ByVertex | None = KEEP,
        demand: ByVertex | None = KEEP,
    ) -> "Tree":
        """The same tree with other numbers. None drops them, and what is not named stays.

        `offset` and `demand` map labels to numbers (a vertex left out gets 0), or are arrays in
        the order of `labels`. `length` maps every edge (u, v) to a number, or is an array in
        that order with each vertex's distance to its parent in `recursive()`.

        >>> tree = tc.Tree.from_edges(["a", "b"], ["b", "c"], [2.0, 0.5])
        >>> tree.replace(length=None, demand={"a": 3})
        <Tree: 3 vertices, with demand>
        """
        arrays, vertices = self._arrays, self._vertices
        if length is not KEEP:
            tolerance = max(arrays.tolerance, tolerance_of(length))
            arrays = replace(arrays, length=by_edge(length, arrays, vertices), tolerance=tolerance)
        vertices = vertices.after_replacing(length=length, offset=offset, demand=demand)
        return make_tree(with_numbers(arrays, vertices, offset, demand), vertices)

    def __getstate__(self) -> dict[str, Any]:
        return storage.tree_state(self._arrays, self._vertices)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._arrays, self._vertices = storage.restored_tree(state)
        self._labels = None


# These two are the only way through a Tree's face. They are for the package's own use.


def make_tree(arrays: TreeArrays, vertices: Vertices) -> Tree:
    """Wrap valid records that no caller holds."""
    tree = object.__new__(Tree)
    tree._arrays, tree._vertices, tree._labels = arrays, vertices, None
    return tree


def open_tree(tree: object) -> tuple[TreeArrays, Vertices]:
    if not isinstance(tree, Tree):
        raise InputError(
            f"a Tree is needed, not {type(tree).__name__}: get one from load or Tree.from_edges, "
            "or a Network from load_network. For a table of costs, make a CostMatrix"
        )
    return tree._arrays, tree._vertices  # noqa: SLF001


def _finished(
    ordered: Ordered,
    labels: Labels,
    tolerance: float,
    offset: ByVertex | None,
    demand: ByVertex | None,
) -> Tree:
    vertices = Vertices(Origin(labels), ordered.ids, len(ordered.parent))
    arrays = with_numbers(
        TreeArrays(ordered.parent, ordered.length, tolerance=tolerance), vertices, offset, demand
    )
    return make_tree(arrays, vertices)


def _numbered(
    above: Ints,
    first: int,
    length: ArrayLike | None,
    offset: ByVertex | None,
    demand: ByVertex | None,
) -> Tree:
    labels = Integers(range(first, first + len(above)))
    lengths = None if length is None else as_floats(length, "length", len(above), "vertex")
    return _finished(
        order_parents(above, lengths, labels), labels, tolerance_of(length), offset, demand
    )
