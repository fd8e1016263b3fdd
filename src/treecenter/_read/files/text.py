"""From bytes to text, in whatever encoding they are."""

import codecs
import re

from ..._model.errors import InputError
from ..._model.words import option, quote
from ..reading import Reading

_BOMS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def to_utf8(data: bytes, reading: Reading) -> bytes:
    """Valid UTF-8 without a byte-order mark."""
    text = _decode(data, reading)
    while text.startswith(codecs.BOM_UTF8):
        text = text[3:]
    text = text.rstrip(b"\x1a")  # the end-of-file mark of DOS
    if b"\0" in text:
        line = text.count(b"\n", 0, text.index(b"\0")) + 1
        raise InputError(
            f"line {line}: a zero byte, so this is not text; "
            f"if it is, give {option('encoding')}, or else {option('format')}"
        )
    return text


def _decode(data: bytes, reading: Reading) -> bytes:
    encoding = next((name for mark, name in _BOMS.items() if data.startswith(mark)), None)
    encoding = encoding or reading.options.encoding or _unmarked_encoding(data)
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
    reading.warn(
        f"line {line} is not UTF-8, so such bytes were read as Windows-1252; if names look "
        f"wrong, give {option('encoding')}"
    )
    table = {0xDC00 + b: bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(128, 256)}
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


def line_and_column(text: bytes | str, at: int) -> str:
    before = text[:at] if isinstance(text, str) else text[:at].decode(errors="replace")
    before = before.replace("\r\n", "\n").replace("\r", "\n")
    line, start = before.count("\n") + 1, before.rfind("\n")
    return f"line {line}, column {len(before) - start}"
