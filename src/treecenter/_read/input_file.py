"""From a path or an open file to its bytes and its text."""

import codecs
import gzip
import io
import os
import re
import sys
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .._model.errors import InputError
from .._model.words import option, quote
from .limits import check_expansion
from .reading import Reading

_BOMS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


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
        self.reading = reading
        self.format = ""  # once it is known
        self.path: Path | None = None
        if isinstance(source, str | os.PathLike) and not is_standard_input(source):
            self.path = Path(source)
            reading.paths.append(str(self.path.absolute()))
        self._utf8: bytes | None = None
        self.data = self._read(source)
        if self.data.startswith(b"\x1f\x8b"):
            self.data, self.path = _gunzip(self.data), None
        if not self.data or self.data.isspace():
            raise InputError("it is empty, so there are no vertices")

    def _read(self, source: Any) -> bytes:
        try:
            if self.path is not None:
                return self.path.read_bytes()
            content = (sys.stdin.buffer if is_standard_input(source) else source).read()
        except IsADirectoryError:
            raise InputError("it is a folder; name a file in it") from None
        except OSError as error:
            raise InputError(f"cannot read it: {error.strerror or error}; check the path") from None
        except (ValueError, EOFError, zlib.error) as error:
            raise InputError(f"cannot read it: {error}; give a path, or a binary file") from None
        if isinstance(content, str):
            content = self._utf8 = content.removeprefix("\ufeff").encode(errors="replace")
        return bytes(content)

    def outline(self) -> str:
        """The start and the end of the text, which are enough to tell its format."""
        text = self.utf8()
        return (text[:65536] + text[65536:][-4096:]).decode(errors="replace").lstrip()

    def utf8(self) -> bytes:
        """The text, as valid UTF-8 without a byte-order mark."""
        if self._utf8 is None:
            text = self._decode()
            while text.startswith(codecs.BOM_UTF8):
                text = text[3:]
            self._utf8 = text.rstrip(b"\x1a")  # the end-of-file mark of DOS
            if b"\0" in self._utf8:
                line = self._utf8.count(b"\n", 0, self._utf8.index(b"\0")) + 1
                raise InputError(
                    f"line {line}: a zero byte, so this is not text; "
                    f"if it is, give {option('encoding')}, or else {option('format')}"
                )
        return self._utf8

    def _decode(self) -> bytes:
        data = self.data
        encoding = next((name for mark, name in _BOMS.items() if data.startswith(mark)), None)
        encoding = encoding or self.reading.options.encoding or _unmarked_encoding(data)
        if encoding is None and data.isascii():
            return data
        try:
            return data.decode(encoding or "utf-8").encode()
        except LookupError:
            raise InputError(f"unknown encoding {quote(encoding)}; try utf-8 or cp1252") from None
        except UnicodeError as error:
            line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            if encoding is not None:
                raise InputError(
                    f"line {line}: not valid {encoding}; the file is damaged, or needs another "
                    f"{option('encoding')}"
                ) from None
        self.reading.warn(
            f"line {line} is not UTF-8, so such bytes were read as Windows-1252; if names look "
            f"wrong, give {option('encoding')}"
        )
        table = {
            0xDC00 + b: bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(128, 256)
        }
        return data.decode(errors="surrogateescape").translate(table).encode()


def _unmarked_encoding(data: bytes) -> str | None:
    """UTF-16 shows in its zero bytes, and XML may declare its own encoding."""
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > 4 * min(even, odd) + min(len(data), 2000) // 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""", data[:200])
    if declared is None or declared[1].lower().startswith(b"utf"):
        return None
    return declared[1].decode()


def _gunzip(data: bytes) -> bytes:
    expanded = io.BytesIO()
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            while chunk := stream.read(2**22):
                expanded.write(chunk)
                check_expansion(len(data), expanded.tell(), "decompress it first")
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged ({error}); get a fresh copy") from None
    return expanded.getvalue()


def line_and_column(text: bytes | str, at: int) -> str:
    before = text[:at] if isinstance(text, str) else text[:at].decode(errors="replace")
    before = before.replace("\r\n", "\n").replace("\r", "\n")
    line, start = before.count("\n") + 1, before.rfind("\n")
    return f"line {line}, column {len(before) - start}"
