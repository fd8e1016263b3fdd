"""The fewest sites that cover a needed demand, by a search on k over maximal covers.

The demand that k sites can cover never falls as k grows. Each k is only asked whether it is enough,
which is mostly far quicker to tell than its best sites. A bisection with short attempts leaves a
range of undecided k. Long attempts then narrow that from its ends, where they are the easiest.
"""

from collections.abc import Callable

from .._model import progress
from .._model.results.record import Stop
from .clock import Clock
from .site_rules import Found

# Shares of the time that is left, for one k.
_SHORT_SHARE = 1 / 25
_LONG_SHARE = 3 / 4  # An attempt cannot be resumed, so few long ones do better than many short.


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
        while (k := self._middle()) is not None and not clock.is_overdue():
            self._try(k, clock.share(_SHORT_SHARE))
        self.undecided = {k: why for k, why in self.undecided.items() if why == "memory"}
        while (k := self._end()) is not None and clock.left():
            self._try(k, clock.share(_LONG_SHARE))
        if self.least >= self._enough():
            return "proof"
        ends = {self.undecided.get(k) for k in (self.least, self._enough() - 1)}
        return "memory" if ends == {"memory"} else "time"

    def _enough(self) -> int:
        return self.most + 1 if self.best is None else len(self.best.sites)

    def _middle(self) -> int | None:
        """Bisect above the undecided numbers for fewer sites, and then below them for a bound."""
        undecided = [k for k in self.undecided if self.least <= k < self._enough()]
        low, high = max([self.least - 1, *undecided]) + 1, self._enough()
        if low == high and undecided:
            low, high = self.least, min(undecided)
        if low >= high:
            return None
        return min((low + high - 1) // 2, max(2 * low, 1))  # Small k are the quickest to solve.

    def _end(self) -> int | None:
        ends = (self._enough() - 1, self.least) if self.least < self._enough() else ()
        return next((k for k in ends if k not in self.undecided), None)

    def _try(self, k: int, clock: Clock) -> None:
        progress.note(f"between {self.least:,} and {self._enough():,} sites")
        found = self.attempt(k, clock)
        if found.value >= self.needed:
            self.best = found
        elif found.stopped == "proof" or found.bound < self.needed:
            self.least = k + 1
        else:
            self.undecided[k] = found.stopped
