"""Cut a set of near vertices into parts that few arcs leave."""

import numpy as np

from ..._model.geometry import spans
from ..._model.networks.digraph import Digraph
from ..._model.numbers import Indices
from . import tuning
from .paths import ShortestPaths


def parts_of(paths: ShortestPaths, cell: Indices) -> list[tuple[Indices, Indices]]:
    """The vertices and the exits of each part. The cell is sorted, and so are they.

    A part is what lies nearest to one of some vertices that are far apart. Borders then tend to
    follow rivers and railways, which few streets cross.
    """
    start, head, length = paths.arcs
    slots = spans(start[cell], start[cell + 1])[0]
    u = np.searchsorted(cell, paths.tail[slots]).astype(np.int32)
    v = np.searchsorted(cell, head[slots]).clip(max=len(cell) - 1).astype(np.int32)
    stays = cell[v] == head[slots]
    a, b, way = u[stays], v[stays], length[slots[stays]]
    both_ways = Digraph(len(cell), np.r_[a, b], np.r_[b, a], np.r_[way, way])

    seeds = [int(both_ways.distances(0).argmax())]
    for _ in range(tuning.PARTS):
        distance, part = both_ways.nearest(seeds)
        seeds.append(int(distance.argmax()))
    if np.bincount(part).max() > min(tuning.LARGEST_PART * len(cell), len(cell) - 1):
        part[np.argsort(distance, kind="stable")] = np.arange(len(cell)) * tuning.PARTS // len(cell)

    is_exit = np.zeros(len(cell), bool)
    is_exit[u[~stays | (part[u] != part[v])]] = True
    return [(cell[part == own], cell[(part == own) & is_exit]) for own in np.unique(part)]
