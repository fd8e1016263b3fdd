"""Redraw the manual's pictures (`make pictures`), from shipped or generated data."""

import io
import random
import shutil
import tempfile
from pathlib import Path

import networkx as nx
from pandapower.networks import mv_oberrhein
from playwright.sync_api import sync_playwright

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


def draw_page() -> None:
    grid = tc.load_network(mv_oberrhein())
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as driver:
        path = Path(folder, "page.html")
        tc.write(grid, tc.tradeoff(grid, 8, "total"), path)
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1200, "height": 720})
        page.goto(path.as_uri())
        page.wait_for_function("window.Bokeh?.documents[0]?.is_idle")
        page.screenshot(path=HERE / "page.png")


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
    draw_page()
