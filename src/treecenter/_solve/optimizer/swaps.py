"""Improve a choice of sites by swapping one for another, as Resende and Werneck (2007) do."""

import numpy as np

from ..._kernels.optimizer import losses
from ..._model.numbers import Indices
from ..clock import Clock
from .rows import Rows, by_site


def improved(rows: Rows, sites: Indices, k: int, clock: Clock) -> Indices:
    """At most k sites that no addition or swap betters, unless time is up."""
    at_once = k
    while clock.left():
        serving, first, second = rows.two_best(sites)
        sites, members, bounds = by_site(serving)
        saved, loss = rows.savings(first), first.sum()
        if len(sites) < k and saved.any():
            sites = np.r_[sites, np.argsort(-saved, kind="stable")[: (k - len(sites) + 7) // 8]]
            continue
        best, gain = losses.replacements(*rows[:3], first, second, saved, members, bounds)
        useful = np.argsort(-gain, kind="stable")[: np.count_nonzero(gain > 1e-12 * loss)]
        useful = useful[np.sort(np.unique(best[useful], return_index=True)[1])]
        # Swaps far apart do not disturb each other, so try many together.
        at_once = min(2 * at_once, len(useful))
        while at_once:
            swapped = sites.copy()
            swapped[useful[:at_once]] = best[useful[:at_once]]
            if rows.loss(swapped) < loss - gain[useful[0]] / 2:
                break
            at_once //= 2
        if not at_once:
            break
        sites = swapped
    return np.unique(sites)
