"""`to_arrow`, `write` and `info` give Python users what the command line gives."""

import dataclasses
import json

import pyarrow.parquet
import pytest

import treecenter as tc

EDGES = "source,target,length\na,b,2\nb,c,2\nc,d,5\nx,y,3\n"
PLACES = "id,lon,lat\na,0,60\nb,1,60\nc,2,60\nd,3,61\nx,4,61\ny,2,59\n"
SOLVERS = {
    "center": tc.center,
    "absolute-center": tc.absolute_center,
    "path-median": tc.path_median,
    "k-center -k 2": lambda tree: tc.k_center(tree, 2),
    "cover --radius 2": lambda tree: tc.cover(tree, 2),
    "eccentricity": tc.eccentricity,
    "tradeoff --route": lambda tree: tc.tradeoff(tree, route=True),
    "canonical": tc.Tree.canonical,
}


@pytest.mark.parametrize("command", SOLVERS)
def test_the_same_files_as_the_command(run, write, tmp_path, command):
    edges, places = write(EDGES), write(PLACES, "v.csv")
    forest = tc.load_forest(edges, vertices=places)
    results = [SOLVERS[command](tree) for tree in forest]
    name, *flags = command.split()
    for suffix in ["csv", "parquet"] + ([] if name in ("tradeoff", "canonical") else ["geojson"]):
        theirs, ours = tmp_path / f"command.{suffix}", tmp_path / f"python.{suffix}"
        assert run(name, edges, *flags, "--vertices", places, "-o", theirs).status == 0
        tc.write(forest, results, ours)
        assert ours.read_bytes() == theirs.read_bytes()
    assert tc.to_arrow(forest, results) == pyarrow.parquet.read_table(tmp_path / "command.parquet")


def test_integer_labels_stay_integers_and_pictures_are_written(tmp_path):
    tree = tc.Tree.from_edges([10, 20], [20, 30])
    assert tc.to_arrow(tree, tc.center(tree))["site"].to_pylist() == [20, 20, 20]
    tc.write(tree, tc.center(tree), tmp_path / "p.PNG")
    assert (tmp_path / "p.PNG").read_bytes().startswith(b"\x89PNG")


def test_refusals_leave_no_file(write, tmp_path):
    edges = write(EDGES)
    forest = tc.load_forest(edges)
    tree = forest[0]
    for x, result, name, message in (
        (tree, tc.center(tree), edges.name, "is an input"),
        (tree, tc.center(tree), "o.doc", "ends in .csv"),
        (tree, tc.center(tree), "o.gpkg", "needs coordinates"),
        (tree, tc.center(forest[1]), "o.csv", "there is no vertex 'x'"),
        (tree, tc.eccentricity(forest[1]), "o.csv", "one number for each vertex"),
        (tree, tree.canonical(), "o.png", "nothing to draw"),
        (forest, tc.center(tree), "o.csv", "a result for each"),
        (forest, [tc.center(tree), tc.median(forest[1])], "o.csv", "different questions"),
    ):
        with pytest.raises(tc.InputError, match=message):
            tc.write(x, result, tmp_path / name)
    assert (list(tmp_path.iterdir()), edges.read_text()) == ([edges], EDGES)


def test_info(run, write):
    path = write(EDGES + "a,c,1\n")
    facts = json.loads(json.dumps(dataclasses.asdict(tc.info(path))))
    assert [facts] == run("info", path, "--json").records
    assert (facts["pieces"], facts["cycles"]) == (2, 1)
