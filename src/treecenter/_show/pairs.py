"""A cost matrix as a long table: a row for each site and customer, site after site."""

from typing import Any

import numpy as np
import pyarrow as pa

from .._model import arrow
from .._model.labels import are_numbers
from .._model.matrices.arrays import MatrixArrays
from .._model.matrices.vertices import MatrixVertices
from .._model.numbers import Indices
from .sizes import check_writable


def sides_of_rows(arrays: MatrixArrays) -> dict[str, Indices]:
    """The positions in the two columns of labels."""
    sites, customers = arrays.sites.astype(np.int32), np.arange(arrays.customers, dtype=np.int32)
    check_writable(len(customers), len(sites))
    return {"site": np.repeat(sites, len(customers)), "customer": np.tile(customers, len(sites))}


def as_pairs(arrays: MatrixArrays, vertices: MatrixVertices, keep_integers: bool) -> pa.Table:
    """Columns that repeat their values are dictionaries, which take a fraction of the memory.

    A pair without a way has a row with no distance, so that no customer is lost.
    """
    labels, sides = vertices.origin.labels, sides_of_rows(arrays)
    names = labels.text()
    if keep_integers and are_numbers(labels):
        names = arrow.from_numpy(labels.array(vertices.all_ids()))
    columns = {name: _coded(positions, names) for name, positions in sides.items()}
    distance = arrays.between(vertices.order(), arrays.sites).T.ravel()
    columns["distance"] = arrow.with_nulls(arrow.from_numpy(distance), distance == np.inf)
    if arrays.has_demand():
        columns["demand"] = _coded(sides["customer"], arrow.from_numpy(arrays.demand))
    if arrays.offset is not None:
        columns["offset"] = _coded(sides["customer"], arrow.from_numpy(arrays.offset))
    for name, role in (("unit", "length"), ("demand_unit", "demand")):
        if (unit := vertices.origin.units.get(role)) and (role == "length" or role in columns):
            columns[name] = repeated_text(unit, len(distance))
    return pa.Table.from_arrays(list(columns.values()), list(columns))


def repeated_text(text: str, rows: int) -> arrow.Array:
    return _coded(np.zeros(rows, np.int8), arrow.from_strings([text]))


def _coded(indices: Any, values: arrow.Array) -> arrow.Array:
    return pa.DictionaryArray.from_arrays(arrow.from_numpy(indices), arrow.flat(values))
