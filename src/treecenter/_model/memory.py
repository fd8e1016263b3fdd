"""Refuse a table that cannot fit in memory, before any work is done on it."""

import math
import os
from contextlib import suppress
from pathlib import Path

from .errors import InputError

BYTES_A_PAIR = 40  # at the peak: the distances, the matrix, and the table that is written from it
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def check_table_fits(customers: int, sites: int, bytes_a_pair: int, cure: str) -> None:
    needed, most = customers * sites * bytes_a_pair, memory_size()
    if needed > most:
        raise InputError(
            f"{customers:,} customers by {sites:,} sites are {customers * sites:,} pairs, which "
            f"need {needed / 2**30:,.1f} GiB, and there are {most / 2**30:,.1f} GiB; {cure}"
        )


def memory_size() -> float:
    """In bytes: the least of the machine's memory and the limits on this process, where known."""
    sizes = [math.inf]
    with suppress(AttributeError, ValueError, OSError, ImportError):  # Windows has neither.
        import resource

        sizes.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
        sizes.append(resource.getrlimit(resource.RLIMIT_AS)[0])
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            sizes.append(int(Path(path).read_text()))
    return min(size for size in sizes if size > 0)
