"""The fewest sites that cover a needed demand, by a search on k over maximal covers.

The demand that k sites can cover never falls as k grows. Each k is only asked whether it is enough,
which is mostly far quicker to tell than its best sites. One that stays undecided is tried again,
with more time, after the others.
"""

from collections.abc import Callable

from .._model import progress
from .._model.results.record import Stop
from .clock import Clock
from .site_rules import Found

_FIRST_SHARE = 1 / 12  # of the time that is left, for each k in the first round
_MORE_TIME = 3  # times as much in each further round


class ShareSearch:
    """No fewer sites than `least` are enough. `best` are the fewest that were found to be."""

    def __init__(
        self,
        attempt: Callable[[int, Clock], Found],
        needed: float,
        least: int,
        most: int,
        best: Found | None,
    ) -> None:
        """`attempt` gives a maximal cover of at most k sites, where k is at most `most`."""
        self.attempt, self.needed = attempt, needed
        self.least, self.most, self.best = least, most, best
        self.undecided: dict[int, Stop] = {}

    def run(self, clock: Clock) -> Stop:
        """Afterwards `best` is None only if no choice is enough, or none was found to be."""
        share = _FIRST_SHARE
        while self.least < self._enough():
            if clock.is_overdue():
                return "time"
            if (k := self._next()) is not None:
                progress.note(f"between {self.least:,} and {self._enough():,} sites")
                self._try(k, clock.share(share))
                continue
            if all(self.undecided[k] == "memory" for k in self._open_undecided()):
                return "memory"
            if not clock.left():
                return "time"
            self.undecided = {k: why for k, why in self.undecided.items() if why == "memory"}
            share = min(_MORE_TIME * share, 1)
        return "proof"

    def _enough(self) -> int:
        return self.most + 1 if self.best is None else len(self.best.sites)

    def _open_undecided(self) -> list[int]:
        return [k for k in self.undecided if self.least <= k < self._enough()]

    def _next(self) -> int | None:
        """Bisect above the undecided numbers for fewer sites, and then below them for a bound."""
        undecided = self._open_undecided()
        low, high = max([self.least - 1, *undecided]) + 1, self._enough()
        if low == high:
            low, high = self.least, min(undecided)
        if low == high:
            return None
        return min((low + high - 1) // 2, max(2 * low, 1))  # Small k are the quickest to solve.

    def _try(self, k: int, clock: Clock) -> None:
        found = self.attempt(k, clock)
        if found.value >= self.needed:
            self.best = found
        elif found.stopped == "proof" or found.bound < self.needed:
            self.least = k + 1
        else:
            self.undecided[k] = found.stopped
