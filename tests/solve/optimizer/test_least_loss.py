"""The parts of the k-median, each against the loss of every choice."""

import numpy as np
import pytest
from costs import losses_of, random_costs, rows_of

from treecenter._solve.clock import UNLIMITED, Clock, LimitReachedError
from treecenter._solve.optimizer import branch_and_bound, branches, loss_program, tuning
from treecenter._solve.optimizer.lagrangian import Relaxation
from treecenter._solve.optimizer.swaps import improved

K, CAP, SITES, ONES = 3, 70, np.arange(14), np.ones(40)


@pytest.fixture(params=range(4))
def case(request):
    costs = random_costs(request.param, missing=0.2)
    return rows_of(costs, CAP), losses_of(costs, CAP, K)


def test_rows_give_every_loss(case):
    rows, losses = case
    assert {sites: rows.loss(np.array(sites)) for sites in losses} == losses


def test_no_swap_improves_a_local_optimum(case):
    rows, losses = case
    found = tuple(improved(rows, SITES[:1], K, UNLIMITED).tolist())
    neighbours = [loss for sites, loss in losses.items() if len({*sites} & {*found}) == K - 1]
    assert len(neighbours) == 33 and losses[found] <= min(neighbours)


def test_swaps_add_no_site_that_saves_nothing():
    rows = rows_of(np.array([[9, 9, 1.0] + [9] * 30]), 5)
    clock = Clock(0)
    clock.left = iter([1, 0]).__next__
    assert improved(rows, SITES[:0], 30, clock).tolist() == [2]


def test_the_lagrangian_bound_is_true_and_close(case):
    rows, losses = case
    least = min(losses.values())
    relaxation = Relaxation(rows, SITES, K, rows.cap, ONES)
    relaxation.target = least
    bounds = [now.bound for now in relaxation.steps(tuning.ROOT_PACE)]
    assert 0.85 * least < max(bounds) <= relaxation.best.bound <= least

    goal = least + 5
    must, may = (set(sites.tolist()) for sites in relaxation.fixing(goal))
    assert len(must | may) < len(SITES) or relaxation.best.bound < 0.97 * least
    for sites in (sites for sites, loss in losses.items() if loss <= goal):
        assert must <= set(sites) <= must | may


def test_enumeration(case):
    rows, losses = case
    best = branch_and_bound.best_by_enumeration(rows, SITES, K)
    assert losses[tuple(best.tolist())] == min(losses.values())


def test_the_integer_program(case):
    rows, losses = case
    least = min(losses.values())
    sites, bound = loss_program.solved(rows, K, least + 50, UNLIMITED)
    assert rows.loss(sites) == least == pytest.approx(bound)
    assert loss_program.solved(rows, K, least - 0.5, UNLIMITED)[1] > least - 0.5


@pytest.mark.parametrize("by_highs", [False, True])
def test_branch_and_bound_finds_the_best_without_swaps(case, monkeypatch, by_highs):
    monkeypatch.setattr(tuning, "MOST_ENUMERATED", 0)
    monkeypatch.setattr(branch_and_bound.BranchAndBound, "_suits_highs", lambda *_: by_highs)
    monkeypatch.setattr(branch_and_bound.BranchAndBound, "_try", lambda *_: None)
    monkeypatch.setattr(branch_and_bound, "improved", lambda rows, sites, *_: sites)
    (rows, losses), told = case, []
    search = branch_and_bound.BranchAndBound(rows, ONES, K, UNLIMITED, told.append)
    search.run(SITES[:K])
    assert search.loss == search.bound == rows.loss(told[-1]) == min(losses.values())


def test_without_room_to_branch_it_stops_for_memory_with_its_bound(monkeypatch):
    monkeypatch.setattr(tuning, "MOST_BRANCHED_ENTRIES", 0)
    monkeypatch.setattr(tuning, "MOST_ENUMERATED", 0)
    costs = random_costs(0, 80, 25)
    search = branch_and_bound.BranchAndBound(rows_of(costs, 100), np.ones(80), 4, UNLIMITED, id)
    with pytest.raises(LimitReachedError) as stop:
        search.run(SITES[:4])
    least = min(losses_of(costs, 100, 4).values())
    assert stop.value.reason == "memory" and 0.85 * least < search.bound < least <= search.loss


def covering(seed, customers=150, sites=30):
    """Random points that are covered or not, with many alike."""
    customers, sites = np.split(
        np.random.default_rng(seed).random((customers + sites, 2)), [-sites]
    )
    return np.where(np.linalg.norm(customers[:, None] - sites, axis=2) < 0.33, 0, np.inf)


def test_merged_rows_lose_the_same():
    costs = covering(0)
    rows, multiplier, demand = branches.with_rows_merged(rows_of(costs, 1), *np.ones((2, 150)))
    assert len(rows.cap) == len(np.unique(costs, axis=0)) < 150
    assert rows.cap.tolist() == multiplier.tolist() == demand.tolist()
    assert all(rows.loss(np.array(s)) == loss for s, loss in losses_of(costs, 1, 2).items())


def test_a_cover_is_branched_on_regions_without_losing_the_best(monkeypatch):
    monkeypatch.setattr(tuning, "MOST_ENUMERATED", 0)
    monkeypatch.setattr(branch_and_bound.BranchAndBound, "_suits_highs", lambda *_: False)
    monkeypatch.setattr(branch_and_bound.BranchAndBound, "_try", lambda *_: None)
    monkeypatch.setattr(branch_and_bound, "improved", lambda rows, sites, *_: sites)
    splits = []

    def on_region(*given):
        splits.append(branches.on_region(*given))
        return splits[-1]

    monkeypatch.setattr(branch_and_bound, "on_region", on_region)
    for seed in range(6):
        costs = covering(seed)
        search = branch_and_bound.BranchAndBound(rows_of(costs, 1), np.ones(150), 4, UNLIMITED, id)
        search.run(SITES[:4])
        assert search.loss == search.bound == min(losses_of(costs, 1, 4).values())
    assert any(splits)
