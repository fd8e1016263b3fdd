"""A caller's capacities, checked and by position; and the demand that they count."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from .._model.arrays import Amounts
from .._model.errors import InputError
from .._model.labels import plain
from .._model.numbers import Floats, Indices, are_whole, as_floats, as_limit
from .._model.vertices import Vertices
from .._model.words import count, listing, option, quote
from .capacities.instance import common_step

_ROUNDING_OF_LOADS = 1e-11  # relative; far more than sums of decimals lose, and less than one step


def capacities(given: Any, vertices: Vertices, sites: Indices, are_named: bool) -> Floats:
    """By position, for these sites. `are_named` says whether the caller chose them."""
    found = np.zeros(vertices.size)
    if not hasattr(given, "items"):
        found[sites] = _one_number(given)
        return found
    items = [(plain(label), value) for label, value in given.items()]
    labels = [label for label, _ in items]
    values = as_floats([value for _, value in items], "capacity", len(items), "label")
    if (values < 0).any():
        label, value = items[(values < 0).argmax()]
        raise InputError(
            f"the capacity of site {quote(label)} is {value:g}; it must not be negative"
        )
    positions = vertices.find_own(labels, "capacity")
    positions, values = positions[positions >= 0], values[positions >= 0]
    if (uses := np.bincount(positions, minlength=1)).max() > 1:
        name = quote(vertices.name(int(uses.argmax())))
        raise InputError(f"capacity lists site {name} twice; keep one, or add them up")
    found[sites], found[positions] = np.nan, np.abs(values)
    if len(lacking := sites[np.isnan(found[sites])]):
        names = listing(vertices.names(lacking[:5]), len(lacking))
        cure = "leave it out" if are_named else f"name the sites with {option('candidates')}"
        raise InputError(
            f"{count(len(lacking), 'site has', 'sites have')} no capacity: {names}; give each one "
            f"(inf for no limit), or {cure}"
        )
    return np.nan_to_num(found, nan=0.0, posinf=np.inf)


def check_index(series: Any, sites: Iterable[Any]) -> None:
    """A Series goes by its index. Beside a frame of sites, bare numbers there may be its rows."""
    is_bare = series.index.name is None and series.index.dtype.kind in "iu"
    if is_bare and any(hasattr(own, "iloc") for own in sites):
        raise InputError(
            "capacity is a Series whose index may number the rows of the sites, and not name "
            "them; give the name of a column of the sites' frames, or a mapping by label, such as "
            "dict(zip(labels, capacities))"
        )


def _one_number(given: Any) -> float:
    if isinstance(given, str):
        raise InputError(
            f"capacity={quote(given)} names a column, but no site is given as a table; give a "
            "number, a mapping by label, or the sites as a table with that column"
        )
    if np.ndim(given):
        raise InputError(
            "capacity is one number, or a mapping by label; try dict(zip(labels, capacities))"
        )
    return as_limit(given, "capacity")


def sizes(arrays: Amounts, vertices: Vertices, customers: Indices) -> Floats:
    """How much room each customer takes. That is its real demand, even where all count alike."""
    real = vertices.origin.real_demand
    return arrays.demands[customers] if real is None else real[vertices.ids_of(customers)]


def usable_room(capacity: Floats, size: Floats, of_amounts: float, of_capacity: float) -> Floats:
    """A load may tie with its capacity, by the tolerances of their types.

    Sizes that have a common divisor fill it only in such steps.
    """
    capacity = np.minimum(capacity, 2 * float(size.sum()))
    if not (step := common_step(size)):
        is_coarse = size.max() < 1e38 and np.array_equal(size, size.astype(np.float32))
        return capacity * (1 + max(of_capacity, of_amounts if is_coarse else 0))
    steps = capacity / step
    steps = np.where(np.rint(steps) <= steps * (1 + of_capacity), np.rint(steps), np.floor(steps))
    return np.asarray(steps * step * (1 if are_whole(size) else 1 + _ROUNDING_OF_LOADS))
