"""`CostMatrix`, from each kind of object."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse

import treecenter as tc
from treecenter._model.matrices import building

INF = np.inf
COSTS = [[0, 4, INF], [2.5, INF, 1]]
ENTRIES = [0, 4, 2.5, 1], ([0, 0, 1, 1], [0, 1, 0, 2])


@pytest.mark.parametrize(
    "costs",
    [
        COSTS,
        [[-0.0, 4, None], [2.5, np.nan, 1]],
        np.asfortranarray(COSTS, np.float32),
        np.ma.masked_equal([[0, 4, -1], [2.5, -1, 1]], -1),
        pd.DataFrame([[0, 4, None], [2.5, None, 1]]).convert_dtypes(),
        *(scipy.sparse.coo_array(ENTRIES).asformat(kind) for kind in ("coo", "csr", "csc")),
        scipy.sparse.coo_array(([1, 0, 4, 2.5, 1], ([1, 0, 0, 1, 1], [2, 0, 1, 0, 2]))),
    ],
)
def test_every_kind_of_object(costs):
    for matrix in (tc.CostMatrix(costs), tc.load_matrix(costs)):
        assert matrix.to_numpy().tolist() == COSTS
        assert (matrix.customers, matrix.sites) == ((0, 1), (0, 1, 2))
        assert tc.center(matrix) == tc.Center((0,), 2.5, None)


def test_frames_keep_their_labels():
    frame = pd.DataFrame(COSTS, index=[(1, 2), (0, 0)], columns=[7, "x", 5])
    for matrix in (tc.CostMatrix(frame), tc.load_matrix(frame)):
        assert (matrix.customers, matrix.sites) == (((1, 2), (0, 0)), (7, "x", 5))
    columns = {"a": [1.0, 2.0], "b": [None, 3.0]}
    for table in (pa.table(columns), pl.DataFrame(columns)):
        matrix = tc.CostMatrix(table)
        assert (matrix.sites, matrix.to_numpy().tolist()) == (("a", "b"), [[1, INF], [2, 3]])


def test_a_frames_columns_are_not_mixed_up():
    frame = pd.DataFrame({"A": [9, 9], "B": [8, 8], "demand": [1, 2]})
    with pytest.warns(tc.InputWarning, match="'demand' is taken as a site.*load_matrix"):
        tc.CostMatrix(frame)
    with pytest.raises(tc.InputError, match="own labels in another order"):
        tc.CostMatrix(frame[["A", "B"]], sites=["B", "A"])
    assert tc.CostMatrix(frame[["A", "B"]], [1, 0], iter("xy")).sites == ("x", "y")


def test_the_two_sides_have_labels_of_their_own():
    matrix = tc.CostMatrix([[9, 1], [1, 5]], [2, 1], [1, 2], demand={1: 3, 2: 1}, offset={1: 10})
    assert tc.assign(matrix, [1]).cost.tolist() == [9, 33]
    assert tc.assign(matrix.replace(offset=None, demand=None), [1]).total == 10
    assert tc.to_arrow(matrix, tc.k_median(matrix, 2)).to_pylist()[0] == {
        "tree": 0, "label": 2, "site": 2, "distance": 1, "cost": 1,
    }  # fmt: skip


def test_it_shares_no_memory_with_its_caller():
    costs = np.array([[3.0, 1.0]])
    matrix = tc.CostMatrix(costs)
    assert costs.tolist() == [[3, 1]]
    costs[:] = matrix.to_numpy()[:] = 0
    assert matrix.to_numpy().tolist() == [[3, 1]]


def test_long_rows_are_sorted_in_blocks(monkeypatch):
    monkeypatch.setattr(building, "_BLOCK", 500)
    random = np.random.default_rng(0)
    costs = random.integers(0, 40, (30, 200)) * 10.0 ** random.integers(-200, 200, (30, 1))
    costs[random.random(costs.shape) < np.linspace(0, 0.9, 30)[:, None]] = INF
    matrix = tc.CostMatrix(costs)
    assert np.array_equal(matrix.to_numpy(), costs)
    assert np.array_equal(tc.assign(matrix, range(200)).site, costs.argmin(axis=1))


def test_a_sparse_matrix_stays_sparse():
    n = 200_000
    matrix = tc.CostMatrix(scipy.sparse.eye_array(n, format="csr"))
    assert tc.assign(matrix, range(n)).total == n


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([[1, 2], [3]],), "row 1 has 1 cost, but row 0 has 2"),
        (([[1, -2]], ["a"], ["x", "y"]), "customer 'a' from site 'y' is -2"),
        ((scipy.sparse.coo_array([[0, -INF]]),), "customer 0 from site 1 is -inf"),
        ((scipy.sparse.coo_array(([1, 2], ([0, 0], [0, 0]))),), "twice, as 1 and 2"),
        (([[1, "2"]],), "customer 0 from site 1 is '2'"),
        (([[True]],), "is True"),
        (([1, 2],), r"shape \(2,\)"),
        ((np.empty((0, 3)),), r"shape \(0, 3\)"),
        (("costs.csv",), "load_matrix"),
        (([[1, 2]], None, ["x"]), "sites has 1 label, but the costs have 2 columns"),
        (([[1], [2]], ["a", "a"]), "customer 'a' is listed twice"),
        (([[1e308]],), "overflow"),
    ],
)
def test_bad_costs(arguments, words):
    with pytest.raises(tc.InputError, match=words):
        tc.CostMatrix(*arguments)


def test_bad_labels_say_which_side():
    matrix = tc.CostMatrix([[1]], ["home"], ["depot"])
    with pytest.raises(tc.InputError, match="no site 'home'; that is a customer"):
        tc.k_median(matrix, 1, candidates=["home"])
    with pytest.raises(tc.InputError, match="no customer 'depot'"):
        matrix.replace(demand={"depot": 1})
    with pytest.raises(tc.InputError, match="no customer is served"):
        tc.center(matrix.replace(demand=[0]))


@pytest.mark.parametrize(
    "change",
    [
        {"start": [0, 5, 4]},
        {"site": [2, 3, 9, 2]},
        {"site": [0, 3, 4, 2]},
        {"length": [4, 0, 1, 2]},
    ],
)
def test_a_damaged_pickle(change):
    with pytest.raises(tc.InputError, match="damaged"):
        object.__new__(tc.CostMatrix).__setstate__(tc.CostMatrix(COSTS).__getstate__() | change)
