"""The page, in headless Chromium."""

import contextlib
import io
import math
import re
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import matplotlib.image
import numpy as np
import pytest
from browsing import WIDTHS, clashes, dot, on_screen, pixel_size, rows, settle, source, tip_at
from processes import wait_for
from towns import town

import treecenter as tc
from treecenter._show.layout import scene
from treecenter._show.page import sheet
from treecenter._show.page.basemap import as_basemap

EVIL = "</script><img src=x onerror=alert(1)> $$x$$ @y"
EDGES = f'source,target,length_km\n"{EVIL}",b,9\nb,c,1\nc,d,7\nd,b,7\nd,e,20\n'
# High Street runs east through the nodes 1 to 4. Mill Lane runs north from 2.
VILLAGE = """<osm version="0.6">
<node id="1" lon="10" lat="60"/><node id="2" lon="10.01" lat="60"/>
<node id="3" lon="10.03" lat="60"/><node id="4" lon="10.08" lat="60"/>
<node id="5" lon="10.01" lat="60.01"/>
<way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="4"/>
<tag k="highway" v="residential"/><tag k="name" v="High Street"/></way>
<way id="2"><nd ref="2"/><nd ref="5"/>
<tag k="highway" v="residential"/><tag k="name" v="Mill Lane"/></way>
</osm>"""
HOMES = """id,lon,lat,population
west,10.001,60,300
mill,10.01,60.009,50
middle,10.0302,60,600
farm,10.079,60,50
"""
LAKE, LAKE_RADIUS = (10.045, 60.006), 500  # in degrees, and in the metres of Web Mercator
EARTH_RADIUS = 6378137


@pytest.fixture
def village(run, write, tmp_path):
    """Writes the page of a command, with a clinic in the west and two plots to choose from."""
    plots = write("id,name,lon,lat\np1,Old Dairy,10.03,60\np2,Quarry,10.055,60\n", "plots.csv")
    given = write(VILLAGE, "village.osm"), "--mode=walk", "--vertices", write(HOMES, "homes.csv")
    given += "--demand=population", "--existing=1", "--candidates", plots

    def page(command, *more):
        done = run(*command.split(), *given, *more, "--plot", tmp_path / "plan.html")
        assert (done.status, done.err) == (0, "")
        return tmp_path / "plan.html"

    return page


def colours(page):
    named = {scene.AS_TODAY: "as today", scene.GAINED: "gained", scene.MISSED: "missed"}
    dots = (source(page, "dots", column) for column in ("label", "colour"))
    return {label: named.get(scene.PALETTE[colour]) for label, colour in zip(*dots, strict=True)}


def slide(page, key):
    page.locator("#slider").press(key)
    return page.locator("h1").inner_text()


def test_it_leads_with_the_gain_in_people_and_minutes(opened, village):
    page = opened(village("max-cover -k1 --radius=10min"))
    title = "1 new site brings 600 more people within 10 minutes on foot"
    assert page.locator("h1").inner_text() == page.title() == title
    assert page.locator("dd").all_inner_texts()[:2] == ["30% → 90%", "100 people (10%)"]
    assert rows(page)[0][:4] == ["1", "Old Dairy\nHigh Street, near Mill Lane, id p1", "600", "600"]
    assert colours(page) == {
        "west": "as today",
        "mill": "missed",
        "middle": "gained",
        "farm": "missed",
    }
    assert not re.search("vert(ex|ices)|--", page.locator("body").inner_text())


def test_hovering_prefers_a_site_and_names_streets(opened, village):
    page = opened(village("max-cover -k1 --radius=10min"))
    assert tip_at(page, *dot(page, "middle"))[0] == "1. Old Dairy"  # They are 11 m apart.
    assert tip_at(page, *dot(page, "farm")) == [
        "Near High Street",
        "50 people",
        "32.8 minutes from site 1, Old Dairy",
        "Today: 52.9 minutes",
        "Out of reach",
        "id farm",
    ]
    x, y = dot(page, "mill")
    assert tip_at(page, x + 3, y + 80)[0] == "Mill Lane" and tip_at(page, x + 60, y) == []


def test_a_tap_on_a_phone_picks_a_site(opened, village):
    page = opened(village("max-cover -k1 --radius=10min"), 390)
    page.touchscreen.tap(*dot(page, "middle"))
    assert page.locator("#tip > div").first.inner_text() == "1. Old Dairy"
    assert "Old Dairy" in page.locator("tr.picked").inner_text()


def test_the_slider_starts_from_today(opened, village):
    page = opened(village("tradeoff --sites=2 --objective=covered --radius=16.3min"))
    assert source(page, "points", "y") == [30, 90, 95]
    assert slide(page, "Home") == "Today, 1 site has 300 people within 16.3 minutes on foot"
    assert (colours(page)["middle"], source(page, "here", "x")) == ("missed", [0])
    assert slide(page, "End") == "2 new sites bring 650 more people within 16.3 minutes on foot"
    assert colours(page)["farm"] == "gained" and page.locator("#pins .badge:visible").count() == 2


@pytest.mark.parametrize(
    ("command", "title"),
    [
        ("k-median -k1", "1 new site cuts the mean trip from 15.9 minutes to 2.86 minutes"),
        ("k-center -k1 --equal-demand", "1 new site cuts the longest trip from 52.9 minutes to 18"),
        ("k-median -k1 --capacity=700", "With 1 new site all are served, which today they are not"),
        ("partial-cover --radius=10 --share=0.2", "No new site is needed"),
    ],
)
def test_other_gains(opened, village, command, title):
    assert opened(village(command)).locator("h1").inner_text().startswith(title)


@pytest.mark.parametrize("width", WIDTHS)
def test_many_sites_make_a_table_that_sorts_and_picks(opened, tmp_path, width):
    network = town(12, demand=np.random.default_rng(0).integers(1, 99, 144)).network
    plan = tc.assign(network, range(0, 144, 3))
    tc.write(network, plan, tmp_path / "o.html")
    page = opened(tmp_path / "o.html", width)
    assert clashes(page) == [] and len(rows(page)) == 48
    for is_falling in (True, False):
        page.get_by_role("button", name="Longest").click()
        longest = [float(row[-1]) for row in rows(page)]
        assert (
            longest == sorted(longest, reverse=is_falling) and max(longest) == plan.distance.max()
        )

    page.locator("#tables tbody tr").last.click()
    settle(page)  # The window scrolls to the map, and other rows pass under the mouse.
    number, name = rows(page)[-1][:2]
    assert page.locator("#pins .badge.picked").inner_text() == number
    own = {
        str(v) for v, site in zip(network.labels, plan.site, strict=True) if f"id {site}" == name
    }
    assert set(source(page, "picked dots", "label")) == own


def test_new_sites_are_numbered_by_what_they_save(opened, tmp_path):
    people = {"near": 500, "far": 100}
    tree = tc.Tree.from_edges(["old", "old"], ["near", "far"], [1, 60], demand=people)
    tc.write(tree, tc.k_median(tree, 2, existing=["old"]), tmp_path / "o.html")
    listed = [(row[1], row[-1]) for row in rows(opened(tmp_path / "o.html"))]
    assert listed == [("far", "60"), ("near", "1")]


def test_each_piece_tells_its_gain(opened, run, write, tmp_path):
    given = write("a,b,1\nb,c,9\nx,y,1\n"), "-k1", "--radius=1", "--existing=a"
    assert run("max-cover", *given, "--plot", tmp_path / "o.html").status == 0
    page = opened(tmp_path / "o.html")
    assert page.locator("#headline p").all_inner_texts() == [
        "Piece 0: 1 new site brings 1 more place within 1.",
        "Piece 1: 1 site brings 2 places within 1.",
    ]
    assert [row[2] for row in rows(page)] == ["1", "2"]


def test_in_print_the_whole_map_fits_the_paper(opened, village):
    page = opened(village("k-median -k2"))
    shape = page.locator("#map").bounding_box()
    page.emulate_media(media="print")
    printed = page.locator("#map").bounding_box()
    assert printed["width"] <= 700 < shape["width"]
    assert printed["height"] / printed["width"] == pytest.approx(
        shape["height"] / shape["width"], 0.01
    )


def test_the_check_for_clashes_finds_them(opened, village):
    page = opened(village("k-median -k1"), 390)
    page.add_style_tag(content="#panel { margin-top: -200px } h1 { white-space: nowrap }")
    found = " ".join(clashes(page))
    assert "map meets Where to build" in found and "minutes sticks out" in found


@pytest.mark.parametrize("text", ["123,456,789", "0.00004", "1,234", "1.5e-12"])
def test_only_true_digits(opened, tmp_path, text):
    value = float(text.replace(",", ""))
    tree = tc.Tree.from_edges(["hub"] * 4, list("pqrs"), [value, *[2 * value] * 3])
    tree = tree.replace(demand={"hub": 99 * value, **dict.fromkeys("pqrs", value)})
    tc.write(tree, tc.k_median(tree, 1), tmp_path / "o.html")
    page = opened(tmp_path / "o.html")
    assert tip_at(page, *dot(page, "p")) == [
        "p",
        f"{text} units of demand",
        f"{text} to site 1, hub",
    ]


def test_loads_and_detours_follow_the_slider(opened, tmp_path):
    tree = tc.Tree.from_edges(list("abc"), list("bcd"), [1, 2, 4])
    curve = tc.tradeoff(tree, 3, "total", candidates=list("acd"), capacity={"a": 2, "c": 1, "d": 2})
    tc.write(tree, curve, tmp_path / "o.html")
    page = opened(tmp_path / "o.html")
    assert [row[1:3] for row in rows(page)] == [["a", "2 of 2"], ["d", "2 of 2"]]
    assert "diverted" in source(page, "marks", "kind")
    assert page.get_by_text("c to d, 1 farther than a").is_visible()
    slide(page, "End")
    assert ["d", "1 of 2"] in [row[1:3] for row in rows(page)]
    assert "diverted" not in source(page, "marks", "kind")


def test_the_page_of_a_tradeoff(opened, run, write, tmp_path):
    path = write(EDGES)
    assert run("tradeoff", path, "--sites=5", "--plot", tmp_path / "plan.html").status == 0
    page, curve = opened(tmp_path / "plan.html"), tc.tradeoff(tc.load_network(path), 5)
    assert len(rows(page)) == 3
    for key, k in (("ArrowLeft", 2), ("ArrowLeft", 1), ("End", 5)):
        slide(page, key)
        assert {row[1] for row in rows(page)} == set(curve.choices[k - 1])
    assert EVIL in tip_at(page, *dot(page, "script"))[0] and not page.locator("img").count()

    for zoom in (lambda: page.mouse.wheel(0, -2000), page.locator("#zoom-all").click):
        before = page.locator("#scale").inner_text()
        zoom()
        page.wait_for_function(f"document.getElementById('scale').innerText != {before!r}")


@pytest.mark.parametrize(
    "command",
    [
        "center --hops",
        "absolute-center",
        "eccentricity",
        "diameter",
        "path-center --spanning-tree",
        "max-cover -k1 --radius=2 --candidates=b,c --existing=e",
        "assign --sites=b --radius=2km --together",
        "tradeoff --route --spanning-tree",
        "k-median -k3 --together --existing=b",
    ],
)
def test_other_answers(opened, run, write, tmp_path, command):
    name, *flags = command.split()
    assert run(name, write(EDGES + "x,y,1\n"), *flags, "--plot", tmp_path / "o.html").out
    page = opened(tmp_path / "o.html", 390)
    assert page.get_by_text("What was read").is_visible() and clashes(page) == []


def test_it_says_what_it_left_out(opened, tmp_path, monkeypatch):
    monkeypatch.setattr(sheet, "MOST_SEGMENTS", 3)
    monkeypatch.setattr(sheet, "MOST_VERTICES", 4)
    tree = tc.load(io.StringIO("((A:1,B:2):1,(C:1,D:5):2);"))
    tc.write(tree, tc.center(tree), tmp_path / "o.html")
    page = opened(tmp_path / "o.html")
    assert page.get_by_text("Of 6 lines, the 3 longest").is_visible()
    assert page.get_by_text("Of 7 points, the 4 of most demand").is_visible()


def test_the_lines_of_a_matrix_follow_the_slider(opened, tmp_path):
    places = io.StringIO("id,x,y\na,0,0\nb,50,0\nc,100,0\nW,0,30\nE,100,30\n")
    matrix = tc.load_matrix(io.StringIO("id,W,E\na,1,9\nb,4,5\nc,8,1\n"), vertices=places)
    tc.write(matrix, tc.tradeoff(matrix, 2, "total"), tmp_path / "plan.html")
    page = opened(tmp_path / "plan.html")
    assert (rows(page)[0][1], source(page, "lines", "x1")) == ("W", [-50, -50, -50])
    slide(page, "End")
    assert source(page, "lines", "x1") == [-50, -50, 50]


def test_a_matrix_without_coordinates_lists_who_goes_where(opened, tmp_path):
    matrix = tc.CostMatrix([[1, 9], [4, 5], [8, 2]], list("abc"), ["W", "E"])
    tc.write(matrix, tc.tradeoff(matrix, 2, "total"), tmp_path / "plan.html")
    page = opened(tmp_path / "plan.html")
    slide(page, "End")
    assert rows(page, "#customers table") == [["b", "W", "4"], ["c", "E", "2"], ["a", "W", "1"]]


@pytest.mark.parametrize("directed", [False, True])
def test_a_route_that_runs_one_way_has_arrows(opened, write, tmp_path, directed):
    places = write("id,x,y\na,0,0\nb,10,0\nc,20,0\n", "places.csv")
    edges = write("source,target,length\nc,b,1\nb,a,1\na,c,9\n")
    network = tc.load_network(edges, vertices=places, directed=directed)
    tc.write(network, tc.path_median(network), tmp_path / "o.html")
    page = opened(tmp_path / "o.html")
    arrows = zip(source(page, "arrows", "x_start"), source(page, "arrows", "x_end"), strict=True)
    assert [end < start for start, end in arrows] == [True] * 5 * directed
    assert page.get_by_text("the way that it runs").is_visible() == directed


def web_mercator(lon, lat):
    return EARTH_RADIUS * math.radians(lon), EARTH_RADIUS * math.asinh(math.tan(math.radians(lat)))


@pytest.fixture(scope="module")
def tile_server():
    """The URL of a server of green tiles, which show one blue lake beside the village.

    It outlives the pages, which go on asking for tiles until they are closed.
    """

    class Tiles(BaseHTTPRequestHandler):
        def do_GET(self):
            z, column, row = map(int, re.findall(r"\d+", self.path))
            within = (np.arange(256) + 0.5) / 256
            x = math.tau * EARTH_RADIUS * ((column + within) / 2**z - 0.5)
            y = math.tau * EARTH_RADIUS * (0.5 - (row + within[:, None]) / 2**z)
            east, north = web_mercator(*LAKE)
            is_lake = np.hypot(x - east, y - north) < LAKE_RADIUS
            tile = io.BytesIO()
            matplotlib.image.imsave(tile, np.dstack([0 * is_lake, ~is_lake, is_lake]) * 1.0)
            self.send_response(200)
            self.send_header("Access-Control-Allow-Origin", "*")
            self.end_headers()
            self.wfile.write(tile.getvalue())

        def handle(self):
            with contextlib.suppress(ConnectionError):  # The page was closed.
                super().handle()

        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Tiles) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


def shows_the_lake(page):
    """Whether the tiles are drawn, with a round lake of the right size at the right place."""
    pixels = matplotlib.image.imread(io.BytesIO(page.screenshot()))
    red, green, blue = (pixels[..., i] for i in range(3))
    down, across = np.nonzero((blue > 0.95) & (blue > np.maximum(red, green) + 0.3))
    box = page.locator("#plan").bounding_box()
    plan = np.s_[
        round(box["y"]) : round(box["y"] + box["height"]),
        round(box["x"]) : round(box["x"] + box["width"]),
    ]
    if not len(down) or np.mean(green[plan] > red[plan] + 0.3) <= 0.8:
        return False
    (x, y), radius = on_screen(page, *web_mercator(*LAKE)), LAKE_RADIUS / pixel_size(page)[0]
    shore = across.min(), across.max() + 1, down.min(), down.max() + 1
    return shore == pytest.approx((x - radius, x + radius, y - radius, y + radius), abs=3)


@pytest.mark.parametrize("width", WIDTHS)
def test_a_basemap_lies_under_the_right_place(opened, village, tile_server, width):
    flags = "--basemap", tile_server + "{z}/{x}/{y}.png", "--basemap-credit", "<b>Our survey"
    page = opened(village("k-median -k1", *flags), width, server=tile_server)
    wait_for(lambda: shows_the_lake(page))  # Tiles arrive after the page is ready.
    loaded = page.evaluate("performance.getEntriesByType('resource').map((own) => own.name)")
    assert max(int(url.split("/")[-3]) for url in loaded if url.startswith(tile_server)) >= 11
    assert dot(page, "middle") == pytest.approx(on_screen(page, *web_mercator(10.0302, 60)))
    wide, high = pixel_size(page)
    assert wide == pytest.approx(high, rel=0.005)  # The tiles must not have stretched the map.
    assert page.locator("#credit").inner_text().endswith("Map tiles: <b>Our survey")
    assert clashes(page) == []


@pytest.mark.parametrize("has_basemap", [False, True])
def test_a_zoomed_map_keeps_its_scale_in_another_window(opened, village, tile_server, has_basemap):
    flags = ["--basemap", tile_server + "{z}/{x}/{y}.png"] if has_basemap else []
    page = opened(village("k-median -k1", *flags), server=tile_server)
    page.locator("#zoom-in").click()
    before, _ = pixel_size(page)
    for width, height in ((1100, 900), (390, 844), (844, 390)):
        page.set_viewport_size({"width": width, "height": height})
        settle(page)
        assert pixel_size(page) == pytest.approx([before, before], rel=0.005)


@pytest.mark.parametrize("turn", [-600, 600])
def test_zooming_has_an_end(opened, village, tile_server, turn):
    flags = "--basemap", tile_server + "{z}/{x}/{y}.png"
    page = opened(village("k-median -k1", *flags), server=tile_server)
    whole, _ = pixel_size(page)
    page.mouse.move(*dot(page, "middle"))
    for _ in range(20):
        page.mouse.wheel(0, turn)
        settle(page)
    page.locator("#zoom-in" if turn < 0 else "#zoom-out").click()
    wide, high = pixel_size(page)
    assert 10 < (whole / wide if turn < 0 else wide / whole) < 1e5
    assert wide == pytest.approx(high, rel=0.005)
    for _ in range(4):  # Whether a drag sticks there depends on rounding.
        before = np.array(dot(page, "middle"))
        page.mouse.move(300, 400)
        page.mouse.down()
        page.mouse.move(400, 500, steps=5)
        page.mouse.up()
        settle(page)
        assert dot(page, "middle") - before == pytest.approx([100, 100], abs=1)


def test_the_options_of_a_basemap(run, write, tmp_path):
    assert as_basemap(True).credit == "Map tiles: © OpenStreetMap contributors"
    assert as_basemap("https://{s}.example.org/{z}/{x}/{y}{r}.png") == (
        "https://a.example.org/{z}/{x}/{y}.png",
        "Map tiles: a.example.org",
    )
    path, page = write("a,b,1\n"), ("--plot", tmp_path / "o.html")
    assert "a URL with {z}, {x} and {y}" in run("center", path, "--basemap=osm", *page).err
    assert "add --plot FILE.html" in run("center", path, "--basemap").err
    assert "goes with --basemap" in run("center", path, "--basemap-credit=us", *page).err
    assert "place on earth is not known" in run("center", path, *page, "--basemap").err
    assert "tile.openstreetmap.org" not in page[1].read_text("utf-8")
