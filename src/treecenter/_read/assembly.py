"""From any edges to a forest or a network: merge repeats, and refuse, break or keep the cycles."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from .._kernels.building import arrange
from .._model.building.blocks import in_blocks
from .._model.building.cycles import find_cycle
from .._model.building.peeling import peel_edges
from .._model.building.simple_graph import arranged_arcs, in_search_order, shortest_of_each_pair
from .._model.courses import shared_courses
from .._model.errors import InputError, NotATreeError
from .._model.forest import Forest, make_forest, open_forest
from .._model.geometry import edge_keys
from .._model.network import Network, make_network, open_network
from .._model.networks.directed import DirectedArrays
from .._model.numbers import Floats, Indices, Ints, Mask, check_sums, run_numbers, taken
from .._model.origin import NOTHING_DROPPED, Dropped, Origin, Provenance
from .._model.travel import FROM_SITES, WayOfTravel
from .._model.vertices import Vertices
from .._model.words import count, listing, percent, quote
from .edge_list import SAME_LENGTH, EdgeList
from .reading import Reading


def assemble(
    edges: EdgeList,
    offset: Floats | None,
    demand: Floats | None,
    reading: Reading,
    provenance: Callable[[], Provenance | None],
    cycles_allowed: bool,
) -> Forest | Network:
    """A network only with cycles or arcs. Vertices beyond the demands are places for sites."""
    edges, n = as_trees(edges, reading, cycles_allowed), len(edges.labels)
    offset, demand, real_demand = (
        None if a is None else np.pad(a, (0, n - len(a)))
        for a in (offset, demand, reading.real_demand)
    )

    def origin() -> Origin:
        given = reading.options
        return Origin(
            edges.labels,
            edges.geometry,
            edges.phylogeny,
            provenance(),
            edges.dropped,
            reading.units,
            edges.is_noded,
            given.attach or "vertex",
            edges.attached,
            given.id_column,
            reading.credit,
            real_demand,
            edges.own_names,
            given.name_column,
        )

    if edges.blocks is not None:
        blocks = edges.blocks.with_numbers(offset, demand, reading.tolerance)
        if reading.options.largest and len(blocks.bounds) > 2:
            blocks = blocks.only(_largest(blocks.bounds, blocks.demand, reading))
        return make_forest(blocks, origin())
    check_sums(n, edges.length, offset, demand)
    demand = None if demand is None else np.abs(demand)  # no -0.0
    if edges.directed:
        arcs, ids = _directed(edges, demand, reading)
        arcs = replace(
            arcs, offset=taken(offset, ids), demand=taken(demand, ids), tolerance=reading.tolerance
        )
        travel = reading.options.travel or FROM_SITES
        return make_network(arcs, Vertices(origin(), ids, len(ids)), travel)
    network, ids = in_search_order(n, edges.source, edges.target, edges.length)
    demand = taken(demand, ids)
    network = replace(
        network, offset=taken(offset, ids), demand=demand, tolerance=reading.tolerance
    )
    if reading.options.largest and network.piece_count() > 1:
        first = _largest(network.bounds, demand, reading)
        start, stop = network.bounds[first : first + 2].tolist()
        return make_network(
            network.piece(start, stop), Vertices(origin(), ids[start:stop], stop - start)
        )
    return make_network(network, Vertices(origin(), ids, n))


def as_network(whole: Forest | Network, travel: WayOfTravel = FROM_SITES) -> Network:
    if isinstance(whole, Network):
        return make_network(*open_network(whole), travel)
    blocks, origin = open_forest(whole)
    return make_network(blocks.as_one(), Vertices(origin, blocks.ids, len(blocks.ids)), travel)


def _directed(
    edges: EdgeList, demand: Floats | None, reading: Reading
) -> tuple[DirectedArrays, Ints]:
    """The arrays of all the arcs or of their largest strongly connected part, and their ids."""
    from .arcs import largest_strong_part

    n, source, target = len(edges.labels), edges.source, edges.target
    if not reading.options.largest or (found := largest_strong_part(n, source, target))[1] == 1:
        return arranged_arcs(n, source, target, edges.length)
    is_kept, parts = found
    if np.count_nonzero(is_kept) == 1:
        raise InputError("no two vertices reach each other along the arcs; leave --largest out")
    _tell_left_out(is_kept, parts, "strongly connected part", demand, reading)
    kept, number = np.flatnonzero(is_kept), np.cumsum(is_kept, dtype=np.int32) - 1
    own = np.flatnonzero(is_kept[source] & is_kept[target])
    arcs, ids = arranged_arcs(
        len(kept), number[source[own]], number[target[own]], taken(edges.length, own)
    )
    return arcs, kept[ids].astype(np.int32)


def _largest(bounds: Indices, demand: Floats | None, reading: Reading) -> int:
    """Which piece to keep."""
    kept = int(np.diff(bounds).argmax())
    _tell_left_out(run_numbers(bounds) == kept, len(bounds) - 1, "piece", demand, reading)
    return kept


def _tell_left_out(
    is_kept: Mask, parts: int, noun: str, demand: Floats | None, reading: Reading
) -> None:
    left_out = count(parts - 1, f"smaller {noun.split()[-1]}")
    left_out += f", with {count(int(np.count_nonzero(~is_kept)), 'vertex', 'vertices')}"
    if demand is not None and demand.any():
        left_out += f" and {percent(1 - demand[is_kept].sum() / demand.sum())} of the demand"
    reading.used["largest"] = f"without {left_out}"
    reading.warn(f"kept the largest {noun}, and left out {left_out}")


def as_trees(edges: EdgeList, reading: Reading, cycles_allowed: bool = False) -> EdgeList:
    """The list without its surplus edges, and with its `blocks` unless cycles are left."""
    spanning = reading.options.spanning_tree
    if edges.directed and (spanning or not cycles_allowed):
        cure = "leave --spanning-tree out" if spanning else "use load_network"
        raise InputError(
            f"it is read with direction, and a tree has none; {cure}, or give --undirected "
            "(Python: directed=False)"
        )
    if spanning and edges.dropped is None:
        edges = replace(edges, dropped=NOTHING_DROPPED)
    if edges.is_assembled or (edges := with_trees(edges)).blocks is not None:
        return edges
    edges = without_repeats(edges, reading, strict=not (spanning or cycles_allowed))
    if spanning:
        edges = _spanning_forest(edges, reading)
    elif cycles_allowed:
        edges = _simple(edges, reading)
    edges = with_trees(edges)
    if edges.blocks is not None or cycles_allowed:
        return replace(edges, is_assembled=True)
    edge, cycle = find_cycle(edges.labels, edges.source, edges.target)
    raise NotATreeError(
        f"not a tree: {cycle} ({edges.place(edge)}); use load_network, or remove an edge that is "
        "not in use. --spanning-tree (Python: spanning_tree=True) drops the longest, in use or not"
    )


def with_trees(edges: EdgeList) -> EdgeList:
    """With its `blocks`, if it is a forest as it stands."""
    n = len(edges.labels)
    if edges.blocks is None and len(edges.source) < n and not edges.directed:
        ordered = peel_edges(n, edges.source, edges.target, edges.length)
        return replace(edges, blocks=ordered and in_blocks(ordered))
    return edges


def _simple(edges: EdgeList, reading: Reading) -> EdgeList:
    """Without self-loops, and with the shortest of parallel edges."""
    kept = shortest_of_each_pair(edges.source, edges.target, edges.length, edges.directed)
    gone = np.setdiff1d(np.arange(len(edges.source)), kept, assume_unique=True)
    is_loop = edges.source[gone] == edges.target[gone]
    # Every extract has loops and crescents, and its user can do nothing about them.
    is_extract = edges.geometry is not None and edges.geometry.is_extract
    for which, noun, why in (
        (gone[is_loop], "self-loop", ""),
        (gone[~is_loop], "parallel edge", ", as the shortest between two vertices counts"),
    ):
        if len(which) and not is_extract:
            first = edges.place(int(which[0]))
            reading.warn(f"left out {count(len(which), noun)}{why} (first: {first})")
    geometry = edges.geometry
    if geometry is not None and geometry.lines is not None:  # A point may yet be attached to those.
        geometry = edges.only(np.r_[kept, gone]).geometry
        geometry = geometry and replace(geometry, spare=edges.lengths()[gone])
    return replace(edges.only(kept), geometry=geometry)


def without_repeats(edges: EdgeList, reading: Reading, strict: bool = False) -> EdgeList:
    """Keep one of the edges that join the same ends at the same length.

    Other parallel edges are an error if `strict`, and otherwise stay. Where points attach to lines,
    an arc must also take the same course the same way round, as the two arcs of a loop do not.
    """
    keys, length = edge_keys(edges.source, edges.target, edges.directed), edges.lengths()
    shortest, is_repeat = _repeats(keys, length)
    if strict:
        is_parallel = (shortest != np.arange(len(keys))) & ~is_repeat
        is_loop = edges.source == edges.target
        if (others := np.flatnonzero(is_parallel & ~is_loop)).size:
            edge = int(others[np.lexsort((length[others], keys[others]))[0]])
            raise _listed_twice(edges, *sorted((edge, int(shortest[edge]))))
        return edges.only(np.flatnonzero(~is_repeat & ~is_parallel))
    if edges.directed and reading.options.attach == "line" and is_repeat.any():
        among = np.flatnonzero(np.isin(keys, keys[is_repeat]))
        geometry = edges.only(among).geometry
        if geometry is not None and geometry.lines is not None:
            course, is_against = shared_courses(geometry.lines)
            is_repeat[among] = _repeats(2 * course + is_against, length[among])[1]
    return edges.only(np.flatnonzero(~is_repeat))


def _repeats(keys: Indices, length: Floats) -> tuple[Indices, Mask]:
    """For each edge: the shortest that has its key, and whether that is another one as long."""
    order = np.lexsort((length, keys))
    is_first = np.diff(keys[order], prepend=-1) != 0
    shortest = np.empty_like(order)
    shortest[order] = order[is_first][np.cumsum(is_first) - 1]
    is_as_long = length - length[shortest] <= SAME_LENGTH * length
    return shortest, is_as_long & (shortest != np.arange(len(keys)))


def _listed_twice(edges: EdgeList, a: int, b: int) -> NotATreeError:
    ends = quote((edges.labels.one(edges.source[a]), edges.labels.one(edges.target[a])))
    length = edges.lengths()
    return NotATreeError(
        f"the edge {ends} is listed twice with different lengths, {length[a]:.12g} "
        f"({edges.place(a)}) and {length[b]:.12g} ({edges.place(b)}), which makes a cycle; "
        "remove one, or keep the shorter with load_network or spanning_tree=True"
    )


def _spanning_forest(edges: EdgeList, reading: Reading) -> EdgeList:
    """Kruskal's algorithm. Of equally long edges, the earlier is kept."""
    source, target, length = edges.source, edges.target, edges.lengths()
    order = np.argsort(length, kind="stable")
    joins, piece = arrange.join(len(edges.labels), source[order], target[order])
    kept, gone = np.sort(order[joins > 0]), np.sort(order[joins == 0])
    if not len(gone):
        return edges
    ends = (edges.labels.take(end[gone[:10]]) for end in (source, target))
    reading.warn(
        f"dropped {count(len(gone), 'edge')} to get the minimum spanning tree: "
        f"{listing(list(zip(*ends, strict=True)), len(gone))}; "
        "the answer holds for that tree alone"
    )
    gone = gone[np.argsort(piece[source[gone]], kind="stable")]
    dropped = Dropped(source[gone], target[gone], length[gone], piece[source[gone]], piece)
    geometry = edges.only(np.r_[kept, gone]).geometry  # Pictures show the dropped ones too.
    return replace(edges.only(kept), dropped=dropped, geometry=geometry)
