"""From any graph to a forest: merge repeated edges, then refuse or break its cycles."""

from dataclasses import replace

import numpy as np

from ._errors import NotATreeError, count, listing, quote
from ._forest import in_blocks
from ._formats.reading import Network, Reading
from ._kernels import arrange
from ._layout import find_cycle
from ._numbers import Indices
from ._origin import Lines, pair_keys
from ._peeling import peel_edges

SAME_LENGTH = 1e-6  # relative; wide enough for a length that went through float32


def as_trees(network: Network, reading: Reading) -> Network:
    """The network without its surplus edges, and with its `blocks`."""
    if network.blocks is not None:
        return network
    n = len(network.labels)
    layout = (
        peel_edges(n, network.source, network.target, network.length)
        if len(network.source) < n
        else None
    )
    if layout is None:
        network = without_repeats(network, strict=not reading.options.spanning_tree)
        if reading.options.spanning_tree:
            network = _spanning_forest(network, reading)
        layout = peel_edges(n, network.source, network.target, network.length)
    if layout is None:
        edge, cycle = find_cycle(network.labels, network.source, network.target)
        raise NotATreeError(
            f"{cycle} ({network.place(edge)}); remove an edge, or solve on the minimum spanning "
            "tree with --spanning-tree (Python: spanning_tree=True)"
        )
    return replace(network, blocks=in_blocks(layout))


def without_repeats(network: Network, strict: bool) -> Network:
    """Keep one of the edges that join the same ends at the same length.

    Other parallel edges are an error if `strict`, and otherwise stay.
    """
    keys = pair_keys(network.source, network.target)
    length = np.ones(len(keys)) if network.length is None else network.length
    order = np.lexsort((length, keys))
    repeat = np.diff(keys[order], prepend=-1) == 0
    shortest = order[np.maximum.accumulate(np.where(repeat, 0, np.arange(len(keys))))]
    differs = (length[order] - length[shortest]) > SAME_LENGTH * length[order]
    if strict and (differs := differs & (network.source != network.target)[order]).any():
        a, b = sorted((int(order[differs][0]), int(shortest[differs][0])))
        ends = quote((network.labels.one(network.source[a]), network.labels.one(network.target[a])))
        raise NotATreeError(
            f"the edge {ends} is listed twice with different lengths, {length[a]:.12g} "
            f"({network.place(a)}) and {length[b]:.12g} ({network.place(b)}), which makes a cycle; "
            "remove one, or keep the shorter with --spanning-tree (Python: spanning_tree=True)"
        )
    return _only(network, np.sort(order[~repeat | differs]))


def _spanning_forest(network: Network, reading: Reading) -> Network:
    """Kruskal's algorithm. Of equally long edges, the earlier is kept."""
    length = np.ones(len(network.source)) if network.length is None else network.length
    order = np.argsort(length, kind="stable")
    taken = arrange.join(len(network.labels), network.source[order], network.target[order])[0] > 0
    dropped = np.sort(order[~taken])
    if len(dropped):
        source, target = (
            network.labels.take(end[dropped]) for end in (network.source, network.target)
        )
        reading.dropped = list(zip(source, target, length[dropped].tolist(), strict=True))
        reading.dropped_at = network.source[dropped].tolist()
        reading.warn(
            f"dropped {count(len(dropped), 'edge')} to get the minimum spanning tree: "
            f"{listing([edge[:2] for edge in reading.dropped[:10]], len(dropped))}; "
            "the answer holds for that tree alone"
        )
    return _only(network, np.sort(order[taken]))


def _only(network: Network, edges: Indices) -> Network:
    geometry = network.geometry
    if geometry is not None and (lines := geometry.lines) is not None:
        source, target, start, stop = (column[edges] for column in lines[:4])
        geometry = replace(
            geometry, lines=Lines(source, target, start, stop, lines.points, lines.along)
        )
    return replace(
        network,
        source=network.source[edges],
        target=network.target[edges],
        length=None if network.length is None else network.length[edges],
        geometry=geometry,
        place=lambda edge: network.place(int(edges[edge])),
    )
