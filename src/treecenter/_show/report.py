"""Answers for people: short, aligned, and safe to print."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from .._model.labels import Label
from .._model.matrices.arrays import MatrixArrays
from .._model.matrix import size_in_words
from .._model.networks.directed import DirectedArrays
from .._model.numbers import Floats
from .._model.vertices import Vertices
from .._model.words import count, listing, measure, number, printable
from .._solve import costs
from .._solve.answer import Places
from .._solve.solved import Solved
from .caveats import BEFORE_NOTE, SPANNING_NOTE, dropped_edges, travel_words, true_words
from .curve_rows import curve_rows
from .findings import Findings
from .gain import gain_words, is_before_proven
from .loads import filling_rows, load_words
from .naming import Naming, has_names
from .routes import stretch_words
from .wording import Wording

if TYPE_CHECKING:
    from .._model.results.info import Info

MOST_TREES = 10
_MOST_LABELS, _MOST_ROWS, _MOST_ITEMS, _MOST_POINTS = 10, 20, 30, 60
_WHOLE = "--json or -o FILE gives all"
_HEADINGS = {"length": "Its length"}  # 'Length' says where the lengths came from.

Rows: TypeAlias = list[tuple[str, str]]


def as_report(findings: Findings) -> str:
    provenance = findings.origin.provenance
    assert provenance is not None
    read = source_rows(provenance.used, provenance.unused)
    if provenance.tips and "served" not in provenance.used:
        read.append(("Served", "the tips only"))
    if findings.origin.credit:
        read.append(("Credit", findings.origin.credit))
    if findings.trees == 1:
        (solved,) = findings.answers
        return _block(f"{provenance.name}: {size_words(solved)}", answer_rows(solved) + read)

    noun, cycles = "tree", ""
    if findings.answers[0].arrays.travel is not None:
        noun = "piece"
    elif findings.cycles:
        noun, cycles = "piece", f", with {count(findings.cycles, 'cycle')}"
    text = _block(f"{provenance.name}: {count(findings.trees, noun)}{cycles}", read)
    for solved in findings.answers[:MOST_TREES]:
        text += _block(
            f"{noun.capitalize()} {solved.number}: {size_words(solved)}", answer_rows(solved)
        )
    if findings.trees > MOST_TREES:
        text += f"... and {count(findings.trees - MOST_TREES, f'more {noun}')}; {_WHOLE}\n"
    return text


def info_report(facts: "Info", gap: str, cycle: str, used: dict[str, str]) -> str:
    kind, cycles = "a tree", f"{facts.cycles:,}"
    if facts.cycles:
        kind, cycles = "not a tree", f"{cycles}; {cycle}"
    elif facts.pieces > 1:
        kind = "a forest"
    total = math.inf if facts.total_length is None else facts.total_length
    rows = [
        ("Vertices", f"{facts.size:,}"),
        ("Leaves", f"{facts.leaves:,}"),
        ("Edges", f"{facts.edges:,}, of total length {number(total)}"),
        ("Pieces", f"{facts.pieces:,}{gap}"),
        ("Cycles", cycles),
    ]
    if facts.arcs is not None:
        parts = count(facts.strong_parts or 0, "strongly connected part")
        kind, rows = "directed", [*rows, ("Arcs", f"{facts.arcs:,}, in {parts}")]
    rows.append(("Columns", listing(facts.columns, limit=40)))
    return _block(f"{facts.file}: {facts.format}, {kind}", rows + source_rows(used, facts.unused))


def _block(heading: str, rows: Rows) -> str:
    width = max([10, *(len(name) for name, _ in rows)])
    lines = [printable(heading), *(f"  {name:<{width}} {printable(text)}" for name, text in rows)]
    return "\n".join(lines) + "\n"


def size_words(solved: Solved) -> str:
    if isinstance(solved.arrays, MatrixArrays):
        return size_in_words(solved.arrays)
    words = count(len(solved.arrays), "vertex", "vertices")
    if (pieces := solved.arrays.piece_count()) > 1:
        words += f" in {pieces:,} pieces"
    if isinstance(solved.arrays, DirectedArrays):
        words += f", with {count(len(solved.arrays.source), 'arc')}"
    elif cycles := solved.arrays.cycles():
        words += f", with {count(cycles, 'cycle')}"
    return words


def source_rows(used: dict[str, str], unused: Sequence[str]) -> Rows:
    """Which columns were used, and which were not."""
    used, rows = dict(used), []
    for first, second in (("source", "target"), ("id", "parent"), ("id", "next")):
        if first in used and second in used:
            rows.append(("Edges", f"{used.pop(first)} to {used.pop(second)}"))
    rows.append(("Costs" if "sites" in used else "Length", used.pop("length", "1 for each edge")))
    rows += [(role.capitalize(), where) for role, where in used.items()]
    return [*rows, ("Unused", listing(unused, limit=40))] if unused else rows


def answer_rows(solved: Solved) -> Rows:
    answer, vertices = solved.answer, solved.vertices
    wording, naming = Wording(solved), Naming(solved.arrays, vertices)
    rows = [("Gain", gain)] if (gain := gain_words(solved)) else []
    rows += [_sequence(*sequence) for sequence in answer.sequences]
    if answer.matrix is not None:
        rows.append(("Matrix", size_in_words(answer.matrix[0])))
    if answer.curve is not None:
        rows += curve_rows(solved, _MOST_POINTS, _WHOLE)
    if answer.places is not None:
        rows += _places(answer.places, answer.fields.get("z"), solved, naming)
    if answer.note:
        rows.append(("Note", answer.note))
    if answer.places is not None and _has_ancestors(solved, answer.places):
        rows.append(("Note", "some sites are ancestors; --tip-sites chooses among the tips"))
    for key in answer.values:
        rows.append(
            (_HEADINGS.get(key, key.capitalize()), wording.measure(key, answer.fields[key]))
        )
        if key == "total":
            mean = answer.fields[key] / costs.total_demand(solved.counted)
            heading = "Mean trip" if wording.trip_noun() == "trip" else "Mean"
            rows.append((heading, wording.trip(mean, 4)))
    if "radius" in answer.values and solved.counted.is_weighted():
        rows.append(("Farthest", _farthest(solved)))
    if answer.names_worst:
        order = vertices.order()
        worst = order[solved.service().cost[order].argmax()]
        rows.append(("Worst", _customer(int(worst), vertices)))
    if answer.objective is not None:
        rows.append((answer.objective.verb, wording.words(answer.objective.words)))
    if solved.arrays.travel is not None:
        rows.append(("Travel", travel_words(solved)))
    if answer.gap is not None:
        rows.append(("Gap", answer.gap.words))
    if not is_before_proven(solved):
        rows.append(("Note", BEFORE_NOTE))
    if dropped := len(dropped_edges(solved)[0]):
        words = f"{SPANNING_NOTE}, without {count(dropped, 'edge')}"
        rows.append(("Note", words))
        if true := true_words(solved):
            rows.append(("True cost", true))
    if answer.by_vertex is not None and answer.places is None:
        for key, values in answer.by_vertex.items():
            rows += _listing(key, values, vertices, wording.unit(key))
    if answer.places is not None and answer.places.shape == "sites":
        rows += _site_rows(solved, answer.places, naming)
    return rows + _street_rows(solved)


def _street_rows(solved: Solved) -> Rows:
    streets = stretch_words(solved)
    rows = [("" if i else "Streets", words) for i, words in enumerate(streets[:_MOST_POINTS])]
    if len(streets) > _MOST_POINTS:
        rows.append(("...", f"and {len(streets) - _MOST_POINTS:,} more; {_WHOLE}"))
    return rows


def _farthest(solved: Solved) -> str:
    """Where demand weights the worst cost, the plain distance is a different figure."""
    service = solved.service()
    distance = np.where(service.arrays.demands > 0, service.distance, -1)
    name = _customer(int(distance.argmax()), solved.vertices)
    words = f"{name}, at {Wording(solved).measure('distance', distance.max())}"
    return f"{words}; --equal-demand goes by distance alone"


def _site_rows(solved: Solved, places: Places, naming: Naming) -> Rows:
    """The demand that each site serves, and its farthest customer."""
    service, rows = solved.service(places=places), []
    loads = service.loads(places.reach)
    wording = Wording(solved)
    for site, customers, demand, farthest in loads[:_MOST_ROWS]:
        label = naming.of(site).in_full()
        far_label = printable(solved.vertices.name(farthest), 40)
        served = count(customers, *(("customer",) if solved.is_matrix else ("vertex", "vertices")))
        if service.filling is not None:
            served = f"{load_words(solved, service, site)}, at {served}"
        elif wording.counted_noun():
            served = wording.amount(demand)
        elif service.arrays.is_weighted():
            served = f"{wording.measure('demand', demand, 4)} at {served}"
            if not wording.unit("demand"):
                served = f"a demand of {served}"
        if customers:
            distance = wording.measure("distance", service.distance[farthest], 4)
            served += f"; the farthest is {far_label}, at {distance}"
        rows.append(("Site", f"{label} serves {served}"))
    if len(loads) > _MOST_ROWS:
        rows.append(("...", f"and {len(loads) - _MOST_ROWS:,} more; -o FILE gives all"))
    return rows + filling_rows(solved, service, naming, places.reach, _WHOLE)


def _has_ancestors(solved: Solved, places: Places) -> bool:
    if not places.are_new or not solved.vertices.origin.phylogeny:
        return False
    chosen = solved.vertices.find(places.labels, "the result")
    return not solved.vertices.are_tips(solved.graph.degrees())[chosen].all()


def _customer(position: int, vertices: Vertices) -> str:
    text = printable(vertices.name(position), 80)
    if vertices.origin.phylogeny and (
        words := vertices.origin.labels.describe(vertices.id_of(position))
    ):
        text += f" ({words})"
    return text


def _name(label: Label, naming: Naming, in_full: bool = True) -> str:
    """Of a site. In short, it is the site's own name or id."""
    vertices = naming.vertices
    if not vertices.origin.phylogeny and not has_names(vertices.origin):
        return printable(label, 80)
    (position,) = vertices.find([label], "the result").tolist()
    if has_names(vertices.origin):
        called = naming.of(position)
        return called.in_full() if in_full else printable(called.name or called.id_or_label, 80)
    return _customer(position, vertices)


def _places(places: Places, z: Any, solved: Solved, naming: Naming) -> Rows:
    points: Sequence[tuple[float, ...]] = places.coordinates or ()
    if z is not None:
        points = [(*xy, height) for xy, height in zip(points, np.atleast_1d(z), strict=True)]
    glue, is_one_way = ", ", solved.arrays.travel is not None and len(places.labels) > 1
    if places.shape == "point":
        ends = [_name(label, naming) for label in places.labels]
        text = f"at {ends[0]}"
        if len(ends) == 2:
            way = Wording(solved).measure("position", places.position)
            text = f"{way} from {ends[0]} towards {ends[1]}"
    elif places.shape == "route":
        text, glue = _several(places.labels, naming, is_route=True, in_full=not is_one_way), " to "
        if len(points) > 2:
            points = (points[0], points[-1])
    else:
        text = _several(places.labels, naming, in_full=places.shape == "alternatives")
        if places.shape == "alternatives" and len(places.labels) > 1:
            text += " (tied)"

    rows = [(places.heading, text)]
    if 0 < len(points) <= 4:
        rows.append(("At", glue.join(map(_point, points))))
    if places.shape == "route" and is_one_way:
        first, last = (_name(places.labels[end], naming) for end in (0, -1))
        rows.append(("Runs", f"one way, from {first} to {last}"))
    if places.existing:
        rows.append(("Existing", _several(places.existing, naming)))
    return rows


def _point(point: tuple[float, ...]) -> str:
    return f"({', '.join(f'{value:.9g}' for value in point)})"


def _several(
    labels: Sequence[Label], naming: Naming, is_route: bool = False, in_full: bool = False
) -> str:
    is_long = len(labels) > _MOST_LABELS
    kept = [*labels[:3], *labels[-3:]] if is_long else labels
    shown = []
    for i, label in enumerate(kept):
        bare = is_route and 0 < i < len(kept) - 1  # Of a route, only the ends are described.
        shown.append(printable(label, 80) if bare else _name(label, naming, in_full))
    glue = " - " if is_route else ", "
    if is_long:
        noun = "vertices" if is_route else "in all"
        return f"{glue.join([*shown[:3], '...', *shown[3:]])} ({len(labels):,} {noun}; {_WHOLE})"
    return glue.join(shown) or "none"


def _sequence(heading: str, glue: str, items: Sequence[Any]) -> tuple[str, str]:
    text = glue.join(map(str, items[:_MOST_ITEMS]))
    if len(items) > _MOST_ITEMS:
        text += f" ... ({_WHOLE})"
    return heading, text


def _listing(key: str, values: Floats, vertices: Vertices, unit: str) -> Rows:
    labels = vertices.names(vertices.order()[:_MOST_ROWS])
    table = [("Vertex", key)]
    table += [(printable(label, 40), number(values[i])) for i, label in enumerate(labels)]
    width = max(len(first) for first, _ in table)
    rows = [("Range", f"{number(values.min())} to {measure(values.max(), unit)}")]
    rows += [(first.ljust(width), second) for first, second in table]
    if len(values) > len(labels):
        rows.append(("...", f"and {len(values) - len(labels):,} more; {_WHOLE}"))
    return rows
