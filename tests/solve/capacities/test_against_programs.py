"""Cases too large to enumerate, against the textbook integer program; and short memory."""

import warnings
from itertools import combinations

import numpy as np
import pytest
from forcing import patched
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array
from towns import town

import treecenter as tc
from treecenter._kernels.capacities import knapsacks
from treecenter._solve.capacities import tuning


def least(cost, size, room, k, existing=(), lost=None):
    """The least loss, or None. A customer loses `lost` if it is left out, where that is allowed."""
    (n, m), (i, j) = cost.shape, np.nonzero(cost < np.inf)
    pair, site = np.arange(len(i)), len(i) + np.arange(m)
    is_new = ~np.isin(np.arange(m), existing)
    once = coo_array((np.ones(len(i)), (i, pair)), (n, len(i) + m))
    fits = coo_array((np.r_[size[i], -room], (np.r_[j, np.arange(m)], np.r_[pair, site])))
    if_open = coo_array(
        (np.repeat([1, -1], len(i)), (np.r_[pair, pair], np.r_[pair, site[j]])),
        (len(i), len(i) + m),
    )
    rules = [
        LinearConstraint(once, lost is None, 1),
        LinearConstraint(fits, ub=0),
        LinearConstraint(if_open, ub=0),
        LinearConstraint(np.r_[np.zeros(len(i)), is_new][None], ub=k),
    ]
    lost = np.zeros(n) if lost is None else lost
    objective = np.r_[cost[i, j] - lost[i], np.zeros(m)]
    found = milp(
        objective, integrality=1, bounds=Bounds(0, 1), constraints=rules, options={"mip_rel_gap": 0}
    )
    return None if found.x is None else round(found.fun + lost.sum())


def drawn(seed, sizes, customers=24, sites=9):
    random = np.random.default_rng(seed)
    places = random.integers(0, 60, (customers + sites, 2))
    distance = np.abs(places[:customers, None] - places[customers:]).sum(axis=2).astype(float)
    distance[random.random(distance.shape) < 0.1] = np.inf
    size = random.choice(sizes, customers).astype(float)
    return distance, size, np.ceil(size.sum() / 5 * random.uniform(0.8, 1.4, sites))


@pytest.mark.parametrize("sizes", [[3], range(1, 20)], ids=["one size", "many sizes"])
@pytest.mark.parametrize("seed", range(3))
def test_each_question(seed, sizes):
    distance, size, room = drawn(seed, sizes)
    matrix, given = tc.CostMatrix(distance, demand=size), {"capacity": dict(enumerate(room))}
    cost = distance * size[:, None]

    def can_fit(radius, k):
        return least(np.where(cost <= radius, 0, np.inf), size, room, k, [0]) is not None

    median = tc.k_median(matrix, 4, existing=[0], **given)
    assert median.optimal and median.total == least(cost, size, room, 4, [0])
    assert median.total > tc.k_median(matrix, 4, existing=[0]).total
    center = tc.k_center(matrix, 4, existing=[0], **given)
    assert center.optimal and can_fit(center.radius, 4) and not can_fit(center.radius - 1, 4)
    count = len(tc.cover(matrix, 1.2 * center.radius, existing=[0], **given).vertices)
    assert can_fit(1.2 * center.radius, count) and not can_fit(1.2 * center.radius, count - 1)
    lost = least(np.where(distance <= 25, 0, np.inf), size, room, 3, [0], size)
    assert tc.max_cover(matrix, 3, 25, existing=[0], **given).covered == size.sum() - lost
    assert tc.assign(matrix, range(9), **given).total == least(cost, size, room, 9)


def test_a_flow_that_starts_from_prices():
    distance, size, room = drawn(0, [2], customers=400, sites=6)
    distance[:, 0], room = distance[:, 0].clip(max=150), np.ceil(room / room.sum() * 840)
    found = tc.assign(
        tc.CostMatrix(distance, demand=size), range(6), capacity=dict(enumerate(room))
    )
    assert found.optimal and found.total == least(2 * distance, size, room, 6)
    assert found.detour.any()


@pytest.mark.parametrize("most_items", [0, 20], ids=["fractional", "whole"])
def test_a_knapsack_against_every_subset(most_items):
    random, n = np.random.default_rng(0), 9
    subsets = np.array(
        [np.isin(range(n), own) for r in range(n + 1) for own in combinations(range(n), r)]
    )
    for _ in range(100):
        size, profit = random.integers(1, 9, (2, n)).astype(float)
        room = np.array([random.integers(8, 30)], float)
        rows = np.arange(n + 1), np.zeros(n, np.int32), np.zeros(n)
        knapsack = knapsacks.Knapsack(n, most_items, 1000)
        sacks = knapsacks.Knapsacks(
            *rows, size, room, np.zeros(1, np.int32), 1, 0, np.zeros(1), knapsack
        )
        saving, best = (
            profit.sum() - sacks.solve(profit, 0),
            (subsets @ profit)[subsets @ size <= room].max(),
        )
        order = np.argsort(-profit / size)
        fractional = np.interp(room[0], np.cumsum(size[order]), np.cumsum(profit[order]))
        assert saving == pytest.approx(best if most_items else fractional)


SMALL_MEMORY = {
    "a shortlist": {"MOST_ENTRIES": 400, "GROUPS": 20, "GROUPS_FOR_EACH_SITE": 0},
    "rows cut short": {"MOST_ENTRIES": 1000, "OPEN_SITES_IN_A_ROW": 1},
    "depth first": {"MOST_HELD_ENTRIES": 600},
    "branches given up": {"MOST_HELD_ENTRIES": 0},
}


@pytest.mark.parametrize("settings", SMALL_MEMORY.values(), ids=SMALL_MEMORY)
def test_with_little_memory_the_bounds_hold(settings):
    demand = np.random.default_rng(1).integers(1, 9, 36)
    network, distance = town(6, way="from-sites", seed=3, demand=demand)
    given = {"capacity": int(demand.sum() / 5) + 1}
    questions = {
        "total": lambda: tc.k_median(network, 5, **given),
        "radius": lambda: tc.k_center(network, 5, **given),
        "covered": lambda: tc.max_cover(network, 4, 90, **given),
    }
    stops = set()
    for key, solve in questions.items():
        best = getattr(solve(), key)
        with patched({tuning: settings}), warnings.catch_warnings(action="ignore"):
            found = solve()
        low, high = sorted((getattr(found, key), found.bound))
        assert low <= best <= high and (low == high) == found.optimal
        assert max(found.assignment.load.values()) <= given["capacity"]
        for v, site, own in zip(
            network.labels, found.assignment.site, found.assignment.distance, strict=True
        ):
            assert site is None or own == distance[site, v]
        stops.add(found.stopped)
    assert "time" not in stops and ("memory" in stops or settings == SMALL_MEMORY["depth first"])
