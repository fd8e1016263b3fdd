"""--capacity: where the numbers come from, and what every output shows of them."""

import csv
import json

import pandas as pd
import pyogrio
import pytest
from matplotlib.figure import Figure

import treecenter as tc

EDGES = "source,target,length\na,b,1\nb,c,2\nc,d,4\n"
HOMES = "id,demand,x,y,beds\na,6,0,0,6\nb,6,1,0,\nc,6,3,1,\nd,2,7,0,14\n"


@pytest.fixture
def ask(run, write):
    def ask(command, *flags, homes=HOMES):
        return run(command, write(EDGES), "--vertices", write(homes, "homes.csv"), *flags)

    return ask


def capacities(done):
    (record,) = done.records
    return {site["site"]: site["capacity"] for site in record["loads"]}


def test_from_a_number_or_the_vertices(ask):
    flags = "--sites", "a", "d", "--json"
    assert capacities(ask("assign", *flags, "--capacity", "12")) == {"a": 12, "d": 12}
    assert capacities(ask("assign", *flags, "--capacity", "inf")) == {"a": None, "d": None}
    done = ask("assign", *flags, "--capacity", "BEDS")
    assert capacities(done) == {"a": 6, "d": 14} and not done.err
    assert (done.records[0]["read"]["capacity"], done.records[0]["unused"]) == ("beds", [])
    assert "2 sites have no capacity" in ask("k-median", "-k2", "--capacity", "beds").err


def test_the_sites_tables_come_first(ask, write):
    new, built = write("id,beds\na,1\nb,12\nc,1\n", "new.csv"), write("id,beds\nd,8\n", "built.csv")
    flags = "-k1", "--capacity", "beds", "--json", "--candidates", new, "--existing"
    done = ask("k-median", *flags, built)
    assert capacities(done) == {"b": 12, "d": 8} and not done.err
    assert capacities(ask("k-median", *flags, "d")) == {"b": 12, "d": 14}
    assert "1 site has no capacity: 'd'" in ask("k-median", *flags, "d", homes="id\na\nb\nc\nd").err


def test_a_demand_of_the_same_name_is_no_capacity(ask, write):
    homes, new = "id,pupils\na,4\nb,5\nc,3\n", write("id,pupils\nb,20\n", "new.csv")
    flags = "-k1", "--candidates", new, "--capacity=pupils"
    assert (
        "every demand is 1, and column 'pupils' went unused"
        in ask("k-median", *flags, homes=homes).err
    )
    done = ask("k-median", *flags, "--demand=pupils", "--existing=a", homes=homes)
    assert "1 site has no capacity: 'a'" in done.err


def test_an_existing_site_takes_a_candidates_with_a_doubt(ask, write):
    new, built = write("id,seats\na,20\nb,20\n", "new.csv"), write("id,total\na,6\n", "built.csv")
    flags = "-k1", "--candidates", new, "--capacity=seats", "--existing"
    assert "'a' has the capacity of the candidate there" in ask("k-median", *flags, built).err
    assert not ask("k-median", *flags, "a").err


def test_a_series_never_goes_by_the_rows_of_its_sites():
    tree = tc.Tree.from_edges([0, 1, 2], [1, 2, 3])
    sites = pd.DataFrame({"id": [3, 2, 1, 0], "beds": [0.5, 0.5, 4.5, 0.5]})
    for candidates in (sites, sites.id):
        with pytest.raises(tc.InputError, match="may number the rows"):
            tc.k_median(tree, 1, candidates, capacity=sites.beds)
        assert tc.k_median(tree, 1, candidates, capacity=sites.set_index("id").beds).vertices == (
            1,
        )


def test_a_float32_column_means_its_decimals():
    tree = tc.Tree.from_edges(["a"], ["b"], demand={"a": 0.3, "b": 0.4})
    sites = pd.DataFrame({"id": ["a"], "room": pd.Series([0.7], dtype="float32")})
    assert tc.assign(tree, sites, capacity="room").capacity == {"a": 0.7}


def test_the_vertices_column_is_quiet_beside_the_existing_sites(ask, write):
    flags = "-k1", "--existing", write("id,beds\nd,1\n", "built.csv"), "--capacity=beds", "--json"
    done = ask("k-median", *flags, homes="id,beds\na,1\nb,3\nc,2\n")
    assert capacities(done) == {"b": 3, "d": 1} and not done.err


def test_python_converts_units_with_equal_demand_too(write):
    tree = tc.load(
        write(EDGES), vertices=write("id,demand_kw\na,600\n", "v.csv"), equal_demand=True
    )
    with pytest.warns(tc.InputWarning, match="converted to kW"):
        found = tc.assign(tree, pd.DataFrame({"id": ["a"], "mw": [1]}), capacity="mw")
    assert found.capacity == {"a": 1000}


def test_service_areas_are_straight_beside_bent_streets(run, write, tmp_path):
    streets = write('WKT\n"LINESTRING (0 0, 1 1, 2 0)"\n"LINESTRING (2 0, 3 1, 4 0)"\n')
    sites, path = write("x,y\n4,0\n", "sites.csv"), tmp_path / "out.gpkg"
    assert not run(
        "assign", streets, "--crs=EPSG:3857", "--sites", sites, "--capacity=3", "-o", path
    ).status
    (area,) = pyogrio.read_dataframe(path, layer="service_areas").geometry
    assert sorted(line.length for line in area.geoms) == [0, 2, 4]


def test_several_points_at_one_vertex(ask, write):
    points = write("x,y,beds\n0,0.1,10\n0.1,0,12\n7,0.1,8\n", "points.csv")
    done = ask("assign", "--sites", points, "--capacity", "beds", "--json")
    assert capacities(done) == {"a": 22, "d": 8} and "they add up" in done.err
    done = ask("k-median", "-k2", "--candidates", points, "--capacity", "beds", "--json")
    assert capacities(done) == {"a": 12, "d": 8} and "the largest counts" in done.err


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("id,beds\na,9\nb,\n", "line 3, column 'beds': the capacity is missing"),
        ("id,beds\na,9\nb,-2\n", "line 3, column 'beds': the capacity"),
        ("id,beds\na,9\nb,many\n", "line 3, column 'beds'"),
        (
            "id,rooms\na,9\nb,11\n",
            "has a column 'beds' for the capacity; theirs are 'id', 'demand', 'rooms'",
        ),
    ],
)
def test_a_bad_column(ask, write, table, words):
    flags = "-k2", "--candidates", write(table, "new.csv"), "--capacity", "beds"
    done = ask("k-median", *flags, homes="id,demand\na,1\nb,1\n")
    assert done.status == 1 and words in done.err


@pytest.mark.parametrize("more", [[], ["--equal-demand"]])
def test_units(ask, write, more):
    homes, flags = "id,demand (kW)\na,600\nb,500\n", ("assign", "--json", *more, "--sites")
    done = ask(*flags, write("id,size_mw\na,1.5\n", "s.csv"), "--capacity=size_mw", homes=homes)
    assert capacities(done) == {"a": 1500} and "converted to kW" in done.err
    done = ask(*flags, write("id,kva\na,1500\n", "s.csv"), "--capacity=kva", homes=homes)
    assert "capacities in kVA are filled by demands in kW" in done.err


def test_a_matrix_takes_them_from_any_table_of_sites(run, write):
    costs = write("site,customer,cost\np,p,0\np,q,3\nq,p,3\nq,q,0\n")
    table = write("id,beds\np,2\nq,0\n", "t.csv")
    for flag in ("--candidates", "--site-table", "--vertices"):
        done = run("k-median", costs, "--matrix", "-k2", flag, table, "--capacity=beds", "--json")
        assert capacities(done) == {"p": 2} and not done.err


def test_python_takes_the_column_too(write):
    tree = tc.load(write(EDGES), vertices=write(HOMES, "homes.csv"))
    new = pd.DataFrame({"id": ["a", "b"], "beds": [1, 12]})
    built = pd.DataFrame({"x": [7.1], "y": [0], "beds": [8]})
    assert tc.k_median(tree, 1, new, built, capacity="beds").assignment.load == {"b": 12, "d": 8}
    assert tc.max_cover(tc.cost_matrix(tree), 1, 9, new, capacity="beds").covered == 12


def test_each_piece_has_its_own(run, write):
    sites = write("id,beds\na,1\nb,1\nx,2\n", "sites.csv")
    done = run(
        "k-median",
        write("a,b,1\nx,y,5\n"),
        "-k2",
        "--candidates",
        sites,
        "--capacity=beds",
        "--json",
    )
    assert [record["total"] for record in done.records] == [0, 5]


def test_refusals(ask):
    assert "not negative" in ask("k-median", "-k1", "--capacity=-3").err
    assert "no other separator" in ask("k-median", "-k1", "--capacity=1,000").err
    assert "no site has room" in ask("max-cover", "-k1", "--radius=9", "--capacity=1").out
    assert "not with --route" in ask("tradeoff", "--route", "--capacity=3").err
    assert "the least k that could do is 3" in ask("k-median", "-k2", "--capacity=8").err


def test_every_output_shows_loads_and_detours(ask, tmp_path):
    paths = [tmp_path / f"out.{suffix}" for suffix in ("csv", "json", "geojson", "gpkg", "svg")]
    flags = [f"{'--plot' if path.suffix == '.svg' else '--output'}={path}" for path in paths]
    done = ask(
        "k-median",
        "-k1",
        "--candidates=a",
        "--existing=d",
        "--capacity=12",
        "--crs=EPSG:3857",
        *flags,
    )
    assert "a serves 12 of 12 (100%), at 2 vertices" in done.out
    assert "d serves 8 of 12 (66.7%), at 2 vertices" in done.out
    assert "1 customer goes past a nearer site\n             c to d, 1 farther than a" in done.out

    row = list(csv.DictReader(paths[0].read_text().splitlines()))[2]
    assert list(row.items())[-4:] == [
        ("load", "8"),
        ("capacity", "12"),
        ("nearest", "a"),
        ("detour", "1"),
    ]
    assert (row["label"], row["site"], row["distance"]) == ("c", "d", "4")
    record = json.loads(paths[1].read_text())
    assert list(record)[-3:] == ["loads", "diverted", "before"]
    assert record["loads"][1] == {"site": "d", "load": 8, "capacity": 12, "customers": ["c", "d"]}
    assert record["diverted"] == [{"customer": "c", "site": "d", "nearest": "a", "detour": 1}]
    features = [one["properties"] for one in json.loads(paths[2].read_text())["features"]]
    assert [(one["load"], one["capacity"]) for one in features[:2]] == [(12, 12), (8, 12)]
    assert [one["label"] for one in features if one["role"] == "diverted"] == ["c"]
    assert pyogrio.read_dataframe(paths[3], layer="customers").site.tolist() == list("aadd")
    assert pyogrio.read_dataframe(paths[3], layer="service_areas")["load"].tolist() == [12, 8]
    assert 'id="diverted"' in paths[4].read_text()


def test_a_picture_has_loads_and_rings(write):
    tree = tc.load(write(EDGES), vertices=write(HOMES, "homes.csv"))
    ax = tc.plot(tree, tc.assign(tree, ["a", "d"], capacity=12), Figure().add_subplot())
    assert {"a\n12 of 12", "d\n8 of 12"} <= {text.get_text() for text in ax.texts}
    (rings,) = (one for one in ax.collections if one.get_gid() == "diverted")
    assert rings.get_offsets().tolist() == [[3, 1]]


def test_a_cover_names_those_without_room(ask, tmp_path):
    flags = "-k1", "--radius=1", "--capacity=11", "--candidates=a"
    assert "No room    for 1 customer in reach: b" in ask("max-cover", *flags).out
    (record,) = ask("max-cover", *flags, "--json", "-o", tmp_path / "out.csv").records
    assert (record["covered"], record["turned_away"]) == (6, ["b"])
    table = pd.read_csv(tmp_path / "out.csv")
    assert table.covered.tolist() == table.site.notna().tolist() == [True, False, False, False]


def test_a_tradeoff_has_them_for_each_point(ask, tmp_path):
    flags = "--sites=3", "--objective=total", "--capacity=12", "--candidates=a,b,d"
    assert "the fullest site is 100% full" in ask("tradeoff", *flags).out
    (record,) = ask("tradeoff", *flags, "--json", "-o", tmp_path / "out.csv").records
    assert record["sites"] == [2, 3] and list(map(len, record["loads"])) == [2, 3]
    table = pd.read_csv(tmp_path / "out.csv")
    assert table.diverted.tolist() == list(map(len, record["diverted"])) and table.fullest[0] == 1


def test_on_a_spanning_tree_the_true_cost_keeps_the_assignment(run, write):
    ring = write("a,b,1\nb,c,1\nc,d,1\nd,a,2\n")
    sites = write("id,beds\na,4\nc,0\n", "sites.csv")
    flags = "--spanning-tree", "--sites", sites, "--capacity=beds", "--json"
    (record,) = run("assign", ring, *flags).records
    assert (record["total"], record["on_network"]["total"]) == (6, 5)


def test_a_pruned_tree_has_them_in_comments(run, write, tmp_path):
    flags = "-k2", "--tips", "--tip-sites", "--capacity=2", "-o", tmp_path / "out.nwk"
    assert not run("k-median", write("((a:1,b:1):1,(c:1,d:2):1);", "t.nwk"), *flags).status
    assert (tmp_path / "out.nwk").read_text().count(" serves 2 of 2 (100%)]") == 2
