"""Set cover: each of its methods, against every choice of sites."""

from itertools import combinations

import numpy as np
import pytest
from costs import random_costs, rows_of

from treecenter._solve.clock import UNLIMITED
from treecenter._solve.optimizer import set_cover, tuning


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


@pytest.mark.parametrize("work", [0, 2000, 10**9], ids=["highs", "both", "search"])
def test_the_smallest_cover_and_its_bound(case, monkeypatch, work):
    monkeypatch.setattr(tuning, "COVER_SEARCH_WORK", work)
    rows, covers, fewest = case
    sites, least = set_cover.smallest_cover(rows, 16, 0, UNLIMITED)
    assert len(sites) == least == fewest and covers[:, sites].any(axis=1).all()
    assert set_cover.smallest_cover(rows, fewest - 1, fewest - 1, UNLIMITED) == (None, fewest)
    sites, least = set_cover.smallest_cover(rows, fewest, fewest, UNLIMITED)
    assert 1 < least <= len(sites) == fewest


def test_dominated_and_redundant_sites_go():
    covers = np.array([[1, 1, 0, 0, 1], [1, 0, 1, 0, 1], [0, 0, 1, 1, 0]])
    rows = rows_of(1.0 - covers, 1)
    assert set_cover.without_dominated(rows, UNLIMITED).sites().tolist() == [0, 2]
    assert set_cover.without_redundant(rows, np.array([0, 3, 1, 2])).tolist() == [0, 3]
