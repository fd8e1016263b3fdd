"""Hand an integer program to HiGHS, which is imported only here and only now."""

import math
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import numpy as np

from ..._model.numbers import Floats, Indices
from ..clock import Clock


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
    """Look only below the cutoff, and stop within `gap` of the best."""
    import highspy

    solver: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    options = {"output_flag": False, "threads": 1, "time_limit": clock.left()}
    options |= {"objective_bound": cutoff, "mip_abs_gap": gap, "mip_rel_gap": 0.0}
    for name, value in options.items():
        solver.setOptionValue(name, value)
    columns, rows = len(program.cost), len(program.least)
    solver.addVars(columns, np.zeros(columns), np.ones(columns))
    solver.changeColsCost(columns, np.arange(columns, dtype=np.int32), program.cost)
    integers = np.arange(program.integers, dtype=np.int32)
    solver.changeColsIntegrality(len(integers), integers, np.ones(len(integers), np.uint8))
    start, column = program.start[:-1].astype(np.int32), program.column.astype(np.int32)
    most = np.full(rows, np.inf)
    solver.addRows(rows, program.least, most, len(column), start, column, program.value)
    _run(solver)

    status, facts, kinds = solver.getModelStatus(), solver.getInfo(), highspy.HighsModelStatus
    chosen = None
    if facts.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
        chosen = np.flatnonzero(np.array(solver.getSolution().col_value[: len(integers)]) > 0.5)
    if status in (kinds.kInfeasible, kinds.kObjectiveBound):
        return Outcome(None, math.inf)
    is_sound = status in (kinds.kOptimal, kinds.kTimeLimit)
    return Outcome(chosen, facts.mip_dual_bound if is_sound else -math.inf)


def _run(solver: Any) -> None:
    """In a thread, so that Ctrl-C is heard. HiGHS then stops at its next chance."""

    def run() -> None:
        solver.run()
        solver.resetGlobalScheduler(False)

    solver.HandleUserInterrupt = True
    with ThreadPoolExecutor(1) as pool:
        try:
            pool.submit(run).result()
        finally:
            solver.cancelSolve()
