"""A line of progress on standard error, only on a terminal and only once the work is long."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Self

from .._model.progress import current

_DELAY, _INTERVAL = 1.0, 0.2  # seconds


class Progress:
    def __init__(self, total: int) -> None:
        self.total, self.done = total, 0
        self._shown = 0
        self._lock, self._stop = threading.Lock(), threading.Event()

    def __enter__(self) -> Self:
        if sys.stderr.isatty():
            threading.Thread(target=self._tick, args=(time.monotonic(),), daemon=True).start()
        return self

    def __exit__(self, *exception: object) -> None:
        with self.aside():
            self._stop.set()

    @contextmanager
    def aside(self) -> Iterator[None]:
        """Take the line away while something else is printed."""
        with self._lock:
            if self._shown:
                print("\r" + " " * self._shown, end="\r", file=sys.stderr, flush=True)
                self._shown = 0
            yield

    def _tick(self, start: float) -> None:
        pause = _DELAY
        while not self._stop.wait(pause):
            pause = _INTERVAL
            done = f"{self.done:,} of {self.total:,} files" if self.total > 1 else "working"
            line = f"treecenter: {done}, {time.monotonic() - start:.0f} s"
            if doing := current():
                line += f"; {doing}"
            with self._lock:
                if not self._stop.is_set():
                    print(f"\r{line:<{self._shown}}", end="", file=sys.stderr, flush=True)
                    self._shown = max(self._shown, len(line))
