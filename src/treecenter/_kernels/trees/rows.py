"""Put a tree's leaves in a row, for drawing."""

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import INF, FloatArray, Floats, Index, Values, Vertices


def starts(parent: Vertices, width: Values) -> FloatArray:
    """Where each subtree starts, with children side by side within their parent."""
    start: Floats = np.zeros(len(parent))
    filled: Floats = np.zeros(len(parent))
    v: Index
    with cython.nogil:
        for v in range(1, len(parent)):
            start[v] = start[parent[v]] + filled[parent[v]]
            filled[parent[v]] += width[v]
    return np.asarray(start)


def midway(parent: Vertices, row: Values) -> FloatArray:
    """Leave each leaf in its row, and put other vertices midway between their children."""
    middle: Floats = np.array(row)
    low: Floats = np.full(len(parent), INF)
    high: Floats = np.full(len(parent), -INF)
    v: Index
    with cython.nogil:
        for v in range(len(parent) - 1, 0, -1):
            remote = parent[v]
            low[remote], high[remote] = min(low[remote], middle[v]), max(high[remote], middle[v])
            middle[remote] = (low[remote] + high[remote]) / 2
    return np.asarray(middle)


def least_above(parent: Vertices, value: Values) -> FloatArray:
    """The least value from the root down to each vertex."""
    least: Floats = np.array(value)
    v: Index
    with cython.nogil:
        for v in range(1, len(parent)):
            least[v] = min(least[v], least[parent[v]])
    return np.asarray(least)
