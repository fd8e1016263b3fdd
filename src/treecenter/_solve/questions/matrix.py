"""The cost matrix between sites and customers, for those who feed another model."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from ..._model.errors import InputError
from ..._model.labels import Label
from ..._model.matrices.arrays import AnyArrays, MatrixArrays, checked
from ..._model.matrices.building import assembled, from_table
from ..._model.matrices.vertices import MatrixVertices
from ..._model.matrix import CostMatrix, make_matrix, open_matrix
from ..._model.memory import BYTES_A_PAIR, check_table_fits
from ..._model.numbers import Floats, Indices, taken
from ..._model.origin import among
from ..._model.vertices import Vertices
from ..answer import Answer
from ..arguments import Costed, open_any, with_layers
from ..clock import UNLIMITED
from ..entry import TIP_SITES, Asked, Option, Question


def cost_matrix(
    x: Costed,
    sites: Iterable[Label] | None = None,
    customers: Iterable[Label] | None = None,
) -> CostMatrix:
    """The distances from `sites` to `customers`, in the order given, as a `CostMatrix`.

    By default every vertex is a site, and every vertex that is served is a customer. The costs are
    plain travel; the customers keep their offsets and demands beside them. So the questions have
    the same values on both. Time is one search for each site, or for each customer if those are
    fewer; many searches share their work. A matrix too large for memory raises `InputError` at
    once.

    >>> tree = tc.Tree.from_edges(["a", "b"], ["b", "c"], [2, 1])
    >>> tc.cost_matrix(tree, sites=["a", "c"]).to_numpy().tolist()
    [[0.0, 3.0], [2.0, 1.0], [3.0, 0.0]]
    """
    return _matrix(x, sites, customers)


def _matrix(
    x: Costed,
    candidates: Iterable[Label] | None = None,
    customers: Iterable[Label] | None = None,
    check_size: Callable[[int, int], None] | None = None,
) -> CostMatrix:
    """`check_size` hears the numbers of customers and sites before any search, and may raise."""
    grown, (sites, customers), _, names = with_layers(x, candidates=candidates, customers=customers)
    arrays, vertices = open_any(grown or x)
    vertices = vertices.with_own_names(names)
    rows, columns = _rows_and_columns(arrays, vertices, customers, sites)
    cure = "choose fewer, with --vertices and --candidates (Python: customers= and sites=)"
    check_table_fits(len(rows), len(columns), BYTES_A_PAIR, cure)
    if check_size is not None:
        check_size(len(rows), len(columns))

    origin, ids = vertices.origin, vertices.ids_of(np.concatenate((rows, columns)))
    labels = (origin.labels.in_order(own) for own in np.split(ids, [len(rows)]))
    pairs = from_table(_distances(arrays, rows, columns))
    matrix, own = assembled(pairs, next(labels), next(labels), arrays.tolerance)
    matrix = matrix.for_customers(taken(arrays.offset, rows), taken(arrays.demand, rows))
    matrix.travel = arrays.travel
    if (geometry := origin.geometry) is not None:
        xy, z = geometry.xy[ids], taken(geometry.z, ids)
        geometry = replace(geometry, xy=xy, z=z, lines=None, spare=geometry.spare[:0], streets=None)
    own.origin = own.origin._replace(
        geometry=geometry,
        provenance=origin.provenance,
        units=origin.units,
        credit=origin.credit,
        real_demand=taken(origin.real_demand, ids),
        own_names={
            len(rows) + i: own for i, own in among(origin.own_names, ids[len(rows) :]).items()
        },
    )
    return make_matrix(checked(matrix), own)


def _rows_and_columns(
    arrays: AnyArrays,
    vertices: Vertices,
    customers: Iterable[Label] | None,
    sites: Iterable[Label] | None,
) -> tuple[Indices, Indices]:
    rows = columns = vertices.order()
    rows, find = rows[arrays.demands[rows] > 0], vertices.find
    if isinstance(arrays, MatrixArrays) and isinstance(vertices, MatrixVertices):
        columns, find = arrays.sites, vertices.find_customers
    if customers is not None:
        rows = find(vertices.as_list(customers, "customers"), "customers")
    if sites is not None:
        columns = vertices.find(vertices.as_list(sites, "sites"), "sites")
    if not len(rows) or not len(columns):
        lacking = "site; name one" if len(rows) else "customer; give some vertex a demand"
        raise InputError(f"the matrix would have no {lacking}")
    return _without_repeats(rows), _without_repeats(columns)


def _without_repeats(positions: Indices) -> Indices:
    return positions[np.sort(np.unique(positions, return_index=True)[1])]


def _distances(arrays: AnyArrays, customers: Indices, sites: Indices) -> Floats:
    if isinstance(arrays, MatrixArrays):
        return arrays.between(customers, sites)
    from ..searches.many import Searches

    return Searches(arrays).table(sites, customers, UNLIMITED)


def _answer(result: CostMatrix, asked: Asked) -> Answer:
    return Answer("Cost matrix", {}, matrix=open_matrix(result))


QUESTION = Question(
    "matrix",
    gives="the cost matrix from the candidates to the customers, a row for each pair",
    example="roads.gpkg --vertices homes.csv --candidates depots.csv -o costs.parquet",
    solve=_matrix,
    gave=lambda result: isinstance(result, CostMatrix),
    answer=_answer,
    options=(
        Option("--candidates", "candidates", "labels", "the sites: labels, or a file of them"),
        TIP_SITES,
    ),
    shares_budget=True,
    takes_matrix=True,
    has_map=False,
    has_picture=False,
)
