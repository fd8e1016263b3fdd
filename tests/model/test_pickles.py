"""What an earlier release stored still opens, and what is damaged is refused."""

import dataclasses
import pickle
from pathlib import Path

import numpy as np
import pytest
from stored import samples

import treecenter as tc

# Each was made by running stored.py: unversioned.pickle at af1d58d, the others as they were added.
STORED = sorted(Path(__file__).with_name("pickles").glob("*.pickle"))


def content(item):
    """All that a user can see of an input or a result."""
    if isinstance(item, tc.CostMatrix):
        return repr(item), item.customers, item.sites, item.to_numpy().tolist(), tc.median(item)
    if isinstance(item, tc.Network):
        best, centers = tc.k_median(item, 3), [tc.center(x) for x in item.pieces()]
        return repr(item), item.labels, best, centers, tc.to_arrow(item, best).to_pydict()
    if isinstance(item, tc.Forest):
        return [content(tree) for tree in item]
    if isinstance(item, tc.Tree):
        answers = tc.absolute_center(item), tc.median(item), tc.assign(item, item.labels[:1])
        return (
            repr(item),
            item.labels,
            set(map(frozenset, item.recursive())),
            *map(content, answers),
        )
    values = {field.name: getattr(item, field.name) for field in dataclasses.fields(item)}
    return type(item), {
        name: np.asarray(value, object).tolist()
        for name, value in values.items()
        if name not in ("choices", "before")  # Earlier releases did not store these.
    }


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_stored_pickles_open_whole(path):
    stored, fresh = pickle.loads(path.read_bytes()), samples()
    assert len(stored) >= 19
    for name, item in stored.items():
        assert content(item) == content(fresh[name]), name


def test_every_class_is_sampled_and_comes_back():
    fresh = samples()
    classes = {getattr(tc, name) for name in tc.__all__ if isinstance(getattr(tc, name), type)}
    assert {type(item) for item in fresh.values()} == {
        kind for kind in classes if not issubclass(kind, Exception)
    }
    for item in fresh.values():
        assert content(pickle.loads(pickle.dumps(item))) == content(item)


def restored(kind, state):
    item = object.__new__(kind)
    item.__setstate__(state)
    return item


def test_a_field_that_a_pickle_lacks_takes_its_default():
    state = {"version": 1, "fields": {"radius": 2.0, "vertices": ("a",)}}
    assert restored(tc.Sites, state) == tc.Sites(("a",), 2.0)


@pytest.mark.parametrize("name", ["tree", "forest", "center"])
def test_a_later_format_asks_for_an_upgrade(name):
    item = samples()[name]
    with pytest.raises(tc.InputError, match="upgrade treecenter"):
        restored(type(item), item.__getstate__() | {"version": 99})


@pytest.mark.parametrize("name", ["tree", "forest"])
@pytest.mark.parametrize(
    ("key", "damage"),
    [
        ("c", lambda c: c + 1),
        ("c", lambda c: np.where(c > 0, 10**6, 0)),
        ("c", lambda c: c[:-1]),
        ("ids", lambda ids: ids * 0),
        ("length", lambda length: -length),
        ("demand", lambda demand: demand[1:]),
        ("labels", lambda labels: labels[1:]),
    ],
)
def test_damage_is_refused(name, key, damage):
    item = samples()[name]
    state = item.__getstate__()
    with pytest.raises(tc.InputError, match="pickle"):
        restored(type(item), state | {key: damage(state[key])})


def test_a_loaded_forest_shares_no_memory_with_its_pickle():
    forest, buffers = samples()["forest"], []
    data = pickle.dumps(forest, 5, buffer_callback=buffers.append)
    memory = [bytearray(buffer) for buffer in buffers]
    copy = pickle.loads(data, buffers=memory)
    for block in memory:
        block[:] = b"\x7f" * len(block)
    assert content(copy) == content(forest)
