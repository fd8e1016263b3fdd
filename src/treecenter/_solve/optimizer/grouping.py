"""Customers that are spread evenly: to start a search from, and to lead groups of others."""

from collections.abc import Callable
from typing import cast

import numpy as np

from ..._model.arrays import Amounts
from ..._model.numbers import Floats, Indices, Ints
from ..clock import Clock
from . import tuning
from .problem import Problem, SearchedTravel


def grouped(problem: Problem, customers: Indices, most: int, clock: Clock) -> Indices:
    """The number of each customer's group. There are about `most`, each round a leader."""
    if most >= len(customers):
        return np.arange(len(customers))
    nearest = cast(SearchedTravel, problem.travel).nearest_customer
    away, leader = nearest_leaders(problem.amounts, nearest, customers, most, clock)
    # Along arcs, a customer may have no way to any leader, and then leads itself.
    return np.unique(np.where(away < np.inf, leader, customers), return_inverse=True)[1]


def nearest_leaders(
    amounts: Amounts,
    nearest_customer: Callable[[Indices], tuple[Floats, Ints]],
    customers: Indices,
    most: int,
    clock: Clock,
) -> tuple[Floats, Ints]:
    """Each customer's distance, as a site, to the nearest of about `most` leaders; and that one."""
    leaders = customers[np.unique(amounts.pieces()[customers], return_index=True)[1]]
    random, first, most = np.random.default_rng(0), len(leaders), most + len(leaders)
    while True:
        clock.check()
        distance, leader = nearest_customer(leaders)
        away = distance[customers]
        wanted = min(
            most - len(leaders), max(len(leaders) - first, most // tuning.FIRST_LEADERS) + 1
        )
        if not len(more := _drawn(amounts, customers, away, wanted, random)):
            return away, leader[customers]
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
        if not len(more := _drawn(problem.amounts, customers, away, wanted, random)):
            break
        sites = np.union1d(sites, problem.rules.nearest_candidates(more))
        drawn += len(more)
    return sites


def _drawn(
    amounts: Amounts, customers: Indices, away: Floats, wanted: int, random: np.random.Generator
) -> Indices:
    """Customers drawn with a chance of demand times distance, and first those out of all reach."""
    is_unreached = away == np.inf
    chance = amounts.demands[customers] * (is_unreached if is_unreached.any() else away)
    if (wanted := min(wanted, int(np.count_nonzero(chance > 0)))) <= 0:
        return customers[:0]
    luck = chance / chance.max() / random.exponential(size=len(chance))
    return customers[np.sort(np.argpartition(-luck, wanted - 1)[:wanted])]
