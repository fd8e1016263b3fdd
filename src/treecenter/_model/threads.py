"""How many threads the work may use, and the one way in which it uses them."""

import math
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import TypeVar

from .errors import InputError
from .numbers import as_count
from .words import quote

_Task = TypeVar("_Task")
_Done = TypeVar("_Done")

_VARIABLE = "TREECENTER_THREADS"
_CONTAINER_QUOTA = "/sys/fs/cgroup/cpu.max"
_limit: ContextVar[int | None] = ContextVar("limit", default=None)


@contextmanager
def limit_threads(most: int) -> Iterator[None]:
    """Within this `with` block, use at most so many threads.

    Outside it the limit is the environment's TREECENTER_THREADS, or else one for each core.
    Threads that you start yourself do not inherit the block's limit. A proven result does not
    depend on the number of threads.

    >>> ring = tc.Network.from_edges(list("abcd"), list("bcda"))
    >>> with tc.limit_threads(1):
    ...     tc.k_median(ring, 2).total
    2.0
    """
    token = _limit.set(as_count(most, "the number of threads"))
    try:
        yield
    finally:
        _limit.reset(token)


def thread_count() -> int:
    most, stated = _limit.get(), os.environ.get(_VARIABLE, "").strip()
    if most is None and stated:
        if not stated.isdecimal() or not int(stated):
            raise InputError(f"{_VARIABLE} is {quote(stated)}; give a whole number above 0")
        most = int(stated)
    return cores() if most is None else min(most, cores())


def cores() -> int:
    """Those that this process may run on, within a container's quota."""
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    with suppress(OSError, ValueError):  # Without a quota, its first word is "max".
        quota, period = map(int, Path(_CONTAINER_QUOTA).read_text().split())
        return min(count or 1, math.ceil(quota / period))
    return count or 1


def limit_libraries(most: int) -> None:
    """Limit the pools of Arrow and osmium, in a process of our own that has not yet used them."""
    if most < cores():
        for name in ("OMP_NUM_THREADS", "OSMIUM_POOL_THREADS"):
            stated = os.environ.get(name, "")
            if not stated.isdecimal() or not 0 < int(stated) < most:
                os.environ[name] = str(most)


def in_threads(
    work: Callable[[_Task], _Done], tasks: Iterable[_Task], threads: int
) -> Iterator[_Done]:
    """As `map`, for work that drops the GIL. Few tasks run ahead, so the caller can stop soon."""
    if threads <= 1:
        yield from map(work, tasks)
        return
    from concurrent.futures import Future, ThreadPoolExecutor

    pool, under_way = ThreadPoolExecutor(threads), deque[Future[_Done]]()
    try:
        for task in tasks:
            under_way.append(pool.submit(work, task))
            if len(under_way) > 2 * threads:
                yield under_way.popleft().result()
        while under_way:
            yield under_way.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)
