"""One module a question: its public solver, its words, and its entry."""

from importlib import import_module

from ..._model.errors import InputError
from ..arguments import open_any
from ..entry import Question
from ..solved import Solved

COMMANDS = (
    "center",
    "absolute-center",
    "path-center",
    "median",
    "path-median",
    "k-center",
    "cover",
    "k-median",
    "max-cover",
    "partial-cover",
    "assign",
    "tradeoff",
    "matrix",
    "diameter",
    "eccentricity",
    "canonical",
)


def question_for(command: str) -> Question:
    """Its module is imported only now, so that a command starts with its own alone."""
    question: Question = import_module(f".{command.replace('-', '_')}", __name__).QUESTION
    return question


def question_of(result: object) -> Question:
    for question in map(question_for, COMMANDS):
        if question.gave(result):
            return question
    raise InputError(f"a solver's result is needed, not {type(result).__name__}")


def solved(tree: object, result: object, number: int = 0) -> Solved:
    """Any solver's result, ready for any output."""
    arrays, vertices = open_any(getattr(result, "solved_on", None) or tree)
    answer = question_of(result).answer(result, {})
    vertices = vertices.with_own_names(getattr(result, "own_names", None))
    for values in (answer.by_vertex or answer.by_position or {}).values():
        if values.shape != (len(vertices.order()),):
            raise InputError("the result has not one number for each vertex of this tree")
    return Solved(arrays, vertices, answer, number)
