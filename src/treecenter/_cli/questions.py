"""From a command's arguments to a call of its solver."""

from argparse import Namespace
from collections.abc import Callable
from dataclasses import fields
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .._errors import InputError, listing, quote
from .._formats import names
from .._formats.reading import NUMBERS, Options, Reading
from .._formats.source import Located, Source
from .._inputs import read_vertices
from .._labels import Label
from .._load import Loaded, checked_options
from .._numbers import Mask
from .._solvers.center import absolute_center, center, jordan_center
from .._solvers.distances import assign, diameter, eccentricity
from .._solvers.median import median, path_median
from .._solvers.route import path_center
from .._solvers.sites import cover, k_center
from .._solvers.tradeoff import tradeoff
from .._tree import Tree


class Canonical(NamedTuple):
    c: Any
    labels: tuple[Label, ...]


def reading_options(given: Namespace) -> Options:
    stated = {
        field.name: getattr(given, field.name)
        for field in fields(Options)
        if hasattr(given, field.name)
    }
    if getattr(given, "hops", False):
        stated["ignore"] = ("length", "offset", "demand")
    if stated.get("header") is not None:
        stated["header"] = stated["header"] == "yes"
    if stated.get("vertices") not in (None, "-"):
        stated["vertices"] = Located(given.vertices, given.folder)
    return checked_options(stated)


def solver(given: Namespace, loaded: Loaded) -> Callable[[Tree], Any]:
    """The command's question, to be asked of each tree."""
    marks = {
        name: _marked(tokens, "sites" if name == "given" else name, loaded, given.folder)
        for name in ("candidates", "existing", "given")
        if (tokens := getattr(given, name, None))
    }

    def sites(tree: Tree) -> dict[str, Any]:
        """The labels that each option names within this tree."""
        ids = tree._id(np.arange(len(tree)))
        return {name: tree._names(np.flatnonzero(mark[ids])) for name, mark in marks.items()}

    solvers: dict[str, Callable[[Tree], Any]] = {
        "center": jordan_center if given.hops and not given.tips else center,
        "absolute-center": absolute_center,
        "path-center": lambda tree: path_center(tree, given.max_length),
        "median": median,
        "path-median": path_median,
        "k-center": lambda tree: k_center(tree, given.k, **sites(tree)),
        "cover": lambda tree: cover(tree, given.radius, **sites(tree)),
        "assign": lambda tree: assign(tree, sites(tree)["given"]),
        "tradeoff": lambda tree: tradeoff(
            tree, given.sites, route=given.route, points=given.points, **sites(tree)
        ),
        "diameter": diameter,
        "eccentricity": eccentricity,
        "canonical": lambda tree: Canonical(*tree.canonical()),
    }
    return solvers[given.command]


def _marked(tokens: list[str], option: str, loaded: Loaded, folder: Path) -> Mask:
    """Flag the ids that an option names. A token is a label, a file, or labels with commas."""
    from .. import _arrow

    labels = loaded.network.labels.text()

    def known(wanted: list[str]) -> list[bool]:
        return list(_arrow.find_labels(_arrow.from_strings(wanted), labels) >= 0)

    wanted: list[str] = []
    for token, is_label in zip(tokens, known(tokens), strict=True):
        if is_label:
            wanted.append(token)
        elif len(token) < 255 and (folder / token).exists():
            wanted += _listed_in(Located(token, folder), known, loaded)
        else:
            wanted += [part.strip() for part in token.split(",") if part.strip()]
    if unknown := [label for label, found in zip(wanted, known(wanted), strict=True) if not found]:
        raise InputError(
            f"--{option}: there is no vertex or file {listing(unknown, limit=5)}; "
            f"the labels look like {quote(labels[0].as_py())}, and a file's header must be 'id'"
        )
    return _arrow.find_labels(labels, _arrow.from_strings(wanted)) >= 0


def _listed_in(
    path: Located, known: Callable[[list[str]], list[bool]], loaded: Loaded
) -> list[str]:
    """A label on each line; or a table's ids, or the vertices nearest to a layer's points."""
    _, network, main = loaded
    reading = Reading(Options(encoding=main.options.encoding, ignore=NUMBERS), path.shown)
    with reading.naming_errors():
        source = Source(path, reading)
        if source.format in ("csv", "tsv", "edgelist"):
            lines = [line.strip() for line in source.utf8().decode().splitlines() if line.strip()]
            found = known(lines)
            if any(found) or not any(mark in "".join(lines) for mark in ',;\t"'):
                rows = [
                    (line, ok)
                    for line, ok in zip(lines, found, strict=True)
                    if ok or line[0] != "#"
                ]
                titled = rows and not rows[0][1] and names.candidates([rows[0][0]], "id")
                return [line.strip('"') if not ok else line for line, ok in rows[bool(titled) :]]
            if len(lines) == 1:
                return [part.strip() for part in lines[0].split(",")]
    vertices = read_vertices(path, network, reading)
    if vertices.stray:
        raise InputError(f"{path.shown}: {vertices.stray}")
    main.warnings += reading.warnings
    return [str(label) for label in network.labels.take(vertices.ids)]
