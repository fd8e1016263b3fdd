"""Every solver on networks with cycles, against enumeration and against all distances."""

import math
import pickle
import warnings
from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest
from definitions import Plain, exact
from enumeration import LIMITS, check_all, check_cover, close
from hypothesis import given
from hypothesis import strategies as st
from strategies import EXTREME, networks

import treecenter as tc
from treecenter._solve import clock
from treecenter._solve.optimizer import branch_and_bound as branching
from treecenter._solve.optimizer import tuning


def check_one_site(plain, network):
    found = tc.center(network)
    vertices, radius = plain.best_vertices(plain.worst)
    assert (set(found.vertices), found.radius) == (vertices, close(radius))
    assert found.diameter == close(plain.diameter())

    found = tc.median(network)
    vertices, total = plain.best_vertices(plain.total)
    assert (set(found.vertices), found.total) == (vertices, close(total))

    longest = tc.diameter(network)
    ends = longest.vertices[0], longest.vertices[-1]
    assert longest.length == close(plain.diameter())
    assert sum(plain.d(*step) for step in pairwise(longest.vertices)) == plain.d(*ends)
    assert tc.eccentricity(network).tolist() == [
        close(plain.eccentricity(v)) for v in plain.vertices
    ]
    assert tc.assign(network, ends).cost.tolist() == [
        close(plain.cost(v, ends)) for v in plain.vertices
    ]


def check_point(plain, network, rel=1e-9):
    point = tc.absolute_center(network)
    assert point.radius == close(plain.absolute_radius(), rel)
    return point


@given(networks())
def test_one_site(plain):
    network = pickle.loads(pickle.dumps(plain.network()))
    check_one_site(plain, network)
    point = check_point(plain, network)
    assert point.radius == close(plain.worst_at(point.source, point.target, point.position), 1e-9)
    assert max(tc.to_arrow(network, point)["cost"].to_pylist()) == close(point.radius, 1e-9)

    hops = Plain([(u, v, 1) for u, v, _ in plain.edges], size=plain.size)
    found = tc.jordan_center(network)
    assert (set(found.vertices), found.radius) == hops.best_vertices(hops.worst)
    assert found.diameter == hops.diameter()


@given(networks(6, EXTREME), st.integers(1, 3))
def test_extreme_numbers(plain, k):
    network, choices = plain.network(), list(combinations(plain.vertices, k))
    assert tc.center(network).radius == close(plain.best_vertices(plain.worst)[1], 3e-9)
    assert tc.median(network).total == close(plain.best_vertices(plain.total)[1], 3e-9)
    assert tc.diameter(network).length == close(plain.diameter(), 3e-9)
    assert tc.k_center(network, k).radius == close(min(map(plain.worst, choices)), 3e-9)
    assert tc.k_median(network, k).total == close(min(map(plain.total, choices)), 3e-9)


@given(networks(7, in_pieces=True), st.integers(1, 4), LIMITS, st.data())
def test_several_sites(plain, k, radius, data):
    vertex = st.sampled_from(plain.vertices)
    existing = data.draw(st.lists(vertex, unique=True, max_size=2))
    candidates = data.draw(st.none() | st.lists(vertex, unique=True, min_size=1))
    check_all(plain, plain.network(), k, radius, candidates, existing)
    check_cover(plain, plain.network(), radius, candidates, existing)


def made(graph, seed, lengths, demands=None, offsets=None):
    random = np.random.default_rng(seed)
    graph = nx.convert_node_labels_to_integers(graph)
    edges = [(u, v, random.choice(lengths).item()) for u, v in graph.edges]
    offset, demand = (x and random.choice(x, len(graph)).tolist() for x in (offsets, demands))
    return Plain(edges, offset, demand, size=len(graph))


def sun(n):
    graph = nx.cycle_graph(n)
    graph.add_edges_from((v, n + v) for v in range(0, n, 2))
    return graph


def theta(n):
    graph = nx.cycle_graph(2 * n)
    nx.add_path(graph, [0, *range(2 * n, 2 * n + 3), n])
    return graph


SHAPES = {
    "ring": nx.cycle_graph(24),
    "sun": sun(20),
    "theta": theta(17),
    "tadpole": nx.tadpole_graph(18, 22),
    "lollipop": nx.lollipop_graph(4, 9),
    "grid": nx.grid_2d_graph(4, 5),
    "torus": nx.grid_2d_graph(3, 4, periodic=True),
}
NUMBERS = {
    "plain": ([1],),
    "tenths": ([0.1],),
    "mixed": ([0, 0.1, 0.2, 0.7], None, [0, 0.3]),
    "served": ([1, 2, 3], [0, 1, 1]),
    "weighted": ([0.5, 1, 1.3], [0, 1, 2], [0, 1]),
}


@pytest.mark.parametrize("numbers", NUMBERS)
@pytest.mark.parametrize("shape", SHAPES)
def test_rings_grids_and_pendant_trees(shape, numbers):
    plain = made(SHAPES[shape], 1, *NUMBERS[numbers])
    network = plain.network()
    check_one_site(plain, network)
    if len(plain.vertices) <= 24:
        check_point(plain, network)
        check_all(plain, network, 2, 1.5)


def test_the_best_site_inside_a_pendant_tree():
    network = made(nx.lollipop_graph(3, 12), 0, [1]).network()
    assert tc.center(network).vertices == (7, 8) and tc.median(network).vertices == (7,)
    assert tc.absolute_center(network).radius == 6.5


def test_a_long_ring_takes_few_searches(monkeypatch):
    from treecenter._model.networks.graph import search

    n, searches, spread = 20_000, [], search.spread
    monkeypatch.setattr(search, "spread", lambda *given: searches.append(spread(*given)))
    ends = np.arange(n), (np.arange(n) + 1) % n
    even, length = tc.Network.from_edges(*ends, [0.1] * n), np.random.default_rng(0).random(n)
    assert len(tc.center(even).vertices) == len(tc.median(even).vertices) == n
    assert tc.eccentricity(even) == close(n / 20, 1e-9)
    point = tc.absolute_center(tc.Network.from_edges(*ends, length))
    assert point.radius == close((length.sum() - length.max()) / 2, 1e-9)
    assert len(searches) < 100


def check_bounds(plain, network, k, radius):
    """Returns how many of the answers are unproven."""
    distance = np.array([[float(plain.d(u, v)) for v in plain.vertices] for u in plain.vertices])
    nearest = distance[list(combinations(plain.vertices, k))].min(axis=1)
    demand = np.array(plain.demand)
    with warnings.catch_warnings(record=True, action="always") as said:
        results = center, median, most, fewest = (
            tc.k_center(network, k),
            tc.k_median(network, k),
            tc.max_cover(network, k, radius),
            tc.cover(network, (nearest * demand).max(axis=1).min()),
        )
    assert all(len(result.vertices) <= k for result in results[:3])
    assert center.bound <= (nearest * demand).max(axis=1).min() <= center.radius
    assert median.bound <= (nearest @ demand).min() <= median.total == plain.total(median.vertices)
    assert most.bound >= ((nearest <= radius) @ demand).max() >= most.covered
    assert center.radius == plain.worst(center.vertices)
    assert most.covered == plain.covered(most.vertices, exact(radius))
    assert fewest.bound <= k and plain.worst(fewest.vertices) == fewest.radius <= fewest.limit
    values = center.radius, median.total, most.covered, len(fewest.vertices)
    assert [r.optimal for r in results] == [
        r.bound == v for r, v in zip(results, values, strict=True)
    ]
    unproven = sum(not result.optimal for result in results)
    assert [one.category for one in said] == [tc.UnprovenWarning] * unproven
    return unproven


GRID = made(nx.grid_2d_graph(6, 6), 3, [1, 2, 3, 5], [1, 2, 5])


@pytest.mark.parametrize("ticks", [0, 3, 10, 30, 60, 100, 200])
def test_the_time_may_end_at_any_step(monkeypatch, ticks):
    def left(self):
        self.looks = getattr(self, "looks", 0) + 1
        return 60.0 if self.looks <= ticks else 0.0

    monkeypatch.setattr(clock.Clock, "left", left)
    unproven = check_bounds(GRID, GRID.network(), 3, 5)
    assert unproven == 4 or ticks


@pytest.mark.parametrize("entries", [100, 400, 1000])
def test_grouped_customers_give_a_true_bound(monkeypatch, entries):
    monkeypatch.setattr(tuning, "MOST_ENTRIES", entries)
    assert check_bounds(GRID, GRID.network(), 3, 7) >= (entries < 1000)


@pytest.mark.parametrize("by_highs", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_branching_and_the_integer_program(monkeypatch, by_highs, seed):
    """Without swaps, the search itself has to find the best choice."""
    monkeypatch.setattr(branching.BranchAndBound, "_suits_highs", lambda *_: by_highs)
    monkeypatch.setattr(branching.BranchAndBound, "_try", lambda *_: None)
    monkeypatch.setattr(branching, "improved", lambda rows, sites, *_: sites)
    plain = made(nx.random_regular_graph(3, 30, seed), seed, [1, 2], [1, 2])
    assert not check_bounds(plain, plain.network(), 3, 2)


def test_a_tiny_time_limit():
    with pytest.warns(tc.UnprovenWarning, match=r"best total is at least 0, a gap of 100%"):
        assert not tc.k_median(GRID.network(), 3, time_limit=1e-9).optimal
    assert tc.k_median(GRID.network(), 3, time_limit=None).optimal


@pytest.mark.parametrize(
    ("objective", "solve"),
    [("radius", tc.k_center), ("total", tc.k_median), ("covered", tc.max_cover)],
)
def test_tradeoff(objective, solve):
    network, more = GRID.network(), {"radius": 4} if objective == "covered" else {}
    curve = tc.tradeoff(network, 40, objective, **more)
    each = [getattr(solve(network, k, **more), objective) for k in range(1, 37)]
    assert list(getattr(curve, objective)) == each and all(curve.optimal)


def test_a_proof_is_repeatable():
    for solve in (tc.k_center, tc.k_median):
        assert solve(GRID.network(), 7) == solve(GRID.network(), 7)


@pytest.mark.parametrize(
    "call", [tc.path_center, tc.path_median, lambda x: tc.tradeoff(x, route=True)]
)
def test_routes_refuse(call):
    with pytest.raises(tc.NotATreeError, match=r"cycle through '[abc]', .*--spanning-tree"):
        call(tc.Network.from_edges(list("abcc"), list("bcad")))
    assert call(tc.Network.from_edges(list("abb"), list("bca")))


def test_the_face():
    with pytest.warns(tc.InputWarning, match="1 self-loop, at vertex 'd'"):
        network = tc.Network.from_edges(list("xabccdb"), list("ybcadda"), [1, 5, 1, 1, 2, 9, 1])
    assert (len(network), network.cycles, set(network.tips)) == (6, 1, set("xyd"))
    ring, pair = network.pieces()
    assert (ring.cycles, type(pair), tc.diameter(ring).length) == (1, tc.Tree, 3)
    assert tc.median(ring.replace(demand={"d": 5, "a": 1})).vertices == ("d",)
    lengths = {("a", "b"): 1, ("c", "b"): 1, ("c", "a"): 7, ("c", "d"): 0}
    assert tc.diameter(ring.replace(length=lengths)).length == 2
    assert tc.assign(network.replace(demand={"a": 1}), "b").distance.max() == math.inf
    with pytest.raises(tc.NotATreeError, match="needs one piece"):
        tc.center(network)
    with pytest.raises(tc.InputError, match=r"edge \('a', 'b'\) is -1"):
        tc.Network.from_edges(["a", "a"], ["b", "b"], [1, -1])
