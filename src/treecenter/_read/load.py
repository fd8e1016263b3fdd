"""`load` and `load_forest`: from what a user holds to trees."""

from typing import Any, NamedTuple, Unpack

import numpy as np

from .._model.building.blocks import Blocks
from .._model.errors import NotATreeError
from .._model.forest import Forest, make_forest
from .._model.origin import Origin, Provenance
from .._model.tree import Tree, open_tree
from .._model.words import count, listing, percent
from .assembly import as_trees, why_apart
from .dispatch import read_edges
from .edge_list import EdgeList
from .files.input_file import is_standard_input, name_of
from .options import LoadOptions, checked_options
from .reading import Reading, warning_in_python
from .vertex_data import vertex_data


def load(
    source: Any,
    *,
    length: str | None = None,
    offset: str | None = None,
    demand: str | None = None,
    vertices: Any = None,
    **options: Unpack[LoadOptions],
) -> Tree:
    """Read one tree. The arguments are those of `load_forest`.

    Raises `NotATreeError` if the input holds a cycle, or more than one tree.

    >>> import io
    >>> tc.load(io.StringIO("From;To;Length (km)\\nA;B;1,5\\nB;C;0,25\\n"))
    <Tree: 3 vertices, with lengths>
    """
    named = {"length": length, "offset": offset, "demand": demand, "vertices": vertices}
    reading = Reading(checked_options({**named, **options}), name_of(source))
    with warning_in_python(reading):
        loaded = read_forest(source, reading)
    if len(loaded.forest) > 1:
        with loaded.reading.naming_errors():
            raise NotATreeError(
                f"not one tree: {describe_pieces(loaded)}; use load_forest, or largest=True"
            )
    return loaded.forest[0]


def load_forest(
    source: Any,
    *,
    length: str | None = None,
    offset: str | None = None,
    demand: str | None = None,
    vertices: Any = None,
    **options: Unpack[LoadOptions],
) -> Forest:
    """Read all the trees of an input: in file order where it lists trees, else largest first.

    `source` is a path, an open file, a NetworkX or igraph graph, a SciPy sparse matrix, a
    data frame or a phylogeny. Bad or ambiguous input raises `InputError`, and what deserves a
    second look gives an `InputWarning`. docs/formats.md has the rules for each format.

    length, offset, demand
        The column or attribute to take, by name or by number from 1. Usual names need none.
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
        return read_forest(source, reading).forest


class Loaded(NamedTuple):
    forest: Forest
    edges: EdgeList
    reading: Reading


def read_forest(source: Any, reading: Reading) -> Loaded:
    """Read an input into a forest, and leave what there is to say in `reading`."""
    edges = read_edges(source, reading)
    with reading.naming_errors():
        edges = as_trees(edges, reading)
    assert edges.blocks is not None
    offset, demand, geometry = vertex_data(edges, reading)
    with reading.naming_errors():
        blocks = edges.blocks.with_numbers(offset, demand, reading.tolerance)
    if reading.options.largest and len(blocks.bounds) > 2:
        blocks = _only_largest(blocks, reading)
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
    origin = Origin(edges.labels, geometry, edges.phylogeny, provenance, edges.dropped)
    return Loaded(make_forest(blocks, origin), edges, reading)


def _only_largest(blocks: Blocks, reading: Reading) -> Blocks:
    sizes = np.diff(blocks.bounds)
    kept = blocks.only(int(sizes.argmax()))
    left_out = count(len(sizes) - 1, "smaller piece")
    left_out += f", with {count(len(blocks.ids) - len(kept.ids), 'vertex', 'vertices')}"
    if blocks.demand is not None and kept.demand is not None and blocks.demand.any():
        left_out += f" and {percent(1 - kept.demand.sum() / blocks.demand.sum())} of the demand"
    reading.used["largest"] = f"without {left_out}"
    reading.warn(f"kept the largest piece, and left out {left_out}")
    return kept


def describe_pieces(loaded: Loaded) -> str:
    forest, edges, _ = loaded
    if edges.phylogeny:
        return f"there are {count(len(forest), 'tree')}"
    firsts = []
    for tree in forest[:5]:
        _, vertices = open_tree(tree)
        firsts.append(vertices.name(vertices.order()[0]))
    words = f"there are {count(len(forest), 'separate piece')}"
    words += f", which hold {listing(firsts, len(forest))}"
    assert edges.blocks is not None
    return words + why_apart(edges, edges.blocks.piece_of_id())
