"""A whole forest in one call, against the definitions and against its trees one by one."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from definitions import Plain
from enumeration import close
from hypothesis import given
from hypothesis import strategies as st
from strategies import trees

import treecenter as tc
from treecenter._solve.forests import results

QUESTIONS = ["center", "center --hops", "absolute-center", "path-center", "median", "k-center -k2"]


@given(st.lists(trees(max_size=7), min_size=2, max_size=4), st.integers(1, 3), st.booleans())
def test_each_result_is_the_best(plains, k, alike):
    def load(plain, v):
        return float(plain.w(v) > 0) * 2 if alike else float(plain.w(v))

    plains = [Plain(p.edges, p.offset, [load(p, v) for v in p.vertices]) for p in plains]
    graph = nx.union_all(
        nx.relabel_nodes(plain.graph(), lambda v, i=i: (i, v)) for i, plain in enumerate(plains)
    )
    forest = tc.load_forest(graph)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(results, "_FEW", 1)
        solvers = tc.center, tc.median, tc.absolute_center, tc.path_center
        found = [tc.solve_each(forest, solver) for solver in solvers]
        found.append(tc.solve_each(forest, tc.k_center, k))
    for tree, center, median, point, route, sites in zip(forest, *found, strict=True):
        plain = plains[tree.labels[0][0]]

        def own(result):
            return [v for _, v in result.vertices]

        vertices, radius = plain.best_vertices(plain.worst)
        assert (set(own(center)), center.radius) == (vertices, close(radius))
        assert center.diameter == close(plain.diameter())
        vertices, total = plain.best_vertices(plain.total)
        assert (set(own(median)), median.total) == (vertices, close(total))
        assert point.radius == close(plain.absolute_radius(), 1e-9)
        ends = point.source[1], point.target[1]
        assert point.radius == close(plain.worst_at(*ends, point.position), 1e-9)
        radius, paths = plain.best_paths(plain.worst)
        assert route.radius == close(radius) and tuple(own(route)) in paths
        assert route.length == close(plain.d(own(route)[0], own(route)[-1]))
        least, fewest = min((r, n) for n, r in plain.radius_by_count(None, ()).items() if n <= k)
        assert (plain.worst(own(sites)), len(sites.vertices)) == (least, fewest)
        assert sites.radius == sites.bound == close(least)


def forest_files(write, placed):
    random = np.random.default_rng(0)
    rows = [
        (
            f'"t{t}%s\u00e9{random.integers(v)}"',
            f'"t{t}%s\u00e9{v}"',
            random.choice([0, *range(1, 99)]) / 4,
        )
        for t in range(60)
        for v in range(1, random.integers(2, 12))
    ]
    edges = "source,target,length_km\n" + "".join("{},{},{}\n".format(*row) for row in rows)
    labels = sorted({label for row in rows for label in row[:2]})
    places = "id,x,y\n" + "".join(f"{label},{i},{i % 7}\n" for i, label in enumerate(labels))
    return [write(edges, "100%.csv"), *(["--vertices", write(places, "v.csv")] if placed else [])]


@pytest.mark.parametrize("placed", [False, True])
@pytest.mark.parametrize("command", QUESTIONS)
def test_the_outputs_are_those_of_single_trees(run, write, tmp_path, monkeypatch, command, placed):
    name, *flags = command.split()
    given = name, *forest_files(write, placed), *flags
    outputs = []
    for few in (50, 999):
        monkeypatch.setattr(results, "_FEW", few)
        done = run(*given, "--json", "-o", tmp_path / "o.parquet")
        outputs.append((done.out, run(*given).out, pd.read_parquet(tmp_path / "o.parquet")))
    (text, report, table), (slow_text, slow_report, slow_table) = outputs
    if name == "absolute-center":  # Where two ends are equally near, either may be named.
        assert text.count("\n") == slow_text.count("\n") == 60
        assert table.distance.tolist() == slow_table.distance.tolist()
    else:
        assert (text, report) == (slow_text, slow_report)
        pd.testing.assert_frame_equal(table, slow_table)


def test_phylogenies_that_share_labels(run, write, tmp_path):
    path = write("((A:1,B:2):3,C:9);\n(A:7,B:1,C:1);\n" * 30, "t.nwk")
    done = run("diameter", path, "--json").records, run("center", path, "--json").records
    assert (
        [one["length"] for one in done[0]] == [one["diameter"] for one in done[1]] == [14, 8] * 30
    )
    assert run("path-center", path, "--tips", "-o", tmp_path / "o.csv").status == 0
    assert pd.read_csv(tmp_path / "o.csv").groupby("tree").cost.max().tolist() == [1, 1] * 30


def test_any_solver_and_any_pieces():
    network = tc.load_network(io.StringIO("source,target\na,b\nb,c\nc,a\nx,y\n"))
    assert [found.total for found in tc.solve_each(network, tc.k_median, k=1)] == [2, 1]
    assert tc.to_pandas(network, tc.solve_each(network, tc.center)).tree.tolist() == [0, 0, 0, 1, 1]
    with pytest.raises(tc.InputError, match="give a Forest"):
        tc.solve_each(network.pieces()[1], tc.center)
