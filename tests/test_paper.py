"""The paper's three algorithms against their definitions, and the paper's errors."""

import numpy as np
import pytest
from definitions import canonical_representations
from hypothesis import given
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
