"""Customers and sites as layers of points, and numbers as mappings."""

import io
import pickle

import geopandas
import pandas as pd
import pytest
from shapely import LineString, Point

import treecenter as tc

CRS = "EPSG:27700"


def layer(shapes, **columns):
    return geopandas.GeoDataFrame(columns, geometry=shapes, crs=CRS)


ROADS = layer([LineString([(0, 0), (400, 0)]), LineString([(400, 0), (400, 100), (500, 100)])])
HOMES = layer([Point(10, 5), Point(390, -5), Point(450, 108)], id=["a", "b", "c"], people=[3, 1, 2])
PLOTS = layer([Point(200, 9), Point(395, 60)], name=["p", "q"])


def test_a_column_of_names_goes_before_a_stored_index(tmp_path):
    points = pd.DataFrame({"meter": ["M1"], "name": ["Ann"], "x": [10], "y": [5]})
    points.set_index("meter").to_parquet(tmp_path / "homes.parquet")
    assert "Ann" in tc.load(ROADS, vertices=tmp_path / "homes.parquet", attach="line").labels


def test_points_become_vertices_on_lines():
    town = tc.load(ROADS, vertices=HOMES, demand="people", attach="line")
    assert town.labels == ("junction 0", "junction 1", "junction 2", "a", "b", "c")
    found = tc.k_median(pickle.loads(pickle.dumps(town)), 1, candidates=PLOTS.to_crs(4326))
    assert (found.vertices, found.total) == (
        ("p",),
        pytest.approx(3 * 190 + 190 + 2 * 350, abs=0.1),
    )
    table = tc.to_pandas(town, pickle.loads(pickle.dumps(found))).set_index("label")
    assert table.loc["c", ["site", "x", "y", "kind", "unit"]].tolist() == [
        "p",
        450,
        100,
        "customer",
        "m",
    ]
    assert tc.assign(town, PLOTS.geometry).radius == 3 * 190
    assert tc.k_center(town, 1, HOMES, existing=PLOTS[1:]).vertices == ("a",)
    assert tc.tradeoff(town, 2, candidates=PLOTS).radius == (700, 570)


def test_the_command_line_agrees(run, tmp_path):
    for name, frame in (("roads", ROADS), ("homes", HOMES), ("plots", PLOTS)):
        frame.to_file(tmp_path / f"{name}.gpkg")
    flags = "--vertices", tmp_path / "homes.gpkg", "--demand=people", "--attach=line", "--json"
    plots = tmp_path / "plots.gpkg"
    done = run("k-median", tmp_path / "roads.gpkg", "-k1", *flags, "--candidates", plots)
    assert (done.records[0]["vertices"], done.records[0]["total"], done.err) == (["p"], 1460, "")
    town = tc.load(tmp_path / "roads.gpkg", attach="line")
    assert tc.k_median(town, 1, str(plots)).total == 460 + 60 + 140  # Sites are not served.
    with pytest.raises(tc.InputError, match="input"):
        tc.write(town, tc.k_median(town, 1, plots), plots)


def test_points_go_to_the_nearest_vertex_by_default():
    assert tc.k_center(tc.load(ROADS), 1, candidates=PLOTS[1:]).vertices == ("1",)


@pytest.mark.filterwarnings("ignore:.*parallel edge")
def test_a_site_on_the_longer_of_two_parallel_lines():
    bypass = layer([LineString([(0, 0), (0, -300), (400, -300), (400, 0)])])
    town = pickle.loads(pickle.dumps(tc.load_network(pd.concat([ROADS, bypass]), attach="line")))
    assert tc.assign(town, layer([Point(100, -310)])).distance.tolist() == [400, 600, 800, 0]


def test_a_large_gap_warns():
    with pytest.warns(tc.InputWarning, match=r"row 0 is 900 \(metres\) from the network"):
        tc.load(ROADS, vertices=layer([Point(0, -900)]), attach="line")


EDGES = "source,target,length\n1,2,1\n2,3,9\n"


@pytest.mark.parametrize("demand", [{"3": 5, "1": 1}, {3: 5, 1: 1}, pd.Series([5, 1], [3, 1])])
def test_numbers_by_label(demand):
    tree = tc.load(io.StringIO(EDGES), demand=demand, offset={"1": 2}, default_demand=0.5)
    assert tc.median(tree) == tc.Median(("3",), 16.5)
    with pytest.raises(tc.InputError, match="no vertex 'z'"):
        tc.load(io.StringIO(EDGES), demand={"z": 1})


def test_a_series_of_the_layer_goes_by_its_rows():
    town = tc.load(ROADS, vertices=HOMES, demand=(HOMES.people * 2)[::-1], attach="line")
    assert tc.assign(town, ["a"]).total == 2 * 380 + 4 * 540


def test_equal_demand(run, write):
    edges = write("from,to,length_m\na,b,200\nb,c,200\n")
    flags = "--vertices", write("id,demand\na,3\nc,1\n", "v.csv"), "--candidates=b", "--radius=250"
    assert "is 600" in (refused := run("cover", edges, *flags).err) and "--equal-demand" in refused
    assert "Radius     200 m" in run("cover", edges, *flags, "--equal-demand").out
    weighted = run("k-center", edges, "-k1", *flags[:3]).out
    assert "600 demand·m" in weighted and ", at 200 m; --equal-demand" in weighted


ISLAND = layer([LineString([(0, 300), (90, 300)])])


@pytest.mark.parametrize("attach", ["vertex", "line"])
def test_sites_on_a_piece_that_is_left_out(run, tmp_path, attach):
    pd.concat([ROADS, ISLAND]).to_file(roads := tmp_path / "roads.gpkg")
    layer([Point(50, 290)], id=["isle"]).to_file(isle := tmp_path / "isle.gpkg")
    flags = "-k1", "--existing", isle, f"--attach={attach}", "--json"
    assert len(run("k-median", roads, *flags).records) == 2
    done = run("k-median", roads, *flags, "--largest")
    assert "sites on the smaller pieces" in done.err
    with pytest.warns(tc.InputWarning) as said:
        found = tc.k_median(tc.load(roads, largest=True, attach=attach), 1, existing=isle)
    assert (found.total, found.existing) == (done.records[0]["total"], ())
    assert "nearer to another piece" in str(said[-1].message)
    assert tc.k_median(tc.load(ROADS), 1, existing=PLOTS[:0]).existing == ()


@pytest.mark.filterwarnings("ignore:.*spanning tree")
def test_a_site_on_an_edge_that_the_spanning_tree_dropped():
    ring = pd.concat([ROADS, layer([LineString([(0, 0), (0, 600), (500, 600), (500, 100)])])])
    tree = tc.load(ring, spanning_tree=True, attach="line")
    table = tc.to_pandas(tree, tc.assign(tree, layer([Point(0, 100)])))
    assert table.distance.tolist() == [100, 500, 700, 0] and "spanning tree" in table.note[0]


@pytest.mark.parametrize(("attach", "name"), [("line", "a"), ("line", "h"), ("vertex", "h")])
@pytest.mark.filterwarnings("ignore:.*in use twice")
def test_a_table_with_ids_and_places_on_a_named_network(attach, name):
    model = "[JUNC]\na 0\nb 0\n[PIPE]\n1 a b 10\n[COORD]\na 0 0\nb 10 0\n"
    customers = io.StringIO(f"id,x,y,demand\n{name},9,0,2\n")
    pipes = tc.load(io.StringIO(model), format="inp", vertices=customers, attach=attach)
    assert tc.assign(pipes, "a").total == (18 if attach == "line" else 20)
