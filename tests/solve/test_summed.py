"""The k-median and maximal cover, and one budget for a forest, against enumeration and HiGHS."""

import io
import pickle
from itertools import combinations

import dendropy
import numpy as np
import pandas as pd
import pytest
from definitions import Plain, canonical_representations
from enumeration import LIMITS, check_all, check_cover, close
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse.csgraph import dijkstra
from strategies import EXTREME, sitings, trees

import treecenter as tc
from treecenter._kernels.trees import counted
from treecenter._model.tree import open_tree
from treecenter._solve.trees.covering import Siting
from treecenter._solve.trees.summed import LeastLoss


@pytest.mark.parametrize("size", range(1, 7))
def test_all_small_trees(size):
    for c in canonical_representations(size):
        plain = Plain([(c[v] - 1, v, 1) for v in range(1, size)])
        for k in (1, 2, 3):
            check_all(plain, plain.tree(), k, 1)


@given(sitings(), st.integers(1, 4), LIMITS)
def test_trees(siting, k, radius):
    plain, candidates, existing = siting
    check_all(plain, plain.tree(), k, radius, candidates, existing)


@given(sitings(), st.integers(1, 4), LIMITS, st.data())
def test_forests(siting, k, radius, data):
    whole, candidates, existing = siting
    kept = [edge for edge in whole.edges if data.draw(st.booleans())]
    plain = Plain(kept, whole.offset, whole.demand, size=len(whole.vertices))
    forest = tc.load_forest(plain.graph())
    check_all(plain, forest, k, radius, candidates, existing)
    check_cover(plain, forest, radius, candidates, existing)


@given(trees(max_size=6, numbers=EXTREME), st.integers(1, 3))
def test_extreme_numbers(plain, k):
    least = min(map(plain.total, combinations(plain.vertices, min(k, len(plain.vertices)))))
    assert tc.k_median(plain.tree(), k).total == close(least, 3e-9)


def program(cost, k):
    """The least sum, over the rows, of the cheapest of k columns."""
    n, eye = len(cost), sparse.eye_array(len(cost))
    rows = sparse.block_array(
        [
            [sparse.kron(eye, np.ones((1, n))), None],
            [sparse.eye_array(n * n), -sparse.vstack([eye] * n)],
            [None, np.ones((1, n))],
        ]
    )
    low, high = (
        np.r_[np.ones(n), np.full(n * n + 1, -np.inf)],
        np.r_[np.ones(n), np.zeros(n * n), k],
    )
    return milp(
        np.r_[cost.ravel(), np.zeros(n)],
        constraints=LinearConstraint(rows, low, high),
        integrality=np.r_[np.zeros(n * n), np.ones(n)],
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0},
    ).fun


def random_tree(seed, n, window):
    random = np.random.default_rng(seed)
    parent = np.array([-1, *(random.integers(max(0, v - window), v) for v in range(1, n))])
    length, demand = random.integers(1, 100, n) / 10, random.integers(0, 50, n)
    edges = sparse.coo_array((length[1:], np.array([range(1, n), parent[1:]], np.int32)), (n, n))
    return tc.Tree.from_parents(parent, length, demand=demand), dijkstra(edges, False), demand


def is_convex(values):
    return (np.diff(values, 2) > -1e-9).all()


@pytest.mark.parametrize(("seed", "window"), [(20, 60), (31, 4)])
def test_thirty_values_of_k_equal_an_integer_program(seed, window):
    tree, distance, demand = random_tree(seed, 60, window)
    totals = [program(demand[:, None] * distance, k) for k in range(1, 31)]
    lost = [program(demand[:, None] * (distance > 8 + 1e-9), k) for k in range(1, 31)]
    assert not is_convex(totals) and not is_convex(lost)
    covered = demand.sum() - np.array(lost)
    assert [tc.k_median(tree, k).total for k in range(1, 31)] == pytest.approx(totals, abs=1e-6)
    assert [tc.max_cover(tree, k, 8).covered for k in range(1, 31)] == pytest.approx(covered)
    assert tc.tradeoff(tree, 30, "total").total == pytest.approx(totals, abs=1e-6)
    assert tc.tradeoff(tree, 30, "covered", radius=8).covered == pytest.approx(covered)


@pytest.mark.parametrize("radius", [None, 60.0])
@pytest.mark.parametrize("window", [1, 2, 10, 1500])
def test_prices_and_counting_agree_on_long_lists(window, radius):
    """Only lists of more than a few entries use pending terms. Counting has none."""
    tree = open_tree(random_tree(window, 1500, window)[0])[0]
    radius = radius and radius / (1 if window < 100 else 3)
    search, counting = (LeastLoss(Siting(tree), radius) for _ in range(2))
    sweep = counted.Sweep(*counting._arrays, np.ones(len(tree)), 8, np.inf, lambda: None)  # noqa: SLF001
    sweep.run(0, len(tree))
    for k, sites in enumerate(sweep.choices(1), 1):
        expected = counting._choice(counting._order[sites]).loss  # noqa: SLF001
        assert search._choice(search.best(k)[0]).loss == close(expected)  # noqa: SLF001
    assert k == 8


def test_ties_and_a_long_path():
    n = 30_000
    path, star = (tc.Tree.from_parents(parent) for parent in (np.arange(n) - 1, np.r_[-1, [0] * n]))
    sizes = np.diff(np.linspace(0, n, 7001).round())
    assert tc.k_median(path, 7000).total == (sizes**2 // 4).sum()
    assert tc.k_median(star, 77).total == n - 76
    assert tc.max_cover(path, 10, 100).covered == 2010


PHYLOGENY = "((A:1,B:2):3,((C:1,D:1):1,E:2):3,(F:1,G:9):2);"


def test_representatives_equal_those_of_parnas(run, write):
    path = write(PHYLOGENY, "t.nwk")
    found = [
        run("k-median", path, "-k", k, "--tips", "--tip-sites", "--json").records for k in (2, 3)
    ]
    assert [record["total"] for (record,) in found] == [31, 16]
    assert "--tip-sites" in run("k-center", path, "-k2", "--tips").out
    assert "--tip-sites" not in run("k-center", path, "-k2", "--tips", "--tip-sites").out


@pytest.mark.parametrize("suffix", ["nwk", "nex"])
def test_the_pruned_tree(run, write, tmp_path, suffix):
    path = write("(('A a':0.1,B:2)91:0.2,((C-c:1,D:1):1,E:2)N:3,(F:1,G:9)M:2);", "t.nwk")
    output = tmp_path / f"o.{suffix}"
    flags = "--tips", "--tip-sites", "--candidates", "A a", "C-c", "G", "N", "--existing", "E"
    assert run("k-median", path, "-k3", *flags, "-o", output).status == 0
    read = dendropy.Tree.get(path=output, schema="newick" if suffix == "nwk" else "nexus")
    assert read.as_string("newick", suppress_rooting=True, preserve_spaces=True).strip() == (
        "('A a':0.3,(C-c:2.0,E:2.0)N:3.0,G:11.0);"
    )
    assert "give --tip-sites" in run("k-center", path, "-k1", "-o", output).err


def test_tips():
    tree = tc.load(io.StringIO("((A:1,B:1):1);"))
    assert tree.tips == ("A", "B") and set(tree.rooted_at("B").tips) == {"A", "B"}
    assert tc.Tree.from_parents([-1]).tips == (0,)


FEEDERS = "a,b,1\nb,c,1\nc,d,9\nx,y,2\np,q,1\n"


def test_one_budget_on_the_command_line(run, write, tmp_path):
    path, loads = write(FEEDERS), write("id,demand\na,1\nd,1\ny,5\n", "v.csv")
    apart = run("k-center", path, "-k1", "--json")
    assert (len(apart.records), "--together" in apart.err) == (3, True)
    assert "least k that would do is 3" in run("k-median", path, "-k2", "--together").err

    flags = "--vertices", loads, "--together"
    outputs = "-o", tmp_path / "o.csv", "--plot", tmp_path / "o.png"
    (record,) = run("k-median", path, "-k3", *flags, *outputs, "--json").records
    assert (set(record["vertices"]), record["total"], record["pieces"]) == (set("ady"), 0, 3)
    assert pd.read_csv(tmp_path / "o.csv", index_col="label").site.isna().sum() == 2
    (record,) = run("assign", path, "--sites", "a,y", *flags, "--json").records
    assert record["distance"].count(None) == record["site"].count(None) == 2
    (record,) = run("tradeoff", path, "--sites=3", "--objective=total", *flags, "--json").records
    assert (record["sites"], record["total"]) == ([2, 3], [11, 0])

    covering = run("max-cover", path, "-k1", "--radius=1", *flags, *outputs)
    assert "Share      71.4%" in covering.out and "8 vertices in 3 pieces" in covering.out
    assert pd.read_csv(tmp_path / "o.csv").query("covered").label.tolist() == ["y"]


def test_the_largest_piece_and_a_default_demand(run, write):
    path, loads = write(FEEDERS), write("id,demand\nd,4\ny,5\n", "v.csv")
    result = run("median", path, "--largest", "--vertices", loads, "--default-demand=0.5", "--json")
    assert [(record["size"], record["total"]) for record in result.records] == [(4, 15)]
    assert "left out 2 smaller pieces, with 4 vertices and 54.2% of the demand" in result.err
    with pytest.warns(tc.InputWarning, match="largest"):
        assert len(pickle.loads(pickle.dumps(tc.load_forest(path, largest=True)))[0]) == 4


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda x: tc.k_median(x, 0), "k must be a whole number"),
        (lambda x: tc.k_median(x, 1.5), "k must be a whole number"),
        (lambda x: tc.max_cover(x, 1, -1), "radius must be a number"),
        (lambda x: tc.max_cover(x, 1, 1, ["z"]), "candidates: there is no vertex 'z'"),
        (lambda x: tc.k_median(x, 3, time_limit=-1), "time_limit must be"),
        (lambda x: tc.tradeoff(x, 3, "covered"), "go together"),
        (lambda x: tc.tradeoff(x, 3, "mean"), "objective is one of"),
        (tc.center, "needs one piece"),
    ],
)
def test_bad_arguments(call, words):
    with pytest.raises(tc.InputError, match=words):
        call(tc.load_forest(io.StringIO(FEEDERS)))
