"""A caller's parent array: check it, and put it in canonical order."""

from typing import Any

import numpy as np

from ..._kernels.building import arrange, peel
from ..errors import InputError, NotATreeError
from ..labels import Labels
from ..numbers import Floats, Ints, as_array, as_floats
from .cycles import check_connected, find_cycle
from .peeling import Ordered, peel_parents


def as_parents(values: Any, what: str, first: int) -> Ints:
    """A private copy of a parent array whose labels start at `first`, shifted to start at 0."""
    array = as_array(values, what)
    if hasattr(values, "iloc") and list(values.index) != list(range(len(array))):
        raise InputError(
            f"{what} is read by position, but has another index; sort it, or pass its .values"
        )
    if not len(array):
        raise InputError(f"there are no vertices; {what} needs at least the root, {first - 1}")
    if array.dtype == object:
        array = as_floats(array, what, len(array), "vertex")
    whole_floats = array.dtype.kind == "f" and np.array_equal(array, np.floor(array))
    if array.dtype.kind not in "iu" and not whole_floats:
        raise InputError(f"{what} must hold whole numbers, with {first - 1} at the root")
    low, high = first - 1, first + len(array) - 1
    if array.min() < low or array.max() > high:
        i = int(((array < low) | (array > high)).argmax())
        raise InputError(f"{what}[{i}] is {array[i]}, out of range: use {low} to {high}")
    above = array.astype(np.int32)
    return above - np.int32(first) if first else above


def check_canonical(above: Ints) -> None:
    if arrange.is_canonical(above):
        return
    wrong = above >= np.arange(len(above))
    wrong[1:] |= above[1:] < 0
    i = int(wrong.argmax())
    raise InputError(
        f"not canonical: C({i + 1}) is {above[i] + 1}, but C(1) must be 0 and every "
        "later C(i) from 1 to i - 1; from_parents takes any order"
    )


def order_parents(above: Ints, length: Floats | None, labels: Labels) -> Ordered:
    """`above` is taken over, and must hold numbers from -1 to n - 1. `length` is copied."""
    if arrange.is_canonical(above):
        ordered = Ordered(None, above, None if length is None else length.copy())
    elif (peeled := peel_parents(above)) and peeled.ids is not None:
        gathered = None if length is None else peel.gather(length, peeled.ids)
        ordered = Ordered(peeled.ids, peeled.parent, gathered)
    else:
        child = np.flatnonzero(above >= 0).astype(np.int32)
        _, cycle = find_cycle(labels, child, above[child])
        raise NotATreeError(f"not a tree: {cycle}; give one of its vertices another parent")
    if ordered.length is not None:
        ordered.length[0] = 0
    check_connected(ordered, labels, "only one vertex may have parent -1")
    return ordered
