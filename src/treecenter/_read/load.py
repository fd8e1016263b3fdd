"""`load`, `load_forest` and `load_network`: from what a user holds to the model."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, Unpack

import numpy as np

from .._kernels.building import arrange
from .._model.building.simple_graph import in_search_order
from .._model.errors import NotATreeError
from .._model.forest import Forest, make_forest, open_forest
from .._model.labels import Label
from .._model.network import Network, make_network, open_network
from .._model.networks.arrays import Arrays
from .._model.numbers import Floats, Indices, Ints, check_sums, taken
from .._model.origin import Origin, Provenance
from .._model.tree import Tree, open_tree
from .._model.vertices import Vertices
from .._model.words import count, listing, percent
from .assembly import as_trees, why_apart, without_repeats
from .dispatch import read_edges
from .edge_list import EdgeList
from .files.input_file import is_standard_input, name_of
from .options import LoadOptions, checked_options
from .reading import Reading, warning_in_python
from .vertex_data import padded, vertex_data


def load(
    source: Any,
    *,
    length: str | None = None,
    offset: str | Mapping[Label, float] | None = None,
    demand: str | Mapping[Label, float] | None = None,
    vertices: Any = None,
    **options: Unpack[LoadOptions],
) -> Tree:
    """Read one tree. The arguments are those of `load_forest`.

    Raises `NotATreeError` if the input holds a cycle or several pieces, which `load_network` takes.

    >>> import io
    >>> tc.load(io.StringIO("From;To;Length (km)\\nA;B;1,5\\nB;C;0,25\\n"))
    <Tree: 3 vertices, with lengths>
    """
    named = {"length": length, "offset": offset, "demand": demand, "vertices": vertices}
    reading = Reading(checked_options({**named, **options}), name_of(source))
    with warning_in_python(reading):
        loaded = read_input(source, reading)
    assert isinstance(loaded.whole, Forest)
    if len(loaded.whole) > 1:
        with loaded.reading.naming_errors():
            raise NotATreeError(
                f"not one tree: {describe_pieces(loaded)}; use load_forest, or largest=True"
            )
    return loaded.whole[0]


def load_forest(
    source: Any,
    *,
    length: str | None = None,
    offset: str | Mapping[Label, float] | None = None,
    demand: str | Mapping[Label, float] | None = None,
    vertices: Any = None,
    **options: Unpack[LoadOptions],
) -> Forest:
    """Read all the trees of an input: in file order where it lists trees, else largest first.

    `source` is a path, an open file, a NetworkX or igraph graph, a SciPy sparse matrix, a
    data frame or a phylogeny. Bad or ambiguous input raises `InputError`, and what deserves a
    second look gives an `InputWarning`. docs/formats.md has the rules for each format.

    length, offset, demand
        The column or attribute to take, by name or by number from 1. Usual names need none.
        An offset or a demand may also be a mapping or a Series, by label.
    vertices
        A second table, with `id` and any of `offset`, `demand`, `x` and `y`; or a point layer.
    source_column, target_column; id_column, parent_column or next_column
        The columns of an edge table; of a parent table, or of reaches that name the next.
        `id_column` also names the vertex table's key, or the attribute that labels a graph's
        vertices.
    ignore
        Any of "length", "offset" and "demand", to leave them out; and "status", to keep rows
        that are marked as out of service.
    tips
        Serve only the vertices of degree one.
    default_demand
        The demand of the vertices that a table leaves out, in place of 0.
    equal_demand
        Demand only says who is served.
    attach
        Points of customers and sites go to the nearest "vertex"; or with "line", each becomes a
        vertex under its own id, at the nearest place on a line.
    largest
        Keep only the piece with the most vertices.
    spanning_tree
        Break cycles by taking the minimum spanning forest.
    format, header, delimiter, decimal, encoding
        Override detection, as with "tsv", False, ";", "comma" and "cp1250".
    sheet, vertices_sheet, layer, vertices_layer
        Which part of a workbook or a GeoPackage to read.
    snap
        Join line ends that are this near to each other or to a line; metres for lon/lat.
    join_shared
        Join lines also at the inner points that they share, as OpenStreetMap means them.
    crs
        The reference system of coordinates that state none, such as "EPSG:27700".

    >>> import io
    >>> [tree.labels for tree in tc.load_forest(io.StringIO("source,target\\nx,y\\na,b\\nb,c\\n"))]
    [('a', 'b', 'c'), ('x', 'y')]
    """
    named = {"length": length, "offset": offset, "demand": demand, "vertices": vertices}
    reading = Reading(checked_options({**named, **options}), name_of(source))
    with warning_in_python(reading):
        forest = read_input(source, reading).whole
    assert isinstance(forest, Forest)
    return forest


def load_network(
    source: Any,
    *,
    length: str | None = None,
    offset: str | Mapping[Label, float] | None = None,
    demand: str | Mapping[Label, float] | None = None,
    vertices: Any = None,
    **options: Unpack[LoadOptions],
) -> Network:
    """Read any graph, cycles and separate pieces included. The arguments are `load_forest`'s.

    Of parallel edges the shortest counts, and a self-loop is left out; both with a warning.

    >>> import io
    >>> tc.load_network(io.StringIO("source,target\\na,b\\nb,c\\nc,a\\nx,y\\n"))
    <Network: 5 vertices, 1 cycle, 2 pieces>
    """
    named = {"length": length, "offset": offset, "demand": demand, "vertices": vertices}
    reading = Reading(checked_options({**named, **options}), name_of(source))
    with warning_in_python(reading):
        whole = read_input(source, reading, cycles_allowed=True).whole
    if isinstance(whole, Network):
        return whole
    blocks, origin = open_forest(whole)
    return make_network(blocks.as_one(), Vertices(origin, blocks.ids, len(blocks.ids)))


class Loaded(NamedTuple):
    whole: Forest | Network  # a network only if there are cycles
    pieces: Sequence[Tree | Network]
    edges: EdgeList
    reading: Reading


def read_input(
    source: Any,
    reading: Reading,
    cycles_allowed: bool = False,
    find_sites: Callable[[EdgeList], None] | None = None,
) -> Loaded:
    """Read an input into the model, and leave what there is to say in `reading`.

    `find_sites` is called while points can still become vertices.
    """
    edges = read_edges(source, reading)
    will_grow = reading.options.attach == "line" and not edges.phylogeny
    with reading.naming_errors():
        if will_grow:
            edges = without_repeats(edges, reading, strict=False)
        else:
            edges = as_trees(edges, reading, cycles_allowed)
    offset, demand = vertex_data(edges, reading)
    if find_sites is not None:
        n = len(edges.labels)
        find_sites(edges)
        offset, demand = padded(offset, demand, n, len(edges.labels))
    with reading.naming_errors():
        if will_grow:
            edges = as_trees(edges, reading, cycles_allowed)
        if edges.blocks is None:
            arrays, ids = _network_arrays(edges, offset, demand, reading)
        else:
            blocks = edges.blocks.with_numbers(offset, demand, reading.tolerance)
            if reading.options.largest and len(blocks.bounds) > 2:
                blocks = blocks.only(_largest(blocks.bounds, blocks.demand, reading))
    file = "-" if is_standard_input(source) else reading.name
    provenance = Provenance(
        file,
        reading.name,
        reading.paths,
        reading.used,
        reading.roles(),
        reading.warnings,
        reading.options.tips,
    )
    origin = Origin(
        edges.labels,
        edges.geometry,
        edges.phylogeny,
        provenance,
        edges.dropped,
        reading.units,
        edges.is_noded,
        reading.options.attach,
        edges.attached,
    )
    if edges.blocks is not None:
        forest = make_forest(blocks, origin)
        return Loaded(forest, forest, edges, reading)
    network = make_network(arrays, Vertices(origin, ids, len(ids)))
    return Loaded(network, network.pieces(), edges, reading)


def _network_arrays(
    edges: EdgeList, offset: Floats | None, demand: Floats | None, reading: Reading
) -> tuple[Arrays, Ints]:
    check_sums(len(edges.labels), edges.length, offset, demand)
    arrays, ids = in_search_order(len(edges.labels), edges.source, edges.target, edges.length)
    demand = None if demand is None else np.abs(demand[ids])  # no -0.0
    arrays = replace(arrays, offset=taken(offset, ids), demand=demand, tolerance=reading.tolerance)
    if reading.options.largest and arrays.piece_count() > 1:
        first = _largest(arrays.bounds, demand, reading)
        start, stop = arrays.bounds[first : first + 2].tolist()
        return arrays.piece(start, stop), ids[start:stop]
    return arrays, ids


def _largest(bounds: Indices, demand: Floats | None, reading: Reading) -> int:
    """Which piece to keep. Tells the user about the others."""
    sizes = np.diff(bounds)
    kept = int(sizes.argmax())
    left_out = count(len(sizes) - 1, "smaller piece")
    left_out += f", with {count(int(bounds[-1] - sizes[kept]), 'vertex', 'vertices')}"
    if demand is not None and demand.any():
        share = demand[bounds[kept] : bounds[kept + 1]].sum() / demand.sum()
        left_out += f" and {percent(1 - share)} of the demand"
    reading.used["largest"] = f"without {left_out}"
    reading.warn(f"kept the largest piece, and left out {left_out}")
    return kept


def describe_pieces(loaded: Loaded) -> str:
    _, pieces, edges, _ = loaded
    if edges.phylogeny:
        return f"there are {count(len(pieces), 'tree')}"
    firsts = []
    for piece in pieces[:5]:
        _, vertices = open_tree(piece) if isinstance(piece, Tree) else open_network(piece)
        firsts.append(vertices.name(vertices.order()[0]))
    words = f"there are {count(len(pieces), 'separate piece')}"
    words += f", which hold {listing(firsts, len(pieces))}"
    if edges.blocks is not None:
        return words + why_apart(edges, edges.blocks.piece_of_id())
    return words + why_apart(edges, arrange.join(len(edges.labels), edges.source, edges.target)[1])
