"""Every solver on directed networks, against enumeration and against all distances."""

import math
import pickle
from dataclasses import replace
from itertools import pairwise
from unittest.mock import patch

import networkx as nx
import numpy as np
import pytest
from definitions import Plain
from enumeration import LIMITS, check_all, check_cover, close
from forcing import forced_sweeps
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra
from strategies import EXTREME, digraphs, networks

import treecenter as tc
from treecenter._model.networks.digraph import strong_parts
from treecenter._solve.optimizer import tuning

FEWER = settings(max_examples=settings().max_examples // 4)


def check_best(solve, network, plain, score, key):
    vertices, least = plain.best_vertices(score)
    if least == math.inf:
        with pytest.raises(tc.InfeasibleError, match="no way leads from"):
            solve(network)
        return
    found = solve(network)
    assert (set(found.vertices), getattr(found, key)) == (vertices, close(least))
    if key == "radius":
        assert found.diameter == (None if plain.diameter() == math.inf else close(plain.diameter()))


@given(digraphs(), st.booleans())
def test_one_site(plain, is_swept):
    with forced_sweeps(is_swept):
        check_one_site(plain)


def check_one_site(plain):
    network = pickle.loads(pickle.dumps(plain.network()))
    assert network.directed and network.travel == plain.way
    check_best(tc.center, network, plain, plain.worst, "radius")
    check_best(tc.median, network, plain, plain.total, "total")

    table = [[close(plain.d(v, x)) for x in plain.vertices] for v in plain.served]
    assert tc.cost_matrix(network).to_numpy().tolist() == table
    assert tc.cost_matrix(network, [0]).to_numpy().tolist() == [row[:1] for row in table]
    hops = Plain([(u, v, 1) for u, v, _ in plain.edges], size=plain.size, way=plain.way)
    check_best(tc.jordan_center, network, hops, hops.worst, "radius")
    assert tc.eccentricity(network).tolist() == [
        close(plain.eccentricity(v)) for v in plain.vertices
    ]
    if plain.diameter() == math.inf:
        with pytest.raises(tc.InfeasibleError, match="the diameter is infinite"):
            tc.diameter(network)
        return
    longest, along = tc.diameter(network), replace(plain, way="to-sites")
    first, last = longest.vertices[0], longest.vertices[-1]
    assert longest.length == close(plain.diameter())
    assert sum(along.d(*step) for step in pairwise(longest.vertices)) == along.d(first, last)


@given(digraphs(6), st.integers(1, 4), LIMITS, st.booleans(), st.data())
def test_several_sites(plain, k, radius, enumerates, data):
    vertex, network = st.sampled_from(plain.vertices), plain.network()
    existing = data.draw(st.lists(vertex, unique=True, max_size=2))
    candidates = data.draw(st.none() | st.lists(vertex, unique=True, min_size=1))
    with patch.object(tuning, "MOST_ENUMERATED", tuning.MOST_ENUMERATED * enumerates):
        check_all(plain, network, k, radius, candidates, existing)
    check_cover(plain, network, radius, candidates, existing)


@FEWER
@given(digraphs(6), st.sampled_from([("radius", tc.k_center), ("total", tc.k_median)]))
def test_a_tradeoff_starts_where_everyone_is_reached(plain, objective):
    (key, solve), network = objective, plain.network()
    curve = tc.tradeoff(network, plain.size, key)
    assert list(getattr(curve, key)) == [
        close(getattr(solve(network, k), key)) for k in curve.sites
    ]
    if curve.sites[0] > 1:
        with pytest.raises(tc.InfeasibleError, match=f"least k that would do is {curve.sites[0]}"):
            solve(network, curve.sites[0] - 1)


@FEWER
@given(digraphs(5, EXTREME))
def test_extreme_numbers(plain):
    network = plain.network()
    if (radius := plain.best_vertices(plain.worst)[1]) < math.inf:
        assert tc.center(network).radius == close(radius, 3e-9)
        assert tc.median(network).total == close(plain.best_vertices(plain.total)[1], 3e-9)


@FEWER
@given(networks(), st.sampled_from(["from-sites", "to-sites"]), st.integers(1, 3), LIMITS)
def test_a_symmetric_digraph_equals_its_network(plain, way, k, radius):
    arcs = plain.edges + [(v, u, length) for u, v, length in plain.edges]

    def answers(x):
        one = tc.center(x), tc.jordan_center(x), tc.median(x)
        values = [one[0].radius, one[0].diameter, one[1].radius, one[2].total, *tc.eccentricity(x)]
        values += [tc.diameter(x).length, tc.k_center(x, k).radius, tc.k_median(x, k).total]
        values += [tc.max_cover(x, k, radius).covered, len(tc.cover(x, one[0].radius).vertices)]
        return [found.vertices for found in one], values

    vertices, values = answers(plain.network())
    assert answers(replace(plain, edges=arcs, way=way).network()) == (
        vertices,
        list(map(close, values)),
    )


def one_way_grid(seed, side=12):
    """Also all distances, with a row for each first vertex. Some parts cannot be left."""
    random = np.random.default_rng(seed)
    u, v = np.array(nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side)).edges).T
    way = random.choice(3, len(u), p=[0.5, 0.25, 0.25])
    u, v = np.r_[u[way != 1], v[way != 2]], np.r_[v[way != 1], u[way != 2]]
    length = random.integers(1, 30, len(u)) / 10
    ends = u.astype(np.int32), v.astype(np.int32)  # as an older SciPy needs them
    distance = dijkstra(csr_array((length, ends), shape=(side**2,) * 2))
    return tc.Network.from_edges(u, v, length, directed=True), distance


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("seed", range(4))
def test_the_bounds_lose_no_vertex_of_a_larger_network(seed):
    network, distance = one_way_grid(seed)
    middle = np.isfinite(distance + distance.T).sum(axis=1).argmax()
    demand = np.isfinite(distance + distance.T)[middle] * np.random.default_rng(0).integers(
        0, 4, 144
    )
    served = np.flatnonzero(demand)
    for way, table in (("from-sites", distance), ("to-sites", distance.T)):
        x, own = network.replace(demand=dict(enumerate(demand)), travel=way), table[:, served]
        assert tc.center(x).radius == close((own * demand[served]).max(axis=1).min())
        assert tc.center(x).diameter == close(own[served].max())
        assert tc.median(x).total == close((own * demand[served]).sum(axis=1).min())
        assert np.allclose(tc.eccentricity(x), own.max(axis=1)[list(x.labels)])


@given(st.lists(st.tuples(*[st.integers(0, 9)] * 2), min_size=1, max_size=25))
def test_strong_parts(arcs):
    u, v = np.array(arcs, np.int32).T
    part = strong_parts(10, u, v)
    other = connected_components(
        csr_array((np.ones(len(u)), (u, v)), (10, 10)), connection="strong"
    )[1]
    assert np.array_equal(part[:, None] == part, other[:, None] == other)
    assert (part[u] >= part[v]).all()


FORK = tc.Network.from_edges(list("abc"), list("ccd"), [1, 2, 3], directed=True)


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (tc.center, "no way leads from '[ab]' to '[ab]'.*several sites, or .*--travel"),
        (lambda x: tc.k_median(x, 1), "such as '[ab]'.*least k that would do is 2; raise k"),
        (lambda x: tc.cover(x, 9, ["a"]), "from any candidate or existing site to customer 'b'"),
        (lambda x: tc.assign(x, ["a"]), "from any of these sites to customer 'b'.*add a site"),
        (lambda x: tc.assign(x.replace(travel="to-sites"), ["c"]), "from customer 'd' to any"),
        (tc.absolute_center, "directed, and the absolute center is defined.*--undirected"),
        (tc.path_center, "no one route can serve every customer: no way leads from"),
        (tc.path_median, "no one route can serve every customer: no way leads from"),
        (lambda x: tc.tradeoff(x, route=True), "no one route can serve every customer"),
        (lambda x: x.replace(travel="out"), "travel is one of"),
        (lambda x: x.replace(length={("c", "a"): 1}), r"\('c', 'a'\) is no edge"),
    ],
)
def test_errors_name_the_customer_and_the_cure(ask, words):
    with pytest.raises((tc.InfeasibleError, tc.InputError), match=words):
        ask(FORK)


def test_largest_is_advised_where_it_keeps_most_customers():
    town = tc.Network.from_edges(list("abcxy"), list("bcaaa"), directed=True)
    with pytest.raises(tc.InfeasibleError, match="--largest"):
        tc.median(town)


def test_replace_keeps_the_direction_and_the_travel():
    pair = tc.Network.from_edges(["a", "b"], ["b", "a"], [1, 2], directed=True, travel="to-sites")
    assert tc.center(pair).vertices == ("b",)
    other = pair.replace(length={("a", "b"): 5, ("b", "a"): 3})
    assert (other.travel, tc.center(other).vertices, tc.center(other).radius) == (
        "to-sites",
        ("a",),
        3,
    )
    plain = tc.Network.from_edges(["a"], ["b"])
    assert (plain.directed, plain.travel) == (False, "from-sites")
    assert pickle.loads(pickle.dumps(plain.replace(travel="to-sites"))).travel == "to-sites"
