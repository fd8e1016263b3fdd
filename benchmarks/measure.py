"""Timing, and the table that every benchmark adds its rows to."""

import gc
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple


class Timed(NamedTuple):
    seconds: float
    answer: Any


def timed(work: Callable[[], Any], repeats: int = 5) -> Timed:
    """The best of several runs."""
    best = float("inf")
    for _ in range(repeats):
        answer = None
        gc.collect()
        start = time.perf_counter()
        answer = work()
        best = min(best, time.perf_counter() - start)
    return Timed(best, answer)


def process(*arguments: object, repeats: int = 5) -> Timed:
    """Time a whole Python process; the answer is what it prints."""
    command = [sys.executable, *map(str, arguments)]
    return timed(lambda: subprocess.run(command, check=True, capture_output=True).stdout, repeats)


def in_turns(*runs: Callable[[], Timed], rounds: int = 4) -> list[Timed]:
    """The best of each. They take turns, so that a busy spell on the machine hits all."""
    results = [[run() for run in runs] for _ in range(rounds)]
    return [min(own, key=lambda result: result.seconds) for own in zip(*results, strict=True)]


def agree(ours: Any, theirs: Any, what: str, tolerance: float = 1e-9) -> None:
    close = (
        abs(ours - theirs) <= tolerance * abs(theirs) if isinstance(ours, float) else ours == theirs
    )
    if not close:
        raise SystemExit(f"answers differ in {what}: ours {ours}, the peer's {theirs}")


def duration(seconds: float) -> str:
    unit, scale = ("s", 1) if seconds >= 1 else ("ms", 1e3) if seconds >= 1e-4 else ("µs", 1e6)
    return f"{seconds * scale:.3g} {unit}"


def heading() -> None:
    print("| Work | Input | Ours | Peer | Its time | Ratio | Target |\n" + "|---" * 7 + "|")


def row(work: str, case: str, ours: float, peer: str, theirs: float, ratio: str, goal: str) -> None:
    cells = work, case, duration(ours), peer, duration(theirs), ratio, goal
    print("|", " | ".join(cells), "|", flush=True)


def verdict(met: bool) -> str:
    return "met" if met else "**missed**"


def faster(work: str, case: str, ours: float, peer: str, theirs: float, *targets: float) -> None:
    goals = "; ".join(f"{target:g}x {verdict(theirs / ours >= target)}" for target in targets)
    row(work, case, ours, peer, theirs, f"{theirs / ours:,.2f}x faster", goals)


def within(work: str, case: str, ours: float, peer: str, theirs: float, *targets: float) -> None:
    goals = "; ".join(f"at most {most:g}x {verdict(ours / theirs <= most)}" for most in targets)
    row(work, case, ours, peer, theirs, f"{ours / theirs:.2f}x its time", goals)


def peak_memory(code: str) -> tuple[Timed, float]:
    """Run code in a process of its own, beside the benchmarks. Also gives its peak in GiB."""
    start = f"import sys; sys.path.insert(0, {str(Path(__file__).parent)!r})"
    end = "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    run = process("-c", f"{start}\n{code}\n{end}", repeats=1)
    *printed, kibibytes = run.answer.decode().split()
    return Timed(run.seconds, printed), int(kibibytes) / 2**20


def memory(work: str, case: str, seconds: float, peak: float, most: float, more: str = "") -> None:
    goal = f"{most:g} GiB {verdict(peak <= most)}"
    cells = work, case, duration(seconds), "", "", f"{peak:.2f} GiB{more}", goal
    print("|", " | ".join(cells), "|", flush=True)


def note(work: str, words: str) -> None:
    print(f"| {work} | | | | | {words} | |", flush=True)
