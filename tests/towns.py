"""Small street networks, with all their distances from SciPy."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

import treecenter as tc


class Town(NamedTuple):
    network: tc.Network
    distance: np.ndarray  # by label, with a row for each site and a column for each customer


def town(side, lengths=range(1, 100), way=None, seed=0, **numbers):
    """A grid. With a `way` of travel, a street's two directions differ, and some are missing."""
    random, at = np.random.default_rng(seed), np.arange(side**2, dtype=np.int32).reshape(side, -1)
    u, v = np.r_[at[:, :-1].ravel(), at[:-1].ravel()], np.r_[at[:, 1:].ravel(), at[1:].ravel()]
    if way:
        kind = random.choice(3, len(u), p=[0.8, 0.1, 0.1])
        u, v = np.r_[u[kind != 1], v[kind != 2]], np.r_[v[kind != 1], u[kind != 2]]
    length = random.choice(lengths, len(u)).astype(float)
    distance = dijkstra(csr_array((length, (u, v)), shape=(side**2,) * 2), directed=bool(way))
    numbers = {name: dict(enumerate(values)) for name, values in numbers.items()}
    numbers |= {"directed": True, "travel": way} if way else {}
    network = tc.Network.from_edges(u, v, length, **numbers)
    return Town(network, distance.T if way == "to-sites" else distance)
