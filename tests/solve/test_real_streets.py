"""Real one-way streets: the expected values, OSMnx's distances, and every output."""

import json
import random
from collections import Counter, defaultdict
from itertools import pairwise

import networkx as nx
import numpy as np
import osmium
import osmnx
import pytest
from extracts import highways, key_against, write_for_osmnx
from scipy.sparse.csgraph import dijkstra

import treecenter as tc
from treecenter._model.network import open_network

pytestmark = pytest.mark.filterwarnings("ignore:.*left out")


@pytest.mark.parametrize(
    ("file", "length", "rel"),
    [("poa.arcs.csv.gz", "seconds", 1e-9), ("poa.graphml.gz", "travel_time", 1e-5)],
)
def test_expected_sites(data, file, length, rel):
    folder = data / "roads"
    people, clinics = folder / "poa.people.csv", folder / "poa.candidates.csv"
    loaded = tc.load_network(folder / file, length=length, vertices=people, directed=True)
    served = dict.fromkeys(tc.cost_matrix(loaded, loaded.labels[:1]).customers, 1)
    for travel in ("from-sites", "to-sites"):
        expected = json.loads((folder / "expected.json").read_text())["sites"][travel]
        x = loaded.replace(travel=travel)
        center, median = tc.center(x.replace(demand=served)), tc.median(x)
        curve = tc.tradeoff(x, 7, "covered", radius=240, candidates=clinics)
        found = {
            "center_radius": center.radius,
            "median_total": median.total,
            "k3_radius": tc.k_center(x.replace(demand=served), 3, clinics).radius,
            "k3_total": tc.k_median(x, 3, clinics).total,
            "k5_covered_240": curve.covered[4],
            "sites_for_90_percent_240": 1 + sum(share < 0.9 for share in curve.share),
        }
        assert (*center.vertices, *median.vertices) == (
            expected.pop("center"),
            expected.pop("median"),
        )
        assert found == pytest.approx(expected, rel=rel) and curve.share[-1] >= 0.9


def closing_rule(tags, runs_forward):
    """Why we close a way that OSMnx takes in this direction."""
    for key in ("motorcar", "motor_vehicle", "vehicle", "access"):
        if tags.get(key) not in (None, "yes", "designated", "permissive", "destination"):
            return f"{key}={tags[key]}"
    if tags["highway"] in ("busway", "via_ferrata"):
        return f"highway={tags['highway']}"
    is_implied = tags["highway"] == "motorway" or tags.get("junction") == "circular"
    return "implied oneway" if is_implied and "oneway" not in tags and not runs_forward else None


class Rules:
    """Finds the rule by which a path of one network is not in the other."""

    def __init__(self, path):
        self.ways, self.through = list(highways(path)), defaultdict(set)
        nodes = osmium.FileProcessor(path, osmium.osm.NODE)
        marked = nodes.with_filter(osmium.filter.KeyFilter("barrier"))
        self.barriers = {node.id: {tag.k: tag.v for tag in node.tags} for node in marked}
        for i, (_, own) in enumerate(self.ways):
            for node in own:
                self.through[node[0]].add(i)

    def against_theirs(self, graph, path):
        for u, v in pairwise(path):
            barrier = self.barriers.get(v, {"barrier": "gate"})
            is_gate = barrier["barrier"] in ("gate", "lift_gate", "toll_booth", "border_control")
            if not is_gate or barrier.get("access") in ("no", "private"):
                return f"barrier={barrier['barrier']}"
            edge = min(graph[u][v].values(), key=lambda edge: edge["length"])
            if rule := closing_rule(self.ways[edge["osmid"]][0], not edge["reversed"]):
                return rule
        return None

    def against_ours(self, path):
        for u, v in pairwise(int(label.partition("#")[0]) for label in path):
            tags = [self.ways[i][0] for i in self.through[u] & self.through[v]]
            if all(map(key_against, tags)):
                key = key_against(tags[0])
                return f"OSMnx drops {key}={tags[0][key]}"
        return None


@pytest.mark.parametrize("name", ["poa", "andorra"])
def test_a_rule_explains_each_difference_from_osmnx(data, tmp_path, name):
    path = data / "roads" / f"{name}.osm.pbf"
    rules = Rules(path)
    xml = write_for_osmnx(rules.ways, tmp_path / "drive.osm")
    graph = osmnx.graph_from_xml(xml, simplify=False, retain_all=True)
    nodes, strong = list(graph), max(nx.strongly_connected_components(graph), key=len)
    index = dict(zip(nodes, range(len(nodes)), strict=True))
    simple = osmnx.convert.to_digraph(graph, weight="length")
    matrix = nx.to_scipy_sparse_array(simple, nodes, weight="length")
    matrix.indices, matrix.indptr = matrix.indices.astype("i4"), matrix.indptr.astype("i4")

    # Service roads alone make most differences, and must not hide others.
    for exclude in ((), "highway=service"):
        ours = tc.load_network(path, length="metres", exclude=exclude)
        arrays, vertices = open_network(ours)
        shared = sorted(strong.intersection(int(v) for v in ours.labels if v.isdigit()))
        junctions = [v for v in shared if len({*graph.pred[v], *graph.succ[v]}) > 2]
        draw, found = random.Random(0), Counter()
        for first, last in (draw.sample(junctions, 2) for _ in range(200)):
            distance, before = dijkstra(matrix, indices=index[first], return_predecessors=True)
            site, customer = vertices.find([str(first), str(last)], "")
            trip = arrays.path_between(customer, site)
            ratio, rule = arrays.length_of(trip) / distance[index[last]], "within 1%"
            if ratio < 0.99:
                rule = rules.against_ours(vertices.names(trip))
            elif ratio > 1.01:
                back = [index[last]]
                while back[-1] != index[first]:
                    back.append(before[back[-1]])
                rule = rules.against_theirs(graph, np.array(nodes)[back[::-1]].tolist())
            assert rule is not None, (first, last, ratio)
            found[rule] += 1
        print(name, exclude, dict(found))
        assert found["within 1%"] >= 120
