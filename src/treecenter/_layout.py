"""From edges or parents to a layout, or to an error that says why they are no tree."""

import numpy as np

from ._errors import NotATreeError, count, listing, quote
from ._kernels import arrange, paths, peel
from ._labels import Labels
from ._numbers import Floats, Ints
from ._peeling import Layout, peel_edges, peel_parents


def from_parents(above: Ints, length: Floats | None, labels: Labels) -> Layout:
    """`above` is taken over, and must hold numbers from -1 to n - 1. `length` is copied."""
    if arrange.is_canonical(above):
        layout = Layout(None, above, None if length is None else length.copy())
    elif (peeled := peel_parents(above)) and peeled.ids is not None:
        layout = peeled._replace(length=None if length is None else peel.gather(length, peeled.ids))
    else:
        child = np.flatnonzero(above >= 0).astype(np.int32)
        _, cycle = find_cycle(labels, child, above[child])
        raise NotATreeError(f"{cycle}; give one of its vertices another parent")
    if layout.length is not None:
        layout.length[0] = 0
    return layout


def find_cycle(labels: Labels, source: Ints, target: Ints) -> tuple[int, str]:
    """The first edge that closes a cycle, and that cycle in words."""
    n = len(labels)
    edge = int(np.argmin(arrange.join(n, source, target)[0]))
    u, v = source[edge], target[edge]
    if u == v:
        return edge, f"not a tree: vertex {quote(labels.one(u))} has a self-loop"
    before = peel_edges(n, source[:edge], target[:edge])
    assert before is not None and before.ids is not None
    ends = np.flatnonzero((before.ids == u) | (before.ids == v))
    cycle = before.ids[paths.path_between(before.parent, ends[1], ends[0])]
    names = listing(labels.take(cycle[:50]), len(cycle), limit=50)
    if len(cycle) == 2:
        return edge, f"not a tree: a repeated edge makes a cycle through {names}"
    return edge, f"not a tree: there is a cycle through {names}"


def check_connected(layout: Layout, labels: Labels, cure: str) -> None:
    if layout.ids is None or layout.parent[1:].min(initial=0) >= 0:
        return
    roots = layout.ids[layout.parent < 0]
    raise NotATreeError(
        f"not one tree: there are {count(len(roots), 'separate piece')}, which hold "
        f"{listing(labels.take(roots[:5]), len(roots))}; {cure}"
    )
