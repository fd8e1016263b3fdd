"""Results in words, for reports and for the titles of pictures."""

import re

import numpy as np

from . import _results as results
from ._errors import count
from ._tree import Tree

_CONTROL = re.compile(
    "[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def printable(value: object, limit: int | None = None) -> str:
    """A user's text, with control characters spelled out so that nothing acts on them."""
    text = _CONTROL.sub(lambda match: ascii(match[0])[1:-1], str(value))
    return text if limit is None or len(text) <= limit else text[: limit - 3] + "..."


def number(value: float, digits: int = 7) -> str:
    if 10 ** (digits - 1) <= value < 1e15:
        return f"{value:,.0f}"
    return f"{value:,.{digits}g}"


def distance_word(tree: Tree) -> str:
    return "number of edges" if tree._length is None else "distance"


def cost_words(tree: Tree) -> str:
    """What a vertex's cost is made of in this tree."""
    words = distance_word(tree)
    if tree._offset is not None:
        words = f"offset + {words}"
    if is_weighted(tree):
        words = f"demand x ({words})" if tree._offset is not None else f"demand x {words}"
    return words


def is_weighted(tree: Tree) -> bool:
    return tree._demand is not None and not np.isin(tree._demand, (0, 1)).all()


def name_of(result: object) -> str:
    if isinstance(result, results.Sites):
        return count(len(result.vertices), "new site" if result.existing else "site")
    names: dict[type, str] = {
        results.JordanCenter: "Jordan center",
        results.AbsoluteCenter: "Absolute center",
        results.PathCenter: "Path center",
        results.PathMedian: "Path median",
        results.Assignment: "Given sites",
    }
    return names.get(type(result), type(result).__name__)


def measure_of(tree: Tree, result: object) -> tuple[str, float]:
    """What a result's value measures, such as 'largest distance to the route', and the value."""
    cost = "number of edges" if isinstance(result, results.JordanCenter) else cost_words(tree)
    if isinstance(result, results.Diameter):
        return "longest path" + (
            "" if tree._offset is None else ", with its ends' offsets"
        ), result.length
    if isinstance(result, results.Median):
        return f"summed {cost} to the median", result.total
    if isinstance(result, results.PathMedian):
        return f"summed {cost} to the route", result.total
    if isinstance(result, results.PathCenter):
        return f"largest {cost} to the route", result.radius
    if isinstance(result, results.Sites | results.Assignment):
        return f"largest {cost} to the nearest site", result.radius
    assert isinstance(result, results.Center | results.AbsoluteCenter)
    return f"largest {cost} to the center", result.radius
