"""Inputs on which a solver overran its limit, went round in circles, or lost digits."""

import math
import warnings

import numpy as np
import pytest
from enumeration import close
from hypothesis import given, settings
from strategies import EXTREME, networks

import treecenter as tc
from treecenter._model.networks.graph import Graph
from treecenter._solve import clock
from treecenter._solve.optimizer import lagrangian, tuning

TRIANGLE = [0, 1, 2], [1, 2, 0]


def grid(side):
    at = np.arange(side * side).reshape(side, side)
    u, v = np.r_[at[:, :-1].flat, at[:-1].flat], np.r_[at[:, 1:].flat, at[1:].flat]
    return tc.Network.from_edges(u, v, np.random.default_rng(0).integers(1, 100, len(u)))


def spider(legs):
    v = np.arange(1, 3 * legs + 1)
    return tc.Tree.from_edges(np.where(v % 3 == 1, 0, v - 1), v)


@pytest.fixture
def calls(monkeypatch):
    """Counts the calls of a method."""

    def count(owner, name):
        made, method = [], getattr(owner, name)
        monkeypatch.setattr(
            owner, name, lambda *given, **named: made.append(1) or method(*given, **named)
        )
        return made

    return count


@pytest.mark.parametrize(
    ("solve", "most"),
    [
        (lambda x, **limit: tc.tradeoff(x, 100, "total", **limit), 5),
        (lambda x, **limit: tc.tradeoff(x, 100, "covered", radius=200, **limit), 5),
        (lambda x, **limit: tc.tradeoff(x, 100, **limit), 5),
        (lambda x, **limit: tc.k_median(x, 1000, **limit), 5),
        (lambda x, **limit: tc.k_center(x, 1000, **limit), 5),
        (lambda x, **limit: tc.max_cover(x, 300, 60, **limit), 5),
        (lambda x, **limit: tc.cover(x, 100, **limit), 10),
    ],
)
def test_past_the_limit_come_only_a_few_searches(monkeypatch, calls, solve, most):
    monkeypatch.setattr(clock, "_OVERTIME", -1)
    network, searches = grid(60), calls(Graph, "_search")
    with pytest.warns(tc.UnprovenWarning, match="time ran out, and a longer time_limit may"):
        found = solve(network, time_limit=0)
    assert 0 < len(searches) <= most and set(np.atleast_1d(found.stopped)) == {"time"}
    if isinstance(found, tc.Sites):
        assert (
            found.radius == tc.assign(network, found.vertices).radius <= (found.limit or math.inf)
        )


@pytest.mark.parametrize("looks", [3, 12])
def test_the_limit_holds_on_a_tree(monkeypatch, looks):
    """The deadline passes before the slow sweep that counts sites, or in the middle of it."""
    left = iter(range(looks))
    monkeypatch.setattr(clock.Clock, "is_overdue", lambda _: next(left, None) is None)
    with pytest.warns(tc.UnprovenWarning, match="time ran out"):
        found = tc.k_median(spider(600), 599, time_limit=1)
    assert 1205 < found.bound < found.total == 1208 and len(found.vertices) == 599


def test_a_trees_radius_under_a_limit(monkeypatch):
    tree = tc.Tree.from_parents(np.arange(-1, 499), np.random.default_rng(0).random(500))
    least, left = tc.k_center(tree, 7).radius, iter(range(9))
    monkeypatch.setattr(clock.Clock, "is_overdue", lambda _: next(left, None) is None)
    with pytest.warns(tc.UnprovenWarning):
        found = tc.k_center(tree, 7, time_limit=1)
    assert 0.9 * least < found.bound < least <= found.radius == found.assignment.radius


def test_a_tree_has_no_limit_unless_one_is_given(monkeypatch):
    monkeypatch.setattr(clock, "_OVERTIME", -1e9)
    assert tc.k_median(spider(20), 19).stopped == "proof"
    with pytest.warns(tc.UnprovenWarning):
        assert tc.k_median(spider(20), 19, time_limit=60).stopped == "time"


def test_an_infinite_radius_still_needs_a_site():
    assert len(tc.cover(tc.Network.from_edges(*TRIANGLE), math.inf).vertices) == 1
    two_pieces = tc.Network.from_edges([0, 1, 2, 3], [1, 2, 0, 4])
    for x in (two_pieces, tc.cost_matrix(two_pieces)):
        assert len(tc.cover(x, math.inf).vertices) == 2
        assert tc.max_cover(x, 1, math.inf).covered == 3


def test_a_radius_that_becomes_exact_on_the_way():
    edges = [0, 1, 2, 2, 3], [1, 2, 0, 3, 4], [1, 1e12, 1, 3e12, 5]
    found = tc.k_center(
        tc.Network.from_edges(*edges, demand=dict(enumerate([5, 5, 1, 5, 1e12]))), 1
    )
    assert (found.radius, found.stopped) == (15000000000010, "proof")


@pytest.mark.parametrize("enumerated", [0, tuning.MOST_ENUMERATED])
def test_uneven_demands_do_not_stall_the_bound(monkeypatch, calls, enumerated):
    monkeypatch.setattr(tuning, "MOST_ENUMERATED", enumerated)
    steps, demand = calls(lagrangian.Relaxation, "_dual"), dict(enumerate([3e3, 7e3, 7e3, 2, 2]))
    edges = [0, 1, 2, 3], [1, 2, 0, 4], [5.925, 1.199, 3.79, 4.429]
    found = tc.k_median(tc.Network.from_edges(*edges, demand=demand), 2)
    assert found.total == close(19771.858) and found.optimal and len(steps) < 300


def test_a_huge_edge_costs_the_absolute_center_no_digits():
    point = tc.absolute_center(tc.Network.from_edges(*TRIANGLE, [0.1, 0.2, 1e12]))
    assert (point.radius, point.position) == (close(0.15), close(0.05))


@settings(max_examples=settings().max_examples // 2)
@given(networks(5, EXTREME))
def test_the_absolute_center_among_extreme_lengths(plain):
    plain.demand = plain.demand and [min(math.ceil(demand), 9) for demand in plain.demand]
    assert tc.absolute_center(plain.network()).radius == close(plain.absolute_radius(), 3e-9)


@pytest.mark.parametrize("enumerated", [0, tuning.MOST_ENUMERATED])
@pytest.mark.parametrize("heaviest", range(3))
def test_one_in_a_trillion_decides(monkeypatch, heaviest, enumerated):
    monkeypatch.setattr(tuning, "MOST_ENUMERATED", enumerated)
    network = tc.Network.from_edges(*TRIANGLE, demand={v: 1e12 + (v == heaviest) for v in range(3)})
    assert tc.max_cover(network, 1, 0).covered == 1e12 + 1


@pytest.mark.parametrize("solve", [tc.k_median, lambda x, k: tc.max_cover(x, k, 190)])
def test_grouping_is_not_blamed_on_time(monkeypatch, solve):
    monkeypatch.setattr(tuning, "MOST_ENTRIES", 2000)
    with warnings.catch_warnings(record=True, action="always") as said:
        assert solve(grid(12), 3).stopped == "memory"
    (words,) = [str(one.message) for one in said]
    assert "more time does not help; fewer candidates" in words and "time_limit" not in words
