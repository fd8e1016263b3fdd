"""Write a file whole or not at all, and never over an input."""

import errno
import os
import shutil
import stat
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePath
from typing import Any, Self

from .._model.errors import InputError

_WAIT_FOR_READER = 10.0  # seconds


class Destination:
    """Write to `draft`. If all goes well it takes the place of the file, or goes down the stream.

    `inputs` are paths, open files or "-". The list may grow until the end.
    """

    def __init__(self, path: str | os.PathLike[str], inputs: list[Any]) -> None:
        self.path, self.inputs, self.is_written = os.fspath(path), inputs, False

    def __enter__(self) -> Self:
        if self.path.endswith(("/", os.sep)) or os.path.isdir(self.path):  # noqa: PTH112
            raise InputError(f"cannot write {self.path}: name a file, or make that folder first")
        with self.naming_errors():
            self.target = Path(os.path.realpath(self.path))
            old = self._checked()
            self.descriptor = _descriptor(self.path, old)
            self.is_stream = self.descriptor is not None or (
                old is not None and not stat.S_ISREG(old.st_mode)
            )
            beside = None if self.is_stream else self.target.parent
            self.folder = tempfile.TemporaryDirectory(prefix=".treecenter-", dir=beside)
        self.draft = Path(self.folder.name, "draft" + PurePath(self.path).suffix.lower()[:10])
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        with self.folder, self.naming_errors():
            if failure is not None or not self.draft.exists():
                return
            old = self._checked()
            if self.is_stream:
                self._send()
            else:
                with self.draft.open("r+b") as written:
                    os.fsync(written.fileno())
                if old is not None:
                    self.draft.chmod(stat.S_IMODE(old.st_mode))
                self.draft.replace(self.target)
            self.is_written = True

    @contextmanager
    def naming_errors(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            cause = os.strerror(error.errno) if error.errno else error
            cure = "free some space" if error.errno == errno.ENOSPC else "check the path"
            raise InputError(f"cannot write {self.path}: {cause}; {cure}") from None

    def _checked(self) -> os.stat_result | None:
        """What is there now, which must be no input."""
        for folder in self.target.parents:
            if folder.is_dir() and is_input(folder.stat(), self.inputs):
                raise InputError(
                    f"{self.path} would become part of an input; choose another folder"
                )
        try:
            old = Path(self.path).stat()
        except FileNotFoundError:
            return None
        if not stat.S_ISCHR(old.st_mode) and is_input(old, self.inputs):
            raise InputError(
                f"{self.path} is an input, and will not be replaced; choose another name"
            )
        if stat.S_ISBLK(old.st_mode) or not os.access(self.path, os.W_OK):
            raise InputError(f"cannot write {self.path}: it is protected; choose another name")
        return old

    def _send(self) -> None:
        sys.stdout.flush()
        number = _open_stream(self.path) if self.descriptor is None else os.dup(self.descriptor)
        with os.fdopen(number, "wb") as stream, self.draft.open("rb") as content:
            shutil.copyfileobj(content, stream)


def check_distinct(paths: Iterable[str]) -> None:
    """Refuse two names for one file, as the second would replace the first."""
    named: dict[object, str] = {}
    for path in paths:
        file: object = os.path.normcase(os.path.realpath(path))
        with suppress(OSError):
            found = Path(path).stat()
            file = (found.st_dev, found.st_ino) if found.st_ino else file
        if file in named:
            raise InputError(f"{named[file]} and {path} are one file; choose another name")
        named[file] = path


def is_input(file: os.stat_result, inputs: Iterable[Any]) -> bool:
    for item in inputs:
        with suppress(OSError, ValueError, AttributeError):
            if isinstance(item, str | os.PathLike) and item != "-":
                other = Path(item).stat()
            else:
                other = os.fstat((sys.stdin if item == "-" else item).fileno())
            if os.path.samestat(file, other):
                return True
    return False


def _descriptor(path: str, file: os.stat_result | None) -> int | None:
    """The open file that a path stands for, such as /dev/stdout. It may be a log to append to."""
    if file is None:
        return None
    hop = Path(path).absolute()
    for _ in range(40):
        folder = os.path.realpath(hop.parent)
        if hop.name.isdecimal() and folder in ("/dev/fd", f"/proc/{os.getpid()}/fd"):
            return int(hop.name)
        if not hop.is_symlink():
            break
        hop = hop.parent / hop.readlink()
    for number in (1, 2):
        with suppress(OSError):
            if os.path.samestat(file, os.fstat(number)):
                return number
    return None


def _open_stream(path: str) -> int:
    """A plain open would wait for ever on a pipe that nobody reads."""
    deadline = time.monotonic() + _WAIT_FOR_READER
    while True:
        try:
            number = os.open(path, os.O_WRONLY | getattr(os, "O_NONBLOCK", 0))
        except OSError as error:
            if error.errno != errno.ENXIO:
                raise
            if time.monotonic() > deadline:
                raise InputError(f"cannot write {path}: nothing reads this pipe") from None
            time.sleep(0.05)
        else:
            os.set_blocking(number, True)
            return number
