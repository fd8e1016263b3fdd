"""Put the command's question to each part of one input."""

import warnings
from argparse import Namespace
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from .._model.errors import InfeasibleError, InputError, UnprovenWarning
from .._model.forest import Forest
from .._model.matrix import CostMatrix
from .._model.numbers import Floats, Mask
from .._read.reading import Reading
from .._show.outputs import JSON_LINES, suffix_of
from .._show.report import MOST_TREES
from .._show.sizes import check_writable
from .._solve.arguments import Costed, open_any
from .._solve.entry import Question
from .._solve.questions import question_for
from .._solve.solved import Solved


def solve_parts(
    parts: Sequence[Costed],
    marks: dict[str, Mask],
    capacity: Floats | None,
    reading: Reading,
    given: Namespace,
) -> tuple[Sequence[Solved], list[str]]:
    """The answer of each part that has one, and why the others have none."""
    question = question_for(given.command)
    if given.hops and not given.tips and question.solve_hops is not None:
        question = question._replace(solve=question.solve_hops, command="jordan-center")
    if isinstance(parts, Forest) and len(parts) > MOST_TREES and not marks:
        from .._solve.forests.results import in_one_call

        if (found := in_one_call(parts, question, given.asked)) is not None:
            return found, []
    # A report shows only the first few trees, but every tree is solved, for its errors.
    wanted = len(parts) if given.json or given.output or given.plot else MOST_TREES
    asked = dict(given.asked)
    if given.command == "matrix":
        suffixes = set(map(suffix_of, given.output))
        as_json = given.json or not suffixes.isdisjoint(JSON_LINES)
        asked["check_size"] = partial(check_writable, as_json=as_json, as_sheet=".xlsx" in suffixes)
    with warnings.catch_warnings(record=True, action="always", category=UnprovenWarning) as said:
        return _one_by_one(parts, question, asked, marks, capacity, wanted, reading, said)


def _one_by_one(
    parts: Sequence[Costed],
    question: Question,
    asked: dict[str, Any],
    marks: dict[str, Mask],
    capacity: Floats | None,
    wanted: int,
    reading: Reading,
    said: list[warnings.WarningMessage],
) -> tuple[list[Solved], list[str]]:
    """The solvers' warnings arrive in `said`, and are passed on under the name of their part."""
    answers: list[Solved] = []
    failures = []
    only_tips = asked.pop("tip_sites", False)

    def worded(message: object, number: int) -> str:
        words = str(message).replace("a longer time_limit", "a longer --time-limit")
        return f"{reading.name}{f', tree {number}' if len(parts) > 1 else ''}: {words}"

    for number, tree in enumerate(parts):
        arrays, vertices = open_any(tree)
        for keyword, mark in marks.items():
            asked[keyword] = vertices.names(np.flatnonzero(mark[vertices.all_ids()]))
        if capacity is not None:
            own = capacity[vertices.all_ids()]
            known = np.flatnonzero(~np.isnan(own))
            asked["capacity"] = dict(zip(vertices.names(known), own[known].tolist(), strict=True))
        if only_tips and not isinstance(tree, CostMatrix):
            tips = tree.tips
            asked["candidates"] = (
                set(tips).intersection(asked["candidates"]) if "candidates" in marks else tips
            )
        try:
            result = question.solve(tree, **asked)
        except (InputError, InfeasibleError, TimeoutError) as error:
            failures.append(worded(error, number))
            continue
        finally:
            reading.warnings += [worded(warning.message, number) for warning in said]
            said.clear()
        if len(answers) < wanted:
            answers.append(Solved(arrays, vertices, question.answer(result, asked), number))
    return answers, failures
