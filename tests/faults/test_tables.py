"""What a table holds is used, or the user is told."""

import datetime
import decimal
import io
import json
import zipfile

import networkx as nx
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import treecenter as tc


@pytest.mark.parametrize(
    ("table", "answer"),
    [
        ("Bus1,Bus2,Length,Units / a,b,500,ft / b,c,800,ft / c,d,2,mi", ("c", 10_560)),
        ("Bus1,Bus2,Length,Units / a,b,1,kft / b,c,1,kft / c,d,3000,ft", ("c", 3)),
        ("from,to,length,UOM / a,b,900,Meters / b,c,1,kilometres / c,d,100,m", ("b", 1100)),
        ("from,to,length / a,b,900 m / b,c,1 km / c,d,100 m", ("b", 1100)),
        ("from,to,length,units / a,b,1,12 / b,c,1,40", ("b", 1)),
    ],
)
def test_a_unit_in_each_row(center, table, answer):
    assert center(table) == [answer]


def test_a_row_without_its_unit(center):
    assert center("from,to,length,units / a,b,1,ft / b,c,1,none / c,d,1,m") is None
    assert "line 3, column 'units': 'none' is no unit" in center.said


@pytest.mark.parametrize("rival", ["length_m", "distance", "Shape_Length", "weight", "GeomLength"])
def test_a_rival_for_the_length(center, write, rival):
    table = f"source,target,length,{rival} / 1,2,0.03,1674 / 2,3,0.005,557 / 3,4,0.02,2228"
    center(table)
    (warning,) = center.record["warnings"]
    assert f"'{rival}' could be too" in warning and warning in center.said
    assert center.record["read"] == {"source": "source", "target": "target", "length": "length"}
    assert (center(table, "--length", rival), center.said) == ([("3", 2231)], "")
    with pytest.warns(tc.InputWarning, match=rival):
        tc.load(nx.Graph([(0, 1, {"length": 1, rival: 2})]))


@pytest.mark.parametrize(
    ("column", "live", "dead"),
    [
        ("in_service", "True", "False"),
        ("enabled", "yes", "no"),
        ("BR_STATUS", "1", "0"),
        ("active", "1.0", "0.0"),
        ("outserv", "0", "1"),
        ("to_status", "1", "0"),
        ("ASSET_STATUS", "ACT", "Abandoned in Place"),
        ("LifecycleStatus", "Active", "Abandoned"),
    ],
)
def test_a_dead_line_is_left_out(center, run, write, column, live, dead):
    table = f"from_bus,to_bus,length_km,{column} / 0,1,1,{live} / 1,2,1,{live} / 2,3,5,{live}"
    table += f" / 3,0,0.5,{dead}"
    assert center(table) == center(table, "--spanning-tree") == [("2", 5)]
    path = write(table.replace(" / ", "\n"))
    assert f"'{column}', which leaves out 1 row" in run("center", path).out
    assert tc.info(path, ignore="status").cycles == 1
    with pytest.warns(tc.InputWarning, match="left out 1 row"):
        assert len(tc.load(pd.read_csv(path))) == 4


def test_open_may_mean_either_and_dead_loads_do_not_count(center):
    assert center("node1,node2,status / a,b,Open / b,c,Closed") == [("b", 1)]
    assert "rows count whether column 'status' says 'closed', 'open'" in center.said
    loads = "bus,demand,in_service / a,1,True / c,9,False"
    assert center("a,b,1 / b,c,1", vertices=loads) == [("a", 0)]


def test_labels_that_tools_have_bent(center):
    buses = "650.1.2.3,632.1.2.3,1 / 632.3.2,645.3.2,1"
    assert center(f"Bus1,Bus2,Length / {buses}", vertices="bus,demand / 645.2,1") == [("645", 0)]
    assert len(center(f"source,target,length / {buses}")) == 2
    assert "differ only in their phases" in center.said
    assert center("bus1,bus2 / 1,1.1 / 1.1,1.1.1") == [("1.1", 1)]
    assert center("from,to / 99999,1e+05 / 100000,100001") == [("100000", 1)]
    assert center("from,to / 5.50009E+13,5.50009E+13 / 7,8") is None
    assert "a spreadsheet has rounded long labels" in center.said
    center("from,to / MH1,MH2 / mh2,MH3")
    assert "'mh2' and 'MH2' differ only in their case" in center.said
    assert center("from,to / a,b / b,#REF!") is None
    assert "line 3, column 'to': #REF! is a spreadsheet's error" in center.said


@pytest.mark.parametrize(
    "table",
    [
        '"from","to","length" / "1","a","b",2 / "2","b","c",2',
        "from,to,length / 1,a,b,2 / 2,b,c,2",
        '"from","to","length" / "x","a","b",2 / "y","b","c",2',
        "from to length / 1 a b 2 / 2 b c 2",
    ],
)
def test_row_names_are_skipped(center, table):
    assert center(table) == [("b", 2)]


def test_a_decimal_comma_is_no_row_name(center):
    assert center("from,to,length / 1,2,3,5 / 2,3,4,5") is None
    assert "4 fields" in center.said


def test_two_loads_on_one_bus(center):
    assert center("a,b,1 / b,c,1", vertices="id,demand / a,2 / c,3 / a,2") == [("b", 4)]
    assert "their demands add up" in center.said
    loads, tree = pd.Series([2, 3, 2], list("aca"), name="demand"), tc.Tree.from_edges(["a"], ["c"])
    with pytest.warns(tc.InputWarning, match="add up"):
        assert tc.median(tree.replace(demand=loads)) == tc.Median(("a",), 3)
    with pytest.warns(tc.InputWarning, match="add up"):
        assert tc.median(tc.load(io.StringIO("a,c,1"), vertices=loads)).vertices == ("a",)
    with pytest.raises(tc.InputError, match="offset lists vertex 'a' twice"):
        tree.replace(offset=loads)


@pytest.mark.parametrize("rows", [3, 6000])
@pytest.mark.parametrize("blank", ["\t", "\u00a0", " \t "])
def test_a_comment_after_a_blank(center, rows, blank):
    lines = [f"{i},{i + 1},1" for i in range(rows)]
    center(" / ".join(["source,target,length", *lines, f"{blank}# x,y,5"]))
    assert (center.record["size"], center.said) == (rows + 1, "")


@pytest.mark.parametrize("title", ["Exported from the asset register", "Line 7 of the notes"])
def test_many_titles(center, title):
    assert center(f"{title} / " * 60 + "source,target,length / a,b,1 / b,c,1") == [("b", 1)]


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("from,to,length / a,b,1 / b,c,1 / Total,,2", "line 4 was skipped as a total"),
        ("from,to,length / a,b,1 / b,c,1 / ,,2", "line 4 was skipped as a total"),
        ("from,to,length / a,b,1 / Subtotal,,1 / b,c,1", "line 3 was skipped as a total"),
        ("id,parent,length / a,, / b,a,1 / c,b,1 / Grand Total,,2", "skipped as a total"),
        ("from,to,length / ,,km / a,b,1 / b,c,1", "line 2 was skipped as a row of units"),
        ("from,to,length / [-],[-],[m] / a,b,1 / b,c,1", "row of units"),
    ],
)
def test_totals_and_units(center, table, words):
    assert (center(table), words in center.said) == ([("b", 1)], True)


def test_a_root_may_be_named_total(center):
    assert center("id,parent / Total, / a,Total / b,Total") == [("Total", 1)]


@pytest.mark.parametrize("folder", ["edges.parquet", "out"])
def test_a_folder_of_parts_is_one_table(center, run, tmp_path, folder):
    (tmp_path / folder).mkdir()
    (tmp_path / folder / "_SUCCESS").touch()
    for i, (u, v) in enumerate(["ab", "bc"]):
        pq.write_table(pa.table({"u": [u], "v": [v]}), tmp_path / folder / f"part-{i}.parquet")
    assert center(tmp_path / folder) == center(tmp_path) == [("b", 1)]
    assert len(tc.load(tmp_path / folder)) == 3
    assert (
        "part of an input"
        in run("center", tmp_path / folder, "-o", tmp_path / folder / "x.parquet").err
    )


@pytest.mark.parametrize(
    ("labels", "middle"),
    [
        ([decimal.Decimal(i) for i in (1, 2, 3)], "2"),
        ([b"a", b"b", b"c"], "b"),
        ([b"\xff\1", b"\xff\2", b"\xff\3"], "ff02"),
        ([datetime.date(2020, 1, i) for i in (1, 2, 3)], "2020-01-02"),
    ],
)
def test_parquet_labels_become_text(center, tmp_path, labels, middle):
    pq.write_table(pa.table({"u": labels[:2], "v": labels[1:]}), tmp_path / "t.parquet")
    assert center(tmp_path / "t.parquet") == [(middle, 1)]


@pytest.mark.parametrize("store_schema", [True, False])
def test_a_dictionary_counts_at_its_full_size(tmp_path, store_schema):
    long = pa.DictionaryArray.from_arrays([0] * 3000, ["x" * 100_000])
    ids, path = list(range(3001)), tmp_path / "t.parquet"
    pq.write_table(
        pa.table({"u": ids[1:], "v": ids[:-1], "note": long}), path, store_schema=store_schema
    )
    assert len(tc.load(path)) == 3001
    with pytest.raises(tc.InputError, match="expands past the limit"):
        tc.load(path, target_column="note")


def test_string_views():
    table = pa.table({"u": ["a", "b"], "v": ["b", "c"]})
    views = table.cast(pa.schema([(name, pa.string_view()) for name in "uv"]))
    assert tc.center(tc.load(views)).vertices == ("b",)


def sheet(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book, book.active


def test_error_cells_and_merged_cells(center, tmp_path):
    path = tmp_path / "t.xlsx"
    sheet([["from", "to"], ["a", "b"], ["b", "#N/A"]])[0].save(path)
    assert center(path) is None
    assert "row 3, column 'to': #N/A is a spreadsheet's error" in center.said
    sheet([["from", "to", "length"], ["a", "b", "#DIV/0!"]])[0].save(path)
    assert (center(path), "'#DIV/0!' is not a number" in center.said) == (None, True)

    book, cells = sheet([["Staff"], ["id", "parent"], ["a"], ["b", "a"], ["c"], ["d"]])
    cells.merge_cells("B4:B6"), cells.merge_cells("A1:B1")
    book.save(path)
    assert (center(path), center.said) == ([("a", 1)], "")


@pytest.mark.parametrize("value", [None, " ", "note"])
def test_cells_far_to_the_right(center, tmp_path, value):
    book, cells = sheet([["from", "to"], *([i, i + 1] for i in range(3000))])
    for row in range(1, 3002):
        cells.cell(row, 16_384, value).number_format = "0.0"
    book.save(tmp_path / "t.xlsx")
    assert center(tmp_path / "t.xlsx") == [("1500", 1500)]
    assert ("stray cells" in center.said) == (value == "note")


def test_a_sheet_that_would_take_all_memory(center, tmp_path):
    book, cells = sheet([["from", "to"], ["a", "b"]])
    cells["ZZ1048576"] = 1
    book.save(tmp_path / "t.xlsx")
    assert (center(tmp_path / "t.xlsx"), "Ctrl+End" in center.said) == (None, True)


def test_formats_are_told_by_their_structure(center, tmp_path):
    sheet([["from", "to"], ["a.shp", "b"], ["b", "c"]])[0].save(tmp_path / "packed.xlsx")
    with (
        zipfile.ZipFile(tmp_path / "packed.xlsx") as old,
        zipfile.ZipFile(tmp_path / "t.xlsx", "w") as new,
    ):
        for name in old.namelist():
            new.writestr(name, old.read(name))
    assert center(tmp_path / "t.xlsx") == [("b", 1)]

    graph = nx.path_graph("abc")
    nx.set_edge_attributes(graph, {e: {"type": "LineString"} for e in graph.edges}, "geometry")
    assert center(json.dumps(nx.node_link_data(graph, edges="edges")), name="g.json") == [("b", 1)]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ('*Vertices 2 / 1 "a" / 2 "b" / *Edges / 1 2', "Pajek"),
        ("digraph G { / a -> b; / }", "DOT"),
        ('<?xml version="1.0"?> / <gexf version="1.2"></gexf>', "GEXF"),
        ("%%MatrixMarket matrix coordinate real general / 2 2 1 / 1 2 1.0", "Matrix Market"),
        ("Clear / New Line.L1 Bus1=a Bus2=b", "OpenDSS"),
    ],
)
def test_a_format_that_is_not_read_is_named(center, text, name):
    assert center(text, name="model.dat") is None
    assert name in center.said


def test_units_of_other_columns(center):
    rows = "a,b,100,6,in / b,c,200,150,mm / c,d,500,6,in"
    assert (center(f"from,to,length_m,diameter,unit / {rows}"), center.said) == ([("c", 500)], "")
    assert center(f"from,to,length,diameter,unit / {rows}") == [("c", 500)]
    assert "rename it to length_unit" in center.said
    assert center("id,parent,length (km),offset (m) / a,,0,500 / b,a,1,0 / c,b,1,0") == [("b", 1.5)]
    assert center("a,b,1", vertices="id,demand,unit / a,2,MW / b,100,kW / a,0,kW") == [("a", 100)]
    center("from,to,weight,km / a,b,1,1 / b,c,1,2")
    assert "'km' could be too" in center.said


def test_a_column_that_is_stored_as_folders(center, tmp_path):
    frame = pd.DataFrame({"u": list("abb"), "v": list("bcd"), "length": [1, 2, 5]})
    frame["in_service"] = [True, True, False]
    frame.to_parquet(tmp_path / "h.parquet", partition_cols=["in_service"])
    assert center(tmp_path / "h.parquet") == [("b", 2)]
