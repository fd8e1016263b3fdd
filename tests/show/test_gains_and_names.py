"""Today against the plan, and the sites' own names, in reports, tables, maps and pictures."""

import io
import json
import pickle

import geopandas
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import shapely
from matplotlib.figure import Figure

import treecenter as tc
from treecenter._read.columns.nouns import counted_by
from treecenter._solve.capacities.solver import Solver
from treecenter._solve.site_rules import Plan

ROADS = "from,to,seconds\n1,2,120\n2,3,120\n3,4,600\n4,5,60\n"
TOWNS = "id,x,y,people\n1,0,0,400\n2,1200,0,100\n3,2400,0,100\n4,8400,0,300\n5,9000,0,100\n"
PLOTS = "id,name,x,y\np7,Old Dairy,8390,5\np8,Quarry,2410,5\n"


@pytest.fixture
def ask(run, write):
    given = write(ROADS), "--length=seconds", "--vertices", write(TOWNS, "towns.csv")
    return lambda command, *more: run(*command.split(), *given, "--demand=people", *more)


def report(done):
    assert (done.status, done.err) == (0, "")
    return [" ".join(line.split()) for line in done.out.splitlines()[1:]]


@pytest.mark.parametrize(
    ("command", "gain"),
    [
        ("max-cover -k1 --radius=4min", "400 more people within 4 minutes: from 60% today to 100%"),
        ("k-median -k1", "the mean trip falls by 88.9%: from 6.3 minutes today to 42 seconds"),
        (
            "k-center -k1 --equal-demand",
            "the longest trip falls by 73.3%: from 15 minutes today to 4 minutes",
        ),
        (
            "partial-cover --radius=240 --share=0.5",
            "none: 60% are within 4 minutes, against 60% today",
        ),
        (
            "k-median -k1 --capacity=600",
            "all are served, which the existing sites alone cannot do; the mean trip is 42 seconds",
        ),
    ],
)
def test_a_report_leads_with_the_gain(ask, command, gain):
    assert report(ask(command, "--existing=1"))[0] == f"Gain {gain}"
    assert "Gain" not in ask(command + " --ignore=offset", "--candidates=1,2,4").out


def test_the_mean_trip_stands_beside_a_total(ask):
    lines = report(ask("assign", "--sites=1"))
    assert lines[lines.index("Total 378,000 demand·s") + 1] == "Mean trip 6.3 minutes"


def test_a_tradeoff_starts_from_today(ask, tmp_path):
    command = "tradeoff --sites=1 --existing=1 --objective=covered --radius=2min"
    assert report(ask(command, "-o", tmp_path / "o.csv"))[1:4] == [
        "Sites covered",
        "0 (today) 500 (50%)",
        "1 900 (90%)",
    ]
    table = pd.read_csv(tmp_path / "o.csv")
    assert (table.sites.tolist(), table.columns[-1], table.before[0]) == ([1], "before", 500)
    (record,) = ask(command, "--json").records
    assert (record["sites"], list(record.items())[-1]) == ([1], ("before", 500))
    lines = report(ask("tradeoff --sites=1 --existing=1 --objective=total"))
    assert lines[3] == "1 42,000 demand·s; mean trip 42 seconds; 11.1% of today's"

    tree = tc.load(io.StringIO(ROADS), length="seconds")
    ax = tc.plot(tree, tc.tradeoff(tree, 1, existing=["1"]), Figure().add_subplot())
    assert ax.lines[0].get_xydata().tolist() == [[0, 900], [1, 240]]


def test_json_has_no_infinity(run, write):
    path = write("a,b,1\nx,y,2\n")
    given = path, "--together", "--json"
    assert run("k-center", *given, "-k1", "--existing=a").records[0]["before"] is None
    (record,) = run("assign", *given, "--sites=a", "--radius=1").records
    assert (record["radius"], record["total"], record["share"]) == (None, None, 0.5)


def test_a_figure_for_today_that_is_not_proven_says_so(ask, monkeypatch):
    solve = Solver.least_loss

    def cut_short(self, k, *arguments):
        found = solve(self, k, *arguments)
        return found if k else found._replace(stopped="time")

    monkeypatch.setattr(Solver, "least_loss", cut_short)
    command = "max-cover -k1 --radius=240 --existing=1 --capacity=500"
    assert "the figure for today is not proven best" in ask(command).out
    assert ask(command, "--json").records[0]["before_optimal"] is False


def test_a_gain_never_exceeds_what_the_new_sites_hold(monkeypatch):
    solve = Solver.least_loss

    def with_nobody(self, k, *arguments):
        found = solve(self, k, *arguments)
        nobody = Plan(np.full_like(found.plan.site, -1), found.plan.distance + np.inf)
        return found if k else found._replace(value=0.0, plan=nobody, stopped="time")

    monkeypatch.setattr(Solver, "least_loss", with_nobody)
    matrix = tc.CostMatrix([[1, 1]] * 6)
    plan = tc.max_cover(matrix, 1, 5, existing=[0], capacity=2)
    today = plan.assignment_before
    assert (plan.covered, plan.before, today.covered, today.load) == (4, 2, 2, {0: 2})


def test_a_result_that_does_not_know_today_says_nothing_of_it(tmp_path):
    tree = tc.Tree.from_edges(["a"], ["b"], [2])
    tc.write(tree, tc.Medians(("b",), 0.0, ("a",)), tmp_path / "o.json")
    assert "before" not in json.loads((tmp_path / "o.json").read_text())


@pytest.mark.parametrize("attach", ["vertex", "line", "key"])
def test_candidates_keep_their_ids_and_names(ask, write, tmp_path, attach):
    plots, flags = write(PLOTS, "plots.csv"), [f"--attach={attach}"]
    if attach == "key":
        plots, flags = write("id,name,node\np7,Old Dairy,4\np8,Quarry,3\n", "plots.csv"), []
    files = {kind: tmp_path / f"o.{kind}" for kind in ("csv", "json", "gpkg", "html")}
    flags += [f"--{'plot' if kind == 'html' else 'output'}={path}" for kind, path in files.items()]
    lines = report(ask("k-median -k1 --existing=1", "--candidates", plots, *flags))
    label = "p7" if attach == "line" else "4"
    details = "id p7" if attach == "line" else "id p7, label 4"
    assert lines[1] == "New sites Old Dairy"
    assert any(line.startswith(f"Site Old Dairy ({details}) serves 400 people") for line in lines)

    record = json.loads(files["json"].read_text())
    place = {"role": "site", "label": label, "id": "p7", "name": "Old Dairy", "street": None}
    assert (record["vertices"], record["places"][0], record["unused"]) == ([label], place, [])
    chosen = pd.read_csv(files["csv"]).query("chosen")
    assert chosen.columns[-1] == "site_name" and chosen.site_name.tolist() == ["Old Dairy"]
    assert chosen.site.tolist() == ["p7"] if attach == "line" else chosen.site_id.tolist() == ["p7"]
    for layer in ("sites", "service_areas"):
        first = geopandas.read_file(files["gpkg"], layer=layer).iloc[0]
        assert (first["id"], first["name"]) == ("p7", "Old Dairy")
    assert "Old Dairy" in files["html"].read_text("utf-8")


def test_in_python_they_last_through_a_pickle():
    tree = tc.load(
        io.StringIO(ROADS), length="seconds", vertices=io.StringIO(TOWNS), demand="people"
    )
    plots = pd.DataFrame({"id": [7, 8], "what": ["a", "a"], "Nome": ["Sul", "Norte"]})
    plots = plots.assign(x=[8390, 2410], y=5)
    plan = pickle.loads(pickle.dumps(tc.k_median(tree, 2, plots)))
    assert "Sul" in [text.get_text() for text in tc.plot(tree, plan, Figure().add_subplot()).texts]
    table = tc.to_pandas(tree, plan).query("chosen")
    assert table[["label", "site_id", "site_name"]].values.tolist() == [
        ["3", 8, "Norte"],
        ["4", 7, "Sul"],
    ]


def test_a_result_with_names_is_still_shown_on_the_input_that_is_given(write):
    path = write(ROADS)
    tree, plots = tc.load(path, length="seconds"), pd.DataFrame({"node": ["4"], "name": ["Sul"]})
    plan = pickle.loads(pickle.dumps(tc.k_median(tree, 1, plots)))
    assert plan.solved_on is None
    assert tc.to_pandas(tree.replace(demand={"5": 2}), plan).cost.sum() == 120
    with pytest.raises(tc.InputError, match="is an input"):
        tc.write(tree, plan, path)

    forest = tc.load_forest(io.StringIO("a,b,1\nb,c,1\n4,5,1\n"))
    plans = [tc.k_center(forest[0], 1), tc.k_center(forest[1], 1, plots)]
    assert tc.to_pandas(forest, plans).site_name.fillna("").tolist() == ["", "", "", "Sul", "Sul"]


@pytest.mark.parametrize("attach", ["vertex", "line"])
@pytest.mark.parametrize(
    ("header", "cells", "flags", "own"),
    [
        ("id,name", ("1,Alpha", "1,Beta", "2,Gamma"), "", ("1", "Beta")),
        ("id,name", ("12,Alpha", ",Beta", "11,Gamma"), "", (None, "Beta")),
        (
            "name,address",
            ("Alpha,1 Main St", "Beta,2 Main St", "Gamma,3 Main St"),
            "",
            ("", "Beta"),
        ),
        ("Plot ID,Site Name", ("P1,Alpha", "P2,Beta", "P3,Gamma"), "", ("P2", "Beta")),
        ("FAC_NAME,OWNER_NAME", ("Alpha,Al", "Beta,Bo", "Gamma,Cy"), "", ("", "Beta")),
        ("PLOTID,name", ("P1,Alpha", "P2,Beta", "P3,Gamma"), "", ("P2", "Beta")),
        ("HOSPID,name", ("H001,Alpha", "H002,Beta", "H003,Gamma"), "", ("H002", "Beta")),
        ("grid,Plot ID,name", ("A1,P1,Alpha", "B2,P2,Beta", "C3,P3,Gamma"), "", ("P2", "Beta")),
        ("bid,name", ("120k,Alpha", "95k,Beta", "80k,Gamma"), "", ("", "Beta")),
        ("id,name", ("A,Alpha", "B,Beta", "C,Gamma"), "--name=1", ("", "B")),
        ("valid,called", ("yes,Alpha", "no,Beta", "maybe,Gamma"), "--name=called", ("", "Beta")),
        ("school", ("मीरा", "किसी की", "दिल्ली"), "", ("", "किसी की")),
        ("owner,called", ("Al,Alpha", "Bo,Beta", "Cy,Gamma"), "--name=called", ("", "Beta")),
    ],
)
def test_which_columns_they_come_from(ask, write, attach, header, cells, flags, own):
    """An empty id stands for the label."""
    rows = "".join(f"{row},{x},5\n" for row, x in zip(cells, (1210, 8390, 2410), strict=True))
    given = "--candidates", write(f"{header},x,y\n{rows}", "plots.csv"), f"--attach={attach}"
    (record,) = ask(f"k-median -k1 --existing=1 --json {flags}", *given).records
    place = record["places"][0]
    assert (place["id"], place["name"]) == (place["label"] if own[0] == "" else own[0], own[1])


def test_a_note_is_no_name(ask, write):
    plots = write("node,note\n3,\n4,do not use\n2,\n", "plots.csv")
    done = ask("k-median -k1 --existing=1", "--candidates", plots)
    assert "unused column 'note'" in done.err and "do not use" not in done.out


@pytest.mark.parametrize("amount", ["€ {}5 pcm", "{}.25 acres", "{} am - 4 pm"])
def test_an_amount_is_no_name(ask, write, amount):
    rows = "".join(f"{node},{amount.format(node)}\n" for node in "342")
    done = ask("k-median -k1 --existing=1", "--candidates", write(f"node,terms\n{rows}", "p.csv"))
    assert report(done)[1] == "New sites 4"


def test_names_from_a_table_without_a_header(ask, write):
    plots = write("3,Quarry\n4,Dairy\n2,Mill\n", "plots.csv")
    done = ask("k-median -k1 --existing=1 --name=2", "--candidates", plots)
    assert report(done)[1] == "New sites Dairy"


def test_the_number_of_the_names_takes_no_coordinate_from_another_table(ask, write):
    given = "--candidates", write("3,Quarry\n4,Dairy\n2,Mill\n", "plots.csv")
    done = ask("k-median -k1 --name=2", *given, "--existing", write("x,y\n0,77\n", "built.csv"))
    assert {"New sites Dairy", "Existing 1"} <= set(report(done))


def test_an_existing_site_does_not_take_the_name_of_a_candidate_nearby(ask, write):
    given = "--candidates", write(PLOTS, "plots.csv")
    point = write("x,y\n2390,0\n", "built.csv")
    assert "Existing 3" in report(ask("k-median -k1", "--existing", point, *given))
    assert "Existing Quarry" in report(ask("k-median -k1 --existing=3", *given))


def test_a_name_that_is_no_unicode_and_one_of_a_missing_vertex(tmp_path):
    tree = tc.load(io.StringIO(ROADS), length="seconds")
    plots = pd.DataFrame({"node": ["3", "5"], "name": pd.Series(["S\udce3o", "Far"], dtype=object)})
    shorter = tc.load(io.StringIO(ROADS.removesuffix("4,5,60\n")), length="seconds")
    tc.write(shorter, tc.k_median(tree, 1, plots), path := tmp_path / "plan.json")
    assert "S?o" in path.read_text()


def test_points_without_ids_go_by_their_vertex(ask, write):
    for text in ("x,y\n2410,5\n8390,5\n", "x,y,paid,cost\n0,5,7,$1M\n2410,5,8,$2M\n8390,5,9,$5M\n"):
        done = ask("k-median -k1 --existing=1", "--candidates", write(text, "plots.csv"))
        assert report(done)[1] == "New sites 4"


def test_ids_of_any_size():
    tree = tc.load(io.StringIO(ROADS), length="seconds")
    plots = pd.DataFrame({"id": [2**63 + 1, 2**63 + 2], "node": ["1", "4"]})
    assert set(tc.to_pandas(tree, tc.k_median(tree, 1, plots)).site_id) == {str(2**63 + 1)}


def test_a_name_under_any_heading_and_the_largest_of_two(ask, write):
    rows = "a,Small Hall,8390,5,300\nb,Large Hall,8395,5,900\nc,Quarry,0,5,900\n"
    plots = write("id,wie_heisst_es,x,y,beds\n" + rows, "plots.csv")
    (record,) = ask("k-median -k2 --capacity=beds --json", "--candidates", plots).records
    assert [place["name"] for place in record["places"]] == ["Quarry", "Large Hall"]


def test_a_matrix_keeps_them_and_reads_back(ask, run, write, tmp_path):
    costs = tmp_path / "costs.csv"
    report(ask("matrix", "--candidates", write(PLOTS, "plots.csv"), "-o", costs))
    sites = pd.read_csv(costs).drop_duplicates("site")
    assert sites[["site", "site_id", "site_name"]].values.tolist() == [
        [3, "p8", "Quarry"],
        [4, "p7", "Old Dairy"],
    ]
    names = write("site,name\n3,Quarry\n4,Old Dairy\n", "names.csv")
    assert "Median Quarry (id 3)" in report(run("median", costs, "--matrix", "--site-table", names))


def test_a_graph_of_osmnx_implies_seconds_and_streets():
    graph = nx.Graph(created_with="OSMnx 2.1", crs="epsg:4326")
    graph.add_nodes_from((v, {"x": 10 + v / 100, "y": 60}) for v in range(5))
    for v, name in enumerate([["High Street", "A1"], "Mill Lane", None, None]):
        line = shapely.LineString([(10 + v / 100, 60), (10 + (v + 1) / 100, 60)])
        graph.add_edge(v, v + 1, travel_time=60.0, name=name, geometry=line)
    network = tc.load_network(graph, length="travel_time")
    scored = tc.assign(network, [0, 1, 4], "1min")
    table = tc.to_pandas(network, scored)
    assert scored.limit == 60 and not {"unit", "street"} & set(table)
    assert table.site_street.unique().tolist() == [
        "High Street, near Mill Lane",
        "High Street at Mill Lane",
        "near Mill Lane",
    ]


@pytest.mark.parametrize(
    ("column", "noun"),
    [
        *((column, "people") for column in ("population", "POP2000", "Total Population", "TotPop")),
        ("Households", "households"),
        *(
            (column, "")
            for column in (
                "demand",
                "loads",
                "status",
                "bus",
                "pop_density",
                "1 for each point",
                "3",
            )
        ),
    ],
)
def test_what_a_column_counts(column, noun):
    assert counted_by(column) == noun
