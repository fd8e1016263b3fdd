"""`solve_each`: one question, for every tree of a forest."""

from collections.abc import Callable
from inspect import signature
from typing import Any, TypeVar

from .._model.errors import InputError
from .._model.forest import Forest
from .._model.network import Network
from .questions import COMMANDS, question_for

_Result = TypeVar("_Result")


def solve_each(
    x: Forest | Network, solver: Callable[..., _Result], /, *args: Any, **kwargs: Any
) -> list[_Result]:
    """A result for each tree of a forest, or for each piece of a network.

    This is `[solver(tree, *args, **kwargs) for tree in x]`, up to rounding and the choice among
    equally good answers. For many small trees it is far faster with `center`, `absolute_center`,
    `path_center`, `median` and `k_center`, which then sweep the whole forest at once.

    >>> import io
    >>> forest = tc.load_forest(io.StringIO("a,b,1\\nb,c,1\\nx,y,5"))
    >>> [sites.radius for sites in tc.solve_each(forest, tc.k_center, 1)]
    [1.0, 5.0]
    """
    if not isinstance(x, Forest | Network) or not callable(solver):
        raise InputError("give a Forest or a Network, and a solver: solve_each(forest, tc.center)")
    if isinstance(x, Network):
        return [solver(piece, *args, **kwargs) for piece in x.pieces()]
    from .forests.results import in_one_call

    for question in map(question_for, COMMANDS):
        if question.solve is solver:
            _, *asked = signature(solver).bind(x, *args, **kwargs).arguments.items()
            if (found := in_one_call(x, question, dict(asked))) is not None:
                return list(found.results(0, len(found)))
    return [solver(tree, *args, **kwargs) for tree in x]
