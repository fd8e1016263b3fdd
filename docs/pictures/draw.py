"""Redraw the manual's pictures (`make pictures`), from shipped or generated data."""

import io
import random
from pathlib import Path

import networkx as nx

import treecenter as tc
from treecenter._cli.demo import feeder
from treecenter._show.pictures.figures import encoded, in_panels
from treecenter._solve.questions import solved

HERE = Path(__file__).parent


def made_up_phylogeny(tips: int) -> str:
    rng = random.Random(4)
    clades = [f"taxon_{i + 1}" for i in range(tips)]
    while len(clades) > 1:
        i = rng.randrange(len(clades) - 1)
        pair = ",".join(f"{clade}:{0.02 + rng.expovariate(8):.3f}" for clade in clades[i : i + 2])
        clades[i : i + 2] = [f"({pair})"]
    return clades[0] + ";"


if __name__ == "__main__":
    cables = feeder()
    phylogeny = tc.load(io.StringIO(made_up_phylogeny(24)), tips=True)
    graph = tc.load(nx.barabasi_albert_graph(200, 1, seed=1))
    pictures = {
        "feeder": [(cables, tc.path_center(cables)), (cables, tc.k_center(cables, 4))],
        "tradeoff": [(cables, tc.tradeoff(cables, sites=8))],
        "midpoint": [(phylogeny, tc.absolute_center(phylogeny))],
        "graph": [(graph, tc.path_center(graph))],
    }
    for name, answers in pictures.items():
        figure = in_panels([[solved(tree, result)] for tree, result in answers])
        (HERE / f"{name}.png").write_bytes(encoded(figure, ".png"))
