"""Sweeps through a hierarchy, and all that is made of them, against Dijkstra's distances."""

import io
import math

import networkx as nx
import numpy as np
import pytest
from forcing import forced_sweeps
from hypothesis import given
from hypothesis import strategies as st
from strategies import EXTREME, NUMBERS, digraphs, networks
from towns import town

import treecenter as tc
from treecenter._kernels.networks.contraction import Witnesses
from treecenter._solve import bundles
from treecenter._solve.arguments import open_any
from treecenter._solve.clock import UNLIMITED, Clock, LimitReachedError
from treecenter._solve.searches.hierarchy import Contraction
from treecenter._solve.searches.many import Searches
from treecenter._solve.searches.measures import Measures, SweptSavings
from treecenter._solve.searches.nearby import NearbySites
from treecenter._solve.searches.sweeps import Sweeps

WAYS = [None, "from-sites", "to-sites"]


def contracted(arrays, searches, clock):
    return Contraction(arrays).hierarchy(searches, clock)


def opened(x, distance):
    """The arrays, and the distances by position."""
    arrays, vertices = open_any(x)
    label = np.argsort(vertices.find(range(len(arrays)), ""))
    return arrays, distance[np.ix_(label, label)]


@given(
    st.one_of(
        *(networks(12, numbers, in_pieces=True) for numbers in (NUMBERS, EXTREME)),
        *(digraphs(12, numbers) for numbers in (NUMBERS, EXTREME)),
    ),
    st.sampled_from([0, 2, 4, math.inf]),
    st.data(),
)
def test_sweeps_equal_plain_searches(plain, searches, data):
    """However much of the network was contracted, to any targets, and in both directions."""
    arrays = open_any(plain.network())[0]
    everyone = np.arange(len(arrays))
    targets = np.array(data.draw(st.lists(st.sampled_from(everyone), min_size=1, unique=True)))
    with forced_sweeps():
        hierarchy = contracted(arrays, searches, UNLIMITED)
    for own, way in ((hierarchy, arrays), (hierarchy.reversed(), arrays.reversed())):
        expected = np.array([way.nearest([v])[0][targets] for v in everyone])
        assert np.allclose(Sweeps(own, targets).table(everyone, UNLIMITED), expected, 1e-14, 0)


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("lengths", [[1], [0, 1], [0, 0, 0, 1, 2], [0.1, 0.2, 0.3], [1e-9, 1e9]])
def test_ties_and_zeros_lose_no_way(lengths, way):
    arrays, distance = opened(*town(14, lengths, way))
    hierarchy, everyone = contracted(arrays, math.inf, UNLIMITED), np.arange(len(arrays))
    found = Sweeps(hierarchy, everyone).table(everyone, UNLIMITED)
    is_whole = all(length % 1 == 0 for length in lengths)
    assert hierarchy.top < 20 and np.allclose(found, distance, 0 if is_whole else 1e-14, 0)


def test_contraction_adds_few_shortcuts_and_stops_where_it_does_not_pay():
    arrays = open_any(town(30, [1]).network)[0]
    assert len(contracted(arrays, math.inf, UNLIMITED).slots.out) < 3 * len(arrays.source)
    assert contracted(arrays, 1, UNLIMITED).top == 900
    dense = open_any(tc.load_network(nx.complete_graph(110)))[0]
    assert contracted(dense, math.inf, UNLIMITED).top == 110


def test_a_contraction_goes_on_where_its_time_ran_out():
    class Brief(Clock):
        looks = 0

        def left(self):
            self.looks += 1
            return float(self.looks < 10)

    arrays, distance = opened(*town(14))
    contraction, everyone = Contraction(arrays), np.arange(len(arrays))
    with pytest.raises(LimitReachedError):
        contraction.hierarchy(math.inf, Brief(1))
    assert 0 < contraction.graph.size < len(arrays) / 2
    hierarchy = contraction.hierarchy(math.inf, UNLIMITED)
    assert np.array_equal(Sweeps(hierarchy, everyone).table(everyone, UNLIMITED), distance)


def test_a_hub_is_not_searched_through():
    """Its spokes would each look at all the others."""
    spokes = np.arange(2, 502)
    x = tc.Network.from_edges(np.repeat([0, 1], len(spokes)), np.r_[spokes, spokes])
    graph = Contraction(open_any(x)[0]).graph
    is_spoke = np.diff(graph.start) == 2
    witnesses = Witnesses(*graph, is_spoke.view(np.uint8))
    *_, length, work = witnesses.shortcuts(np.flatnonzero(is_spoke), False, 100)
    assert set(length) == {2} and work <= 100 * len(spokes)


def test_a_tree_and_a_forest_are_swept_too():
    text = "".join(f"{v // 3},{v},{v % 4}\n" for v in range(1, 30)) + "a,b,1\n"
    forest = tc.load_forest(io.StringIO("source,target,length\n" + text))
    for x in (forest, forest[0]):
        expected = tc.cost_matrix(x).to_numpy()
        with forced_sweeps():
            assert np.array_equal(tc.cost_matrix(x).to_numpy(), expected, equal_nan=True)


def test_the_share_of_cycles_decides_how_long_searches_stay_plain():
    def few(source, target):
        return Searches(open_any(tc.Network.from_edges(source, target))[0]).few

    at = np.arange(3000)
    path, ring = few(at[:-1], at[1:]), few(at, np.roll(at, 1))
    # A ladder of 1,000 vertices, beside so many islands that there are fewer edges than vertices.
    ladder_and_islands = few(np.r_[at[:998], at[::2]], np.r_[at[2:1000], at[1::2]])
    assert path == ring > ladder_and_islands


@pytest.fixture(params=WAYS)
def case(request):
    arrays, distance = opened(*town(9, range(9), request.param, seed=1))
    random = np.random.default_rng(0)
    customers, weight = random.permutation(81)[:50], random.integers(1, 5, 81).astype(float)
    return arrays, contracted(arrays, math.inf, UNLIMITED), distance, customers, weight


def bundled(distance, size):
    return np.minimum.reduceat(distance, np.arange(0, len(distance), size))


@pytest.mark.parametrize("is_cover", [False, True])
def test_savings_end_at_each_reach(case, is_cover):
    _, hierarchy, distance, customers, weight = case
    reach, weight, sites = np.arange(50.0) % 17, weight[customers], np.arange(81)
    savings = SweptSavings(hierarchy, customers, weight, reach, is_cover)

    def saved(size):
        own = bundled(distance[:, customers], size)
        return weight * (own <= reach if is_cover else np.maximum(reach - own, 0))

    for size in (1, 4):
        assert np.array_equal(savings.summed(sites, size, UNLIMITED), saved(size).sum(axis=1))
    first, group, amount = savings.by_group(sites, np.arange(50) // 5, math.inf, UNLIMITED)
    found = np.zeros((81, 10))
    found[np.repeat(sites, np.diff(first)), group] = amount
    assert amount.all() and np.array_equal(found, saved(1).reshape(81, 10, 5).sum(axis=2))
    with pytest.raises(LimitReachedError):
        savings.by_group(sites, np.arange(50), 10, UNLIMITED)


def test_totals_and_the_farthest(case):
    _, hierarchy, distance, customers, weight = case
    measures, sites = Measures(hierarchy, customers), np.arange(81)
    for size in (1, 7):
        expected = (bundled(distance, size) * weight)[:, customers].sum(axis=1)
        assert np.array_equal(measures.totals(weight, sites, size, UNLIMITED), expected)
    most, whose = measures.farthest(weight, sites, UNLIMITED)
    assert np.array_equal(most, (distance + weight)[:, customers].max(axis=1))
    assert np.array_equal(most, distance[sites, whose] + weight[whose])


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("most", [4, 27])
def test_the_nearest_candidates(case, most):
    arrays, _, distance, customers, weight = case
    candidates, reach = np.arange(0, 81, 3), np.where(weight > 1, 5 * weight, np.inf)[customers]
    nearby = NearbySites(arrays.reversed().graph.whole, candidates, Searches(arrays))
    start, site, away = nearby.rows(customers, reach, most, math.inf, UNLIMITED)
    assert np.array_equal(away, distance[site, np.repeat(customers, np.diff(start))])
    for i, row in enumerate(np.sort(distance[np.ix_(candidates, customers)].T)):
        expected = row[(row <= reach[i]) & (row < np.inf)][:most]
        assert away[start[i] : start[i + 1]].tolist() == expected.tolist()


def test_bundles_spare_the_sites_that_cannot_reach_the_floor():
    value, scored = np.sin(np.arange(20_000) / 3000), []

    def score(sites, size, clock):
        scored.append(math.ceil(len(sites) / size))
        return -bundled(-value[sites], size)

    for most in bundles.bounds(score, np.arange(20_000), 0.999, UNLIMITED):
        assert (most >= value).all()
    assert ((most == value) | (most < 0.999)).all() and sum(scored) < 1000
