"""The least total among the shortest paths between two ends. This is the NP-hard part.

It is a dynamic program over their DAG, in which a node keeps a *beam* of the best paths to it.
A path is dropped for good if it cannot reach the bar, or if another is sure to do as well.
"""

from collections import Counter
from typing import NamedTuple, TypeAlias

import numpy as np

from ..._kernels.routes.dags import Dag
from ..._model.numbers import Floats
from ..clock import Clock
from . import tuning
from .paths import Route, route_of
from .table import CostTable

_Trail: TypeAlias = "tuple[int, _Trail] | None"  # a path's last chain, and the path before it


class Between(NamedTuple):
    route: Route | None  # the best that was found, unless none has a total within the ceiling
    rest: float  # No path that the beam had no room for has a lower total; infinite if none.


def best_between(
    dag: Dag, end: int, table: CostTable, ceiling: float, width: int, clock: Clock
) -> Between | None:
    """From the DAG's source to this node; None if that takes too much memory.

    O(nodes * width^2 * customers).
    """
    chains, onward = _chains(dag.toward(end))
    if 3 * len(chains) * len(table.demand) > tuning.MOST_TIED_COSTS:
        return None
    vertex = dag.nodes()[0]
    least, most = _costs_ahead(onward, np.array([table.row_of(vertex[own]) for own in chains]))
    matters = least[-1] < most[-1]  # All other customers pay the same on every path.
    fixed = float(least[-1, ~matters].sum())
    least, most = least[:, matters], most[:, matters]

    rest, last = np.inf, len(chains) - 1
    arriving: dict[int, list[tuple[Floats, list[_Trail]]]] = {last: [(most[-1:], [None])]}
    for i in range(last, -1, -1):
        if not (beams := arriving.pop(i, None)):
            continue
        if (len(arriving) + 3 * len(beams)) * width * least.shape[1] > tuning.MOST_TIED_COSTS:
            return None
        rows = np.minimum(np.concatenate([rows for rows, _ in beams]), most[i])
        trails = [trail for _, trails in beams for trail in trails]
        kept, left = _best_rows(rows, least[i], ceiling - fixed, width, clock)
        rest, trails = min(rest, fixed + left), [(i, trails[j]) for j in kept]
        beam = rows[kept], trails
        if kept and i == 0:
            nodes = [node for chain in _chains_of(trails[0]) for node in chains[chain][::-1]]
            return Between(route_of(dag, np.array(nodes)), rest)
        for after in onward[i] if kept else ():
            arriving.setdefault(after, []).append(beam)
    return Between(None, rest)


def _chains(onward: dict[int, list[int]]) -> tuple[list[list[int]], list[list[int]]]:
    """The runs of nodes that no path enters or leaves midway, and the runs after each.

    Both the runs and their nodes are listed from the end back to the source.
    """
    ways_in = Counter(after for nodes in onward.values() for after in nodes)
    chain_of: dict[int, int] = {}
    chains: list[list[int]] = []
    chains_after = []
    for node, after in onward.items():
        if len(after) == 1 and ways_in[after[0]] == 1:
            chain_of[node] = chain_of[after[0]]
            chains[chain_of[node]].append(node)
        else:
            chain_of[node] = len(chains)
            chains.append([node])
            chains_after.append([chain_of[other] for other in after])
    return chains, chains_after


def _costs_ahead(onward: list[list[int]], own: Floats) -> tuple[Floats, Floats]:
    """For each chain and customer: the least and the most that it pays on a path from there."""
    least, most = own.copy(), own
    for i, after in enumerate(onward):
        if after:
            np.minimum(least[i], least[after].min(axis=0), out=least[i])
            np.minimum(most[i], most[after].max(axis=0), out=most[i])
    return least, most


def _best_rows(
    rows: Floats, least: Floats, ceiling: float, width: int, clock: Clock
) -> tuple[list[int], float]:
    """Those to keep, the most promising first; and a bound for those that there is no room for."""
    sure = np.minimum(rows, least)
    bound, at_risk = sure.sum(axis=1), rows - sure
    left = np.argsort(bound, kind="stable")
    left, kept = left[bound[left] <= ceiling], list[int]()
    while len(left) and len(kept) < width:
        clock.check()
        kept.append(first := int(left[0]))
        left = left[1:]
        most_lost = np.maximum(at_risk[first] - at_risk[left], 0).sum(axis=1)
        left = left[bound[first] + most_lost > bound[left]]
    return kept, float(bound[left[0]]) if len(left) else np.inf


def _chains_of(trail: _Trail) -> list[int]:
    chains = []
    while trail is not None:
        chain, trail = trail
        chains.append(chain)
    return chains[::-1]
