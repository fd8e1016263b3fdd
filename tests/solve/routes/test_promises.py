"""Routes on larger networks: true bounds at any moment, limits, threads, and real streets."""

import itertools
import json
import math
import pickle
from unittest.mock import patch

import networkx as nx
import numpy as np
import pytest
from forcing import forced_cells, forced_threads, patched
from towns import town

import treecenter as tc
from treecenter._solve.clock import Clock
from treecenter._solve.routes import tuning

SOLVERS = {"radius": tc.path_center, "total": tc.path_median}
unproven = pytest.mark.filterwarnings("ignore::treecenter.UnprovenWarning")


def value_of(distance, demand, key, path):
    cost = demand * distance[list(path)].min(axis=0)
    return cost.max() if key == "radius" else cost.sum()


def enumerated(distance, demand, key, budget):
    """The least value, and then length. Distances and paths both run the way of service."""
    graph = nx.from_numpy_array(np.nan_to_num(distance, posinf=0), create_using=nx.DiGraph)
    # A step is a pair with no vertex between, of which a shortest path may take any.
    for u, v in list(graph.edges):
        if np.count_nonzero(distance[u] + distance[:, v] == distance[u, v]) > 2:
            graph.remove_edge(u, v)
    return min(
        (value_of(distance, demand, key, path), distance[source, end])
        for source in graph
        for end, paths in nx.single_source_all_shortest_paths(graph, source, "weight")
        if distance[source, end] <= budget
        for path in paths
    )


@pytest.mark.parametrize("key", SOLVERS)
@pytest.mark.parametrize(
    ("side", "lengths", "way", "budget"),
    [
        (5, [1], None, math.inf),
        (9, [2, 3, 4], None, 20),
        (9, [2, 3, 4], "to-sites", math.inf),
        (10, range(1, 100), "from-sites", 300),
    ],
)
def test_a_town(key, side, lengths, way, budget):
    demand = np.random.default_rng(1).integers(1, 4, side**2)
    network, distance = town(side, lengths, way, demand=demand)
    expected = enumerated(distance, demand, key, budget)
    found = SOLVERS[key](network, budget)
    assert (getattr(found, key), found.length) == expected and found.optimal
    with forced_cells():
        alone = SOLVERS[key](network, budget)
        with forced_threads():
            assert SOLVERS[key](network, budget) == alone
    assert (getattr(alone, key), alone.length) == expected


def running_out_after(looks):
    """The time is up once a solver has looked at the clock so often."""
    count = itertools.count()
    return patch.object(Clock, "left", lambda _: float(next(count) < looks))


@unproven
@pytest.mark.parametrize("key", SOLVERS)
@pytest.mark.parametrize("way", [None, "to-sites"])
def test_the_bound_is_true_whenever_time_runs_out(key, way):
    network, distance = town(7, [2, 3], way)
    best, bounds = getattr(SOLVERS[key](network, 20), key), []
    for looks in (round(1.5**power) - 1 for power in itertools.count()):
        with forced_cells(), running_out_after(looks):
            found = SOLVERS[key](network, 20)
        assert found.bound <= best <= getattr(found, key) and found.length <= 20
        assert getattr(found, key) == value_of(distance, 1, key, found.vertices)
        assert found.stopped == ("proof" if found.optimal else "time")
        if found.optimal:
            break
        bounds.append(found.bound)
    assert bounds[0] == 0 < bounds[-1]


@unproven
@pytest.mark.parametrize("key", SOLVERS)
@pytest.mark.parametrize("looks", [0, 30, 300])
def test_an_unproven_curve_falls_and_has_true_bounds(key, looks):
    network, _ = town(6, [2, 3])
    with running_out_after(looks):
        curve = tc.tradeoff(network, route=True, objective=key, points=6)
    values = getattr(curve, key)
    assert not all(curve.optimal) and curve.length[0] == 0
    assert (np.diff(curve.length) > 0).all() and (np.diff(values) < 0).all()
    for length, value, bound in zip(curve.length, values, curve.bound, strict=True):
        assert bound <= getattr(SOLVERS[key](network, length), key) <= value


@unproven
@pytest.mark.parametrize("key", SOLVERS)
def test_a_curve_that_lacks_points_is_not_called_proven(key):
    network, _ = town(3, [2, 3, 7])
    whole = tc.tradeoff(network, route=True, objective=key)
    for looks in (round(1.2**power) for power in itertools.count()):
        with running_out_after(looks):
            curve = tc.tradeoff(network, route=True, objective=key)
        for length, best in zip(whole.length, getattr(whole, key), strict=True):
            step = np.searchsorted(curve.length, length, "right") - 1
            assert not curve.optimal[step] or getattr(curve, key)[step] == best
        if all(curve.optimal):
            break
    assert curve == whole == tc.tradeoff(network, route=True, objective=key, points=10**400)


def test_a_grid_says_whether_it_is_proven():
    network, distance = town(30, [1])
    assert tc.path_center(network).radius == 15
    with pytest.warns(tc.UnprovenWarning, match="the best total is at least .* time ran out"):
        found = tc.path_median(network, time_limit=0.5)
    assert (found.optimal, found.stopped) == (False, "time")
    assert found.bound < found.total == value_of(distance, 1, "total", found.vertices)
    assert found.length == distance[found.vertices[0], found.vertices[-1]]
    assert pickle.loads(pickle.dumps(found)).bound == found.bound


@pytest.mark.parametrize(
    ("key", "limit"),
    [
        ("radius", "MOST_SAMPLED"),
        ("radius", "MOST_LABEL_BYTES"),
        ("total", "MOST_TIED_COSTS"),
        ("total", "MOST_WALKED_COSTS"),
    ],
)
def test_memory_ends_a_search(key, limit):
    network, _ = town(6, [1], demand=1 + np.arange(36) % 3)
    best = getattr(SOLVERS[key](network), key)
    with (
        patched({tuning: {limit: 0, "MORE_LABELS": 1}}),
        pytest.warns(tc.UnprovenWarning, match="more memory"),
    ):
        found = SOLVERS[key](network)
    assert found.stopped == "memory" and found.bound <= best <= getattr(found, key)


def test_a_ring_needs_more_than_one_word_of_customers():
    ring = tc.Network.from_edges(range(200), [*range(1, 200), 0])
    found = tc.path_center(ring)
    assert (found.radius, found.length, found.optimal) == (50, 99, True)


def test_arguments():
    ring = tc.Network.from_edges(list("abc"), list("bca"))
    for solve in SOLVERS.values():
        for x in (ring, tc.Tree.from_parents([-1, 0])):
            with pytest.raises(tc.InputError, match="time_limit must be"):
                solve(x, time_limit=-1)
            with pytest.raises(tc.InputError, match="max_length must be"):
                solve(x, math.nan)
    with pytest.raises(tc.InputError, match="'covered' goes with sites=K"):
        tc.tradeoff(ring, route=True, objective="covered", radius=1)


@pytest.mark.parametrize("kind", ["directed", "undirected"])
def test_porto_alegre(run, data, kind):
    folder = data / "roads"
    expected = json.loads((folder / "expected.json").read_text())["routes"][kind]
    given = [folder / "poa.arcs.csv.gz", "--vertices", folder / "poa.people.csv", f"--{kind}"]
    given += ["--length=length", "--max-length=12000", "--json"]
    (center,) = run("path-center", *given, "--equal-demand").records
    (median,) = run("path-median", *given).records
    found = {"path_center_radius": center["radius"], "path_median_total": median["total"]}
    assert found == pytest.approx(expected, rel=1e-9)
    assert center["optimal"] and median["optimal"] and median["length"] <= 12000
