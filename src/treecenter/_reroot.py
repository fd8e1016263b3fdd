"""`reroot`: a phylogeny file in, the same file with every tree rooted at its midpoint out."""

import gzip
import os
import re
import warnings
from pathlib import PurePath
from typing import Any

from ._errors import InputError, InputWarning
from ._formats.midpoint import Rerooting
from ._formats.newick import Document
from ._formats.output import replacing
from ._formats.reading import Options, Reading
from ._formats.source import Source, format_by_extension, is_file, name_of

# Extensions such as .tre are used for both formats, and so decide nothing.
_IS_NEXUS = dict.fromkeys((".nex", ".nexus", ".nxs"), True) | dict.fromkeys(
    (".nwk", ".newick", ".nw", ".nhx"), False
)
_SPECIAL = {False: re.compile(r"[\s()\[\]':;,]"), True: re.compile(r"[\s()\[\]':;,{}/\\=*\"`+<>-]")}


def reroot(
    source: Any,
    output: str | os.PathLike[str] | None = None,
    *,
    format: str | None = None,
    encoding: str | None = None,
) -> str:
    """Root each tree of a Newick or Nexus file midway between its two farthest tips.

    Returns the new text, and writes it to `output` if that is given. The format stays the same
    unless `output` ends in .nwk or .nex. `source`, `format` and `encoding` are as in `load`.

    Tips, names, annotations and distances survive, and untouched lengths keep every digit.
    Support values stay on their splits. An unnamed old root with two children is dissolved.
    O(n), at any depth.

    >>> import io
    >>> tc.reroot(io.StringIO("(A:1,B:2,(C:1,D:9):3);"))
    '(((A:1,B:2):3,C:1):2,D:7);\\n'
    """
    reading = Reading(Options(format=format, encoding=encoding), name_of(source))
    try:
        text = rerooted(source, reading, wants_nexus(output))
    finally:
        for message in reading.warnings:
            warnings.warn(message, InputWarning, stacklevel=2)
    if output is not None:
        write_trees(text, output, [source, reading.name])
    return text.decode()


def write_trees(text: bytes, path: str | os.PathLike[str], inputs: list[Any]) -> None:
    with replacing(path, inputs) as draft:
        draft.write_bytes(gzip.compress(text) if draft.suffix == ".gz" else text)


def wants_nexus(output: str | os.PathLike[str] | None) -> bool | None:
    if not isinstance(output, str | os.PathLike | None):
        raise InputError("output must be a path; for an open file, write the text that is returned")
    if format_by_extension(os.fspath(output or "")) not in (None, "newick", "nexus"):
        raise InputError(f"cannot write trees to {output}; use .nwk or .nex")
    return _IS_NEXUS.get(PurePath(os.fspath(output or "").lower().removesuffix(".gz")).suffix)


def rerooted(source: Any, reading: Reading, nexus: bool | None) -> bytes:
    """The new file, in UTF-8. If `nexus` is None, it has the format of the old."""
    with reading.naming_errors():
        if not is_file(source):
            raise InputError(f"reroot takes a path or an open file, not a {type(source).__name__}")
        opened = Source(source, reading)
        if opened.format not in ("newick", "nexus"):
            raise InputError(
                f"reroot needs Newick or Nexus, not {opened.format}; if it is, give --format newick"
            )
        document = Document(opened)
        converting = nexus not in (None, document.is_nexus)
        trees = [_tree_text(document, i, reading, converting) for i in range(len(document.entries))]
    if converting:
        return _as_nexus(document, trees) if nexus else b"".join(tree + b";\n" for tree in trees)

    parts, at = [], 0
    for entry, tree in zip(document.entries, trees, strict=True):
        parts += [document.text[at : entry.start], tree, b";"]
        at = entry.stop + 1
    return b"".join(parts) + (
        document.text[at:] if document.text[at:].endswith(b"\n") else document.text[at:] + b"\n"
    )


def _tree_text(document: Document, index: int, reading: Reading, converting: bool) -> bytes:
    tree = Rerooting(document, index, reading)
    tree.move_root()
    if converting:
        for v, name in enumerate(document.names(tree.entry)):
            if name and (document.is_nexus or _SPECIAL[True].search(name)):
                tree.rename(v, _quoted(name, nexus=not document.is_nexus))
    return tree.written()


def _quoted(name: str, nexus: bool) -> bytes:
    return ("'" + name.replace("'", "''") + "'" if _SPECIAL[nexus].search(name) else name).encode()


def _as_nexus(document: Document, trees: list[bytes]) -> bytes:
    taxa = {
        name: None
        for entry in document.entries
        for name, tip in zip(document.names(entry), document.tips(entry), strict=True)
        if tip and name
    }
    lines = [b"#NEXUS", b"BEGIN TAXA;", b"  DIMENSIONS NTAX=%d;" % len(taxa), b"  TAXLABELS"]
    lines += [b"    " + _quoted(name, nexus=True) for name in taxa]
    lines += [b"  ;", b"END;", b"BEGIN TREES;"]
    for number, tree in enumerate(trees, 1):
        rooted = b"" if tree.upper().startswith(b"[&R]") else b"[&R] "
        lines.append(b"  TREE tree%d = %b%b;" % (number, rooted, tree))
    return b"\n".join([*lines, b"END;\n"])
