"""Customers that are spread evenly: to start a search from, and to lead groups of others."""

from typing import NamedTuple, cast

import numpy as np

from ..._model.numbers import Floats, Indices
from ..clock import Clock
from .problem import Problem, SearchedTravel


class Groups(NamedTuple):
    leaders: Indices
    of_customer: Indices  # the number of each customer's leader
    away: Floats  # how much longer the leader's trip is at most than each customer's own


def alone(customers: Indices) -> Groups:
    return Groups(customers, np.arange(len(customers)), np.zeros(len(customers)))


def grouped(problem: Problem, customers: Indices, most: int, clock: Clock) -> Groups:
    """About `most` groups of the customers of a network, each round its leader."""
    pieces = problem.amounts.pieces()[customers]
    leaders = customers[np.unique(pieces, return_index=True)[1]]
    random, most = np.random.default_rng(0), most + len(leaders)
    first, travel = len(leaders), cast(SearchedTravel, problem.travel)
    while True:
        clock.check()
        distance, leader = travel.nearest_customer(leaders)
        away = distance[customers]
        wanted = min(most - len(leaders), (len(leaders) - first) // 2 + 1)
        if not len(more := _drawn(problem, customers, away, wanted, random)):
            is_alone = away == np.inf  # Along arcs, a customer may have no way to any leader.
            leader[customers[is_alone]], away[is_alone] = customers[is_alone], 0
            return Groups(*np.unique(leader[customers], return_inverse=True), away)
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
