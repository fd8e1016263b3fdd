"""A user can limit the threads, and no proven result depends on their number."""

import os
import threading
from argparse import Namespace

import numpy as np
import pytest
from forcing import forced_sifting, forced_sweeps, forced_threads
from towns import town

import treecenter as tc
from treecenter._cli import batch, pool
from treecenter._model import threads


@pytest.mark.parametrize("way", [None, "to-sites"])
def test_results_are_the_same_to_the_last_bit(way):
    x = town(11, [0.1, 0.2, 0.3, 0.7], way, seed=3).network

    def answers(most):
        with tc.limit_threads(most), forced_threads():
            found = [tc.k_center(x, 6)]
            with forced_sweeps(), forced_sifting(30, 30):
                found += [tc.k_median(x, 3), tc.max_cover(x, 3, 0.9)]
                assert all(one.optimal for one in found)
                arrays = tc.eccentricity(x), tc.cost_matrix(x).to_numpy()
                return [*found, tc.median(x), *(array.tobytes() for array in arrays)]

    assert answers(1) == answers(3)


@pytest.mark.parametrize("most", [1, 3])
def test_no_more_threads_run_than_are_allowed(monkeypatch, most):
    before, alive, start = threading.active_count(), [0], threading.Thread.start

    def counting(thread):
        start(thread)
        alive.append(threading.active_count() - before)

    monkeypatch.setattr(threading.Thread, "start", counting)
    with tc.limit_threads(most), forced_threads(), forced_sweeps():
        tc.cost_matrix(town(20).network)
    assert max(alive) <= most and (max(alive) > 0) == (most > 1)
    assert threading.active_count() <= before


def test_where_the_limit_comes_from(monkeypatch):
    monkeypatch.setattr(threads, "cores", lambda: 8)
    monkeypatch.delenv("TREECENTER_THREADS", raising=False)
    assert threads.thread_count() == 8
    monkeypatch.setenv("TREECENTER_THREADS", "3")
    with tc.limit_threads(100):
        assert threads.thread_count() == 8
    assert threads.thread_count() == 3
    for wrong in ("0", "-1", "many", "1.5"):
        monkeypatch.setenv("TREECENTER_THREADS", wrong)
        with pytest.raises(tc.InputError, match=f"TREECENTER_THREADS is '{wrong}'; give a whole"):
            threads.thread_count()
    with pytest.raises(tc.InputError, match="number of threads"), tc.limit_threads(0):
        pass


@pytest.mark.parametrize(("stated", "cores"), [("150000 100000", 2), ("max 100000", 8)])
def test_a_container_s_quota_counts(monkeypatch, write, stated, cores):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    monkeypatch.setattr(threads, "_CONTAINER_QUOTA", write(stated, "cpu.max"))
    assert threads.cores() == cores


@pytest.mark.parametrize(
    ("jobs", "files", "stated", "each"),
    [(4, 9, None, 2), (4, 2, None, 4), (16, 20, None, 1), (2, 9, 6, 3)],
)
def test_jobs_share_the_threads(monkeypatch, jobs, files, stated, each):
    monkeypatch.delenv("TREECENTER_THREADS", raising=False)
    for module in (threads, batch):
        monkeypatch.setattr(module, "cores", lambda: 8)
    monkeypatch.setattr(pool, "in_pool", lambda files, given: [given.threads])
    given = Namespace(jobs=jobs, threads=stated, scheduler=None)
    assert list(batch.outcomes(["a.csv"] * files, given, print)) == [each]


def test_the_flag_reaches_the_solver_and_the_libraries(monkeypatch, run, write):
    seen = []
    for module in (threads, batch):
        monkeypatch.setattr(module, "cores", lambda: 8)
    monkeypatch.setattr(os, "environ", {"OSMIUM_POOL_THREADS": "2"})
    monkeypatch.setattr(
        "treecenter._solve.networks.medians.median_positions",
        lambda network: seen.append(threads.thread_count()) or np.zeros(1, int),
    )
    assert run("median", write("a,b,1\nb,c,1\nc,a,1"), "--threads", 3).status == 0
    assert seen == [3] and os.environ == {"OMP_NUM_THREADS": "3", "OSMIUM_POOL_THREADS": "2"}
    assert run("median", "roads.csv", "--threads", 0).status == 2
