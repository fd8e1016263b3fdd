"""Lengths, offsets and demands: what is allowed, and when two of them tie."""

import math
import os
from collections.abc import Callable, Iterator, Mapping, ValuesView
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .errors import InputError
from .words import quote

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int32]
Words: TypeAlias = NDArray[np.int64]
Indices: TypeAlias = NDArray[np.integer[Any]]
Mask: TypeAlias = NDArray[np.bool_]

MAX_VERTICES = 2**31 - 1
TOLERANCE = 1e-9
EXACT_UP_TO = 2.0**53
# Twice the type's epsilon: a length and a demand may each be off by half of it, on either side.
_WIDER_TOLERANCES = {"float32": 2.0**-22, "float16": 2.0**-9}
_ARROW_NAMES = {"float": "float32", "halffloat": "float16"}

# Constants with a stride of 0 stand in for absent numbers, and take no memory.
ZEROS: Floats = np.broadcast_to(0.0, MAX_VERTICES)
ONES: Floats = np.broadcast_to(1.0, MAX_VERTICES)
INFINITIES: Floats = np.broadcast_to(np.inf, MAX_VERTICES)
NO_POSITIONS: Ints = np.empty(0, np.int32)

# Odd, and new in each process, so that no file can be made to crowd a hash table.
HASH_MULTIPLIER = int.from_bytes(os.urandom(8)) | 1


def check_size(size: int) -> None:
    if size > MAX_VERTICES:
        raise InputError(
            f"{size:,} vertices are more than int32 holds ({MAX_VERTICES:,}); split the input"
        )


def as_array(values: object, what: str) -> NDArray[Any]:
    """A one-dimensional array, which may share the caller's memory."""
    if getattr(values, "mask", None) is not None and np.ma.is_masked(values):
        raise InputError(f"{what} has masked entries; fill them in")
    try:
        array = np.asarray(list(values) if isinstance(values, Iterator | ValuesView) else values)
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must be a flat sequence: {error}") from None
    if array.ndim != 1:
        raise InputError(f"{what} must be a flat sequence, not {quote(values)}")
    check_size(len(array))
    return array


def as_floats(values: object, what: str, size: int, unit: str) -> Floats:
    """`size` numbers, one for each `unit`. They may share the caller's memory."""
    array = as_array(values, what)
    if len(array) != size:
        raise InputError(f"{what} has size {len(array):,}, but needs {size:,}: one for each {unit}")
    if array.dtype.kind in "biuf":
        return np.require(array, np.float64, "A")
    floats = np.empty(size)
    for i, value in enumerate(array.tolist()):
        try:
            if isinstance(value, str | bytes):
                raise TypeError
            floats[i] = math.nan if value is None else float(value)
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"{what}[{i}] is {quote(value)}; give a real number") from None
    return floats


def check_values(values: Floats, name: Callable[[int], str]) -> float:
    """Refuse a negative, NaN or infinite number; return the largest. `name` describes an index."""
    # As unsigned integers, all such floats come after the finite ones that are not negative.
    largest = float(values.view(np.uint64).max(initial=0).view(np.float64))
    if 0 < largest < math.inf:
        return largest
    if not (valid := (values >= 0) & (values < math.inf)).all():
        i = int(valid.argmin())
        raise InputError(f"{name(i)} is {values[i]:g}; it must be finite and not negative")
    return float(values.max(initial=0))


def check_sums(
    n: int,
    length: Floats | None,
    offset: Floats | None,
    demand: Floats | None,
    longest: float = math.inf,
) -> None:
    """Refuse numbers so large that some cost, or a sum of costs, could overflow.

    The `longest` length, if it is known and modest, saves adding them up.
    """
    with np.errstate(over="ignore"):
        if length is None:
            span = float(n)
        elif longest < 1e100:
            span = n * longest
        else:
            span = float(length.sum())
        if offset is not None:
            span += 2 * float(offset.max())
        load = n if demand is None else max(1.0, float(demand.sum()))
    if not math.isfinite(4 * span * load) or not math.isfinite(4 * load):
        raise InputError(
            "sums of these lengths, offsets and demands would overflow; use a larger unit"
        )


def as_limit(value: Any, what: str) -> float:
    """A radius, budget or tolerance: a number from 0 to infinity."""
    try:
        limit = math.nan if isinstance(value, str | bytes | bool) else float(value)
        if isinstance(value, np.float32 | np.float16):
            limit = float(str(value))  # The decimal that it stands for.
    except (TypeError, ValueError, OverflowError):
        limit = math.nan
    if not limit >= 0:
        raise InputError(f"{what} must be a number that is not negative, not {quote(value)}")
    return limit


def as_count(value: object, what: str) -> int:
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or value < 1:
        raise InputError(f"{what} must be a whole number of at least 1, not {quote(value)}")
    return int(value)


def run_numbers(bounds: Indices, dtype: type[np.int32 | np.intp] = np.intp) -> Indices:
    """For each item, the number of its run. Run i has the items bounds[i]:bounds[i + 1]."""
    return np.repeat(np.arange(len(bounds) - 1, dtype=dtype), np.diff(bounds))


def are_whole(*arrays: Floats | None) -> bool:
    """Whether the arrays hold only whole numbers. Decimals usually show in the first few."""
    parts = (part for a in arrays if a is not None for part in (a[:64], a[64:]))
    return all(np.array_equal(part, np.floor(part)) for part in parts)


def tolerance_of(*given: object) -> float:
    """The relative gap within which results tie, for numbers of these types."""
    tolerance = TOLERANCE
    for values in given:
        if isinstance(values, Mapping):
            values = list(values.values())
        if isinstance(values, list | tuple):
            kinds = {kind.__name__ for kind in set(map(type, values))}
        else:
            kinds = {str(getattr(values, "dtype", getattr(values, "type", ""))).lower()}
            kinds = {_ARROW_NAMES.get(kind.removesuffix("[pyarrow]"), kind) for kind in kinds}
        tolerance = max([tolerance, *(_WIDER_TOLERANCES.get(kind, 0) for kind in kinds)])
    return tolerance


def tie_bound(value: float, tolerance: float, *inputs: Floats | None) -> float:
    """The largest number that ties with `value`, to compare with sums of the `inputs`."""
    # Where the tolerance cannot join two whole numbers, there is no need to look.
    if value * tolerance >= 0.1 and value <= EXACT_UP_TO and are_whole(*inputs):
        return value
    return value * (1 + tolerance)


def taken(values: Floats | None, which: Indices | slice) -> Floats | None:
    """Some of the numbers, where there are any."""
    return None if values is None else values[which]
