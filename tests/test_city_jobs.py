"""Planners' jobs on real files: one command each, whose page says where to build and the gain."""

import re

import geopandas
import pandas as pd
import pytest
from browsing import WIDTHS, clashes, rows
from grids import spread_out

PEOPLE = 812_935
CLINICS = "max-cover poa.osm.pbf --mode walk --travel to-sites --existing poa.clinics.csv -k 10"


@pytest.fixture
def job(run, opened, data, tmp_path, monkeypatch):
    """Gives the command's JSON, and its page on a phone. Both widths have been checked."""

    def job(folder, command, *more):
        monkeypatch.chdir(data / folder)
        (found,) = run(*command.split(), *more, "--json", "--plot", tmp_path / "plan.html").records
        assert found["optimal"]
        for width in WIDTHS:
            page = opened(tmp_path / "plan.html", width)
            assert clashes(page) == []
            assert not re.search("vert(ex|ices)|--", page.locator("body").inner_text())
            pins = page.locator("#pins .badge:visible").all_inner_texts()
            assert pins == [row[0] for row in rows(page)] or not page.locator("#map").count()
        return found, page

    return job


def title(page):
    return page.locator("h1").inner_text()


def test_ambulances_by_drive_time(job, data):
    found, page = job(
        "roads",
        "max-cover poa.osm.pbf --vertices poa.cells.csv --demand population "
        "--candidates poa.clinics.csv -k 5 --radius 4min",
    )
    assert 0.7 < found["share"] < 0.85 and found["unit"] == "min"
    assert title(page) == f"5 sites bring {found['covered']:,.0f} people within 4 minutes by car"
    assert set(found["vertices"]) < set(pd.read_csv(data / "roads/poa.clinics.csv").id)
    for place in found["places"]:
        assert re.match("Rua|Avenida", place["street"])
        assert sum(f"id {place['id']}" in row[1] for row in rows(page)) == 1


def check_clinics(found, page, people):
    gain = found["covered"] - found["before"]
    assert title(page) == f"10 new sites bring {gain:,.0f} more people within 12 minutes on foot"
    assert sum(int(row[2].replace(",", "")) for row in rows(page)) == pytest.approx(gain, abs=5)
    assert found["covered"] / found["share"] == pytest.approx(people, rel=1e-6)
    # The polygons and the raster hold the same people, within 170 m of each other.
    assert (found["before"] / people, found["share"]) == pytest.approx((0.835, 0.953), abs=0.01)


def test_ten_clinics_from_polygons(job, run, tmp_path):
    given = "--vertices", "poa.cells.gpkg", "--demand=population", "--radius=12min"
    found, page = job("roads", CLINICS, *given, "-o", tmp_path / "plan.gpkg")
    check_clinics(found, page, PEOPLE)
    sites = geopandas.read_file(tmp_path / "plan.gpkg", layer="sites").query("role == 'site'")
    assert sites.street.tolist() == [place["street"] for place in found["places"][:10]]

    command = "assign poa.osm.pbf --mode walk --travel to-sites --sites poa.clinics.csv --json"
    assert run(*command.split(), *given).records[0]["covered"] == found["before"]


def test_ten_clinics_from_a_raster(job, data, tmp_path):
    cells = data / "roads/poa.cells.gpkg"
    raster = spread_out(cells, "population", tmp_path / "people.tif", "EPSG:31982", 150)
    found, page = job("roads", CLINICS, "--vertices", raster, "--radius=12min")
    lost = re.search(
        r"Not counted, .* 1,000 m .*: ([\d,]+) people", page.locator("header").inner_text()
    )
    check_clinics(found, page, PEOPLE - int(lost[1].replace(",", "")))


def test_san_franciscos_stores(job):
    found, page = job(
        "matrices",
        "k-median sf.distances.csv --matrix --unit m --vertices sf.tracts.csv --demand POP2000 "
        "--site-table sf.stores.csv -k 4",
    )
    assert found["total"] == pytest.approx(2_848_268_129.71, abs=0.01)
    assert title(page) == "4 sites give a mean trip of 2.98 km"  # for 955,113 people
    assert {row[1] for row in rows(page)} == set(found["vertices"])


def test_schools_with_capacities(job):
    found, page = job(
        "matrices",
        "k-median schools.journeys.csv --matrix --unit min --candidates schools.places.csv "
        "--capacity places -k 10",
    )
    assert (found["total"], title(page)) == (687, "10 sites give a mean trip of 68.7 minutes")
    assert page.locator("dd").all_inner_texts()[-2:] == ["10 students", "1 student"]
    goes_to = {row[0]: row[1] for row in rows(page, "#customers table")}
    assert goes_to == {own: load["site"] for load in found["loads"] for own in load["customers"]}


def test_a_bus_line_of_12_km(job):
    found, page = job(
        "roads",
        "path-median poa.osm.pbf --length metres --vertices poa.cells.csv --demand population "
        "--max-length 12km",
    )
    assert 11_500 < found["length"] <= 12_000
    mean = f"{found['total'] / PEOPLE / 1000:.3g}"
    assert title(page) == f"A route of 12 km is on average {mean} km from 812,935 people"
    streets = [row[1] for row in rows(page, "#tables > table:nth-of-type(2)")]
    assert streets[0] == found["streets"][0]["name"] and len(streets) > 10
