"""Long chains take another way to the canonical order. Here small graphs are sent that way."""

import numpy as np
import pytest

from treecenter._kernels.building import arrange
from treecenter._model.building.peeling import peel_edges, peel_parents


def stringy_forest(seed):
    """Parents by label: mostly long chains, with a few branches and roots."""
    random = np.random.default_rng(seed)
    n = int(random.integers(1, 1500))
    parent = np.arange(-1, n - 1)
    for v in random.integers(0, n, random.integers(0, 12)):
        parent[v] = random.integers(-1, v) if random.random() < 0.8 else -1
    label = random.permutation(n)
    above = np.empty(n, np.int32)
    above[label] = np.where(parent < 0, -1, label[parent])
    return random, above


def test_forests_that_are_nearly_all_leaves():
    for seed in range(20):
        random, core = stringy_forest(seed)
        above = np.r_[core, random.integers(0, len(core), 12 * len(core))].astype(np.int32)
        _, child, parent = edges_in(peel_parents(above))
        assert (len(child), above[child].tolist()) == ((above >= 0).sum(), parent)
        above[above < 0] = len(above) - 1
        assert peel_parents(above) is None


def edges_in(layout):
    assert sorted(layout.ids) == list(range(len(layout.ids)))
    assert (layout.parent < np.arange(len(layout.ids))).all()
    child = np.flatnonzero(layout.parent >= 0)
    return child, layout.ids[child].tolist(), layout.ids[layout.parent[child]].tolist()


@pytest.mark.parametrize("seed", range(60))
def test_forests_keep_their_edges_and_lengths(seed):
    random, above = stringy_forest(seed)
    source = random.permutation(np.flatnonzero(above >= 0)).astype(np.int32)
    target, length = above[source], random.random(len(source))

    _, *ends = edges_in(peel_parents(above, patience=0))
    assert set(zip(*ends, strict=True)) == set(zip(source, target, strict=True))

    layout = peel_edges(len(above), source, target, length, patience=0)
    child, *ends = edges_in(layout)
    found = dict(zip(map(frozenset, zip(*ends, strict=True)), layout.length[child], strict=True))
    assert found == {frozenset((u, v)): x for u, v, x in zip(source, target, length, strict=True)}
    assert not layout.length[layout.parent < 0].any()


@pytest.mark.parametrize("seed", range(200))
def test_cycles_are_found(seed):
    random, above = stringy_forest(seed)
    v = random.integers(len(above))
    above[v] = random.choice([v, above[above[v]], random.integers(len(above))])
    if seed % 2:
        above[above < 0] = v
    source = np.flatnonzero(above >= 0).astype(np.int32)
    acyclic = arrange.join(len(above), source, above[source])[0].all()
    assert (peel_parents(above, patience=0) is not None) == acyclic
    assert (peel_edges(len(above), source, above[source], patience=0) is not None) == acyclic
