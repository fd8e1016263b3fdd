import pickle
import shutil

import pyproj
import pytest
from layers import geojson, layer, lines

import treecenter as tc


@pytest.fixture(params=["geojson", "gpkg", "shp"])
def path(request, tmp_path):
    return tmp_path / f"lines.{request.param}"


def test_a_line_ends_inside_another(path):
    tree = tc.load(layer(path, lines("0 0, 10 0", "4 0, 4 3")))
    for copy in (tree, pickle.loads(pickle.dumps(tree))):
        center, point = tc.center(copy), tc.absolute_center(copy)
        assert (center.coordinates, center.radius) == (((4, 0),), 6)
        assert (point.coordinates, point.radius) == ((5, 0), 5)


def test_line_ends_nearly_meet(path):
    layer(path, lines("0 0, 4.4999 0", "4.5001 0, 10 0"))
    with pytest.raises(
        tc.NotATreeError, match=r"2 separate pieces.*gap is 0\.0002 .*--snap 0\.00021"
    ):
        tc.load(path)
    assert len(tc.load(path, snap=0.001)) == len(tc.load(path, snap=0.00021)) == 3


def test_an_end_snaps_to_a_line(path):
    layer(path, lines("0 0, 5 0, 10 0", "4 0.1, 4 3", "7 -0.1, 7 -3"))
    assert len(tc.load_forest(path, snap=0.09)) == 3
    assert len(tc.load(path, snap=0.11)) == 6


@pytest.mark.filterwarnings("ignore:.*loose end")
@pytest.mark.parametrize(
    ("courses", "size", "diameter"),
    [
        (["0 0, 10 0", "4 0, 6 0.4"], 4, 10),  # a shallow fork
        (["0 0, 4 0", "4 0, 4 5", "3.6 0.4, 3.6 1.4"], 5, None),  # an end near a corner
        ([f"{i / 4} 0, {(i + 1) / 4} 0" for i in range(20)], 21, 5),  # short lines
        (["0 0, 10 0", "4 0.1, 4 1", "4.4 0.1, 4.4 2", "4.8 0.1, 4.8 3"], 8, 10),  # close taps
        (["0 0, 4.1 0", "4 0.1, 4 5", "4.2 0, 9 0"], 4, 9.7),  # three ends, one overshooting
    ],
)
def test_snapping_closes_gaps_and_nothing_else(tmp_path, courses, size, diameter):
    tree = tc.load(layer(tmp_path / "l.gpkg", lines(*courses)), snap=0.5)
    assert len(tree) == size
    assert tc.diameter(tree).length == pytest.approx(diameter or 9)


@pytest.mark.parametrize(
    "courses",
    [
        ["0 0, 9 0", "9.1 0, 9 9", "9 9.1, 0 0.2"],
        ["0 0, 9 0", "9 0, 9 9", "9 9, 4 9", "4 9, 4 0.1"],
    ],
)
def test_a_ring_with_gaps_is_reported(tmp_path, courses):
    with pytest.warns(tc.InputWarning, match="loose ends? open .* would make a cycle"):
        tc.load(layer(tmp_path / "l.gpkg", lines(*courses)), snap=0.5)


def test_far_points_and_overruled_systems_are_reported(tmp_path):
    path = layer(tmp_path / "l.geojson", lines("-122 38, -122.1 38"), "EPSG:4326")
    points = layer(tmp_path / "p.geojson", ["POINT (-122.1 38)", "POINT (2.3 48.8)"], "EPSG:4326")
    with pytest.warns(tc.InputWarning, match="feature 2 is .* from the network"):
        assert tc.median(tc.load(path, vertices=points)).vertices == ("0", "1")
    with pytest.warns(tc.InputWarning, match="does not reproject"):
        tc.load(path, crs="EPSG:27700")


def test_sites_can_be_given_as_points(run, tmp_path, write):
    path = layer(tmp_path / "l.gpkg", lines("0 0, 100 0", "100 0, 200 0"))
    for sites in (layer(tmp_path / "p.gpkg", ["POINT (190 5)"], n=[7]), write("id,x,y\n0,190,5\n")):
        result = run("assign", path, "--sites", sites, "--json")
        assert (result.records[0]["site"], result.err) == (["2"] * 3, "")


def test_lines_meet_across_the_antimeridian(write):
    text = geojson([[179.9, -17], [180, -17]], [[-180, -17], [-179.9, -17]])
    assert tc.center(tc.load(write(text, "l.geojson"))).radius == pytest.approx(10_649, abs=1)


def test_a_zipped_folder(tmp_path):
    (tmp_path / "d").mkdir()
    layer(tmp_path / "d" / "r.shp", lines("0 0, 3 4"))
    archive = shutil.make_archive(tmp_path / "r", "zip", tmp_path, "d")
    assert tc.diameter(tc.load(archive)).length == 5


def test_a_table_with_coordinates_is_a_point_layer(tmp_path, write):
    path = layer(tmp_path / "l.gpkg", lines("0 0, 100 0", "100 0, 200 0"))
    tree = tc.load(path, vertices=write("id,x,y,demand\n1,200,0,100\n2,0,0,5\n"))
    assert tc.assign(tree, ["1"]).cost.tolist() == [500, 0, 10_000]


def test_lines_that_only_cross_stay_apart(path):
    layer(path, lines("0 0, 5 0, 10 0", "5 -5, 5 0, 5 5"))
    with pytest.warns(tc.InputWarning, match="--join-shared"):
        assert len(tc.load_forest(path, snap=0.1)) == 2


@pytest.mark.parametrize("snap", [0, 0.1])
@pytest.mark.parametrize("ring", ["0 0, 4 0, 4 3, 0 0", "0 0, 8 0, 8 3, 4 3, 4 0"])
def test_a_line_that_ends_on_itself_is_a_cycle(tmp_path, ring, snap):
    with pytest.raises(tc.NotATreeError, match=r"self-loop.*feature 1"):
        tc.load(layer(tmp_path / "l.gpkg", lines(ring)), snap=snap)


def test_multi_part_lines_share_a_stated_length(path):
    layer(
        path, ["MULTILINESTRING ((0 0, 0 3, 3 3), (3 3, 5 3))", *lines("5 3, 5 4")], km=[4.0, 7.0]
    )
    assert tc.diameter(tc.load(path)).length == 9
    assert tc.absolute_center(tc.load(path)).coordinates == (1.5, 3)
    assert sorted(tc.eccentricity(tc.load(path, length="km"))) == [7, 8, 11, 11]


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:3857"])
def test_degrees_are_not_metres(path, crs):
    move = pyproj.Transformer.from_crs(4326, crs, always_xy=True).transform
    p, q, r = ("{!r} {!r}".format(*move(*xy)) for xy in ((10, 60), (10.03, 60), (10.03, 60.02)))
    tree = tc.load(layer(path, lines(f"{p}, {q}", f"{q}, {r}"), crs))
    assert tc.assign(tree, ["1"]).distance.round().tolist() == [1674, 0, 2228]
    point = tc.absolute_center(tree)
    assert (point.source, point.target, round(point.position)) == ("1", "2", 277)
    assert point.coordinates == pytest.approx(move(10.03, 60 + 0.02 * 277.13 / 2228.25), rel=1e-7)


def test_snapping_is_in_metres(write):
    # At 60 degrees north, 0.0001 degrees east are 5.6 m, and 0.0001 degrees north 11.1 m.
    east = write(geojson([[10, 60], [10.01, 60]], [[10.0101, 60], [10.02, 60]]), "e.geojson")
    north = write(geojson([[10, 60], [10.01, 60]], [[10.005, 60.0001], [10.005, 60.01]]), "n.json")
    assert [len(tc.load_forest(path, snap=d)) for path in (east, north) for d in (5, 6, 12)] == [
        2,
        1,
        1,
        2,
        2,
        1,
    ]


def test_points_give_demand_to_the_nearest_vertex(tmp_path):
    path = layer(
        tmp_path / "net.gpkg", lines("500000 0, 500100 0", "500100 0, 500200 0"), name="pipes"
    )
    layer(
        path,
        ["POINT (499990 5)", "POINT (500180 9)", "POINT (500260 0)"],
        name="homes",
        demand=[1, 2, 3],
    )
    assert tc.assign(tc.load(path, vertices=path), ["1"]).cost.tolist() == [100, 0, 500]
    counted = layer(tmp_path / "homes.geojson", ["POINT (15 0)", "POINT (15.0001 0)"], "EPSG:4326")
    assert tc.assign(tc.load(path, vertices=counted), ["1"]).cost.tolist() == [200, 0, 0]


def test_layers(tmp_path):
    path = layer(tmp_path / "net.gpkg", lines("0 0, 1 0"), name="water")
    layer(path, lines("0 0, 2 0"), name="gas")
    with pytest.raises(tc.InputError, match="--layer one of 'water', 'gas'"):
        tc.load(path)
    assert tc.diameter(tc.load(path, layer="gas")).length == 2


def test_projected_coordinates_in_plain_geojson(write):
    path = write(geojson([[500000, 100], [500030, 140]]), "l.geojson")
    with pytest.raises(tc.InputError, match=r"not longitude and latitude.*--crs"):
        tc.load(path)
    assert tc.diameter(tc.load(path, crs="EPSG:32633")).length == 50


def test_a_dropped_parallel_line_is_not_drawn_on(tmp_path):
    path = layer(tmp_path / "l.gpkg", lines("0 0, 2 5, 4 0", "0 0, 4 0"))
    with pytest.warns(tc.InputWarning, match="dropped 1 edge"):
        assert tc.absolute_center(tc.load(path, spanning_tree=True)).coordinates == (2, 0)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        (
            "l.geojson",
            geojson([[0, 0], [1, 1]], crs={"type": "link", "properties": {"href": "local.prj"}}),
            "not followed",
        ),
        ("l.geojson", geojson(), "no lines"),
        ("l.geojson", geojson([[0, 0], [1, 1]], [[1, 1], [None, 2]]), "feature 2: .*not valid"),
        (
            "l.geojson",
            geojson([[0, 0], [1, 1]]).replace('"Feature"', '""'),
            "feature 1: .*not valid",
        ),
        ("l.gpkg", "<OGRVRTDataSource/>", "does not start as a gpkg"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_layers(write, name, text, message):
    with pytest.raises(tc.InputError, match=message):
        tc.load(write(text, name))
