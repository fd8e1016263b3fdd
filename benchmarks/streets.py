"""One-way streets, and OpenStreetMap extracts."""

import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
import osmium
from measure import agree, faster, in_turns, memory, note, peak_memory, timed, within
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from shapes import roads

import treecenter as tc

ROOT = Path(__file__).resolve().parents[1]
POA = ROOT.parent / "shared" / "data" / "roads" / "poa.osm.pbf"
_BENDS, _BLOCKS = 4, 4  # between two junctions, and in a way


def extract() -> None:
    """OSMnx is given XML with only the ways that it wants. Writing that is not timed."""
    if not POA.is_file():
        return note("an extract", f"skipped: {POA} is absent")
    import osmnx

    sys.path.append(str(ROOT / "tests"))
    from extracts import highways, write_for_osmnx

    with tempfile.TemporaryDirectory() as folder:
        xml = write_for_osmnx(list(highways(POA)), Path(folder, "drive.osm"))
        ours, peer = in_turns(
            partial(timed, partial(tc.load_network, POA), 3),
            partial(timed, partial(osmnx.graph_from_xml, xml), 1),
            rounds=3,
        )
    faster("an extract to a network", POA.name, ours.seconds, "OSMnx", peer.seconds, 10)


def write_town(nodes: int, path: Path) -> None:
    """A grid of bent streets with about so many nodes. Every third street is one-way."""
    side, step = round((nodes / (1 + 2 * _BENDS)) ** 0.5), _BENDS + 1
    width, random = (side - 1) * step + 1, np.random.default_rng(0)
    text = path.with_suffix(".opl")
    with text.open("w") as file:
        for y in range(width):
            xs = np.arange(0, width, step if y % step else 1)
            lon, lat = 2e-4 * (np.array([xs, 0 * xs + y]) + random.random((2, len(xs))) / 2)
            rows = zip((y * width + xs + 1).tolist(), lon.tolist(), lat.tolist(), strict=True)
            file.writelines(f"n{id} x{x:.7f} y{y:.7f}\n" for id, x, y in rows)
        ids = iter(range(1, nodes))
        for street in range(2 * side):
            along, across = (1, width) if street < side else (width, 1)
            own = np.arange(width) * along + street % side * step * across + 1
            oneway = ("no", "no", "yes", "no", "no", "-1")[street % 6]
            tags = f"highway=residential,name=Street{street},oneway={oneway},surface=asphalt"
            for first in range(0, width - 1, _BLOCKS * step):
                part = ",n".join(map(str, own[first : first + _BLOCKS * step + 1].tolist()))
                file.write(f"w{next(ids)} T{tags} Nn{part}\n")
    with osmium.SimpleWriter(path) as writer:
        osmium.apply(str(text), writer)


def load_town(path: str) -> None:
    """Prints the seconds, without imports."""
    import treecenter._read.osm.extract  # noqa: F401

    start = time.perf_counter()
    tc.load_network(path)
    print(time.perf_counter() - start)


def large_extract() -> None:
    seconds = []
    with tempfile.TemporaryDirectory() as folder:
        for nodes, repeats in ((500_000, 3), (5_000_000, 2)):
            write_town(nodes, path := Path(folder, f"{nodes}.osm.pbf"))
            code = f"import streets; streets.load_town({str(path)!r})"
            runs = [peak_memory(code) for _ in range(repeats)]
            seconds.append(min(float(run.answer[0]) for run, _ in runs))
    work, case = "an extract to a network", "5,000,000 nodes"
    memory(work, case, seconds[1], max(peak for _, peak in runs), 2)
    within(work, case, seconds[1], "a tenth of that", seconds[0], 12)


def one_way() -> None:
    """Every edge gets two arcs, of which one is up to twice as long."""
    source, target, length = roads(10**5)
    u, v = np.r_[source, target], np.r_[target, source]
    length = np.r_[length, length * (1 + np.random.default_rng(0).random(len(length)))]
    matrix = csr_array((length, (u, v)))
    peer = timed(partial(dijkstra, matrix, indices=0), 3)
    for solve, key, score in ((tc.center, "radius", np.max), (tc.median, "total", np.sum)):
        ours = timed(
            lambda solve=solve: solve(tc.Network.from_edges(u, v, length, directed=True)), 2
        )
        distance = dijkstra(matrix, indices=ours.answer.vertices[0])
        agree(getattr(ours.answer, key), score(distance), f"the {key}")
        work, case = f"`{solve.__name__}`, directed", "roads, 100,000"
        within(work, case, ours.seconds, "SciPy, one search", peer.seconds)
