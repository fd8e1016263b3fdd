"""Demand from polygons and from GeoTIFF rasters."""

import io
import re
import subprocess
import sys

import geopandas
import numpy as np
import pytest
import rasterio
import shapely
from grids import write_country, write_raster
from pyproj import Transformer

import treecenter as tc
from treecenter._read.maps import rasters
from treecenter._read.placing import by_cells

WEST, NORTH, UTM = 500_000, 6_000_000, "EPSG:32632"
PEOPLE = np.array([[1, 0, 0, 8], [2, 0, 4, 16]], np.float32)  # in cells of 100 m


def road(*points, crs=UTM):
    """By default along the middle of PEOPLE, with a vertex in each half."""
    points = points or [(WEST + 90, NORTH - 100), (WEST + 310, NORTH - 100)]
    return geopandas.GeoDataFrame(geometry=[shapely.LineString(points)], crs=crs)


def demands(streets, customers, **options):
    """By label, for the vertices that have any."""
    network = tc.load_network(streets, vertices=customers, **options)
    matrix = tc.cost_matrix(network, network.labels[:1])
    table = tc.to_pandas(network, matrix)
    return dict(zip(table.customer, table.demand, strict=True))


@pytest.fixture
def raster(tmp_path):
    def raster(values=PEOPLE, west=WEST, north=NORTH, cell=100, name="people.tif", **settings):
        return write_raster(tmp_path / name, values, west, north, cell, **settings)

    return raster


def test_each_area_goes_by_a_point_inside_it():
    bay = shapely.box(0, 0, 100, 100) - shapely.box(10, 10, 100, 90)
    islands = shapely.MultiPolygon([shapely.box(0, 0, 5, 5), shapely.box(90, 90, 100, 100)])
    areas = geopandas.GeoDataFrame(geometry=[bay, islands, shapely.box(20, 20, 40, 60)], crs=UTM)
    rungs = [shapely.LineString([(0, y), (100, y)]) for y in np.arange(0, 100.1, 0.5)]
    streets = geopandas.GeoDataFrame(geometry=rungs, crs=UTM)
    network = tc.load_network(streets, vertices=areas, attach="line")
    points = tc.to_geopandas(network, tc.k_median(network, 3)).query("kind == 'customer'")
    assert areas.contains(points.geometry, align=False).all()
    assert points.geometry.iloc[1].x > 90 and points.geometry.iloc[2] == areas.centroid[2]


def test_each_cell_is_a_customer_at_its_center(raster):
    assert list(demands(road(), raster()).values()) == [3, 28]
    on_the_line = demands(road(), raster(), attach="line")
    assert on_the_line == {"r0c0": 1, "r0c3": 8, "r1c0": 2, "r1c2": 4, "r1c3": 16}
    with rasterio.open(raster()) as dataset:
        assert demands(road(), dataset, attach="line") == on_the_line
    walked = tc.load_network(road(), vertices=raster(), count_gaps=True)
    assert tc.assign(walked, ["r1c2"]).cost[walked.labels.index("r1c2")] == 4 * 50


@pytest.mark.parametrize(
    ("kind", "mark", "settings"),
    [
        (np.float32, -99999, {"nodata": -99999}),
        (np.float32, np.nan, {}),
        (np.float32, -3.4028235e38, {"nodata": float(np.finfo(np.float32).min)}),
        (np.uint8, 255, {"nodata": 255, "compress": "deflate"}),
        (np.int32, 77, {"nodata": 77, "tiled": True, "bigtiff": "yes"}),
    ],
)
def test_no_data_counts_for_nothing(raster, kind, mark, settings):
    path = raster(np.where(PEOPLE == 8, mark, PEOPLE).astype(kind), **settings)
    assert list(demands(road(), path).values()) == [3, 20]


def test_a_mask_and_a_scale(raster):
    with rasterio.open(path := raster(PEOPLE.astype(np.int16)), "r+") as file:
        file.write_mask(PEOPLE != 8)
        file.scales = [0.5]
    assert list(demands(road(), path).values()) == [1.5, 10]


@pytest.mark.parametrize("scale", [0.1, 0.1 * (1 + 2e-8), 0.1 * (1 - 2e-8)])  # as float32 rounds
def test_an_offset_makes_counts_of_negative_numbers(raster, scale):
    with rasterio.open(path := raster((10 * PEOPLE - 30).astype(np.int16)), "r+") as file:
        file.scales, file.offsets = [scale], [3]
    assert list(demands(road(), path).values()) == pytest.approx([3, 28])


def test_a_large_compressed_block_is_told(raster, monkeypatch):
    monkeypatch.setattr(rasters, "_LARGE_BLOCK", 16)
    assert demands(road(), raster(name="upper_square.tif"))
    with pytest.warns(tc.InputWarning, match="each is read whole; to save memory, tile it"):
        demands(road(), raster(compress="deflate"))


@pytest.mark.parametrize(
    ("band", "noun"),
    [("", "people"), ("Band_1", "people"), ("jobs", "jobs"), ("jobs_2020", "units of demand")],
)
def test_what_a_band_counts(raster, tmp_path, band, noun):
    network = tc.load_network(road(), vertices=raster(names=[band]))
    tc.write(network, tc.max_cover(network, 1, 10), page := tmp_path / "plan.html")
    assert f"28 {noun} " in page.read_text()


def test_no_data_that_is_not_declared(raster):
    with pytest.warns(tc.InputWarning, match=r"-200 are taken as no data .* row 0, column 3"):
        assert list(demands(road(), raster(np.where(PEOPLE == 8, -200, PEOPLE))).values()) == [
            3,
            20,
        ]
    with pytest.raises(tc.InputError, match="which is no demand"), pytest.warns(tc.InputWarning):
        demands(road(), raster(PEOPLE - 3))
    with pytest.raises(tc.InputError, match=r"row 1, column 3 holds 65535, .* declare the no-data"):
        demands(road(), raster(np.where(PEOPLE == 16, 65535, PEOPLE).astype(np.uint16)))


@pytest.mark.parametrize("crs", ["EPSG:4326", "ESRI:54009", "EPSG:3035", "EPSG:3857"])
def test_its_reference_system_need_not_be_the_networks(raster, crs):
    assert list(demands(road().to_crs("EPSG:4326"), raster()).values()) == [3, 28]
    cell = 0.001 if crs == "EPSG:4326" else 100
    x, y = Transformer.from_crs(UTM, crs, always_xy=True).transform(WEST + 310, NORTH - 100)
    values = np.zeros((99, 99))
    values[49, 49] = 5
    path = raster(values, x - 49.5 * cell, y + 49.5 * cell, cell, crs=crs)
    network = tc.load_network(road(), vertices=path, count_gaps=True)
    assert tc.median(network).total == pytest.approx(0, abs=0.01)


def test_a_grid_that_runs_north_or_past_the_antimeridian(raster):
    upwards = rasterio.Affine(100, 0, WEST, 0, 100, NORTH - 200)
    assert demands(road(), raster(transform=upwards), attach="line")["r1c3"] == 16
    fiji = road((179.9991, -17.001), (-179.9989, -17.001), crs="EPSG:4326")
    assert list(demands(fiji, raster(PEOPLE, 179.998, -17, 0.001, crs="EPSG:4326")).values()) == [
        3,
        28,
    ]


def test_demand_that_lies_too_far_is_told(raster, run, tmp_path, monkeypatch):
    values = np.zeros((2, 60), np.float32)
    values[:, :4], values[0, 13], values[0, 59] = PEOPLE, 19, 50  # 1,040 m and 5.6 km away
    told = r"more than 1,000 m from the network: 69 people \(69% of all\)"
    with pytest.warns(tc.InputWarning, match=told):
        assert sum(demands(road(), raster(values)).values()) == 31
    assert sum(demands(road(), raster(values), max_gap="6km").values()) == 100

    monkeypatch.setattr(by_cells, "_SMALL", 0)
    road().to_file(tmp_path / "road.gpkg")
    done = run("median", tmp_path / "road.gpkg", "--vertices", raster(values))
    assert "19 people (38% of that in the window that was read)" in done.out
    assert "16 by 2 of its 60 by 2 cells" in done.out


def test_a_gap_for_points(write):
    homes = write(f"id,x,y,demand\na,{WEST + 200},{NORTH - 90},3\nb,{WEST},{NORTH + 900},1\n")
    with pytest.warns(tc.InputWarning, match=r"more than 20 m .*: a demand of 1 \(25% of all\)"):
        assert demands(road(), homes, max_gap=20, attach="line") == {"a": 3}


def test_many_cells_are_summed_in_blocks(raster, monkeypatch):
    monkeypatch.setattr(rasters, "MOST_CELLS", 2)
    monkeypatch.setattr(rasters, "_STRIP", 1)
    with pytest.warns(tc.InputWarning, match="blocks of 2 by 2"):
        network = tc.load_network(
            road((WEST, NORTH - 100), (WEST + 400, NORTH - 100)), vertices=raster(), attach="line"
        )
    table = tc.to_pandas(network, tc.median(network)).query("kind == 'customer'")
    assert dict(zip(table.label, table.x - WEST, strict=True)) == pytest.approx(
        {"r0c0": 50, "r0c2": (4 * 250 + 24 * 350) / 28}
    )


def test_a_fill_value_that_could_be_a_count(raster):
    values = np.full((6, 4), 9999, np.float32)
    values[:2] = PEOPLE
    with pytest.warns(tc.InputWarning, match="16 cells hold just 9,999, and no other .* than 16"):
        demands(road(), raster(values))


def test_a_tile_that_covers_only_a_part_of_the_network(raster):
    with pytest.warns(tc.InputWarning, match="50% of the network lies outside the raster"):
        demands(road(), raster(PEOPLE[:, :2]))


def test_bands(raster):
    path = raster([PEOPLE, 2 * PEOPLE], names=("children", "adults"))
    for band in ("adults", "2"):
        assert list(demands(road(), path, demand=band).values()) == [6, 56]
    with pytest.raises(tc.InputError, match=r"which band .* 'children', 'adults'"):
        demands(road(), path)
    with pytest.raises(tc.InputError, match="no band 'jobs'"):
        demands(road(), path, demand="jobs")


@pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")
def test_faults_and_doubts(raster, write):
    for path, message in (
        (raster(west=0, name="a.tif"), r"runs from \(0, 6000000\) .* the network lies outside"),
        (raster(0 * PEOPLE, name="b.tif"), "no cell near the network holds any demand"),
        (raster(transform=rasterio.Affine.identity(), name="c.tif"), "where its cells lie"),
        (raster(np.ones((3, 2, 4), np.uint8), name="d.tif"), "its cells are colours"),
        (write(raster().read_bytes()[:-20], "e.tif"), "cannot read it as GeoTIFF"),
        (io.BytesIO(raster().read_bytes()), "give the path of the unpacked file"),
    ):
        with pytest.raises(tc.InputError, match=message):
            demands(road(), path)
    with pytest.raises(tc.InputError, match="a raster needs a network with x and y"):
        demands(io.StringIO("a,b,1"), raster())
    with pytest.warns(tc.InputWarning, match="'density' suggests a density"):
        demands(road(), raster(name="pop_density!#?.tif"))
    with pytest.warns(tc.InputWarning, match="states no reference system"):
        demands(road(), raster(crs=None))


@pytest.mark.skipif(sys.platform != "linux", reason="the peak of memory is read from /proc")
def test_a_raster_of_a_hundred_million_cells(tmp_path):
    script = """import sys, treecenter as tc
network = tc.load_network(sys.argv[1], vertices=sys.argv[2], attach="line")
print(tc.assign(network, network.labels[:1], 1e9).covered, open("/proc/self/status").read())"""
    command = sys.executable, "-c", script, *write_country(tmp_path)
    said = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert float(said.split()[0]) == pytest.approx(1020**2, rel=0.01)
    assert int(re.search(r"VmHWM:\s*(\d+) kB", said)[1]) < 2**20
