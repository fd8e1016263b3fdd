"""The point of least worst cost on a network: bound every edge, and solve the few that are left."""

import numpy as np

from ..._model.networks.arrays import NetworkArrays
from .. import costs
from .chains import Chain, Tents, chain_through, tents_of
from .worst_costs import WorstCosts

_FAR_BEYOND = 16  # An edge that is less than this many times too long costs about one digit.
_EPSILON = 2.0**-50  # a few roundings of a float
_RESOLUTION, _TINY = 1e-14, 1e-300  # Beyond these, floats no longer halve an interval.


def central_point(network: NetworkArrays) -> tuple[int, int, float, float]:
    """The nearer and the farther end of the best point's edge, how far in it is, and its radius."""
    bounds = WorstCosts(network)
    centers, radius = bounds.centers()
    # No customer is farther than a quarter of this from the best point, so an edge this long holds
    # neither that point nor a trip. Longer ones are shortened, since places along a chain would
    # lose their digits beside them.
    useless = 4 * radius / float(network.demands[network.demands > 0].min())
    if 0 < _FAR_BEYOND * useless < network.lengths.max():
        return central_point(network.with_lengths(np.minimum(network.lengths, useless)))
    best = int(centers[0]), int(centers[0]), 0.0
    u, v, length = network.source, network.target, network.lengths
    may_hold = network.graph.in_core | bounds.may_beat_its_foot()
    least = np.where(may_hold[u] & may_hold[v] & (length > 0), 0, np.inf)
    counted: set[int] = set()
    while True:
        for customer in set(bounds.worst_of.values()) - counted:
            distance = bounds.search(customer)
            nearer = network.offsets[customer] + np.minimum(distance[u], distance[v])
            np.maximum(least, network.demands[customer] * nearer, out=least)
            counted.add(customer)
        sloping = (bounds.lower[u] + bounds.lower[v] - bounds.heaviest * length) / 2
        edge = int(np.maximum(least, sloping, out=least).argmin())
        goal = radius if bounds.is_exact else radius * (1 - network.tolerance / 2)
        if least[edge] >= goal:
            return *best, radius

        chain = _chain_of(network, edge)
        if chain.along[-1] * bounds.heaviest * _EPSILON > goal * network.tolerance:
            chain = _edge_alone(network, edge)  # Rounding along the chain would show in the costs.
        least[network.edges_of(chain.vertices)] = np.inf
        for end in (u[edge], v[edge]):
            bounds.probe(int(end))
        if (x := _lowest(network, tents_of(network.graph, chain), chain, goal)) is not None:
            near, far, position = _on_edge(chain, x)
            by_near, by_far = costs.ways_to_point(network, np.array([near, far]), position)
            if (found := float(network.costs(np.minimum(by_near, by_far)).max())) < goal:
                best, radius = (near, far, position), found


def _chain_of(network: NetworkArrays, edge: int) -> Chain:
    ends, graph = np.array([network.source[edge], network.target[edge]]), network.graph
    if graph.in_core[ends].all():
        for end in ends.tolist():
            if (chain := chain_through(graph, end)) is not None:
                return chain
    return _edge_alone(network, edge)


def _edge_alone(network: NetworkArrays, edge: int) -> Chain:
    ends = np.array([network.source[edge], network.target[edge]])
    return Chain(ends, np.array([0, network.lengths[edge]]))


def _on_edge(chain: Chain, x: float) -> tuple[int, int, float]:
    i = int(np.searchsorted(chain.along, x).clip(1, len(chain.along) - 1))
    near, far = (i - 1, i) if x - chain.along[i - 1] <= chain.along[i] - x else (i, i - 1)
    position = abs(x - float(chain.along[near]))
    return int(chain.vertices[near]), int(chain.vertices[far]), position


def _lowest(network: NetworkArrays, tents: Tents, chain: Chain, goal: float) -> float | None:
    """Where along the chain the worst cost is least, if that is within the goal.

    At a radius, each tent rules out a stretch around its peak. Bisect until one gap is left.
    """
    tents = tents.only(network.demands[tents.owner] > 0)
    demand, length = network.demands[tents.owner], float(chain.along[-1])
    height = tents.height + network.offsets[tents.owner]
    low = max(float((demand * (height - np.maximum(tents.at, length - tents.at))).max()), 0.0)
    kept = np.flatnonzero(demand * height >= low)
    kept = kept[np.argsort(tents.at[kept])]
    at, height, demand = tents.at[kept], height[kept], demand[kept]

    def widest_gap(radius: float) -> tuple[float, float, int]:
        half = height - radius / demand
        begins = np.maximum.accumulate(np.r_[0, at + half])
        ends = np.minimum.accumulate(np.r_[at - half, length][::-1])[::-1]
        i = int((ends - begins).argmax())
        return begins[i], ends[i], i

    high, demands_differ = goal, demand.min() < demand.max()
    begin, end, i = widest_gap(high)
    if begin > end:
        return None
    while demands_differ and high - low > _RESOLUTION * high and high > _TINY:
        middle = (low + high) / 2
        if (gap := widest_gap(middle))[0] <= gap[1]:
            high, (begin, end, i) = middle, gap
        else:
            low = middle
    if not 0 < i < len(at):
        return (begin + end) / 2
    # Where the two tents beside the gap cross.
    half = height - high / demand
    a, b = (at + half)[:i].argmax(), i + (at - half)[i:].argmin()
    falling, rising = demand[a] * (at[a] + height[a]), demand[b] * (at[b] - height[b])
    return float(np.clip((falling + rising) / (demand[a] + demand[b]), begin, end))
