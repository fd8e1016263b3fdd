"""`load` and `load_forest`: from what a user holds to trees."""

import warnings
from collections.abc import Iterable
from dataclasses import fields, replace
from typing import Any, NamedTuple, TypedDict, Unpack

import numpy as np

from ._assembly import as_trees
from ._errors import InputError, InputWarning, NotATreeError, count, listing, quote
from ._forest import Forest
from ._formats import vertex_tables
from ._formats.reading import NUMBERS, Network, Options, Reading
from ._formats.source import name_of
from ._formats.vertex_tables import VertexTable
from ._inputs import read_network, read_vertices
from ._kernels import arrange
from ._numbers import Floats, as_limit
from ._origin import WGS84, Geometry, Origin
from ._tree import Tree


class LoadOptions(TypedDict, total=False):
    source_column: str | None
    target_column: str | None
    id_column: str | None
    parent_column: str | None
    ignore: str | Iterable[str]
    tips: bool
    spanning_tree: bool
    format: str | None
    header: bool | None
    delimiter: str | None
    decimal: str | None
    encoding: str | None
    sheet: str | None
    vertices_sheet: str | None
    layer: str | None
    vertices_layer: str | None
    snap: float
    crs: str | None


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
    loaded = _load(
        source,
        {"length": length, "offset": offset, "demand": demand, "vertices": vertices, **options},
    )
    if len(loaded.forest) > 1:
        with loaded.reading.naming_errors():
            raise NotATreeError(f"not one tree: {describe_pieces(loaded)}; use load_forest")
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

    `source` is a path, an open file, a NetworkX or igraph graph, a SciPy sparse matrix, or a
    pandas, Polars or Arrow table. Bad or ambiguous input raises `InputError`, and what deserves
    a second look gives an `InputWarning`. docs/formats.md has the rules for each format.

    length, offset, demand
        The column or attribute to take, by name or by number from 1. Usual names need none.
    vertices
        A second table, with `id` and any of `offset`, `demand`, `x` and `y`; or a point layer.
    source_column, target_column; id_column, parent_column
        The columns of an edge table; of a parent table. `id_column` also names the vertex
        table's key, or the attribute that labels a graph's vertices.
    ignore
        Any of "length", "offset" and "demand", to leave them out.
    tips
        Serve only the vertices of degree one.
    spanning_tree
        Break cycles by taking the minimum spanning forest.
    format, header, delimiter, decimal, encoding
        Override detection, as with "tsv", False, ";", "comma" and "cp1250".
    sheet, vertices_sheet, layer, vertices_layer
        Which part of a workbook or a GeoPackage to read.
    snap
        Join line ends that are this near to each other or to a line; metres for lon/lat.
    crs
        The reference system of coordinates that state none, such as "EPSG:27700".

    >>> import io
    >>> [tree.labels for tree in tc.load_forest(io.StringIO("source,target\\nx,y\\na,b\\nb,c\\n"))]
    [('a', 'b', 'c'), ('x', 'y')]
    """
    return _load(
        source,
        {"length": length, "offset": offset, "demand": demand, "vertices": vertices, **options},
    ).forest


class Loaded(NamedTuple):
    forest: Forest
    network: Network
    reading: Reading


def _load(source: Any, arguments: dict[str, Any]) -> Loaded:
    reading = Reading(checked_options(arguments), name_of(source))
    try:
        return read(source, reading)
    finally:
        for message in reading.warnings:
            warnings.warn(message, InputWarning, stacklevel=3)


def checked_options(arguments: dict[str, Any]) -> Options:
    known = [field.name for field in fields(Options)]
    if unknown := [name for name in arguments if name not in known]:
        raise TypeError(f"unknown option {listing(unknown)}; there are {listing(known, limit=50)}")
    options = Options(**arguments)
    ignore = (options.ignore,) if isinstance(options.ignore, str) else tuple(options.ignore)
    if not set(ignore) <= set(NUMBERS):
        raise InputError(f"ignore takes any of {listing(NUMBERS)}, not {quote(options.ignore)}")
    for role in NUMBERS:
        if not isinstance(getattr(options, role), str | int | None):
            raise InputError(f"{role} names a column; give the numbers themselves to Tree.replace")
    marks = {None: None, ".": ".", "point": ".", ",": ",", "comma": ","}
    if options.decimal not in marks:
        raise InputError(f"decimal is 'point' or 'comma', not {quote(options.decimal)}")
    if options.header not in (None, True, False):
        raise InputError(f"header is True, False or None, not {quote(options.header)}")
    if (snap := as_limit(options.snap, "snap")) == np.inf:
        raise InputError("snap must be finite")
    if options.crs not in (None, WGS84):
        from ._formats.metric import parse_crs

        parse_crs(str(options.crs))
    crs = None if options.crs is None else str(options.crs)
    return replace(options, crs=crs, ignore=ignore, decimal=marks[options.decimal], snap=snap)


def read(source: Any, reading: Reading) -> Loaded:
    """Read an input into a forest, and leave what there is to say in `reading`."""
    network = read_network(source, reading)
    with reading.naming_errors():
        network = as_trees(network, reading)
    assert network.blocks is not None
    offset, demand, geometry = vertex_data(network, reading)
    with reading.naming_errors():
        origin = Origin(network.labels, geometry, network.phylogeny)
        return Loaded(Forest._of(*network.blocks, origin, offset, demand), network, reading)


def vertex_data(
    network: Network, reading: Reading
) -> tuple[Floats | None, Floats | None, Geometry | None]:
    """Offsets, demands and coordinates by id, from wherever they are given."""
    n = len(network.labels)
    tables = (
        []
        if reading.options.vertices is None
        else [read_vertices(reading.options.vertices, network, reading)]
    )
    if tables and tables[0].stray:
        tables[0].reading.warn(f"{tables[0].stray}; such rows are left out")
    if network.attributes is not None:
        table, ids = network.attributes
        tables.append(VertexTable(table, slice(None), ids, reading))
    offset, demand = (vertex_tables.numbers(tables, role, n, reading) for role in NUMBERS[1:])
    if reading.options.vertices is not None and demand is None and reading.wants("demand"):
        tables[0].warn_of_unused()
    if reading.options.tips:
        demand = _only_tips(network, demand)
    return offset, demand, network.geometry or _geometry(tables, n, reading)


def describe_pieces(loaded: Loaded) -> str:
    forest, network, _ = loaded
    if network.phylogeny:
        return f"there are {count(len(forest), 'tree')}"
    holding = listing([tree._name(int(tree._order()[0])) for tree in forest[:5]], len(forest))
    advice = ""
    if network.on_pieces is not None:
        advice = network.on_pieces(
            arrange.join(len(network.labels), network.source, network.target)[1]
        )
    return f"there are {count(len(forest), 'separate piece')}, which hold {holding}{advice}"


def _only_tips(network: Network, demand: Floats | None) -> Floats:
    tip = network.degrees() <= 1
    if network.phylogeny:  # The root above a single child is no taxon.
        tip[network.target] = False
    return np.where(tip, 1.0 if demand is None else demand, 0.0)


def _geometry(tables: list[VertexTable], n: int, reading: Reading) -> Geometry | None:
    for table in tables:
        if (found := table.coordinates(n)) is not None:
            xy, named_lonlat = found
            crs = reading.options.crs or (WGS84 if named_lonlat else None)
            return Geometry(xy, crs)
    return None
