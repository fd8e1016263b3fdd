"""Answers as an Arrow table: a row for each vertex, or for each point of a curve."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from .._model import arrow
from .._model.labels import are_numbers
from .._solve.solved import Solved
from .findings import Findings

_OF_VERTICES = ("label", "site")  # These columns hold ids until the end.


def as_table(
    findings: Findings, keep_integers: bool = False, every_column: bool = False
) -> pa.Table:
    """Labels become text, unless they are all integers and `keep_integers` is set.

    With `every_column`, the columns depend on the question alone, so that inputs can share a file.
    """
    parts = [_columns(solved) for solved in findings.answers]
    sizes = [len(next(iter(part.values()))) for part in parts]
    numbers = [solved.number for solved in findings.answers]
    columns = {"tree": arrow.from_numpy(np.repeat(numbers, sizes))}
    labels = findings.origin.labels
    for name in parts[0]:
        values = np.concatenate([part[name] for part in parts])
        is_none = values < 0 if name in _OF_VERTICES else values == np.inf  # out of all reach
        if name not in _OF_VERTICES:
            column = arrow.from_numpy(values)
        elif keep_integers and are_numbers(labels):
            column = arrow.from_numpy(labels.array(values.clip(min=0)))
        else:
            column = labels.text(values.clip(min=0))
        if is_none.any():
            column = pc.if_else(
                arrow.from_numpy(is_none), pa.nulls(len(column), column.type), column
            )
        columns[name] = column
    columns |= _caveat_columns(findings, sizes, every_column)
    return pa.Table.from_arrays(list(columns.values()), list(columns))


def _caveat_columns(
    findings: Findings, sizes: list[int], every_column: bool
) -> dict[str, pa.Array]:
    answers, columns = findings.answers, {}
    doubts = [solved.answer.doubt for solved in answers]
    if any(doubts) or (every_column and "optimal" in answers[0].answer.fields):
        gaps = [
            np.broadcast_to(0.0 if doubt is None else doubt.gap, size)
            for doubt, size in zip(doubts, sizes, strict=True)
        ]
        columns["gap"] = arrow.from_numpy(np.concatenate(gaps))
    if findings.origin.dropped is not None:
        notes = arrow.from_strings(["; ".join(solved.caveats()) for solved in answers])
        columns["note"] = notes.take(arrow.from_numpy(np.repeat(np.arange(len(sizes)), sizes)))
    return columns


def with_file(table: pa.Table, file: str) -> pa.Table:
    """With a first column that tells the rows of several inputs apart."""
    names = arrow.from_strings([file]).take(arrow.from_numpy(np.zeros(table.num_rows, np.int32)))
    return table.add_column(0, "file", names)


def _columns(solved: Solved) -> dict[str, NDArray[Any]]:
    vertices, answer = solved.vertices, solved.answer
    if answer.curve is not None:
        return {key: np.array(values) for key, values in answer.fields.items()}
    if answer.by_position is not None:
        return {"label": vertices.all_ids(), **answer.by_position}
    order = vertices.order()
    if answer.places is None:
        return {"label": vertices.ids_of(order), **(answer.by_vertex or {})}
    service = solved.service()
    chosen = np.zeros(len(order), bool)
    chosen[service.chosen] = True
    distance = service.distance[order]
    columns: dict[str, NDArray[Any]] = {
        "label": vertices.ids_of(order),
        "chosen": chosen[order],
        "site": np.where(distance < np.inf, vertices.ids_of(service.site[order]), -1),
        "distance": distance,
        "cost": service.cost[order],
    }
    if answer.places.reach is not None:
        columns["covered"] = service.is_covered(answer.places.reach)[order]
    if vertices.origin.dropped is not None:
        columns["network_cost"] = solved.service(solved.full_network()).cost[order]
    return columns
