"""HiGHS in a process of its own: the same answers, and nothing left running."""

import math
import os
import signal
import subprocess
import sys
import threading

import numpy as np
import pytest

from treecenter._solve.clock import UNLIMITED, Clock, LimitReachedError
from treecenter._solve.optimizer import highs, tuning

IDLE = highs._idle  # noqa: SLF001


def cover_of(n, step):
    """Each customer is covered by the sites so many steps further round a ring."""
    column = ((np.arange(n)[:, None] + step) % n).ravel()
    start = np.arange(n + 1) * len(step)
    return highs.Program(np.ones(n), n, start, column, np.ones(len(column)), np.ones(n))


EASY, HARD = cover_of(10, [0, 1, 2]), cover_of(3000, [0, 1, 7, 55, 340, 901, 1777])


@pytest.fixture
def workers(monkeypatch):
    """Every program goes to a worker. This lists the processes that were started."""
    started, popen = [], subprocess.Popen
    highs._kill_idle()  # noqa: SLF001
    monkeypatch.setattr(tuning, "MOST_ENTRIES_IN_PROCESS", 0)
    monkeypatch.setattr(
        subprocess,
        "Popen",
        lambda *given, **named: started.append(popen(*given, **named)) or started[-1],
    )
    return started


def test_one_worker_serves_program_after_program(workers):
    chosen, bound = highs.minimize(EASY, 9.5, 0, UNLIMITED)
    assert len(chosen) == 4 == pytest.approx(bound)
    assert highs.minimize(EASY, 3.5, 0, UNLIMITED).bound >= 3.5 and len(workers) == 1
    workers[0].kill(), workers[0].wait()
    assert len(highs.minimize(EASY, 9.5, 0, UNLIMITED).chosen) == 4 and len(workers) == 2


def test_without_an_interpreter_it_runs_in_place(workers, monkeypatch):
    monkeypatch.setattr(sys, "executable", "qgis-bin.exe")
    assert len(highs.minimize(EASY, 9.5, 0, UNLIMITED).chosen) == 4 and not workers


def test_ctrl_c_kills_the_worker(workers):
    signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job starts deaf to it.
    highs.minimize(EASY, 9.5, 0, UNLIMITED)
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        highs.minimize(HARD, math.inf, 0, UNLIMITED)
    assert workers[0].poll() is not None and not IDLE


def test_a_worker_that_overruns_is_killed(workers):
    highs.minimize(EASY, 9.5, 0, UNLIMITED)
    os.kill(workers[0].pid, signal.SIGSTOP)
    assert highs.minimize(EASY, 9.5, 0, Clock(0.05)) == (None, -math.inf)
    assert workers[0].poll() is not None and not IDLE


def test_a_worker_that_the_system_kills_means_memory(workers):
    highs.minimize(EASY, 9.5, 0, UNLIMITED)
    threading.Timer(0.3, workers[0].kill).start()
    with pytest.raises(LimitReachedError) as stop:
        highs.minimize(HARD, math.inf, 0, UNLIMITED)
    assert stop.value.reason == "memory"


def test_another_death_is_not_blamed_on_memory(workers):
    highs.minimize(EASY, 9.5, 0, UNLIMITED)
    threading.Timer(0.3, workers[0].terminate).start()
    with pytest.raises(OSError, match="HiGHS ended with status -15"):
        highs.minimize(HARD, math.inf, 0, UNLIMITED)


def test_a_worker_ends_with_its_parents_pipe(workers):
    highs.minimize(EASY, 9.5, 0, UNLIMITED)
    workers[0].stdin.close()
    assert workers[0].wait(30) == 0
