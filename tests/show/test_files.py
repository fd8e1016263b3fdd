"""Files that -o writes, each read back by another library than the one that wrote it."""

import csv
import itertools
import json
import sqlite3
from contextlib import closing

import polars as pl
import pyogrio.raw
import pytest
import shapely
from layers import layer, lines
from python_calamine import CalamineWorkbook

AWKWARD = ["=1+1", "<b>", "$x^$", "007", "\x1b[31m", 'é,"x"', "-5", "@a"]


@pytest.fixture
def awkward(tmp_path):
    """A path of unit edges through the awkward labels, with coordinates."""
    with (tmp_path / "e.csv").open("w", encoding="utf-8") as file:
        csv.writer(file).writerows([("source", "target"), *itertools.pairwise(AWKWARD)])
    with (tmp_path / "v.csv").open("w", encoding="utf-8") as file:
        csv.writer(file).writerows(
            [("id", "lon", "lat", "demand"), *((v, i, 50, 2) for i, v in enumerate(AWKWARD))]
        )
    return tmp_path / "e.csv", "--vertices", tmp_path / "v.csv"


def read_csv(path):
    with path.open(encoding="utf-8") as file:
        header, *rows = csv.reader(file)
    return [header, *([int(t), v, c == "true", s, *map(float, rest)] for t, v, c, s, *rest in rows)]


READERS = {
    "csv": (read_csv, {"=1+1": "'=1+1", "@a": "'@a", "\x1b[31m": r"\x1b[31m"}),
    "xlsx": (
        lambda path: (
            CalamineWorkbook.from_path(path)
            .get_sheet_by_index(0, load_merged_cells=False)
            .to_python()
        ),
        {"\x1b[31m": r"\x1b[31m"},
    ),
    "parquet": (
        lambda path: [pl.read_parquet(path).columns, *map(list, pl.read_parquet(path).rows())],
        {},
    ),
}


@pytest.mark.parametrize("suffix", READERS)
def test_tables(run, awkward, tmp_path, suffix):
    read, changed = READERS[suffix]
    path = tmp_path / f"out.{suffix}"
    assert (
        f"Wrote {path}" in run("k-center", *awkward, "-k1", "--candidates", "=1+1", "-o", path).out
    )
    names = [changed.get(label, label) for label in AWKWARD]
    assert read(path)[0][6:] == ["x", "y"]
    assert [row[:6] for row in read(path)] == [
        ["tree", "label", "chosen", "site", "distance", "cost"],
        *([0, name, i == 0, names[0], i, 2 * i] for i, name in enumerate(names)),
    ]


@pytest.mark.parametrize(
    "command",
    [
        "center",
        "center --hops",
        "absolute-center",
        "path-center",
        "median",
        "path-median",
        "cover --radius 9",
    ],
)
def test_the_table_adds_up_to_the_answer(run, write, tmp_path, command):
    name, *flags = command.split()
    vertices = write("id,demand,offset\na,1,0\nc,2,1\nd,1,0.5\ne,1,0\n", "v.csv")
    edges = write("a,b,1\nb,c,2\nb,d,7\nb,e,1\n")
    (record,) = run(
        name, edges, *flags, "--vertices", vertices, "--json", "-o", tmp_path / "o.parquet"
    ).records
    table = pl.read_parquet(tmp_path / "o.parquet")
    assert record.get("radius", table["cost"].max()) == pytest.approx(table["cost"].max())
    assert record.get("total", table["cost"].sum()) == pytest.approx(table["cost"].sum())
    assert set(table.filter("chosen")["label"]) == set(
        record.get("vertices") or (record["source"], record["target"])
    )


@pytest.mark.parametrize(
    ("command", "columns"),
    [
        ("eccentricity", "label eccentricity"),
        ("canonical", "label vertex c"),
        ("tradeoff --sites 2", "sites radius optimal bound gap stopped"),
    ],
)
def test_other_tables_and_several_files(run, write, tmp_path, command, columns):
    name, *flags = command.split()
    files = write("a,b,1\n", "1.csv"), write("a,b,1\n", "2.csv")
    assert run(name, *files, *flags, "-o", tmp_path / "o.tsv").status == 0
    table = pl.read_csv(tmp_path / "o.tsv", separator="\t")
    assert (table.columns, table["file"].to_list()) == (
        ["file", "tree", *columns.split()],
        [str(f) for f in files for _ in "ab"],
    )


def test_json_file(run, write, tmp_path):
    printed = run("center", write("a,b,1\n"), "--json", "-o", tmp_path / "o.json").out
    assert json.loads((tmp_path / "o.json").read_text()) == json.loads(printed)


def read_geopackage(path, table):
    with closing(sqlite3.connect(path)) as database:
        rows = database.execute(f"select geom, role, label from {table}").fetchall()
    header = lambda blob: 8 + (0, 32, 48, 48, 64)[blob[3] >> 1 & 7]  # noqa: E731
    return [(shapely.from_wkb(blob[header(blob) :]).wkt, *rest) for blob, *rest in rows]


def test_a_route_follows_the_lines(run, tmp_path):
    courses = lines(
        "500000 0, 500000 30, 500040 30", "500090 30, 500060 70, 500040 30", "500040 30, 500040 29"
    )
    network = layer(tmp_path / "net.gpkg", courses)
    for suffix in ("gpkg", "geojson"):
        assert run("path-center", network, "-o", tmp_path / f"o.{suffix}").status == 0
    course = "LINESTRING (500000 0, 500000 30, 500040 30, 500060 70, 500090 30)"
    assert read_geopackage(tmp_path / "o.gpkg", "route") == [(course, "route", "0 to 2")]
    meta, _, shapes, _ = pyogrio.raw.read(tmp_path / "o.geojson")
    route = shapely.get_coordinates(shapely.from_wkb(shapes[0]))
    assert (meta["crs"], len(route), route[0].tolist()) == ("EPSG:4326", 5, pytest.approx([15, 0]))


def test_sites_on_a_map(run, awkward, tmp_path):
    flags = "-k1", "--candidates", "=1+1", "--existing", "\x1b[31m", "@a", "--hops"
    for suffix in ("gpkg", "geojson"):
        assert (
            run("cover", *awkward, *flags[1:], "--radius", 2, "-o", tmp_path / f"o.{suffix}").status
            == 0
        )
    sites = [
        ("POINT (0 50)", "site", "=1+1"),
        ("POINT (4 50)", "existing", "\x1b[31m"),
        ("POINT (7 50)", "existing", "@a"),
    ]
    assert read_geopackage(tmp_path / "o.gpkg", "sites") == sites
    meta, _, shapes, fields = pyogrio.raw.read(tmp_path / "o.geojson")
    column = dict(zip(meta["fields"], fields, strict=True))
    wkt = shapely.to_wkt(shapely.from_wkb(shapes))
    assert list(zip(wkt, column["role"], column["label"], strict=True)) == sites


def test_a_map_needs_coordinates_that_can_be_placed(run, write, tmp_path):
    edges, output = write("a,b,1\n"), tmp_path / "o.geojson"
    assert "a map needs coordinates" in run("center", edges, "-o", output).err
    flags = "--vertices", write("id,x,y\na,500000,0\nb,500010,0\n", "v.csv"), "-o", output
    assert "--crs" in run("center", edges, *flags).err
    assert not output.exists()
    assert run("absolute-center", edges, *flags, "--crs", "EPSG:32633").status == 0
    assert json.loads(output.read_text())["features"][0]["geometry"][
        "coordinates"
    ] == pytest.approx([15.000045, 0])


def test_inputs_and_old_outputs_are_safe(run, write, tmp_path):
    edges, vertices, old = (
        write("a,b,1\n"),
        write("id,demand\na,1\n", "v.csv"),
        write("precious", "old.csv"),
    )
    (tmp_path / "link.csv").symlink_to(edges)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for output in (edges, vertices, tmp_path / "link.csv"):
        assert "is an input" in run("center", edges, "--vertices", vertices, "-o", output).err
    assert run("center", edges, "--length", "nothing", "-o", old).status == 1
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
