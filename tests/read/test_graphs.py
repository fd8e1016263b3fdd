"""Graph files, graph libraries and data frames."""

import json

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse

import treecenter as tc

COLUMNS = {"source": list("abcd"), "target": list("bcde"), "length": [1.0, 1.0, 1.0, 9.0]}


def graph(kind=nx.Graph):
    made = kind()
    made.add_weighted_edges_from(zip(*COLUMNS.values(), strict=True), weight="length")
    return made


@pytest.mark.parametrize(
    "make",
    [
        graph,
        lambda: graph(nx.DiGraph),
        lambda: graph().to_directed(),
        lambda: nx.MultiGraph(graph().to_directed()),
        lambda: graph(nx.MultiDiGraph),
        lambda: graph().subgraph("abcde"),
        lambda: igraph.Graph.TupleList(zip(*COLUMNS.values(), strict=True), edge_attrs="weight"),
        lambda: pd.DataFrame(COLUMNS),
        lambda: pd.DataFrame(COLUMNS).astype({"source": "category", "length": str}),
        lambda: pd.DataFrame(zip(*COLUMNS.values(), strict=True)),
        lambda: pl.DataFrame(COLUMNS),
        lambda: pl.DataFrame(COLUMNS).cast({"target": pl.Categorical}),
        lambda: pa.table(COLUMNS),
    ],
)
def test_objects(make):
    assert tc.center(tc.load(make())) == tc.Center(("d",), radius=9, diameter=12)


WRITERS = {
    "g.graphml": lambda g: "\n".join(nx.generate_graphml(g)),
    "g.gml": lambda g: "\n".join(nx.generate_gml(g)),
    "g.json": lambda g: json.dumps(nx.node_link_data(g, edges="edges")),
    "links.json": lambda g: json.dumps(nx.node_link_data(g, edges="links")),
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("name", WRITERS)
def test_files(write, name, encoding):
    g = nx.relabel_nodes(graph(), {"b": 'Zürich & "<b>"'})
    nx.set_node_attributes(g, {"a": 10, "e": 1}, "demand")
    for path in (name, "no extension"):
        tree = tc.load(write(WRITERS[name](g).encode(encoding), path))
        assert tc.center(tree) == tc.Center(('Zürich & "<b>"',), radius=11, diameter=12)


def test_graphml_defaults_and_nested_graphs(write):
    text = """<graphml><key id="d0" for="edge" attr.name="length"><default>2</default></key><graph>
      <edge source="a" target="b"/><edge source="b" target="c"><data key="d0">5</data></edge>
      <node id="a"/><node id="b"><graph><node id="c"/></graph></node></graph></graphml>"""
    assert tc.diameter(tc.load(write(text, "g.graphml"))).length == 7


def test_edge_lists_with_attributes(write):
    g = graph()
    nx.set_edge_attributes(g, "a, b", "kind")
    g["d"]["e"]["length"] = np.float64(9)
    tree = tc.load(write("\n".join(nx.generate_edgelist(g)), "g.txt"))
    assert tc.center(tree) == tc.Center(("d",), radius=9, diameter=12)


def test_a_vertex_table_joins_on_the_chosen_labels(write):
    text = 'graph [ node [ id 0 name "1" ] node [ id 1 name "0" ] edge [ source 0 target 1 ] ]'
    tree = tc.load(write(text, "g.gml"), id_column="name", vertices=write("id,demand\n1,5\n"))
    assert (tree.labels, tc.assign(tree, ["0"]).cost.tolist()) == (("1", "0"), [5, 0])


def test_d3_links_by_position(write):
    text = '{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1}]}'
    assert tc.load(write(text, "g.json"), id_column="name").labels == ("a", "b")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("g.graphml", '<!DOCTYPE g [<!ENTITY a "aa">]><graphml>&a;</graphml>', "entities"),
        ("g.graphml", "<graphml>" + "<graph>" + "<x>" * 300, "limit of 200 levels"),
        ("g.graphml", "<graphml>\n<graph></graphml>", "line 2, column 10: not well-formed"),
        (
            "g.graphml",
            '<graphml><graph><node id="a"/>\n<edge source="a" target="z"/></graph></graphml>',
            "line 2: an edge names 'z'",
        ),
        ("g.graphml", "<graphml><graph/></graphml>", "no vertices"),
        ("g.gml", "graph [ " + "x [ " * 300, "limit of 200 levels"),
        ("g.gml", "graph [ node [ id 1 ]\nnode [ id 1 ] ]", "line 2: the node '1' is listed twice"),
        ("g.gml", "graph [ node [ id 1 ]", "cut short"),
        ("g.json", "[" * 100_000, "limit of 200 levels"),
        ("g.json", '{"nodes": [}', "line 1, column 12: not valid JSON"),
        ("g.json", '{"a": 1}', "not a node-link graph"),
    ],
    ids=lambda value: value[:24],
)
def test_bad_files(write, name, text, message):
    with pytest.raises(tc.InputError, match=message):
        tc.load(write(text, name))


def test_arrows_and_pieces():
    forest = tc.load_forest(nx.DiGraph(["ab", "bc", "xy"]))
    assert [tc.center(tree).vertices for tree in forest] == [("b",), ("x", "y")]


def test_graph_attributes():
    g = graph()
    with pytest.raises(tc.InputError, match=r"'weight'.*present: 'length'"):
        tc.load(g, length="weight")
    g.add_edge("e", (1, 2))
    with pytest.raises(tc.InputError, match=r"edge \('e', \(1, 2\)\).*length is missing"):
        tc.load(g)
    assert tc.load(g, ignore="length").labels == tuple(g)
    with pytest.warns(tc.InputWarning, match="attribute 'km' went unused"):
        tc.load(nx.Graph([(0, 1, {"km": 2})]))
    with pytest.raises(tc.NotATreeError, match="different lengths"):
        tc.load(nx.MultiGraph([(0, 1, {"length": 2}), (0, 1, {"length": 3})]))
    assert len(tc.load(nx.empty_graph(1))) == 1


@pytest.mark.parametrize("kind", ["coo", "csr", "csc"])
@pytest.mark.parametrize("symmetric", [False, True])
def test_a_stored_zero_is_an_edge(kind, symmetric):
    u, v, x = [0, 1, 2], [1, 2, 3], [2.0, 0.0, 2.0]
    entries = (x + x, (u + v, v + u)) if symmetric else (x, (u, v))
    matrix = scipy.sparse.coo_array(entries, shape=(4, 4)).asformat(kind)
    assert tc.center(tc.load(matrix)) == tc.Center((1, 2), radius=2, diameter=4)


def test_frames_keep_their_labels():
    assert len(tc.load_forest(pd.DataFrame([(1, -1, 0), (2, 1, 5), (3, -1, 0)]))) == 2
    parents = pd.DataFrame({"id": [1, 2, 3], "parent": [np.nan, 1, 2]}).set_index("id")
    vertices = pd.DataFrame({"id": [1.0, 3.0], "demand": [1, 5]})
    assert tc.median(tc.load(parents, vertices=vertices)).vertices == (3,)
    assert tc.load(pd.DataFrame({"u": [(0, 0), "a"], "v": ["a", 1]})).labels == ((0, 0), "a", 1)
    with pytest.raises(tc.InputError, match="digits may be lost"):
        tc.load(pd.DataFrame({"u": [1], "v": [2.0**60]}))
    with pytest.raises(tc.InputError, match="row 1, column 'length': the length is missing"):
        tc.load(pd.DataFrame({"u": [1, 2], "v": [2, 3], "length": [1, None]}))


def test_other_things_are_refused():
    with pytest.raises(tc.InputError, match="cannot read a list"):
        tc.load([(1, 2)])
    with pytest.raises(tc.InputError, match=r"missing.csv: cannot read it"):
        tc.load("missing.csv")
    with pytest.raises(TypeError, match="unknown option 'weight'"):
        tc.load(graph(), weight="length")
