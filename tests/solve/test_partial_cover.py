"""The partial cover, `before` and `assign` with a radius, against every choice of sites."""

import io
import json
import math
from fractions import Fraction
from itertools import combinations
from unittest.mock import patch

import numpy as np
import pytest
from costs import matrices, random_costs
from definitions import Plain, canonical_representations, exact
from enumeration import LIMITS, close
from forcing import forced_sifting, patched
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import digraphs, networks, trees
from towns import town

import treecenter as tc
from treecenter._solve.clock import Clock
from treecenter._solve.optimizer import tuning
from treecenter._solve.share_search import ShareSearch
from treecenter._solve.site_rules import Found
from treecenter._solve.trees.summed import LeastLoss

HALF = settings(max_examples=settings().max_examples // 2)
INPUTS = {
    "tree": trees(7),
    "network": networks(7, in_pieces=True) | digraphs(),
    "matrix": matrices(),
}


def check(plain, x, radius, share, candidates, existing):
    """The fewest sites, and of those the most covered."""
    total = sum(map(plain.w, plain.vertices))
    choices = (new for size in range(len(candidates) + 1) for new in combinations(candidates, size))
    scores = [(len(new), -plain.covered([*new, *existing], exact(radius))) for new in choices]
    if not (enough := [score for score in scores if -score[1] >= share * total]):
        with pytest.raises(tc.InfeasibleError, match="cannot be covered"):
            tc.partial_cover(x, radius, float(share), candidates, existing)
        return
    found = tc.partial_cover(x, radius, float(share), candidates, existing)
    covered = plain.covered([*found.vertices, *existing], exact(radius))
    assert (len(found.vertices), -covered) == min(enough)
    assert (found.covered, found.share) == (close(covered), close(Fraction(covered) / total))
    assert (found.optimal, found.bound, found.stopped) == (True, len(found.vertices), "proof")
    assert set(found.vertices) <= set(candidates) - set(existing)


def sites_of(plain, data):
    every = getattr(plain, "sites", plain.vertices)
    some = st.lists(st.sampled_from(every), unique=True, min_size=1)
    return data.draw(st.just(list(every)) | some), data.draw(some)[:2]


@pytest.mark.parametrize("kind", INPUTS)
@HALF
@given(LIMITS, st.booleans(), st.booleans(), st.data())
def test_it_equals_enumeration(kind, radius, has_existing, enumerates, data):
    plain = data.draw(INPUTS[kind])
    candidates, existing = sites_of(plain, data)
    # A share that some customers make up exactly is the hardest to tell.
    some = data.draw(st.lists(st.sampled_from(plain.served), unique=True, min_size=1))
    tight = Fraction(sum(map(plain.w, some)), sum(map(plain.w, plain.served)))
    share = data.draw(st.sampled_from([tight, tight, Fraction(95, 100), Fraction(1, 2), 1, 0]))
    with patched({} if enumerates else {tuning: {"MOST_ENUMERATED": 0}}):
        check(plain, getattr(plain, kind)(), radius, share, candidates, existing * has_existing)


def test_all_small_trees():
    for size in range(2, 6):
        for c in canonical_representations(size):
            plain = Plain([(parent - 1, v, 1) for v, parent in enumerate(c) if v])
            for served in range(1, size + 1):
                check(plain, plain.tree(), 1, Fraction(served, size), list(range(size)), [])


def fewest_by_enumeration(in_reach, demand, share):
    for k in range(1, in_reach.shape[1] + 1):
        choices = list(combinations(range(in_reach.shape[1]), k))
        if (most := (demand @ in_reach[:, choices].any(axis=2)).max()) >= share * demand.sum():
            return k, pytest.approx(most)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("few_sites", [0, 99], ids=["HiGHS", "branching"])
def test_where_the_bounds_must_work(seed, few_sites):
    costs, random = random_costs(seed, 60, 15), np.random.default_rng(seed)
    demand = random.integers(1, 30, 60) / (7 if seed % 2 else 1)
    share = (0.7, 0.8, 0.9)[seed % 3]
    with patched({tuning: {"MOST_ENUMERATED": 0, "FEW_SITES": few_sites}}):
        found = tc.partial_cover(tc.CostMatrix(costs, demand=demand), 22, share)
    assert (found.bound, found.covered) == fewest_by_enumeration(costs <= 22, demand, share)


@pytest.mark.parametrize("way", [None, "to-sites"])
def test_where_the_candidates_are_sifted(way):
    demand = np.random.default_rng(1).integers(1, 9, 49)
    network, distance = town(7, way=way, demand=demand)
    sites = list(range(0, 49, 3))
    with forced_sifting(8, 6, MOST_ENUMERATED=0):
        found = tc.partial_cover(network, 110, 0.8, sites)
    assert (found.bound, found.covered) == fewest_by_enumeration(
        distance[sites].T <= 110, demand, 0.8
    )


def test_without_time_the_share_is_still_reached():
    network, distance = town(20)
    with pytest.warns(tc.UnprovenWarning, match="number of sites is at least"):
        found = tc.partial_cover(network, 120, 0.9, time_limit=0)
    assert found.covered == (distance[list(found.vertices)].min(axis=0) <= 120).sum() >= 360
    assert found.stopped == "time" and 1 <= found.bound < len(found.vertices)


@pytest.mark.parametrize("reason", ["time", "memory"])
def test_the_search_closes_in_on_what_it_cannot_decide(reason):
    """k sites cover k, and from 37 to 42 that is found only in a long attempt."""

    def attempt(k, clock):
        is_hard = 37 <= k <= 42 and (clock.left() < 10 or reason == "memory")
        return Found(np.arange(k), 0, 99, reason) if is_hard else Found(np.arange(k), k, k)

    search = ShareSearch(attempt, 40, 1, 1000, None)
    ended = search.run(Clock(60)), search.least, len(search.best.sites)
    assert ended == (("proof", 40, 40) if reason == "time" else ("memory", 37, 43))


def test_short_floats_for_lengths_do_not_loosen_the_share():
    roads = tc.Tree.from_edges(["a"], ["b"], np.float32([100]), demand={"a": 20_000_000, "b": 4})
    assert tc.partial_cover(roads, 10, 1).vertices == ("a", "b")


def test_a_tree_full_of_ties_needs_no_counting_sweep():
    path = tc.Tree.from_edges(np.arange(2999), np.arange(1, 3000))
    with patch.object(LeastLoss, "_count", side_effect=AssertionError):
        assert len(tc.partial_cover(path, 1, 0.9).vertices) == 900


@pytest.mark.parametrize("seed", range(8))
def test_larger_trees_agree_with_their_maximal_covers(seed):
    random = np.random.default_rng(seed)
    parent = [-1, *(random.integers(max(v - 6, 0), v) for v in range(1, 80))]
    demand = (None, random.integers(0, 9, 80), random.random(80))[seed % 3]
    tree = tc.Tree.from_parents(parent, random.integers(1, 4, 80), demand=demand)
    curve = tc.tradeoff(tree, 30, "covered", radius=3)
    for share in (0.35, 0.6, 0.85):
        k = next(i for i, own in enumerate(curve.share) if own >= share - 1e-12)
        found = tc.partial_cover(tree, 3, share)
        assert (found.bound, found.covered) == (k + 1, pytest.approx(curve.covered[k]))


def test_one_remote_farm():
    roads = tc.Tree.from_edges(["a", "b"], ["b", "farm"], [1, 50], demand={"a": 99, "farm": 1})
    assert tc.partial_cover(roads, 1, 0.99, ["b"]).vertices == ("b",)
    with pytest.raises(tc.InfeasibleError, match=r"99\.5% .* have 99% in reach; lower the share"):
        tc.partial_cover(roads, 1, 0.995, ["b"])
    with pytest.raises(tc.InputError, match=r"from 0 to 1, such as 0\.95, not 95"):
        tc.partial_cover(roads, 1, 95)


@pytest.mark.parametrize("travel", ["from-sites", "to-sites"])
def test_porto_alegre(data, run, travel):
    folder = data / "roads"
    flags = f"--directed --length=seconds --travel={travel} --radius=4min --share=90% --json"
    tables = "--vertices", folder / "poa.people.csv", "--candidates", folder / "poa.candidates.csv"
    (found,) = run("partial-cover", folder / "poa.arcs.csv.gz", *flags.split(), *tables).records
    expected = json.loads((folder / "expected.json").read_text())["sites"][travel]
    assert len(found["vertices"]) == found["bound"] == expected["sites_for_90_percent_240"]


@pytest.mark.parametrize("kind", INPUTS)
@settings(max_examples=settings().max_examples // 5)
@given(LIMITS, st.data())
def test_before_and_the_score_of_given_sites(kind, radius, data):
    plain = data.draw(INPUTS[kind])
    x, existing = getattr(plain, kind)(), sites_of(plain, data)[1]
    covered, scored = plain.covered(existing, exact(radius)), tc.assign(x, existing, radius)
    assert scored.covered == close(covered)
    assert scored.share == close(Fraction(covered) / sum(map(plain.w, plain.served)))
    for found in (
        tc.max_cover(x, 1, radius, existing=existing),
        tc.partial_cover(x, radius, 0, existing=existing),
        tc.tradeoff(x, 2, "covered", radius=radius, existing=existing),
    ):
        assert found.before == close(covered)
    assert tc.max_cover(x, 1, radius).before is None
    if plain.worst(getattr(plain, "sites", plain.vertices)) < math.inf:
        worst, total = close(plain.worst(existing)), close(plain.total(existing))
        assert tc.k_center(x, 7, existing=existing).before == worst
        assert tc.cover(x, math.inf, existing=existing).before == worst
        assert tc.k_median(x, 7, existing=existing).before == total
        assert tc.tradeoff(x, 7, "total", existing=existing).before == total


def line(length="length_m", **options):
    text = f"source,target,{length}\na,b,300\nb,c,600\n"
    return tc.load(io.StringIO(text), length=length, **options)


@pytest.mark.parametrize(
    ("tree", "written", "plain"),
    [
        (line(), "0.3km", 300),
        (line(), " 1 Mile", 1609.344),
        (line("length_km"), "3e5metres", 300),
        (line("seconds"), "5min", 300),
        (line("length", unit="minutes"), "1.5 hours", 90),
        (line("length", unit="blocks"), "7blocks", 7),
    ],
)
def test_a_limit_with_a_unit(tree, written, plain):
    for found in (
        tc.cover(tree, written),
        tc.max_cover(tree, 1, written),
        tc.partial_cover(tree, written, 1),
        tc.assign(tree, ["a"], written),
        tc.tradeoff(tree, 1, "covered", radius=written),
    ):
        assert found.limit == plain
    assert tc.path_median(tree, written) == tc.path_median(tree, plain)


@pytest.mark.parametrize(
    ("tree", "written", "message"),
    [
        (line("length"), "5min", "does not state the unit .* --unit"),
        (line().replace(length=None), "5m", "does not state the unit"),
        (line("minutes"), "10m", "unit of the lengths, min; give it in min, or"),
        (line(), "2NM", "cannot be converted"),
        (line(), "-5km", "not negative"),
        (line(), "1,5km", "not negative"),
        (line(demand={"a": 1, "c": 2}), "1km", "demand multiplies .* --equal-demand"),
    ],
)
def test_a_unit_that_cannot_be_converted(tree, written, message):
    with pytest.raises(tc.InputError, match=message):
        tc.cover(tree, written)


def test_the_unit_of_a_matrix(run, write):
    path = write("id,W,E\na,60,900\nb,400,500\n")
    (found,) = run(
        *["assign", "--matrix", "--unit=s", "--radius=2min", "--json"], path, "--sites=W"
    ).records
    assert (found["unit"], list(found.items())[-2:]) == ("s", [("covered", 1), ("share", 0.5)])


def test_a_bound_within_rounding_of_the_target_is_no_proof():
    demand = dict(enumerate([0.0005, 1e9, 1e9, 0.002, 0.0005, 0.004, 0.0005, 0.002]))
    tree = tc.Tree.from_edges(range(1, 8), range(7)).replace(demand=demand)
    for given_as in (tree, tc.cost_matrix(tree)):
        assert len(tc.partial_cover(given_as, 1, 1.0).vertices) == 2


@pytest.mark.parametrize(
    ("parents", "demand"),
    [
        ([-1, 0, 1, 1, 2, 4, 5, 6, 7, 8], [1e9, 1e9, 1e9, 5e-4, 2e-3, 2e-3, 2e-3, 5e-4, 1e9, 5e-4]),
        ([-1, 0, 0, 1, 2, 3, 5], [1e9, 2e-3, 5e-4, 1e9, 2e-3, 5e-4, 2e-3]),
    ],
)
def test_sites_that_just_miss_the_target_do_not_end_the_search(parents, demand):
    tree = tc.Tree.from_parents(parents, demand=demand)
    for given_as in (tree, tc.cost_matrix(tree)):
        assert list(tc.partial_cover(given_as, 1, 0.5).vertices) == [1]


def test_sites_that_are_enough_stay_so_when_the_needless_are_dropped():
    demand = [1e9, 0.0005, 1e9, 0.0005, 0.002, 0.002, 0.0005, 1e9, 0.0005, 1e9, 0.002]
    tree = tc.Tree.from_parents([-1, 0, 1, 2, 3, 3, 4, 6, 7, 7, 9], demand=demand)
    assert len(tc.partial_cover(tc.cost_matrix(tree), 1, 0.5).vertices) <= 2
