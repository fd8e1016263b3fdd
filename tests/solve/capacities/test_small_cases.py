"""Every question with capacities, against every assignment."""

import math
import warnings
from dataclasses import replace

import numpy as np
from assignments import Filled
from costs import PlainMatrix
from definitions import exact
from enumeration import LIMITS
from forcing import only_branching
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import NUMBERS, digraphs, networks, trees

import treecenter as tc

FEWER = settings(max_examples=settings().max_examples // 5)
COUNTS = st.integers(1, 3)


@st.composite
def matrices(draw):
    """With few missing pairs, so that it is mostly the capacities that decide."""
    customers, sites = draw(st.integers(3, 6)), draw(st.integers(2, 4))
    cell = draw(NUMBERS)
    cell = draw(st.sampled_from([cell, st.one_of(*[cell] * 4, st.none())]))

    def row(cells, size):
        return st.lists(cells, min_size=size, max_size=size)

    offset = draw(st.none() | row(draw(NUMBERS), customers))
    demand = draw(st.none() | row(draw(NUMBERS), customers).filter(any))
    return PlainMatrix(draw(row(row(cell, sites), customers)), offset, demand, customers)


@st.composite
def filled(draw, plains):
    """A capacity is often just what some of the customers take."""
    plain = draw(plains)
    size = {v: plain.w(v) for v in plain.served}
    places = st.sampled_from(getattr(plain, "sites", plain.vertices))
    sites = draw(
        st.lists(places, unique=True, min_size=2 if len(plain.vertices) > 1 else 1, max_size=4)
    )
    some = st.lists(st.sampled_from(plain.served), unique=True, min_size=len(size) // 2)
    tight = some.map(lambda own: float(sum(size[v] for v in own)))
    share = st.sampled_from([0, 0.3, 0.4, 0.5, 0.6]).map(
        lambda own: float(exact(own) * sum(size.values()))
    )
    room = st.one_of(tight, tight, share, share, st.just(math.inf))
    capacity = {site: draw(room) for site in sites}
    return Filled(plain, capacity, sites[: draw(st.sampled_from([0, 0, 1, 2]))], size)


@FEWER
@given(filled(matrices()), COUNTS, LIMITS, st.booleans())
def test_matrices(case, k, radius, is_forced):
    with only_branching(is_forced):
        case.check_all(case.plain.matrix(), k, radius)


@FEWER
@given(filled(trees(6, min_size=3)), COUNTS, LIMITS)
def test_trees(case, k, radius):
    case.check_all(case.plain.tree(), k, radius)


@FEWER
@given(filled(networks(6, in_pieces=True) | digraphs(6)), COUNTS, LIMITS)
def test_networks(case, k, radius):
    case.check_all(case.plain.network(), k, radius)


@FEWER
@given(filled(matrices()), COUNTS, LIMITS)
def test_equal_demand_still_fills_by_the_real_one(case, k, radius):
    plain = case.plain
    costs = np.array(plain.edges, float)
    numbers = {
        "demand": plain.demand or [1] * len(costs),
        "offset": plain.offset or [0] * len(costs),
    }
    by_label = {role: dict(enumerate(own)) for role, own in numbers.items()}
    if np.isfinite(costs).any():
        with warnings.catch_warnings(action="ignore", category=tc.InputWarning):  # of odd gaps
            matrix = tc.load_matrix(costs, **by_label, equal_demand=True)
        alike = replace(plain, demand=[int(own > 0) for own in numbers["demand"]])
        case._replace(plain=alike).check_all(matrix, k, radius)
