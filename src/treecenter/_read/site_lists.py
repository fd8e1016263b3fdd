"""The vertices that a user names in words: by labels, or by files that list them."""

import os
from itertools import compress
from pathlib import Path
from typing import Any

import numpy as np

from .._model import arrow
from .._model.errors import InputError
from .._model.numbers import Indices, Mask
from .._model.words import listing, quote
from .._solve.entry import Option
from .columns import names
from .dispatch import opened
from .edge_list import EdgeList
from .files.input_file import Located
from .options import NUMBERS, Options
from .reading import Reading
from .vertex_data import read_vertices

KINDS = {"candidates": "candidate", "existing": "existing", "vertices": "site"}  # by keyword


def named_by(
    tokens: list[str], option: Option, edges: EdgeList, reading: Reading, folder: Path
) -> Indices:
    """The ids that an option names. A token is a label, a file, or labels with commas."""
    wanted: list[str] = []
    ids = []
    for token, is_label in zip(tokens, _known(tokens, edges.labels.text()), strict=True):
        path = Located(token, folder)
        if is_label:
            wanted.append(token)
        elif os.path.exists(path) or os.fspath(path) in reading.streams:  # noqa: PTH110
            ids.append(listed_in(path, path.shown, option.keyword, edges, reading))
        else:
            wanted += [part.strip() for part in token.split(",") if part.strip()]
    return np.concatenate([*ids, _with_labels(wanted, edges, option.flag)])


def _with_labels(wanted: list[str], edges: EdgeList, where: str) -> Indices:
    labels = edges.labels.text()
    if unknown := list(compress(wanted, ~_known(wanted, labels))):
        raise InputError(
            f"{where}: there is no vertex or file {listing(unknown, limit=5)}; "
            f"the labels look like {quote(labels[0].as_py())}, and a file's header must be 'id'"
        )
    return np.flatnonzero(arrow.find_labels(labels, arrow.from_strings(wanted)) >= 0)


def _known(wanted: list[str], labels: arrow.Array) -> Mask:
    return arrow.find_labels(arrow.from_strings(wanted), labels) >= 0


def listed_in(source: Any, name: str, keyword: str, edges: EdgeList, main: Reading) -> Indices:
    """A label on each line; or a table's ids, or the vertices for a layer's points."""
    given = main.options
    options = Options(encoding=given.encoding, ignore=NUMBERS, attach=given.attach)
    reading = Reading(options, name, warnings=main.warnings, paths=main.paths, streams=main.streams)
    with reading.naming_errors():
        file, format = opened(source, reading)
        is_text = format.name in ("csv", "tsv", "edgelist") and b"POINT" not in file.data[:4096]
        bare = _bare_list(file.utf8().decode(), edges.labels.text()) if is_text else None
    if bare is not None:
        return _with_labels(bare, edges, name)
    vertices = read_vertices(file, edges, reading, KINDS[keyword])
    if vertices.stray:
        raise InputError(f"{name}: {vertices.stray}")
    main.used.update({role: where for role, where in reading.used.items() if "ids" in role})
    return vertices.ids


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
