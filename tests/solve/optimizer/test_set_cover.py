"""Set cover: each of its methods, against every choice of sites."""

from itertools import combinations

import numpy as np
import pytest
from costs import random_costs, rows_of
from scipy.optimize import linprog

from treecenter._kernels.optimizer import weighting
from treecenter._solve.clock import UNLIMITED
from treecenter._solve.optimizer import packing, set_cover, tuning


@pytest.fixture(params=range(6))
def case(request):
    costs = random_costs(request.param, 50, 16)
    costs[np.arange(50), costs.argmin(axis=1)] = 0
    covers = costs < 25
    choices = (list(sites) for size in range(17) for sites in combinations(range(16), size))
    return (
        rows_of(costs, 25),
        covers,
        next(len(s) for s in choices if covers[:, s].any(axis=1).all()),
    )


@pytest.mark.parametrize(
    ("work", "passes"),
    [(0, 0), (0, 100), (2000, 0), (10**9, 0)],
    ids=["highs", "local", "both", "search"],
)
def test_the_smallest_cover_and_its_bound(case, monkeypatch, work, passes):
    monkeypatch.setattr(tuning, "LOCAL_SEARCH_PASSES", passes)
    monkeypatch.setattr(tuning, "COVER_SEARCH_WORK", work)
    rows, covers, fewest = case
    sites, least = set_cover.smallest_cover(rows, 16, 0, UNLIMITED)
    assert len(sites) == least == fewest and covers[:, sites].any(axis=1).all()
    assert set_cover.smallest_cover(rows, fewest - 1, fewest - 1, UNLIMITED) == (None, fewest)
    sites, least = set_cover.smallest_cover(rows, fewest, fewest, UNLIMITED)
    assert 1 < least <= len(sites) == fewest


def test_local_search_finds_the_smallest_cover_and_no_smaller(case):
    rows, covers, fewest = case
    search = weighting.WeightedSearch(*rows.both_ways(), np.arange(16, dtype=np.int32))
    sites = search.run(fewest, 10**6)
    assert len(set(sites)) == fewest and covers[:, sites].any(axis=1).all()
    assert search.run(fewest - 1, 10**5) is None


@pytest.mark.parametrize("seed", range(3))
def test_the_fractional_packing_is_true_and_near_the_linear_program(seed):
    points = np.random.default_rng(seed).random((400, 2))
    covers = np.linalg.norm(points[:, None] - points, axis=2) < 0.08
    least = linprog(np.ones(400), -1.0 * covers, -np.ones(400)).fun
    bound = packing.fractional_packing(rows_of(1.0 - covers, 1).both_ways(), 400, UNLIMITED)
    assert 0.98 * least <= bound < least + 1 - 1e-6


def test_dominated_and_redundant_sites_go():
    covers = np.array([[1, 1, 0, 0, 1], [1, 0, 1, 0, 1], [0, 0, 1, 1, 0]])
    rows = rows_of(1.0 - covers, 1)
    assert set_cover.without_dominated(rows, UNLIMITED).sites().tolist() == [0, 2]
    assert set_cover.without_redundant(rows, np.array([0, 3, 1, 2])).tolist() == [0, 3]
