"""One tree of a million vertices, in memory."""

import ctypes
import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import peers
from measure import agree, faster, timed, within
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from shapes import SHAPES, sample

import treecenter as tc
from treecenter._model.tree import open_tree
from treecenter._solve.trees.routes import central_path

N = 10**6


def building() -> None:
    """From arrays to a center, validation included."""
    for shape in SHAPES:
        s = sample(shape, N)
        ours = timed(lambda s=s: tc.center(tc.Tree.from_parents(s.parent, s.above)), 9)
        peer = timed(partial(peers.fastcore_center, np.arange(N), s.parent, s.above.astype("f4")))
        agree(ours.answer.radius, peer.answer[1], shape, 1e-3)  # The peer sums in float32.
        faster("parents to center", shape, ours.seconds, "navis-fastcore", peer.seconds, 5, 15)
    for shape in SHAPES:
        edges = sample(shape, N)[2:]
        ours = timed(lambda edges=edges: tc.center(tc.Tree.from_edges(*edges)), 9)
        peer = timed(partial(peers.scipy_center, *edges))
        agree(ours.answer.radius, peer.answer[1], shape)
        agree(peer.answer[0] in ours.answer.vertices, True, shape)
        faster("edges to center", shape, ours.seconds, "SciPy", peer.seconds, 10, 25)


def sweeps() -> None:
    """A built tree, against the bare loop in C over the same canonical array."""
    with tempfile.TemporaryDirectory() as folder:
        source = Path(__file__).with_name("height.c")
        subprocess.run(
            ["cc", "-O3", "-shared", "-fPIC", "-o", f"{folder}/h.so", source], check=True
        )
        root_height = ctypes.CDLL(f"{folder}/h.so").root_height
    for shape in SHAPES:
        tree = tc.Tree.from_edges(*sample(shape, N)[2:])
        c, labels = tree.canonical()
        parent = c - 1
        floor = timed(partial(root_height, ctypes.c_void_p(parent.ctypes.data), N), 25)
        agree(int(tc.assign(tree.replace(length=None), labels[:1]).radius), floor.answer, shape)
        jordan = timed(partial(tc.jordan_center, tree), 25)
        center = timed(partial(tc.center, tree), 25)
        route = timed(partial(central_path, open_tree(tree)[0]), 25)  # all but listing the labels
        within("`jordan_center`", shape, jordan.seconds, "height loop in C", floor.seconds, 2.5)
        within("`center`", shape, center.seconds, "height loop in C", floor.seconds, 2.5)
        within("`path_center`", shape, route.seconds, "our `center`", center.seconds, 4)


def questions(tree: tc.Tree) -> dict[str, Callable[[], object]]:
    random = np.random.default_rng(2)
    loaded = tree.replace(demand=random.uniform(0, 10, len(tree)))
    budget = tc.path_center(tree).length / 2
    radius = tc.k_center(tree, 100).radius
    sites = random.integers(0, len(tree), 100).tolist()
    calls: dict[str, Callable[[], object]] = {}
    for suffix, t in (("", tree), (" with demand", loaded)):
        for solver in (tc.center, tc.absolute_center, tc.path_center, tc.median, tc.path_median):
            calls[f"`{solver.__name__}`{suffix}"] = partial(solver, t)
        calls[f"`path_center` on a budget{suffix}"] = partial(tc.path_center, t, budget)
        calls[f"`k_center`, k = 100{suffix}"] = partial(tc.k_center, t, 100)
    return calls | {
        "`cover`": partial(tc.cover, tree, radius),
        "`diameter`": partial(tc.diameter, tree),
        "`eccentricity`": partial(tc.eccentricity, tree),
        "`assign`": partial(tc.assign, tree, sites),
    }


def solvers() -> None:
    """Every question, against the two sweeps alone. Each row is the shape with the worst ratio."""
    runs: dict[str, list[tuple[float, str, float, float]]] = {}
    for shape in SHAPES:
        source, target, length = sample(shape, N)[2:]
        graph = csr_array((length, (source, target)), shape=(N, N))
        peer = timed(partial(peers.two_sweeps, graph), 3).seconds
        for name, call in questions(tc.Tree.from_edges(source, target, length)).items():
            ours = timed(call, 3).seconds
            runs.setdefault(name, []).append((peer / ours, shape, ours, peer))
    for name, results in runs.items():
        _, shape, ours, peer = min(results)
        faster(name, f"worst of five: {shape}", ours, "SciPy, two sweeps", peer, 1)


def integer_program() -> None:
    n, k = 100, 5
    source, target, length = sample("random", n)[2:]
    distance = dijkstra(csr_array((length, (source, target)), shape=(n, n)), directed=False)
    ours = timed(lambda: tc.k_center(tc.Tree.from_edges(source, target, length), k))
    peers.spopt_radius(distance[:2, :2], 1)  # Imports are not timed.
    peer = timed(partial(peers.spopt_radius, distance, k), 1)
    agree(ours.answer.radius, peer.answer, "k_center")
    faster(f"`k_center`, k = {k}", f"{n} vertices", ours.seconds, "spopt `PCenter`", peer.seconds)
