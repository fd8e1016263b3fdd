"""Routes: on a tree with a budget, and on networks with the default time limit."""

import json
import warnings
from functools import partial
from unittest.mock import patch

import cities
import networks
import numpy as np
from measure import agree, memory, note, peak_memory, timed, verdict, within
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from shapes import SHAPES, roads, sample

import treecenter as tc
from treecenter._solve.routes import tuning

LIMIT = 60
BUDGETS = (0.01, 0.1, 0.5, 0.9)  # shares of the length of the route without one
SOURCES, ENDS = 500, 20  # of the random shortest paths: so many ends for each source


def porto_alegre(directed: bool, equal_demand: bool) -> tc.Network:
    arcs, people = cities.DATA / "poa.arcs.csv.gz", cities.DATA / "poa.people.csv"
    return tc.load_network(
        arcs, length="length", vertices=people, directed=directed, equal_demand=equal_demand
    )


NETWORKS = cities.NETWORKS | {
    "water_net6": lambda: tc.load_network(networks.DATA / "water_net6.edges.csv"),
    "a grid of 30 by 30": lambda: cities.grid(30),
}


def route_budget() -> None:
    for shape in SHAPES:
        tree = tc.Tree.from_edges(*sample(shape, 10**6)[2:])
        free = timed(partial(tc.path_median, tree))
        runs = (timed(partial(tc.path_median, tree, s * free.answer.length), 3) for s in BUDGETS)
        slowest = max(run.seconds for run in runs)
        within("`path_median`, its slowest budget", shape, slowest, "no budget", free.seconds, 30)


def print_route(case: str, question: str) -> None:
    """Prints the seconds, the value, the bound, and what ended the search."""
    warnings.simplefilter("ignore")
    seconds, found = timed(partial(getattr(tc, question), NETWORKS[case]()), 1)
    print(seconds, getattr(found, found.__match_args__[2]), found.bound, found.stopped)


def route(case: str, question: str, proven_within: float | None = None) -> tuple[float, float]:
    """In a process of its own. Gives the value and the bound."""
    run, peak = peak_memory(f"import routes; routes.print_route{case, question}")
    (seconds, value, bound), stopped = map(float, run.answer[:3]), run.answer[3]
    more = f"; a gap of {1 - bound / value:.1%}, ended by {stopped}"
    if proven_within is None:
        more += f"; on time {verdict(seconds <= LIMIT)}"
    else:
        is_met = stopped == "proof" and seconds <= proven_within
        more += f"; proven within {proven_within} s {verdict(is_met)}"
    memory(f"`{question}`", case, seconds, peak, 2, more)
    return value, bound


def best_of_random_paths(n: int) -> float:
    """The least total, all by SciPy."""
    source, target, length = roads(n)
    graph = csr_array((np.r_[length, length], (np.r_[source, target], np.r_[target, source])))
    random, totals = np.random.default_rng(3), []
    for start in random.integers(n, size=SOURCES):
        before = dijkstra(graph, indices=start, return_predecessors=True)[1]
        for end in random.integers(n, size=ENDS):
            path = [end]
            while path[-1] != start:
                path.append(before[path[-1]])
            totals.append(dijkstra(graph, indices=path, min_only=True).sum())
    return min(totals)


def large_routes() -> None:
    case = "roads, 100,000"
    route(case, "path_center", LIMIT)
    (total, bound), drawn = route(case, "path_median"), best_of_random_paths(10**5)
    words = f"{1 - total / drawn:.1%} below the best of {SOURCES * ENDS:,} random shortest paths"
    note(f"`path_median`, {case}", f"{words}; {verdict(bound <= total < drawn)}")
    for question in ("path_center", "path_median"):
        route("a grid of 30 by 30", question)


def grouped_bound() -> None:
    """With as many groups as on roads of 100,000, but where the optimum is known."""
    network = tc.Network.from_edges(*roads(10**4))
    best = tc.path_median(network, time_limit=None)
    small = patch.multiple(tuning, MOST_COSTS=0, MOST_GROUPED_COSTS=tuning.MOST_GROUPED_COSTS // 10)
    with small, warnings.catch_warnings(action="ignore"):
        found = tc.path_median(network)
    above, below = found.total / best.total - 1, 1 - found.bound / best.total
    words = f"{above:.2%} above the proven optimum, with a bound {below:.1%} below it"
    note(
        "`path_median` on groups, roads, 10,000", f"{words}; {verdict(best.optimal and below > 0)}"
    )


def real_routes() -> None:
    if not networks.has_data():
        return
    route("water_net6", "path_center", 10)
    route("water_net6", "path_median", LIMIT)
    route("Sydney", "path_center", 10)
    route("Sydney", "path_median")
    expected = json.loads((cities.DATA / "expected.json").read_text())["routes"]
    for kind in ("directed", "undirected"):
        for solve, key in ((tc.path_center, "radius"), (tc.path_median, "total")):
            with warnings.catch_warnings(action="ignore"):
                network = porto_alegre(kind == "directed", equal_demand=key == "radius")
                seconds, found = timed(partial(solve, network, 12_000), 1)
                curve = timed(partial(tc.tradeoff, network, route=True, objective=key), 1)
            agree(getattr(found, key), expected[kind][f"{solve.__name__}_{key}"], kind)
            case, proven = f"Porto Alegre, {kind}", curve.answer.optimal
            words = f"{seconds:.2f} s; proven {verdict(found.optimal)}"
            note(f"`{solve.__name__}`, 12 km, {case}", words)
            words = f"{curve.seconds:.1f} s; {sum(proven)} of {len(proven)} points proven"
            note(f"`tradeoff` of the route's {key}, {case}", words)
