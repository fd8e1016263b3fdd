"""With grouping forced on small inputs, the optimum lies between value and bound."""

from itertools import combinations

import numpy as np
import pytest
from enumeration import LIMITS, check_all
from forcing import forced_sifting, forced_sweeps
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import digraphs, networks
from towns import town

import treecenter as tc
from treecenter._solve import clock
from treecenter._solve.optimizer.summary import Groups

pytestmark = pytest.mark.filterwarnings("ignore::treecenter.UnprovenWarning")

DEMAND = np.random.default_rng(0).integers(1, 6, 144)


@settings(max_examples=settings().max_examples // 2)
@given(networks(8, in_pieces=True) | digraphs(7), st.integers(1, 3), LIMITS, st.data())
def test_sifting_rules_out_no_best_site(plain, k, radius, data):
    vertex = st.sampled_from(plain.vertices)
    existing = data.draw(st.lists(vertex, unique=True, max_size=2))
    candidates = data.draw(st.none() | st.lists(vertex, unique=True, min_size=1))
    with forced_sweeps(), forced_sifting(2, 2):
        check_all(plain, plain.network(), k, radius, candidates, existing)


def optima(distance, k, radius):
    """The least total, and the most demand covered."""
    travel = distance[list(combinations(range(len(distance)), k))].min(axis=1)
    return (travel @ DEMAND).min(), ((travel <= radius) @ DEMAND).max()


def gaps(median, most, least_total, most_covered):
    assert median.bound <= least_total <= median.total
    assert most.bound >= most_covered >= most.covered
    return 1 - median.bound / median.total, 1 - most.covered / most.bound


@pytest.fixture
def bound_alone(monkeypatch):
    """The search ends with the sifting, so the bound is its own."""
    monkeypatch.setattr("treecenter._solve.optimizer.summed.Tabulator.entries", lambda *_: np.inf)


@pytest.mark.usefixtures("bound_alone")
@pytest.mark.parametrize("way", [None, "from-sites", "to-sites"])
@pytest.mark.parametrize("seed", range(2))
def test_the_gap_is_within_a_few_percent(way, seed):
    """144 customers form 40 groups, which never grow. In one town, a corner has no way in."""
    x, distance = town(12, way=way, seed=seed, demand=DEMAND)
    with forced_sweeps(), forced_sifting(40, 40, MORE_GROUPS=1, MORE_COLUMNS=1):
        found = tc.k_median(x, 2), tc.max_cover(x, 2, 170)
    median, most = gaps(*found, *optima(distance, 2, 170))
    assert median < 0.03 and most < 0.06


@pytest.mark.usefixtures("bound_alone")
def test_a_tradeoff_is_bounded_at_each_point():
    x, distance = town(12, demand=DEMAND)
    with forced_sifting(40, 40):
        total, covered = tc.tradeoff(x, 2, "total"), tc.tradeoff(x, 2, "covered", radius=170)
    for i, (least, most) in enumerate(optima(distance, k, 170) for k in (1, 2)):
        assert 0.98 * total.total[i] <= total.bound[i] <= least <= total.total[i]
        assert 0.98 * covered.bound[i] <= covered.covered[i] <= most <= covered.bound[i]


@pytest.mark.usefixtures("bound_alone")
def test_a_small_piece_keeps_its_site_and_costs_the_bound_little():
    graph = [(u, u + step, 1 + u % 3) for step in (1, 12) for u in range(144 - step)]
    x = tc.Network.from_edges(*zip(*graph, (144, 145, 1), strict=True))
    least = tc.k_median(x.pieces()[0], 2, time_limit=None).total + 1
    with forced_sifting(40, 40):
        found = tc.k_median(x, 3)
    assert 0.97 * found.total <= found.bound <= least <= found.total


def test_the_time_may_end_at_any_step(monkeypatch):
    def left(self):
        self.looks = getattr(self, "looks", 0) + 1
        return 60.0 if self.looks <= ticks else 0.0

    x, distance = town(12, demand=DEMAND)
    best, found = optima(distance, 2, 170), []
    monkeypatch.setattr(clock.Clock, "left", left)
    for ticks in (0, 5, 15, 30, 60, 120, 200, 300, 450, 700, 10**6):  # noqa: B007
        with forced_sweeps(), forced_sifting(20, 20):
            found.append(gaps(tc.k_median(x, 2), tc.max_cover(x, 2, 170), *best))
    assert all(found[0]) and not any(found[-1])
    for own in zip(*found, strict=True):
        assert any(0 < gap < own[0] for gap in own), own


def test_a_summary_that_outgrows_its_room_takes_fewer_columns(monkeypatch):
    asked, rows = [], Groups.rows
    monkeypatch.setattr(Groups, "rows", lambda *given: asked.append(len(given[1])) or rows(*given))
    x, distance = town(12, demand=DEMAND)
    with forced_sifting(40, 140, MOST_ENTRIES=2000, SUMMARY_SHARE=10):
        found = tc.k_median(x, 2), tc.max_cover(x, 2, 170)
    assert max(gaps(*found, *optima(distance, 2, 170))) < 0.06
    assert asked[1] > 130 and asked[3] < 80


def test_an_infinite_radius():
    with forced_sweeps(), forced_sifting(5, 5):
        x = tc.Network.from_edges(range(0, 40, 2), range(1, 40, 2), directed=True)
        assert tc.max_cover(x, 3, np.inf).covered == 6
