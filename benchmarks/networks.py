"""Networks with cycles. The real ones are read from ../shared/data, where that is present."""

import warnings
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import peers
from measure import agree, faster, note, timed, verdict, within
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from shapes import roads

import treecenter as tc

DATA = Path(__file__).resolve().parents[2] / "shared" / "data" / "networks"


def has_data() -> bool:
    if not DATA.is_dir():
        note("real networks", f"skipped: {DATA} is absent")
    return DATA.is_dir()


def water() -> None:
    if not has_data():
        return
    import igraph

    table = pd.read_csv(DATA / "water_net6.edges.csv")
    graph = nx.from_pandas_edgelist(table, edge_attr="length")
    ours = timed(partial(nx.center, graph, weight="length", backend="treecenter"), 9)
    peer = timed(partial(nx.center, graph, weight="length"), 1)
    agree(ours.answer, peer.answer, "the center")
    faster("`nx.center`, our backend", "water_net6", ours.seconds, "NetworkX", peer.seconds, 500)

    other, columns = igraph.Graph.from_networkx(graph), [table[name].to_numpy() for name in table]
    ours = timed(lambda: tc.center(tc.Network.from_edges(*columns)).radius, 9)
    peer = timed(partial(other.radius, weights="length"), 2)
    agree(ours.answer, peer.answer, "the radius")
    faster("edges to center", "water_net6", ours.seconds, "igraph `radius`", peer.seconds, 100)


def one_site() -> None:
    """Each run has a fresh network, so laying it out for searches is in our time."""
    for solve, n, target in ((tc.center, 10**6, 10), (tc.median, 10**5, 200)):
        source, ends, length = roads(n)
        matrix = csr_array((np.r_[length, length], (np.r_[source, ends], np.r_[ends, source])))
        peer = timed(partial(dijkstra, matrix, indices=0), 3)
        fresh = [tc.Network.from_edges(source, ends, length) for _ in range(2)]
        ours = timed(lambda solve=solve, fresh=fresh: solve(fresh.pop()), 2)
        distance = dijkstra(matrix, indices=ours.answer.vertices[0])
        if solve is tc.center:
            agree(ours.answer.radius, distance.max(), "the radius")
        else:
            agree(ours.answer.total, distance.sum(), "the total")
        work, case = f"`{solve.__name__}`", f"roads, {n:,}"
        within(work, case, ours.seconds, "SciPy, one search", peer.seconds, target)


def orlib_programs() -> None:
    if not has_data():
        return
    peers.spopt_radius(np.ones((2, 2)), 1)  # Imports are not timed.
    for name, solve, key in (("pmed1", tc.k_center, "radius"), ("pmed6", tc.k_median, "total")):
        u, v, length = pd.read_csv(DATA / "orlib" / f"{name}.csv.gz").to_numpy().T
        n = max(u.max(), v.max())
        distance = dijkstra(csr_array((length, (u - 1, v - 1)), shape=(n, n)), directed=False)
        network = partial(tc.Network.from_edges, u, v, length)
        ours = timed(lambda solve=solve, network=network: solve(network(), 5), 3)
        if key == "radius":
            peer = timed(partial(peers.spopt_radius, distance, 5), 1)
        else:
            peer = timed(partial(peers.spopt_total, distance, np.ones(n), 5), 1)
        agree(getattr(ours.answer, key), peer.answer, name)
        faster(f"`{solve.__name__}`, k = 5", name, ours.seconds, "spopt", peer.seconds, 50)


def orlib() -> None:
    """All 40 graphs of OR-Library, within the default time limit."""
    if not has_data():
        return
    optima = pd.read_csv(DATA / "orlib" / "optima.csv")
    for solve, key, wanted in ((tc.k_center, "radius", 40), (tc.k_median, "total", 36)):
        reached, proven, seconds = 0, 0, []
        for case in optima.itertuples():
            network = tc.Network.from_edges(
                *pd.read_csv(DATA / "orlib" / f"{case.name}.csv.gz").to_numpy().T
            )
            with warnings.catch_warnings(action="ignore", category=tc.UnprovenWarning):
                run = timed(partial(solve, network, case.k), 1)
            agree(run.answer.bound <= getattr(case, key), True, f"the bound of {case.name}")
            reached += getattr(run.answer, key) == getattr(case, key)
            proven += run.answer.optimal
            seconds.append(run.seconds)
        words = f"{reached} reached and {proven} proven; in all {sum(seconds):.0f} s"
        words += f", at most {max(seconds):.0f} s; {verdict(reached == 40 and proven >= wanted)}"
        note(f"`{solve.__name__}`, OR-Library's 40", words)


def water_sites() -> None:
    if not has_data():
        return
    edges, vertices = (DATA / f"water_net6.{name}.csv" for name in ("edges", "vertices"))
    loaded = tc.load_network(edges, vertices=vertices)
    for case, network in (("with demand", loaded), ("plain", loaded.replace(demand=None))):
        for solve, key in ((tc.k_center, "radius"), (tc.k_median, "total")):
            for k in (5, 20):
                with warnings.catch_warnings(action="ignore", category=tc.UnprovenWarning):
                    run = timed(partial(solve, network, k), 1)
                gap = 1 - run.answer.bound / getattr(run.answer, key)
                words = f"a gap of {gap:.3%} in {run.seconds:.1f} s; 0.5% {verdict(gap <= 0.005)}"
                note(f"`{solve.__name__}`, k = {k}, water_net6 {case}", words)
