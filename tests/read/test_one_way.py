"""Direction, as each kind of input gives it; and points on one-way lines."""

import io
import json
import math
import pickle
from functools import partial
from itertools import pairwise

import geopandas
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import shapely
from hypothesis import example, given, settings
from hypothesis import strategies as st
from layers import UTM, layer, lines
from scipy.sparse import csr_array

import treecenter as tc

INF = math.inf


def trips(network, *pairs):
    """The length from the first label of each pair to the second."""
    labels = list(dict.fromkeys(label for pair in pairs for label in pair))
    table = tc.cost_matrix(network.replace(travel="from-sites"), labels, labels).to_numpy()
    return [pytest.approx(table[labels.index(b), labels.index(a)]) for a, b in pairs]


def loaded(rows, **options):
    return tc.load_network(io.StringIO(rows.replace(" / ", "\n")), **{"directed": True, **options})


ALONG, AGAINST, BOTH = [2, INF], [INF, 2], [2, 2]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("oneway", {"yes": ALONG, "no": BOTH, "-1": AGAINST, "": BOTH}),
        ("oneway", {"True": ALONG, "False": BOTH}),
        ("one_way", {"1": ALONG, "0": BOTH, "-1": AGAINST}),
        ("oneway", {"t": ALONG, "f": BOTH}),  # PostgreSQL
        ("oneway", {"Y": ALONG, "N": BOTH}),
        ("oneway", {"F": ALONG, "T": AGAINST, "B": BOTH}),  # Geofabrik
        ("oneway", {"YES": ALONG, "REVERSED": AGAINST, "UNKNOWN": BOTH}),  # osm2pgrouting
        ("flow", {"FT": ALONG, "TF": AGAINST, "": BOTH}),  # Esri
        ("DIR_TRAVEL", {"F": ALONG, "T": AGAINST, "B": BOTH}),  # HERE
        ("dir_flag", {"1": ALONG, "-1": AGAINST, "0": BOTH}),  # TransCAD and GMNS
        ("directed", {"true": ALONG, "false": BOTH}),  # GMNS
        ("two_way", {"0": ALONG, "1": BOTH}),
    ],
)
def test_words_for_one_way(name, words):
    rows = " / ".join(f"hub,v{i},2,{word}" for i, word in enumerate(words))
    network = loaded(f"source,target,length,{name} / {rows}")
    for i, expected in enumerate(words.values()):
        assert trips(network, ("hub", f"v{i}"), (f"v{i}", "hub")) == expected


@pytest.mark.parametrize(
    ("header", "options"),
    [
        ("cost,reverse_cost", {}),
        ("length,reverse_length", {}),
        ("cost_s,reverse_cost_s", {"length": "cost_s"}),
        ("FT_Minutes,TF_Minutes", {"length": "FT_Minutes"}),
        ("cost,reverse_co", {}),  # in a shapefile
        ("ABTime,BATime", {}),
        ("ABTIME,BATIME", {}),
        ("MINUTESFT,MINUTESTF", {}),
        ("up,down", {"length": "up", "reverse_length": "down", "directed": None}),
    ],
)
def test_a_length_for_the_way_back(header, options):
    network = loaded(f"source,target,{header} / a,b,2,3 / b,c,4,-1 / b,d,-1,5 / b,e,1,", **options)
    assert trips(network, "ab", "ba", "bc", "cb", "bd", "db", "eb") == [2, 3, 4, INF, INF, 5, INF]


def test_lengths_that_close_ways_go_with_any_way_back():
    rows = "u,v,length,reverse_cost / a,b,20,{} / b,c,-1,5"
    assert trips(loaded(rows.format(21)), "ba", "bc") == [21, INF]
    with pytest.warns(tc.InputWarning, match="differ by a factor of 2;"):
        assert trips(loaded(rows.format(40)), "ba", "bc") == [40, INF]


def test_costs_that_are_not_the_length_still_close_ways():
    rows = "source,target,length_m,cost,reverse_cost / a,b,70,2,{} / b,c,80,-1,4"
    assert trips(loaded(rows.format(2)), "ab", "ba", "bc", "cb") == [70, 70, INF, 80]
    assert trips(loaded(rows.format(2), ignore="length"), "ba", "bc") == [1, INF]
    with pytest.warns(tc.InputWarning, match="give --length cost"):
        loaded(rows.format(3))


def test_a_huge_round_cost_closes_its_way():
    rows = "u,v,km,cost,reverse_cost / a,b,1,1,1000000 / b,c,2,2,123456"
    assert trips(loaded(rows, length="cost"), "ba", "cb") == [INF, 123456]
    with pytest.warns(tc.InputWarning, match=r"1 edge is free, or costs far more .*line 3"):
        assert trips(loaded(rows, length="km"), "ba", "cb") == [INF, 2]


@pytest.mark.parametrize(
    "costs", ["travel_time,reverse_time", "cost_s,reverse_cost", "to_cost,reverse_cost"]
)
def test_values_find_the_twin_of_a_way_back(costs):
    rows = f"u,v,length_m,{costs} / a,b,1000,60,60 / b,c,500,30,-1 / c,d,200,-1,12"
    assert trips(loaded(rows), "ba", "cb", "cd", "dc") == [1000, INF, INF, 200]
    assert trips(loaded(rows, length=costs.split(",")[0]), "ba", "cb", "dc") == [60, INF, 12]


@pytest.mark.parametrize("costs", ["travel_time,reverse_time", "cost_s,reverse_cost"])
def test_names_find_the_twin_of_a_slower_or_closed_way_back(costs):
    rows, (there, back) = (
        f"u,v,length_m,{costs} / a,b,1000,60,{{}} / b,c,500,-1,30",
        costs.split(","),
    )
    assert trips(loaded(rows.format(-1), length="length_m"), "bc", "cb") == [INF, 500]
    assert trips(loaded(rows.format(-1), length=there), "ba", "cb") == [INF, 30]
    with pytest.warns(tc.InputWarning, match="differ by a factor of 2.5; confirm"):
        assert trips(loaded(rows.format(150), length=there), "ba") == [150]
    assert trips(loaded(rows.format(150), length=there, reverse_length=back), "ba") == [150]
    with pytest.raises(tc.InputError, match="is negative"):
        loaded(rows.format(150), length=there, ignore_column=back)


@pytest.mark.parametrize(("name", "back"), [("reverse_time", 950), ("reverse_cost", 500)])
def test_a_way_back_that_is_unlike_the_lengths_only_closes_ways(name, back):
    rows = f"u,v,length,{name} / a,b,1000,{back} / b,c,500,-1"
    with pytest.warns(tc.InputWarning, match=f"unlike the lengths.* --reverse-length {name}"):
        assert trips(loaded(rows), "ba", "cb") == [1000, INF]
    assert trips(loaded(rows, reverse_length=name), "ba") == [back]


@pytest.mark.parametrize(("name", "last"), [("q", ""), ("q", 0), ("length_bw", 30), ("q_back", 30)])
def test_a_way_back_under_an_unknown_name_is_doubted(name, last):
    rows = f"u,v,oneway,length,{name} / a,b,no,10,10 / b,c,no,20,22 / c,d,yes,30,{last}"
    with pytest.warns(tc.InputWarning, match=f"'{name}' went unused. If it is the length of the"):
        assert trips(loaded(rows, length="length"), "cb") == [20]
    assert trips(loaded(rows, length="length", reverse_length=name), "cb") == [22]
    assert trips(loaded(rows, ignore_column=name), "cb") == [20]


@pytest.mark.parametrize("name", ["dist_back", "length_r"])
def test_a_much_slower_way_back_is_doubted_if_it_is_named_as_a_length(name):
    rows = f"u,v,oneway,length,{name} / a,b,no,10,10 / b,c,no,20,60 / c,d,no,30,60"
    with pytest.warns(tc.InputWarning, match=f"'{name}' went unused"):
        loaded(rows, length="length")


@pytest.mark.parametrize(("name", "odd"), [("length_r", "no,10,500"), ("q", "yes,10,")])
def test_one_row_among_many_raises_the_doubt(name, odd):
    usual = "no,10,11" if name == "q" else "no,10,10"
    rows = " / ".join(f"{i},{i + 1},{odd if i == 7 else usual}" for i in range(12_000))
    with pytest.warns(tc.InputWarning, match=f"'{name}' went unused"):
        loaded(f"u,v,oneway,length,{name} / {rows}", length="length")


def test_a_penalty_is_doubted_from_ten_times_the_other_way():
    rows = "u,v,km,cost,reverse_cost / a,b,1,1,1 / b,c,2,2,2 / c,d,20,20,{}"
    assert trips(loaded(rows.format(200), length="km"), "dc") == [20]
    with pytest.warns(tc.InputWarning, match="costs far more"):
        loaded(rows.format(201), length="km")


def test_codes_are_doubted_in_a_table_of_arcs_but_not_in_a_directed_graph():
    arcs = [("a", "b", 0), ("b", "c", -1), ("c", "a", 1)]
    with pytest.warns(tc.InputWarning, match="'q' went unused. If it says which way"):
        loaded("u,v,length,q / " + " / ".join(f"{u},{v},1,{q}" for u, v, q in arcs))
    graph = nx.DiGraph((u, v, {"length": 1, "q": q}) for u, v, q in arcs)
    assert trips(tc.load_network(graph, directed=True), "ba") == [2]


@pytest.mark.parametrize(
    "rows",
    [
        "u,v,oneway,length,dist_to_school / a,b,no,10,30 / b,c,no,20,60 / c,d,yes,30,90",
        "u,v,oneway,length,to_elev / a,b,no,10,30 / b,c,no,20,60 / c,d,yes,30,90",
        "u,v,oneway,length,q / a,b,no,10,10 / b,c,no,20,22 / c,d,yes,30,30",
        "u,v,cost,reverse_cost,layer,pre_dir / a,b,1,1,0,N / b,c,20,20,-1,S / c,d,1,-1,1,N",
    ],
)
def test_ordinary_columns_beside_a_direction_are_quiet(rows):
    assert trips(loaded(rows), "cb") == [20]


def test_the_key_of_parallel_edges_is_no_status():
    rows = "u,v,key,length / a,b,0,9 / a,b,1,2 / b,c,0,1 / c,d,0,1 / d,a,0,1"
    with pytest.warns(tc.InputWarning) as caught:
        loaded(rows)
    assert ["parallel edge" in str(warning.message) for warning in caught] == [True]


def test_a_mark_closes_long_roads_too():
    rows = "u,v,cost,reverse_cost / a,b,9000,1000000 / b,c,60000,100000 / c,d,1000000,1000000"
    with pytest.warns(tc.InputWarning, match="1 edge closed both ways"):
        assert trips(loaded(rows), "ba", "cb", "cd") == [INF, 100000, INF]


@pytest.mark.parametrize(
    ("name", "words"), [("direct_burial", "0 -1 0"), ("DIR_TRAVEL", "F B F"), ("grade", "B F T")]
)
def test_unsure_codes_are_doubted_only_with_direction(name, words):
    edges = zip(("a,b", "b,c", "c,d"), words.split(), strict=True)
    rows = " / ".join([f"u,v,length,{name}", *(f"{ends},1,{word}" for ends, word in edges)])
    assert trips(loaded(rows, directed=None), "da") == [3]
    with pytest.warns(tc.InputWarning, match=f"'{name}' went unused.* --oneway"):
        assert trips(loaded(rows), "ad", "ba") == [3, INF]


def test_no_arc_is_added_to_a_graph_unsaid():
    graph = nx.cycle_graph(5).to_directed()
    nx.set_edge_attributes(graph, False, "oneway")
    graph.remove_edge(1, 0)
    with pytest.warns(tc.InputWarning, match="1 edge is two-way .* taken as one-way"):
        assert trips(tc.load_network(graph, directed=True), (0, 1), (1, 0)) == [1, 4]
    streets = nx.DiGraph([(0, 1, {"oneway": False}), (1, 2, {"oneway": True})])
    with pytest.warns(tc.InputWarning, match="the way back is added.* --ignore-column oneway"):
        assert trips(tc.load_network(streets, directed=True), (1, 0), (2, 1)) == [1, INF]
    assert trips(tc.load_network(streets, directed=True, ignore_column="oneway"), (1, 0)) == [INF]


def test_two_streets_between_the_same_ends_both_run_back():
    rows = "u,v,length,oneway / a,b,10,no / b,a,50,no / b,c,5,no"
    with pytest.warns(tc.InputWarning, match="parallel"):
        assert trips(loaded(f"{rows} / c,d,1,no / d,e,1,no"), "ba", "cb") == [10, 5]
    with pytest.warns(tc.InputWarning) as caught:  # Most rows are paired, so they may be arcs.
        assert trips(loaded(rows), "ba", "cb") == [10, 5]
    assert "the way back is added" in str(caught[0].message)


def test_words_close_ways_beside_costs_and_need_not_all_be_known():
    network = loaded("u,v,Dir,AB_Time,BA_Time / a,b,1,2,0 / b,c,-1,0,3 / c,d,0,4,5")
    assert trips(network, "ba", "bc", "cb", "dc") == [INF, INF, 3, 5]
    assert trips(loaded("u,v,one_way,cost,reverse_cost / a,b,2,1,3"), "ba") == [3]


@pytest.mark.parametrize(
    ("names", "unit"), [("Minutes_FT,Minutes_TF", "min"), ("len_ft,reverse_len_ft", "ft")]
)
def test_from_to_is_not_feet(names, unit):
    network = loaded(f"u,v,{names} / a,b,1,2")
    assert tc.to_arrow(network, tc.center(network))["unit"][0].as_py() == unit


def test_other_columns_for_each_way_close_nothing():
    network = loaded("u,v,length,oneway,lanes_forward,lanes_backward / a,b,2,no,1, / b,c,2,no,,")
    assert trips(network, "ba", "cb") == [2, 2]


def test_a_street_that_is_listed_twice_keeps_both_lengths():
    network = loaded("u,v,length,oneway / a,b,2,False / b,a,7,False / b,c,1,True")
    assert trips(network, "ab", "ba", "cb") == [2, 7, INF]


@pytest.mark.parametrize(
    ("rows", "options", "words"),
    [
        ("u,v,oneway / a,b,yes / b,c,2", {}, "line 3, column 'oneway': '2' is no direction"),
        ("u,v,oneway / a,b,T / b,c,F", {}, "true and false, or to and from"),
        ("u,v,oneway_car,oneway_bus / a,b,yes,no", {}, "choose one with --oneway"),
        ("u,v,length_km,back_m / a,b,1,1000", {"reverse_length": "back_m"}, "is in m, but"),
        ("u,v,oneway / a,b,T / b,c,F / c,d,N", {}, "true and false, or to and from"),
        ("u,v,back / a,b,", {"reverse_length": "back"}, "name that with --length"),
        ("u,v,length / a,b,-1", {}, "is negative.*with --reverse-length"),
        (
            "u,v,cost,reverse_cost / a,b,-1,1",
            {"directed": None, "length": "cost"},
            "give --directed",
        ),
        ("u,v / a,b", {"largest": True}, "no two vertices reach each other"),
        ("u,v / a,b", {"spanning_tree": True}, "a tree has none"),
        ("u,v,x / a,b,1", {"directed": False, "oneway_column": "x"}, "need direction"),
        ("(a:1,b:1);", {}, "no direction of travel"),
    ],
)
def test_what_is_unclear_is_refused(rows, options, words):
    with pytest.raises(tc.InputError, match=words):
        loaded(rows, **options)


@pytest.mark.parametrize(
    ("rows", "options", "words"),
    [
        ("u,v,dir / a,b,0 / b,c,1", {"ignore": "length"}, "column 'dir' went unused"),
        ("u,v,Dir,cost,reverse_cost / a,b,0,1,1 / b,c,1,1,2", {}, "column 'Dir' went unused"),
        ("u,v,cost,reverse_cost / a,b,1,0 / b,c,0,0", {}, "one way of 1 edge is free.*line 2"),
        ("u,v,TRAFDIR / a,b,1 / b,c,-1 / c,d,0", {"directed": None, "ignore": "length"}, "dropped"),
        ("u,v,q / a,b,x / b,a,x / b,c,y / c,d,x / d,e,y / b,e,x", {}, "at most 40% .* one of 'q'"),
        (
            "u,v,FT_Minutes,TF_Minutes / a,b,1,-1",
            {"directed": None, "length": "FT_Minutes"},
            "direction is dropped",
        ),
        ("u,v,oneway / a,b,FT / b,c,N", {}, "1 edge closed both ways .*line 3"),
        ("u,v / a,b", {"directed": None, "travel": "to-sites"}, "--travel has no effect"),
        ("u,v,cost,reverse_cost / a,b,,1 / b,c,1,1", {}, "'cost' is empty for 1 edge"),
        ("u,v,oneway / a,b,", {}, "'oneway' is empty"),
        ("u,v,cost,reverse_cost / a,b,1,", {}, "'reverse_cost' is empty"),
        ("u,v / a,b", {"mode": "walk"}, "--mode has no effect"),
        ("u,v / a,b", {"count_gaps": True}, "--count-gaps has no effect"),
    ],
)
def test_what_goes_unused_is_told(rows, options, words):
    with pytest.warns(tc.InputWarning, match=words):
        loaded(rows, **options)


def test_a_tree_has_no_direction():
    with pytest.raises(tc.InputError, match="use load_network"):
        tc.load(io.StringIO("a,b"), directed=True)


def containers(folder):
    arcs = [(0, 1, 2.0), (1, 0, 3.0), (1, 2, 4.0)]
    graph = nx.DiGraph([(u, v, {"length": x}) for u, v, x in arcs])
    nx.write_graphml(graph, folder / "g.graphml")
    nx.write_gml(graph, folder / "g.gml")
    (folder / "g.json").write_text(json.dumps(nx.node_link_data(graph)))
    rows = "".join(f"\t{u}\t{v}\t{x}\t;\n" for u, v, x in arcs)
    (folder / "g.tntp").write_text(
        f"<NUMBER OF NODES> 3\n~\tinit_node\tterm_node\tlength\t;\n{rows}"
    )
    u, v, length = zip(*arcs, strict=True)
    yield from (graph, nx.MultiDiGraph(graph), csr_array((length, (u, v)), shape=(3, 3)))
    yield igraph.Graph(list(zip(u, v, strict=True)), directed=True, edge_attrs={"length": length})
    yield pd.DataFrame(arcs, columns=["source", "target", "length"])
    yield from folder.iterdir()


def test_every_container_gives_the_same_arcs(tmp_path):
    for source in containers(tmp_path):
        costs = tc.cost_matrix(tc.load_network(source, directed=True, travel="to-sites"))
        assert costs.to_numpy().tolist() == [[0, 2, 6], [3, 0, 4], [INF, INF, 0]], source


def test_an_undirected_graph_runs_both_ways_and_a_mixed_one_in_part():
    with pytest.warns(tc.InputWarning, match="runs both ways"):
        assert trips(tc.load_network(nx.path_graph(2), directed=True), (1, 0)) == [1]
    graph = nx.Graph([(0, 1, {"oneway": True})])
    for source in (graph, io.StringIO("".join(nx.generate_graphml(graph)))):
        with pytest.raises(tc.InputError, match="no first end"):
            tc.load_network(source, directed=True)
    mixed = """<graphml><graph edgedefault="undirected"><node id="a"/><node id="b"/><node id="c"/>
    <edge source="a" target="b"/><edge source="b" target="c" directed="true"/></graph></graphml>"""
    assert trips(loaded(mixed), "ba", "bc", "cb") == [1, 1, INF]


def test_largest_keeps_the_strongly_connected_part():
    rows = "u,v / in,a / a,b / b,c / c,a / c,out"
    with pytest.warns(tc.InputWarning, match="strongly connected part.*2 vertices and 25% of"):
        network = loaded(rows, largest=True, demand={"a": 3, "out": 1})
    assert network.labels == ("a", "b", "c")
    facts = tc.info(io.StringIO(rows.replace(" / ", "\n")), directed=True)
    assert (facts.arcs, facts.strong_parts, facts.pieces) == (5, 3, 1)


def points(**places):
    xy = np.array(list(places.values()), float)
    return geopandas.GeoDataFrame({"id": list(places)}, geometry=shapely.points(xy), crs=UTM)


@pytest.fixture
def block(tmp_path):
    """One-way east along y = 0, and back by a two-way street with two bends."""
    courses = lines("0 0, 100 0", "0 0, 0 50, 100 50, 100 0")
    return layer(tmp_path / "block.gpkg", courses, oneway=["yes", "no"])


PLACES = points(p=(20, -3), q=(70, 4), r=(30, 55), twin=(20, 6), corner=(-2, -2))


def test_a_point_obeys_its_line(block):
    network = tc.load_network(block, directed=True, attach="line", vertices=PLACES)
    assert trips(network, "pq", "qp", "pr", "rp") == [50, 250, 200, 100]
    # Points at one place reach each other, and one at a junction may leave by any street.
    assert trips(network, ("p", "twin"), ("twin", "p"), ("corner", "r")) == [0, 0, 80]


def test_sites_that_come_later_obey_their_lines_too(block):
    network = tc.load_network(
        block, directed=True, attach="line", vertices=PLACES[:1], travel="to-sites"
    )
    for x in (network, pickle.loads(pickle.dumps(network))):
        assert tc.cost_matrix(x, PLACES[1:4]).to_numpy().tolist() == [pytest.approx([50, 200, 0])]


@pytest.mark.filterwarnings("ignore:.*left out")
def test_a_point_cuts_both_arcs_of_its_street_and_no_other():
    bent = shapely.LineString([(0, 0), (0, 50), (100, 50), (100, 0)])
    ring = shapely.LineString([(100, 0), (140, 0), (140, -30), (100, 0)])
    graph = nx.MultiDiGraph(crs=UTM)
    graph.add_nodes_from([("a", {"x": 0, "y": 0}), ("b", {"x": 100, "y": 0})])
    graph.add_edge("a", "b", length=200, geometry=bent)
    graph.add_edge("b", "a", length=400, geometry=bent.reverse())
    graph.add_edge("b", "a", length=100)
    graph.add_edge("b", "b", length=120, geometry=ring)
    places = points(p=(50, 51), q=(25, 1), r=(130, 1))
    network = tc.load_network(graph, directed=True, attach="line", vertices=places)
    assert trips(network, "ap", "pa", "bp", "aq", "qb", "br", "rb") == [
        100,
        200,
        200,
        275,
        225,
        30,
        90,
    ]


@st.composite
def bent_streets(draw):
    """Rows with loops, parallels and equal costs; and points, each a row and a share of it."""
    end, cost = st.integers(0, 2), st.sampled_from([(2, 2), (2, 3), (2, -1), (-1, 2)])
    rows = draw(st.lists(st.tuples(end, end, cost), min_size=1, max_size=5))
    place = st.tuples(st.integers(0, len(rows) - 1), st.sampled_from([0.125, 0.25, 0.875]))
    return rows, draw(st.lists(place, min_size=2, max_size=4))


@pytest.mark.filterwarnings("ignore::treecenter.InputWarning")
@settings(max_examples=settings().max_examples // 8)
@given(bent_streets())
@example(([(0, 0, (2, 2))], [(0, 0.125), (0, 0.875)]))
@example(([(0, 1, (2, -1)), (0, 1, (2, 3)), (1, 2, (2, 2))], [(2, 0.25), (1, 0.25), (0, 0.25)]))
def test_points_on_any_lines_equal_the_cut_graph(streets):
    (rows, places), random = streets, np.random.default_rng(0)
    xy, graph = random.random((3, 2)) * 1000, nx.MultiDiGraph()
    courses = [
        shapely.LineString([xy[u], *random.random((2, 2)) * 1000, xy[v]]) for u, v, _ in rows
    ]
    for row, (u, v, (there, back)) in enumerate(rows):
        cuts = sorted({(place[1], place) for place in places if place[0] == row})
        for (a, first), (b, last) in pairwise([(0, u), *cuts, (1, v)]):
            arcs = (first, last, there * (b - a)), (last, first, back * (b - a))
            graph.add_weighted_edges_from(arc for arc in arcs if arc[2] > 0)
    distance = dict(nx.all_pairs_dijkstra_path_length(graph))
    expected = [distance[site].get(places[0], INF) for site in places[1:]]

    columns = ["source", "target", "cost", "reverse_cost"]
    table = pd.DataFrame([(f"v{u}", f"v{v}", *cost) for u, v, cost in rows], columns=columns)
    table = geopandas.GeoDataFrame(table, geometry=courses, crs=UTM)
    spots = [courses[row].interpolate(share, normalized=True).coords[0] for row, share in places]
    spots = points(**{f"p{i}": spot for i, spot in enumerate(spots)})
    load = partial(tc.load_network, table, length="cost", directed=True, attach="line")
    at_once = tc.cost_matrix(load(vertices=spots), list(spots.id[1:]), ["p0"])
    later = tc.cost_matrix(load(vertices=spots[:1]), spots[1:])
    for matrix in (at_once, later):
        assert matrix.to_numpy()[0].tolist() == pytest.approx(expected, abs=1e-6)


def test_without_direction_a_street_that_is_drawn_twice_is_one(tmp_path):
    courses = lines("0 0, 50 1, 100 0", "100 0, 50 -1, 0 0", "0 0, 50 90, 100 0")
    places = points(p=(45, 3), q=(55, -3))
    town = tc.load_network(layer(tmp_path / "t.gpkg", courses), attach="line", vertices=places)
    assert tc.cost_matrix(town, ["p"], ["q"]).to_numpy()[0, 0] == pytest.approx(10, abs=0.2)


def test_a_line_that_is_cut_shares_both_its_lengths(tmp_path):
    courses = lines("0 0, 100 0", "25 0, 25 10")
    path = layer(tmp_path / "t.gpkg", courses, cost=[8.0, -1.0], reverse_cost=[16.0, 1.0])
    network = tc.load_network(path, directed=True, length="cost")
    assert trips(network, "02", "20", "21", "32", "23") == [2, 4, 6, 1, INF]


def test_named_ends_give_the_direction_of_a_line_that_is_drawn_backwards(tmp_path):
    courses = lines("0 0, 9 0", "20 0, 9 0")
    path = layer(tmp_path / "t.gpkg", courses, from_node=["a", "b"], to_node=["b", "c"])
    with pytest.warns(tc.InputWarning, match="1 one-way line is drawn from the target"):
        network = tc.load_network(path, directed=True, attach="line", vertices=points(p=(12, 1)))
    assert trips(network, "ap", "pc", "cp") == [12, 8, INF]


@pytest.mark.parametrize(
    ("column", "length", "options", "offset"),
    [
        (None, None, {}, 50),
        (None, None, {"attach": "vertex"}, 130),
        ("length_km", 0.3, {}, 0.05),
        ("minutes", 7, {}, 0.6),
        ("travel_time", 300, {"unit": "seconds"}, 36),
        ("time_m", 7, {"unit": "min"}, 0.6),
        ("length", 1000, {}, 50 / 0.3048),  # The drawing shows that these are feet.
    ],
)
def test_a_gap_counts_in_the_unit_of_the_lengths(tmp_path, column, length, options, offset):
    path = layer(tmp_path / "t.gpkg", lines("0 0, 300 0"), **{column: [length]} if column else {})
    network = tc.load_network(
        path, length=column, vertices=points(p=(120, 50)), count_gaps=True, **options
    )
    assert tc.center(network).radius == pytest.approx(offset)


@pytest.mark.parametrize(("column", "length"), [("FFTT", 0.3), ("length", 40), ("time_m", 7)])
def test_a_gap_needs_a_unit_that_is_sure(tmp_path, column, length):
    path = layer(tmp_path / "t.gpkg", lines("0 0, 300 0"), **{column: [length]})
    with pytest.raises(tc.InputError, match="give --unit"):
        tc.load_network(path, length=column, vertices=points(p=(120, 50)), count_gaps=True)
