"""From a path or an open file to bytes, their format, and their text."""

import codecs
import gzip
import io
import os
import re
import sys
import zlib
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import Any

from .._errors import InputError, listing, option, quote
from .reading import Reading

MAX_FIELD = 131_072  # characters
MAX_NESTING = 200  # levels of XML, JSON or GML
FREE_EXPANSION = 256 * 2**20  # bytes that any compressed file may expand to
MAX_RATIO = 100  # beyond those: times its own size

EXTENSIONS = {
    "csv": (".csv",),
    "tsv": (".tsv", ".tab"),
    "edgelist": (".edgelist", ".edges", ".ncol"),
    "parquet": (".parquet", ".pq"),
    "xlsx": (".xlsx", ".xlsm"),
    "graphml": (".graphml",),
    "gml": (".gml",),
    "json": (".json",),
    "newick": (".newick", ".nwk", ".nw", ".nhx", ".tre", ".tree", ".treefile", ".contree", ".dnd"),
    "nexus": (".nexus", ".nex", ".nxs", ".trees", ".con"),
    "swc": (".swc",),
    "geojson": (".geojson",),
    "gpkg": (".gpkg",),
    "shp": (".shp",),
}
_BY_EXTENSION = {suffix: name for name, suffixes in EXTENSIONS.items() for suffix in suffixes}
_BY_MAGIC = {
    b"PAR1": "parquet",
    b"PK\x03\x04": "xlsx",
    b"SQLite format 3\0": "gpkg",
    b"\0\0'\n": "shp",
}
_BY_START = {
    r"<(\?xml|!--|!DOCTYPE|graphml)": "graphml",
    r'\{\s*"': "json",
    r"(?i)#nexus|begin\s+\w+\s*;": "nexus",
    r"(?:(?:#|Creator|Version)[^\n]*\n\s*)*+graph\s*\[": "gml",
}
_WITH_ATTRIBUTES = re.compile(rb"(?:\s|#[^\r\n]*+)*+\S++[ \t]++\S++[ \t]++\{['}]")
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


def name_of(source: Any) -> str:
    if isinstance(source, Located):
        return source.shown
    if isinstance(source, str | os.PathLike):
        return "standard input" if source == "-" else os.fsdecode(source)
    name = getattr(source, "name", "") if is_file(source) else ""
    return name if isinstance(name, str) else ""


def format_by_extension(name: str) -> str | None:
    return _BY_EXTENSION.get(PurePath(name.lower().removesuffix(".gz")).suffix)


def expansion_limit(compressed: int) -> int:
    return max(FREE_EXPANSION, MAX_RATIO * compressed)


def check_expansion(compressed: int, expanded: int, cure: str) -> None:
    if expanded > expansion_limit(compressed):
        raise InputError(
            f"it expands past the limit of {expansion_limit(compressed) >> 20:,} MiB for a file "
            f"of its size; if it is genuine, {cure}"
        )


class Source:
    """An input's bytes, decompressed, and its format."""

    def __init__(self, source: Any, reading: Reading) -> None:
        self.reading = reading
        self.path = (
            Path(source) if isinstance(source, str | os.PathLike) and source != "-" else None
        )
        self._utf8: bytes | None = None
        self.data = self._read(source)
        if self.data.startswith(b"\x1f\x8b"):
            self.data, self.path = _gunzip(self.data), None
        if not self.data or self.data.isspace():
            raise InputError("it is empty, so there are no vertices")
        self.format = self._detect()
        if self.format in ("csv", "edgelist") and _WITH_ATTRIBUTES.match(self.utf8()):
            self.format = "attribute list"

    def _read(self, source: Any) -> bytes:
        try:
            if self.path is not None:
                return self.path.read_bytes()
            content = (sys.stdin.buffer if source == "-" else source).read()
        except IsADirectoryError:
            raise InputError("it is a folder; name a file in it") from None
        except OSError as error:
            raise InputError(f"cannot read it: {error.strerror or error}; check the path") from None
        except (ValueError, EOFError, zlib.error) as error:
            raise InputError(f"cannot read it: {error}; give a path, or a binary file") from None
        if isinstance(content, str):
            content = self._utf8 = content.removeprefix("\ufeff").encode(errors="replace")
        return bytes(content)

    def _detect(self) -> str:
        if (asked := self.reading.options.format) is not None:
            if asked not in EXTENSIONS:
                raise InputError(f"unknown format {quote(asked)}; use {listing(list(EXTENSIONS))}")
            return asked
        if self.data.startswith(b"PK\x03\x04") and b".shp" in self.data[-65536:].lower():
            return "shp"
        for magic, name in _BY_MAGIC.items():
            if self.data.startswith(magic) and (name != "parquet" or b"\0" in self.data[:999]):
                return name
        if self.data.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError("it is an old or a locked Excel file; save it as plain .xlsx or .csv")
        named = format_by_extension(self.reading.name)
        if named not in (None, "json"):
            return named or ""
        start = self.utf8()[:65536].decode(errors="replace").lstrip()
        found = named or next(
            (name for rule, name in _BY_START.items() if re.match(rule, start)), None
        )
        if found == "json" and re.search(r'"type"\s*:\s*"(Feature|(Multi)?LineString)', start):
            return "geojson"
        if found is None and re.match(r"[\d\s]*[(\[]", start) and b";" in self.utf8()[-4096:]:
            return "newick"
        return found or "csv"

    def utf8(self) -> bytes:
        """The text, as valid UTF-8 without a byte-order mark."""
        if self._utf8 is None:
            text = self._decode()
            while text.startswith(codecs.BOM_UTF8):
                text = text[3:]
            self._utf8 = text.rstrip(b"\x1a")  # the end-of-file mark of DOS
            if b"\0" in self._utf8:
                raise InputError(
                    f"line {self._utf8.count(10, 0, self._utf8.index(0)) + 1}: "
                    "a zero byte, so this "
                    f"is not text; if it is, give {option('encoding')}, or else {option('format')}"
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
    return declared[1].decode() if declared and not declared[1].lower().startswith(b"utf") else None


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
