"""Arrow arrays to and from NumPy and lists.

Arrow's own converters import pandas where it is installed, which takes longer than solving
a million vertices. These go through buffers instead.
"""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias, TypeVar

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from .._kernels.reading import matching, scanning
from .errors import InputError
from .numbers import HASH_MULTIPLIER, Mask, check_size
from .threads import in_threads, thread_count

Array: TypeAlias = Any
_Part = TypeVar("_Part")
TEXT = pa.large_string()


def to_numpy(array: Array, dtype: type[np.generic]) -> NDArray[Any]:
    """A read-only view of a numeric array without nulls."""
    array = flat(array).cast(pa.from_numpy_dtype(dtype))
    if not len(array):
        return np.empty(0, dtype)
    return np.frombuffer(array.buffers()[1], dtype, array.offset + len(array))[array.offset :]


def to_mask(array: Array) -> Mask:
    return to_numpy(array, np.uint8).view(np.bool_)


def from_numpy(values: NDArray[Any]) -> Array:
    values = np.ascontiguousarray(values)
    if values.dtype == np.bool_:
        return from_numpy(values.view(np.uint8)).cast(pa.bool_())
    kind = pa.from_numpy_dtype(values.dtype)
    return pa.Array.from_buffers(kind, len(values), [None, pa.py_buffer(values)])


def from_strings(strings: Sequence[str]) -> Array:
    whole = "".join(strings)
    # A character of ASCII is one byte, so such strings need not be encoded one by one.
    parts = strings if whole.isascii() else [text.encode(errors="replace") for text in strings]
    offsets = np.zeros(len(parts) + 1, np.int64)
    np.cumsum(np.fromiter(map(len, parts), np.int64, len(parts)), out=offsets[1:])
    buffers = [None, pa.py_buffer(offsets), pa.py_buffer(whole.encode(errors="replace"))]
    return pa.Array.from_buffers(TEXT, len(parts), buffers)


def flat(array: Array) -> Array:
    """One piece of memory, from an array that may be chunked."""
    if not isinstance(array, pa.ChunkedArray):
        return array
    if array.num_chunks == 1:
        return array.chunk(0)
    return pa.concat_arrays(array.chunks or [pa.nulls(0, array.type)])


def validated(data: Array) -> Array:
    """A caller's array or table, whose offsets the kernels will follow without checks."""
    try:
        data.validate(full=True)
    except pa.ArrowException as error:
        raise InputError(f"the Arrow data is damaged ({error}); build it again") from None
    return data


def is_text(kind: pa.DataType) -> bool:
    return kind in (pa.string(), TEXT, pa.string_view())


def filled(array: Array, value: str | float) -> Array:
    """The array with `value` in place of its nulls."""
    if not array.null_count:
        return array
    filler = from_strings([value]) if isinstance(value, str) else from_numpy(np.array([value]))
    return array.fill_null(filler.cast(array.type)[0])


def with_nulls(array: Array, is_null: Mask) -> Array:
    if not is_null.any():
        return array
    return pc.if_else(from_numpy(is_null), pa.nulls(len(array), array.type), array)


def text_sizes(text: Array) -> NDArray[np.int64]:
    """In bytes. None of the strings is null."""
    sizes, start = np.empty(len(text), np.int64), 0
    for chunk in filter(len, getattr(text, "chunks", [text])):
        bounds = _parts(chunk if chunk.type == TEXT else chunk.cast(TEXT))[1]
        np.subtract(bounds[1:], bounds[:-1], out=sizes[start : start + len(chunk)])
        start += len(chunk)
    return sizes


def holds(text: Array, characters: bytes) -> bool:
    """Whether some string may hold one of these ASCII characters. This is only a quick look."""
    for chunk in getattr(text, "chunks", [text]):
        data = chunk.buffers()[2]
        if data is not None and any(map(data.to_pybytes().__contains__, characters)):
            return True
    return False


def end_in_digits(text: Array) -> Mask:
    """For strings that are not empty. This is far faster than a pattern."""
    data, bounds = _parts(flat(text))
    return np.asarray(data[bounds[1:] - 1] - ord("0") < 10)


def matches(text: Array, pattern: str) -> Mask:
    """Which strings match a regular expression as a whole."""
    return to_mask(pc.match_substring_regex(text, f"^(?:{pattern})$"))


def index_in(text: Array, among: Array) -> NDArray[np.int32]:
    """Each string's first index in `among`, or -1."""
    found = pc.index_in(text, value_set=among)
    return to_numpy(filled(found, -1), np.int32)


def comparable(text: Array) -> Array:
    """One spelling for accented letters, which macOS and Windows store differently."""
    return text if to_mask(pc.string_is_ascii(text)).all() else pc.utf8_normalize(text, "NFD")


def find_labels(text: Array, among: Array) -> NDArray[np.int32]:
    """As `index_in`, however the accents are stored."""
    return index_in(comparable(text), flat(comparable(among)))


def joined(columns: Sequence[Array]) -> Array:
    """Columns of text, one after another."""
    chunks = [chunk for column in columns for chunk in getattr(column, "chunks", [column])]
    return flat(pa.chunked_array([chunk.cast(TEXT) for chunk in chunks], TEXT))


def encode(columns: Sequence[Array]) -> tuple[Array, list[NDArray[np.int32]]]:
    """The distinct strings of several columns, and each column as indices into them."""
    text = joined(columns)
    check_size(len(text))
    hashes = matching.hash_strings(*_parts(text), HASH_MULTIPLIER)
    ids, first = matching.group(hashes, HASH_MULTIPLIER)
    distinct = text.take(from_numpy(first))
    if not matching.all_equal(*_parts(text), ids, *_parts(distinct)):
        encoded = text.dictionary_encode()  # Two hashes met. Arrow is sure, but slower.
        distinct, ids = encoded.dictionary, to_numpy(encoded.indices, np.int32)
    return distinct, np.split(ids, np.cumsum([len(column) for column in columns])[:-1])


def _parts(text: Array) -> tuple[NDArray[np.uint8], NDArray[np.int64]]:
    """The bytes of all the strings, and the offsets between them."""
    _, offsets, data = text.buffers()
    bounds = np.frombuffer(offsets, np.int64, text.offset + len(text) + 1)[text.offset :]
    return np.frombuffer(data or b"\0", np.uint8), bounds


def plain_integers(text: Array) -> NDArray[np.int64] | None:
    """The strings as numbers, if each is just how its number prints. None of them is null."""
    numbers, chunks = np.empty(len(text), np.int64), getattr(text, "chunks", [text])
    start = 0
    for chunk in filter(len, chunks):
        if not scanning.plain_integers(
            *_parts(chunk.cast(TEXT)), numbers[start : start + len(chunk)]
        ):
            return None
        start += len(chunk)
    return numbers


def side_by_side(work: Callable[[Array], _Part], arrays: Sequence[Array]) -> list[_Part]:
    """What `work` makes of each. Large arrays get a thread each, so it should drop the GIL."""
    if sum(map(len, arrays)) < 500_000:
        return list(map(work, arrays))
    return list(in_threads(work, arrays, min(thread_count(), 4)))
