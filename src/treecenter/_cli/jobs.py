"""All the work on one file. It is the same here, in a worker process and on a cluster."""

import json
import os
from argparse import Namespace
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any

import numpy as np

from .._errors import InfeasibleError, InputError, MissingExtraError, count
from .._formats.reading import Reading
from .._formats.source import Located
from .._load import Loaded, describe_pieces, read
from .._reroot import rerooted, wants_nexus
from .._tree import Tree
from . import info, questions, records, report
from .arguments import JSON, MAPS, TABLES

_MOST_DRAWN = 200


@dataclass
class Outcome:
    file: str
    warnings: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    text: str = ""  # for standard output
    content: Any = None  # for -o: bytes, an Arrow table or a list of features
    drawn: list[tuple[int, Tree, Any]] = field(default_factory=list)  # for --plot
    trees: int = 0


def explain(error: Exception) -> str:
    """Any failure in one line. TREECENTER_DEBUG=1 lets an unforeseen one through instead."""
    if isinstance(error, InputError | InfeasibleError | MissingExtraError | OSError):
        return str(error)
    if isinstance(error, MemoryError):
        return "out of memory; split the input, or use fewer --jobs"
    if os.environ.get("TREECENTER_DEBUG"):
        raise error
    return (
        f"a fault in treecenter ({type(error).__name__}: {error}); "
        "please report it, with the output of TREECENTER_DEBUG=1"
    )


def work(file: str, given: Namespace) -> Outcome:
    name = "standard input" if file == "-" else file
    outcome = Outcome(file)
    try:
        reading = Reading(questions.reading_options(given), name, warnings=outcome.warnings)
        source = file if file == "-" else Located(file, given.folder)
        if given.command == "info":
            outcome.text = info.describe(source, reading, given.json)
        elif given.command == "reroot":
            outcome.content = rerooted(source, reading, wants_nexus(given.output))
        else:
            _solve(read(source, reading), given, outcome)
    except Exception as error:
        message = explain(error)
        named = message.startswith((name, getattr(given, "vertices", None) or name))
        outcome.errors.append(message if named else f"{name}: {message}")
    return outcome


def _solve(loaded: Loaded, given: Namespace, outcome: Outcome) -> None:
    forest, network, reading = loaded
    outcome.trees = len(forest)
    if len(forest) > 1 and not network.phylogeny:
        reading.warn(f"{describe_pieces(loaded)}; each is solved on its own")
    suffix = PurePath(given.output or "").suffix.lower()
    crs = records.map_crs(forest[0], suffix, reading) if suffix in MAPS else None
    solve, dropped = questions.solver(given, loaded), _dropped_by_tree(loaded)

    first: list[tuple[int, Tree, Any]] = []
    parts: list[Any] = []
    lines, numbers, failures = [], [], []
    for index, tree in enumerate(forest):
        try:
            result = solve(tree)
        except (InputError, InfeasibleError) as error:
            failures.append(f"{reading.name}{f', tree {index}' * (len(forest) > 1)}: {error}")
            continue
        if len(first) < _MOST_DRAWN:
            first.append((index, tree, result))
        if given.json or suffix in JSON:
            record = {"file": outcome.file, "tree": index, "size": len(tree)}
            record |= records.as_json(tree, result)
            if given.spanning_tree:
                record |= _spanning_note(dropped.get(index, []))
            lines.append(json.dumps(record) + "\n")
        if suffix in TABLES:
            parts.append(records.as_columns(tree, result))
            numbers.append(index)
        elif suffix in MAPS:
            parts += records.as_features(tree, result, crs, {"file": outcome.file, "tree": index})

    outcome.errors += failures[:10]
    if len(failures) > 10:
        outcome.errors.append(
            f"{reading.name}: and {count(len(failures) - 10, 'more tree')} without an answer"
        )
    if first:
        outcome.text = "".join(lines) if given.json else report.of_file(loaded, first, given)
        outcome.drawn = first if getattr(given, "plot", None) else []
        if suffix in TABLES:
            outcome.content = records.as_table(
                parts, numbers, outcome.file if given.several else None
            )
        else:
            outcome.content = parts or "".join(lines if suffix in JSON else []).encode() or None


def _dropped_by_tree(loaded: Loaded) -> dict[int, list[Any]]:
    forest, _, reading = loaded
    by_tree: dict[int, list[Any]] = {}
    if reading.dropped:
        tree_of = np.empty(forest._bounds[-1], np.int64)
        tree_of[forest._layout.ids] = np.repeat(np.arange(len(forest)), np.diff(forest._bounds))
        for index, edge in zip(tree_of[reading.dropped_at].tolist(), reading.dropped, strict=True):
            by_tree.setdefault(index, []).append(edge)
    return by_tree


def _spanning_note(dropped: list[Any]) -> dict[str, Any]:
    edges = [{"source": u, "target": v, "length": length} for u, v, length in dropped]
    note = {"note": "the answer holds for the minimum spanning tree alone"} if edges else {}
    return {"dropped_edges": edges} | note
