"""The k-median and maximal cover on trees."""

import json
import re
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import peers
from measure import agree, faster, memory, peak_memory, process, timed, within
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from shapes import SHAPES, edges, newick

import treecenter as tc


def loaded(shape: str, n: int) -> tc.Tree:
    demand = np.random.default_rng(2).uniform(0, 10, n)
    return tc.Tree.from_edges(*edges(shape, n)).replace(demand=demand)


def representatives() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "tips.nwk")
        path.write_text(newick(5000))
        flags = "-k", 10, "--tips", "--tip-sites", "--json"
        ours = process("-m", "treecenter", "k-median", path, *flags)
        peer = process(peers.__file__, "parnas", "-t", path, "-n", 10, repeats=1)
        chosen = re.findall(r"^t\d+$", peer.answer.decode(), re.MULTILINE)
        total = tc.assign(tc.load(path, tips=True), chosen).total
    agree(json.loads(ours.answer)["total"], total, "the representatives")
    work = "`k-median -k 10`, whole process"
    faster(work, "5,000 tips", ours.seconds, "PARNAS", peer.seconds, 100)


def summed_programs() -> None:
    peers.spopt_total(np.ones((2, 2)), np.ones(2), 1)  # Imports are not timed.
    for name, n, radius in (("k_median", 200, None), ("max_cover", 1000, 20.0)):
        source, target, length = edges("random", n)
        demand = np.random.default_rng(2).uniform(0, 10, n)
        distance = dijkstra(csr_array((length, (source, target)), shape=(n, n)), directed=False)
        tree = tc.Tree.from_edges(source, target, length, demand=dict(enumerate(demand)))
        if radius is None:
            ours = timed(lambda tree=tree: tc.k_median(tree, 10).total)
            peer = timed(partial(peers.spopt_total, distance, demand, 10), 1)
        else:
            ours = timed(lambda tree=tree, radius=radius: tc.max_cover(tree, 10, radius).covered)
            peer = timed(partial(peers.spopt_covered, distance, demand, 10, radius), 1)
        agree(ours.answer, peer.answer, name)
        faster(f"`{name}`, k = 10", f"{n:,} vertices", ours.seconds, "spopt", peer.seconds, 100)


def summed() -> None:
    """The radius of `max_cover` is half of what would cover everyone."""
    for shape in SHAPES:
        tree = loaded(shape, 10**5)
        for k in (10, 100):
            radius = tc.k_center(tree.replace(demand=None), k).radius / 2
            floor = timed(partial(tc.k_center, tree, k)).seconds
            median = timed(partial(tc.k_median, tree, k), 2).seconds
            cover = timed(partial(tc.max_cover, tree, k, radius), 2).seconds
            case = f"{shape}, 10^5"
            within(f"`k_median`, k = {k}", case, median, "our `k_center`", floor, 200)
            within(f"`max_cover`, k = {k}", case, cover, "our `k_center`", floor)


def summed_memory() -> None:
    run, peak = peak_memory("import sites; sites.tc.k_median(sites.loaded('random', 10**6), 10)")
    memory("`k_median`, k = 10", "random, 10^6", run.seconds, peak, 2)
