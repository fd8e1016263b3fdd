"""Names, shapes and reference systems, as other tools write them."""

import io
import json
import shutil
import sqlite3
import zipfile
from contextlib import closing

import geopandas as gpd
import numpy as np
import pandas as pd
import pyproj
import pytest
import shapely
from layers import UTM, geojson, layer, lines
from matplotlib.figure import Figure

import treecenter as tc

YED = """<graphml xmlns:y="http://www.yworks.com/xml/graphml">
<key id="d1" for="node" yfiles.type="nodegraphics"/><key id="d2" for="edge"/>
<graph>{}{}</graph></graphml>"""
YED_NODE = """<node id="n{}"><data key="d1"><y:ShapeNode><y:Geometry x="1" y="2"
width="30" height="30"/>
<y:NodeLabel>{}<y:LabelModel><y:SmartNodeLabelModel/></y:LabelModel></y:NodeLabel>
</y:ShapeNode></data></node>"""
YED_EDGE = """<edge source="n{}" target="n{}"><data key="d2"><y:PolyLineEdge>
<y:EdgeLabel>{}</y:EdgeLabel></y:PolyLineEdge></data></edge>"""


def test_a_name_attribute(center):
    nodes = "".join(f'node [ id {i} name "{i + 1}" ] ' for i in range(5))
    text = f"graph [ {nodes}{''.join(f'edge [ source {i} target {i + 1} ] ' for i in range(4))}]"
    center(text, name="g.gml")
    assert "--id name" in center.said
    assert (center(text, "--id", "name", name="g.gml"), center.said) == ([("3", 2)], "")


@pytest.mark.parametrize("unit", ["", " km"])
def test_yed_labels(center, unit):
    nodes = "".join(YED_NODE.format(i, name) for i, name in enumerate("abcde"))
    text = YED.format(
        nodes, "".join(YED_EDGE.format(i, i + 1, f"{x}{unit}") for i, x in enumerate("1119"))
    )
    center(text, name="g.graphml")
    assert "--id label" in center.said and "--length" in center.said
    assert center(text, "--id", "label", "--length", "label", name="g.graphml") == [("d", 9)]


def test_true_is_a_demand_of_one(center):
    text = """<graphml><key id="d" for="node" attr.name="demand" attr.type="boolean"/><graph>
    <node id="a"><data key="d">True</data></node><node id="b"><data key="d">false</data></node>
    <edge source="a" target="b"/></graph></graphml>"""
    assert center(text, name="g.graphml") == [("a", 0)]


@pytest.mark.parametrize(
    "way", ["frame", "parquet", "geoarrow", "wkt", "ewkt", "hex", "alone", "arrow"]
)
def test_a_table_with_geometry_is_a_layer(tmp_path, way):
    def saved(shapes, name, **columns):
        frame, path = (
            gpd.GeoDataFrame(columns, geometry=shapely.from_wkt(shapes), crs=UTM),
            tmp_path / name,
        )
        if way in ("frame", "arrow"):
            return frame if way == "frame" else frame.to_arrow()
        if way in ("parquet", "geoarrow"):
            frame.to_parquet(path, geometry_encoding="WKB" if way == "parquet" else way)
            return path
        cells = {
            "ewkt": [f"SRID=32633;{shape}" for shape in shapes],
            "hex": frame.geometry.to_wkb(hex=True),
        }
        others = {} if way == "alone" and name == "pipes" else columns
        pd.DataFrame({"WKT" if way != "hex" else "geom": cells.get(way, shapes), **others}).to_csv(
            path, index=False
        )
        return path

    pipes = saved(lines("0 0, 10 0", "4 0, 4 3"), "pipes", street=["a", "b"])
    homes = saved(["POINT (9 1)", "POINT (4 4)"], "homes", demand=[1, 5])
    crs = UTM if way in ("wkt", "hex", "alone") else None
    found = tc.center(tc.load(pipes, crs=crs))
    assert (found.coordinates, found.radius) == (((4, 0),), 6)
    assert tc.median(tc.load(pipes, vertices=homes, crs=crs)).coordinates == ((4, 3),)


def test_named_ends_win_and_their_lines_place_them():
    shapes = shapely.from_wkt(lines("0 0, 0 3, 4 3", "9 3, 4 3"))
    edges = gpd.GeoDataFrame({"u": [7, 8], "v": [8, 9], "key": 0}, geometry=shapes, crs=UTM)
    tree = tc.load(edges.set_index(["u", "v", "key"]))
    assert tc.center(tree) == tc.Center((8,), 7, 12, coordinates=((4, 3),))
    assert tc.absolute_center(tree).coordinates == (3, 3)
    assert tc.center(tc.load(edges.assign(length=[1, 2]))).radius == 2


def test_a_shared_inner_point(center, tmp_path):
    path = layer(tmp_path / "l.gpkg", lines("0 0, 100 0, 300 0", "100 -50, 100 0, 100 400"))
    assert len(center(path)) == 2
    assert "--join-shared" in center.said and "--snap" not in center.said
    ((_, radius),) = center(path, "--join-shared")
    assert (center.record["coordinates"], radius, center.said) == ([[100, 0]], 400, "")


def test_snapping_is_not_advised_across_a_wide_gap(center, tmp_path):
    center(layer(tmp_path / "l.gpkg", lines("0 0, 100 0", "0 60, 100 60")))
    assert "no line end comes within" in center.said and "--snap" not in center.said


def test_an_overlap_and_a_stated_length(center, tmp_path):
    center(layer(tmp_path / "l.gpkg", lines("0 0, 0 10", "0 10, 0 8", "0 8, 5 8")))
    assert "overlapping" in center.said
    two = lines("0 0, 0 10", "0 10, 0 30")
    center(layer(tmp_path / "a.gpkg", two, LENGTHKM=[0.01, 0.02]))
    assert center.said == ""
    center(layer(tmp_path / "b.gpkg", two, LENGTHKM=[0.05, 0.02]))
    assert "'LENGTHKM' gives other lengths" in center.said


def test_snapping_far_too_far(tmp_path):
    path = layer(
        tmp_path / "l.gpkg",
        lines(*(f"{3 * i} 0, {3 * i + 2} 0" for i in range(3000)), "0 9e5, 1 9e5"),
    )
    with pytest.warns(tc.InputWarning):
        tree = tc.load(path, snap=1e6)
    assert tc.diameter(tree).length >= 6000


def test_the_antimeridian(run, write, tmp_path):
    path = write(geojson([[179.9, 10], [-179.9, 10]]), "a.geojson")
    tree = tc.load(path)
    assert abs(tc.absolute_center(tree).coordinates[0]) == pytest.approx(180)
    assert np.ptp(tc.plot(tree, tc.center(tree), Figure().add_subplot()).get_xlim()) < 5
    run("diameter", path, "-o", tmp_path / "o.geojson")
    route = json.loads((tmp_path / "o.geojson").read_text())["features"][0]["geometry"]
    assert route["coordinates"] == [[[179.9, 10], [180, 10]], [[-180, 10], [-179.9, 10]]]

    path = write(geojson([[179, 0], [179.9999, 0]], [[-179.9999, 0], [-179, 0]]), "b.geojson")
    assert len(tc.load(path, snap=30)) == 3
    path = write(geojson([[178, 0], [179.99, 0]], [[179.99, 0], [-179, 0]]), "c.geojson")
    home = write("lon,lat\n-179.99,0\n", "homes.csv")
    assert tc.median(tc.load(path, vertices=home)).coordinates == ((179.99, 0),)
    places = write("id,lon,lat\ntokyo,140,35\nlima,-80,35\n", "v.csv")
    cable = tc.load(write("tokyo,lima,1\n"), vertices=places)
    assert tc.absolute_center(cable).coordinates == pytest.approx((-150, 35))


def test_two_shapefiles_of_one_name_ask(center, tmp_path):
    for year, end in (("2023", 1), ("2024", 2)):
        (tmp_path / "d" / year).mkdir(parents=True)
        layer(tmp_path / "d" / year / "roads.shp", lines(f"0 0, {end} 0"))
    archive = tmp_path / shutil.make_archive(tmp_path / "r", "zip", tmp_path / "d")
    assert (center(archive), "'2024/roads'" in center.said) == (None, True)
    assert center(archive, "--layer", "2024/roads") == [("0 1", 2)]


@pytest.mark.parametrize("code", [0, -1])
def test_an_undefined_system(center, tmp_path, code):
    path = layer(tmp_path / "l.gpkg", lines("0 0, 3 4"))
    with closing(sqlite3.connect(path)) as database, database:
        for table in ("gpkg_contents", "gpkg_geometry_columns"):
            database.execute(f"update {table} set srs_id = {code}")
    assert (center(path), "no reference system" in center.said) == ([("0 1", 5)], True)


@pytest.mark.parametrize("crs", ["ESRI:102113", "EPSG:3395", "EPSG:4087"])
def test_mercator_metres_are_not_metres(center, tmp_path, crs):
    move = pyproj.Proj(crs)
    course = ", ".join("{!r} {!r}".format(*move(lon, 60)) for lon in (10, 10.03))
    ((_, radius),) = center(layer(tmp_path / "l.shp", lines(course), crs))
    assert radius == pytest.approx(1674, abs=5)


def test_links_archives_logs_and_heights(center, write, tmp_path):
    (tmp_path / "far").mkdir()
    (tmp_path / "link.shp").symlink_to(layer(tmp_path / "far" / "r.shp", lines("0 0, 3 4")))
    assert center(tmp_path / "link.shp") == [("0 1", 5)]
    package = layer(tmp_path / "l.gpkg", lines("500000 0, 500003 4"), km=[1.0])
    with zipfile.ZipFile(tmp_path / "l.zip", "w") as archive:
        archive.write(package, "data/l.gpkg"), archive.writestr("README.txt", "Hello")
    assert center(tmp_path / "l.zip") == [("0 1", 5)]

    point = {"type": "Feature", "geometry": {"type": "Point", "coordinates": [500003, 4, 12]}}
    homes = write(json.dumps({"type": "FeatureCollection", "features": [point]}), "p.geojson")
    assert center(package, "--vertices", homes, "--crs", UTM) == [("1", 0)]

    with closing(sqlite3.connect(package)) as editor:  # as QGIS holds a file that it edits
        editor.execute("pragma journal_mode = wal")
        for (trigger,) in editor.execute(
            "select name from sqlite_master where type = 'trigger'"
        ).fetchall():
            editor.execute(f'drop trigger "{trigger}"')
        editor.execute("update l set km = 7"), editor.commit()
        before = package.read_bytes()
        assert center(package, "--length", "km") == [("0 1", 7)]
        assert package.read_bytes() == before


@pytest.mark.parametrize("point", ["[null, 60]", '["n/a", 60]', "[10]", "7"])
def test_no_malformed_part_of_a_line_is_passed_over(point):
    parts = f"[[{point}, [10.1, 60]], [[10.1, 60], [10.2, 60]]]"
    with pytest.raises(tc.InputError, match="a part of a MultiLineString"):
        tc.load(io.StringIO(f'{{"type": "MultiLineString", "coordinates": {parts}}}'))
