"""Solve integer programs with HiGHS: when called, or as a process that serves `highs.py`.

As a process, this file runs on its own, so it imports nothing from the package.
"""

import math
import os
import pickle
import queue
import signal
import sys
import threading
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

# The best solution's integer variables that are 1, or None; a bound; and whether time ran out.
Report: TypeAlias = tuple[Any, float, bool]
OUT_OF_MEMORY = 12  # the process's exit status


def solve(
    program: tuple[Any, ...],
    options: dict[str, float],
    tell: Callable[[Report], None] | None = None,
) -> Report:
    """`program` has the fields of `highs.Program`. `tell` hears of better solutions and bounds."""
    import highspy

    cost, integers, start, column, value, least = program
    solver: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    for name, setting in {"output_flag": False, "threads": 1, **options}.items():
        solver.setOptionValue(name, setting)
    columns, rows = len(cost), len(least)
    solver.addVars(columns, np.zeros(columns), np.ones(columns))
    solver.changeColsCost(columns, np.arange(columns, dtype=np.int32), cost)
    whole = np.arange(integers, dtype=np.int32)
    solver.changeColsIntegrality(integers, whole, np.ones(integers, np.uint8))
    start, column = start[:-1].astype(np.int32), column.astype(np.int32)
    solver.addRows(rows, least, np.full(rows, np.inf), len(column), start, column, value)
    if tell is not None:
        _follow(solver, integers, tell)
    solver.run()
    solver.resetGlobalScheduler(False)

    status, facts, kinds = solver.getModelStatus(), solver.getInfo(), highspy.HighsModelStatus
    if status in (kinds.kInfeasible, kinds.kObjectiveBound):
        return None, math.inf, False
    chosen = None
    if facts.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
        chosen = _ones(solver.getSolution().col_value, integers)
    is_sound = status in (kinds.kOptimal, kinds.kTimeLimit)
    return chosen, facts.mip_dual_bound if is_sound else -math.inf, status == kinds.kTimeLimit


def _ones(solution: Any, integers: int) -> Any:
    return np.flatnonzero(np.array(solution[:integers]) > 0.5)


def _follow(solver: Any, integers: int, tell: Callable[[Report], None]) -> None:
    """Pass on each gain at once, since the process may be killed before it ends."""
    chosen, bound = None, -math.inf

    def on_solution(event: Any) -> None:
        nonlocal chosen
        chosen = _ones(event.data_out.mip_solution, integers)
        tell((chosen, bound, True))

    def on_pause(event: Any) -> None:
        nonlocal bound
        if bound < event.data_out.mip_dual_bound < math.inf:
            bound = event.data_out.mip_dual_bound
            tell((chosen, bound, True))

    solver.cbMipImprovingSolution.subscribe(on_solution)
    solver.cbMipInterrupt.subscribe(on_pause)


def _serve() -> None:
    """Each reply is (is_final, report). The first, with no report, says that HiGHS is loaded."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Whatever HiGHS prints stays out of the replies.
    requests: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                requests.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)  # The parent is gone, however it ended.

    def reply(is_final: bool, report: Report | None) -> None:
        pickle.dump((is_final, report), replies)
        replies.flush()

    import highspy  # noqa: F401

    threading.Thread(target=listen, daemon=True).start()
    reply(True, None)
    while True:
        program, options = requests.get()
        try:
            reply(True, solve(program, options, lambda report: reply(False, report)))
        except MemoryError:
            os._exit(OUT_OF_MEMORY)


if __name__ == "__main__":
    _serve()
