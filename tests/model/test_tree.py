"""Building trees: what is accepted, what is refused, and what stays untouched."""

import pickle

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import trees

import treecenter as tc
from treecenter import Tree


def edge_set(tree):
    return {frozenset(edge) for edge in tree.recursive()}


@pytest.mark.parametrize(
    "labels",
    [
        ["a", "b", "c"],
        [(0, 1), "0", 0],
        [5, -7, 10**30],
        [2**63 - 1, 2**63 - 2, 2**63 - 3],
        np.array([10, 30, 11]),
        np.array([-128, 127, 0], np.int8),
        np.array([2**64 - 1, 2**64 - 2, 2**64 - 3], np.uint64),
        np.array([-(2**63), 0, 2**63 - 1]),
        np.array([3, 2, 1], ">i4"),
        np.array(["a", "b", "c"]),
        np.array([0.5, 1.5, 2.5]),
        [np.int64(1), np.int64(2), np.int64(3)],
        pa.array(["007", "7", "NA"]),
        pa.array([7, 8, 100]),
        pa.chunked_array([["a"], ["b", "c"]]),
        pa.array(["a", "b", "c"]).dictionary_encode(),
    ],
)
def test_labels_come_back_as_plain_values(labels):
    middle = labels[1]
    middle = middle.as_py() if hasattr(middle, "as_py") else middle
    middle = middle.item() if hasattr(middle, "item") else middle
    tree = Tree.from_edges(labels[:2], labels[1:])
    (found,) = tc.center(tree).vertices
    assert (found, type(found)) == (middle, type(middle))
    assert tree.rooted_at(middle).labels[0] == middle


def test_columns_of_different_integer_types_keep_every_digit():
    tree = Tree.from_edges(np.array([2**63 + 1], np.uint64), np.array([-1]))
    assert set(tree.labels) == {2**63 + 1, -1}


@given(trees(), st.data())
def test_representations_describe_the_same_tree(plain, data):
    root = data.draw(st.sampled_from(plain.vertices))
    tree = plain.tree().rooted_at(root)
    c, labels = tree.canonical()
    assert (c[0], labels[0], tree.labels[0]) == (0, root, root)
    assert all(1 <= c[i] <= i for i in range(1, len(c)))
    assert tree.recursive() == [(labels[c[i] - 1], labels[i]) for i in range(1, len(c))]
    assert edge_set(tree) == {frozenset(edge[:2]) for edge in plain.edges}
    assert np.array_equal(Tree.from_canonical(c).canonical()[0], c)

    parent = [plain.path(v, root)[1] if v != root else -1 for v in plain.vertices]
    length = [float(plain.d(v, p)) if p >= 0 else np.nan for v, p in enumerate(parent)]
    again = Tree.from_parents(parent, length, offset=plain.offset, demand=plain.demand)
    assert (again.labels, again.canonical()[1][0]) == (tuple(plain.vertices), root)
    assert tc.eccentricity(again) == pytest.approx(tc.eccentricity(plain.tree()))


@given(st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6)), min_size=1, max_size=8))
def test_any_edges_make_a_tree_or_say_why_not(edges):
    import networkx as nx

    if nx.is_tree(nx.MultiGraph(edges)):
        assert len(Tree.from_edges(*zip(*edges, strict=True))) == len(edges) + 1
    else:
        why = "separate pieces" if nx.is_forest(nx.MultiGraph(edges)) else "cycle|self-loop"
        with pytest.raises(tc.NotATreeError, match=why):
            Tree.from_edges(*zip(*edges, strict=True))


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Tree.from_edges(list("xabc"), list("abca")), r"cycle through ('[abc]'(, |;)){3}"),
        (lambda: Tree.from_edges([0, 1, 2], [1, 2, 2]), "vertex 2 has a self-loop"),
        (lambda: Tree.from_edges([0, 1], [1, 0]), "repeated edge"),
        (lambda: Tree.from_edges([0, 2], [1, 3]), "2 separate pieces"),
        (lambda: Tree.from_parents([-1, 2, 3, 1]), r"cycle through (\d(, |;)){3}"),
        (lambda: Tree.from_parents([0]), "self-loop"),
        (lambda: Tree.from_parents([-1, -1]), "2 separate pieces"),
    ],
)
def test_not_a_tree(build, message):
    with pytest.raises(tc.NotATreeError, match=message):
        build()


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Tree.from_edges([], []), "no vertices"),
        (lambda: Tree.from_parents([]), "no vertices"),
        (lambda: Tree.from_edges([0, 1], [1]), "source has size 2 and target 1"),
        (lambda: Tree.from_edges([0], [1], [1, 2]), "length has size 2, but needs 1"),
        (lambda: Tree.from_edges(3, 4), "sequence of labels"),
        (lambda: Tree.from_edges([[0]], [1]), "not hashable"),
        (lambda: Tree.from_edges([0.0, np.nan], [1, 0]), "nan at index 1 is missing"),
        (lambda: Tree.from_edges(pa.array(["a", None]), ["b", "a"]), "index 1 is missing"),
        (lambda: Tree.from_edges([0], [1], [-1]), r"length of edge \(\d, \d\) is -1"),
        (lambda: Tree.from_edges([0], [1], [np.nan]), "is nan; it must be finite"),
        (lambda: Tree.from_edges([0], [1], ["1"]), r"length\[0\] is '1'"),
        (lambda: Tree.from_edges([0], [1], [1j]), "real number"),
        (lambda: Tree.from_edges([0], [1], [10**400]), "real number"),
        (lambda: Tree.from_edges([0], [1], np.ma.array([1], mask=True)), "masked"),
        (lambda: Tree.from_edges([0], [1], offset={1: np.inf}), "offset of vertex 1 is inf"),
        (lambda: Tree.from_edges([0], [1], demand={2: 1}), "demand: there is no vertex 2"),
        (lambda: Tree.from_edges([0], [1], demand=[1, 1]), "must map labels"),
        (lambda: Tree.from_edges([0, 1], [1, 2], [1e308, 1e308]), "overflow"),
        (lambda: Tree.from_edges([0], [1], [1e200], demand={0: 1e200}), "overflow"),
        (lambda: Tree.from_parents([-1, 2]), r"parent\[1\] is 2, out of range"),
        (lambda: Tree.from_parents([-2, 0]), "out of range"),
        (lambda: Tree.from_parents([-1, 2**32]), "out of range"),
        (lambda: Tree.from_parents([-1, 0.5]), "whole numbers"),
        (lambda: Tree.from_parents(pd.Series([0, -1], [1, 0])), "read by position"),
        (lambda: Tree.from_parents([[-1, 0]]), "flat sequence"),
        (lambda: Tree.from_parents([-1, 0], demand=[1]), "demand has size 1, but needs 2"),
        (lambda: Tree.from_parents(np.broadcast_to(0, 2**31)), "more than int32 holds"),
        (lambda: Tree.from_edges(*[np.broadcast_to(0, 2**31 - 1)] * 2), "more than int32 holds"),
        (lambda: Tree.from_canonical([1, 1]), r"C\(1\) is 1"),
        (lambda: Tree.from_canonical([0, 3, 1]), r"C\(2\) is 3"),
        (lambda: Tree.from_canonical([0, 1, 0]), r"C\(3\) is 0"),
        (lambda: Tree.from_canonical([0]).rooted_at("1"), "no vertex '1'; did you mean 1"),
        (lambda: Tree.from_canonical([0, 1]).replace(length={}), r"lacks the edge \(1, 2\)"),
    ],
)
def test_bad_input(build, message):
    with pytest.raises(tc.InputError, match=message):
        build()


@pytest.mark.parametrize("order", [[-1, 0, 1], [1, 2, -1]])
def test_a_tree_shares_no_memory_with_its_caller(order):
    arrays = [np.array(order, np.int32), np.full(3, 2.0), np.ones(3), np.ones(3)]
    before = [array.copy() for array in arrays]
    tree = Tree.from_parents(*arrays[:2], offset=arrays[2], demand=arrays[3])
    for array, copy in zip(arrays, before, strict=True):
        assert np.array_equal(array, copy)
        array[:] = 10**6
    tree.canonical()[0][:] = 10**6
    assert tc.center(tree) == tc.Center((1,), radius=3, diameter=6)


def test_read_only_and_strided_arrays_are_accepted():
    table = np.array([[0, 1, 2], [1, 2, 2]])
    table.flags.writeable = False
    assert tc.center(Tree.from_edges(*table.T[:2], table.astype(float)[:, 2])).radius == 2


def test_replace():
    tree = Tree.from_parents([2, 2, -1], [1, 5, 0], demand=[1, 2, 3])
    assert tc.diameter(tree.replace(length=None)).length == 2
    assert tc.diameter(tree.replace(length=[3, 4, 99])).length == 7
    assert tc.diameter(tree.replace(length={(0, 2): 3, (2, 1): 8})).length == 11
    assert tc.median(tree.replace(demand=[9, 0, 0])).vertices == (0,)
    assert tc.median(tree.replace(demand=None)).total == 6
    assert tc.median(tree.replace(offset={0: 1})).total == 12
    assert tc.median(tree).total == 11


@given(trees())
def test_trees_and_results_pickle(plain):
    tree = plain.tree().rooted_at(len(plain.edges))
    copy = pickle.loads(pickle.dumps(tree))
    assert (copy.labels, copy.recursive()) == (tree.labels, tree.recursive())
    assert pickle.loads(pickle.dumps(tc.center(copy))) == tc.center(tree)


def test_pickles_name_no_private_module():
    tree = Tree.from_edges(["a"], ["b"])
    assert b"treecenter._" not in pickle.dumps([tree, tc.center(tree)])


def test_a_tree_is_immutable():
    tree = Tree.from_canonical([0])
    with pytest.raises(AttributeError):
        tree.labels = (2,)
    with pytest.raises(TypeError, match="from_edges"):
        Tree()
