"""Limits that keep a small file from taking all memory or time."""

from .._model.errors import InputError

MAX_FIELD = 131_072  # characters
MAX_NESTING = 200  # levels of XML, JSON or GML
FREE_EXPANSION = 256 * 2**20  # bytes that any compressed file may expand to
MAX_RATIO = 100  # beyond those: times its own size


def expansion_limit(compressed: int) -> int:
    return max(FREE_EXPANSION, MAX_RATIO * compressed)


def check_expansion(compressed: int, expanded: int, cure: str) -> None:
    if expanded > expansion_limit(compressed):
        raise InputError(
            f"it expands past the limit of {expansion_limit(compressed) >> 20:,} MiB for a file "
            f"of its size; if it is genuine, {cure}"
        )


def check_field(value: object, place: str) -> None:
    if isinstance(value, str) and len(value) > MAX_FIELD:
        raise InputError(
            f"{place}: a name is past the limit of {MAX_FIELD:,} characters; shorten it"
        )
