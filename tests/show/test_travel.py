"""Outputs of directed networks: they follow the arcs, say which way travel ran, and give credit."""

import io
import json
import re

import numpy as np
import pandas as pd
import pyogrio
import pytest
from layers import layer, lines
from matplotlib.figure import Figure

import treecenter as tc

LOOP = """<osm version="0.6">
<node id="1" lon="0" lat="0"/><node id="2" lon="0.01" lat="0"/><node id="3" lon="0" lat="0.01"/>
<node id="4" lon="0.02" lat="0"/>
<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="road"/><tag k="oneway" v="yes"/>
<tag k="name" v="Ash Road"/></way>
<way id="2"><nd ref="1"/><nd ref="3"/><nd ref="2"/><tag k="highway" v="road"/>
<tag k="oneway" v="-1"/></way>
<way id="3"><nd ref="2"/><nd ref="4"/><tag k="highway" v="road"/><tag k="maxspeed" v="60"/></way>
</osm>"""
CREDIT = "OpenStreetMap contributors"


def drawn(x, result, gid):
    ax = tc.plot(x, result, Figure().add_subplot())
    return next(item for item in ax.get_children() if item.get_gid() == gid)


@pytest.mark.parametrize(
    ("travel", "trip"),
    [
        ("from-sites", [[0, 0], [0.01, 0], [0.02, 0]]),
        ("to-sites", [[0.02, 0], [0.01, 0], [0, 0.01], [0, 0]]),
    ],
)
def test_the_worst_trip_follows_the_arcs(travel, trip):
    network = tc.load_network(io.StringIO(LOOP), travel=travel)
    result = tc.assign(network, ["1"])
    assert np.allclose(drawn(network, result, "worst trip").get_xydata(), trip)
    arrow = drawn(network, result, "way of the trip")
    assert (np.subtract(arrow.xy, arrow.xyann)[0] > 0) == (travel == "from-sites")
    assert len(drawn(network, result, "network").get_segments()) == 3  # each street once


def test_the_diameter_has_an_arrow():
    network = tc.load_network(io.StringIO(LOOP))
    arrow = drawn(network, tc.diameter(network), "way of the trip")
    assert np.subtract(arrow.xy, arrow.xyann)[0] < 0


def test_a_matrix_keeps_its_travel(tmp_path):
    network = tc.load_network(io.StringIO(LOOP), travel="to-sites")
    matrix = tc.cost_matrix(network)
    assert "to-sites" in matrix._repr_html_() and CREDIT in matrix._repr_html_()
    tc.write(network, matrix, tmp_path / "m.csv")
    with pytest.warns(tc.InputWarning, match="--travel does not change that"):
        tc.load_matrix(tmp_path / "m.csv", travel="from-sites")


def test_every_output_says_the_way_and_gives_credit(run, write, tmp_path):
    path = write(LOOP, "loop.osm")
    names = [tmp_path / f"out.{end}" for end in ("csv", "json", "geojson", "gpkg", "svg", "html")]
    flags = [
        word
        for name in names
        for word in ("--plot" if name.suffix in (".svg", ".html") else "-o", name)
    ]
    done = run("k-center", path, "-k", 2, "--travel", "to-sites", *flags)
    assert done.err == "" and "from the customers to the sites" in done.out and CREDIT in done.out
    assert "77.3% of the length runs on default speeds" in done.out
    for name in names:
        text = name.read_bytes().decode(errors="replace")
        assert CREDIT in text and ("to-sites" in text or "customers to the sites" in text), name
    assert pd.read_csv(names[0]).street.fillna("").tolist() == ["Ash Road", "Ash Road", ""]
    assert list(json.loads(names[1].read_text()))[-3:] == ["travel", "credit", "places"]


def test_a_matrix_keeps_them_and_reads_back(run, write, tmp_path):
    path, costs = write(LOOP, "loop.osm"), tmp_path / "costs.csv"
    assert run("matrix", path, "--travel", "to-sites", "-o", costs).status == 0
    assert set(pd.read_csv(costs).travel) == {"to-sites"}
    network = tc.load_network(path, travel="to-sites")
    assert tc.median(tc.load_matrix(costs)).total == pytest.approx(tc.median(network).total)
    for matrix in (tc.cost_matrix(network), tc.load_matrix(costs)):
        row = tc.to_arrow(matrix, tc.median(matrix)).to_pylist()[0]
        assert row["travel"] == "to-sites" and CREDIT in row["credit"]
    assert CREDIT in run("info", path).out


@pytest.mark.parametrize(("travel", "metres"), [("from-sites", [75, 65]), ("to-sites", [25, 115])])
def test_service_areas_go_by_each_way(tmp_path, travel, metres):
    """100 m that take three times as long back, and a one-way street of 40 m from the far end."""
    costs = {"cost": [2.0, 1.0, 1.0], "reverse_cost": [6.0, -1.0, -1.0]}
    path = layer(
        tmp_path / "in.gpkg", lines("0 0, 100 0", "100 0, 120 0", "120 0, 110 0.1, 100 0"), **costs
    )
    network = tc.load_network(path, directed=True, length="cost", travel=travel)
    tc.write(network, tc.assign(network, ["0", "1"]), tmp_path / "out.gpkg")
    areas = pyogrio.read_dataframe(tmp_path / "out.gpkg", layer="service_areas")
    assert areas.length.tolist() == pytest.approx(metres, abs=0.01)


@pytest.mark.parametrize("name", ["out.geojson", "out.json", "out.csv", "out.png", "out.html"])
def test_an_infinite_eccentricity_is_left_empty(write, tmp_path, name):
    places = write("id,lon,lat\na,1.1,1\nb,2.1,1\nc,2.1,2\n", "places.csv")
    network = tc.load_network(
        write("u,v\na,b\nb,c\n"), directed=True, vertices=places, crs="EPSG:4326"
    )
    tc.write(network, tc.eccentricity(network), tmp_path / name)
    content = (tmp_path / name).read_bytes()
    assert content and (
        name.endswith(("png", "html")) or not re.search(rb"\binf\b|Infinity", content)
    )


def test_a_directed_network_without_coordinates_is_drawn():
    ring = tc.Network.from_edges(list("abcb"), list("bcaa"), directed=True)
    assert len(drawn(ring, tc.diameter(ring), "network").get_segments()) == 3
