"""Radii that the quick methods cannot decide are left to HiGHS, and the answer stays the best."""

from itertools import combinations

import pytest
from towns import town

import treecenter as tc
from treecenter._solve.optimizer import radius_search, tuning


@pytest.mark.parametrize("lengths", [range(1, 100), [0.1, 0.25, 0.7, 1.3]], ids=["whole", "tenths"])
def test_hard_radii_are_closed_in_on(monkeypatch, lengths):
    for name in ("COVER_SEARCH_WORK", "LOCAL_SEARCH_PASSES", "PACKING_STEPS"):
        monkeypatch.setattr(tuning, name, 0)
    hard, close_in = [], radius_search.RadiusSearch._close_in  # noqa: SLF001
    monkeypatch.setattr(
        radius_search.RadiusSearch, "_close_in", lambda *given: hard.append(close_in(*given))
    )
    for seed in range(4):
        x, distance = town(6, lengths, seed=seed)
        least = distance[list(combinations(range(36), 4))].min(axis=1).max(axis=1).min()
        found = tc.k_center(x, 4)
        assert found.optimal and found.radius == found.bound == pytest.approx(least)
        fewest = tc.cover(x, least)
        assert fewest.optimal and len(fewest.vertices) == len(found.vertices)
    assert hard
