"""Routes against all the shortest paths of small graphs."""

import math
import warnings

import numpy as np
import pytest
from definitions import Plain, canonical_representations, exact
from enumeration import LIMITS, close
from forcing import forced_cells, forced_groups, forced_sweeps
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import EXTREME, digraphs, grids, networks, trees

import treecenter as tc

FEWER = settings(max_examples=settings().max_examples // 2)
GRAPHS = networks() | digraphs() | grids()
BUDGETS = st.none() | LIMITS
QUESTIONS = {"radius": (tc.path_center, Plain.worst), "total": (tc.path_median, Plain.total)}


def scorer(plain, key):
    return lambda path: QUESTIONS[key][1](plain, path)


def best_step(plain, key, budget):
    """The least length and value of the best routes; None if no route serves everyone."""
    steps = plain.route_steps(scorer(plain, key))
    return steps and [step for step in steps if budget is None or step[0] <= exact(budget)][-1]


def check_is_true(found, plain, key, budget):
    assert found.length == close(plain.routes[found.vertices])
    assert budget is None or plain.routes[found.vertices] <= exact(budget)
    assert getattr(found, key) == close(scorer(plain, key)(found.vertices))


def check(plain, x, key, budget):
    solve, score = QUESTIONS[key][0], scorer(plain, key)
    if not (step := best_step(plain, key, budget)):
        with pytest.raises(tc.InfeasibleError, match="no one route can serve every customer"):
            solve(x, budget)
        return
    found = solve(x, budget)
    check_is_true(found, plain, key, budget)
    path, is_core = found.vertices, key == "total" and budget is None
    assert score(path) == step[1]
    assert (found.optimal, found.bound, found.stopped) == (True, getattr(found, key), "proof")
    assert len(path) == 1 or min(score(path[1:]), score(path[:-1])) > step[1]
    if not is_core or plain.way or x.cycles:  # Of a tree's equally good cores, any one is given.
        assert plain.routes[path] == step[0]


@pytest.mark.parametrize("key", QUESTIONS)
@pytest.mark.parametrize("is_forced", [False, True])
@given(plain=GRAPHS, budget=BUDGETS)
def test_routes(key, is_forced, plain, budget):
    with forced_cells(is_forced), forced_sweeps(is_forced):
        check(plain, plain.network(), key, budget)


@given(trees(max_size=12), LIMITS)
def test_a_median_on_a_budget_in_a_tree(plain, budget):
    check(plain, plain.tree(), "total", budget)


@pytest.mark.parametrize("size", range(2, 7))
def test_a_median_on_a_budget_in_all_small_trees(size):
    for c in canonical_representations(size):
        plain = Plain([(v, c[v] - 1, 1 + v % 2) for v in range(1, size)])
        for budget in range(size + 1):
            check(plain, plain.tree(), "total", budget)


@given(trees(6, numbers=EXTREME), st.data())
def test_extreme_numbers_in_a_tree(plain, data):
    budget = float(data.draw(st.sampled_from(sorted(plain.routes.values()))))
    found = tc.path_median(plain.tree(), budget)
    assert found.total == close(plain.total(found.vertices))
    assert found.length <= budget * (1 + 2e-9)
    assert found.total <= best_step(plain, "total", budget)[1] * (1 + 3e-9)


@FEWER
@given(networks(6, EXTREME) | digraphs(5, EXTREME), st.sampled_from(list(QUESTIONS)))
def test_extreme_numbers_in_a_network(plain, key):
    """An edge that is lost in the rounding of the route may be taken, or missed."""
    if not (step := best_step(plain, key, None)):
        return
    found = QUESTIONS[key][0](plain.network())
    first, last = found.vertices[0], found.vertices[-1]
    assert len(set(found.vertices)) == len(found.vertices)
    assert found.length == close(
        plain.d(*((last, first) if plain.way == "from-sites" else (first, last))), 1e-8
    )
    assert getattr(found, key) == close(scorer(plain, key)(found.vertices))
    lost = sum(length for *_, length in plain.edges if length <= 1e-12 * step[0])
    everyone = sum(map(plain.w, plain.vertices))
    assert getattr(found, key) <= step[1] * (1 + 3e-9) + lost * everyone


@FEWER
@given(GRAPHS | trees(min_size=2), st.sampled_from(list(QUESTIONS)))
def test_tradeoff(plain, key):
    if not (steps := plain.route_steps(scorer(plain, key))):
        return
    steps = [(close(length), close(value)) for length, value in steps]
    x = plain.network()
    curve, sampled = (tc.tradeoff(x, route=True, objective=key, points=n) for n in (50, 2))
    assert list(zip(curve.length, getattr(curve, key), strict=True)) == steps
    assert all(curve.optimal) and curve.bound == getattr(curve, key)
    points = list(zip(sampled.length, getattr(sampled, key), strict=True))
    assert all(point in steps for point in points) and len(points) <= 4
    assert (points[0], points[-1]) == (steps[0], steps[-1])


@given(GRAPHS, BUDGETS, st.integers(1, 3), st.booleans())
def test_groups_give_a_true_bound(plain, budget, groups, is_forced):
    if not (step := best_step(plain, "total", budget)):
        return
    with forced_groups(groups), forced_cells(is_forced), warnings.catch_warnings(action="ignore"):
        found = tc.path_median(plain.network(), budget)
    check_is_true(found, plain, "total", budget)
    assert found.bound <= step[1] * (1 + 1e-9) and found.total < math.inf
    assert found.stopped == ("proof" if found.optimal else "memory")
    assert not found.optimal or found.total == close(step[1])


@pytest.mark.parametrize("key", QUESTIONS)
@pytest.mark.parametrize("lead", [1e10, np.float32(1e7), 1e15])
def test_a_long_edge_hides_no_detour(key, lead):
    lengths = np.array([lead, 1.5, 2, 1.5, 0], np.result_type(lead))
    network = tc.Network.from_edges(list("xaaba"), list("abccx"), lengths, directed=True)
    assert QUESTIONS[key][0](network).vertices != tuple("abc")
    curve = tc.tradeoff(network, route=True, objective=key, time_limit=None)
    assert 3 not in curve.length and (np.diff(curve.length) > 0).all()


@pytest.mark.parametrize("kind", [np.float16, np.float32, np.float64])
def test_decimals_tie_in_any_precision_and_small_detours_do_not_add_up(kind):
    tied = tc.Network.from_edges(list("xabac"), list("abccy"), kind([1, 0.1, 0.7, 0.8, 1]))
    assert tc.path_median(tied).vertices == tuple("xabcy")

    lead = {np.float16: 600, np.float32: 5e6, np.float64: 1e9}[kind]
    ends = [
        (-1, 0),
        *((v + a, v + b) for v in range(0, 20, 2) for a, b in ((0, 1), (1, 2), (0, 2))),
    ]
    longer = tc.Network.from_edges(*zip(*ends, strict=True), kind([lead, *[1, 1, 1.5] * 10]))
    assert tc.path_median(longer).length == lead + 15


def test_a_curve_ends_on_the_shorter_of_two_cores():
    plain = Plain([(0, 1, 3), (1, 2, 2), (1, 3, 2), (3, 4, 2)], demand=[2, 3, 3, 3, 3])
    curve = tc.tradeoff(plain.tree(), route=True, objective="total")
    assert list(zip(curve.length, curve.total, strict=True)) == plain.route_steps(plain.total)
