"""The immutable tree that every solver takes."""

from collections.abc import Iterable, Mapping
from typing import Any, Self, TypeAlias, TypeVar, final

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _layout
from ._errors import InputError, NotATreeError, count, quote
from ._kernels import arrange
from ._labels import Ids, Integers, Label, encode_ends
from ._numbers import (
    ONES,
    ZEROS,
    Floats,
    Indices,
    Ints,
    as_array,
    as_floats,
    check_sums,
    check_values,
)
from ._origin import Origin
from ._peeling import Layout, peel_edges

ByVertex: TypeAlias = Mapping[Label, float] | ArrayLike
_Item = TypeVar("_Item", bound=np.generic)
_KEEP: Any = ...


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

    # The arrays are indexed by position in the canonical order, and None stands for the default.
    # `_ids` leads from a position to the vertex's id in `_origin`. Users see the order of the
    # ids, except that a `_rooted` tree lists its root first.
    __slots__ = (
        "_demand",
        "_ids",
        "_labels",
        "_length",
        "_offset",
        "_origin",
        "_parent",
        "_rooted",
    )
    _parent: Ints
    _length: Floats | None
    _offset: Floats | None
    _demand: Floats | None
    _ids: Ints | None
    _origin: Origin
    _rooted: bool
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
    ) -> Self:
        """The tree with the edges source[i] - target[i], in any order and direction.

        Labels are any hashable values but None and NaN, in sequences or NumPy or Arrow arrays.
        `offset` and `demand` map labels to numbers; a vertex left out gets 0.

        >>> tc.Tree.from_edges([1, 2, 3], [2, 3, 1])
        Traceback (most recent call last):
        treecenter.NotATreeError: not a tree: there is a cycle through 1, 2, 3; remove edge 2
        """
        labels, u, v = encode_ends(source, target)
        lengths = None if length is None else as_floats(length, "length", len(u), "edge")
        layout = peel_edges(len(labels), u, v, lengths)
        if layout is None:
            edge, cycle = _layout.find_cycle(labels, u, v)
            raise NotATreeError(f"{cycle}; remove edge {edge}")
        _layout.check_connected(layout, labels, "join them, or use load_forest")
        for what, values in (("offset", offset), ("demand", demand)):
            if values is not None and not hasattr(values, "items"):
                raise InputError(f"{what} must map labels to numbers, such as {{'a': 2.5}}")
        return cls._of(layout, Origin(labels))._checked(offset, demand)

    @classmethod
    def from_parents(
        cls,
        parent: ArrayLike,
        length: ArrayLike | None = None,
        *,
        offset: ByVertex | None = None,
        demand: ByVertex | None = None,
    ) -> Self:
        """The tree on 0..n-1 in which v hangs from parent[v], and the root has parent -1.

        The vertices may come in any order. The other arrays hold one number for each vertex;
        length[v] belongs to the edge from v to its parent, and the root's is ignored.

        >>> tc.Tree.from_parents([2, 2, -1], [1.5, 4, 0]).recursive()
        [(2, 1), (2, 0)]
        """
        above = _as_parents(parent, "parent", first=0)
        return cls._numbered(above, 0, length)._checked(offset, demand)

    @classmethod
    def from_canonical(
        cls,
        c: ArrayLike,
        length: ArrayLike | None = None,
        *,
        offset: ByVertex | None = None,
        demand: ByVertex | None = None,
    ) -> Self:
        """The tree on 1..M with the paper's C(1..M): C(1) = 0, and 1 <= C(i) < i after that.

        The other arrays are as in `from_parents`.

        >>> tc.Tree.from_canonical([0, 1, 1, 3]).recursive()
        [(1, 2), (1, 3), (3, 4)]
        """
        above = _as_parents(c, "c", first=1)
        if not arrange.is_canonical(above):
            wrong = above >= np.arange(len(above))
            wrong[1:] |= above[1:] < 0
            i = int(wrong.argmax())
            raise InputError(
                f"not canonical: C({i + 1}) is {above[i] + 1}, but C(1) must be 0 and every "
                "later C(i) from 1 to i - 1; from_parents takes any order"
            )
        return cls._numbered(above, 1, length)._checked(offset, demand)

    def __len__(self) -> int:
        return len(self._parent)

    def __repr__(self) -> str:
        numbers = {"lengths": self._length, "offsets": self._offset, "demand": self._demand}
        carried = ", ".join(name for name, values in numbers.items() if values is not None)
        return f"<Tree: {count(len(self), 'vertex', 'vertices')}{carried and ', with ' + carried}>"

    @property
    def labels(self) -> tuple[Label, ...]:
        """Every label. Arrays that hold a value for each vertex follow this order.

        For `from_parents` it is 0..n-1, and for `from_canonical` 1..M.
        """
        if self._labels is None:
            self._labels = self._names(self._order())
        return self._labels

    def canonical(self) -> tuple[NDArray[np.int32], tuple[Label, ...]]:
        """The paper's C(1..M), and the label of vertex 1, 2, ... M.

        >>> c, labels = tc.Tree.from_edges(["a", "b"], ["b", "c"]).rooted_at("c").canonical()
        >>> c.tolist(), labels
        ([0, 1, 2], ('c', 'b', 'a'))
        """
        return self._parent + np.int32(1), self._names(np.arange(len(self)))

    def recursive(self) -> list[tuple[Label, Label]]:
        """The edges as (old, new) pairs, in an order in which each adds one new vertex."""
        names = self._names(np.arange(len(self)))
        return [(names[p], names[v]) for v, p in enumerate(self._parent.tolist()) if v]

    def rooted_at(self, label: Label) -> "Tree":
        """The same tree, with this vertex first in `labels` and in `canonical()`."""
        return self._rerooted(int(self._find([label], "root")[0]))

    def replace(
        self,
        *,
        length: Mapping[tuple[Label, Label], float] | ArrayLike | None = _KEEP,
        offset: ByVertex | None = _KEEP,
        demand: ByVertex | None = _KEEP,
    ) -> "Tree":
        """The same tree with other numbers. None drops them, and what is not named stays.

        `offset` and `demand` map labels to numbers (a vertex left out gets 0), or are arrays in
        the order of `labels`. `length` maps every edge (u, v) to a number, or is an array in
        that order with each vertex's distance to its parent in `recursive()`.

        >>> tree = tc.Tree.from_edges(["a", "b"], ["b", "c"], [2.0, 0.5])
        >>> tree.replace(length=None, demand={"a": 3})
        <Tree: 3 vertices, with demand>
        """
        lengths = self._length if length is _KEEP else self._by_edge(length)
        tree = self._of(Layout(self._ids, self._parent, lengths), self._origin)
        tree._offset, tree._demand, tree._rooted = self._offset, self._demand, self._rooted
        return tree._checked(offset, demand)

    def __getstate__(self) -> dict[str, Any]:
        """Plain values, and only this tree's share of what its forest holds."""
        ids = self._id(np.arange(len(self)))
        own, rank = np.unique(ids, return_inverse=True)
        numbers = {"length": self._length, "offset": self._offset, "demand": self._demand}
        origin = self._origin.stored(own, ids[1:], ids[self._parent[1:]])
        return {"c": self._parent + 1, "ids": rank, "rooted": self._rooted, **numbers, **origin}

    def __setstate__(self, state: dict[str, Any]) -> None:
        numbers = {name: state[name] for name in ("length", "offset", "demand")}
        tree = Tree.from_canonical(state["c"], **numbers)
        for name in self.__slots__:
            setattr(self, name, getattr(tree, name))
        self._ids = np.array(state["ids"], np.int32)
        self._origin, self._rooted = Origin.restored(state), state["rooted"]

    # What follows is for the package's own use.

    @classmethod
    def _of(
        cls,
        layout: tuple[Ints | None, Ints, Floats | None],
        origin: Origin,
        offset: Floats | None = None,
        demand: Floats | None = None,
    ) -> Self:
        """Wrap arrays that no caller holds, without any check."""
        tree = object.__new__(cls)
        tree._ids, tree._parent, tree._length = layout
        tree._offset, tree._demand, tree._origin = offset, demand, origin
        tree._rooted, tree._labels = False, None
        return tree

    @classmethod
    def _numbered(cls, above: Ints, first: int, length: ArrayLike | None) -> Self:
        n = len(above)
        labels = Integers(range(first, first + n))
        lengths = None if length is None else as_floats(length, "length", n, "vertex")
        layout = _layout.from_parents(above, lengths, labels)
        _layout.check_connected(layout, labels, "only one vertex may have parent -1")
        return cls._of(layout, Origin(labels))

    def _checked(self, offset: ByVertex | None, demand: ByVertex | None) -> Self:
        """Finish a new tree: take the vertices' numbers, check all numbers, and lock them."""
        longest = 1.0 if self._length is None else check_values(self._length, self._length_in_words)
        if offset is not _KEEP:
            self._offset = self._by_vertex(offset, "offset")
        if demand is not _KEEP:
            self._demand = self._by_vertex(demand, "demand")
        check_sums(len(self), self._length, self._offset, self._demand, longest)
        for array in (self._ids, self._parent, self._length, self._offset, self._demand):
            if array is not None:
                array.flags.writeable = False
        return self

    def _length_in_words(self, v: int) -> str:
        return f"the length of edge {quote(self._names([self._parent.item(v), v]))}"

    def _by_vertex(self, given: Any, what: str) -> Floats | None:
        if given is None:
            return None
        values = np.zeros(len(self))
        if hasattr(given, "items"):
            mapping = dict(given.items())
            numbers = as_floats(list(mapping.values()), what, len(mapping), "label")
            values[self._find(mapping, what)] = numbers
        else:
            values[self._order()] = as_floats(given, what, len(self), "vertex")
        check_values(values, lambda v: f"the {what} of vertex {quote(self._name(v))}")
        return np.abs(values, out=values)  # Solvers divide by demand, so -0.0 must go.

    def _by_edge(self, given: Any) -> Floats | None:
        if given is None:
            return None
        values = np.zeros(len(self))
        if hasattr(given, "items"):
            mapping = dict(given.items())
            found = [mapping.get(edge, mapping.get(edge[::-1])) for edge in self.recursive()]
            if None in found:
                edge = self.recursive()[found.index(None)]
                raise InputError(f"length lacks the edge {quote(edge)}; map every (u, v) pair")
            values[1:] = as_floats(found, "length", len(found), "edge")
        else:
            values[self._order()] = as_floats(given, "length", len(self), "vertex")
            values[0] = 0
        return values

    def _rerooted(self, root: int) -> "Tree":
        order, parent, edge = arrange.reroot(self._parent, root)
        length = None if self._length is None else self._length[edge]
        offset, demand = (None if a is None else a[order] for a in (self._offset, self._demand))
        ids = order if self._ids is None else self._ids[order]
        tree = self._of(Layout(ids, parent, length), self._origin, offset, demand)
        tree._rooted = True
        return tree

    @property
    def _lengths(self) -> Floats:
        return ONES[: len(self._parent)] if self._length is None else self._length

    @property
    def _offsets(self) -> Floats:
        return ZEROS[: len(self._parent)] if self._offset is None else self._offset

    @property
    def _demands(self) -> Floats:
        return ONES[: len(self._parent)] if self._demand is None else self._demand

    def _id(self, positions: Indices) -> Indices:
        return positions if self._ids is None else self._ids[positions]

    def _ids_of(self, positions: Ids) -> Ids:
        if not isinstance(positions, list):
            return self._id(positions)
        return positions if self._ids is None else list(map(self._ids.item, positions))

    def _names(self, positions: Ids) -> tuple[Label, ...]:
        return tuple(self._origin.labels.take(self._ids_of(positions)))

    def _name(self, position: int) -> Label:
        return self._names([int(position)])[0]

    def _order(self) -> Indices:
        """The positions, in the order of `labels`."""
        order = np.arange(len(self))
        if self._ids is not None and len(self) == len(self._origin.labels):
            order[self._ids] = order.copy()
        elif self._ids is not None:
            order = np.argsort(self._ids)
        return np.concatenate(([0], order[order != 0])) if self._rooted else order

    def _listed(self, values: NDArray[_Item]) -> NDArray[_Item]:
        """An array by position, put in the order of `labels`."""
        return values[self._order()]

    def _find(self, labels: Iterable[Label], what: str) -> Ints:
        """The position of each label."""
        wanted = list(labels)
        found = self._origin.labels.search(self._id(np.arange(len(self))), wanted)
        if len(found) and found.min() < 0:
            missing = wanted[found.argmin()]
            alike = (v for v in self.labels if str(v).casefold() == str(missing).casefold())
            hint = next((f"did you mean {quote(label)}?" for label in alike), None)
            raise InputError(
                f"{what}: there is no vertex {quote(missing)}; "
                + (hint or f"the labels look like {quote(self._name(0))}")
            )
        return found

    def _degrees(self) -> Indices:
        degree = np.bincount(self._parent[1:], minlength=len(self))
        degree[1:] += 1
        return degree


def _as_parents(values: Any, what: str, first: int) -> Ints:
    """A private copy of a parent array whose labels start at `first`, shifted to start at 0."""
    array = as_array(values, what)
    if hasattr(values, "iloc") and list(values.index) != list(range(len(array))):
        raise InputError(
            f"{what} is read by position, but has another index; sort it, or pass its .values"
        )
    if not len(array):
        raise InputError(f"there are no vertices; {what} needs at least the root, {first - 1}")
    if array.dtype.kind not in "iu" and not (
        array.dtype.kind == "f" and np.array_equal(array, np.floor(array))
    ):
        raise InputError(f"{what} must hold whole numbers, with {first - 1} at the root")
    low, high = first - 1, first + len(array) - 1
    if array.min() < low or array.max() > high:
        i = int(((array < low) | (array > high)).argmax())
        raise InputError(f"{what}[{i}] is {array[i]}, out of range: use {low} to {high}")
    above = array.astype(np.int32)
    return above - np.int32(first) if first else above
