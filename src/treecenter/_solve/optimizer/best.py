"""The best choice so far for a k-median or a maximal cover, and the best bound."""

import math

import numpy as np

from ..._model.numbers import TOLERANCE, Indices, are_whole
from .. import costs
from . import tuning
from .problem import Problem

PROOF_TOLERANCE = TOLERANCE / 10  # relative; a loss this near to the bound counts as proven


class DecidedError(Exception):
    """It is now known whether the loss can be brought below the `ceiling`."""


class Best:
    """With a radius, a customer loses its demand if it is out of reach; else demand x distance.

    `customers` are those to whom a new site could make a difference. A choice *is full* if all the
    candidates together would do no better.

    With a finite `ceiling`, the question is only whether some choice loses less than that.
    """

    def __init__(self, problem: Problem, radius: float | None, start: Indices) -> None:
        self.problem, self.radius, self.is_cover = problem, radius, radius is not None
        rules, amounts = problem.rules, problem.amounts
        # Within its reach, a customer loses no more than it must.
        if radius is None:
            is_exact = are_whole(amounts.length)
            reach = rules.to_candidate * (1 if is_exact else 1 + amounts.tolerance)
        else:
            reach = costs.reaches(amounts, radius)
        may_gain = (rules.to_candidate <= reach) & (reach < rules.to_existing)
        self.customers = np.flatnonzero(may_gain & (amounts.demands > 0))
        self.demand, self.reach = amounts.demands[self.customers], reach[self.customers]
        self.sites, self.loss, self.is_full, self.bound = start, np.inf, False, 0.0
        self.distance = np.full(len(self.customers), np.inf)  # with these sites and the existing
        self.ceiling = np.inf
        self.offer(start)

    def restart(self, sites: Indices, needed: float | None) -> None:
        """For another k, which may be smaller; and perhaps for a demand that is to be covered."""
        self.loss, self.ceiling = np.inf, np.inf
        self.reset_bound()
        self.offer(sites)
        if needed is not None:
            rules = self.problem.rules
            enough = rules.summed(rules.to_candidate, self.radius) - needed
            if are_whole(self.demand):
                self.ceiling = math.floor(enough) + 1
            else:
                self.ceiling = max(enough * (1 + 2 * PROOF_TOLERANCE), float(self.demand.min()))
            self._check_decided()

    def _check_decided(self) -> None:
        if self.loss < self.ceiling < np.inf or self.ceiling <= self.bound < np.inf:
            raise DecidedError

    def offer(self, sites: Indices) -> None:
        """Keep these sites if their true loss is the least so far."""
        distance = self.problem.nearest(sites)[0][self.customers]
        is_beyond = distance > self.reach
        lost = self.demand[is_beyond] if self.is_cover else self.demand * distance
        if (loss := float(lost.sum())) < self.loss or not is_beyond.any():
            self.sites = np.setdiff1d(sites, self.problem.rules.existing)
            self.loss, self.is_full, self.distance = loss, not is_beyond.any(), distance
            self._check_decided()

    def reset_bound(self) -> None:
        """To one that holds for any number of sites."""
        least = self.problem.rules.to_candidate[self.customers]
        self.bound = 0.0 if self.is_cover else float((self.demand * least).sum())

    def raise_bound(self, bound: float) -> None:
        self.bound = max(self.bound, min(bound, self.loss))
        self._check_decided()

    def is_proven(self) -> bool:
        return self.is_full or self.loss <= self.bound * (1 + PROOF_TOLERANCE)


def goal_below(loss: float, is_whole: bool) -> float:
    """The largest loss that would be better than this one."""
    if is_whole and loss < tuning.WHOLE_UP_TO:
        return loss - tuning.ALMOST_ONE
    return loss * (1 - PROOF_TOLERANCE) if loss else -1.0
