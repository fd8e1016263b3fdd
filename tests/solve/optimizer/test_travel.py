"""A network and its matrix look alike to the optimizer, and rows never overstate a loss."""

import networkx as nx
import numpy as np
import pytest

import treecenter as tc
from treecenter._solve.arguments import open_any
from treecenter._solve.clock import UNLIMITED, Clock, LimitReachedError
from treecenter._solve.methods import methods_for
from treecenter._solve.optimizer import grouping
from treecenter._solve.optimizer.best import Best
from treecenter._solve.optimizer.covering import Covering
from treecenter._solve.optimizer.rows import Rows
from treecenter._solve.optimizer.sample import Sample
from treecenter._solve.optimizer.set_cover import without_dominated
from treecenter._solve.optimizer.tabulating import Tabulator

EDGES = np.array(nx.convert_node_labels_to_integers(nx.grid_2d_graph(7, 7)).edges).T
LENGTH = np.random.default_rng(0).integers(1, 1000, 84)
NETWORK = tc.Network.from_edges(*EDGES, LENGTH)
GRAPH = nx.Graph([(u, v, {"weight": w}) for u, v, w in zip(*EDGES, LENGTH, strict=True)])
DISTANCE = nx.floyd_warshall_numpy(GRAPH, range(49))


def problem_of(x, labels=range(49)):
    """Also the positions of all customers, and of the candidates."""
    arrays, vertices = open_any(x)
    sites = vertices.find(labels, "")
    problem = methods_for(arrays).several_sites(np.sort(sites), sites[:0]).problem
    return problem, vertices.order(), sites


@pytest.fixture(params=[NETWORK, tc.cost_matrix(NETWORK)], ids=["network", "matrix"])
def x(request):
    return request.param


def test_the_two_methods(x):
    labels = list(range(0, 49, 4))
    (_, travel), customers, sites = problem_of(x, labels)
    expected = DISTANCE[:, labels]
    distance, site = travel.nearest(sites)
    assert np.array_equal(distance[customers], expected.min(axis=1))
    assert np.array_equal(site[customers], sites[expected.argmin(axis=1)])
    start, _, distance = travel.around(customers, np.full(49, 900.0), 3, np.inf, UNLIMITED)
    for i, row in enumerate(np.sort(expected)):
        assert distance[start[i] : start[i + 1]].tolist() == row[row <= 900][:3].tolist()


def test_a_network_stops_at_its_room():
    (_, travel), customers, _ = problem_of(NETWORK)
    with pytest.raises(LimitReachedError) as stop:
        travel.around(customers, np.full(49, np.inf), 49, 100, UNLIMITED)
    assert stop.value.reason == "memory"


def test_long_passes_over_a_matrix_look_at_the_clock():
    class Brief(Clock):
        looks = 0

        def left(self):
            self.looks += 1
            return float(self.looks == 1)

    n = 2100  # Its pairs are just more than go between two looks.
    (_, travel), customers, _ = problem_of(tc.CostMatrix(np.ones((n, n))), range(n))
    everything = customers, np.full(n, np.inf), n, np.inf
    rows = Rows(*travel.around(*everything, UNLIMITED), np.full(n, 2.0), 2 * n)
    for work in (
        lambda: travel.around(*everything, Brief(1)),
        lambda: rows.narrowed(rows.cap, clock=Clock(0)),
        lambda: without_dominated(rows, Clock(0)),
    ):
        with pytest.raises(LimitReachedError):
            work()


def test_a_cover_of_a_full_matrix_samples_few_customers():
    points = np.random.default_rng(0).random((300, 2))
    matrix = tc.CostMatrix(np.linalg.norm(points[:, None] - points, axis=2))
    covering = Covering(problem_of(matrix, range(300))[0], np.zeros(0, np.int32))
    assert covering.fewest(0.4, UNLIMITED).stopped == "proof"
    assert 0 < len(covering.sample.rows.cap) < 100


def test_a_short_row_caps_the_loss_at_its_last_cost(x):
    problem, customers, sites = problem_of(x)
    best = Best(problem, None, sites[:1])
    table = Tabulator(problem, best).for_median(5, 1e9, UNLIMITED)
    expected = np.minimum(DISTANCE[:, [3, 40]].min(axis=1), np.sort(DISTANCE)[:, 4])
    row = np.searchsorted(best.customers, customers)
    assert table.is_cut and np.array_equal(table.rows.two_best(sites[[3, 40]])[1][row], expected)


def test_a_group_holds_near_customers():
    problem, customers, _ = problem_of(NETWORK)
    group = grouping.grouped(problem, customers, 9, UNLIMITED)
    assert set(group) == set(range(10))
    assert DISTANCE[group[:, None] == group].mean() < 0.45 * DISTANCE.mean()


def test_a_sample_has_the_costs_up_to_its_ceiling(x):
    problem, customers, _ = problem_of(x)
    sample = Sample(problem)
    sample.add(customers[[5, 30]], UNLIMITED)
    sample.lower_ceiling(1500)
    own = DISTANCE[[5, 30]]
    assert np.diff(sample.within(800).start).tolist() == (own <= 800).sum(axis=1).tolist()
    assert sample.next_cost(800) == own[own > 800].min() and sample.next_cost(1500) == np.inf
