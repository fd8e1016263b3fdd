"""The paper's canonical representation."""

from typing import Any

import numpy as np

from ..._model.labels import Label
from ..._model.tree import make_tree
from ..answer import Answer
from ..arguments import Solvable, as_tree, open_one_piece
from ..entry import Asked, Question


def _canonical(x: Solvable) -> tuple[Any, tuple[Label, ...]]:
    arrays, vertices = open_one_piece(x)
    tree = as_tree(arrays, vertices, "the canonical representation")
    return make_tree(tree, vertices).canonical()


def _is_canonical(result: object) -> bool:
    return isinstance(result, tuple) and len(result) == 2 and isinstance(result[0], np.ndarray)


def _answer(result: tuple[Any, tuple[Label, ...]], asked: Asked) -> Answer:
    c, labels = result
    return Answer(
        "Canonical representation",
        {"c": c, "labels": labels},
        by_position={"vertex": np.arange(1, len(c) + 1), "c": c},
        sequences=(("C", " ", c), ("Labels", ", ", labels)),
    )


QUESTION = Question(
    "canonical",
    gives="the canonical representation C(1..M)",
    example="edges.csv --json",
    solve=_canonical,
    gave=_is_canonical,
    answer=_answer,
    has_map=False,
    has_picture=False,
)
