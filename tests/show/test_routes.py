"""Every output shows a route along its real course, with its direction and its streets."""

import io
import json

import numpy as np
import pandas as pd
import pyogrio
import pytest
from matplotlib.figure import Figure

import treecenter as tc

# A one-way loop, 1 - 2 - 3 - 4 - 5, with a bend at node 9. The way back from 5 is long.
LOOP = """<osm version="0.6">
<node id="1" lon="0" lat="0"/><node id="2" lon="0.01" lat="0"/><node id="3" lon="0.02" lat="0"/>
<node id="4" lon="0.03" lat="0"/><node id="5" lon="0.04" lat="0"/>
<node id="8" lon="0.02" lat="0.09"/><node id="9" lon="0.025" lat="0.002"/>
{}</osm>""".format(
    "".join(
        f'<way id="{i}">{"".join(f"<nd ref={node!r}/>" for node in nodes)}'
        f'<tag k="name" v="{name}"/><tag k="highway" v="road"/><tag k="oneway" v="yes"/></way>'
        for i, (nodes, name) in enumerate(
            [("12", "Ash"), ("23", "Ash"), ("394", ""), ("45", "Birch"), ("581", "Cedar")], 1
        )
    )
)
COURSE = [[0, 0], [0.01, 0], [0.02, 0], [0.025, 0.002], [0.03, 0], [0.04, 0]]


@pytest.fixture(params=["from-sites", "to-sites"])
def ask(request, run, write):
    given = write(LOOP, "loop.osm"), "--length=metres", f"--travel={request.param}"
    return lambda *more: run("path-median", *given, *more)


def test_the_report(ask):
    lines = [" ".join(line.split()) for line in ask().out.splitlines()]
    assert "Runs one way, from Ash (at Cedar, id 1) to Birch (at Cedar, id 5)" in lines
    first = lines.index("Streets Ash (2,226 m)")
    assert lines[first + 1 : first + 3] == ["an unnamed way (1,198 m)", "Birch (1,113 m)"]


def test_json_has_the_new_keys_last(ask):
    (record,) = ask("--json").records
    assert record["vertices"] == list("12345")
    assert list(record)[-6:] == ["credit", "optimal", "bound", "stopped", "streets", "places"]
    assert [street["name"] for street in record["streets"]] == ["Ash", None, "Birch"]
    assert sum(street["length"] for street in record["streets"]) == pytest.approx(record["length"])


def test_the_table(ask, tmp_path):
    (record,) = ask("--json", "-o", tmp_path / "o.csv").records
    table = pd.read_csv(tmp_path / "o.csv").sort_values("step")
    assert list(table)[-4:] == ["credit", "step", "along", "route_street"]
    assert (list(table.label), list(table.step)) == ([1, 2, 3, 4, 5], [0, 1, 2, 3, 4])
    assert list(table.along[:2]) == pytest.approx([0, 1113.19], abs=0.01)
    assert table.along.max() == pytest.approx(record["length"])
    assert list(table.route_street.fillna("")) == ["Ash", "Ash", "", "Birch", ""]


def test_the_maps(ask, tmp_path):
    assert ask("-o", tmp_path / "o.geojson", "-o", tmp_path / "o.gpkg").status == 0
    route, *ends = json.loads((tmp_path / "o.geojson").read_text())["features"]
    assert route["geometry"]["coordinates"] == COURSE
    assert list(route["properties"])[-2:] == ["credit", "streets"]
    assert [(end["properties"]["label"], end["properties"]["end"]) for end in ends] == [
        ("1", "first"),
        ("5", "last"),
    ]
    layer = pyogrio.read_dataframe(tmp_path / "o.gpkg", layer="route")
    assert np.allclose(layer.geometry[0].coords, COURSE)
    assert layer.streets[0].startswith("Ash (2,226 m), an unnamed way")


def test_the_picture():
    network = tc.load_network(io.StringIO(LOOP), length="metres")
    ax = tc.plot(network, tc.path_median(network), Figure().add_subplot())
    (line,) = (item for item in ax.lines if item.get_gid() == "route")
    arrows = [item for item in ax.texts if item.get_gid() == "way of the trip"]
    assert np.allclose(line.get_xydata(), COURSE)
    assert len(arrows) > 1 and all(arrow.xy[0] > arrow.xyann[0] for arrow in arrows)


@pytest.mark.parametrize("name", ["o.csv", "o.json", "o.geojson", "o.gpkg", "o.png", "o.html"])
def test_a_route_of_one_vertex(ask, tmp_path, name):
    flag = "--plot" if name.endswith(("png", "html")) else "-o"
    done = ask("--max-length=0", flag, tmp_path / name)
    assert done.status == 0 and "Runs" not in done.out and "Streets" not in done.out
    assert (tmp_path / name).stat().st_size


def test_off_the_route_a_row_has_no_step():
    tree = tc.Tree.from_edges(list("hhhx"), list("pqxy"), [1, 2, 1, 1])
    table = tc.to_arrow(tree, tc.path_median(tree)).to_pydict()
    along = dict(zip(table["label"], zip(table["step"], table["along"], strict=True), strict=True))
    assert along == {"p": (None, None), "q": (0, 0), "h": (1, 2), "x": (2, 3), "y": (3, 4)}


def test_a_curve_has_its_proofs_last(run, write, tmp_path):
    path = write("source,target,length_km\na,b,1\nb,c,2\nc,a,2\nc,d,1\n")
    flags = "--route", "--objective=total", "-o", tmp_path / "o.csv", "--plot", tmp_path / "o.png"
    assert run("tradeoff", path, *flags).status == 0
    table = pd.read_csv(tmp_path / "o.csv")
    assert list(table) == ["tree", "length", "total", "unit", "optimal", "bound", "stopped"]
    assert (list(table.length), list(table.total)) == ([0, 1, 2, 3], [5, 4, 2, 1])


def test_with_several_inputs_the_new_columns_stay_last(run, write, tmp_path):
    plain, loop = write("source,target,length\na,b,1\nb,c,2\n"), write(LOOP, "loop.osm")
    assert run("path-center", plain, loop, "-o", tmp_path / "o.csv").status == 0
    last = ["credit", "step", "along", "route_street", "optimal", "gap"]
    assert list(pd.read_csv(tmp_path / "o.csv"))[-6:] == last

    line = {"type": "LineString", "coordinates": [[0, 0], [0.01, 0]]}
    layer = write(json.dumps({"type": "Feature", "properties": {}, "geometry": line}), "l.geojson")
    assert run("path-center", layer, loop, "-o", tmp_path / "o.gpkg").status == 0
    fields = list(pyogrio.read_info(tmp_path / "o.gpkg", "sites")["fields"])
    assert fields[-3:] == ["credit", "end", "street"]


def test_a_proven_value_whose_route_may_not_be_the_shortest():
    ring = tc.Network.from_edges(list("abcd"), list("bcda"))
    result = tc.PathCenter(("a", "b"), 1, 1, optimal=False, stopped="time")
    title = tc.plot(ring, result, Figure().add_subplot()).get_title(loc="left")
    assert "but a shorter one may be as good" in title
    table = tc.to_pandas(ring, result)
    assert not table.optimal.any() and not table.gap.any() and table.step.dtype == "Int64"


def test_a_street_runs_on_through_a_short_unnamed_way(run, write):
    path = write(LOOP.replace("Birch", "Ash"), "loop.osm")
    assert "Streets    Ash (4,537 m)\n" in run("path-median", path, "--length=metres").out
