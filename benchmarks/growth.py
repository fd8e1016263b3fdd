"""Every reader and solver at two sizes. Ten times the input should take about ten times as long."""

import gc
import json
import tempfile
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path

import geopandas
import networkx as nx
import numpy as np
import pandas as pd
import shapely
from arrays import questions
from measure import note, timed, verdict
from shapes import SHAPES, canonical_parents, edges, newick, roads

import treecenter as tc

SMALL = 10**4
# Leaving the caches costs up to a factor of three. Quadratic growth would show as 100.
MOST = 40

Calls = dict[str, Callable[[], object]]


def readers(n: int, folder: Path) -> Calls:
    source, target, length = edges("random", n)
    table = pd.DataFrame({"source": source, "target": target, "length": length})
    named = table.assign(
        source="v" + table.source.astype(str), target="v" + table.target.astype(str)
    )
    graph = nx.from_pandas_edgelist(named, edge_attr="length")
    table.to_csv(folder / "numbers.csv", index=False)
    named.to_csv(folder / "text.csv", index=False)
    named.to_csv(folder / "commas.csv", index=False, sep=";", decimal=",")
    named.to_parquet(folder / "a.parquet")
    named.to_excel(folder / "a.xlsx", index=False)
    nx.write_graphml(graph, folder / "a.graphml")
    nx.write_gml(graph, folder / "a.gml")
    (folder / "a.json").write_text(json.dumps(nx.node_link_data(graph)))
    (folder / "a.nwk").write_text(newick(n // 2))
    (folder / "a.nex").write_text(f"#NEXUS\nbegin trees; tree t = {newick(n // 2)} end;")
    parent = [-2, *canonical_parents("deep", n, np.random.default_rng(0))]
    (folder / "a.swc").write_text(
        "".join(f"{v + 1} 3 {v} 0 0 1 {parent[v] + 1}\n" for v in range(n))
    )
    nodes, links = "".join(f"{v} 0 1\n" for v in range(n)), table.to_csv(sep=" ", header=False)
    (folder / "a.inp").write_text(f"[JUNCTIONS]\n{nodes}[PIPES]\n{links}")
    side = int(n**0.5)  # A comb: each point is joined to the one below, or along the first row.
    x, y = np.divmod(np.arange(1, n), side)
    ends = np.stack((np.column_stack((x, y)), np.column_stack((x - (y == 0), y - (y > 0)))), axis=1)
    comb = geopandas.GeoDataFrame(geometry=shapely.linestrings(ends), crs=27700)
    for suffix in ("gpkg", "geojson"):
        comb.to_file(folder / f"a.{suffix}")
    homes = geopandas.GeoDataFrame(geometry=shapely.points(ends[:, 0] + 0.3), crs=27700)
    calls: Calls = {path.name: partial(tc.load, path) for path in sorted(folder.iterdir())}
    calls["points"] = partial(tc.load, comb, vertices=homes, attach="line")
    return calls | {
        "NetworkX": partial(tc.load, graph),
        "reroot": partial(tc.reroot, folder / "a.nwk"),
    }


def solvers(n: int, folder: Path) -> Calls:
    calls: Calls = {}
    for shape in SHAPES:
        tree = tc.Tree.from_edges(*edges(shape, n))
        radius = tc.k_center(tree, 10).radius / 2
        own = questions(tree) | {"`k_median`": partial(tc.k_median, tree, 10)}
        own["`max_cover`"] = partial(tc.max_cover, tree, 10, radius)
        calls |= {f"{name}, {shape}": call for name, call in own.items()}
    return calls


def searches(n: int, folder: Path) -> Calls:
    """With cycles, no linear time is claimed: the number of searches grows too."""
    calls: Calls = {}
    ring = np.arange(n), (np.arange(n) + 1) % n, np.random.default_rng(0).uniform(1, 2, n)
    for shape, links in (("roads", roads(n)), ("ring", ring)):
        network = tc.Network.from_edges(*links)
        for solve in (tc.center, tc.absolute_center, tc.diameter, tc.median, tc.eccentricity):
            calls[f"`{solve.__name__}`, {shape}"] = partial(solve, network)
    return calls


def growth() -> None:
    for kind in (readers, solvers, searches):
        seconds = []
        for n, repeats in ((SMALL, 3), (10 * SMALL, 1)):
            with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
                calls = kind(n, Path(folder))
                gc.freeze()  # The inputs are not for each run's collections to walk.
                seconds.append({name: timed(calls[name], repeats).seconds for name in calls})
        ratios = sorted(
            ((seconds[1][name] / seconds[0][name], name) for name in calls), reverse=True
        )
        steepest = "; ".join(f"{name} {ratio:.0f}x" for ratio, name in ratios[:5])
        words = f"a median of {ratios[len(ratios) // 2][0]:.0f}x, and at most {steepest}"
        if kind is not searches:
            words += f"; {MOST}x {verdict(ratios[0][0] <= MOST)}"
        note(f"{len(ratios)} {kind.__name__}, 10^4 to 10^5", words)
