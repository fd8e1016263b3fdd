"""As a backend, we must give just what NetworkX gives."""

import os
import re
import subprocess
import sys

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import digraphs, networks, trees

FUNCTIONS = [nx.center, nx.radius, nx.diameter, nx.periphery, nx.eccentricity, nx.barycenter]
EXACT = st.sampled_from([st.integers(0, 4), st.sampled_from([0.0, 0.25, 0.5, 2.0])])


def typed(value):
    items = value.items() if isinstance(value, dict) else [value]
    return type(value), [
        (item, type(item[1]) if isinstance(value, dict) else None) for item in items
    ]


@given(trees(numbers=EXACT), st.sampled_from([None, "length", "absent", lambda u, v, d: u + v]))
def test_values_types_and_order(plain, weight):
    graph = nx.empty_graph(1) if not plain.edges else nx.Graph()
    graph.add_weighted_edges_from(plain.edges, weight="length")
    all_zero = weight == "length" and not any(x for *_, x in plain.edges)  # NetworkX's int 0
    for function in FUNCTIONS:
        ours, theirs = (
            function(graph, weight=weight, backend=b) for b in ("treecenter", "networkx")
        )
        assert ours == theirs
        assert all_zero or typed(ours) == typed(theirs)
    assert nx.tree.centroid(graph, backend="treecenter") == nx.tree.centroid(
        graph, backend="networkx"
    )


STRONG = digraphs(numbers=EXACT).filter(lambda plain: nx.is_strongly_connected(plain.graph()))


@given(networks(numbers=EXACT) | STRONG, st.sampled_from([None, "length"]))
def test_graphs_with_cycles_or_arcs(plain, weight):
    graph = plain.graph()
    for function in FUNCTIONS:
        ours, theirs = (
            function(graph, weight=weight, backend=b) for b in ("treecenter", "networkx")
        )
        assert ours == theirs
    for backend in ("treecenter", "networkx"):
        nx.barycenter(graph, weight, attr=backend, backend=backend)
    assert all(sums["treecenter"] == sums["networkx"] for sums in graph.nodes.values())


@pytest.mark.filterwarnings("error")
def test_other_arguments_and_changed_weights():
    graph = nx.MultiGraph([(0, 1, {"w": 2}), (1, 2)])
    assert nx.eccentricity(graph, 0, weight="w", backend="treecenter") == 3
    graph[0][1][0]["w"] = 5
    assert list(nx.eccentricity(graph, [2, 1], weight="w", backend="treecenter").items()) == [
        (2, 6),
        (1, 5),
    ]
    assert nx.barycenter(graph, weight="w", attr="sum", backend="treecenter") == [1]
    assert dict(graph.nodes(data="sum")) == {0: 11, 1: 6, 2: 7}


def test_a_graph_that_is_not_strongly_connected_is_declined_or_falls_back():
    with pytest.raises(NotImplementedError):
        nx.center(nx.path_graph(4, nx.DiGraph), backend="treecenter")
    script = "import networkx as nx, sys; print(nx.eccentricity(nx.path_graph(3, nx.DiGraph), 0), "
    script += "nx.radius(nx.path_graph(3)), 'treecenter' in sys.modules)"
    environment = os.environ | {"NETWORKX_BACKEND_PRIORITY": "treecenter"}
    assert subprocess.check_output([sys.executable, "-c", script], env=environment).split() == [
        b"2",
        b"1",
        b"True",
    ]


COUNTER = """
from treecenter import _networkx as backend

built, measure = [], backend._Measured.__init__

def counting(self, *arguments):
    measure(self, *arguments)
    built.append(1)

backend._Measured.__init__ = counting

def pytest_terminal_summary(terminalreporter):
    terminalreporter.write_line(f"calls answered by treecenter: {len(built)}")
"""


def test_networkx_own_tests(write):
    folder = write(COUNTER, "counter.py").parent
    modules = [f"networkx.algorithms.{part}tests.test_distance_measures" for part in ("", "tree.")]
    environment = os.environ | {
        "NETWORKX_TEST_BACKEND": "treecenter",
        "NETWORKX_FALLBACK_TO_NX": "True",
    }
    command = [sys.executable, "-m", "pytest", "-q", "-p", "counter", "--pyargs", *modules]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    print(done.stdout[-300:])
    assert done.returncode == 0, done.stdout[-3000:]
    assert int(re.search(r"answered by treecenter: (\d+)", done.stdout)[1]) >= 20
