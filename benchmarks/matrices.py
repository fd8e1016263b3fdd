"""Cost matrices. Our times include building the `CostMatrix`, as spopt's include its model."""

import time
import warnings
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd
import peers
from measure import agree, duration, faster, in_turns, note, timed, verdict

import treecenter as tc
from treecenter._solve.optimizer.best import Best

DATA = Path(__file__).resolve().parents[2] / "shared" / "data" / "matrices"


def san_francisco() -> None:
    if not DATA.is_dir():
        return note("San Francisco", f"skipped: {DATA} is absent")
    pairs = pd.read_csv(DATA / "sf.distances.csv", dtype={"DestinationName": str})
    distance = pairs.pivot(index="DestinationName", columns="name", values="distance").to_numpy()
    demand = pairs.groupby("DestinationName").demand.first().to_numpy()
    plain, weighted = (partial(tc.CostMatrix, distance, demand=own) for own in (None, demand))
    models = {
        "`k_median`, k = 4": (
            lambda: tc.k_median(weighted(), 4).total,
            partial(peers.spopt_total, distance, demand, 4),
        ),
        "`max_cover`, k = 4": (
            lambda: tc.max_cover(weighted(), 4, 5000).covered,
            partial(peers.spopt_covered, distance, demand, 4, 5000),
        ),
        "`k_center`, k = 4": (
            lambda: tc.k_center(plain(), 4).radius,
            partial(peers.spopt_radius, distance, 4),
        ),
        "`cover`": (
            lambda: len(tc.cover(plain(), 5000).vertices),
            partial(peers.spopt_count, distance, 5000),
        ),
    }
    for work, (own, other) in models.items():
        ours, peer = in_turns(partial(timed, own, 9), partial(timed, other, 1), rounds=3)
        agree(ours.answer, peer.answer, work)
        faster(work, "San Francisco", ours.seconds, "spopt", peer.seconds, 20)


def medoids() -> None:
    """FasterPAM runs from five random starts, and its best is the total to match."""
    import kmedoids
    from scipy.spatial.distance import cdist

    points = np.random.default_rng(0).random((5000, 2))
    distance = cdist(points, points)
    for k in (10, 100):
        runs = [
            timed(partial(kmedoids.fasterpam, distance, k, random_state=i), 1) for i in range(5)
        ]
        totals = sorted(distance[:, run.answer.medoids].min(axis=1).sum() for run in runs)
        found, seconds, history = _with_history(distance, k)
        gap, is_as_good = 1 - found.bound / found.total, found.total <= totals[0] * (1 + 1e-12)
        typical, best = (
            next((duration(at) for at, total in history if total <= goal * (1 + 1e-12)), "no time")
            for goal in (totals[2], totals[0])
        )
        words = (
            f"a total of {found.total:.4f} and a gap of {gap:.3%} in {duration(seconds)}, stopped "
            f"by {found.stopped}; FasterPAM has {totals[0]:.4f} to {totals[-1]:.4f} in "
            f"{duration(np.median([run.seconds for run in runs]))} a run; we match its median "
            f"after {typical} and its best after {best}; {verdict(is_as_good and gap <= 0.005)}"
        )
        note(f"`k_median`, k = {k}, 5,000 points", words)


def _with_history(
    distance: np.ndarray, k: int
) -> tuple[tc.Medians, float, list[tuple[float, ...]]]:
    """The result, its time, and the time and total after each choice that the search tried."""
    history, offer, start = [], Best.offer, time.perf_counter()

    def noting(search: Best, sites: np.ndarray) -> None:
        offer(search, sites)
        history.append((time.perf_counter() - start, search.loss))

    with (
        patch.object(Best, "offer", noting),
        warnings.catch_warnings(action="ignore", category=tc.UnprovenWarning),
    ):
        found = tc.k_median(tc.CostMatrix(distance), k)
    return found, time.perf_counter() - start, history
