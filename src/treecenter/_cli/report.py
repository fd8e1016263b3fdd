"""Results for people: short, aligned, and safe to print."""

from argparse import Namespace
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from .. import _results as results
from .._errors import count
from .._formats.reading import Reading
from .._labels import Label
from .._load import Loaded
from .._tree import Tree
from .._wording import cost_words, distance_word, measure_of, number, printable
from .questions import Canonical

MOST_TREES = 10
_MOST_LABELS, _MOST_ROWS = 10, 20
_WHOLE = "--json or -o FILE gives all"

Rows = list[tuple[str, str]]


def block(heading: str, rows: Iterable[tuple[str, str]]) -> str:
    return "".join(
        [f"{printable(heading)}\n", *(f"  {name:<10} {printable(text)}\n" for name, text in rows)]
    )


def sources(reading: Reading, tips: bool = False) -> Rows:
    """Which columns were used."""
    used = dict(reading.used)
    rows = []
    for first, second in (("source", "target"), ("id", "parent")):
        if first in used and second in used:
            rows.append(("Edges", f"{used.pop(first)} to {used.pop(second)}"))
    rows.append(("Length", used.pop("length", "1 for each edge")))
    rows += [(role.capitalize(), where) for role, where in used.items()]
    return rows + [("Served", "the tips only")] * tips


def of_file(loaded: Loaded, answers: Sequence[tuple[int, Tree, Any]], given: Namespace) -> str:
    """`answers` are those of the first few trees."""
    forest, _, reading = loaded
    if len(forest) == 1:
        _, tree, result = answers[0]
        heading = f"{reading.name}: {count(len(tree), 'vertex', 'vertices')}"
        return block(heading, _answer(loaded, tree, result, given) + sources(reading, given.tips))
    text = block(f"{reading.name}: {count(len(forest), 'tree')}", sources(reading, given.tips))
    for index, tree, result in answers[:MOST_TREES]:
        text += block(
            f"Tree {index}: {count(len(tree), 'vertex', 'vertices')}",
            _answer(loaded, tree, result, given),
        )
    if len(forest) > MOST_TREES:
        text += f"... and {count(len(forest) - MOST_TREES, 'more tree')}; {_WHOLE}\n"
    return text


def _answer(loaded: Loaded, tree: Tree, result: Any, given: Namespace) -> Rows:
    def name(label: Label) -> str:
        describe, words = loaded.network.describe, None
        if describe is not None:
            words = describe(int(tree._id(tree._find([label], "the result"))[0]))
        return printable(label, 80) + (f" ({words})" if words else "")

    if isinstance(result, np.ndarray):
        return [
            ("Measured", f"the {distance_word(tree)} from each vertex to the farthest"),
            ("Range", f"{number(result.min())} to {number(result.max())}"),
            *_table(
                len(tree),
                ("Vertex", "eccentricity"),
                tree._names(tree._order()[:_MOST_ROWS]),
                result,
            ),
        ]
    if isinstance(result, Canonical):
        rest = f" ... ({_WHOLE})" * (len(tree) > 30)
        return [
            ("C", " ".join(map(str, result.c[:30])) + rest),
            ("Labels", ", ".join(map(str, result.labels[:30])) + rest),
        ]
    if isinstance(result, results.SitesTradeoff | results.RouteTradeoff):
        title, budget = (
            ("Sites", result.sites)
            if isinstance(result, results.SitesTradeoff)
            else ("Length", result.length)
        )
        table = [
            (number(x), number(radius)) for x, radius in zip(budget, result.radius, strict=True)
        ]
        rest_rows = [("...", _WHOLE)] * (len(table) > 60)
        return [
            (title, "radius"),
            *table[:60],
            *rest_rows,
            ("Minimized", f"the largest {cost_words(tree)}"),
        ]

    rows = _choice(result, name, given)
    for field in ("length", "radius", "diameter", "total"):
        if hasattr(result, field):
            rows.append(
                (
                    "Its length" if field == "length" else field.capitalize(),
                    number(getattr(result, field)),
                )
            )
    if isinstance(result, results.Assignment) and result.radius:
        rows.append(("Worst", name(tree._name(tree._order()[result.cost.argmax()]))))
    measure, _ = measure_of(tree, result)
    if given.command == "cover":
        return [
            *rows,
            (
                "Minimized",
                f"the number of new sites, keeping the {measure} within {number(given.radius)}",
            ),
        ]
    verb = "Measured" if isinstance(result, results.Diameter | results.Assignment) else "Minimized"
    budget_words = (
        ""
        if getattr(given, "max_length", None) is None
        else f", of length at most {number(given.max_length)}"
    )
    return [*rows, (verb, f"the {measure}{budget_words}")]


def _choice(result: Any, name: Callable[[Label], str], given: Namespace) -> Rows:
    """What was chosen."""

    def several(
        labels: Sequence[Label], glue: str = ", ", inner: Callable[[Label], str] = name
    ) -> str:
        long = len(labels) > _MOST_LABELS
        kept = [*labels[:3], *labels[-3:]] if long else labels
        shown = [(inner if 0 < i < len(kept) - 1 else name)(v) for i, v in enumerate(kept)]
        if not long:
            return glue.join(shown) or "none"
        return f"{glue.join([*shown[:3], '...', *shown[3:]])} ({len(labels):,} vertices; {_WHOLE})"

    if isinstance(result, results.Assignment):
        return [("Sites", several(list(dict.fromkeys(result.site.tolist()))))]
    if isinstance(result, results.AbsoluteCenter):
        inside = (
            f"{number(result.position)} from {name(result.source)} towards {name(result.target)}"
        )
        rows = [
            ("Point", f"at {name(result.source)}" if result.source == result.target else inside)
        ]
        return rows + _places([result.coordinates] if result.coordinates else None)
    if isinstance(result, results.Sites):
        rows = [("New sites", several(result.vertices)), *_places(result.coordinates)]
        if result.existing:
            rows.append(("Existing", several(result.existing)))
        if len(result.vertices) < getattr(given, "k", 0):
            enough = count(len(result.vertices), "new site")
            rows.append(
                ("Note", f"fewer than k = {given.k}: with {enough} the radius is already the best")
            )
        return rows
    if isinstance(result, results.Center | results.Median):
        tie = " (tied)" * (len(result.vertices) > 1)
        title = "Center" if isinstance(result, results.Center) else "Median"
        return [(title, several(result.vertices) + tie), *_places(result.coordinates)]

    # Of a route's inner vertices, the bare labels are enough.
    route = several(result.vertices, " - ", lambda label: printable(label, 80))
    rows = [("Path" if isinstance(result, results.Diameter) else "Route", route)]
    points = result.coordinates
    return rows + _places(points and points[:: max(len(points) - 1, 1)], " to ")


def _places(points: Sequence[tuple[float, float]] | None, glue: str = ", ") -> Rows:
    if not points or len(points) > 4:
        return []
    return [("At", glue.join(f"({x:.9g}, {y:.9g})" for x, y in points))]


def _table(size: int, titles: tuple[str, str], labels: Sequence[Label], values: Any) -> Rows:
    rows = [
        (printable(label, 40), number(value)) for label, value in zip(labels, values, strict=False)
    ]
    width = max(len(first) for first, _ in [titles, *rows])
    more = [("...", f"and {size - len(rows):,} more; {_WHOLE}")] * (size > len(rows))
    return [(first.ljust(width), second) for first, second in [titles, *rows]] + more
