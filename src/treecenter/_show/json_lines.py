"""Answers as JSON: one object a line, for each tree. A key never moves before an older one."""

import json
import math
from contextlib import suppress
from json.encoder import encode_basestring_ascii
from typing import TYPE_CHECKING, Any

import numpy as np

from .._model.matrices.arrays import MatrixArrays
from .._model.origin import Dropped
from .._model.vertices import Vertices
from .._solve.solved import Solved
from .caveats import SPANNING_NOTE, terms_of, true_values
from .findings import Findings
from .gain import is_before_proven, places_of
from .loads import filling_fields
from .naming import Naming, has_names
from .routes import stretches
from .sizes import check_writable
from .wording import Wording

if TYPE_CHECKING:
    from .._solve.forests.results import ForestResults

_ENCODER = json.JSONEncoder(default=lambda value: _plain(value))
_LATER = (
    "z",
    "read",
    "warnings",
    "optimal",
    "bound",
    "pieces",
    "cycles",
    "gap",
    "on_network",
    "unit",
    "cost_unit",
    "demand_unit",
    "unused",
    "stopped",
    "travel",
    "credit",
    "loads",
    "diverted",
    "turned_away",
)
_LAST = ("streets", "before", "before_optimal", "places")  # after a question's own last keys


def as_json_lines(findings: Findings) -> str:
    if findings.in_columns is not None:
        return _from_columns(findings, findings.in_columns)
    return "".join([_ENCODER.encode(_record(findings, one)) + "\n" for one in findings.answers])


def _record(findings: Findings, solved: Solved) -> dict[str, Any]:
    record = findings.identity(solved)
    arrays = solved.arrays
    record["size"] = arrays.customers if isinstance(arrays, MatrixArrays) else len(arrays)
    record |= json_fields(solved)
    if (provenance := findings.origin.provenance) is not None:
        record |= {"read": provenance.read, "warnings": provenance.warnings}
        record["unused"] = provenance.unused
    if findings.cycles:
        record["cycles"] = solved.arrays.cycles()
    for key in filter(record.__contains__, (*_LATER, *solved.answer.last_keys, *_LAST)):
        record[key] = record.pop(key)
    return record


def _from_columns(findings: Findings, results: "ForestResults") -> str:
    """The first tree's record is the pattern, in which only the columns change."""
    columns = results.columns(0, len(results))
    columns |= {"tree": list(range(len(results))), "size": np.diff(results.trees.bounds).tolist()}
    record = _record(findings, results[0]._replace(arrays=results.whole.arrays))
    del record["pieces"]
    pattern = ", ".join(
        f'"{key}": ' + ("%s" if key in columns else _ENCODER.encode(value).replace("%", "%%"))
        for key, value in record.items()
    )
    texts = (_encoded(columns[key]) for key in record if key in columns)
    return "".join(map(f"{{{pattern}}}\n".__mod__, zip(*texts, strict=True)))


def _encoded(column: list[Any]) -> list[str]:
    """Each value as the encoder would write it, without the cost of calling that for each."""
    if set(map(type, column)) <= {int, float}:
        return list(map(repr, column))
    with suppress(TypeError):  # Not all the labels are text.
        if isinstance(column[0], str):
            return list(map(encode_basestring_ascii, column))
        if set(map(type, column)) == {tuple}:
            return [f"[{', '.join(map(encode_basestring_ascii, own))}]" for own in column]
    return list(map(_ENCODER.encode, column))


def json_fields(solved: Solved) -> dict[str, Any]:
    vertices, answer = solved.vertices, solved.answer
    record = answer.fields
    if answer.matrix is not None:
        record = _matrix_fields(*answer.matrix)
    if answer.by_vertex is not None:
        record = {"labels": vertices.names(vertices.order()), **answer.by_vertex, **record}
    if (pieces := solved.arrays.piece_count()) > 1:
        record = record | {"pieces": pieces}
    if vertices.origin.units:
        record = record | units_of(solved)
    if answer.gap is not None:
        record = record | {"gap": answer.gap.size}
    if vertices.origin.dropped is not None:
        record = record | _spanning_note(vertices, vertices.origin.dropped)
        if values := true_values(solved):
            record["on_network"] = values
    if (streets := stretches(solved)) is not None:
        record = record | {"streets": [stretch._asdict() for stretch in streets]}
    record = record | terms_of(solved) | filling_fields(solved) | before_fields(solved)
    return record | _named_places(solved) if has_names(vertices.origin) else record


def before_fields(solved: Solved) -> dict[str, Any]:
    """Where that is known. `before` is None if the existing sites cannot serve everyone."""
    places = places_of(solved)
    if places is None or places.before is None:
        return {}
    fields: dict[str, Any] = {"before": None if places.before == math.inf else places.before}
    return fields if is_before_proven(solved) else fields | {"before_optimal": False}


def _named_places(solved: Solved) -> dict[str, Any]:
    """The own id, the name and the street of each site, or of a route's ends."""
    places, naming = solved.answer.places, Naming(solved.arrays, solved.vertices)
    if solved.answer.matrix is not None:
        naming = Naming(*solved.answer.matrix)
        roles = {"site": solved.answer.matrix[0].sites}
    elif places is None:
        return {}
    elif places.shape in ("route", "point"):
        ends = dict.fromkeys(places.labels[:1] + places.labels[-1:])
        roles = {"end": solved.vertices.find(ends, "the result")}
    else:
        listed = ("site", places.labels), ("existing", places.existing)
        roles = {role: solved.vertices.find(labels, "the result") for role, labels in listed}
    named = (
        {"role": role, **naming.of(v).as_record()}
        for role, own in roles.items()
        for v in own.tolist()
    )
    return {"places": list(named)}


def _matrix_fields(arrays: MatrixArrays, vertices: Vertices) -> dict[str, Any]:
    customers, sites = vertices.order(), arrays.sites
    check_writable(len(customers), len(sites), as_json=True)
    record: dict[str, Any] = {
        "customers": vertices.names(customers),
        "sites": vertices.names(sites),
    }
    record["costs"] = list(arrays.between(customers, sites))
    return record | {"demand": arrays.demand[customers], "offset": arrays.offsets[customers]}


def units_of(solved: Solved) -> dict[str, str]:
    """Those that are known: of lengths, of costs where that is another, and of demand."""
    wording = Wording(solved, is_stated=True)
    unit, cost = wording.unit("distance"), wording.unit("cost")
    units = {"unit": unit, "cost_unit": "" if cost == unit else cost}
    units["demand_unit"] = wording.unit("demand")
    return {key: value for key, value in units.items() if value}


def _spanning_note(vertices: Vertices, dropped: Dropped) -> dict[str, Any]:
    own, labels = dropped.among(vertices.all_ids()), vertices.origin.labels
    source, target = labels.take(dropped.source[own]), labels.take(dropped.target[own])
    edges = [
        {"source": u, "target": v, "length": length}
        for u, v, length in zip(source, target, dropped.length[own].tolist(), strict=True)
    ]
    if not edges:
        return {"dropped_edges": edges}
    return {"dropped_edges": edges, "note": SPANNING_NOTE}


def _plain(value: object) -> object:
    """An array as a list, and a label of a type that JSON lacks as text."""
    if not isinstance(value, np.ndarray):
        return str(value)
    if value.dtype.kind == "f" and np.isinf(value).any():  # Out of all reach.
        return [item if math.isfinite(item) else None for item in value.tolist()]
    return value.tolist()
