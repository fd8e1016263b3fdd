"""The answers for one input, which is what an output is made from."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from .._model.errors import InputError
from .._model.forest import Forest
from .._model.network import Network
from .._model.origin import Origin
from .._model.words import count
from .._solve.questions import question_of, solved
from .._solve.solved import Solved
from .naming import has_names

if TYPE_CHECKING:
    from .._solve.forests.results import ForestResults


class Findings(NamedTuple):
    answers: Sequence[Solved]  # at least one; a tree that has no answer is left out
    trees: int  # how many pieces the input holds
    cycles: int = 0  # in all of them

    @property
    def origin(self) -> Origin:
        return self.answers[0].vertices.origin

    def origins(self) -> list[Origin]:
        """Results for single pieces may each bring names of their own."""
        answers = self.answers if isinstance(self.answers, list) else self.answers[:1]
        return list({id(one.vertices.origin): one.vertices.origin for one in answers}.values())

    @property
    def file(self) -> str:
        provenance = self.origin.provenance
        return "" if provenance is None else provenance.file

    @property
    def in_columns(self) -> "ForestResults | None":
        """The answers, if they were found for a whole forest at once, and can be shown so."""
        if isinstance(self.answers, list) or has_names(self.origin):
            return None
        return cast("ForestResults", self.answers)

    def identity(self, solved: Solved) -> dict[str, Any]:
        """The keys that say which tree a record is about."""
        if file := self.file:
            return {"file": file, "tree": solved.number}
        return {"tree": solved.number}


def _is_shared(forest: Forest, result: object) -> bool:
    return len(forest) == 1 or question_of(result).shares_budget


def findings_of(x: object, result: object) -> Findings:
    """From one result for all of `x`, or from a list with one for each of its pieces."""
    pieces: Sequence[object]
    if isinstance(x, Network) and isinstance(result, list):
        pieces = x.pieces()
    elif isinstance(x, Forest) and (isinstance(result, list | tuple) or not _is_shared(x, result)):
        pieces = x
    else:
        one = solved(x, result)
        return Findings([one], 1, one.arrays.cycles())
    if not isinstance(result, list | tuple) or len(result) != len(pieces):
        raise InputError(
            f"an input of {count(len(pieces), 'piece')} needs a list with a result for each, "
            "such as tc.solve_each(x, tc.center)"
        )
    if len({question_of(one).command for one in result}) > 1:
        raise InputError("the results answer different questions; give one kind at a time")
    answers = [solved(pieces[i], one, i) for i, one in enumerate(result)]
    return Findings(answers, len(pieces), sum(one.arrays.cycles() for one in answers))
