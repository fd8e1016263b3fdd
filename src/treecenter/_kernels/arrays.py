"""The kernels' types as a type checker sees them. arrays.pxd gives Cython the same names."""

from typing import TYPE_CHECKING, TypeAlias

import numpy as np
from numpy.typing import NDArray

if not TYPE_CHECKING:  # Only a kernel that was not compiled imports this module.
    raise ImportError("treecenter's kernels are not compiled: run `pip install .` in its folder")

INF = float("inf")

Index: TypeAlias = int
Flag: TypeAlias = bool
Hash: TypeAlias = int  # 64 bits that wrap around

# Read-only inputs. Values and Words may be strided, so a constant takes no memory.
Vertices: TypeAlias = NDArray[np.int32]
Values: TypeAlias = NDArray[np.float64]
Words: TypeAlias = NDArray[np.int64]
Bytes: TypeAlias = NDArray[np.uint8]
Rows: TypeAlias = NDArray[np.int64]

# Work arrays.
Ints: TypeAlias = NDArray[np.int32]
Longs: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.uint8]

# One row a vertex, for numbers that are used together and so should share a cache line.
LongRows: TypeAlias = NDArray[np.int64]
IntRows: TypeAlias = NDArray[np.int32]
FloatRows: TypeAlias = NDArray[np.float64]

# A sweep carries so many searches side by side, each in a lane of every vertex's row.
LANES = 16
# As a return type: compile the function for AVX2 as well, and choose when the module is loaded.
Vectorized: TypeAlias = None

# Results, which stay NumPy arrays when compiled; the names above become memoryviews.
IntArray: TypeAlias = Ints
LongArray: TypeAlias = Longs
FloatArray: TypeAlias = Floats
FlagArray: TypeAlias = Flags


def prefetch(item: object) -> None:
    """Start to fetch an array item into the cache."""


def address(item: object) -> int:
    """As `id`, without the cost of a call."""
    return id(item)


def sqrt(number: float) -> float:
    """As `math.sqrt`, without the cost of a call."""
    return float(number**0.5)


def whole(number: float) -> int:
    """As `int`, for an index that is kept in an array of floats."""
    return int(number)


def is_pause_due(before: int, after: int) -> bool:
    """Whether a long loop, whose count of steps has so risen, should let Ctrl-C and clocks in.

    That is so after about every four million steps.
    """
    return before >> 22 != after >> 22
