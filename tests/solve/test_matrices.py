"""Every question on a cost matrix, against enumeration; and a network against its own matrix."""

import copy
import dataclasses
import math
import pickle
from contextlib import contextmanager
from itertools import combinations
from unittest.mock import patch

import numpy as np
import pytest
from costs import matrices, random_costs
from definitions import exact
from enumeration import LIMITS, check_all, close
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import EXTREME, networks

import treecenter as tc
from treecenter._model import memory
from treecenter._solve.optimizer import tuning

HALF = settings(max_examples=settings().max_examples // 2)


@contextmanager
def shortcuts(are_taken):
    """Without them, a small matrix takes the way of a large one, with rows of two or three."""
    off = {"MOST_ENUMERATED": 0, "WHOLE_SAMPLE_ENTRIES": 0, "CHEAP_ENTRIES": 0}
    off |= {"DEPTH_FACTOR": 1, "LEAST_DEPTH": 0}
    with patch.multiple(tuning, **({"RIVALS": tuning.RIVALS} if are_taken else off)):
        yield


@HALF
@given(matrices())
def test_one_site(plain):
    matrix = pickle.loads(pickle.dumps(plain.matrix()))
    for solve, score, key in (
        (tc.center, plain.worst, "radius"),
        (tc.median, plain.total, "total"),
    ):
        least = min(score([site]) for site in plain.sites)
        if least == math.inf:
            with pytest.raises(tc.InfeasibleError, match=r"customer \d"):
                solve(matrix)
            continue
        found = solve(matrix)
        assert found.vertices == tuple(site for site in plain.sites if score([site]) == least)
        assert getattr(found, key) == close(least)


@given(matrices(), st.integers(1, 4), LIMITS, st.booleans(), st.data())
def test_several_sites(plain, k, radius, with_shortcuts, data):
    site, matrix = st.sampled_from(plain.sites), plain.matrix()
    existing = data.draw(st.lists(site, unique=True, max_size=2))
    candidates = data.draw(st.just(plain.sites) | st.lists(site, unique=True, min_size=1))
    choices = (new for size in range(len(candidates) + 1) for new in combinations(candidates, size))
    enough = next((new for new in choices if plain.worst([*new, *existing]) <= exact(radius)), None)
    with shortcuts(with_shortcuts):
        check_all(plain, matrix, k, radius, candidates, existing)
        if enough is None:
            with pytest.raises(tc.InfeasibleError, match=r"customer \d"):
                tc.cover(matrix, radius, candidates, existing)
            return
        found = tc.cover(matrix, radius, candidates, existing)
    sites = [*found.vertices, *existing]
    assert len(found.vertices) == found.bound == len(enough) and found.stopped == "proof"
    assert plain.worst(sites) <= exact(radius)
    for scored in (found.assignment, tc.assign(matrix, sites)):
        assert scored.cost.tolist() == [close(plain.cost(v, sites)) for v in plain.vertices]
        for v in plain.served:
            assert scored.site[v] in sites and scored.distance[v] == close(
                plain.d(v, scored.site[v])
            )


@HALF
@given(matrices(), LIMITS, st.booleans())
def test_tradeoffs(plain, radius, with_shortcuts):
    def best(score):
        sizes = range(1, len(plain.sites) + 1)
        values = {k: min(map(score, combinations(plain.sites, k))) for k in sizes}
        return {k: close(abs(value)) for k, value in values.items() if value < math.inf}

    for key, expected, more in (
        ("radius", best(plain.worst), {}),
        ("total", best(plain.total), {}),
        ("covered", best(lambda sites: -plain.covered(sites, exact(radius))), {"radius": radius}),
    ):
        with shortcuts(with_shortcuts):
            if not expected:
                with pytest.raises(tc.InfeasibleError):
                    tc.tradeoff(plain.matrix(), 9, key)
                continue
            curve = tc.tradeoff(plain.matrix(), 9, key, **more)
        assert dict(zip(curve.sites, getattr(curve, key), strict=True)) == expected
        assert set(curve.stopped) == {"proof"}


@HALF
@given(matrices(EXTREME), st.integers(1, 3), st.booleans())
def test_extreme_numbers(plain, k, with_shortcuts):
    choices = list(combinations(plain.sites, min(k, len(plain.sites))))
    if (radius := min(map(plain.worst, choices))) < math.inf:
        with shortcuts(with_shortcuts):
            assert tc.k_center(plain.matrix(), k).radius == close(radius, 3e-9)
            assert tc.k_median(plain.matrix(), k).total == close(
                min(map(plain.total, choices)), 3e-9
            )


@pytest.mark.parametrize("seed", range(4))
def test_a_middling_matrix_with_half_its_pairs(seed):
    costs = random_costs(seed, 60, 18, missing=0.45)
    nearest = costs[:, list(combinations(range(18), 4))].min(axis=2)
    with shortcuts(False):
        matrix = tc.CostMatrix(costs)
        assert tc.k_median(matrix, 4).total == nearest.sum(axis=0).min() < np.inf
        assert tc.k_center(matrix, 4).radius == nearest.max(axis=0).min()
        assert tc.max_cover(matrix, 4, 30).covered == (nearest <= 30).sum(axis=0).max()


def value_of(solve, x, *arguments):
    try:
        found = solve(x, *arguments)
    except tc.InfeasibleError:
        return None
    return len(found.vertices) if solve is tc.cover else getattr(found, found.__match_args__[1])


@HALF
@given(networks(7, in_pieces=True), st.integers(1, 3), LIMITS, st.data())
def test_a_network_and_its_matrix_agree(plain, k, radius, data):
    network = plain.network()
    sites = data.draw(
        st.none() | st.lists(st.sampled_from(plain.vertices), unique=True, min_size=1)
    )
    matrix = tc.cost_matrix(network, sites)
    assert matrix.sites == tuple(sites or plain.vertices) and list(matrix.customers) == plain.served
    assert matrix.to_numpy().tolist() == [
        [close(plain.d(v, site)) for site in matrix.sites] for v in plain.served
    ]
    asked = [(tc.k_center, k), (tc.k_median, k), (tc.cover, radius), (tc.max_cover, k, radius)]
    for solve, *arguments in asked:
        expected = value_of(solve, network, *arguments, sites)
        assert value_of(solve, matrix, *arguments) == (expected and close(expected))
    if sites is None and len(network.pieces()) == 1:
        for solve in (tc.center, tc.median):
            assert value_of(solve, matrix) == close(value_of(solve, network))


def test_a_part_of_a_matrix_keeps_its_order_and_demand():
    whole = tc.CostMatrix([[1, 2], [3, None], [5, 6]], list("abc"), list("ab"), demand=[7, 8, 9])
    part = tc.cost_matrix(whole, ["b", "a", "b"], ["c", "b"])
    assert (part.customers, part.sites) == (("c", "b"), ("b", "a"))
    assert part.to_numpy().tolist() == [[6, 5], [math.inf, 3]]
    assert tc.median(part).total == 9 * 5 + 8 * 3


def test_a_request_too_large_is_refused_before_any_search(monkeypatch):
    path = tc.Tree.from_parents(np.arange(-1, 10**6 - 1))
    monkeypatch.setattr("treecenter._solve.questions.matrix._distances", None)
    monkeypatch.setattr(memory, "memory_size", lambda: 2**34)
    with pytest.raises(tc.InputError, match=r"1,000,000,000,000 pairs.* GiB, and there are 16.0"):
        tc.cost_matrix(path)


def test_too_few_sites_for_the_pairs():
    matrix = tc.CostMatrix([[1, None, None], [None, 1, None], [None, 2, 1], [None, None, 4]])
    for solve in (tc.k_center, tc.k_median):
        with pytest.raises(tc.InfeasibleError, match="the least k that would do is 3"):
            solve(matrix, 2)
    with pytest.raises(tc.InfeasibleError, match=r"even 1, .* has no cost for customer 0"):
        tc.median(matrix)
    with pytest.raises(tc.InputError, match="none of these sites can serve customer 3"):
        tc.assign(matrix, [0, 1])
    with pytest.raises(tc.InfeasibleError, match="no site can serve customer 1 or 2 more"):
        tc.k_median(matrix, 2, candidates=[0])


def test_no_fit_in_time_is_not_called_impossible():
    costs = [[1, None, 2], [None, 1, 2]]
    assert tc.k_median(tc.CostMatrix(costs), 1).vertices == (2,)
    with pytest.raises(TimeoutError, match="one may exist; 2 can"):
        tc.k_median(tc.CostMatrix(costs), 1, time_limit=0)


def test_a_customer_that_no_existing_site_covers_proves_that_one_is_needed():
    matrix = tc.CostMatrix([[1, 9, 9, 9], [9, 1, 9, 2], [9, 9, 1, 2]])
    with pytest.warns(tc.UnprovenWarning, match="number of sites is at least 1"):
        assert len(tc.cover(matrix, 2, existing=[0], time_limit=0).vertices) == 2


def test_a_curve_says_so_if_it_may_start_too_late():
    matrix = tc.CostMatrix([[1, None, 2], [None, 1, 2]])
    assert tc.tradeoff(matrix, 3).sites == (1, 2, 3)
    with pytest.warns(tc.UnprovenWarning, match="starts at 2 sites, but as few as 1 may"):
        assert tc.tradeoff(matrix, 3, time_limit=0).sites == (2, 3)


@pytest.mark.parametrize("work", [0, 10**9], ids=["highs", "branching"])
def test_a_cover_is_branched_on_before_highs_takes_over(monkeypatch, work):
    monkeypatch.setattr(tuning, "COVER_BRANCHING_WORK", work)
    costs = random_costs(1, 70, 18)
    most = (costs[:, list(combinations(range(18), 3))].min(axis=2) <= 35).sum(axis=0).max()
    with shortcuts(False):
        found = tc.max_cover(tc.CostMatrix(costs), 3, 35)
    assert found.covered == found.bound == most


@pytest.mark.parametrize(
    "solve", [tc.diameter, tc.eccentricity, tc.absolute_center, tc.path_center, tc.jordan_center]
)
def test_questions_that_need_edges(solve):
    with pytest.raises(tc.InputError, match="needs edges"):
        solve(tc.CostMatrix([[1]]))


def test_a_result_carries_its_assignment():
    tree = tc.Tree.from_edges(list("abcde"), list("bcdef"), [2, 2, 5, 2, 2])
    found = tc.k_median(tree, 1, existing=["a"])
    assert len(pickle.dumps(found)) < 400 and copy.copy(found).assignment.radius == 4
    for result in (found, copy.deepcopy(found), pickle.loads(pickle.dumps(found))):
        assert result.assignment.site.tolist() == list("aaaeee")
        assert result.assignment.total == found.total
    assert "assignment" not in dataclasses.asdict(found) and tc.Medians((), 0).assignment is None
    # Outputs for other numbers are computed afresh.
    hops = tc.to_arrow(tree.replace(length=None), found)["distance"]
    assert hops.to_pylist() == [0, 1, 2, 1, 0, 1]
