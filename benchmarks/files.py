"""Files and graph objects, mostly as whole processes."""

import json
import shutil
import subprocess
import tempfile
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
from measure import agree, duration, faster, in_turns, note, process, row, timed, verdict, within
from shapes import edges, newick

import treecenter as tc

PEERS = Path(__file__).with_name("peers.py")
ours = partial(process, "-m", "treecenter")


def write_csv(path: Path, source: np.ndarray, target: np.ndarray, length: np.ndarray) -> Path:
    columns = {"source": source, "target": target, "length": length.round(3)}
    pd.DataFrame(columns).to_csv(path, index=False)
    return path


def tables() -> None:
    source, target, length = edges("random", 10**6 + 1)
    with tempfile.TemporaryDirectory() as folder:
        for kind, name in (
            ("integer", lambda ids: ids),
            ("text", lambda ids: np.char.add("bus", ids.astype(str))),
        ):
            path = write_csv(Path(folder, "edges.csv"), name(source), name(target), length)
            mine, peer = ours("center", path, "--json"), process(PEERS, "pandas", path)
            vertex, radius = peer.answer.decode().split()
            agree(json.loads(mine.answer)["radius"], float(radius), kind)
            agree(vertex in json.loads(mine.answer)["vertices"], True, kind)
            faster(
                "CSV to center, whole process",
                f"{kind} labels",
                mine.seconds,
                "pandas and SciPy",
                peer.seconds,
                3,
            )

        path = write_csv(Path(folder, "small.csv"), *edges("random", 61))
        mine, peer = in_turns(
            partial(ours, "center", path, repeats=1),
            partial(process, "-c", "import numpy", repeats=1),
            rounds=20,
        )
        within(
            "CSV to center, whole process",
            "60 rows",
            mine.seconds,
            "`import numpy`",
            peer.seconds,
            3,
        )


def graphs() -> None:
    source, target, _ = edges("random", 10**6)
    graph = nx.Graph(zip(source.tolist(), target.tolist(), strict=True))
    mine, peer = (
        timed(lambda: tc.jordan_center(tc.load(graph)), 3),
        timed(lambda: nx.tree.center(graph), 3),
    )
    agree(set(mine.answer.vertices), set(peer.answer), "the NetworkX graph")
    faster("`jordan_center(load(G))`", "random", mine.seconds, "`nx.tree.center`", peer.seconds, 3)


def rerooting() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path, outputs = Path(folder, "in.nwk"), [Path(folder, f"{name}.nwk") for name in "ab"]
        path.write_text(newick(200_000))
        mine, peer = (
            ours("reroot", path, "-o", outputs[0]),
            process(PEERS, "skbio", path, outputs[1], repeats=2),
        )
        heights = [float(tc.eccentricity(tc.load(output))[0]) for output in outputs]
        agree(*heights, "the height")
        faster(
            "`reroot`, whole process",
            "200,000 tips",
            mine.seconds,
            "scikit-bio",
            peer.seconds,
            10,
            25,
        )


def rerooting_in_r() -> None:
    """phangorn spends most of its time on writing, so that is shown apart."""
    probe = ["Rscript", "-e", "library(phangorn)"]
    if not shutil.which("Rscript") or subprocess.run(probe, capture_output=True).returncode:
        note("`reroot` against phangorn", "skipped: R or phangorn is not installed")
        return
    with tempfile.TemporaryDirectory() as folder:
        path, mine, theirs = (Path(folder, f"{name}.nwk") for name in ("in", "a", "b"))
        path.write_text(newick(200_000))
        seconds = ours("reroot", path, "-o", mine).seconds
        script = "a <- commandArgs(TRUE); t <- phangorn::midpoint(ape::read.tree(a[1]))"
        for peer, rest in (("phangorn", "; ape::write.tree(t, a[2])"), ("phangorn, unwritten", "")):
            command = ["Rscript", "-e", script + rest, path, theirs]
            run = timed(partial(subprocess.run, command, check=True, capture_output=True), 2)
            faster("`reroot`, whole process", "200,000 tips", seconds, peer, run.seconds)
        heights = [float(tc.eccentricity(tc.load(output))[0]) for output in (mine, theirs)]
        agree(*heights, "the height", 1e-8)


def forests() -> None:
    """Reading the file is in our time; making the graphs is not in the peer's."""
    trees, size = 10**5, 20
    random = np.random.default_rng(0)
    first = size * np.arange(trees)[:, None]
    child, parent = (
        first + np.arange(1, size),
        first + random.integers(0, np.arange(1, size), (trees, size - 1)),
    )
    order = random.permutation(child.size)
    with tempfile.TemporaryDirectory() as folder:
        columns = child.ravel()[order], parent.ravel()[order], random.uniform(0.1, 10, child.size)
        path = write_csv(Path(folder, "forest.csv"), *columns)
        mine = timed(lambda: tc.solve_each(tc.load_forest(path), tc.center), 3)
        hops = [set(map(int, tc.jordan_center(tree).vertices)) for tree in tc.load_forest(path)]
    made = [
        nx.Graph(zip(u, v, strict=True))
        for u, v in zip(child.tolist(), parent.tolist(), strict=True)
    ]
    peer = timed(lambda: [nx.tree.center(graph) for graph in made], 3)
    agree(hops == [set(center) for center in peer.answer], True, "the forest")
    each, theirs = mine.seconds / trees, peer.seconds / trees
    goals = f"{duration(25e-6)} {verdict(each <= 25e-6)}; 1x {verdict(each < theirs)}"
    row(
        "CSV to `center`, for each tree",
        "100,000 trees of 20",
        each,
        "`nx.tree.center`",
        theirs,
        f"{theirs / each:.2f}x faster",
        goals,
    )


def jobs() -> None:
    with tempfile.TemporaryDirectory() as folder:
        texts = [newick(50_000, seed) for seed in range(10)]
        for i in range(200):
            Path(folder, f"{i:03}.nwk").write_text(texts[i % 10])
        two, one = (ours("center", folder, "--json", "--jobs", n, repeats=3) for n in (2, 1))
    agree(two.answer == one.answer and one.answer.count(b"\n"), 200, "--jobs")
    faster(
        "`center --jobs 2`", "200 files of 50,000 tips", two.seconds, "`--jobs 1`", one.seconds, 1.6
    )
