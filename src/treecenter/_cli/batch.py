"""Find the files, and work on them here, on local cores or on a Dask cluster, in input order."""

import glob
import os
from argparse import Namespace
from collections import Counter
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from .._model.threads import cores, limit_libraries, thread_count
from .._read.files.containers import parquet_parts
from .._read.files.input_file import is_stream, read_once
from .._read.formats import format_by_extension
from .jobs import Outcome, work

_OWN_STREAMS = ("/dev/", "/proc/")


def expand(patterns: Sequence[str], vertices: str | None) -> list[str]:
    """Folders give the files of known formats below them, and globs their matches, sorted."""
    files: list[str] = []
    table = vertices and os.path.realpath(vertices)
    for pattern in patterns:
        found: list[Path] = []
        if pattern != "-" and os.path.isdir(pattern) and not parquet_parts(Path(pattern)):
            found = list(_below(Path(pattern)))
        elif not os.path.lexists(pattern) and any(mark in pattern for mark in "*?["):
            matches = map(Path, glob.glob(pattern, recursive=True))
            found = [path for path in matches if os.path.isfile(path) or parquet_parts(path)]
        usable = [str(path) for path in sorted(found) if os.path.realpath(path) != table]
        files += usable or [pattern]  # What gives no file stays, and is reported in its turn.
    return files


def _below(folder: Path) -> Iterator[Path]:
    for path in folder.iterdir():
        if path.name.startswith("."):
            continue
        if not os.path.isdir(path):
            if format_by_extension(path.name) and not is_stream(path):
                yield path
        elif parquet_parts(path):
            yield path
        elif not path.is_symlink():
            yield from _below(path)


def hold_streams(files: Sequence[str], shared: Sequence[str]) -> dict[str, bytes]:
    """Read now what can be read only once, if several files need it or a worker cannot open it."""
    streams: dict[str, bytes] = {}
    uses = Counter(files)
    own = [file for file in uses if uses[file] > 1 or file == "-" or file.startswith(_OWN_STREAMS)]
    for name in filter(is_stream, (*shared, *own)):
        with suppress(OSError, ValueError):  # It fails again in its turn, under its name.
            read_once(name, streams)
    return streams


def outcomes(
    files: Sequence[str], given: Namespace, say: Callable[[str], None]
) -> Generator[Outcome, None, None]:
    """Only a few files for each worker are under way or waiting, which bounds the memory."""
    if given.scheduler is not None:
        from .cluster import on_cluster

        given.threads = given.threads or 1  # Dask already runs a file on each of its cores.
        yield from on_cluster(files, given, say)
        return
    threads = min(given.threads or thread_count(), cores())
    if given.jobs > 1 and len(files) > 1:
        from .pool import in_pool

        given.threads = max(threads // min(given.jobs, len(files)), 1)
        yield from in_pool(files, given)
    else:
        given.threads = threads
        limit_libraries(threads)
        yield from (work(file, given) for file in files)
