"""Answers as an Arrow table: a row for each vertex, or for each point of a curve."""

from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from .._model import arrow
from .._model.labels import Label, Labels, are_numbers
from .._model.numbers import Indices
from .._model.origin import Origin
from .._solve.service import Service
from .._solve.solved import Solved
from .caveats import caveats_of, full_network, terms_of
from .findings import Findings
from .gain import before_of
from .json_lines import units_of
from .loads import crowding
from .name_columns import id_column, matrix_site_columns, named_streets, site_columns, street_names
from .naming import has_names
from .pairs import as_pairs, repeated_text, sides_of_rows
from .routes import route_columns

_OF_VERTICES = ("label", "site", "nearest")  # These columns hold ids until the end.
# These come after all others.
_WITH_CAPACITY = ("load", "capacity", "nearest", "detour", "fullest", "diverted")
_LAST = b"last columns"
_ALONG_A_ROUTE = ("step", "along", "route_street")
_NEWEST = ("site_id", "site_name", "site_street", "before")


def as_table(findings: Findings, keep_integers: bool = False, every_gap: bool = False) -> pa.Table:
    """Labels become text, unless they are all integers and `keep_integers` is set.

    With `every_gap`, an answer that could have a `gap` has that column even where it is proven.
    """
    if findings.answers[0].answer.matrix is not None:
        return _matrices(findings, keep_integers)
    if (results := findings.in_columns) is not None:
        whole, tree = results.whole, results.trees.tree_of.astype(np.int64)
        order = np.argsort(tree << 32 | whole.vertices.all_ids(), kind="stable")
        parts, sizes = [_served_columns(whole, results.service(), order)], [len(order)]
        findings = findings._replace(answers=[whole])
    else:
        parts = [_columns(solved) for solved in findings.answers]
        sizes = [len(next(iter(part.values()))) for part in parts]
        tree = np.repeat([solved.number for solved in findings.answers], sizes)
    columns = {"tree": arrow.from_numpy(tree)}
    labels = findings.origin.labels
    for name in parts[0]:
        values = _joined(parts, name)
        if name == "route_street":
            columns[name] = named_streets(findings.origin, values)
            continue
        is_index = name in (*_OF_VERTICES, "step")
        is_none = values < 0 if is_index else values == np.inf  # out of all reach
        if name not in _OF_VERTICES:
            column = arrow.from_numpy(values)
        elif keep_integers and are_numbers(labels):
            column = arrow.from_numpy(labels.array(values.clip(min=0)))
        else:
            column = _as_text(labels, values.clip(min=0))
        columns[name] = arrow.with_nulls(column, is_none)
    columns |= _caveat_columns(findings, sizes, every_gap)
    if "label" in columns:
        ids = _joined(parts, "label")
        columns |= _place_columns(findings.origin, ids, keep_integers)
    if findings.origin.units:
        units = [units_of(solved) for solved in findings.answers]
        for key in ("unit", "cost_unit", "demand_unit"):
            if any(key in own for own in units):
                columns[key] = _repeated([own.get(key, "") for own in units], sizes)
    if findings.answers[0].answer.curve is not None and "optimal" in columns:
        reasons = (one.answer.fields["stopped"] for one in findings.answers)
        columns["stopped"] = arrow.from_strings([reason or "" for own in reasons for reason in own])
    if "label" in columns and (streets := street_names(findings.origin)) is not None:
        columns["street"] = streets.take(arrow.from_numpy(_joined(parts, "label")))
    if "site" in columns and "step" not in columns and any(map(has_names, findings.origins())):
        columns |= site_columns(findings, [part["site"] for part in parts], keep_integers)
    if findings.answers[0].answer.curve is not None:
        columns |= _before_column(findings, sizes)
    last = *_ALONG_A_ROUTE, *findings.answers[0].answer.last_keys, *_NEWEST
    later = {name: columns.pop(name) for name in (*_WITH_CAPACITY, *last) if name in columns}
    table = _with_terms(pa.Table.from_arrays(list(columns.values()), list(columns)), findings)
    for name, column in later.items():
        table = table.append_column(name, column)
    return table.replace_schema_metadata({_LAST: " ".join(last)})


def _before_column(findings: Findings, sizes: list[int]) -> dict[str, pa.Array]:
    """For a trade-off: the value with no new site, where there are existing ones."""
    values = np.repeat(np.array(list(map(before_of, findings.answers)), np.float64), sizes)
    if np.isnan(values).all():
        return {}
    return {"before": arrow.with_nulls(arrow.from_numpy(values), ~np.isfinite(values))}


def last_columns(table: pa.Table) -> list[str]:
    """Those that stay behind all others, also where the tables of several inputs are joined."""
    return list((table.schema.metadata or {}).get(_LAST, b"").decode().split())


def _with_terms(table: pa.Table, findings: Findings) -> pa.Table:
    for key, words in terms_of(findings.answers[0]).items():
        table = table.append_column(key, repeated_text(words, table.num_rows))
    return table


def _matrices(findings: Findings, keep_integers: bool) -> pa.Table:
    """Only where an input lists several trees does a column tell them apart."""
    tables = []
    for solved in findings.answers:
        assert solved.answer.matrix is not None
        table = as_pairs(*solved.answer.matrix, keep_integers)
        if findings.trees > 1:
            numbers = arrow.from_numpy(np.full(len(table), solved.number))
            table = table.add_column(0, "tree", numbers)
        tables.append(table)
    table = _with_terms(pa.concat_tables(tables, promote_options="default"), findings)
    matrix = findings.answers[0].answer.matrix
    if findings.origin.own_names and findings.trees == 1 and matrix is not None:
        for name, column in matrix_site_columns(*matrix, keep_integers).items():
            table = table.append_column(name, column)
    return table.replace_schema_metadata({_LAST: " ".join(_NEWEST)})


def decoded(table: pa.Table) -> pa.Table:
    """With plain values in place of dictionaries."""
    return table.cast(plain_schema(table.schema))


def plain_schema(schema: pa.Schema) -> pa.Schema:
    return pa.schema(
        field.with_type(field.type.value_type) if pa.types.is_dictionary(field.type) else field
        for field in schema
    )


def _as_text(labels: Labels, ids: Indices) -> pa.Array:
    """Few sites serve many vertices, so each of those is spelled once."""
    if len(ids) < 10_000 or len(np.unique(ids[:1000])) > 500:
        return labels.text(ids)
    is_used = np.zeros(len(labels), bool)
    is_used[ids] = True
    rank = np.cumsum(is_used, dtype=np.int32)[ids] - 1
    return labels.text(np.flatnonzero(is_used)).take(arrow.from_numpy(rank))


def _joined(parts: list[dict[str, NDArray[Any]]], name: str) -> NDArray[Any]:
    return parts[0][name] if len(parts) == 1 else np.concatenate([part[name] for part in parts])


def _caveat_columns(findings: Findings, sizes: list[int], every_gap: bool) -> dict[str, pa.Array]:
    answers, columns = findings.answers, {}
    stated = [solved.answer.gap for solved in answers]
    if any(stated) or (every_gap and "optimal" in answers[0].answer.fields):
        gaps = [
            np.broadcast_to(0.0 if gap is None else gap.size, size)
            for gap, size in zip(stated, sizes, strict=True)
        ]
        columns["gap"] = arrow.from_numpy(np.concatenate(gaps))
        if (places := answers[0].answer.places) is not None and places.shape == "route":
            # Even without a gap, a shorter route may be as good.
            columns["optimal"] = arrow.from_numpy(np.repeat([not gap for gap in stated], sizes))
    if findings.origin.dropped is not None:
        columns["note"] = _repeated(["; ".join(caveats_of(solved)) for solved in answers], sizes)
    return columns


def _repeated(texts: list[str], sizes: list[int]) -> pa.Array:
    return arrow.from_strings(texts).take(arrow.from_numpy(np.repeat(np.arange(len(sizes)), sizes)))


def _place_columns(origin: Origin, ids: Indices, keep_integers: bool) -> dict[str, pa.Array]:
    columns = {}
    for axis, name in enumerate("xy"):
        if origin.geometry is not None:
            values = origin.geometry.xy[ids, axis]
            columns[name] = arrow.with_nulls(arrow.from_numpy(values), np.isnan(values))
    if origin.attach == "line":
        points = [origin.attached.get(v) for v in ids.tolist()]
        columns["kind"] = pa.array([point and point.kind for point in points], arrow.TEXT)
        columns["id"] = id_column([point and point.id for point in points], keep_integers)
    return columns


def with_file(table: pa.Table, file: str) -> pa.Table:
    """With a first column that tells the rows of several inputs apart."""
    names = arrow.from_strings([file]).take(arrow.from_numpy(np.zeros(table.num_rows, np.int32)))
    return table.add_column(0, "file", names)


def _columns(solved: Solved) -> dict[str, NDArray[Any]]:
    vertices, answer = solved.vertices, solved.answer
    if answer.curve is not None:
        return _curve_columns(solved, len(answer.curve.budget.values))
    if answer.by_position is not None:
        return {"label": vertices.all_ids(), **answer.by_position}
    order = vertices.order()
    if answer.places is None:
        return {"label": vertices.ids_of(order), **(answer.by_vertex or {})}
    return _served_columns(solved, solved.service(), order)


def _curve_columns(solved: Solved, points: int) -> dict[str, NDArray[Any]]:
    fields = solved.answer.fields
    columns = {key: np.array(values) for key, values in fields.items() if key != "stopped"}
    if known := crowding(solved):
        unknown = np.full((points - len(known), 2), np.inf)
        columns["fullest"], columns["diverted"] = np.concatenate((known, unknown)).T.copy()
    return columns


def _served_columns(solved: Solved, service: Service, order: Indices) -> dict[str, NDArray[Any]]:
    vertices, answer = solved.vertices, solved.answer
    assert answer.places is not None
    chosen = np.zeros(len(service.site), bool)
    chosen[service.chosen] = True
    distance = service.distance[order]
    cost = service.cost
    columns: dict[str, NDArray[Any]] = {
        "label": vertices.ids_of(order),
        "chosen": chosen[order],
        "site": np.where(distance < np.inf, vertices.ids_of(service.site[order]), -1),
        "distance": distance,
        "cost": distance if cost is service.distance else cost[order],
    }
    if solved.is_matrix:  # Its rows are customers, which are not chosen.
        del columns["chosen"]
    if answer.places.reach is not None:
        columns["covered"] = service.is_covered(answer.places.reach)[order]
    if vertices.origin.dropped is not None:
        columns["network_cost"] = solved.service(full_network(solved)).cost[order]
    if answer.places.shape == "route":
        columns |= {name: own[order] for name, own in route_columns(solved, service).items()}
    if service.filling is not None:
        load, capacity, nearest, detour, least = service.filling
        site = service.site[order]
        columns["load"] = np.where(distance < np.inf, load[site], np.inf)
        columns["capacity"] = np.where(distance < np.inf, capacity[site], np.inf)
        columns["nearest"] = np.where(least[order] < np.inf, vertices.ids_of(nearest[order]), -1)
        columns["detour"] = detour[order]
    return columns


def label_columns(findings: Findings) -> dict[str, list[Label]]:
    """The table's columns of labels, as the user's own values."""
    if (matrix := findings.answers[0].answer.matrix) is not None:
        arrays, vertices = matrix
        sides = sides_of_rows(arrays) if len(findings.answers) == 1 else {}
        return {name: list(vertices.names(positions)) for name, positions in sides.items()}
    parts, found = [_columns(solved) for solved in findings.answers], {}
    for name in filter(parts[0].__contains__, _OF_VERTICES):
        ids = _joined(parts, name)
        labels = findings.origin.labels.take(ids.clip(min=0))
        found[name] = [label if v >= 0 else None for v, label in zip(ids, labels, strict=True)]
    return found
