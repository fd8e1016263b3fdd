"""Cost matrices, from the file to every output; and from a network to a matrix."""

import json

import geopandas
import pandas as pd
import pytest

import treecenter as tc

COSTS = "site,customer,minutes\nN,a,4\nN,b,9\nN,c,14\nS,a,11\nS,b,6\nS,c,5\nW,a,1\n"
HOMES = "id,demand,lon,lat\na,1,10.1,50.3\nb,2,10.2,50.2\nc,3,10.3,50.1\n"
SITES = "name,lon,lat\nN,10.1,50.4\nS,10.3,50\nW,10,50.3\n"
ROADS = "source,target,length_km\na,b,1\nb,c,2\nc,a,2\n=x,y,5\n"


@pytest.mark.parametrize(
    ("command", "key", "value"),
    [
        ("k-median -k4", "total", 2_848_268_129.71),
        ("max-cover -k4 --radius=5000", "covered", 875_247),
        ("k-center -k4 --equal-demand", "radius", 7_403.0638),
        ("cover --radius=5000 --equal-demand", "bound", 8),
    ],
)
@pytest.mark.parametrize("with_tables", [False, True])
def test_san_francisco(run, data, command, key, value, with_tables):
    costs, tracts, stores = (
        data / f"matrices/sf.{name}.csv" for name in ("distances", "tracts", "stores")
    )
    tables = ["--vertices", tracts, "--demand=POP2000", "--candidates", stores] * with_tables
    (record,) = run(*command.split(), costs, "--matrix", *tables, "--json").records
    assert record[key] == pytest.approx(value, rel=1e-11, abs=1e-4)
    assert (record["warnings"], list(record.items())[-1]) == ([], ("stopped", "proof"))
    assert len(record["vertices"]) == (8 if key == "bound" else 4)


def test_the_schools(run, data):
    (record,) = run(
        "k-median", data / "matrices/schools.journeys.csv", "--matrix", "-k10", "--json"
    ).records
    assert (record["total"], record["size"]) == (686, 10)


@pytest.mark.parametrize(
    ("command", "sites"),
    [
        ("center", "SSS"),
        ("median", "SSS"),
        ("k-center -k1 --existing=W", "WSS"),
        ("k-median -k2 --candidates=N,S", "NSS"),
        ("cover --radius=15 --candidates=N,S", "SSS"),
        ("max-cover -k1 --radius=6", "SSS"),
        ("assign --sites=N,S,W", "WSS"),
    ],
)
def test_every_question_and_output(run, write, tmp_path, command, sites):
    tables = "--vertices", write(HOMES, "homes.csv"), "--site-table", write(SITES, "sites.csv")
    outputs = [f"--output={tmp_path}/o.{kind}" for kind in ("csv", "geojson", "gpkg", "json")]
    done = run(
        *command.split(), write(COSTS), "--matrix", *tables, *outputs, "--plot", tmp_path / "o.svg"
    )
    assert (done.status, done.err) == (
        0,
        "",
    ) and "3 customers, 3 sites, 2 missing pairs" in done.out
    table = pd.read_csv(tmp_path / "o.csv")
    assert (list(table.label), "".join(table.site), list(table.y)) == (
        list("abc"),
        sites,
        [50.3, 50.2, 50.1],
    )
    features = json.loads((tmp_path / "o.geojson").read_text())["features"]
    places = {one["properties"]["label"]: one["geometry"]["coordinates"] for one in features}
    assert places["S"] == [10.3, 50] and len(places) == (
        3 if "assign" in command else len(set(sites))
    )
    areas = geopandas.read_file(tmp_path / "o.gpkg", layer="service_areas")
    assert sum(len(area.geoms) for area in areas.geometry) == (2 if "max" in command else 3)
    assert "travel time" in (tmp_path / "o.svg").read_text()


def test_a_map_names_what_has_no_coordinates(run, write, tmp_path):
    given = "center", write(COSTS), "--matrix", "--plot", tmp_path / "o.png"
    assert "customer 'a' has none" in run(*given).err
    assert "site 'S' has none" in run(*given, "--vertices", write(HOMES, "homes.csv")).err
    both = write(HOMES + "S,,10.3,50\n", "both.csv")
    assert run(*given, "--vertices", both)[::2] == (0, "")


def test_a_layer_of_candidates_brings_its_coordinates(write):
    matrix = tc.load_matrix(write(COSTS), vertices=write(HOMES, "homes.csv"))
    sites = pd.read_csv(write(SITES, "sites.csv"))[:2]
    layer = geopandas.GeoDataFrame(
        sites.name, geometry=geopandas.points_from_xy(sites.lon, sites.lat, crs=4326)
    )
    found = tc.k_median(matrix, 1, candidates=layer.to_crs(3857))
    assert found.vertices == ("S",) and found.coordinates[0] == pytest.approx((10.3, 50))
    assert tc.to_pandas(matrix, found).site.tolist() == list("SSS")


def test_a_customer_that_no_site_can_serve(run, write):
    path = write(COSTS + "N,d,\n")
    done = run("k-median", path, "--matrix", "-k3")
    assert done.status == 1 and "no site can serve customer 'd'" in done.err
    (record,) = run("max-cover", path, "--matrix", "-k3", "--radius=20", "--json").records
    assert record["share"] == 0.75


@pytest.mark.parametrize("command", ["diameter", "info", "k-center -k1 --tip-sites"])
def test_what_needs_edges_says_so(run, write, command):
    done = run(*command.split(), write(COSTS), "--matrix")
    assert done.status == 2 and "needs edges" in done.err


@pytest.mark.parametrize("name", ["m.csv", "m.parquet", "m.xlsx"])
def test_a_matrix_is_written_and_read_back(run, write, tmp_path, name):
    tables = "--vertices", write("id,demand,offset\na,2,1\nc,3,0\ny,1,0\n", "homes.csv")
    sites, path = ("--candidates", "b", "y"), tmp_path / name
    assert run("matrix", write(ROADS), *tables, *sites, "-o", path).status == 0
    assert tc.load_matrix(path).to_numpy().tolist() == [
        [1, float("inf")],
        [2, float("inf")],
        [float("inf"), 0],
    ]
    (direct,) = run(
        "k-median", write(ROADS), "-k2", *tables, *sites, "--together", "--json"
    ).records
    (again,) = run("k-median", path, "--matrix", "-k2", "--json").records
    assert (again["total"], again["unit"], again["warnings"]) == (direct["total"], "km", [])


def test_the_matrix_command_needs_a_destination_and_keeps_labels_inert(run, write, tmp_path):
    assert run("matrix", write(ROADS)).status == 2
    (record,) = run(
        "matrix", write(ROADS), "--candidates=a", "--json", "-o", tmp_path / "m.csv"
    ).records
    assert dict(zip(record["customers"], record["costs"], strict=True)) == {
        "a": [0], "b": [1], "c": [2], "=x": [None], "y": [None],
    }  # fmt: skip
    assert "'=x" in set(pd.read_csv(tmp_path / "m.csv").customer)


def test_what_an_output_cannot_hold_is_refused_before_any_search(run, write, tmp_path, monkeypatch):
    path = write("source,target\n" + "".join(f"{i},{i + 1}\n" for i in range(1100)))
    monkeypatch.setattr("treecenter._solve.questions.matrix._distances", None)
    monkeypatch.setattr("treecenter._model.memory.memory_size", lambda: 10**8)
    assert "write a table with -o" in run("matrix", path, "--json").err
    assert "1,212,201 pairs, and a sheet" in run("matrix", path, "-o", tmp_path / "m.xlsx").err
