"""Published networks, against their known values. `make bench` runs all of OR-Library."""

import json

import pandas as pd
import pytest

import treecenter as tc

NAMES = "power_mv_oberrhein river_new_hope road_geodanet telecom_tatanld water_net6"


@pytest.mark.parametrize("kind", ["plain", "demand"])
@pytest.mark.parametrize("name", NAMES.split())
def test_expected_values(data, name, kind):
    folder = data / "networks"
    facts = json.loads((folder / "expected.json").read_text())[f"{name}.edges.csv"]
    network = tc.load_network(folder / f"{name}.edges.csv")
    assert (len(network), network.cycles) == (facts["size"], facts["cycles"])
    assert tc.diameter(network).length == pytest.approx(facts["diameter"], 1e-9)
    assert tc.eccentricity(network).min() == pytest.approx(facts["plain"]["radius"], 1e-9)
    if kind == "demand":
        vertices = folder / f"{name}.vertices.csv"
        network = tc.load_network(folder / f"{name}.edges.csv", vertices=vertices)
    center, median = tc.center(network), tc.median(network)
    found = {"radius": center.radius, "total": median.total}
    expected = dict(facts.get(kind, facts["plain"]))
    assert set(expected.pop("center")) == set(center.vertices)
    assert set(expected.pop("median")) == set(median.vertices)
    if "k3_radius" in expected:
        found["k3_radius"] = tc.k_center(network, 3).radius
        found["k3_total"] = tc.k_median(network, 3).total
    assert found == pytest.approx(expected, 1e-9)


@pytest.mark.parametrize("number", [*range(1, 16), 19, 22, 39])
def test_or_library(data, number):
    folder, name = data / "networks" / "orlib", f"pmed{number}"
    case = pd.read_csv(folder / "optima.csv", index_col="name").loc[name]
    network = tc.load_network(folder / f"{name}.csv.gz")
    assert tc.k_center(network, case.k).radius == case.radius
    assert tc.k_median(network, case.k).total == case.total
