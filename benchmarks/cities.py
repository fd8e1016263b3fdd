"""A whole city or region: many searches at once, and the gaps of several sites."""

import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
import time
import warnings
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np
from measure import agree, faster, memory, note, peak_memory, timed, verdict
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from shapes import roads

import treecenter as tc

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT.parent / "shared" / "data" / "roads"
BEFORE_SWEEPS = "0e3f4e2"  # a release that makes every search on its own
SIDE, PART = 5000, 100  # The peers find so many of the matrix's columns, and are scaled up.


def drawn(n: int, count: int, seed: int) -> np.ndarray:
    return np.random.default_rng(seed).choice(n, count, replace=False)


def vectorized() -> None:
    """The sweep's inner loop must take the minimum of several floats in one instruction."""
    from treecenter._kernels.networks import sweeps

    if platform.machine() != "x86_64" or not shutil.which("objdump"):
        note("the sweep's assembly", "skipped: it needs x86-64 and objdump")
        return
    listing = subprocess.run(["objdump", "-d", sweeps.__file__], capture_output=True, text=True)
    for clone, packed in (("avx2", r"vminpd .*%ymm"), ("default", r"\sminpd ")):
        body = re.search(rf"_sweep_down\.{clone}[.\d]*>:\n(.*?)\n\n", listing.stdout, re.S)
        found = len(re.findall(packed, body[1])) if body else 0
        note(f"the sweep's assembly, {clone}", f"{found} packed minima; {verdict(found > 0)}")


def pandana_matrix() -> None:
    """Prints the seconds, and the sum of the part. Pandana writes to standard output as well."""
    import pandana
    import pandas as pd

    source, target, length = map(pd.Series, roads(10**5))
    sites, customers, zeros = drawn(10**5, SIDE, 1), drawn(10**5, SIDE, 2), pd.Series([0.0] * 10**5)
    built = timed(partial(pandana.Network, zeros, zeros, source, target, length.to_frame("m")), 1)
    pairs = np.repeat(sites[:PART], SIDE), np.tile(customers, PART)
    part = timed(partial(built.answer.shortest_path_lengths, *pairs), 1)
    print("\n", built.seconds + part.seconds * SIDE / PART, sum(part.answer), flush=True)


def large_matrix() -> None:
    source, target, length = roads(10**5)
    sites, customers = drawn(10**5, SIDE, 1), drawn(10**5, SIDE, 2)
    ours = timed(
        lambda: tc.cost_matrix(tc.Network.from_edges(source, target, length), sites, customers), 3
    )
    part = ours.answer.to_numpy()[:, :PART]
    graph = csr_array((np.r_[length, length], (np.r_[source, target], np.r_[target, source])))
    peer = timed(lambda: dijkstra(graph, indices=sites[:PART])[:, customers], 2)
    agree(np.allclose(part, peer.answer.T, 1e-12, 0), True, "the matrix")
    work, case = "edges to `cost_matrix`, 5,000 by 5,000", "roads, 100,000"
    faster(work, case, ours.seconds, "SciPy's Dijkstra", peer.seconds * SIDE / PART, 40)
    seconds, total = map(
        float, peak_memory("import cities; cities.pandana_matrix()")[0].answer[-2:]
    )
    agree(float(part.sum()), total, "the matrix", 2e-3)  # Pandana cuts lengths to thousandths.
    faster(work, case, ours.seconds, "pandana", seconds, 40)


def print_eccentricity() -> None:
    network = tc.Network.from_edges(*roads(10**6))
    run = timed(partial(tc.eccentricity, network), 1)
    print(run.seconds, run.answer.sum())


def eccentricity() -> None:
    """The earlier release is built from the history, which takes a minute."""
    archive = subprocess.run(["git", "archive", BEFORE_SWEEPS], cwd=ROOT, capture_output=True)
    if archive.returncode:
        note("`eccentricity`", f"skipped: this clone lacks commit {BEFORE_SWEEPS}")
        return
    code = "import cities; cities.print_eccentricity()"
    with tempfile.TemporaryDirectory() as source, tempfile.TemporaryDirectory() as site:
        subprocess.run(["tar", "-x", "-C", source], input=archive.stdout, check=True)
        install = "install", "--quiet", "--no-build-isolation", "--no-deps", "--target", site
        subprocess.run([sys.executable, "-m", "pip", *install, source], check=True)
        with patch.dict(os.environ, PYTHONPATH=site):
            before, their_sum = map(float, peak_memory(code)[0].answer)
    now, our_sum = map(float, peak_memory(code)[0].answer)
    agree(our_sum, their_sum, "the eccentricities")
    faster("`eccentricity`", "roads, 1,000,000", now, f"commit {BEFORE_SWEEPS}", before, 5)


def grid(side: int) -> tc.Network:
    at = np.arange(side * side).reshape(side, side)
    return tc.Network.from_edges(
        np.r_[at[:, :-1].flat, at[:-1].flat], np.r_[at[:, 1:].flat, at[1:].flat]
    )


def porto_alegre(**options: Path) -> tc.Network:
    return tc.load_network(DATA / "poa.arcs.csv.gz", length="seconds", directed=True, **options)


NETWORKS = {
    "Sydney": lambda: tc.load_network(DATA / "sydney.edges.csv.gz"),
    "Porto Alegre": porto_alegre,
    "Porto Alegre's people": lambda: porto_alegre(vertices=DATA / "poa.people.csv"),
    "roads, 100,000": lambda: tc.Network.from_edges(*roads(10**5)),
    "roads, 1,000,000, with 100,000 customers": lambda: tc.Network.from_edges(
        *roads(10**6), demand=dict.fromkeys(drawn(10**6, 10**5, 1).tolist(), 1)
    ),
    "a grid of 316 by 316": lambda: grid(316),
}


def print_gap(
    case: str, question: str, given: tuple[float | str, ...], candidates: int | None
) -> None:
    """Prints the seconds, the gap, what ended the search, and what the sites achieve.

    Of a trade-off, it prints the point with the widest gap.
    """
    warnings.simplefilter("ignore")
    network = NETWORKS[case]()
    allowed = candidates and drawn(len(network), candidates, 2)
    start = time.perf_counter()
    result = getattr(tc, question)(network, *given, candidates=allowed)
    seconds, value = time.perf_counter() - start, getattr(result, result.__match_args__[1])
    more = f"; {result.share:.0%} covered" if question == "max_cover" else ""
    if question == "cover":
        value = len(result.vertices)
        more = f"; {value} sites"
    gaps = np.atleast_1d(abs(np.subtract(value, result.bound)) / np.maximum(value, result.bound))
    print(seconds, gaps.max(), np.atleast_1d(result.stopped)[gaps.argmax()] + more)


def gap(
    case: str,
    question: str,
    *given: float | str,
    target: float | None = None,
    candidates: int | None = None,
    gibibytes: float = 2,
) -> None:
    """With the default time limit, in a process of its own."""
    work = f"`{question}{given}`".replace(",)", ")")
    if not case.startswith(("roads", "a grid")) and not DATA.is_dir():
        note(f"{work}, {case}", f"skipped: {DATA} is absent")
        return
    run, peak = peak_memory(f"import cities; cities.print_gap{case, question, given, candidates}")
    seconds, found = map(float, run.answer[:2])
    more = f"; a gap of {found:.3%}, ended by {' '.join(run.answer[2:])}"
    if target is not None:
        more += f"; {target:.1%} {verdict(found <= target)}"
    work += f", {candidates:,} candidates" if candidates else ""
    memory(work, case, seconds, peak, gibibytes, more)


def summed_gaps() -> None:
    """Each radius has about three quarters of the demand covered."""
    for case, radius in (("Sydney", 10), ("roads, 100,000", 90)):
        gap(case, "k_median", 10, target=0.01)
        gap(case, "k_median", 100, target=0.03)
        gap(case, "max_cover", 10, radius, target=0.03)
    gap("roads, 100,000", "max_cover", 10, 63)
    gap("roads, 100,000", "tradeoff", 8, "total")
    gap("roads, 100,000", "k_median", 10, candidates=126)
    region = "roads, 1,000,000, with 100,000 customers"
    gap(region, "k_median", 20, target=0.01, candidates=2000, gibibytes=4)
    for case, radius in (("Porto Alegre", 160), ("Porto Alegre's people", 150)):
        gap(case, "k_median", 10, target=0.001)
        gap(case, "max_cover", 10, radius, target=0.001)


def covering_gaps() -> None:
    for k, radius in ((10, 90), (100, 30)):
        gap("roads, 100,000", "k_center", k)
        gap("roads, 100,000", "cover", radius)
    gap("Porto Alegre", "k_center", 100)
    gap("a grid of 316 by 316", "k_center", 100)
    gap("a grid of 316 by 316", "cover", 20)
