"""`load`, `load_forest` and `load_network`: from what a user holds to the model."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple, Unpack

import numpy as np

from .._model.errors import InputError, NotATreeError, require
from .._model.forest import Forest, open_forest
from .._model.labels import Label
from .._model.network import Network, open_network
from .._model.numbers import Floats, Indices
from .._model.origin import Provenance
from .._model.travel import FROM_SITES
from .._model.tree import Tree, open_tree
from .._model.words import count, listing
from .assembly import as_network, as_trees, assemble, without_repeats
from .dispatch import is_raster, noted, opened, read_record, read_table
from .edge_list import EdgeList
from .files.input_file import is_standard_input, name_of
from .options import LoadOptions, checked_options
from .placing.capacities import capacities_of
from .placing.placed import Placed
from .placing.vertex_numbers import vertex_numbers
from .reading import Reading, warning_in_python
from .roles.interpreter import interpret

if TYPE_CHECKING:
    from .placing.sites import SiteWords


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
        A second table, with `id` and any of `offset`, `demand`, `x` and `y`; a layer of points or
        polygons; or a GeoTIFF of the demand, as a path or as rasterio opens it.
    source_column, target_column; id_column, parent_column or next_column
        The columns of an edge table; of a parent table, or of reaches that name the next.
        `id_column` also names the vertex table's key, or the attribute that labels a graph's
        vertices.
    name_column
        The column of the sites' names in their tables, where it has no usual heading.
    ignore
        Any of "length", "offset" and "demand", to leave them out; "status", to keep rows that are
        marked as out of service; "id", to go by coordinates where there are ids too; and
        "labels", to take every label as it is written.
    exclude
        Leave out the edges that have a value in a column, as with "STATUS=ABN"; or a list of such.
    ignore_column
        Confirm that an unused column does not matter, so that it gives no warning; or a list.
    directed, travel
        For `load_network`. True reads each row as an arc, which also runs back where a `oneway` or
        a `reverse_cost` column says so. Trips then run "from-sites" or "to-sites". False confirms
        that every edge may be travelled both ways. Only OpenStreetMap is directed by default.
    oneway_column, reverse_length
        Those two columns, where they have other names. Either implies `directed`.
    mode, speeds, keep_all
        For OpenStreetMap: "drive", "walk" or "bike"; km/h by class of way, as a mapping or a table;
        and whether to keep more than the largest strongly connected part. `length` is then
        "minutes" or "metres". docs/streets.md has the rules.
    unit
        The unit of the lengths, where the input states none.
    tips
        Serve only the vertices of degree one.
    default_demand
        The demand of the vertices that a table leaves out, in place of 0.
    equal_demand
        Demand only says who is served.
    attach
        Points of customers and sites go to the nearest "vertex"; or with "line", each becomes a
        vertex under its own id, at the nearest place on a line. That is the default for
        OpenStreetMap, and with `count_gaps`.
    count_gaps
        The way from a customer's point to the network is added to its offset; at walking speed, if
        lengths are times.
    max_gap
        Customers who lie farther than this from the network do not count; metres for lon/lat, or
        with a unit, as in "500m". For a raster the default is 1 km.
    largest
        Keep only the piece with the most vertices; with direction, the largest strongly connected
        part.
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
    """Read any graph, with cycles, pieces or direction. The arguments are `load_forest`'s.

    Of parallel edges the shortest counts, and a self-loop is left out; both with a warning.

    >>> import io
    >>> tc.load_network(io.StringIO("source,target\\na,b\\nb,c\\nc,a\\nx,y\\n"))
    <Network: 5 vertices, 1 cycle, 2 pieces>
    >>> tc.load_network(io.StringIO("source,target,oneway\\na,b,yes\\nb,c,no\\n"), directed=True)
    <Network: 3 vertices, 3 arcs, travel from-sites>
    """
    named = {"length": length, "offset": offset, "demand": demand, "vertices": vertices}
    reading = Reading(checked_options({**named, **options}), name_of(source))
    with warning_in_python(reading):
        whole = read_input(source, reading, cycles_allowed=True).whole
    return as_network(whole, reading.options.travel or FROM_SITES)


class Loaded(NamedTuple):
    whole: Forest | Network  # a network only if there are cycles or arcs
    pieces: Sequence[Tree | Network]
    edges: EdgeList
    reading: Reading
    sites: dict[str, Indices]  # the ids that each option names, by its keyword
    capacity: Floats | None  # by id, where a column is asked for


def read_input(
    source: Any, reading: Reading, cycles_allowed: bool = False, sites: "Sequence[SiteWords]" = ()
) -> Loaded:
    """Read an input into the model, and leave what there is to say in `reading`."""

    def tidied(edges: EdgeList) -> EdgeList:
        if reading.options.attach == "line" and not edges.phylogeny:
            return without_repeats(edges, reading)  # A point may attach to any other line.
        return as_trees(edges, reading, cycles_allowed)

    tables: list[tuple[str, Placed]] = []
    edges, offset, demand = read_with_customers(source, reading, tidied, sites, tables)
    n, capacity = len(edges.labels), None
    found = {words.keyword: words.find(edges, reading, tables) for words in sites}
    if reading.capacity is not None:
        if edges.attributes is not None:
            own = Placed(edges.attributes[0], slice(None), edges.attributes[1], reading, "input")
            tables.append(("attributes", own))
        capacity = capacities_of(tables, found, edges.labels, reading)
    if demand is None and len(edges.labels) > n:
        demand = np.ones(n)

    with reading.naming_errors():
        whole = assemble(
            edges, offset, demand, reading, partial(provenance_of, source, reading), cycles_allowed
        )
    if "largest" in reading.used and found:
        kept = (
            open_forest(whole)[0].ids
            if isinstance(whole, Forest)
            else open_network(whole)[1].all_ids()
        )
        if len(lost := np.setdiff1d(np.concatenate(list(found.values())), kept)):
            labels = listing(edges.labels.take(lost[:5]), len(lost))
            reading.warn(f"left out the sites on the smaller pieces too: {labels}")
    pieces = whole if isinstance(whole, Forest) else whole.pieces()
    return Loaded(whole, pieces, edges, reading, found, capacity)


def provenance_of(source: Any, reading: Reading) -> Provenance:
    file = "-" if is_standard_input(source) else reading.name
    notes = reading.used, reading.roles(), reading.warnings
    return Provenance(
        file, reading.name, reading.paths, *notes, reading.options.tips, reading.unused()
    )


def read_with_customers(
    source: Any,
    reading: Reading,
    tidied: Callable[[EdgeList], EdgeList],
    sites: "Sequence[SiteWords]" = (),
    placed: list[tuple[str, Placed]] | None = None,
) -> tuple[EdgeList, Floats | None, Floats | None]:
    """The edges, offsets and demands. `tidied` takes out the edges that do not count.

    The customers' table is added to `placed`.
    """
    given, table = reading.options, None
    if any(value is not None for value in (given.layout, given.site_table, given.diagonal)):
        raise InputError("--layout, --diagonal and --site-table go with --matrix (or load_matrix)")
    reading.has_tables = given.vertices is not None or bool(sites)
    if given.speeds is not None:
        from .own_speeds import own_speeds

        reading.options = replace(given, speeds=own_speeds(reading))
    with reading.naming_errors():
        record = read_record(source, reading)
    own = reading.of_vertices(name_of(given.vertices) or "vertices")
    has_raster = is_raster(given.vertices)
    if given.vertices is not None and not has_raster:
        if reading.capacity is not None and any(words.have_capacity(reading) for words in sites):
            own.capacity = None  # A column of that name may then be the demand.
        with own.naming_errors():
            table = noted(read_table(*opened(given.vertices, own), own), own)

    def are_named(node_ids: Any) -> bool:
        from .placing.by_key import goes_by

        tables = [pair for words in sites for pair in words.tables(node_ids, reading)]
        tables += [] if table is None else [(table, own)]
        return any(goes_by(node_ids, *pair) for pair in tables)

    with reading.naming_errors():
        edges = tidied(interpret(record, reading, are_named))
    if has_raster:
        require("rasterio", "raster")
        from .placing.by_cells import by_cells

        customers = by_cells(given.vertices, edges, own)
    elif table is not None:
        from .placing.place import place_customers

        customers = place_customers(table, edges, own)
    else:
        return edges, *vertex_numbers(None, edges, reading)
    if placed is not None:
        placed.append(("customers", customers))
    return edges, *vertex_numbers(customers, edges, reading)


def describe_pieces(loaded: Loaded) -> str:
    pieces, edges = loaded.pieces, loaded.edges
    if edges.phylogeny:
        return f"there are {count(len(pieces), 'tree')}"
    firsts = []
    for piece in pieces[:5]:
        _, vertices = open_tree(piece) if isinstance(piece, Tree) else open_network(piece)
        firsts.append(vertices.name(vertices.order()[0]))
    words = f"there are {count(len(pieces), 'separate piece')}"
    return f"{words}, which hold {listing(firsts, len(pieces))}{edges.why_apart()}"
