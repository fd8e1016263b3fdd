"""Answers as JSON: one object a line, for each tree."""

import json
from typing import Any

import numpy as np

from .._model.origin import Dropped
from .._model.vertices import Vertices
from .._solve.solved import Solved
from .findings import Findings

_ENCODER = json.JSONEncoder(default=lambda value: _plain(value))


def as_json_lines(findings: Findings) -> str:
    ending, lines = "}\n", []
    if (provenance := findings.origin.provenance) is not None:  # It is the same on every line.
        notes = {"read": provenance.read, "warnings": provenance.warnings}
        ending = f", {_ENCODER.encode(notes)[1:]}\n"
    for solved in findings.answers:
        record = findings.identity(solved)
        record["size"] = len(solved.arrays)
        record |= json_fields(solved)
        lines.append(_ENCODER.encode(record)[:-1] + ending)
    return "".join(lines)


def json_fields(solved: Solved) -> dict[str, Any]:
    vertices, answer = solved.vertices, solved.answer
    record = answer.fields
    if answer.by_vertex is not None:
        record = {"labels": vertices.names(vertices.order()), **answer.by_vertex, **record}
    if vertices.origin.dropped is not None:
        record = record | _spanning_note(vertices, vertices.origin.dropped)
    return record


def _spanning_note(vertices: Vertices, dropped: Dropped) -> dict[str, Any]:
    own, labels = dropped.beside(vertices.id_of(0)), vertices.origin.labels
    source, target = labels.take(dropped.source[own]), labels.take(dropped.target[own])
    edges = [
        {"source": u, "target": v, "length": length}
        for u, v, length in zip(source, target, dropped.length[own].tolist(), strict=True)
    ]
    if not edges:
        return {"dropped_edges": edges}
    return {"dropped_edges": edges, "note": "the answer holds for the minimum spanning tree alone"}


def _plain(value: object) -> object:
    """An array as a list, and a label of a type that JSON lacks as text."""
    return value.tolist() if isinstance(value, np.ndarray) else str(value)
