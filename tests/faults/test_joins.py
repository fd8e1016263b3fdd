"""A join is proven, or the user is told."""

import io

import networkx as nx
import pandas as pd
import pytest
from layers import layer, lines
from road import ROAD, road_graph, road_graphml, road_layer

import treecenter as tc

METERS = "1,1200,5,50 / 2,1190,5,40 / 3,0,5,1"


@pytest.fixture
def road(tmp_path):
    return road_graphml(tmp_path)


@pytest.mark.parametrize("key", ["meter_id", "id", "Zähler_Nr"])
def test_coordinates_that_contradict_the_key(median, road, key):
    assert median(road, f"{key},x,y,demand / {METERS}") == ("5", 1200)
    assert f"column '{key}' names" in median.said and "--id" in median.said
    assert (median(road, f"{key},x,y,demand / {METERS}", "--id", key), median.said) == (
        ("1", 4200),
        "",
    )


def test_the_same_for_sites(median, write, road):
    plots = write("plot_id,x,y\n1,1200,5\n", "plots.csv")
    assert median(road, None, "-k1", "--candidates", plots, command="k-median") == ("5", 4200)
    with pytest.warns(tc.InputWarning, match="'plot_id' names"):
        assert tc.k_median(tc.load(road), 1, pd.read_csv(plots)).vertices == ("5",)


def test_a_key_that_names_vertices_is_kept_but_doubted(median, road):
    assert median(road, f"node,x,y,demand / {METERS}") == ("1", 4200)
    assert "--ignore id" in median.said
    assert median(road, f"node,x,y,demand / {METERS}", "--ignore=id") == ("5", 1200)
    assert median(road, "node,x,y,demand / 5,1190,5,9 / 1,0,5,1") == ("5", 1200)
    assert median.said == ""


def test_coordinates_that_cannot_be_checked(median):
    median(ROAD, f"meter_id,x,y,demand / {METERS}")
    assert "'meter_id' is taken to name the vertices" in median.said
    assert median(ROAD, "meter,x,y,demand / M1,1200,5,50") is None
    assert "a network with coordinates" in median.said


def test_other_numbers_are_no_key(median, road):
    rows = "M1,1200,5,1,50 / M2,1190,5,2,40 / M3,0,5,2,1"
    assert (median(road, f"meter,x,y,floors,demand / {rows}"), median.said) == (("5", 1200), "")
    assert median.record["unused"] == ["meter", "floors"]
    people = "meter,x,y,people / M1,1200,5,5 / M2,1190,5,4 / M3,0,5,1"
    assert (median(road, people, "--demand", "people"), median.said) == (("5", 1200), "")


@pytest.mark.parametrize("more", ["", " / 4,5,1 / 5,5,1"])
def test_two_columns_that_fit(median, more):
    table = f"id,connected_to,demand / 1,5,50 / 2,5,40 / 3,1,1{more}"
    median(ROAD, table)
    assert "column 'connected_to' fits too" in median.said
    assert median(ROAD, table, "--id", "connected_to") == ("5", 1200)


@pytest.mark.parametrize(
    ("names", "is_quiet"), [("POINT_X,POINT_Y", True), ("xUTM,yUTM", True), ("Rechts,Hoch", False)]
)
def test_coordinates_under_other_names(median, tmp_path, names, is_quiet):
    road = road_layer(tmp_path / "l.gpkg", ends=())
    assert median(road, f"id,{names},demand / {METERS}") == ("4", 1200)
    assert median.said == "" if is_quiet else "'Rechts' and column 'Hoch'" in median.said


def test_census_coordinates(median, tmp_path):
    rows = "1,+00.0000451,+010.5220,50 / 2,+00.0000451,+010.5113,1"
    road = road_layer(tmp_path / "l.gpkg", ends=())
    assert (median(road, f"id,INTPTLAT,INTPTLON,demand / {rows}"), median.said) == (("4", 1200), "")


def test_labels_that_we_made_up(median, tmp_path):
    road = road_layer(tmp_path / "l.gpkg", ends=())
    assert median(road, "id,demand / 1,1 / 4,9") == ("4", 1100)
    assert "made up" in median.said
    assert (median(road, "label,demand / 1,1 / 4,9"), median.said) == (("4", 1100), "")


def test_degrees_on_a_model_in_metres(median, road):
    rows = "a,10.0214,60.0011,9 / b,10.0001,60.001,1"
    assert median(road, f"name,lon,lat,demand / {rows}") is None
    assert "longitude and latitude" in median.said and "--crs" in median.said
    median(road, f"name,x,y,demand / {rows}")
    assert "one spot" in median.said


@pytest.mark.parametrize(("own", "listed"), [("0", ""), ("", "00")])
def test_lost_zeros(median, own, listed):
    edges = f"from,to,length / {own}6001,{own}6003,2 / {own}6003,{own}6005,3"
    assert median(edges, f"fips,demand / {listed}6001,9 / {listed}6005,1") == (f"{own}6001", 5)
    assert "leading zeros" in median.said


@pytest.mark.parametrize("attach", ["vertex", "line"])
def test_synapses_go_by_all_three_coordinates(write, attach):
    neuron = write("1 1 0 0 0 1 -1\n2 3 0 0 100 1 1\n3 3 9 0 100 1 2\n4 3 9 0 0 1 3\n", "n.swc")
    synapses = pd.DataFrame({"id": ["s", "t"], "x": [1, 8], "y": 1, "z": [100, 0]})
    tree = tc.load(neuron, vertices=synapses, attach=attach)
    assert tc.assign(tree, ["1"]).total == (309 if attach == "vertex" else 310)


@pytest.mark.parametrize("header", ["", "site,Aktion / "])
def test_a_column_that_may_choose_among_sites(run, write, header):
    tree = write("(A:1,(B:1,C:1):1);", "t.nwk")
    sites = write(f"{header}A,keep / B,prune / C,prune".replace(" / ", "\n"), "s.csv")
    done = run("assign", tree, "--sites", sites)
    assert "every row is a site" in done.err and "'keep'" in done.err
    if header:
        assert run("assign", tree, "--sites", sites, "--ignore-column=Aktion").err == ""


def test_weights_for_some_tips(run, write):
    tree = write("((A:1,B:1):1,(C:1,D:1):1,(E:1,F:1):1,G:1);", "t.nwk")
    flags = "--vertices", write("id,demand\nA,2\nC,3\n")
    assert "Served     2 of 7 tips; --default-demand" in run("median", tree, *flags).out
    assert "Served" not in run("median", tree, *flags, "--default-demand=0").out


def test_a_list_of_sites_with_any_header(run, write):
    tree = write("(Alpha:1,(Beta:1,Gamma:1):1);", "t.nwk")

    def assign(text):
        return run("assign", tree, "--json", "--sites", write(text, "s.tsv"))

    for text in ("strain\tcountry\nAlpha\tUK\n", "land\tisolaat\nUK\tAlpha\n"):
        assert (set(assign(text).records[0]["site"]), assign(text).err) == ({"Alpha"}, "")
    assert "'taxon' is no vertex" in assign("taxon\nAlpha\n").err
    assert "did you mean 'Gamma'" in assign("Gama\tUK\nAlpha\tUK\n").err
    assert "look like 'Alpha'" in assign("Alpha\nXyz\n").err


def test_a_table_that_names_no_vertex_is_an_error():
    with pytest.raises(tc.InputError, match="no edge touches 1 vertex of column 'id': 'x'"):
        tc.load(road_graph(), vertices=io.StringIO("id,demand\nx,1\n"))


@pytest.mark.parametrize("names", ["area,year", "max,may"])
def test_numbers_that_lie_on_the_map_do_not_overrule_a_key(median, road, names):
    table = f"cust,demand,{names} / 1,50,900,19 / 2,40,1100,20 / 5,1,130,15"
    assert median(road, table) == ("1", 5200)
    assert "'cust'" in median.said


def test_a_key_of_any_name_is_not_passed_over_silently(median, road):
    assert median(road, "Knoten,x,y,demand / 4,1000,5,9 / 3,900,5,9 / 1,0,5,1") == ("5", 1200)
    assert "--id Knoten" in median.said


def test_contradicting_coordinates_do_not_move_the_vertices(median, road):
    rows = (f"{v},1190,5,1" for v in range(1, 6))
    median(road, " / ".join(["node,x,y,demand", *rows]))
    assert median.record["coordinates"] == [[200, 0]]


def test_coordinates_in_another_unit(median, road):
    median(road, "name,x_km,y_km,demand / a,1.2,0.005,50 / c,0,0.005,1")
    assert "another unit" in median.said


def test_a_pylon_is_no_longitude(median, road):
    assert median(road, "name,pylon_x,pylon_y / A,1200,0") == ("5", 0)


def test_a_first_site_that_is_no_vertex_is_named(run, write):
    edges = write("A,B,1\nB,C,1\n")
    assert "'Zed'" in run("assign", edges, "--sites", write("Zed,north 1\nA,S\nB,S\n", "s.csv")).err
    ticked = run("assign", edges, "--json", "--sites", write("A,x\nC,x\n", "s.csv"))
    assert set(ticked.records[0]["site"]) == {"A", "C"}
    quiet = write("id,address\nA,3 High St\nC,9 Low Rd\n", "s.csv")
    assert run("assign", edges, "--sites", quiet).err == ""


def test_the_key_of_sites_beside_a_parent_table(run, write):
    edges, sites = write("id,parent\n1,\n2,1\n3,2\n"), write("no,feeds\n1,3\n", "s.csv")
    assert run("assign", edges, "--json", "--sites", sites, "--id=feeds").records[0]["radius"] == 2
    with pytest.raises(tc.InputError, match="give it just the labels"):
        tc.assign(tc.load(edges), pd.DataFrame({"site": [1], "node": [3]}))


def test_row_numbers_beside_coordinates_are_quiet():
    homes = pd.DataFrame({"x": [1200, 1190, 0], "y": 5, "demand": [50, 40, 1]})
    for table in (homes, homes.assign(OBJECTID=[1, 2, 3])):
        assert tc.median(tc.load(road_graph(), vertices=table)).vertices == (5,)


def test_our_own_table_keeps_our_labels_on_a_long_road(tmp_path):
    courses = lines(*(f"{100 * i} 0, {100 * i + 100} 0" for i in range(24)))
    ends = {"from_node": range(24, 0, -1), "to_node": range(23, -1, -1)}
    road = layer(tmp_path / "l.gpkg", courses, **ends)
    table = pd.DataFrame({"label": range(25), "demand": [100] + [1] * 24})
    assert tc.median(tc.load(road, vertices=table)).vertices == ("0",)


@pytest.mark.parametrize("rival", ["connected_to", "Anschluss"])
def test_a_key_that_counts_the_rows_beside_small_numbers(median, rival):
    road = "from,to,length / " + " / ".join(f"{v},{v + 1},100" for v in range(1, 30))
    median(road, f"id,{rival},demand / 1,5,50 / 2,5,40 / 3,1,1")
    assert f"'{rival}' fits too" in median.said


@pytest.mark.parametrize("axes", ["UTMX,UTMY", "coordx,coordy", "xkoord,ykoord"])
def test_axes_without_a_separator(median, road, axes):
    assert median(road, f"id,{axes},demand / {METERS}")[0] == "5"


def test_one_stray_point_does_not_overrule_a_key():
    road = nx.path_graph(range(1, 31))
    nx.set_node_attributes(road, {v: {"x": 100 * v, "y": 0} for v in road})
    homes = pd.DataFrame({"trafo": [2, 2, 3, 3, 9], "x": [200, 210, 300, 310, 2900], "y": 5})
    with pytest.warns(tc.InputWarning) as said:
        tree = tc.load(road, vertices=homes.assign(demand=[1, 1, 1, 1, 10]))
    assert "They go by that key" in str(said[0].message)
    assert tc.median(tree).vertices == (9,)


def test_an_index_beside_a_column_that_fits_the_layers_own_ids(tmp_path):
    homes = pd.DataFrame({"qzw": [5, 4, 3], "demand": [50, 40, 1]})
    with pytest.warns(tc.InputWarning, match="column 'qzw' fits those ids"):
        tc.load(road_layer(tmp_path / "l.gpkg", ends=("from_node", "to_node")), vertices=homes)
