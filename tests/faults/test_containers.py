"""The container does not change the answer."""

import io
import json

import geopandas as gpd
import networkx as nx
import pandas as pd
import pyproj
import pytest
import shapely
from layers import UTM, layer, lines
from road import X, road_graph, road_graphml, road_layer

import treecenter as tc

BY_NODE = "node,demand / 1,1 / 2,1 / 3,1 / 4,9"


def test_points_on_a_graph_with_coordinates(median, tmp_path):
    homes = layer(tmp_path / "p.gpkg", ["POINT (1190 5)", "POINT (3 4)"], demand=[9, 1])
    assert (median(road_graphml(tmp_path), homes), median.said) == (("5", 1200), "")
    assert tc.median(tc.load(road_graph(), vertices=gpd.read_file(homes))).vertices == (5,)

    graph = road_graph()
    nx.set_node_attributes(graph, {v: 10 + x / 55_800 for v, x in X.items()}, "x")
    nx.set_node_attributes(graph, 60.001, "y")
    homes = io.StringIO("name,lon,lat,demand\nfar,10.0214,60.0011,9\nnear,10.0001,60.001,1\n")
    found = tc.median(tc.load(graph, vertices=homes))
    assert (found.vertices, found.total) == ((5,), 1200)


@pytest.mark.parametrize("as_file", [False, True])
def test_the_lines_and_the_system_of_a_graph(tmp_path, as_file):
    graph = road_graph(crs="epsg:32633")
    bend = shapely.LineString([(1200, 0), (750, 400), (300, 0)])  # drawn against the edge
    graph.edges[4, 5]["geometry"] = bend.wkt if as_file else bend
    if as_file:
        nx.write_graphml(graph, graph := tmp_path / "g.graphml")
    lon, lat = pyproj.Transformer.from_crs(UTM, 4326, always_xy=True).transform(525, 200)
    home = pd.DataFrame({"id": ["home"], "lon": [lon], "lat": [lat]})
    tree = tc.load(graph, vertices=home, attach="line")
    assert tc.assign(tree, tree.labels[3:4]).total == pytest.approx(225)
    assert tc.absolute_center(tc.load(graph)).coordinates == pytest.approx((600, 800 / 3))
    assert tc.to_geopandas(tree, tc.median(tree)).crs == UTM


@pytest.mark.parametrize("ends", [("from_node", "to_node"), ("alku", "loppu")])
@pytest.mark.parametrize("kind", ["geojson", "gpkg", "shp"])
def test_a_table_goes_by_a_layers_own_node_ids(median, run, write, tmp_path, kind, ends):
    road = road_layer(tmp_path / f"road.{kind}", ends)
    assert (median(road, BY_NODE), median.said) == (("4", 600), "")
    assert median(road, None, "--source", ends[0], "--target", ends[1]) == ("3", 1400)
    assert (median(road, None), median.said) == (("2", 1400), "")  # the labels that we make up
    sites = write("node\n5\n", "sites.csv")
    assert median(road, None, "-k1", "--candidates", sites, command="k-median") == ("5", 4200)
    assert f"--source {ends[0]}" in run("assign", road, "--sites", "4").err


def test_an_overpass_is_no_junction(center, tmp_path):
    bridge = [(6, 7, "200 50, 200 0")]
    assert center(path := road_layer(tmp_path / "l.gpkg", more=bridge)) == [("4", 900), ("6 7", 50)]
    assert "the ids '3' and '7'" in center.said
    assert (len(center(path, "--ignore", "id")), center.said) == (1, "")
    # Under other names they may be levels or cross streets, so the map stays whole.
    assert len(center(road_layer(tmp_path / "m.gpkg", ("alku", "loppu"), bridge))) == 1
    assert "--source alku --target loppu" in center.said


@pytest.mark.parametrize(
    ("line", "words"),
    [((6, 7, "150 50, 150 0"), "ends inside another"), ((6, 3, "200 50, 200 1"), "two places")],
)
def test_other_conflicts_of_ids_and_places(center, tmp_path, line, words):
    center(road_layer(tmp_path / "l.gpkg", more=[line]))
    assert words in center.said and "--source from_node --target to_node" in center.said


def test_ranges_of_house_numbers_are_no_node_ids(center, tmp_path):
    columns = {"from": [1, 101, 1], "to": [99, 199, 99]}
    path = layer(tmp_path / "l.gpkg", lines("0 0, 9 0", "9 0, 20 0", "9 0, 9 5"), **columns)
    assert (center(path), center.said) == ([("1", 11)], "")


@pytest.mark.parametrize("flags", [(), ("--join-shared",)])
def test_streets_drawn_in_each_direction(center, tmp_path, flags):
    courses = ["0 0", "30 40", "60 0"], ["60 0", "90 40", "120 0", "220 0"]
    both = [", ".join(way) for course in courses for way in (course, course[::-1])]
    assert center(layer(tmp_path / "l.gpkg", lines(*both)), *flags) == [("1", 200)]
    assert center.said == ""


def test_the_ids_of_features(median, write, tmp_path):
    road, points = road_layer(tmp_path / "road.gpkg"), {70: [1100, 5], 30: [1000, 5], 50: [9, 5]}
    features = [
        {"type": "Feature", "id": id, "geometry": {"type": "Point", "coordinates": xy}}
        for id, xy in points.items()
    ]
    homes = write(json.dumps({"type": "FeatureCollection", "features": features}), "p.geojson")
    for flags in ((), ("--id", "fid"), ("--id", "id")):
        assert median(road, homes, "--attach=line", "--crs", UTM, *flags) == ("30", 1091)
    shapes = [f"POINT ({x} {y})" for x, y in points.values()]
    homes = layer(tmp_path / "p.gpkg", shapes, fid=list(points))
    assert (median(road, homes, "--attach=line", "--id=fid"), median.said) == (("30", 1091), "")
    town = tc.load(road, attach="line", id_column="fid")
    assert tc.k_median(town, 1, candidates=homes).vertices == ("50",)
    median(road, homes, "--attach=line", "--id=number")
    assert "no column or attribute 'number'" in median.said


def test_polygons_are_customers_at_their_centroids(center, median, tmp_path):
    squares = [shapely.box(x - 50, -50, x + 50, 50).wkt for x in (1150, 20)]
    cells = layer(tmp_path / "cells.gpkg", squares, demand=[9, 1])
    assert (median(road_graphml(tmp_path), cells), median.said) == (("5", 1200), "")
    assert center(cells) is None
    assert "only polygons" in center.said and "--vertices" in center.said


def test_unused_columns_are_listed(run, write):
    edges = write("from,to,length,owner\na,b,1,x\nb,c,1,x\n")
    flags = "--vertices", write("id,demand,note\na,1,\nb,1,\nc,2,far\n", "v.csv")
    flags += "--sites", write("id,opened\nb,1990\n", "s.csv")
    (record,) = run("assign", edges, *flags, "--json").records
    assert list(record.items())[-1] == ("unused", ["owner", "note", "opened"])
    assert "Unused     'owner', 'note', 'opened'" in run("assign", edges, *flags).out
    assert tc.info(edges, ignore="length").unused == ("length", "owner")
    assert tc.info(road_graph()).unused == ()


def test_a_list_of_our_labels_keeps_its_meaning(run, write, tmp_path):
    road = road_layer(tmp_path / "road.gpkg")
    for sites in ("3", write("3\n", "s.txt"), ",".join("3" * 200)):
        done = run("assign", road, "--json", "--sites", sites)
        assert done.records[0]["radius"] == 900 and "--source from_node" in done.err
    assert run("assign", road, "--sites", write("label\n3\n", "s.txt")).err == ""


def test_going_by_node_ids_keeps_the_measured_lengths(median, tmp_path):
    columns = {"from_node": [1, 2], "to_node": [2, 3], "length": [0.1, 0.2]}
    path = layer(tmp_path / "l.gpkg", lines("0 0, 100 0", "100 0, 300 0"), **columns)
    assert median(path, "node,demand / 1,1 / 3,2") == ("3", 300)
    assert (median.record["vertices"], median.record["unit"]) == (["3"], "m")
