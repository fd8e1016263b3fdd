"""Each solver against brute force on random trees."""

import numpy as np
import pytest
from definitions import Plain, canonical_representations, exact
from hypothesis import given
from hypothesis import strategies as st
from strategies import NUMBERS, sitings, trees

import treecenter as tc

HUGE_AND_WHOLE = st.just(st.integers(0, 3) | st.integers(0, 3).map(lambda x: 10**6 + x))
LIMITS = NUMBERS.flatmap(lambda numbers: numbers)
ANY_TREE = trees() | trees(numbers=HUGE_AND_WHOLE)


def close(value):
    return pytest.approx(float(value), rel=1e-12, abs=0)


def check_center(plain):
    vertices, radius = plain.best_vertices(plain.worst)
    found = tc.center(plain.tree())
    assert sorted(found.vertices) == sorted(vertices)
    assert (found.radius, found.diameter) == (close(radius), close(plain.diameter()))


def check_median(plain):
    vertices, total = plain.best_vertices(plain.total)
    found = tc.median(plain.tree())
    assert (sorted(found.vertices), found.total) == (sorted(vertices), close(total))


def check_path_center(plain, budget=None):
    radius, paths = plain.best_paths(plain.worst, budget)
    found = tc.path_center(plain.tree(), budget)
    assert found.vertices in paths
    assert found.radius == close(radius)
    assert found.length == close(plain.d(found.vertices[0], found.vertices[-1]))


def check_path_median(plain):
    total, paths = plain.best_paths(plain.total)
    found = tc.path_median(plain.tree())
    assert found.vertices in paths
    assert found.total == close(total)
    assert found.length == close(plain.d(found.vertices[0], found.vertices[-1]))


def check_absolute_center(plain):
    found = tc.absolute_center(plain.tree())
    assert found.radius == close(plain.absolute_radius())
    reached = plain.worst_at(found.source, found.target, exact(found.position))
    assert float(reached) == pytest.approx(found.radius, rel=1e-9)
    if found.source == found.target:
        assert found.position == 0
    else:
        assert len(plain.path(found.source, found.target)) == 2
        assert 0 < found.position < plain.d(found.source, found.target)


def check_k_center(plain, k, candidates=None, existing=()):
    radii = {i: r for i, r in plain.radius_by_count(candidates, existing).items() if i <= k}
    least = min(radii.values())
    found = tc.k_center(plain.tree(), k, candidates, existing)
    assert plain.worst([*found.vertices, *existing]) == least
    assert found.radius == close(least)
    assert len(found.vertices) == min(i for i, r in radii.items() if r == least)
    assert candidates is None or set(found.vertices) <= set(candidates)


@pytest.mark.parametrize("size", range(1, 7))
def test_all_small_trees(size):
    for c in canonical_representations(size):
        plain = Plain([(c[v] - 1, v, 1) for v in range(1, size)])
        check_median(plain)
        check_path_median(plain)
        check_absolute_center(plain)
        for limit in (1, 2, 3):
            check_path_center(plain, limit)
            check_k_center(plain, limit)


@given(ANY_TREE)
def test_center(plain):
    check_center(plain)


@given(trees(max_size=7))
def test_absolute_center(plain):
    check_absolute_center(plain)


@given(ANY_TREE)
def test_median(plain):
    check_median(plain)


@given(ANY_TREE, st.none() | LIMITS)
def test_path_center(plain, budget):
    check_path_center(plain, budget)


@given(trees(max_size=12, demand=False))
def test_path_center_with_lengths_and_offsets(plain):
    check_path_center(plain)


@given(ANY_TREE)
def test_path_median(plain):
    check_path_median(plain)


@given(sitings(), st.integers(1, 4))
def test_k_center(siting, k):
    plain, candidates, existing = siting
    check_k_center(plain, k, candidates, existing)


@given(trees(max_size=7, numbers=HUGE_AND_WHOLE), st.integers(1, 3))
def test_k_center_is_exact_on_whole_numbers(plain, k):
    check_k_center(plain, k)


@given(sitings(), LIMITS)
def test_cover(siting, radius):
    plain, candidates, existing = siting
    radii = plain.radius_by_count(candidates, existing)
    enough = [k for k, r in radii.items() if r <= exact(radius)]
    if not enough:
        least = f"{float(min(radii.values())):.12g}"
        with pytest.raises(tc.InfeasibleError, match=f"would do is {least};"):
            tc.cover(plain.tree(), radius, candidates, existing)
        return
    found = tc.cover(plain.tree(), radius, candidates, existing)
    reached = plain.worst([*found.vertices, *existing])
    assert reached <= exact(radius)
    assert (len(found.vertices), found.radius) == (min(enough), close(reached))
    assert candidates is None or set(found.vertices) <= set(candidates)


@given(trees())
def test_diameter_and_eccentricity(plain):
    tree = plain.tree()
    found = tc.diameter(tree)
    u, v = found.vertices[0], found.vertices[-1]
    assert found.vertices == plain.path(u, v)
    assert {u, v} <= set(plain.served)
    assert found.length == close(plain.diameter())
    assert u == v or plain.a(u) + plain.d(u, v) + plain.a(v) == plain.diameter()
    assert list(tc.eccentricity(tree)) == [close(plain.eccentricity(x)) for x in tree.labels]


@given(trees(), st.data())
def test_assign(plain, data):
    sites = data.draw(st.lists(st.sampled_from(plain.vertices), min_size=1))
    tree = plain.tree()
    found = tc.assign(tree, sites)
    for v, site, distance, cost in zip(
        tree.labels, found.site, found.distance, found.cost, strict=True
    ):
        assert site in sites
        assert plain.d(v, site) == min(plain.d(v, x) for x in sites)
        assert (distance, cost) == (close(plain.d(v, site)), close(plain.cost(v, sites)))
    assert (found.radius, found.total) == (close(plain.worst(sites)), close(plain.total(sites)))


@given(trees(), st.data())
def test_answers_do_not_depend_on_the_root(plain, data):
    tree = plain.tree()
    other = tree.rooted_at(data.draw(st.sampled_from(plain.vertices)))
    for solver in (tc.jordan_center, tc.center, tc.median):
        assert solver(other).vertices == solver(tree).vertices
    for solver in (tc.path_center, tc.absolute_center):
        assert solver(other).radius == close(solver(tree).radius)


@given(trees(numbers=st.just(st.floats(0, 1e100))))
def test_any_floats_give_an_answer_whose_value_is_true(plain):
    tree = plain.tree()
    for found in (tc.center(tree), tc.path_center(tree), tc.k_center(tree, 2)):
        sites = found.vertices[:1] if isinstance(found, tc.Center) else found.vertices
        assert found.radius == pytest.approx(tc.assign(tree, sites).radius, rel=1e-8, abs=1e-300)
    assert tc.absolute_center(tree).radius <= tc.center(tree).radius * (1 + 1e-8) + 1e-300


def fewest_sites(cost, radius, candidates, existing):
    """The covering problem as an integer program; cost[v, x] is the cost of serving v from x."""
    from scipy.optimize import Bounds, LinearConstraint, milp

    within = cost <= radius * (1 + 1e-12)
    rows = within[~within[:, existing].any(axis=1)][:, candidates]
    ones = np.ones(len(candidates))
    solved = milp(
        ones, constraints=LinearConstraint(rows, lb=1), integrality=ones, bounds=Bounds(0, 1)
    )
    return round(solved.fun) if solved.success else np.inf


@pytest.mark.parametrize("seed", range(8))
def test_sites_equal_an_integer_program(seed):
    random, n = np.random.default_rng(seed), 200
    parent = [-1, *(random.integers(max(0, v - (n, 5)[seed % 2]), v) for v in range(1, n))]
    length, offset, demand = (random.integers(0, top, n) / 10 for top in (60, 10, 8))
    d = np.zeros((n, n))
    for v in range(1, n):
        d[v, :v] = d[:v, v] = d[parent[v], :v] + length[v]
    cost = demand[:, None] * (offset[:, None] + d)
    candidates = random.permutation(n)[: (n, 80)[seed // 4]]
    existing = random.permutation(n)[: seed % 3]
    tree = tc.Tree.from_parents(parent, length, offset=offset, demand=demand)

    for k in (1, 4, 15):
        found = tc.k_center(tree, k, candidates, existing)
        assert found.radius == close(cost[:, [*found.vertices, *existing]].min(axis=1).max())
        assert len(found.vertices) == fewest_sites(cost, found.radius, candidates, existing) <= k
        assert fewest_sites(cost, found.radius * (1 - 1e-8), candidates, existing) > k
        covering = tc.cover(tree, 1.3 * found.radius, candidates, existing)
        assert len(covering.vertices) == fewest_sites(
            cost, 1.3 * found.radius, candidates, existing
        )


@given(trees(max_size=7))
def test_tradeoff(plain):
    tree = plain.tree()
    radii = plain.radius_by_count(None, ())
    assert list(tc.tradeoff(tree, sites=9).radius) == [close(radii[k]) for k in radii]

    ends = [(u, v) for u in plain.vertices for v in plain.vertices]
    steps = []
    for length, radius in sorted((plain.d(*e), plain.worst(plain.path(*e))) for e in ends):
        if not steps or radius < steps[-1][1]:
            steps.append((length, radius))
    steps = [(close(length), close(radius)) for length, radius in steps]
    curve, sampled = (tc.tradeoff(tree, route=True, points=points) for points in (50, 2))
    assert list(zip(curve.length, curve.radius, strict=True)) == steps
    assert all(point in steps for point in zip(sampled.length, sampled.radius, strict=True))
