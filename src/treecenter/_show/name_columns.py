"""The columns of a table that name things: streets, and the sites' own ids and names."""

import numpy as np
import pyarrow as pa

from .._model import arrow
from .._model.labels import Label
from .._model.matrices.arrays import MatrixArrays
from .._model.numbers import Indices
from .._model.origin import Origin
from .._model.vertices import Vertices
from .findings import Findings
from .naming import Called, Naming


def site_columns(
    findings: Findings, sites: list[Indices], keep_integers: bool
) -> dict[str, pa.Array]:
    """What each row's site is called. `sites` has their ids for each answer, with -1 for none."""
    called: list[Called] = []
    numbers = []
    for solved, own in zip(findings.answers, sites, strict=True):
        naming, ids = Naming(solved.arrays, solved.vertices), solved.vertices.all_ids()
        positions = np.flatnonzero(np.isin(ids, own))
        positions = positions[np.argsort(ids[positions])]
        numbers.append(np.where(own < 0, -1, len(called) + np.searchsorted(ids[positions], own)))
        called += map(naming.of, positions.tolist())
    number = np.concatenate(numbers)
    rows = arrow.with_nulls(arrow.from_numpy(number.clip(min=0)), number < 0)
    columns = _called_columns(called, findings.origins(), keep_integers)
    return {name: column.take(rows) for name, column in columns.items()}


def _called_columns(
    called: list[Called], origins: list[Origin], keep_integers: bool
) -> dict[str, pa.Array]:
    """Only those that this input has something for."""
    columns, geometry = {}, origins[0].geometry
    own = [one for origin in origins for one in origin.own_names.values()]
    if any(one.id is not None for one in own):
        columns["site_id"] = id_column([one.id for one in called], keep_integers)
    if any(one.name for one in own):
        columns["site_name"] = pa.array([one.name for one in called], arrow.TEXT)
    if geometry is not None and geometry.streets is not None:
        columns["site_street"] = pa.array([one.street for one in called], arrow.TEXT)
    return columns


def id_column(ids: list[Label], keep_integers: bool) -> pa.Array:
    fit = (one is None or (isinstance(one, int) and abs(one) < 2**63) for one in ids)
    if keep_integers and all(fit):
        return pa.array(ids, pa.int64())
    return pa.array([None if one is None else str(one) for one in ids], arrow.TEXT)


def street_names(origin: Origin) -> pa.Array | None:
    """By id: the name of a street that the vertex lies on, where one has a name."""
    geometry = origin.geometry
    if geometry is None or geometry.lines is None or not geometry.is_extract:
        return None
    streets = geometry.streets
    assert streets is not None
    is_named = np.array(list(map(bool, streets.name)))[streets.of_line]
    street = np.full(len(geometry.xy), -1)
    for end in geometry.lines[:2]:
        np.maximum.at(street, end[is_named], streets.of_line[is_named])
    return named_streets(origin, street)


def named_streets(origin: Origin, street: Indices) -> pa.Array:
    """Null for -1, and for a street without a name."""
    assert origin.geometry is not None and origin.geometry.streets is not None
    names = [*origin.geometry.streets.name, ""]
    street = np.where(street < 0, len(names) - 1, street)
    is_unnamed = ~np.array(list(map(bool, names)))[street]
    return arrow.with_nulls(arrow.from_strings(names).take(arrow.from_numpy(street)), is_unnamed)


def matrix_site_columns(
    arrays: MatrixArrays, vertices: Vertices, keep_integers: bool
) -> dict[str, pa.Array]:
    """For a row for each pair, site after site."""
    called = list(map(Naming(arrays, vertices).of, arrays.sites.tolist()))
    rows = arrow.from_numpy(np.repeat(np.arange(len(called), dtype=np.int32), arrays.customers))
    columns = _called_columns(called, [vertices.origin], keep_integers)
    return {name: pa.DictionaryArray.from_arrays(rows, own) for name, own in columns.items()}
