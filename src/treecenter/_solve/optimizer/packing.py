"""A bound on the smallest cover, from the dual of its linear program."""

import math

import numpy as np

from ..._kernels.optimizer import covers
from ..._model.numbers import TOLERANCE
from ..clock import Clock
from . import tuning
from .rows import BothWays


def fractional_packing(both_ways: BothWays, wanted: int, clock: Clock) -> int:
    """A bound on any cover, near that of the linear program. It ends once that is `wanted`.

    Give the customers weights of which no site covers more than 1. No cover has fewer sites than
    their sum. Each step moves weight away from the most loaded sites: it lowers a norm of the
    loads, whose power grows, so that it comes ever closer to their maximum.
    """
    start, site, first, customer = both_ways
    sites, customers = np.flatnonzero(np.diff(first)), np.arange(len(start) - 1)
    weight, speed, load = 1 / np.diff(start), np.zeros(len(customers)), np.zeros(len(first) - 1)
    least = 0
    for step, power in enumerate(np.geomspace(*tuning.PACKING_POWERS, tuning.PACKING_STEPS), 1):
        own = covers.savings(first, customer, sites, weight)
        weight, load[sites] = weight / own.max(), own / own.max()
        if not step % tuning.PACKING_STEPS_BETWEEN_LOOKS:
            # Each customer's weight may grow, until one of its sites is full.
            summed = float((weight / np.maximum.reduceat(load[site], start[:-1])).sum())
            least = max(least, math.ceil(summed * (1 - TOLERANCE)))
        if least >= wanted or not clock.left():
            break
        load[sites] **= power
        pressure = np.log(covers.savings(start, site, customers, load) + 1e-300)
        excess = pressure - (weight * pressure).sum() / weight.sum()
        speed = tuning.PACKING_MOMENTUM * speed - excess / power
        weight = np.maximum(weight * np.exp(speed.clip(-1, 1)), 1e-100)
    return least
