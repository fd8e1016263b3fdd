"""Every solver on networks with cycles, against enumeration and against all distances."""

import math
import pickle
import warnings
from itertools import combinations, pairwise
from unittest.mock import patch

import networkx as nx
import numpy as np
import pytest
from definitions import Plain, exact
from enumeration import LIMITS, check_all, check_cover, close
from forcing import forced_sweeps
from hypothesis import given
from hypothesis import strategies as st
from strategies import EXTREME, networks

import treecenter as tc
from treecenter._solve import clock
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


@given(networks(), st.booleans())
def test_one_site(plain, is_swept):
    network = pickle.loads(pickle.dumps(plain.network()))
    with forced_sweeps(is_swept):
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


@given(networks(7, in_pieces=True), st.integers(1, 4), LIMITS, st.booleans(), st.data())
def test_several_sites(plain, k, radius, enumerates, data):
    vertex = st.sampled_from(plain.vertices)
    existing = data.draw(st.lists(vertex, unique=True, max_size=2))
    candidates = data.draw(st.none() | st.lists(vertex, unique=True, min_size=1))
    with patch.object(tuning, "MOST_ENUMERATED", tuning.MOST_ENUMERATED * enumerates):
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
    with forced_sweeps():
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


GRID = made(nx.grid_2d_graph(6, 6), 3, [1, 2, 3, 5], [1, 2, 5], [0.5, 1])


def checked_gaps(plain, k, radius):
    """Check that each optimum lies between value and bound. Returns the four gaps."""
    distance = np.array([[float(plain.d(u, v)) for v in plain.vertices] for u in plain.vertices])
    travel = distance[list(combinations(plain.vertices, k))].min(axis=1) + plain.offset
    network, demand = plain.network(), np.array(plain.demand)
    least_radius = (travel * demand).max(axis=1).min()
    with warnings.catch_warnings(record=True, action="always") as said:
        results = center, median, most, fewest = (
            tc.k_center(network, k),
            tc.k_median(network, k),
            tc.max_cover(network, k, radius),
            tc.cover(network, least_radius),
        )
    assert all(len(result.vertices) <= k for result in results[:3])
    assert (demand * plain.offset).max() <= center.bound <= least_radius <= center.radius
    assert demand @ plain.offset <= median.bound <= (travel @ demand).min() <= median.total
    assert demand.sum() >= most.bound >= ((travel <= radius) @ demand).max() >= most.covered
    assert 1 <= fewest.bound <= k and plain.worst(fewest.vertices) == fewest.radius <= fewest.limit
    assert (center.radius, median.total) == (
        plain.worst(center.vertices),
        plain.total(median.vertices),
    )
    assert most.covered == plain.covered(most.vertices, exact(radius))
    values = center.radius, median.total, most.covered, len(fewest.vertices)
    gaps = [abs(r.bound - v) / max(r.bound, v) for r, v in zip(results, values, strict=True)]
    assert (
        [r.optimal for r in results]
        == [r.stopped == "proof" for r in results]
        == [not g for g in gaps]
    )
    assert [one.category for one in said] == [tc.UnprovenWarning] * np.count_nonzero(gaps)
    return gaps


def test_the_time_may_end_at_any_step(monkeypatch):
    """The bounds hold at every step, and close on the way."""

    def left(self):
        self.looks = getattr(self, "looks", 0) + 1
        return 60.0 if self.looks <= ticks else 0.0

    monkeypatch.setattr(clock.Clock, "left", left)
    monkeypatch.setattr(tuning, "MOST_ENUMERATED", 0)
    gaps = []
    for ticks in (0, 3, 8, 12, 20, 30, 50, 70, 90, 120, 2000):  # noqa: B007
        gaps.append(checked_gaps(GRID, 3, 6))
    assert all(gaps[0]) and not any(gaps[-1])
    for own in list(zip(*gaps, strict=True))[:3]:  # That of `cover` closes in one step.
        assert any(0 < gap < own[0] for gap in own), own


@pytest.mark.parametrize("seed", range(4))
def test_regular_graphs_are_proven_without_enumeration(monkeypatch, seed):
    monkeypatch.setattr(tuning, "MOST_ENUMERATED", 0)
    plain = made(nx.random_regular_graph(3, 30, seed), seed, [1, 2], [1, 2], [0, 1])
    assert not any(checked_gaps(plain, 3, 3))


def test_a_tiny_time_limit():
    offsets = np.dot(GRID.demand, GRID.offset)
    with pytest.warns(tc.UnprovenWarning, match=f"best total is at least {offsets:g}, a gap of"):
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
