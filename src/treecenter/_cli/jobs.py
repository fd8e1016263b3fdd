"""All the work on one file. It is the same here, in a worker process and on a cluster."""

import json
import os
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from .._model.errors import InfeasibleError, InputError, MissingExtraError
from .._model.numbers import Floats, Indices, Mask
from .._model.threads import limit_threads
from .._model.words import count
from .._read.files.input_file import Located
from .._read.load import describe_pieces, read_input
from .._read.reading import Reading
from .._show.findings import Findings
from .._show.json_lines import as_json_lines
from .._show.outputs import OUTPUTS, Target, suffix_of
from .._show.report import as_report, info_report
from .._solve.answer import fields_of
from .._solve.arguments import Costed, open_any
from .._solve.questions import question_for
from .arguments import overridden, site_tokens
from .input_flags import reading_options
from .solving import solve_parts


@dataclass
class Outcome:
    file: str
    warnings: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    text: str = ""  # for standard output
    parts: dict[str, Any] = field(default_factory=dict)  # for each file to write, by its path
    rerooted: list[bytes] = field(default_factory=list)  # for each -o, or for standard output
    paths: list[str] = field(default_factory=list)  # of the files that were read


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
    with limit_threads(given.threads):
        return _work(file, given)


def _work(file: str, given: Namespace) -> Outcome:
    name = "standard input" if file == "-" else file
    outcome = Outcome(file, overridden(given))
    try:
        reading = Reading(reading_options(given), name, warnings=outcome.warnings)
        reading.paths, reading.streams = outcome.paths, dict(given.streams)
        source = file if file == "-" else Located(file, given.folder)
        if given.command == "info":
            outcome.text = _describe(source, reading, given.json)
        elif given.command == "reroot":
            from .._root.file_text import rerooted
            from .._root.reroot import wants_nexus

            as_nexus = [wants_nexus(path) for path in given.output or [None]]
            outcome.rerooted = rerooted(source, reading, as_nexus, given.keep_on)
        else:
            _answer(_load(source, reading, given), reading, given, outcome)
    except Exception as error:
        message = explain(error)
        named = message.startswith((name, given.vertices or name))
        outcome.errors.append(message if named else f"{name}: {message}")
    return outcome


def _describe(source: Any, reading: Reading, as_json: bool) -> str:
    from .._read.info import survey

    facts, gap, cycle = survey(source, reading)
    if as_json:
        return json.dumps(fields_of(facts)) + "\n"
    return info_report(facts, gap, cycle, reading.used)


class _Input(NamedTuple):
    parts: Sequence[Costed]  # Each gets an answer of its own.
    marks: dict[str, Mask]  # for each option that names sites, a flag for each id
    capacity: Floats | None  # by id, where --capacity names a column
    cycles: int = 0


def _load(source: Any, reading: Reading, given: Namespace) -> _Input:
    sites = []
    for item, words in site_tokens(given).items():
        from .._read.placing.sites import SiteWords

        sites.append(SiteWords(item.keyword, item.flag, words, given.folder))
    if isinstance(column := given.asked.get("capacity"), str):
        reading.capacity = column
    if given.matrix:
        from .._read.matrices.assembly import read_matrix

        matrix, found, capacity = read_matrix(source, reading, sites)
        return _Input([matrix], _marks(found, len(open_any(matrix)[0])), capacity)
    loaded = read_input(source, reading, cycles_allowed=True, sites=sites)
    whole, pieces, edges, _, found, capacity = loaded
    # With direction, sites go by who reaches whom, and pieces are only one cause of that.
    is_one = given.together or edges.directed or (given.command == "matrix" and not edges.phylogeny)
    is_one = is_one or (given.keep_all and question_for(given.command).shares_budget)
    if len(pieces) > 1 and not edges.phylogeny:
        reading.warn(f"{describe_pieces(loaded)}; {_treatment(given, is_one)}")
    marks = _marks(found, len(edges.labels))
    return _Input([whole] if is_one else pieces, marks, capacity, getattr(whole, "cycles", 0))


def _marks(found: dict[str, Indices], size: int) -> dict[str, Mask]:
    return {keyword: np.bincount(ids, minlength=size) > 0 for keyword, ids in found.items()}


def _answer(read: _Input, reading: Reading, given: Namespace, outcome: Outcome) -> None:
    parts, marks, capacity, cycles = read
    answers, failures = solve_parts(parts, marks, capacity, reading, given)
    outcome.errors += failures[:10]
    if len(failures) > 10:
        more = count(len(failures) - 10, "more tree")
        outcome.errors.append(f"{reading.name}: and {more} without an answer")
    if not answers:
        return

    findings, rendered = Findings(answers, len(parts), cycles), {}
    for path in (*given.output, *given.plot):
        target = Target(suffix_of(path), reading.warn, given.several, given.tiles)
        rendered[path] = OUTPUTS[target.suffix].render(findings, target)
    outcome.text = as_json_lines(findings) if given.json else as_report(findings)
    outcome.parts = rendered


def _treatment(given: Namespace, is_one: bool) -> str:
    if given.command == "matrix":
        return "pairs from different ones have no distance"
    if is_one:
        return "they are solved together"
    if question_for(given.command).shares_budget and "route" not in given.asked:
        return "each is solved on its own; --together gives them one budget and one answer"
    return "each is solved on its own"
