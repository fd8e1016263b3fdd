"""Local search for the p-median: the swap heuristic of Teitz and Bart, in a fast form.

One pass over the rows gives the best replacement for every open site (Resende and Werneck, 2007).
"""

import math

import numpy as np

from ..._kernels.optimizer import losses
from ..._model.numbers import EXACT_UP_TO, Indices, are_whole
from ..clock import Clock
from . import tuning
from .rows import Rows, by_site


def improved(rows: Rows, sites: Indices, k: int, clock: Clock, passes: float = math.inf) -> Indices:
    """At most k sites that no addition and no swap improves, unless time or `passes` run out."""
    at_once = k
    while clock.left() and passes:
        serving, first, second = rows.two_best(sites)
        sites, members, bounds = by_site(serving)
        saved, loss = rows.savings(first), float(first.sum())
        if len(sites) < k and saved.any():
            more = math.ceil((k - len(sites)) / tuning.FILLING_ROUNDS)
            added = np.argsort(-saved, kind="stable")[: min(more, np.count_nonzero(saved))]
            sites = np.concatenate((sites, added))
            continue
        passes -= 1
        best, gain = losses.replacements(*rows[:3], first, second, saved, members, bounds)
        least_gain = tuning.LEAST_GAIN * loss
        if least_gain >= 1 and 2 * loss <= EXACT_UP_TO and are_whole(first, gain):
            least_gain = 0
        useful = np.argsort(-gain, kind="stable")[: np.count_nonzero(gain > least_gain)]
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
