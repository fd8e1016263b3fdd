"""Find the files, and work on them here, on local cores or on a Dask cluster, in input order."""

import glob
import logging
import signal
from argparse import Namespace
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from .._model.errors import InputError, require
from .._read.formats import format_by_extension
from .jobs import Outcome, work

Submit = Callable[[str], Any]  # from a file to a future


def expand(patterns: Sequence[str], vertices: str | None) -> list[str]:
    """Folders give the files of known formats below them, and globs their matches, sorted."""
    files: list[str] = []
    for pattern in patterns:
        path = Path(pattern)
        found: list[Path] = []
        if pattern != "-" and path.is_dir():
            below = (
                p
                for p in path.rglob("*")
                if not any(part[0] == "." for part in p.relative_to(path).parts)
            )
            found = [p for p in below if format_by_extension(p.name)]
        elif not path.exists() and any(mark in pattern for mark in "*?["):
            found = [Path(match) for match in glob.glob(pattern, recursive=True)]  # noqa: PTH207
        table = vertices and Path(vertices).resolve()
        usable = [str(p) for p in sorted(found) if p.is_file() and p.resolve() != table]
        files += usable or [pattern]  # What gives no file stays, and is reported in its turn.
    return files


def outcomes(files: Sequence[str], given: Namespace) -> Generator[Outcome, None, None]:
    """Only a few files for each worker are under way or waiting, which bounds the memory."""
    if given.scheduler is None and (given.jobs == 1 or len(files) == 1):
        yield from (work(file, given) for file in files)
        return
    if "-" in (*files, given.vertices):
        raise InputError("workers cannot read standard input; save it to a file first")
    with (_cluster if given.scheduler else _local_pool)(given) as (submit, window):
        pending: deque[tuple[str, Any]] = deque()
        for file in files:
            pending.append((file, submit(file)))
            if len(pending) >= window:
                yield _result(*pending.popleft())
        while pending:
            yield _result(*pending.popleft())


def _result(file: str, future: Any) -> Outcome:
    try:
        outcome: Outcome = future.result()
    except Exception as error:  # `work` raises nothing itself.
        cause = f"{type(error).__name__}: {str(error)[:200]}"
        return Outcome(
            file,
            errors=[f"{file}: its worker failed ({cause}); check the workers' memory and version"],
        )
    return outcome


@contextmanager
def _local_pool(given: Namespace) -> Iterator[tuple[Submit, int]]:
    import multiprocessing
    from concurrent.futures import Future, ProcessPoolExecutor
    from concurrent.futures.process import BrokenProcessPool

    jobs, others = given.jobs, set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"))

    def submit(file: str) -> Future[Outcome]:
        # A worker inherits this as it starts, and so leaves Ctrl-C to its parent.
        handler = (
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            if len(multiprocessing.active_children()) < jobs + len(others)
            else None
        )
        try:
            return pool.submit(work, file, given)
        except BrokenProcessPool as error:
            failed: Future[Outcome] = Future()
            failed.set_exception(error)
            return failed
        finally:
            if handler is not None:
                signal.signal(signal.SIGINT, handler)

    try:
        yield submit, 4 * jobs
    except BaseException:
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()
        raise
    finally:
        pool.shutdown()


@contextmanager
def _cluster(given: Namespace) -> Iterator[tuple[Submit, int]]:
    distributed = require("distributed", "dask")
    for name in ("distributed", "distributed.client"):  # It logs each retry, which is no news.
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = distributed.Client(given.scheduler, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"no Dask scheduler answers at {given.scheduler} ({error}); "
            "start one with `dask scheduler`"
        ) from None
    with client:
        threads = max(sum(client.nthreads().values()), 2)
        yield lambda file: client.submit(work, file, given, pure=False, retries=2), 4 * threads
