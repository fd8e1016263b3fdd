"""Redraw the manual's pictures (`make pictures`), from shipped or generated data.

The city's needs the files that docs/performance.md lists, in ../shared/data.
"""

import io
import random
import shutil
import tempfile
import warnings
from pathlib import Path

import networkx as nx
from pandapower.networks import mv_oberrhein
from playwright.sync_api import sync_playwright

import treecenter as tc
from treecenter._cli.demo import feeder
from treecenter._show.pictures.figures import encoded, in_panels
from treecenter._solve.questions import solved

HERE = Path(__file__).resolve().parent
ROADS = HERE.parents[2] / "shared" / "data" / "roads"


def made_up_phylogeny(tips: int) -> str:
    rng = random.Random(4)
    clades = [f"taxon_{i + 1}" for i in range(tips)]
    while len(clades) > 1:
        i = rng.randrange(len(clades) - 1)
        pair = ",".join(f"{clade}:{0.02 + rng.expovariate(8):.3f}" for clade in clades[i : i + 2])
        clades[i : i + 2] = [f"({pair})"]
    return clades[0] + ";"


def draw_page(name: str, network: tc.Network, result: object) -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as driver:
        path = Path(folder, "page.html")
        tc.write(network, result, path)
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1200, "height": 760})
        page.goto(path.as_uri())
        page.wait_for_selector("body[data-ready]")
        page.screenshot(path=HERE / f"{name}.png")


def draw_city() -> None:
    people = {"vertices": ROADS / "poa.cells.gpkg", "demand": "population"}
    with warnings.catch_warnings(action="ignore", category=tc.InputWarning):
        city = tc.load_network(ROADS / "poa.osm.pbf", mode="walk", **people)
        plan = tc.max_cover(city, 10, "12min", existing=ROADS / "poa.clinics.csv")
    draw_page("city", city, plan)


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
    grid = tc.load_network(mv_oberrhein())
    draw_page("page", grid, tc.tradeoff(grid, 8, "total"))
    if ROADS.is_dir():
        draw_city()
