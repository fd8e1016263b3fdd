"""The road: the path 1-2-3-4-5 with lengths 100, 100, 100 and 900, in several containers."""

import networkx as nx
from layers import layer, lines

X = {1: 0, 2: 100, 3: 200, 4: 300, 5: 1200}
EDGES = [(v, v + 1) for v in range(1, 5)]
ROAD = "from,to,length / " + " / ".join(f"{u},{v},{X[v] - X[u]}" for u, v in EDGES)


def road_graph(**own):
    graph = nx.Graph(**own)
    graph.add_nodes_from((v, {"x": x, "y": 0}) for v, x in X.items())
    graph.add_edges_from((u, v, {"length": X[v] - X[u]}) for u, v in EDGES)
    return graph


def road_graphml(folder, **own):
    nx.write_graphml(road_graph(**own), folder / "road.graphml")
    return folder / "road.graphml"


def road_layer(path, ends=("from_node", "to_node"), more=()):
    """`more` are further lines, each as its two ids and its course."""
    rows = [*((u, v, f"{X[u]} 0, {X[v]} 0") for u, v in EDGES), *more]
    columns = {name: [row[i] for row in rows] for i, name in enumerate(ends)}
    return layer(path, lines(*(row[2] for row in rows)), **columns)
