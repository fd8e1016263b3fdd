"""OpenStreetMap: each rule for tags, on the smallest extract that shows it."""

import bz2
import gzip
import io
import itertools
import math
import sys

import osmium
import pandas as pd
import pyproj
import pytest

import treecenter as tc

INF = math.inf
STEP = 0.008983152841195  # degrees along the equator, for 1 km
IDS = itertools.count(10)


def tags(text):
    pairs = (pair.split("=", 1) for pair in text.split(", ") if pair)
    return "".join(f'<tag k="{key}" v="{value}"/>' for key, value in pairs)


def node(id, x, y=0, own=""):
    return f'<node id="{id}" lon="{x * STEP:.7f}" lat="{y * STEP:.7f}">{tags(own)}</node>'


def way(nodes, own, id=None, more=""):
    references = "".join(f'<nd ref="{one}"/>' for one in nodes)
    return f'<way id="{id or next(IDS)}" {more}>{references}{tags(own)}</way>'


def extract(*items):
    return f'<?xml version="1.0"?>\n<osm version="0.6">{"".join(items)}</osm>'


def load(*items, **options):
    return tc.load_network(io.StringIO(extract(*items)), **options)


def cost(network, first, last):
    return tc.cost_matrix(network, [str(first)], [str(last)]).to_numpy()[0, 0]


ROW = [node(i, i) for i in range(1, 6)]


def speeds(own, mode, barrier="", **options):
    """In km/h, forward and backward along 2 km with these tags; 0 where it is closed."""
    nodes = node(1, 1), node(2, 2, own=barrier), node(3, 3), node(4, 4), node(5, 0)
    stubs = way([5, 1], "highway=road"), way([3, 4], "highway=road")
    network = load(*nodes, way([1, 2, 3], own), *stubs, mode=mode, keep_all=True, **options)
    return tuple(round(120 / cost(network, *ends), 1) for ends in ((1, 3), (3, 1)))


# The tags, and the speeds for driving, walking and cycling. One number is for both directions.
WAYS = {
    # classes
    "highway=motorway": ((100, 0), 0, 0),
    "highway=motorway_link": (60, 0, 0),
    "highway=trunk": (80, 5, 15),
    "highway=trunk, motorroad=yes": (80, 0, 0),
    "highway=service": (15, 5, 15),
    "highway=track": (0, 5, 10),
    "highway=cycleway": (0, 0, 15),
    "highway=footway": (0, 5, 0),
    "highway=steps": (0, 2.5, 0),
    "highway=elevator": (0, 5, 0),
    "highway=construction, motorcar=yes": (0, 0, 0),
    "highway=service, area=yes": (0, 5, 15),
    "route=bus": (0, 0, 0),
    # access
    "highway=road, access=private": (0, 0, 0),
    "highway=road, access=destination": (30, 5, 15),
    "highway=road, access=no, foot=yes": (0, 5, 0),
    "highway=road, access=no, vehicle=yes": (30, 0, 15),
    "highway=road, vehicle=no, motor_vehicle=permissive": (30, 5, 0),
    "highway=road, motor_vehicle=no, motorcar=yes": (30, 5, 15),
    "highway=road, motor_vehicle=yes, motorcar=no": (0, 5, 15),
    "highway=road, motor_vehicle=agricultural;forestry": (0, 5, 15),
    "highway=road, motor_vehicle=delivery;destination": (30, 5, 15),
    "highway=road, access=no, bicycle=unknown": (0, 0, 0),
    "highway=road, bicycle=use_sidepath": (30, 5, 0),
    "highway=footway, access=yes": (0, 5, 0),
    "highway=steps, vehicle=destination": (0, 2.5, 0),
    "highway=track, access=destination": (15, 5, 10),
    "highway=service, service=emergency_access": (0, 5, 15),
    "highway=footway, bicycle=designated": (0, 5, 10),
    "highway=footway, bicycle=dismount": (0, 5, 5),
    "highway=steps, bicycle=dismount": (0, 2.5, 2.5),
    "highway=path, vehicle=dismount": (0, 5, 5),
    "highway=road, oneway=yes, bicycle:backward=dismount": ((30, 0), 5, (15, 5)),
    "highway=track, motor_vehicle=yes": (15, 5, 10),
    "highway=motorway, oneway=no, bicycle=yes": (100, 0, 10),
    "highway=road, motor_vehicle:forward=no": ((0, 30), 5, 15),
    # one-way travel
    "highway=road, oneway=yes": ((30, 0), 5, (15, 0)),
    "highway=road, oneway=true": ((30, 0), 5, (15, 0)),
    "highway=road, oneway=-1": ((0, 30), 5, (0, 15)),
    "highway=road, oneway=alternating": (30, 5, 15),
    "highway=road, oneway=reversible": (0, 5, 0),
    "highway=road, junction=roundabout": ((30, 0), 5, (15, 0)),
    "highway=road, junction=circular": ((30, 0), 5, (15, 0)),
    "highway=road, junction=roundabout, oneway=no": (30, 5, 15),
    "highway=road, oneway=yes, oneway:bicycle=no": ((30, 0), 5, 15),
    "highway=road, oneway:bicycle=yes": (30, 5, (15, 0)),
    "highway=road, oneway:motor_vehicle=yes": ((30, 0), 5, 15),
    "highway=road, oneway=yes, cycleway=opposite_lane": ((30, 0), 5, 15),
    "highway=road, oneway=yes, cycleway:left=lane": ((30, 0), 5, (15, 0)),
    "highway=road, oneway=yes, cycleway:left=lane, cycleway:left:oneway=-1": ((30, 0), 5, 15),
    "highway=road, oneway=yes, bicycle:backward=yes": ((30, 0), 5, 15),
    "highway=road, oneway=yes, bicycle=yes, motorcar=yes": ((30, 0), 5, (15, 0)),
    "highway=road, oneway=yes, motor_vehicle:backward=yes": (30, 5, (15, 0)),
    "highway=footway, oneway:foot=yes": (0, (5, 0), 0),
    "highway=steps, conveying=backward": (0, (0, 2.5), 0),
    # speeds
    "highway=road, maxspeed=70": (70, 5, 15),
    "highway=road, maxspeed=12": (12, 5, 12),
    "highway=road, maxspeed:forward=70, maxspeed=40": ((70, 40), 5, 15),
    "highway=road, maxspeed=70, maxspeed:bicycle=8": (70, 5, 8),
    "highway=service, zone:traffic=DE:rural": (15, 5, 15),
    # ferries
    "route=ferry, access=yes": (15, 15, 15),
    "route=shuttle_train": (15, 15, 15),
    "route=ferry": (0, 15, 15),
    "route=ferry, motor_vehicle=yes, bicycle=no": (15, 15, 0),
    "route=ferry, ferry=primary, duration=00:30": (4, 4, 4),
    "route=ferry, highway=primary": (15, 15, 15),
    "route=ferry, highway=primary, duration=00:30": (4, 4, 4),
}


@pytest.mark.parametrize("own", WAYS)
def test_ways(own):
    expected = [one if isinstance(one, tuple) else (one, one) for one in WAYS[own]]
    assert [speeds(own, mode) for mode in ("drive", "walk", "bike")] == expected


LIMITS = {
    "maxspeed=25 mph": 40.2,
    "maxspeed=10 knots": 18.5,
    "maxspeed=45 km/h": 45,
    "maxspeed=60;40": 40,
    "maxspeed=walk": 5,
    "maxspeed=none": 130,
    "maxspeed=signals": 30,
    "maxspeed=0": 30,
    "maxspeed=IT:urban": 50,
    "maxspeed=RU:urban": 60,
    "maxspeed=DE:rural": 100,
    "maxspeed=BE-VLG:rural": 70,
    "maxspeed=GB:nsl_single": 96.6,
    "maxspeed=DE:zone:20": 20,
    "maxspeed:type=GB:zone20": 32.2,
    "source:maxspeed=FR:rural": 80,
    "zone:maxspeed=DE:20": 20,
    "source:maxspeed=none": 30,
    "zone:traffic=AT:urban, maxspeed=40": 40,
}


@pytest.mark.parametrize("own", LIMITS)
def test_speed_limits(own):
    assert speeds(f"highway=road, {own}", "drive")[0] == LIMITS[own]


@pytest.mark.parametrize(
    ("duration", "speed"),
    [("20", 6), ("1:00", 2), ("00:07:30", 16), ("PT1H20M", 1.5), ("soon", 15)],
)
def test_durations(duration, speed):
    assert speeds(f"route=ferry, duration={duration}", "walk")[0] == speed


BARRIERS = {
    "barrier=gate": "drive walk bike",
    "barrier=toll_booth": "drive walk bike",
    "barrier=bollard": "walk bike",
    "barrier=bollard, motorcar=yes": "drive walk bike",
    "barrier=bollard, access=yes": "drive walk bike",
    "barrier=something": "walk bike",
    "barrier=stile": "walk",
    "barrier=wall": "",
    "barrier=gate, access=private": "",
    "barrier=lift_gate, access=no, foot=yes": "walk",
    "barrier=gate, locked=yes, bicycle=yes": "bike",
}


@pytest.mark.parametrize("barrier", BARRIERS)
def test_barriers(barrier):
    modes = ("drive", "walk", "bike")
    passing = [mode for mode in modes if speeds("highway=road", mode, barrier)[0]]
    assert passing == BARRIERS[barrier].split()


def test_a_street_runs_up_to_its_barrier_from_both_sides():
    nodes = node(1, 0), node(2, 1, own="barrier=bollard"), node(3, 3), node(4, 3, 4)
    network = load(
        *nodes, way([1, 2, 3], "highway=road"), way([3, 4, 1], "highway=road"), length="metres"
    )
    assert set(network.labels) == {"1", "2", "2#2", "3"}
    assert cost(network, "2", "2#2") == pytest.approx(12_000, rel=0.01)


@pytest.mark.parametrize("place", [(0, 0, 0, 0.9), (179.7, 60, -179.5, 60.6), (9, -45, 9.001, -45)])
def test_metres_are_geodesic(place):
    nodes = (
        f'<node id="{i}" lon="{x}" lat="{y}"/>'
        for i, (x, y) in enumerate((place[:2], place[2:]), 1)
    )
    network = load(*nodes, way([1, 2], "highway=road"), length="metres")
    assert cost(network, 1, 2) == pytest.approx(pyproj.Geod(ellps="WGS84").inv(*place)[2], rel=1e-6)


def test_vertices_are_junctions_and_ends_and_clipped_ways_are_welcome():
    ways = way([9, 1, 2, 2, 3, 4, 8, 5], "highway=road"), way([3, 6, 7], "highway=road")
    network = load(*ROW, node(6, 3, 1), *ways, length="metres")
    assert network.labels == ("1", "3", "4", "6")
    assert cost(network, 1, 4) == pytest.approx(3000, rel=1e-5)


def test_the_largest_strongly_connected_part_is_kept_before_points_attach():
    items = *ROW, way([1, 2, 3], "highway=road"), way([3, 4], "highway=road, oneway=yes")
    home = pd.DataFrame({"id": ["home"], "lon": [3.5 * STEP], "lat": [0]})
    with pytest.warns(tc.InputWarning, match=r"1 vertex and 1 km of road \(33.3%\).*--keep-all"):
        assert cost(load(*items, vertices=home), "home", 1) == pytest.approx(4, rel=1e-4)
    assert cost(load(*items, vertices=home, keep_all=True), "home", 1) == INF
    assert cost(load(*items, directed=False), 4, 1) == pytest.approx(6, rel=1e-4)


@pytest.mark.parametrize("attach", [None, "vertex"])
@pytest.mark.parametrize(
    "own", ["highway=motorway, oneway=no", "highway=road, tunnel=yes", "route=ferry, motorcar=yes"]
)
def test_no_point_goes_to_a_motorway_a_tunnel_or_a_ferry(own, attach):
    home = pd.DataFrame({"lon": [2.6 * STEP], "lat": [0]})
    items = *ROW, way([1, 2], "highway=road"), way([2, 3], own)
    network = load(*items, vertices=home, attach=attach, count_gaps=True)
    assert tc.assign(network, ["2"]).radius == pytest.approx(7.2, rel=1e-4)  # 600 m on foot


def test_own_speeds(write):
    table = write("highway,drive,walk\nroad,45,\ntrack,20,3\nservice,0,4\n", "speeds.csv")
    assert [
        speeds(f"highway={kind}", "drive", speeds=table)[0] for kind in ("road", "track", "service")
    ] == [45, 20, 0]
    assert speeds("highway=road", "walk", speeds=table) == (5, 5)
    assert speeds("highway=road, maxspeed=50", "drive", speeds={"road": 9}) == (50, 50)
    assert speeds("route=ferry, highway=primary", "drive", speeds={"ferry": 0}) == (0, 0)


def speed_from(header, row):
    return speeds("highway=road", "drive", speeds=io.StringIO(f"highway,{header}\nroad,{row}"))[0]


@pytest.mark.parametrize("unit", ["mph", "m.p.h.", "mi/h", "Miles per hour", "km/h", "km per hour"])
def test_a_unit_of_speed_is_read_wherever_it_stands(unit):
    expected = 10 if unit.startswith("k") else 16.1
    for header in (unit, f"speed ({unit})", f"drive_{unit}", f"speed{unit}", f"speed in {unit}"):
        assert speed_from(header, 10) == expected
    for column in ("unit", "maxspeed_unit", "drive_unit", "Unit of speed"):
        assert speed_from(f"speed,{column}", f"10,[{unit}]") == expected
    assert speed_from(f"{unit},unit", "10,NA") == expected
    assert speed_from("speed,walk_unit,length_unit", f"10,{unit},ft") == 10


@pytest.mark.parametrize(
    ("header", "row", "expected"),
    [
        ("speed (km/h),original_unit", "10,mph", 10),
        ("speed,admin_unit", "10,Kent", 10),
        ("speed (unit: mph)", "10", 16.1),
        ("drive,unit,drive_unit", "10,mph,", 16.1),
        ("drive,unit,drive_unit", "10,mph,km/h", 10),
        ("speed (km/h or mph),unit", "10,mph (US)", 16.1),
    ],
)
def test_only_a_column_of_units_of_speed_sets_the_unit(header, row, expected):
    assert speed_from(header, row) == expected


@pytest.mark.parametrize(
    ("table", "words", "expected"),
    [
        ("road,10", "taken as km/h; to confirm that, start with the header", 10),
        (",mph\nroad,10", "taken as km/h; to confirm that, start with the header", 10),
        ("highway,AVGMPH\nroad,10", "taken as mph; to confirm that, name it speed_mph", 16.1),
        ("highway,speed (km/u)\nroad,10", "taken as km/h; to confirm that, name it speed", 10),
        ("highway,speed,car_unit\nroad,10,mph", "but column 'car_unit' says mph", 10),
    ],
)
def test_a_guessed_unit_of_speed_is_told(table, words, expected):
    with pytest.warns(tc.InputWarning, match=words):
        assert speeds("highway=road", "drive", speeds=io.StringIO(table)) == (expected, expected)


def test_two_units_for_one_speed_are_an_error():
    with pytest.raises(tc.InputError, match="line 2, column 'unit': 'mph' differs from km/h"):
        speed_from("speed_kmh,unit", "10,mph")


@pytest.mark.parametrize("unit", ["kn", "ft/s", "m/min", "m/h", "km/min"])
def test_another_unit_of_speed_is_an_error(unit):
    for header, row in ((f"speed ({unit})", 10), ("speed,unit", f"10,{unit}")):
        with pytest.raises(tc.InputError, match="km/h or mph; give the speeds"):
            speed_from(header, row)


def test_a_loop_runs_both_ways_past_a_point():
    ring = node(1, 0), node(2, 1), node(3, 1, 1), node(4, 0, 1)
    people = io.StringIO(f"id,lon,lat,demand\np,{STEP / 4},0,1\nq,0,{STEP / 4},1")
    network = load(*ring, way([1, 2, 3, 4, 1], "highway=road"), length="metres", vertices=people)
    assert [cost(network, *ends) for ends in ("pq", "qp")] == pytest.approx([500, 500], rel=0.01)


def test_crs_speaks_of_points_that_are_not_in_degrees():
    people = io.StringIO("id,x,y,demand\np,1250,10,1")
    network = load(*ROW, way([1, 2], "highway=road"), vertices=people, crs="EPSG:3857")
    assert cost(network, 1, "p") == pytest.approx(0.5, rel=1e-3)


@pytest.mark.parametrize("more", ['user="a>b" visible="false"', "action = 'delete'"])
def test_a_deleted_way_is_not_travelled(more):
    network = load(*ROW, way([1, 2, 3], "highway=road"), way([1, 3], "highway=trunk", more=more))
    assert cost(network, 1, 3) == pytest.approx(4, rel=1e-3)


@pytest.mark.parametrize(
    ("table", "mode", "words"),
    [
        ("highway,speed\nroad,30", "walk", "30 km/h on 'road' is fast for --mode walk"),
        ("highway,lanes\nroad,2", "drive", "column 'lanes' is taken as km/h"),
        ("highway,drive,walk\nroad,,4", "drive", "'drive' has no speed"),
    ],
)
def test_doubtful_speeds_are_told(table, mode, words):
    with pytest.warns(tc.InputWarning, match=words):
        speeds("highway=road", mode, speeds=io.StringIO(table))


def test_a_dash_closes_a_class_but_for_its_tags():
    for own, speed in (("highway=road", 0), ("highway=road, motorcar=yes", 15)):
        table = io.StringIO("highway,drive\nservice,20\nroad,-")
        found = load(*ROW, way([1, 2], "highway=service"), way([2, 3], own), speeds=table)
        assert ("3" in found.labels) == bool(speed)


def test_a_point_beside_a_part_that_was_left_out_is_told_so():
    items = (
        *ROW,
        node(8, 40),
        node(9, 40.1),
        way([1, 2, 3, 4, 5], "highway=road"),
        way([8, 9], "highway=road"),
    )
    with pytest.warns(tc.InputWarning, match="nearest roads are cut off from the rest"):
        load(*items, vertices=pd.DataFrame({"lon": [40 * STEP], "lat": [0]}))


def test_all_the_parts_of_an_extract_share_one_budget(run, write):
    path = write(
        extract(*ROW, way([1, 2], "highway=road"), way([3, 4, 5], "highway=road")), "a.osm"
    )
    (found,) = run("max-cover", path, "-k", 1, "--radius", 3, "--keep-all", "--json").records
    assert (found["covered"], found["pieces"]) == (2, 2)


def test_ways_are_excluded_by_any_tag():
    assert speeds("highway=road, toll=yes", "drive", exclude="toll=*") == (0, 0)
    with pytest.warns(tc.InputWarning, match="fits no way"):
        assert speeds("highway=road, toll=yes", "drive", exclude="toll=no") == (30, 30)


ROAD = way([1, 2, 3], "highway=road")


@pytest.mark.parametrize(
    ("items", "options", "words"),
    [
        (ROW, {}, "has no way for driving"),
        ([*ROW, ROAD, "<remark> runtime error: Query timed out </remark>"], {}, "broke off"),
        ([ROAD], {}, "lacks the nodes"),
        ([*ROW, ROAD[:-4]], {}, "cannot read it as OpenStreetMap"),
        ([*ROW, way([1, 2], "highway=motorway")], {}, "--keep-all"),
        ([*ROW, ROAD], {"length": "miles"}, "minutes or metres"),
        ([*ROW, ROAD], {"mode": "fly"}, "mode is one of"),
        ([*ROW, ROAD], {"speeds": {"residental": 9}}, "did you mean 'residential'"),
        ([*ROW, ROAD], {"speeds": {"road": -9}}, "the speed"),
        ([*ROW, ROAD], {"speeds": io.StringIO("highway,walk\nroad,3")}, "highway and drive"),
        ([*ROW, ROAD], {"speeds": io.StringIO("highway,speed,unit\nroad,8,kn")}, "'kn' is not"),
        ([*ROW, ROAD], {"speeds": io.StringIO("highway,speed_ms\nroad,8")}, "not in km/h"),
        (
            [*ROW, *(way([1, i], "highway=road", 7, f'version="{i}"') for i in (2, 3))],
            {},
            "several versions of way 7",
        ),
    ],
)
def test_errors(items, options, words):
    with pytest.raises(tc.InputError, match=words):
        load(*items, **options)


def test_every_form_of_an_extract(write, tmp_path):
    text = extract(*ROW, ROAD).encode()
    with osmium.SimpleWriter(tmp_path / "a.osm.pbf") as writer:
        for item in osmium.FileProcessor(write(text, "a.osm")):
            writer.add(item)
    located_pbf = osmium.io.File(str(tmp_path / "b.osm.pbf"), "pbf,locations_on_ways=true")
    with osmium.SimpleWriter(located_pbf) as writer:
        for item in osmium.FileProcessor(tmp_path / "a.osm").with_locations():
            if item.is_way():
                writer.add(item)
    located = "".join(f'<nd ref="{i}" lon="{i * STEP:.7f}" lat="0"/>' for i in (1, 2, 3))
    edited = (
        node(-7, 2),
        way([1, -7, 3], "highway=road", -1),
        way([1, 3], "highway=trunk", 5, 'action="delete"'),
    )
    removed = way([1, 3], "highway=trunk", 5, 'version="1"'), way([], "", 5, 'visible="false"')
    for source in (
        tmp_path / "a.osm",
        tmp_path / "a.osm.pbf",
        tmp_path / "b.osm.pbf",
        io.BytesIO((tmp_path / "a.osm.pbf").read_bytes()),
        write(gzip.compress(text), "a.osm.gz"),
        write(bz2.compress(text[:99]) + bz2.compress(text[99:]), "a.osm.bz2"),
        write(extract(ROAD, *ROW[::-1]), "overpass.xml"),
        write(extract(f'<way id="1">{located}{tags("highway=road")}</way>'), "geom.osm"),
        write(extract(*ROW, *edited), "josm.osm"),
        write(extract(*ROW, ROAD, f'<way id="1">{located}</way>'), "mixed.osm"),
        write(extract(*ROW, ROAD, *removed), "history.osm"),
    ):
        assert cost(tc.load_network(source), 1, 3) == pytest.approx(4, rel=1e-4), source


def test_the_error_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "osmium", None)
    for name in ("decoding", "extract", "roads"):
        monkeypatch.delitem(sys.modules, f"treecenter._read.osm.{name}", raising=False)
    with pytest.raises(ImportError, match="the extra 'osm'"):
        load(*ROW, ROAD)
