"""The vertices that a user names in words: by labels, or by files that list them."""

import os
from itertools import compress
from pathlib import Path

from .._model import arrow
from .._model.errors import InputError
from .._model.numbers import Mask
from .._model.words import listing, quote
from .columns import names
from .dispatch import opened
from .files.input_file import Located
from .load import Loaded
from .options import NUMBERS, Options
from .reading import Reading
from .vertex_data import read_vertices


def marked(tokens: list[str], flag: str, loaded: Loaded, folder: Path) -> Mask:
    """Flag the ids that an option names. A token is a label, a file, or labels with commas."""
    labels = loaded.edges.labels.text()
    streams = loaded.reading.streams
    wanted: list[str] = []
    for token, is_label in zip(tokens, _known(tokens, labels), strict=True):
        if is_label:
            wanted.append(token)
        elif os.path.exists(path := Located(token, folder)) or os.fspath(path) in streams:  # noqa: PTH110
            wanted += _listed_in(path, labels, loaded)
        else:
            wanted += [part.strip() for part in token.split(",") if part.strip()]
    if unknown := list(compress(wanted, ~_known(wanted, labels))):
        raise InputError(
            f"{flag}: there is no vertex or file {listing(unknown, limit=5)}; "
            f"the labels look like {quote(labels[0].as_py())}, and a file's header must be 'id'"
        )
    return arrow.find_labels(labels, arrow.from_strings(wanted)) >= 0


def _known(wanted: list[str], labels: arrow.Array) -> Mask:
    return arrow.find_labels(arrow.from_strings(wanted), labels) >= 0


def _listed_in(path: Located, labels: arrow.Array, loaded: Loaded) -> list[str]:
    """A label on each line; or a table's ids, or the vertices nearest to a layer's points."""
    edges, main = loaded.edges, loaded.reading
    reading = Reading(Options(encoding=main.options.encoding, ignore=NUMBERS), path.shown)
    reading.paths, reading.streams = main.paths, main.streams
    with reading.naming_errors():
        file, format = opened(path, reading)
        is_text = format.name in ("csv", "tsv", "edgelist") and b"POINT" not in file.data[:4096]
        if is_text and (bare := _bare_list(file.utf8().decode(), labels)) is not None:
            return bare
    vertices = read_vertices(file, edges, reading)
    if vertices.stray:
        raise InputError(f"{path.shown}: {vertices.stray}")
    main.warnings += reading.warnings
    return [str(label) for label in edges.labels.take(vertices.ids)]


def _bare_list(text: str, labels: arrow.Array) -> list[str] | None:
    """The labels of a text that has one on each line, or all on one; None for a table."""
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    known = _known(lines, labels)
    if not known.any() and any(mark in "".join(lines) for mark in ',;\t"'):
        return [part.strip() for part in lines[0].split(",")] if len(lines) == 1 else None
    listed: list[str] = []
    is_first = True
    for line, is_label in zip(lines, known, strict=True):
        if is_label:
            listed.append(line)
        elif line.startswith("#"):
            continue
        elif not (is_first and names.candidates([line], "id")):
            listed.append(line.strip('"'))
        is_first = False
    return listed
