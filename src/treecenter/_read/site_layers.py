"""Let the solvers take a layer of points wherever they take the labels of sites."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from inspect import signature
from typing import Any, ParamSpec, TypeVar

from .._model.errors import public
from .._solve.questions.assign import assign as _assign
from .._solve.questions.cover import cover as _cover
from .._solve.questions.k_center import k_center as _k_center
from .._solve.questions.k_median import k_median as _k_median
from .._solve.questions.max_cover import max_cover as _max_cover
from .._solve.questions.tradeoff import tradeoff as _tradeoff

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def _taking_layers(solve: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Where points become vertices, the result keeps the network that has them, for its outputs."""

    @wraps(solve)
    def solver(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        if not any(map(_may_be_layer, (*args[1:], *kwargs.values()))):
            return solve(*args, **kwargs)
        from .grown_network import with_labels

        call = signature(solve).bind(*args, **kwargs)
        layers = [name for name, value in call.arguments.items() if _may_be_layer(value)]
        grown = with_labels(call.arguments, layers)
        result: Any = solve(*call.args, **call.kwargs)
        if grown is not None:
            result = replace(result, solved_on=grown)
        return result  # type: ignore[no-any-return]

    return public(solver)


def _may_be_layer(value: object) -> bool:
    if isinstance(value, str):
        return "." in value and os.path.isfile(value)  # noqa: PTH113
    return isinstance(value, os.PathLike) or hasattr(value, "columns") or hasattr(value, "crs")


assign = _taking_layers(_assign)
cover = _taking_layers(_cover)
k_center = _taking_layers(_k_center)
k_median = _taking_layers(_k_median)
max_cover = _taking_layers(_max_cover)
tradeoff = _taking_layers(_tradeoff)
