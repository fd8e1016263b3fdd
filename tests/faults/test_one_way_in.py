"""One random network gives one answer from every container, and under any names."""

import json
import sqlite3
import tempfile
import warnings
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

import geopandas as gpd
import igraph
import networkx as nx
import pandas as pd
import polars as pl
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from layers import UTM

import treecenter as tc


class Town(NamedTuple):
    nodes: pd.DataFrame  # id, x, y
    edges: gpd.GeoDataFrame  # from_node, to_node, length, status, geometry
    homes: pd.DataFrame  # node, x, y, demand; each is a few metres from its node

    def totals(self):
        """Each node's summed cost, by NetworkX."""
        graph = nx.MultiGraph()
        for edge in self.edges[self.edges.status == "active"].itertuples():
            graph.add_edge(edge.from_node, edge.to_node, length=edge.length)
        ways = dict(nx.all_pairs_dijkstra_path_length(graph, weight="length"))
        homes = list(zip(self.homes.node, self.homes.demand, strict=True))
        return {v: sum(demand * ways[v][home] for home, demand in homes) for v in graph}


@st.composite
def towns(draw):
    """A tree, and further edges that close cycles or run parallel. Some of those are abandoned."""
    n = draw(st.integers(3, 8))
    ids = draw(st.permutations(range(1, n + 3)))[:n]
    # No three of these points are in line, and no bend is on another line.
    xy = [(500_000 + 1000 * i, 5_000_000 + 300 * i * i) for i in draw(st.permutations(range(n)))]
    rows = [(draw(st.integers(0, v - 1)), v, "active") for v in range(1, n)]
    pairs = st.lists(st.integers(0, n - 1), min_size=2, max_size=2, unique=True)
    for u, v in draw(st.lists(pairs, max_size=4)):
        rows.append((u, v, draw(st.sampled_from(["active", "abandoned"]))))
    edges = []
    for i, (u, v, status) in enumerate(draw(st.permutations(rows))):
        middle = [(a + b) / 2 + 17.3 * (i + 1) ** 1.5 for a, b in zip(xy[u], xy[v], strict=True)]
        line = shapely.LineString([xy[u], *[middle] * draw(st.booleans()), xy[v]])
        edges.append((ids[u], ids[v], line.length, status, line))
    columns = ["from_node", "to_node", "length", "status", "geometry"]
    served = draw(st.lists(st.integers(0, n - 1), min_size=1, unique=True))
    homes = [(ids[v], xy[v][0] + 3.0, xy[v][1] - 4.0, draw(st.integers(20, 99))) for v in served]
    return Town(
        pd.DataFrame([(id, *at) for id, at in zip(ids, xy, strict=True)], columns=["id", "x", "y"]),
        gpd.GeoDataFrame(pd.DataFrame(edges, columns=columns), crs=UTM),
        pd.DataFrame(homes, columns=["node", "x", "y", "demand"]),
    )


def as_graph(town, shape=lambda line: line):
    graph = nx.MultiGraph(crs=UTM)
    graph.add_nodes_from((v.id, {"x": v.x, "y": v.y}) for v in town.nodes.itertuples())
    for u, v, *values, line in town.edges.itertuples(index=False):
        attributes = dict(zip(town.edges.columns[2:], values, strict=False))
        if len(line.coords) > 2:  # As in OSMnx, a straight edge has no geometry.
            attributes["geometry"] = shape(line)
        graph.add_edge(u, v, **attributes)
    return graph


def saved(path, save):
    save(path)
    return path


def to_sqlite(frame, path):
    with closing(sqlite3.connect(path)) as database:
        frame.to_sql("rows", database, index=False)


def tables(frame, folder, name):
    """A frame with or without geometry, in every container of tables."""
    path, is_layer = folder / name, "geometry" in frame
    flat = pd.DataFrame(frame.to_wkt(rounding_precision=-1)) if is_layer else frame
    found = {
        "frame": frame,
        "polars": pl.DataFrame(flat.to_dict("list")),
        "csv": saved(path.with_suffix(".csv"), lambda p: flat.to_csv(p, index=False)),
        "xlsx": saved(path.with_suffix(".xlsx"), lambda p: flat.to_excel(p, index=False)),
        "parquet": saved(path.with_suffix(".parquet"), frame.to_parquet),
        "sqlite": saved(path.with_suffix(".db"), lambda p: to_sqlite(flat, p)),
    }
    for kind in ("gpkg", "geojson", "shp") if is_layer else ():
        found[kind] = saved(path.with_suffix(f".{kind}"), frame.to_file)
    return found


def graphs(town, folder):
    text = as_graph(town, lambda line: line.wkt)
    links = json.dumps(nx.node_link_data(text, edges="edges"))
    named = igraph.Graph.from_networkx(as_graph(town), vertex_attr_hashable="name")
    return {
        "networkx": as_graph(town),
        "both ways": nx.MultiDiGraph(as_graph(town)),
        "igraph": named,
        "graphml": saved(folder / "g.graphml", lambda p: nx.write_graphml(text, p)),
        "gml": saved(folder / "g.gml", lambda p: nx.write_gml(text, p)),
        "json": saved(folder / "g.json", lambda p: p.write_text(links)),
    }


def as_model(town, folder):
    """EPANET has no abandoned pipes, so they are left out."""
    lines = ["[JUNCTIONS]", *(f"{id} 0" for id in town.nodes.id), "[COORDINATES]"]
    lines += [f"{v.id} {v.x} {v.y}" for v in town.nodes.itertuples()]
    for i, u, v, length, _, line in town.edges[town.edges.status == "active"].itertuples():
        lines += ["[PIPES]", f"{i} {u} {v} {length!r}", "[VERTICES]"]
        lines += [f"{i} {x!r} {y!r}" for x, y in line.coords[1:-1]]
    return {"inp": saved(folder / "m.inp", lambda p: p.write_text("\n".join(lines)))}


def customers(town, folder):
    homes = town.homes
    points = gpd.GeoDataFrame(homes, geometry=gpd.points_from_xy(homes.x, homes.y), crs=UTM)
    degrees = points.to_crs(4326).geometry
    ways = {
        "id": homes[["node", "demand"]],
        "id and x, y": homes,
        "x, y": homes[["x", "y", "demand"]],
        "meters": homes.assign(node=range(1, len(homes) + 1)).rename(columns={"node": "meter_id"}),
        "lon, lat": pd.DataFrame({"lon": degrees.x, "lat": degrees.y, "demand": homes.demand}),
        "points": points[["demand", "geometry"]],
        "id and points": points[["node", "demand", "geometry"]],
    }
    return {
        (way, kind): source
        for i, (way, frame) in enumerate(ways.items())
        for kind, source in tables(frame, folder, f"homes{i}").items()
    }


def solved(source, vertices):
    """The total, and where the medians are; and all that was said."""
    with warnings.catch_warnings(record=True, action="always") as said:
        found = tc.median(tc.load_network(source, vertices=vertices, crs=UTM))
    return (found.total, set(found.coordinates)), " ".join(str(one.message) for one in said)


def expected(town):
    totals, places = town.totals(), town.nodes.set_index("id")
    least = min(totals.values())
    best = [v for v in totals if totals[v] <= least * (1 + 1e-9)]
    return pytest.approx(least), {tuple(places.loc[v]) for v in best}


@settings(max_examples=settings().max_examples // 50)
@given(towns(), st.randoms(use_true_random=False))
def test_every_container_gives_the_same_answer(town, random):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        networks = (
            tables(town.edges, folder, "edges") | graphs(town, folder) | as_model(town, folder)
        )
        homes = customers(town, folder)
        # Each network meets each way to give customers, and each of their containers some network.
        ways = {way: [key for key in homes if key[0] == way] for way, _ in homes}
        pairs = [(network, random.choice(keys)) for network in networks for keys in ways.values()]
        pairs += [(random.choice(list(networks)), key) for key in homes]
        answer = expected(town)
        for network, key in pairs:
            assert solved(networks[network], homes[key])[0] == answer, (network, key)


NONSENSE = st.text("qwzkjv", min_size=4, max_size=7)


@settings(max_examples=settings().max_examples // 2)
@given(towns(), st.lists(NONSENSE, min_size=10, max_size=10, unique=True), st.data())
def test_under_nonsense_the_answer_stays_or_a_message_names_the_column(town, words, data):
    names = [*town.edges.columns[:4], *town.homes.columns]
    chosen = data.draw(st.lists(st.sampled_from(names), min_size=1, unique=True))
    renamed = dict(zip(chosen, words, strict=False))
    edges = town.edges.copy()
    if changes_words := data.draw(st.booleans()):
        edges["status"] = edges.status.map({"active": words[-1], "abandoned": words[-2]})
    edges = edges.rename(columns=renamed)
    columns = data.draw(st.sampled_from([["node"], ["x", "y"], ["node", "x", "y"]]))
    homes = town.homes[[*columns, "demand"]].rename(columns=renamed)
    source = data.draw(st.sampled_from([edges, as_graph(town._replace(edges=edges))]))
    try:
        answer, said = solved(source, homes)
    except tc.InputError as error:
        answer, said = None, str(error)
    changed = [*renamed.values(), *[renamed.get("status", "status")] * changes_words]
    assert answer == expected(town) or any(f"'{name}'" in said for name in changed), said
