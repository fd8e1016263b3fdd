"""Say why some edges are no tree."""

import numpy as np

from ..._kernels.building import arrange
from ..._kernels.trees import paths
from ..errors import NotATreeError
from ..labels import Labels
from ..numbers import Ints
from ..words import count, listing, quote
from .peeling import Ordered, peel_edges


def find_cycle(labels: Labels, source: Ints, target: Ints) -> tuple[int, str]:
    """The first edge that closes a cycle, and that cycle in words."""
    n = len(labels)
    edge = int(np.argmin(arrange.join(n, source, target)[0]))
    u, v = source[edge], target[edge]
    if u == v:
        return edge, f"vertex {quote(labels.one(u))} has a self-loop"
    before = peel_edges(n, source[:edge], target[:edge])
    assert before is not None and before.ids is not None
    ends = np.flatnonzero((before.ids == u) | (before.ids == v))
    cycle = before.ids[paths.path_between(before.parent, ends[1], ends[0])]
    names = listing(labels.take(cycle[:50]), len(cycle), limit=50)
    if len(cycle) == 2:
        return edge, f"a repeated edge makes a cycle through {names}"
    return edge, f"there is a cycle through {names}"


def check_connected(ordered: Ordered, labels: Labels, cure: str) -> None:
    if ordered.ids is None or ordered.parent[1:].min(initial=0) >= 0:
        return
    roots = ordered.ids[ordered.parent < 0]
    raise NotATreeError(
        f"not one tree: there are {count(len(roots), 'separate piece')}, which hold "
        f"{listing(labels.take(roots[:5]), len(roots))}; {cure}"
    )
