"""What is no plain edge list is read for what it is, or named."""

import sqlite3
from contextlib import closing

import networkx as nx
import pytest


@pytest.mark.parametrize(
    "table", ["4 5 2 / 1 2 1 / 2 3 1 / 3 4 1 / 1 3 2 / 2 4 2", "5 4 / 0 1 / 1 2 / 2 3 / 3 4"]
)
def test_a_line_of_counts(center, table):
    center(table, name="g.txt")
    assert "counts of the vertices and edges" in center.said and "--header yes" in center.said
    found = center(table, "--header=yes", name="g.txt")
    assert (found, center.said) == (center(table.partition(" / ")[2], name="g.txt"), "")


def test_a_short_line_of_counts(center):
    assert (center("3 2 / 1 2 5 / 2 3 5", name="g.txt"), center.said) == ([("2", 5)], "")


@pytest.mark.parametrize(
    ("table", "ends"),
    [
        ("a\tpp\tb / b\tpp\tc / c\tpp\td", "13"),
        ("1 binds 2 / 2 blocks 3 / 3 binds 4", "13"),
        ("e1,a,b / e2,b,c / e3,c,d", "23"),
    ],
)
def test_ends_that_do_not_come_first(center, table, ends):
    assert center(table, "--header=no", name="g.sif") is None
    assert f"--source {ends[0]} --target {ends[1]}" in center.said
    flags = "--source", ends[0], "--target", ends[1], "--header=no"
    assert center(table, *flags, name="g.sif")[0][1] == 2


def test_sif_asks_without_any_option(center):
    assert center("a\tpp\tb / b\tpp\tc / c\tpp\td", name="g.sif") is None
    assert "--source 1 --target 3" in center.said


def test_evidence_assumes_no_tree(center):
    assert center("LINK,A,B,cost / 0,1,2,6 / 1,2,1,6 / 2,2,3,4 / 3,3,2,4") is None
    assert "These fit: --source A --target B" in center.said and "--source LINK" not in center.said


@pytest.mark.parametrize(
    ("table", "kind"),
    [
        ("0,1,2 / 1,0,3 / 2,3,0", "square matrix"),
        ("0 1 0 0 / 0 0 1 0 / 0 0 0 1 / 1 0 0 0", "square matrix"),
        (",a,b,c / a,0,1,2 / b,1,0,3 / c,2,4,0", "square matrix"),
        ("ort,1,2,3 / 1,0,5,7 / 2,5,0,3 / 3,7,3,0", "square matrix"),
        ("tract,north,south / a,1.5,2 / b,3,4.5 / c,7,8", "cost matrix"),
        ("x1,y1,x2,y2,length / 0,0,3,4,5 / 3,4,3,9,5", "segments"),
        ("0,0,3,4 / 3,4,3,9 / 3,9,7,9", "segments"),
        ("52.52,13.405 / 48.137,11.575 / 50.11,8.682", "points"),
        ("lat,lon / 52.52,13.405 / 48.137,11.575", "points"),
        ("Berlin,52.52,13.405 / München,48.137,11.575", "points"),
    ],
)
def test_the_kind_is_named(center, table, kind):
    assert center(table) is None
    assert kind in center.said and "These fit" not in center.said


@pytest.mark.parametrize("header", ["site,customer,minutes,people", "qq,zz,ww,yy"])
def test_a_long_matrix_is_pointed_to_its_option(center, header):
    assert center(f"{header} / 1,7,10,5 / 2,7,2,5 / 1,8,3,100 / 2,8,5,100") is None
    assert "a row for each pair, give --matrix" in center.said


@pytest.mark.parametrize("name", ["n.csv", "n.swc"])
@pytest.mark.parametrize(
    "table",
    [
        "rowId,x,y,z,radius,link / 1,0,0,0,1,-1 / 2,0,0,100,1,1 / 3,0,0,300,1,2",
        "n,x,y,z,radius,type,parent / 1,0,0,0,1,1,-1 / 2,0,0,100,1,3,1 / 3,0,0,300,1,3,2",
        "# n x y z r type up / 1 0 0 0 1 1 -1 / 2 0 0 100 1 3 1 / 3 0 0 300 1 3 2",
    ],
)
def test_samples_go_by_their_header(center, table, name):
    assert center(table, "--format=swc", name=name) == [("2", 200)]
    own = table.lstrip("# ").replace(" ", ",").partition(",")[0]
    assert center(table, "--format=swc", "--id", own, name=name) == [("2", 200)]


def test_tntp(center, run, data):
    center(data / "roads" / "SiouxFalls_net.tntp")
    assert (center.record["size"], center.record["cycles"], center.said) == (24, 15, "")
    center(data / "roads" / "Anaheim_net.tntp")
    assert center.record["size"] == 416
    assert "direction is dropped" in center.said and "below 39 are zones" in center.said


def test_tntp_under_any_name(center):
    text = "<NUMBER OF NODES> 3 / <END OF METADATA> / ~ a note / ~\tInit node\tTerm node\tLength\t;"
    text += " / \t1\t2\t5\t; / ~ another / \t2\t3\t7\t;"
    for name in ("n.tntp", "n.txt", "n.csv"):
        assert (center(text, name=name), center.said) == ([("2", 7)], "")
    assert center(text.replace("7", "x"), name="n.tntp") is None
    assert "line 7" in center.said


@pytest.mark.parametrize("row", ["int,int,string,km", "Nummer,Nummer,Text,Kilometer"])
def test_a_row_of_types(center, row):
    assert center(f"from,to,name,length / {row} / 1,2,a,1 / 2,3,b,1") == [("2", 1)]
    assert "line 2 was skipped" in center.said
    assert center("from,to,length / a,b,lang / b,c,1 / c,d,1") is None


def test_a_malformed_line_that_no_answer_needs(center):
    table = 'from,to,length,WKT / a,b,1,"LINESTRING (0 0, 1 0)" / b,c,1,"LINESTRING (1 0, 2"'
    assert center(table) == [("b", 1)]
    assert "the lines are left out" in center.said
    assert center(table.replace("length", "lanes")) is None


def test_formats_under_other_names(center, tmp_path):
    assert center("1 1 0 0 0 1 -1 0 0 / 2 3 0 0 5 1 1 0 0", name="n.eswc") == [("1 2", 5)]
    nx.write_graphml(nx.path_graph("abc"), tmp_path / "g.gml")
    assert center(tmp_path / "g.gml") == [("b", 1)]
    assert center("?SNDlib native format; type: network / NODES (", name="n.csv") is None
    assert "SNDlib" in center.said


def test_a_plain_sqlite_table(center, tmp_path):
    with closing(sqlite3.connect(tmp_path / "n.db")) as database, database:
        database.execute("create table pipes (source text, target text, length real)")
        database.execute("insert into pipes values ('a', 'b', 1), ('b', 'c', 2)")
    assert (center(tmp_path / "n.db"), center.said) == ([("b", 2)], "")


@pytest.mark.parametrize("words", ["Coordinates X Y Z are in microns", "Scale x y z 1.0 1.0 1.0"])
def test_a_sentence_is_no_header_of_samples(center, words):
    text = f"# {words} / 1 1 0 0 0 1 -1 / 2 3 1 0 0 1 1 / 3 3 5 0 0 1 2"
    assert (center(text, name="n.swc"), center.said) == ([("2", 4)], "")


@pytest.mark.parametrize(
    "table", ["from,to,length / A,B,NA / C,D,1 / D,E,2", "3 7 / 7 8 2.5 / 8 9 1 / 9 10 4"]
)
def test_a_first_edge_that_lacks_its_length_is_an_error(center, table):
    assert center(table) is None


def test_a_phylip_matrix(center):
    assert center("3 / Human / Chimp 0.1 / Gorilla 0.2 0.2", name="d.txt") is None
    assert "PHYLIP" in center.said
