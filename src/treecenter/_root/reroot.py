"""`reroot`: a phylogeny file in, the same file with every tree rooted at its midpoint out."""

import gzip
import os
from pathlib import PurePath
from typing import Any, Literal

from .._model.errors import InputError
from .._read.files.input_file import name_of
from .._read.formats import format_by_extension
from .._read.options import Options
from .._read.reading import Reading, warning_in_python
from .._show.atomic import Destination
from .._show.outputs import IS_NEXUS


def reroot(
    source: Any,
    output: str | os.PathLike[str] | None = None,
    *,
    format: str | None = None,
    encoding: str | None = None,
    keep_on: Literal["node", "branch"] | None = None,
) -> str:
    """Root each tree of a Newick or Nexus file midway between its two farthest tips.

    Returns the new text, and writes it to `output` if that is given. The format stays the same
    unless the extension of `output` names one, as .nwk and .nex do. `source`, `format` and
    `encoding` are as in `load`.

    Tips, names, annotations and distances survive, and untouched lengths keep every digit.
    Support values and other data of a branch stay on their split. `keep_on` decides for data
    that could belong to the node or to the branch; with "branch", inner names go with the branch
    too. An unnamed old root with two children is dissolved. O(n), at any depth.

    >>> import io
    >>> tc.reroot(io.StringIO("(A:1,B:2,(C:1,D:9):3);"))
    '(((A:1,B:2):3,C:1):2,D:7);\\n'
    """
    from .file_text import rerooted

    reading = Reading(Options(format=format, encoding=encoding), name_of(source))
    with warning_in_python(reading):
        (text,) = rerooted(source, reading, [wants_nexus(output)], keep_on)
    if output is not None:
        write_trees(text, output, [source, *reading.paths])
    return text.decode()


def write_trees(text: bytes, path: str | os.PathLike[str], inputs: list[Any]) -> None:
    with Destination(path, inputs) as destination, destination.naming_errors():
        is_packed = os.fspath(path).lower().endswith(".gz")
        destination.draft.write_bytes(gzip.compress(text) if is_packed else text)


def wants_nexus(output: str | os.PathLike[str] | None) -> bool | None:
    if not isinstance(output, str | os.PathLike | None):
        raise InputError("output must be a path; for an open file, write the text that is returned")
    format = format_by_extension(os.fspath(output or ""))
    if format is not None and format.holds != "phylogeny":
        raise InputError(f"cannot write trees to {output}; use .nwk or .nex")
    return IS_NEXUS.get(PurePath(os.fspath(output or "").lower().removesuffix(".gz")).suffix)
