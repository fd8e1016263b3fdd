"""Cost matrices for tests, and the optimizer's rows made from plain arrays."""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from definitions import Plain, exact
from hypothesis import strategies as st
from strategies import NUMBERS

import treecenter as tc
from treecenter._solve.optimizer.rows import Rows


@dataclass
class PlainMatrix(Plain):
    """`edges` has a row for each customer, with None for a missing pair. Sites count from 0 too."""

    @property
    def sites(self):
        return range(len(self.edges[0]))

    def d(self, customer, site):
        cost = self.edges[customer][site]
        return math.inf if cost is None else exact(cost)

    def matrix(self):
        return tc.CostMatrix(self.edges, offset=self.offset, demand=self.demand)


@st.composite
def matrices(draw, numbers=NUMBERS):
    """Rectangular, with ties, zeros and missing pairs."""
    customers, sites = draw(st.integers(1, 7)), draw(st.integers(1, 6))
    cell = draw(numbers)
    cell = draw(st.sampled_from([cell, cell | st.none(), st.one_of(cell, cell, cell, st.none())]))

    def row(cells, size):
        return st.lists(cells, min_size=size, max_size=size)

    offset = draw(st.none() | row(draw(numbers), customers))
    demand = draw(st.none() | row(draw(numbers), customers).filter(any))
    return PlainMatrix(draw(row(row(cell, sites), customers)), offset, demand, customers)


def random_costs(seed, customers=40, sites=14, missing=0.0):
    """Whole numbers that follow no geometry, which makes the bounds work hard."""
    random = np.random.default_rng(seed)
    costs = random.integers(1, 100, (customers, sites)).astype(float)
    costs[random.random(costs.shape) < missing] = np.inf
    return costs


def rows_of(costs, cap):
    order = np.argsort(costs, kind="stable")
    start = np.arange(len(costs) + 1) * costs.shape[1]
    entries = order.astype(np.int32).ravel(), np.take_along_axis(costs, order, 1).ravel()
    cap = np.full(len(costs), float(cap))
    return Rows(start, *entries, cap, costs.shape[1]).narrowed(cap)


def losses_of(costs, cap, k):
    """The loss of every choice of k sites."""
    choices = list(combinations(range(costs.shape[1]), k))
    losses = np.minimum(costs[:, choices].min(axis=2), cap).sum(axis=0)
    return dict(zip(choices, losses.tolist(), strict=True))
