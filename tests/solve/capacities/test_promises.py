"""What a user may count on with capacities: errors that explain, limits, and known optima."""

import io
import os
import pickle
import signal
import threading
import warnings
from unittest.mock import patch

import numpy as np
import pandas as pd
import pytest
from processes import wait_for

import treecenter as tc
from treecenter._model import progress
from treecenter._solve.capacities.solver import Solver
from treecenter._solve.clock import Clock, LimitReachedError

DEMAND = {"a": 6, "b": 6, "c": 6, "d": 2}
LINE = tc.Tree.from_edges(list("abc"), list("bcd"), [1, 2, 4], demand=DEMAND)


def hard():
    """No proof comes soon, as the costs follow no geometry and 8 sites must be nearly full."""
    random = np.random.default_rng(0)
    demand = random.uniform(1, 2, 80)
    return tc.CostMatrix(random.random((80, 40)), demand=demand), demand.sum() / 8 * 1.001


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (
            lambda: tc.k_median(LINE, 2, capacity=8),
            "demand is 20, and 2 sites can hold 16; the least k that could do is 3",
        ),
        (
            lambda: tc.k_center(LINE, 1, existing=["a"], capacity=8),
            "1 new site and the existing can hold 16",
        ),
        (lambda: tc.tradeoff(LINE, 2, capacity=8), "the least k that could do is 3"),
        (lambda: tc.cover(LINE, 99, ["a", "b"], capacity=8), "all the sites together can hold 16"),
        (lambda: tc.assign(LINE, ["a"], capacity=19), "demand is 20, and these sites can hold 19"),
        (
            lambda: tc.k_median(LINE, 4, capacity=5),
            "demand of 6, is larger than any site, as are 2 more: the largest capacity is 5",
        ),
        (
            lambda: tc.k_median(LINE, 2, capacity=10),
            "no assignment fits: 2 sites can hold 20 .* least k that would do is 3",
        ),
        (lambda: tc.assign(LINE, ["a", "d"], capacity=10), "no assignment fits: these sites"),
        (
            lambda: tc.assign(LINE, ["a", "d"], capacity={"a": 11, "d": 9}),
            "hold 20, of which whole customers can fill 18",
        ),
        (
            lambda: tc.cover(LINE, 1, capacity=DEMAND | {"a": 5, "d": 9}),
            "'a', with a demand of 6, is larger than any site that can serve it within 1",
        ),
    ],
)
def test_an_impossible_request_says_why(ask, words):
    with pytest.raises(tc.InfeasibleError, match=words):
        ask()


def test_no_fit_in_time_is_another_error():
    with (
        patch.object(Clock, "check", side_effect=LimitReachedError("time")),
        pytest.raises(TimeoutError, match="no fit was found in time, though one may exist"),
    ):
        tc.assign(LINE, ["a", "d"], capacity=10)


@pytest.mark.parametrize(
    ("capacity", "words"),
    [
        ({"a": 20, "b": 20}, r"2 sites have no capacity: '[cd]', '[cd]'.*--candidates"),
        (pd.Series(DEMAND | {"c": None}), "1 site has no capacity: 'c'"),
        (DEMAND | {"e": 1}, "capacity: there is no vertex 'e'"),
        (DEMAND | {"a": -1}, "capacity of site 'a' is -1"),
        (DEMAND | {"a": "six"}, "give a real number"),
        (pd.Series([9] * 5, list("abcda")), "lists site 'a' twice"),
        ([9, 9, 9, 9], "a mapping by label"),
        ("beds", "names a column"),
        (-1, "not negative"),
        (np.nan, "not negative"),
        (True, "must be a number"),
    ],
)
def test_a_bad_capacity(capacity, words):
    with pytest.raises(tc.InputError, match=words):
        tc.k_median(LINE, 2, capacity=capacity)


def test_rounding_is_no_gain():
    costs = np.array([61.3, 162.3, 90.8, 8.6])[:, None] + [0, 0.1, 20_000]
    matrix = tc.CostMatrix(costs.round(1), demand=[2, 2, 2, 1])
    found = tc.assign(matrix, range(3), capacity={0: 2, 1: 2, 2: 7}, time_limit=5)
    assert found.optimal and found.total == pytest.approx(60_637.6)


def test_a_huge_customer_hides_no_others():
    matrix = tc.CostMatrix([[0, 9], [9, 0], [9, 0]], demand=[1e12, 30, 40])
    assert tc.max_cover(matrix, 1, 1, capacity=100).covered == 70


def test_no_site_opens_for_those_who_fit_nowhere():
    demand = {0: 0.06, 1: 0.06, 2: 0.04, 3: 0.06}
    network = tc.Network.from_edges([0, 2], [1, 3], [0.7, 0.1], demand=demand)
    found = tc.max_cover(network, 1, 2, [1, 2], [3], capacity={1: 0.02, 2: 0.05, 3: 0.05})
    assert (found.vertices, found.covered) == ((), 0.04)


def test_decimals_fill_a_site_in_steps():
    matrix = tc.CostMatrix(np.ones((25, 5)), demand=[0.2, 0.4] * 12 + [0.2])
    with pytest.raises(tc.InfeasibleError, match=r"7\.6, of which whole customers can fill 7\.2"):
        tc.k_median(matrix, 4, capacity=1.9)
    found = tc.max_cover(matrix, 4, 1, capacity=1.9)
    assert found.optimal and found.covered == pytest.approx(7.2)


def test_a_load_ties_by_the_types_of_demand_and_capacity():
    def assign(demand, capacity, kind=float):
        return tc.assign(
            tc.CostMatrix(np.ones((2, 1), kind), demand=demand), [0], capacity=capacity
        )

    assert assign([0.3, 0.4], {0: np.float32(0.7)}).optimal
    assert assign(np.float32([0.1, 0.2]), 0.3).optimal
    for demand in ([5e6 + 1.5, 5e6], [5e6 + 1 / 3, 5e6]):
        with pytest.raises(tc.InfeasibleError):
            assign(demand, 1e7, np.float32)


def test_full_sites_keep_compact_areas():
    random = np.random.default_rng(0)
    distance = np.abs(random.random((400, 1)) - [0.4, 0.6])
    matrix = tc.CostMatrix(distance, demand=random.integers(1, 200, 400))
    found = tc.max_cover(matrix, 2, 1, capacity=9000)
    served = found.assignment.distance[found.assignment.distance < np.inf]
    assert found.optimal and found.covered == 18_000 and np.quantile(served, 0.9) < 0.15


def test_a_route_has_no_capacity():
    with pytest.raises(tc.InputError, match="not with a route"):
        tc.tradeoff(LINE, route=True, capacity=3)


def test_an_answer_that_fits_needs_no_search():
    with patch.object(Solver, "_try_sites", side_effect=AssertionError):
        for solve in (tc.k_median, tc.k_center):
            assert solve(LINE, 2, capacity=12) == solve(LINE, 2)
        assert tc.cover(LINE, 12, capacity=20) == tc.cover(LINE, 12)
        assert tc.max_cover(LINE, 1, 1, capacity=12) == tc.max_cover(LINE, 1, 1)
        assert tc.assign(LINE, ["a", "c"], capacity=12).load == {"a": 12, "c": 8}


def test_one_mapping_serves_each_tree_of_a_forest():
    forest = tc.load_forest(io.StringIO("a,b,1\nb,c,1\nx,y,5"))
    found = tc.solve_each(forest, tc.k_center, 2, capacity={"a": 1, "b": 1, "c": 2, "x": 1, "y": 1})
    assert [one.radius for one in found] == [1, 0]


def test_a_pickle_keeps_the_assignment_and_the_real_demand():
    edges, table = "a,b,1\nb,c,2\nc,d,4", "id,demand\na,6\nb,6\nc,6\nd,2"
    tree = tc.load(io.StringIO(edges), vertices=io.StringIO(table), equal_demand=True)
    found = tc.k_median(tree, 3, capacity=8)
    stored_tree, stored = pickle.loads(pickle.dumps((tree, found)))
    assert tc.to_arrow(stored_tree, stored) == tc.to_arrow(tree, found)
    for same in (
        stored_tree,
        tc.cost_matrix(tree),
        pickle.loads(pickle.dumps(tc.cost_matrix(tree))),
    ):
        assert sorted(tc.k_median(same, 3, capacity=8).assignment.load.values()) == [6, 6, 8]
    assert sum(tc.k_median(tree.replace(demand=None), 3, capacity=8).assignment.load.values()) == 4


@pytest.mark.parametrize("limit", [0, 0.2])
def test_out_of_time_the_answer_fits_and_says_so(limit):
    matrix, capacity = hard()
    with pytest.warns(tc.UnprovenWarning, match="time ran out"):
        found = tc.k_median(matrix, 8, capacity=1.03 * capacity, time_limit=limit)
    own = found.assignment
    assert found.stopped == "time" and 0 < found.bound < found.total == own.total
    assert max(own.load.values()) <= 1.03 * capacity and set(own.site) == set(found.vertices)
    assert own.distance.tolist() == matrix.to_numpy()[range(80), own.site].tolist()


def test_a_tree_has_the_default_limit_too():
    with patch("treecenter._solve.clock.Clock", wraps=Clock) as made:
        tc.k_median(LINE, 2, capacity=12)
    assert made.call_args_list[0].args == (60,)


def test_progress_shows_and_ctrl_c_is_heard():
    def interrupt():
        wait_for(lambda: "with capacities, a gap of" in progress.current())
        os.kill(os.getpid(), signal.SIGINT)

    matrix, capacity = hard()
    progress.note("")
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        threading.Thread(target=interrupt, daemon=True).start()
        with pytest.raises(KeyboardInterrupt):
            tc.k_median(matrix, 8, capacity=capacity)
    finally:
        signal.signal(signal.SIGINT, before)


@pytest.mark.parametrize(
    "name", ["pmedcap1", "pmedcap7", "pmedcap11", "pmedcap16", "SJC1", "SJC3b"]
)
def test_published_optima(data, name):
    points = pd.read_csv(data / "matrices/capacitated.points.csv").query("name == @name")
    _, k, capacity, total = (
        pd.read_csv(data / "matrices/capacitated.optima.csv").query("name == @name").iloc[0]
    )
    xy, demand = points[["x", "y"]].to_numpy(float), points.demand.to_numpy()
    distance = np.linalg.norm(xy[:, None] - xy, axis=2)
    distance = np.floor(distance) if name.startswith("pmedcap") else distance
    found = tc.k_median(
        tc.CostMatrix(distance / demand[:, None], demand=demand), k, capacity=capacity
    )
    assert found.optimal and found.total == pytest.approx(total, abs=0.01)


def test_the_schools(data, run):
    journeys, places = (data / f"matrices/schools.{name}.csv" for name in ("journeys", "places"))
    flags = (
        "--matrix",
        "-k10",
        "--source=school",
        "--target=student",
        "--candidates",
        places,
        "--json",
    )
    with warnings.catch_warnings(action="error"):
        (record,) = run("k-median", journeys, *flags, "--capacity", "places").records
    assert (record["total"], record["optimal"], record["warnings"]) == (687, True, [])
    assert all(site["load"] <= site["capacity"] for site in record["loads"])
    assert len(record["diverted"]) == 1
    assert run("k-median", journeys, *flags).records[0]["total"] == 686
