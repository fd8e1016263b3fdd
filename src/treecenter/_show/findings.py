"""The answers for one input, which is what an output is made from."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from .._model.errors import InputError
from .._model.forest import Forest
from .._model.origin import Origin
from .._model.words import count
from .._solve.questions import question_of, solved
from .._solve.solved import Solved

if TYPE_CHECKING:
    from .._solve.forests.results import ForestResults


class Findings(NamedTuple):
    answers: Sequence[Solved]  # at least one; a tree that has no answer is left out
    trees: int  # how many pieces the input holds
    cycles: int = 0  # in all of them

    @property
    def origin(self) -> Origin:
        return self.answers[0].vertices.origin

    @property
    def file(self) -> str:
        provenance = self.origin.provenance
        return "" if provenance is None else provenance.file

    @property
    def in_columns(self) -> "ForestResults | None":
        """The answers, if they were found for a whole forest at once."""
        return None if isinstance(self.answers, list) else cast("ForestResults", self.answers)

    def identity(self, solved: Solved) -> dict[str, Any]:
        """The keys that say which tree a record is about."""
        if file := self.file:
            return {"file": file, "tree": solved.number}
        return {"tree": solved.number}


def _is_shared(forest: Forest, result: object) -> bool:
    return len(forest) == 1 or question_of(result).shares_budget


def findings_of(x: object, result: object) -> Findings:
    """From a tree and its result, or from a forest and one result for all or a list of them."""
    if not isinstance(x, Forest) or (
        not isinstance(result, list | tuple) and _is_shared(x, result)
    ):
        one = solved(x, result)
        return Findings([one], 1, one.arrays.cycles())
    if not isinstance(result, list | tuple) or len(result) != len(x):
        raise InputError(
            f"a forest of {count(len(x), 'tree')} needs a list with a result for each, "
            "such as [tc.center(tree) for tree in forest]"
        )
    if len({question_of(one).command for one in result}) > 1:
        raise InputError("the results answer different questions; give one kind at a time")
    return Findings([solved(x[i], one, i) for i, one in enumerate(result)], len(x))
