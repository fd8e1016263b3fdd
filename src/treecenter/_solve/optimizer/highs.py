"""Hand an integer program to HiGHS, so that the time limit and Ctrl-C still hold.

HiGHS looks at neither during a long step, and a thread cannot be stopped. So all but small and
quick programs go to a process of their own, which can be killed. It is kept for the next program.
"""

import atexit
import math
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from ..._model.numbers import Floats, Indices
from ..clock import Clock, LimitReachedError
from . import highs_worker, tuning
from .highs_worker import Report

_POLL = 0.1  # seconds; on Windows, a wait does not hear Ctrl-C
_SECONDS_TO_START = 30  # A process that takes longer is taken to be no interpreter.
_OUT_OF_MEMORY = (-9, highs_worker.OUT_OF_MEMORY)  # The system kills with signal 9.


class Program(NamedTuple):
    """Minimize cost @ x, for 0 <= x <= 1 and matrix @ x >= least. The matrix goes by rows."""

    cost: Floats
    integers: int  # how many of the first variables are 0 or 1
    start: Indices
    column: Indices
    value: Floats
    least: Floats


class Outcome(NamedTuple):
    chosen: Indices | None  # the integer variables that are 1 in the best solution found
    bound: float  # No solution below the cutoff costs less.


def minimize(program: Program, cutoff: float, gap: float, clock: Clock) -> Outcome:
    """Look only for solutions below the cutoff, and stop within `gap` of the best."""
    options = {"objective_bound": cutoff, "mip_abs_gap": gap, "mip_rel_gap": 0.0}
    report: Report = None, -math.inf, True
    if len(program.value) <= tuning.MOST_ENTRIES_IN_PROCESS and not _idle:
        seconds = min(clock.left(), tuning.SECONDS_IN_PROCESS)
        report = highs_worker.solve(program, options | {"time_limit": seconds})
    chosen, bound, is_unfinished = report
    if is_unfinished and clock.left():
        better, higher, _ = _in_worker(program, options, clock)
        chosen, bound = chosen if better is None else better, max(bound, higher)
    return Outcome(chosen, bound)


def _in_worker(program: Program, options: dict[str, float], clock: Clock) -> Report:
    try:
        worker = _take_worker()
    except OSError:  # An application that embeds Python may have no interpreter to start.
        return highs_worker.solve(program, options | {"time_limit": clock.left()})
    is_final = False
    try:
        is_final, report = worker.solve(program, options, clock)
    finally:
        if is_final:
            _idle.append(worker)
        else:
            worker.kill()
    return report


class _Worker:
    def __init__(self) -> None:
        if not Path(sys.executable or "").name.lower().startswith("python"):
            raise OSError("there is no interpreter")
        self.process = subprocess.Popen(
            [sys.executable, "-P", highs_worker.__file__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
            start_new_session=True,  # Ctrl-C is for the parent, which then kills this process.
        )
        self.replies: queue.SimpleQueue[Any] = queue.SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()
        is_ready = False
        try:
            with suppress(queue.Empty):
                is_ready = self.replies.get(timeout=_SECONDS_TO_START) is not None
        finally:
            if not is_ready:
                self.kill()
        if not is_ready:
            raise OSError("it did not start")

    def _listen(self) -> None:
        assert self.process.stdout is not None
        with self.process.stdout as stream, suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                self.replies.put(pickle.load(stream))
        self.replies.put(None)

    def solve(
        self, program: Program, options: dict[str, float], clock: Clock
    ) -> tuple[bool, Report]:
        """Whether HiGHS ended by itself, and its last report."""
        assert self.process.stdin is not None
        seconds, report = clock.left(), (None, -math.inf, True)
        deadline = time.monotonic() + seconds + tuning.SECONDS_OF_OVERRUN
        with suppress(OSError):  # If the process has died, its replies say so.
            pickle.dump((tuple(program), options | {"time_limit": seconds}), self.process.stdin)
            self.process.stdin.flush()
        while time.monotonic() < deadline:
            try:
                reply = self.replies.get(timeout=_POLL)
            except queue.Empty:
                continue
            if reply is None and self.process.wait() in _OUT_OF_MEMORY:
                raise LimitReachedError("memory")
            if reply is None:
                raise OSError(
                    f"the process that runs HiGHS ended with status {self.process.returncode}; "
                    "unless you stopped it, reinstall highspy"
                )
            is_final, report = reply
            if is_final:
                return True, report
        return False, report

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()
        with suppress(OSError):
            assert self.process.stdin is not None
            self.process.stdin.close()


_idle: list[_Worker] = []


def _take_worker() -> _Worker:
    with suppress(IndexError):
        while (worker := _idle.pop()).process.poll() is not None:
            worker.kill()
        return worker
    return _Worker()


@atexit.register
def _kill_idle() -> None:
    while _idle:
        _idle.pop().kill()


if hasattr(os, "register_at_fork"):  # A child must not talk to its parent's workers.
    os.register_at_fork(after_in_child=_idle.clear)
