"""Sites that fill up: the published p-median problems, and Porto Alegre."""

import warnings
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import peers
from cities import porto_alegre, roads
from measure import duration, faster, memory, note, peak_memory, timed, verdict

import treecenter as tc

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


class Published(NamedTuple):
    name: str
    costs: np.ndarray  # Their totals do not count the demand, so each row is divided by it.
    demand: np.ndarray
    k: int
    capacity: float
    total: float

    def solve(self) -> tc.Medians:
        with warnings.catch_warnings(action="ignore", category=tc.UnprovenWarning):
            matrix = tc.CostMatrix(self.costs, demand=self.demand)
            return tc.k_median(matrix, self.k, capacity=self.capacity)


def _published(family: str) -> Iterator[Published]:
    points = pd.read_csv(DATA / "matrices" / "capacitated.points.csv")
    for name, *asked in pd.read_csv(DATA / "matrices" / "capacitated.optima.csv").to_numpy():
        if name.startswith(family):
            own = points[points.name == name]
            xy, demand = own[["x", "y"]].to_numpy(float), own.demand.to_numpy(float)
            distance = np.linalg.norm(xy[:, None] - xy, axis=2)
            distance = np.floor(distance) if family == "pmedcap" else distance
            yield Published(name, distance / demand[:, None], demand, *asked)


def pmedcap() -> None:
    """Both have 60 s for each problem."""
    if not DATA.is_dir():
        return note("pmedcap", f"skipped: {DATA} is absent")
    ours, theirs, reached, unproven, peer_reached = [], 0.0, 0, [], 0
    for problem in _published("pmedcap"):
        seconds, found = timed(problem.solve, 1)
        ours.append(seconds)
        reached += round(found.total) == problem.total
        if not found.optimal:
            unproven.append(f"{problem.name} has a gap of {1 - found.bound / found.total:.1%}")
        seconds, total = timed(partial(peers.spopt_capacitated, *problem[1:5], 60), 1)
        theirs += seconds
        peer_reached += round(total) == problem.total
    faster("`k_median` with capacities", "20 pmedcap problems", sum(ours), "spopt", theirs, 3)
    words = (
        f"{reached} optima reached (spopt: {peer_reached}) and {20 - len(unproven)} proven, in a "
        f"median of {duration(np.median(ours))}; {'; '.join(unproven)}; "
        f"{verdict(reached == 20 and len(unproven) <= 2)}"
    )
    note("pmedcap", words)


def sjc() -> None:
    if not DATA.is_dir():
        return note("SJC", f"skipped: {DATA} is absent")
    for problem in _published("SJC"):
        seconds, found = timed(problem.solve, 1)
        above = max(found.total / problem.total - 1, 0)
        words = f"{above:.3%} above the optimum in {duration(seconds)}, stopped by {found.stopped}"
        note(problem.name, f"{words}; 0.5% {verdict(above <= 0.005)}")


def full_sites() -> None:
    """The other questions, on the largest of those problems; and too many pairs for a table."""
    if not DATA.is_dir():
        return note("Other questions with capacities", f"skipped: {DATA} is absent")
    _, costs, demand, k, capacity, _ = next(_published("SJC4a"))
    distance, people = costs * demand[:, None], dict(enumerate(demand))
    alike = tc.load_matrix(distance, demand=people, equal_demand=True)
    weighted, network = tc.CostMatrix(distance, demand=demand), tc.Network.from_edges(*roads(10**5))
    questions = {
        f"`k_center`, k = {k}, SJC4a": lambda: tc.k_center(alike, k, capacity=capacity),
        "`cover` within 400, SJC4a": lambda: tc.cover(alike, 400, capacity=capacity),
        f"`max_cover`, k = {k}, within 220, SJC4a": lambda: tc.max_cover(
            weighted, k, 220, capacity=capacity
        ),
        "`k_median`, k = 10, roads of 10^5": lambda: tc.k_median(network, 10, capacity=10_500),
    }
    for work, solve in questions.items():
        with warnings.catch_warnings(action="ignore", category=tc.UnprovenWarning):
            seconds, found = timed(solve, 1)
        value = next(
            getattr(found, key) for key in ("covered", "total", "radius") if hasattr(found, key)
        )
        value = len(found.vertices) if work.startswith("`cover`") else value
        gap = abs(value - found.bound) / max(value, found.bound)
        words = f"{value:.6g}, with a gap of {gap:.2%} in {duration(seconds)}"
        note(work, f"{words}, stopped by {found.stopped}")


def _finer(times: int) -> tuple[tc.Network, pd.DataFrame]:
    """The extract's streets, with so many times the customers and candidates, near its cells."""
    random, cells = np.random.default_rng(0), pd.read_csv(DATA / "roads" / "poa.cells.csv")

    def near(rows: int, weights: pd.Series | None) -> pd.DataFrame:
        own = cells.sample(rows, replace=True, weights=weights, random_state=random)
        places = own[["lon", "lat"]] + random.uniform(-0.0015, 0.0015, (rows, 2))
        return places.assign(population=own.population).reset_index(drop=True)

    homes = near(1090 * times, cells.population > 0)
    homes["population"] *= cells.population.sum() / homes.population.sum()
    network = tc.load_network(DATA / "roads" / "poa.osm.pbf", vertices=homes, demand="population")
    return network, near(117 * times, None)[["lon", "lat"]]


def print_city(times: int, k: int) -> None:
    """Prints the seconds, the gap and what ended the search."""
    warnings.simplefilter("ignore")
    if times == 1:
        network = porto_alegre(vertices=DATA / "roads" / "poa.people.csv")
        candidates = DATA / "roads" / "poa.candidates.csv"
    else:
        network, candidates = _finer(times)
    capacity = 72_000 * 12 / k
    seconds, found = timed(lambda: tc.k_median(network, k, candidates, capacity=capacity), 1)
    loads = found.assignment.load.values()
    assert round(sum(loads)) == 812_935 and 0.99 * capacity < max(loads) <= capacity * (1 + 1e-9)
    print(seconds, 1 - found.bound / found.total, found.stopped)


def full_city() -> None:
    if not DATA.is_dir():
        return note("Porto Alegre with capacities", f"skipped: {DATA} is absent")
    for times, k in ((1, 12), (10, 12), (10, 120)):
        run, peak = peak_memory(f"import capacities; capacities.print_city({times}, {k})")
        seconds, gap, stopped = float(run.answer[0]), float(run.answer[1]), run.answer[2]
        goal = f"2% {verdict(gap <= 0.02)}" if times == 1 else f"60 s {verdict(seconds <= 60)}"
        case = f"Porto Alegre, {1090 * times:,} customers, {117 * times:,} candidates"
        more = f"; a gap of {gap:.2%}, stopped by {stopped}; {goal}"
        memory(f"`k_median` with capacities, k = {k}", case, seconds, peak, 2, more)
