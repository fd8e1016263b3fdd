"""Inputs that hold several files: zip archives, and folders that are one Parquet table."""

import io
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePath
from typing import TYPE_CHECKING, Literal

from ..._model.errors import InputError
from ..._model.words import listing, quote
from ..limits import check_expansion

if TYPE_CHECKING:
    import zipfile

ZIP = b"PK\x03\x04"
_PARQUET = (".parquet", ".pq", ".geoparquet")
_NO_VALUE = "__HIVE_DEFAULT_PARTITION__"
_NOTES = (".txt", ".md", ".pdf", ".html", ".xml", "")


@contextmanager
def opened_zip(data: bytes) -> Iterator[tuple["zipfile.ZipFile", list[str]]]:
    """The archive and its files' names, if it is sound and within the limit."""
    import zipfile

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = [
                e for e in archive.infolist() if not e.is_dir() and not _is_hidden(e.filename)
            ]
            check_expansion(len(data), sum(e.file_size for e in entries), "unzip it first")
            yield archive, [entry.filename for entry in entries]
    except (InputError, MemoryError):
        raise
    except Exception as error:  # zipfile and its codecs raise many types.
        raise InputError(
            f"not a readable zip archive or workbook ({quote(error)}); get a fresh copy"
        ) from None


def _is_hidden(name: str) -> bool:
    return "__MACOSX" in name or PurePath(name).name.startswith(".")


def zip_kind(data: bytes) -> Literal["workbook", "shapefile", "spreadsheet", "other", ""]:
    if not data.startswith(ZIP):
        return ""
    with opened_zip(data) as (_, members):
        lower = [name.lower().replace("\\", "/") for name in members]
    if "xl/workbook.xml" in lower:
        return "workbook"
    if "xl/workbook.bin" in lower or {"mimetype", "content.xml"} <= set(lower):
        return "spreadsheet"
    return "shapefile" if any(name.endswith(".shp") for name in lower) else "other"


def only_member(data: bytes) -> tuple[str, bytes] | None:
    """The name and content of an archive's one file, apart from notes; None for a known format."""
    if zip_kind(data) != "other":
        return None
    with opened_zip(data) as (archive, members):
        wanted = [name for name in members if PurePath(name).suffix.lower() not in _NOTES]
        if len(wanted or members) != 1:
            raise InputError(f"this archive holds {listing(members)}; unzip it, and name one file")
        (name,) = wanted or members
        return name, archive.read(name)


def parquet_parts(path: Path) -> list[Path]:
    """The files of a table that Spark, Dask or Arrow wrote as a folder; none for anything else."""
    if not os.path.isdir(path):  # noqa: PTH112 (this never raises)
        return []
    is_named = path.suffix.lower() in _PARQUET
    entries = [entry for entry in path.iterdir() if entry.name[0] not in "._"]
    is_split = all(re.match(r"part[-._]|data_\d|\w+=", entry.name) for entry in entries)
    if not is_named and not is_split:
        return []
    below = (file for file in path.rglob("*") if file.is_file())
    parts = [f for f in below if not any(part[0] in "._" for part in f.relative_to(path).parts)]
    if not all(file.suffix.lower() in _PARQUET or (is_named and not file.suffix) for file in parts):
        return []
    return sorted(parts, key=lambda file: re.sub(r"\d+", lambda n: n[0].zfill(20), str(file)))


def partition_of(part: PurePath) -> dict[str, str]:
    """The columns that are stored as folders' names, such as in_service=False."""
    from urllib.parse import unquote

    pairs = (folder.split("=", 1) for folder in part.parts[:-1] if "=" in folder)
    return {unquote(key): unquote(value).removeprefix(_NO_VALUE) for key, value in pairs}
