"""The paper's three algorithms against their definitions, and the paper's errors."""

import re
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from definitions import canonical_representations
from hypothesis import given
from hypothesis import strategies as st
from strategies import trees

import treecenter as tc


def hop_distances(c):
    """All distances, and for each pair of ends the distance from every vertex to their path."""
    n = len(c)
    d = np.zeros((n, n), int)
    for v in range(1, n):
        d[v, :v] = d[:v, v] = d[c[v] - 1, :v] + 1
    return d, (d[:, None, :] + d[None, :, :] - d[:, :, None]) // 2


@pytest.mark.parametrize("size", range(1, 10))
def test_every_canonical_representation(size):
    for c in canonical_representations(size):
        d, to_path = hop_distances(c)
        tree = tc.Tree.from_canonical(c)

        farthest = d.max(axis=1)
        central = tuple(np.flatnonzero(farthest == farthest.min()) + 1)
        for found in (tc.jordan_center(tree), tc.center(tree)):
            assert (found.vertices, found.radius, found.diameter) == (
                central,
                farthest.min(),
                d.max(),
            )

        # The path center is unique, so it is the shortest path of least eccentricity.
        worst = to_path.max(axis=2)
        u, v = min(np.argwhere(worst == worst.min()).tolist(), key=lambda ends: d[*ends])
        path = sorted(np.flatnonzero(to_path[u, v] == 0) + 1, key=lambda x: d[u, x - 1])
        route = tc.path_center(tree)
        assert list(route.vertices) in (path, path[::-1])
        assert (route.radius, route.length) == (worst.min(), d[u, v])


@given(trees())
def test_jordan_center_ignores_the_numbers(plain):
    bare = type(plain)([(u, v, 1) for u, v, _ in plain.edges])
    found = tc.jordan_center(plain.tree())
    assert (set(found.vertices), found.radius) == bare.best_vertices(bare.worst)
    assert found.diameter == bare.diameter()


def test_a_dominating_offset_is_the_center():
    tree = tc.Tree.from_canonical([0, 1], [0, 2], offset=[4, 1])
    assert tc.center(tree) == tc.Center((1,), radius=4, diameter=7)


def test_one_vertex_has_a_center_and_no_diameter():
    tree = tc.Tree.from_canonical([0], offset=[3])
    assert tc.center(tree) == tc.Center((1,), radius=3, diameter=0)
    assert tc.path_center(tree) == tc.PathCenter((1,), length=0, radius=3)


def test_the_radius_belongs_to_the_vertex_not_to_the_midpoint():
    tree = tc.Tree.from_canonical([0, 1, 2], [0, 1, 9])
    assert tc.center(tree) == tc.Center((2,), radius=9, diameter=10)
    assert tc.absolute_center(tree).radius == 5


def test_a_short_third_branch_stops_the_route():
    #   5 - 3 - 1 - 4 - 6
    #           |
    #           2
    route = tc.path_center(tc.Tree.from_canonical([0, 1, 1, 1, 3, 4]))
    assert route == tc.PathCenter((3, 1, 4), length=2, radius=1)


def test_the_diameter_joins_different_vertices():
    assert tc.center(tc.Tree.from_canonical([0, 1], offset=[10, 0])).diameter == 11


def test_a_path_of_ten_million():
    n = 10**7
    tree = tc.Tree.from_edges(np.arange(n - 1), np.arange(1, n), np.full(n - 1, 2.0))
    middle = (n // 2 - 1, n // 2)
    assert tc.jordan_center(tree) == tc.JordanCenter(middle, n // 2, n - 1)
    assert tc.center(tree) == tc.Center(middle, n, 2 * (n - 1))
    route = tc.path_center(tree)
    assert (route.length, route.radius) == (2 * (n - 1), 0)
    assert np.array_equal(route.vertices, np.arange(n))


def test_a_star_of_ten_million():
    n = 10**7
    tree = tc.Tree.from_parents(np.r_[np.full(n - 1, n - 1), -1], np.arange(1, n + 1))
    hub = n - 1
    assert tc.jordan_center(tree) == tc.JordanCenter((hub,), 1, 2)
    assert tc.center(tree) == tc.Center((hub,), n - 1, 2 * n - 3)
    assert tc.path_center(tree) == tc.PathCenter((n - 3, hub, n - 2), 2 * n - 3, n - 3)


@pytest.fixture(scope="module")
def manual():
    """The functions that docs/paper.md prints."""
    page = (Path(__file__).parents[2] / "docs" / "paper.md").read_text("utf-8")
    functions = {}
    for code in re.findall(r"```python\n(.*?)```", page, re.S):
        exec(code, functions)
    return SimpleNamespace(**functions)


@pytest.mark.parametrize("size", range(1, 9))
def test_the_manuals_plain_forms_count_edges_as_we_do(manual, size):
    for c in canonical_representations(size):
        parent = [above - 1 for above in c]
        tree = tc.Tree.from_parents(parent)
        center = tc.jordan_center(tree)
        assert manual.jordan_center(parent) == (set(center.vertices), center.diameter)

        c, labels = tree.rooted_at(center.vertices[0]).canonical()
        route = tuple(labels[v] for v in manual.path_center((c - 1).tolist()))
        assert tc.path_center(tree).vertices in (route, route[::-1])


@given(trees(demand=False, numbers=st.just(st.integers(1, 9))))
def test_the_manuals_weighted_center_is_ours(manual, plain):
    c, labels = plain.tree().canonical()
    parent = (c - 1).tolist()
    length = [plain.d(v, labels[max(p, 0)]) for v, p in zip(labels, parent, strict=True)]
    found, radius = manual.weighted_center(parent, length, [plain.a(v) for v in labels])
    center = tc.center(plain.tree())
    assert ({labels[v] for v in found}, radius) == (set(center.vertices), center.radius)
