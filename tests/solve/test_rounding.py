"""The promises of docs/data-model.md, on numbers that are many powers of ten apart."""

import re

import pytest
from definitions import exact
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import EXTREME, trees

import treecenter as tc

TREES = trees(max_size=5, numbers=EXTREME)
MANY = settings(max_examples=2 * settings().max_examples)


def near(value, rel=3e-9):
    return pytest.approx(float(value), rel=rel, abs=0)


@MANY
@given(TREES, st.data())
def test_values_are_best_and_true(plain, data):
    tree = plain.tree().rooted_at(data.draw(st.sampled_from(plain.vertices)))
    center, median = tc.center(tree), tc.median(tree)
    assert center.radius == near(plain.best_vertices(plain.worst)[1])
    assert all(float(plain.worst([v])) == near(center.radius) for v in center.vertices)
    assert median.total == near(plain.best_vertices(plain.total)[1])

    core = tc.path_median(tree)
    assert core.total == near(plain.best_paths(plain.total)[0])
    for budget in (None, 0):
        route = tc.path_center(tree, budget)
        assert route.radius == near(plain.best_paths(plain.worst, budget)[0])
        assert route.radius == near(plain.worst(route.vertices), 1e-12)
    sites = tc.k_center(tree, 2)
    assert sites.radius == near(plain.worst(sites.vertices), 1e-12)
    assert sites.radius == near(plain.radius_by_count(None, ())[min(2, len(tree))])
    assert list(tc.eccentricity(tree)) == [near(plain.eccentricity(v)) for v in tree.labels]


@MANY
@given(trees(4, min_size=3, must_weigh=True, numbers=EXTREME))
def test_the_absolute_center_costs_what_it_says(plain):
    point = tc.absolute_center(plain.tree())
    assert point.radius == near(plain.absolute_radius())
    assert point.radius == near(plain.worst_at(point.source, point.target, exact(point.position)))


@MANY
@given(TREES, st.data())
def test_a_larger_radius_never_needs_more_and_advice_works(plain, data):
    tree = plain.tree()
    base = float(plain.cost(data.draw(st.sampled_from(plain.vertices)), [0]))
    needs = []
    for radius in (max(base + step, 0) for step in (-2, -1.5, -1, -0.5, 0, 0.5)):
        try:
            needs.append(len(tc.cover(tree, radius).vertices))
        except tc.InfeasibleError as error:
            needs.append(len(tree) + 1)
            assert tc.cover(tree, float(re.search(r"do is (.*);", str(error))[1])).vertices
    assert needs == sorted(needs, reverse=True)
