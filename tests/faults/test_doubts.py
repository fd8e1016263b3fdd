"""Names choose, and never silence: doubts go by values and their effect."""

import datetime
import json
import re
import shlex

import networkx as nx
import openpyxl
import pandas as pd
import pytest
from road import ROAD

import treecenter as tc

RING = "0,1,1,{0} / 1,2,1,{0} / 2,3,5,{0} / 3,0,0.5,{1}"


@pytest.mark.parametrize("mark", ["NULL", "<Null>", "UNKNOWN", "unbekannt", "k.A.", "---"])
@pytest.mark.parametrize(
    "row", ["B,{0},10 / Y,{0},10", "{0},B,10 / {0},Y,10", "B,{0},10 / {0},Y,10"]
)
def test_a_label_that_may_mean_none(center, mark, row):
    table = f"from,to,length / A,B,100 / B,C,100 / X,Y,100 / {row.format(mark)}"
    center(table)
    assert f"'{mark}' is taken as a vertex" in center.said
    assert (center(table, "--ignore=labels")[0][0], center.said) == (mark, "")


@pytest.mark.parametrize("mark", ["-1", "-999", "99999", "s/n"])
def test_a_number_that_may_mean_none(center, mark):
    center(f"from,to / 1,2 / 2,3 / 7,8 / 2,{mark} / 8,{mark}")
    assert f"'{mark}' is taken as a vertex" in center.said


@pytest.mark.parametrize(
    ("column", "live", "dead"),
    [
        ("STATUS", "ACT", "ABN"),
        ("energized", "Y", "N"),
        ("NormalPosition", "1", "0"),
        ("switch", "NC", "NO"),
        ("tila", "käytössä", "poistettu"),
        ("removed_on", "", "2019-04-01"),
    ],
)
def test_a_status_in_any_words(center, column, live, dead):
    table = f"from,to,length,{column} / {RING.format(live, dead)}"
    center(table)
    assert f"'{column}'" in center.said and f"'{dead.lower()}'" in center.said.lower()
    assert (center(table, "--exclude", f"{column}={dead}"), center.said) == ([("2", 5)], "")
    center(table, "--ignore", "status")
    assert center.said == ""


def test_a_status_in_a_mesh(center):
    edges = list(nx.convert_node_labels_to_integers(nx.grid_2d_graph(5, 5)).edges)

    def table(word_of_row):
        rows = (f"{u},{v},1,{word_of_row(i)}" for i, (u, v) in enumerate(edges))
        return " / ".join(["from,to,length,q", *rows])

    center(table(lambda i: "zu" if i in (7, 20) else "auf"))
    assert "column 'q' says 'zu' only on 2 edges" in center.said
    center(table(lambda i: ["PVC", "steel", "clay"][i // 14]))
    assert center.said == ""


def test_an_exclusion_that_fits_nothing(center):
    center(ROAD, "--exclude", "to=ABN")
    assert "'to=ABN' fits no row" in center.said
    assert center(ROAD, "--exclude", "status=ABN") is None
    assert "no column or attribute 'status'" in center.said
    assert (center(ROAD, "--exclude", "status"), "COLUMN=VALUE" in center.said) == (None, True)


@pytest.mark.parametrize("ending", ["0 Closed", "Closed", "0 Open / [STATUS] / 4 closed"])
def test_a_closed_pipe(center, ending):
    model = "[JUNCTIONS] / a 0 1 / b 0 1 / c 0 1 / d 0 1 / [PIPES] / 1 a b 1 9 9 / 2 b c 1 9 9"
    model += f" / 3 c d 5 9 9 / 4 d a 0.5 9 9 {ending}"
    center(model, name="n.inp")
    assert "the links' status says 'closed', 'open'" in center.said
    assert (center(model, "--exclude=status=closed", name="n.inp"), center.said) == ([("c", 5)], "")


@pytest.mark.parametrize("names", ["Weight,Dist_Total", "Weight,Länge", "weight (t),road_km"])
def test_any_number_rivals_a_weight(center, names):
    table = f"Source,Target,{names} / 1,2,1,100 / 2,3,1,100 / 3,4,1,100 / 4,5,1,900"
    center(table)
    assert f"'{names.split(',')[1]}' could be too" in center.said
    center(table.replace(names, "length,pressure"))
    assert center.said == ""


def test_the_unit_of_another_column(center):
    assert center("from,to,length,DN,unit / 1,2,100,150,mm / 2,3,100,6,in") == [("2", 100)]
    assert "may be that of column 'DN'" in center.said
    assert center("from,to,length,phases,unit / 1,2,100,3,m / 2,3,1,1,km") == [("2", 1000)]
    assert "may be that of column 'phases'" in center.said


@pytest.mark.parametrize(
    ("name", "unit"),
    [("Demand (L/s)", "L/s"), ("Q [m³/h]", "m³/h"), ("demand_l_s", "l/s"), ("Demand/kW", "kW")],
)
def test_a_rate_is_one_unit(center, name, unit):
    center(ROAD, "--demand", name, vertices=f"node,{name} / 1,2 / 5,3")
    assert center.record["demand_unit"] == unit


def test_numbered_buses_are_no_phases(center):
    table = "from_bus,to_bus,length / S,1.1,100 / S,1.2,100 / 1.1,A,900 / 1.2,B,900"
    assert (center(table), center.said) == ([("S", 1000)], "")
    center(table.replace("S,1.2", "T,1.2"))
    assert "'1.1' and '1.2' are taken as phases" in center.said


@pytest.mark.parametrize(
    ("one", "other"), [("Hub", "HUB"), ("MH 1", "MH1"), ("07", "7"), ("Zürich", "Zurich")]
)
def test_two_spellings_in_one_piece(center, one, other):
    center(f"a,{one},1 / {other},b,1 / b,a,10")
    assert "differ only in" in center.said and f"'{other}'" in center.said


def write_json(graph, path):
    path.write_text(json.dumps(nx.node_link_data(graph, edges="edges")))


@pytest.mark.parametrize("write_graph", [nx.write_graphml, nx.write_gml, write_json])
def test_a_directed_graph(center, tmp_path, write_graph):
    path, ring = tmp_path / "graph", nx.cycle_graph("abc", nx.DiGraph)
    for graph, warns in ((ring, True), (nx.path_graph("abc", nx.DiGraph), False)):
        write_graph(graph, path)
        center(path)
        assert ("direction is dropped" in center.said) == warns
    with pytest.warns(tc.InputWarning, match="directed=False"):
        tc.load_network(ring)
    assert len(tc.load_network(ring, directed=False)) == 3
    assert len(tc.load_network(ring.to_undirected().to_directed())) == 3


@pytest.mark.parametrize(
    ("column", "both", "one"),
    [
        ("oneway", "no", "yes"),
        ("Fahrtrichtung", "beide", "hin"),
        ("q", "B", "TF"),
        ("reverse_cost", "1", "4"),
        ("retour", "1", "-1"),
    ],
)
def test_a_column_of_directions(center, column, both, one):
    table = f"from,to,length,{column} / a,b,1,{both} / b,c,1,{both} / c,d,1,"
    center(table + one)
    assert f"column '{column}' marks edges as one-way" in center.said
    for text, flags in ((table + both, ()), (table + one, ["--undirected"])):
        center(text, *flags)
        assert center.said == ""


def test_a_table_of_arcs(center):
    center("from,to / a,b / b,a / b,c / c,b / c,a")
    assert "the way from 'c' to 'a' has no equal way back" in center.said


@pytest.mark.parametrize(
    ("sites", "customers"), [("ST", "abc"), ("123", "12345"), ("abcd", "abcd")]
)
def test_a_cost_for_every_pair(center, sites, customers):
    rows = [f"{s},{c},{1 + ord(s) * ord(c) % 7}" for s in sites for c in customers]
    center(" / ".join(["origin,destination,distance", *rows]))
    assert "looks like a cost matrix" in center.said


@pytest.mark.parametrize(("sites", "customers"), [(range(30), 30), (range(0, 120, 5), 120)])
def test_a_matrix_without_its_long_trips(center, sites, customers):
    near = [(s, c) for s in sites for c in range(customers) if abs(s - c) < customers // 6]
    for rows in (near, [(s, c) for s, c in near if s != c or customers == 30]):
        center(" / ".join(["origin,destination,time", *(f"{s},{c},{abs(s - c)}" for s, c in rows)]))
        assert "looks like a cost matrix" in center.said


def test_hubs_and_self_loops_make_no_matrix(center):
    hubs = [(i, (i + 1) % 8) for i in range(8)]
    homed = [((j + step) % 8, j) for j in range(8, 108) for step in range(3)]
    ring = [(i, (i + step) % 20) for i in range(20) for step in (0, 1)]
    for rows in (hubs + homed, ring):
        assert center(" / ".join(["source,target", *(f"{u},{v}" for u, v in rows)]))
        assert "cost matrix" not in center.said


def test_one_doubt_is_set_aside_and_the_status_still_counts(center):
    table = "from,to,length,status,lanes / 1,2,1,active,2 / 2,3,1,active,2 / 3,4,5,active,2"
    table += " / 4,1,9,active,1 / 4,2,0.5,abandoned,2"
    center(table)
    assert "--ignore-column lanes" in center.said
    assert center(table, "--ignore-column=lanes") == [("3", 5)]
    assert "lanes" not in center.said and center.record["unused"] == ["lanes"]


def test_any_date_may_mark_a_row(center):
    table = f"from,to,length,removed / {RING.format('', '2011-04-02')} / 3,1,0.5,2017-09-30"
    center(table)
    assert "--exclude 'removed=*'" in center.said
    assert (center(table, "--exclude", "removed=*"), center.said) == ([("2", 5)], "")


def test_ordinary_columns_of_a_ring_are_quiet(center):
    rows = (f"{i},{(i + 1) % 12},1,{'ABC'[i * i % 5 % 3]},{'NESW'[i % 4]}" for i in range(12))
    center(" / ".join(["from,to,length,material,direction", *rows]))
    assert center.said == ""


@pytest.mark.parametrize("source", ["SUB", "Reservoir", "S"])
def test_a_named_source_is_quiet(center, source):
    center(f"from,to,length / {source},1,5 / 1,2,7 / {source},3,9 / 3,4,2")
    assert center.said == ""


def test_a_filler_in_the_form_of_a_label(center):
    center("from,to / MH101,MH102 / MH102,MH000 / MH201,MH202 / MH202,MH000")
    assert "'MH000' is taken as a vertex" in center.said
    center("from,to / MH001,MH000 / MH002,MH000 / MH003,MH002 / MH004,MH001")
    assert center.said == ""


def test_a_distance_of_ones_has_rivals(center):
    center("from,to,distance,metros / 1,2,1,100 / 2,3,1,100 / 3,4,1,900")
    assert "'metros' could be too" in center.said


def test_a_hidden_row(center, tmp_path):
    book = openpyxl.Workbook()
    for row in (["from", "to"], ["a", "b"], ["b", "c"]):
        book.active.append(row)
    book.active.row_dimensions[3].hidden = True
    book.save(tmp_path / "t.xlsx")
    center(tmp_path / "t.xlsx")
    assert "hidden rows count like the others (first: sheet 'Sheet', row 3)" in center.said


def test_a_word_for_none_among_very_many_labels(center):
    rows = [f"n{i},n{i + 1}" for i in range(210_000)]
    center(" / ".join(["from,to", *rows, "n7,offen", "n99000,offen"]))
    assert "'offen' is taken as a vertex" in center.said


@pytest.mark.parametrize(
    ("name", "live", "dead"),
    [
        ("ativo", "1.00", "0.00"),
        ("aktiv (1=ja)", 1, 0),
        ("toestand", None, datetime.datetime(2020, 1, 2)),
    ],
)
def test_the_offered_cure_works(run, tmp_path, name, live, dead):
    ring = {"from": [*"abcd"], "to": [*"bcda"], "length": [1, 1, 5, 1], name: [live] * 3 + [dead]}
    pd.DataFrame(ring).to_parquet(path := tmp_path / "ring.parquet")
    cure = shlex.split(re.search(r"out with (.*) \(Python: exclude", run("center", path).err)[1])
    cured = run("center", path, "--json", *cure)
    assert (cured.records[0]["radius"], cured.err) == (5, "")
    assert run("center", path, "--ignore-column", name.upper()).err == ""


def test_sewers_that_share_the_word_for_their_outfalls(center):
    center("from,to,length / M1,M2,9 / M2,OUTFALL,1 / M7,M8,9 / M8,OUTFALL,1 / M3,M2,5")
    assert "'OUTFALL' is taken as a vertex" in center.said


def test_unreadable_numbers_are_no_row_of_types(run, write):
    table = write("from,to,length,width\nA,B,tbd,tbd\nC,D,1,2\nD,E,1,2\n")
    done = run("center", table)
    assert done[0] != 0 and "'tbd'" in done.err


def test_counts_with_many_lone_vertices(center):
    assert center("10 3 / 1 2 5 / 2 3 5 / 3 4 5", "--header=yes")[0][1] == 10
