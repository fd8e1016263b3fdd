"""Extreme but legal numbers, and Python's many kinds of argument."""

import pickle
import re

import dask.dataframe as dd
import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import scipy.sparse

import treecenter as tc
from treecenter import Tree


def test_demands_far_apart():
    tree = Tree.from_parents([-1, 0, 0], [0, 1e9, 3e-9], demand=[9e9, 1e-9, 7e9])
    assert tc.absolute_center(tree).radius == pytest.approx(11.8125)


@pytest.mark.parametrize("root", range(3))
def test_a_small_saving_beside_a_large_one(root):
    tree = Tree.from_parents([-1, 0, 1], [0, 5e9, 2e-9], demand=[2e6, 5e9, 1e6])
    assert tc.path_median(tree.rooted_at(root)).total == 0


def test_a_series_goes_by_its_index():
    frame = pd.DataFrame({"parent": [-1, 0, 1], "length": [0, 9, 1], "v": [3, 1, 2]})
    shuffled = frame.length.sort_values()
    assert tc.eccentricity(Tree.from_parents(frame.parent, shuffled)).tolist() == [10, 9, 10]
    assert tc.eccentricity(Tree.from_parents([-1, 0, 1], shuffled)).tolist() == [10, 9, 10]
    by_edges = Tree.from_edges(frame.parent[1:], frame.v[1:], shuffled[1:])
    assert tc.assign(by_edges, [0]).distance.tolist() == [0, 9, 10]
    with pytest.raises(tc.InputError, match="another index"):
        Tree.from_parents(frame.parent, shuffled.set_axis([5, 6, 7]))
    with pytest.warns(tc.InputWarning, match="read by position"):
        Tree.from_parents([-1, 0, 1], shuffled.set_axis([5, 6, 7]))


def test_lengths_by_edge_must_fit():
    tree = Tree.from_edges(["a", "b"], ["b", "c"])
    good = {("a", "b"): 1, ("b", "a"): 1, ("b", "c"): 2}
    assert tc.diameter(tree.replace(length=good)).length == 3
    for wrong, words in (({("b", "a"): 50}, "both 1 and 50"), ({("a", "c"): 1}, "is no edge")):
        with pytest.raises(tc.InputError, match=words):
            tree.replace(length=good | wrong)


@pytest.mark.parametrize(
    "make",
    [
        lambda x: Tree.from_edges([0, 1], [1, 2], x),
        lambda x: Tree.from_edges([0, 1], [1, 2], x.astype(np.float16)),
        lambda x: Tree.from_edges([0, 1], [1, 2], list(x)),
        lambda x: pickle.loads(pickle.dumps(Tree.from_edges([0, 1], [1, 2], pa.array(x)))),
        lambda x: tc.load(pd.DataFrame({"u": [0, 1], "v": [1, 2], "length": x})),
        lambda x: tc.load(scipy.sparse.coo_array((x, ([0, 1], [1, 2])), shape=(3, 3))),
    ],
)
def test_ties_allow_for_the_precision(make):
    assert tc.cover(make(np.float32([0.1, 0.1])), 0.1).vertices == (1,)
    assert len(tc.cover(make(np.float32([0.1, 0.1])), 0.099).vertices) == 3


def test_the_backend_allows_for_it_too():
    graph = nx.Graph()
    graph.add_weighted_edges_from(
        (i, i + 1, x) for i, x in enumerate(np.float32([0.1, 0.2, 0.5, 0.3]))
    )
    assert nx.center(graph, weight="weight", backend="treecenter") == [2, 3]


def test_a_larger_radius_never_needs_more():
    tree = Tree.from_edges([0, 1], [1, 2], [2e9 + 2] * 2)
    assert [len(tc.cover(tree, 2e9 + more).vertices) for more in (0.5, 1, 2, 2.5)] == [3, 3, 1, 1]


def test_routes_beside_a_long_edge():
    tree = Tree.from_parents([-1, 0, 1], [0, 1.5, 2e9])
    found = tc.path_center(tree, 0)
    assert found.radius == tc.assign(tree, found.vertices).radius == 2e9
    curve = tc.tradeoff(Tree.from_parents([-1, 0, 1], [0, 1, 10**9]), route=True)
    assert (1e9, 1) in zip(curve.length, curve.radius, strict=True)


@pytest.mark.parametrize("length", [1234567890123.0, 2.0**53 - 1, 0.1234567890123456])
def test_the_advised_radius_works(length):
    tree = Tree.from_edges([0], [1], [length])
    with pytest.raises(tc.InfeasibleError) as caught:
        tc.cover(tree, 0, candidates=[0])
    assert tc.cover(tree, float(re.search(r"do is (.*);", str(caught.value))[1]), [0]).vertices


def test_more_frames():
    frame = pd.DataFrame({"u": [1, 2], "v": [2, 3], "length": [1, 4]})
    series = frame.set_index(["u", "v"]).length
    for source in (dd.from_pandas(frame, 2), series, series.rename(None).rename_axis([None, None])):
        assert tc.center(tc.load(source)) == tc.Center((2,), 4, 5)


def test_object_arrays_and_times():
    assert len(Tree.from_parents(np.array([-1, 0, 1], object))) == 3
    for kind in ("datetime64[ns]", "timedelta64[ns]"):
        times = np.array([1, 2, 3], kind)
        (found,) = tc.center(Tree.from_edges(times[:2], times[1:])).vertices
        assert (found, type(found)) == (times[1], type(times[1]))
