"""Inputs with cycles, from the file to every output."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest

import treecenter as tc
from treecenter._show.layout.stress import laid_out
from treecenter._solve.arguments import open_whole

RING = "source,target,length\na,b,1\nb,c,1\nc,d,1\nd,e,1\ne,a,2\n"
PLACES = "id,lon,lat\na,10.1,50\nb,10.2,50\nc,10.3,50.1\nd,10.2,50.2\ne,10.1,50.2\n"


@pytest.mark.parametrize(
    "command",
    [
        *["center", "absolute-center", "median", "diameter", "eccentricity"],
        *["k-center -k2", "k-median -k2", "cover --radius=1", "max-cover -k1 --radius=1"],
        *["assign --sites=a,x", "tradeoff --sites=2", "center --hops"],
    ],
)
def test_every_command(run, write, tmp_path, command):
    name, *flags = command.split()
    path = write(RING + "x,y,1\n")
    outputs = "-o", tmp_path / "o.csv", "--plot", tmp_path / "o.svg"
    done = run(name, path, *flags, *outputs)
    assert "2 pieces, with 1 cycle" in done.out and done.status == 0
    assert [record["cycles"] for record in run(name, path, *flags, "--json").records] == [1, 0]
    assert set(pd.read_csv(tmp_path / "o.csv").tree) == {0, 1}


def test_together_and_largest(run, write, tmp_path):
    path = write(RING + "x,y,1\n")
    flags = "-k3", "--together", "--plot", tmp_path / "o.png", "--json"
    (record,) = run("k-median", path, *flags).records
    assert (record["total"], record["pieces"], record["cycles"]) == (4, 2, 1)
    assert run("center", path, "--largest", "--json").records[0]["vertices"] == ["c"]


def test_the_canonical_representation_stays_for_trees(run, write):
    done = run("canonical", write(RING))
    assert done.status == 1 and "cycle through" in done.err and "--spanning-tree" in done.err
    assert run("canonical", write(RING), "--spanning-tree").status == 0


@pytest.mark.parametrize("command", ["path-center", "path-median", "tradeoff --route"])
def test_a_route_is_on_the_network_unless_the_spanning_tree_is_asked_for(run, write, command):
    (whole,) = run(*command.split(), write(RING), "--json").records
    (spanning,) = run(*command.split(), write(RING), "--json", "--spanning-tree").records
    assert whole["cycles"] == 1 and "note" not in whole
    assert "tree alone" in spanning["note"] and len(spanning["dropped_edges"]) == 1


def test_parallel_edges_and_loops(run, write):
    path = write("source,target,length\na,b,5\nb,a,2\nb,b,1\n")
    done = run("diameter", path, "--json")
    assert done.records[0]["length"] == 2 and "cycles" not in done.records[0]
    assert "1 self-loop (first: line 4)" in done.err and "1 parallel edge" in done.err
    with pytest.raises(tc.NotATreeError, match="load_network"):
        tc.load(path)


def outputs_of(run, write, tmp_path, *arguments):
    given = arguments[0], write(RING), *arguments[1:], "--vertices", write(PLACES, "v.csv")
    said = run(*given, "-o", tmp_path / "o.csv", "--plot", tmp_path / "o.svg")
    (record,) = run(*given, "-o", tmp_path / "o.geojson", "--json").records
    site = json.loads((tmp_path / "o.geojson").read_text())["features"][0]["properties"]
    return said, record, pd.read_csv(tmp_path / "o.csv"), site, (tmp_path / "o.svg").read_text()


def test_a_spanning_tree_gives_its_true_cost_everywhere(run, write, tmp_path):
    said, record, table, site, picture = outputs_of(
        run, write, tmp_path, "assign", "--sites=a", "--spanning-tree"
    )
    assert (record["radius"], record["on_network"]) == (4, {"radius": 3, "total": 8})
    assert (table.cost.max(), table.network_cost.max(), site["network_radius"]) == (4, 3, 3)
    for words in (said.out, table.note[0], site["note"], picture):
        assert "spanning tree" in words and "radius 3" in words
    assert "dropped edge" in picture


def test_a_gap_shows_everywhere(run, write, tmp_path):
    given = "k-median", "-k1", "--candidates=a,c", "--time-limit=0"
    said, record, table, site, picture = outputs_of(run, write, tmp_path, *given)
    gap = 1 - 4 / record["total"]  # With both candidates open, the total would be 4.
    assert (record["optimal"], record["bound"], record["stopped"]) == (False, 4, "time")
    assert [record["gap"], table.gap[0], site["gap"]] == pytest.approx([gap] * 3)
    assert all(f"gap of {gap:.0%}" in words for words in (said.out, said.err, picture))
    assert "a longer --time-limit may" in said.err


def test_a_layout_keeps_distances():
    n = 60
    ring = tc.Network.from_edges(np.arange(n), (np.arange(n) + 1) % n)
    radius = np.hypot(*laid_out(open_whole(ring)[0]).T)
    assert radius.max() < 1.1 * radius.min()


def test_a_damaged_pickle():
    state = tc.Network.from_edges(list("abc"), list("bca")).__getstate__()
    assert pickle.loads(pickle.dumps(state))["version"] == 1
    for key, values in (("target", [1, 2, 9]), ("bounds", [0, 1, 3]), ("source", [0, 0, 0])):
        with pytest.raises(tc.InputError, match="damaged"):
            object.__new__(tc.Network).__setstate__(state | {key: np.array(values)})
