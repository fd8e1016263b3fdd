"""Find equal items among millions. A hash table misses the cache at each step; these look ahead."""

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import (
        Bytes,
        Hash,
        Index,
        IntArray,
        Ints,
        LongArray,
        Longs,
        Vertices,
        Words,
        address,
        prefetch,
    )


def hash_strings(data: Bytes, offsets: Words, multiplier: Hash) -> LongArray:
    """A number for each string data[offsets[i]:offsets[i + 1]]. `multiplier` is odd."""
    hashes: Longs = np.empty(len(offsets) - 1, np.int64)
    h: Hash
    i: Index
    j: Index
    with cython.nogil:
        for i in range(len(hashes)):
            h = 1
            for j in range(offsets[i], offsets[i + 1]):
                h = (h ^ data[j]) * multiplier
            hashes[i] = h
    return np.asarray(hashes)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _mixed(key: Hash, multiplier: Hash) -> Hash:
    key = (key ^ key >> 32) * multiplier
    return (key ^ key >> 29) * multiplier


def group(keys: Words, multiplier: Hash) -> tuple[IntArray, IntArray]:
    """Number the distinct keys. Returns each key's number, and each number's first row.

    Only part of a key is compared, so very rarely two share a number: the caller must check.
    """
    n: Index = len(keys)
    bits: Index = 4
    slots: Index = 16
    while slots < n + n // 4:
        bits, slots = bits + 1, 2 * slots
    table: Longs = np.zeros(slots, np.int64)  # 31 bits of the key, then 1 + its number
    number: Ints = np.empty(n, np.int32)
    first: Ints = np.empty(n, np.int32)
    count: Index = 0
    slot: Index
    mixed: Hash
    i: Index
    for i in range(n):
        prefetch(table[_mixed(keys[min(i + 16, n - 1)], multiplier) >> 64 - bits])
        mixed = _mixed(keys[i], multiplier)
        slot = mixed >> 64 - bits
        tag: Index = mixed << 33 >> 33
        while table[slot] and table[slot] >> 32 != tag:
            slot = (slot + 1) & (slots - 1)
        if not table[slot]:
            first[count] = i
            count += 1
            table[slot] = tag << 32 | count
        number[i] = table[slot] - (tag << 32) - 1
    return np.asarray(number), np.asarray(first[:count])


def all_equal(
    data: Bytes, offsets: Words, number: Vertices, kept: Bytes, kept_offsets: Words
) -> bool:
    """Whether each string equals the kept string that has its number."""
    n: Index = len(number)
    i: Index
    j: Index
    for i in range(n):
        prefetch(kept_offsets[number[min(i + 32, n - 1)]])
        prefetch(kept[min(kept_offsets[number[min(i + 16, n - 1)]], len(kept) - 1)])
        start, size = kept_offsets[number[i]], offsets[i + 1] - offsets[i]
        if kept_offsets[number[i] + 1] - start != size:
            return False
        for j in range(size):
            if data[offsets[i] + j] != kept[start + j]:
                return False
    return True


def values_of(dictionaries: list[dict[object, object]]) -> tuple[list[object], IntArray, LongArray]:
    """All the dictionaries' values; for each, the index of its dictionary, and its address."""
    values: list[object] = []
    sizes: Longs = np.empty(len(dictionaries), np.int64)
    i: Index
    for i in range(len(dictionaries)):
        sizes[i] = len(dictionaries[i])
    addresses: Longs = np.empty(np.sum(sizes), np.int64)
    for i in range(len(dictionaries)):
        for value in dictionaries[i].values():
            addresses[len(values)] = address(value)
            values.append(value)
    return values, np.repeat(np.arange(len(sizes), dtype=np.int32), sizes), np.asarray(addresses)
