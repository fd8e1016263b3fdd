"""One module a question: its public solver, its words, and its entry."""

from ..._model.errors import InputError
from ..arguments import open_whole
from ..entry import Question
from ..solved import Solved
from . import (
    absolute_center,
    assign,
    canonical,
    center,
    cover,
    diameter,
    eccentricity,
    k_center,
    k_median,
    max_cover,
    median,
    path_center,
    path_median,
    tradeoff,
)

_IN_ORDER = (
    center,
    absolute_center,
    path_center,
    median,
    path_median,
    k_center,
    cover,
    k_median,
    max_cover,
    assign,
    tradeoff,
    diameter,
    eccentricity,
    canonical,
)
QUESTIONS: dict[str, Question] = {module.QUESTION.command: module.QUESTION for module in _IN_ORDER}


def question_of(result: object) -> Question:
    for question in QUESTIONS.values():
        if question.gave(result):
            return question
    raise InputError(f"a solver's result is needed, not {type(result).__name__}")


def solved(tree: object, result: object, number: int = 0) -> Solved:
    """Any solver's result, ready for any output."""
    arrays, vertices = open_whole(getattr(result, "solved_on", None) or tree)
    answer = question_of(result).answer(result, {})
    for values in (answer.by_vertex or answer.by_position or {}).values():
        if values.shape != (len(arrays),):
            raise InputError("the result has not one number for each vertex of this tree")
    return Solved(arrays, vertices, answer, number)
