"""Customers that are spread evenly: to start a search from, and to lead groups of others."""

from typing import cast

import numpy as np

from ..._model.numbers import Floats, Indices
from ..clock import Clock
from . import tuning
from .problem import Problem, SearchedTravel


def grouped(problem: Problem, customers: Indices, most: int, clock: Clock) -> Indices:
    """The number of each customer's group. There are about `most`, each round a leader."""
    if most >= len(customers):
        return np.arange(len(customers))
    pieces = problem.amounts.pieces()[customers]
    leaders = customers[np.unique(pieces, return_index=True)[1]]
    random, most = np.random.default_rng(0), most + len(leaders)
    first, travel = len(leaders), cast(SearchedTravel, problem.travel)
    while True:
        clock.check()
        distance, leader = travel.nearest_customer(leaders)
        away = distance[customers]
        wanted = min(
            most - len(leaders), max(len(leaders) - first, most // tuning.FIRST_LEADERS) + 1
        )
        if not len(more := _drawn(problem, customers, away, wanted, random)):
            # Along arcs, a customer may have no way to any leader, and then leads itself.
            leading = np.where(away < np.inf, leader[customers], customers)
            return np.unique(leading, return_inverse=True)[1]
        leaders = np.concatenate((leaders, more))


def scattered(
    problem: Problem, customers: Indices, sites: Indices, k: int, clock: Clock
) -> Indices:
    """These sites and up to k in all, added as k-means++ adds its centers.

    Each round draws half as many again. Past the deadline, one round draws all that are missing.
    """
    random, first, drawn = np.random.default_rng(0), len(sites), 0
    while (missing := k - first - drawn) > 0:
        wanted = missing if clock.is_overdue() else min(missing, drawn // 2 + 1)
        away = problem.nearest(sites)[0][customers] - problem.rules.to_candidate[customers]
        if not len(more := _drawn(problem, customers, away, wanted, random)):
            break
        sites = np.union1d(sites, problem.rules.nearest_candidates(more))
        drawn += len(more)
    return sites


def _drawn(
    problem: Problem, customers: Indices, away: Floats, wanted: int, random: np.random.Generator
) -> Indices:
    """Customers drawn with a chance of demand times distance, and first those out of all reach."""
    is_unreached = away == np.inf
    chance = problem.amounts.demands[customers] * (is_unreached if is_unreached.any() else away)
    if (wanted := min(wanted, int(np.count_nonzero(chance > 0)))) <= 0:
        return customers[:0]
    luck = chance / chance.max() / random.exponential(size=len(chance))
    return customers[np.sort(np.argpartition(-luck, wanted - 1)[:wanted])]
