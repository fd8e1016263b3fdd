"""Small trees on which answers are easy to get wrong, with their values written out."""

import dataclasses

import numpy as np
import pytest

import treecenter as tc

SOLVERS = [
    tc.center,
    tc.absolute_center,
    tc.path_center,
    tc.median,
    tc.path_median,
    tc.diameter,
    tc.eccentricity,
    lambda tree: tc.k_center(tree, 1),
    lambda tree: tc.cover(tree, 1),
    lambda tree: tc.assign(tree, ["a"]),
]


def line(*lengths):
    names = "abcdefgh"
    return tc.Tree.from_edges(
        list(names[: len(lengths)]), list(names[1 : len(lengths) + 1]), lengths
    )


def test_center_and_median_differ():
    tree = tc.Tree.from_edges(list("hhhhhxy"), list("pqrsxyz"))
    assert (tc.center(tree).vertices, tc.center(tree).radius) == (("x",), 2)
    assert tc.median(tree) == tc.Median(("h",), total=10)


def test_lengths_matter():
    tree = line(1, 1, 1, 9)
    assert tc.center(tree) == tc.Center(("d",), radius=9, diameter=12)
    assert tc.absolute_center(tree) == tc.AbsoluteCenter("d", "e", position=3, radius=6)
    assert tc.median(tree) == tc.Median(("c",), total=14)


def test_rounding_does_not_hide_a_tie():
    found = tc.center(line(0.1, 0.2, 0.5, 0.3))
    assert (found.vertices, found.radius) == (("c", "d"), pytest.approx(0.8))
    assert tc.absolute_center(line(0.1, 0.2, 0.3)).position == 0


def test_whole_numbers_never_tie_by_tolerance():
    assert tc.center(line(10**15, 1, 10**15 + 1)).vertices == ("c",)
    assert tc.absolute_center(line(10**15, 10**15 + 1)).position == 0.5
    assert len(tc.cover(line(10**12 + 1), 10**12).vertices) == 2
    assert tc.path_center(line(10**12 + 1), max_length=10**12).length == 0


def test_zero_lengths_tie_many_vertices():
    assert tc.center(line(1, 0, 0, 0, 1)).vertices == ("b", "c", "d", "e")


def test_existing_sites_and_candidates():
    tree = line(2, 2, 5, 2, 2)
    assert tc.k_center(tree, 2) == tc.Sites(("b", "e"), radius=2)
    assert tc.k_center(tree, 3, existing=["b", "e"], candidates=["a"]).vertices == ()
    with pytest.raises(tc.InfeasibleError, match=r"vertex '[cd]' .* would do is 4;"):
        tc.cover(tree, 3, candidates=["a", "f"])


def test_an_endless_radius_still_needs_a_site():
    assert len(tc.cover(line(1, 1), np.inf).vertices) == 1


def test_the_median_of_a_long_path_is_one_vertex():
    n = 10**6 + 1
    tree = tc.Tree.from_parents(np.arange(-1, n - 1), np.full(n, 0.1))
    assert tc.median(tree).vertices == (n // 2,)
    assert tc.median(tree.replace(demand=np.full(n, 0.1))).vertices == (n // 2,)


@pytest.mark.parametrize("solver", SOLVERS)
def test_someone_must_be_served(solver):
    with pytest.raises(tc.InputError, match="no vertex is served"):
        solver(line(1, 1).replace(demand={}))


@pytest.mark.parametrize("solver", [*SOLVERS, tc.jordan_center])
def test_only_trees_are_solved(solver):
    with pytest.raises(tc.InputError, match="a Tree is needed, not str"):
        solver("edges.csv")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda t: tc.k_center(t, 0), "k must be a whole number of at least 1, not 0"),
        (lambda t: tc.k_center(t, 1.5), "k must be a whole number"),
        (lambda t: tc.k_center(t, 1, ["z"]), "candidates: there is no vertex 'z'"),
        (lambda t: tc.k_center(t, 1, []), "no candidate or existing site"),
        (lambda t: tc.k_center(t, 1, existing=3), r"existing must be a list of labels"),
        (lambda t: tc.cover(t, -1), "radius must be a number that is not negative"),
        (lambda t: tc.cover(t, np.nan), "radius must be"),
        (lambda t: tc.path_center(t, -1), "max_length must be"),
        (lambda t: tc.cover(t, 1, np.array([True, False, True])), "labels, not a mask"),
        (lambda t: tc.assign(t, ["A"]), "did you mean 'a'"),
        (lambda t: tc.assign(t, []), "name at least one site"),
        (lambda t: tc.assign(t, [["a"]]), "is not hashable"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(tc.InputError, match=message):
        call(line(1, 1))


def test_results_are_frozen_plain_and_brief():
    tree = tc.Tree.from_edges(np.arange(99), np.arange(1, 100))
    route = tc.path_center(tree)
    assert {type(label) for label in route.vertices} == {int}
    assert type(route.radius) is type(route.length) is float
    assert repr(route).startswith("PathCenter(vertices=(0, 1, 2, ... 94 more ..., 97, 98, 99), l")
    with pytest.raises(dataclasses.FrozenInstanceError):
        route.radius = 1
    with pytest.raises(ValueError, match="read-only"):
        tc.assign(tree, [0]).cost[0] = 1


def test_a_demand_of_minus_zero_is_not_served():
    assert tc.k_center(line(1, 5).replace(demand=[1, 2, -0.0]), 1) == tc.Sites(("b",), radius=1)
