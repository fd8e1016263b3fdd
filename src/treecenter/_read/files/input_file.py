"""From a path, a stream or an open file to its bytes."""

import gzip
import io
import os
import sys
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..._model.errors import InputError
from ..limits import check_expansion
from ..reading import Reading
from .containers import ZIP, only_member, parquet_parts, partition_of
from .text import to_utf8


@dataclass(frozen=True)
class Located(os.PathLike[str]):
    """A path as the user wrote it, which leads to the same file from a worker's own folder."""

    shown: str
    folder: Path

    def __fspath__(self) -> str:
        return str(self.folder / self.shown)


def is_file(source: object) -> bool:
    return isinstance(source, str | os.PathLike) or callable(getattr(type(source), "read", None))


def is_standard_input(source: object) -> bool:
    return isinstance(source, str) and source == "-"


def name_of(source: Any) -> str:
    if isinstance(source, Located):
        return source.shown
    if isinstance(source, str | os.PathLike):
        return "standard input" if is_standard_input(source) else os.fsdecode(source)
    name = getattr(source, "name", "") if is_file(source) else ""
    return name if isinstance(name, str) else ""


class InputFile:
    """An input's bytes, decompressed."""

    def __init__(self, source: Any, reading: Reading) -> None:
        self.reading, self.name = reading, reading.name  # The name's extension may tell the format.
        self.format = ""  # once it is known
        self.path: Path | None = None  # if the bytes are just those of a plain file
        self.parts: list[bytes] = []  # of a table that is a folder
        self.partitions: list[dict[str, str]] = []  # for each: the cells that its path holds
        self._utf8: bytes | None = None
        try:
            self.data = self._read(source)
        except IsADirectoryError:
            raise InputError("it is a folder; name a file in it") from None
        except OSError as error:
            raise InputError(f"cannot read it: {error.strerror or error}; check the path") from None
        except (ValueError, EOFError, TypeError, zlib.error) as error:
            raise InputError(f"cannot read it: {error}; give a path, or a binary file") from None
        if self.data.startswith(b"\x1f\x8b"):
            self.data, self.path = _expanded(self.data, gzip.open, "gzip"), None
        elif self.data.startswith(b"BZh") and self.data[4:10] == b"1AY&SY":
            import bz2

            self.data, self.path = _expanded(self.data, bz2.open, "bzip2"), None
        if self.data.startswith(ZIP) and (member := only_member(self.data)) is not None:
            (self.name, self.data), self.path = member, None
        if not self.data or self.data.isspace():
            raise InputError("it is empty, so there are no vertices")

    def _read(self, source: Any) -> bytes:
        if isinstance(source, str | os.PathLike) and not is_standard_input(source):
            path = Path(source).absolute()
            if parts := parquet_parts(path):
                self.reading.paths += map(str, [path, *parts])
                self.parts = [part.read_bytes() for part in parts]
                self.partitions = [partition_of(part.relative_to(path)) for part in parts]
                return self.parts[0]
            self.reading.paths.append(str(path))
            if not is_stream(path):
                self.path = path
                return path.read_bytes()
        elif isinstance(name := getattr(source, "name", None), str):
            self.reading.paths.append(os.path.abspath(name))  # noqa: PTH100 (it may be no path)
        content = read_once(source, self.reading.streams)
        if isinstance(content, str):
            content = self._utf8 = content.removeprefix("\ufeff").encode(errors="replace")
        return bytes(content)

    def outline(self) -> str:
        """The start and the end of the text, which are enough to tell its format."""
        text = self.utf8()
        return (
            (text[:65536] + text[max(65536, len(text) - 4096) :]).decode(errors="replace").lstrip()
        )

    def utf8(self) -> bytes:
        if self._utf8 is None:
            self._utf8 = to_utf8(self.data, self.reading)
        return self._utf8


def is_stream(source: str | os.PathLike[str]) -> bool:
    """Whether it can be read only once: standard input, a pipe or a terminal."""
    path = Path(source)
    try:
        return is_standard_input(source) or (
            path.exists() and not path.is_file() and not path.is_dir()
        )
    except OSError:
        return False


def read_once(source: Any, streams: dict[str, Any]) -> Any:
    """The content of a stream or an open file, which may be named for several purposes."""
    is_path = isinstance(source, str | os.PathLike)
    if is_standard_input(source):
        key, is_path, source = "-", False, getattr(sys.stdin, "buffer", io.BytesIO())
    else:
        key = str(Path(source).absolute()) if is_path else f"object {id(source)}"
    if key not in streams:
        streams[key] = Path(source).read_bytes() if is_path else source.read()
    return streams[key]


def _expanded(data: bytes, opener: Callable[..., Any], method: str) -> bytes:
    expanded = io.BytesIO()
    try:
        with opener(io.BytesIO(data)) as stream:
            while chunk := stream.read(2**22):
                expanded.write(chunk)
                check_expansion(len(data), expanded.tell(), "decompress it first")
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the {method} data is damaged ({error}); get a fresh copy") from None
    return expanded.getvalue()
