"""What is made of a sweep. rows[row, lane] is a distance, and only the rows `met` have any.

Each function is linear in the rows that it is given.
"""

# Cython's stubs know `nogil` only as a context.
# mypy: disable-error-code="operator"

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import (
        INF,
        LANES,
        Flag,
        Flags,
        FloatArray,
        FloatRows,
        Floats,
        Index,
        IntArray,
        Ints,
        LongArray,
        Longs,
        Vectorized,
    )


def copy_out(rows: FloatRows, wanted: Ints, table: FloatRows, into: Longs) -> None:
    """Write the wanted rows of lane i as table[into[i]]."""
    first: Index
    lane: Index
    i: Index
    with cython.nogil:
        for first in range(0, len(wanted), 64):  # So many rows stay in the cache for all lanes.
            for lane in range(len(into)):
                for i in range(first, min(first + 64, len(wanted))):
                    table[into[lane], i] = rows[wanted[i], lane]


def add_savings(
    rows: FloatRows,
    met: Ints,
    group: Ints,
    weight: Floats,
    reach: Floats,
    is_cover: Flag,
    sums: FloatRows,
) -> None:
    """Add what each row saves to the row of its group in `sums`, unless its group is -1.

    Within its reach, it saves weight * (reach - distance); or for a cover, its weight.
    """
    with cython.nogil:
        _add_savings(rows, met, group, weight, reach, is_cover, sums)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _add_savings(
    rows: FloatRows,
    met: Ints,
    group: Ints,
    weight: Floats,
    reach: Floats,
    is_cover: Flag,
    sums: FloatRows,
) -> Vectorized:
    i: Index
    lane: Index
    for i in range(len(met)):
        row = met[i]
        g, own, far = group[row], weight[row], reach[row]
        if g < 0:
            continue
        if is_cover:
            for lane in range(LANES):
                sums[g, lane] += own if rows[row, lane] <= far else 0.0
        else:
            for lane in range(LANES):
                sums[g, lane] += max(own * (far - rows[row, lane]), 0.0)


def taken_out(
    sums: FloatRows, met: Ints, group: Ints, used: Index
) -> tuple[LongArray, IntArray, FloatArray]:
    """Empty `sums`. For each of the lanes `used`: how many groups save, which, and how much."""
    touched: Ints = np.empty(len(sums), np.int32)
    is_touched: Flags = np.zeros(len(sums), np.uint8)
    count: Index = 0
    i: Index
    lane: Index
    with cython.nogil:
        for i in range(len(met)):
            g = group[met[i]]
            if g >= 0 and not is_touched[g]:
                touched[count], is_touched[g] = g, True
                count += 1
    size: Longs = np.zeros(used, np.int64)
    own: Ints = np.empty(used * count + 1, np.int32)
    saved: Floats = np.empty(len(own))
    end: Index = 0
    with cython.nogil:
        for lane in range(used):
            for i in range(count):
                own[end], saved[end], sums[touched[i], lane] = touched[i], sums[touched[i], lane], 0
                size[lane] += saved[end] > 0
                end += saved[end] > 0
    return np.asarray(size), np.array(own[:end]), np.array(saved[:end])


def totals(rows: FloatRows, wanted: Ints, weight: Floats) -> FloatArray:
    """For each lane, the sum of weight * distance over the wanted rows. No weight is 0."""
    total: Floats = np.zeros(LANES)
    with cython.nogil:
        _sum(rows, wanted, weight, total)
    return np.asarray(total)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _sum(rows: FloatRows, wanted: Ints, weight: Floats, total: Floats) -> Vectorized:
    i: Index
    lane: Index
    for i in range(len(wanted)):
        row, own = wanted[i], weight[i]
        for lane in range(LANES):
            total[lane] += own * rows[row, lane]


def farthest(rows: FloatRows, wanted: Ints, offset: Floats) -> tuple[FloatArray, LongArray]:
    """For each lane, the largest offset + distance of the wanted rows, and which has that first."""
    largest: Floats = np.full(LANES, -INF)
    which: Floats = np.zeros(LANES)  # as floats, so that both fit the same vector instructions
    with cython.nogil:
        _find_largest(rows, wanted, offset, largest, which)
    return np.asarray(largest), np.asarray(which).astype(np.int64)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _find_largest(
    rows: FloatRows, wanted: Ints, offset: Floats, largest: Floats, which: Floats
) -> Vectorized:
    here: float
    i: Index
    lane: Index
    for i in range(len(wanted)):
        row, own, here = wanted[i], offset[i], i
        for lane in range(LANES):
            far = own + rows[row, lane]
            which[lane] = max(which[lane], here if far > largest[lane] else 0.0)
            largest[lane] = max(largest[lane], far)
