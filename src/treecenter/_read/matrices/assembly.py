"""From a table of costs, and the tables that go with it, to a `CostMatrix`."""

from collections.abc import Sequence
from dataclasses import fields, replace
from functools import partial
from typing import Any

import numpy as np

from ..._model import arrow
from ..._model.errors import InputError
from ..._model.labels import Labels
from ..._model.matrices.arrays import checked
from ..._model.matrices.building import assembled, pairs_of_object
from ..._model.matrix import CostMatrix, make_matrix
from ..._model.numbers import Floats, Indices, Ints
from ..._model.travel import TRAVELS, as_travel
from ..._model.words import option, quote
from ..columns import names, vocabulary
from ..columns.amounts import read_floats
from ..columns.evidence import Evidence
from ..columns.table import Table, without_columns
from ..dispatch import check_options, noted, opened, read_table
from ..files.input_file import name_of
from ..load import provenance_of
from ..options import MatrixOptions, Options
from ..placing.capacities import capacities_of
from ..placing.place import place
from ..placing.placed import Placed
from ..placing.sites import SiteWords, place_sites
from ..placing.vertex_numbers import vertex_numbers
from ..reading import Reading
from ..record import OPENSTREETMAP
from ..roles.coordinates import in_columns, usual_points
from .doubts import doubt_triangle, with_diagonal
from .layout import is_long
from .long import Fits, first_clash, first_rows, from_long
from .places import Coordinates, advising, as_side, named_share, sentence
from .stated import Stated
from .wide import from_wide

_MEANINGFUL = {*MatrixOptions.__annotations__, "length", "offset", "demand", "vertices", "by_label"}


def read_matrix(
    source: Any, reading: Reading, lists: Sequence[SiteWords] = ()
) -> tuple[CostMatrix, dict[str, Indices], Floats | None]:
    """Also the positions of the sites that each option names, by its keyword; and the capacity of
    each position, where a column is asked for.
    """
    given, listed = reading.options, None
    _check_options(given)
    reading.lists_costs = True
    reading.has_tables = given.vertices is not None or given.site_table is not None or bool(lists)
    own = reading.of_vertices(name_of(given.vertices) or "vertices")
    if given.vertices is not None:
        if reading.capacity is not None and (
            given.site_table or any(words.have_capacity(reading) for words in lists)
        ):
            own.capacity = None  # A column of that name may then be the demand.
        with own.naming_errors():
            listed = noted(read_table(*opened(given.vertices, own), own), own)

    def fits(sites: Labels, customers: Labels) -> int:
        has_customers = listed is not None and named_share(listed, customers)[1] == 1
        has_sites = listed is not None and named_share(listed, sites)[1] == 1
        named = sum(_names_sites(words, sites, reading) for words in lists)
        return named + (has_customers and not has_sites)

    with reading.naming_errors():
        stated = _stated(source, reading, fits)
        reading.note_given_unit()
    customers, sites = stated.customers, stated.sites
    places, side = Coordinates(len(customers) + len(sites)), as_side(sites, "site")
    _add_own_places(stated, places, reading)
    placed, as_sites = None, None
    if listed is not None:
        with advising(stated.to_swap, lambda: named_share(listed, sites)[0] > 0.5):
            placed, as_sites = _placed_customers(listed, stated, own)
        places.add_table(placed, 0)
    offset, demand = _amounts(placed, stated, reading)
    with reading.naming_errors():
        doubt_triangle(stated, reading)
        pairs = with_diagonal(stated, reading)
        arrays, vertices = assembled(pairs, customers, sites, reading.tolerance)
        arrays = checked(arrays.for_customers(offset, demand))

    if (travel := _term(stated.table, "travel")) in TRAVELS:
        arrays.travel = as_travel(travel)
        if given.travel not in (None, travel):
            reading.warn(f"its costs are for travel {travel}, and --travel does not change that")
    credit = _term(stated.table, "credit")

    places.share_with_twins(arrays, customers, sites)
    tables, found = [] if as_sites is None else [("customers", as_sites)], {}
    if given.site_table is not None:
        tables.append(("site_table", place_sites(given.site_table, "site_table", side, reading)))
    for words in lists:
        with advising(stated.to_swap, partial(_names_sites, words, customers, reading)):
            found[words.keyword] = words.find(side, reading, tables) + len(customers)
    for _, table in tables:
        places.add_table(table, len(customers))
    real, capacity = reading.real_demand, None
    if reading.capacity is not None:
        tables += [] if placed is None else [("customers", _as_twins(placed, stated))]
        named = {keyword: own - len(customers) for keyword, own in found.items()}
        capacity = capacities_of(tables, named, sites, reading)
        capacity = np.append(np.full(len(customers), np.nan), capacity)
    vertices.origin = vertices.origin._replace(
        geometry=places.geometry,
        provenance=provenance_of(source, reading),
        units={role: unit for role, unit in reading.units.items() if role != "offset"},
        id_column=given.id_column,
        name_column=given.name_column,
        credit=credit,
        own_names={v + len(customers): own for v, own in side.own_names.items()},
        real_demand=None if real is None else np.pad(real, (0, len(sites))),
    )
    return make_matrix(arrays, vertices), found, capacity


def _as_twins(placed: Placed, stated: Stated) -> Placed:
    """The rows of the customers whose labels are those of sites too, as in a square matrix."""
    site = arrow.find_labels(stated.customers.text(), stated.sites.text())[placed.ids]
    rows = np.arange(placed.table.size)[placed.rows]
    return replace(placed, rows=rows[site >= 0], ids=site[site >= 0])


def _term(table: Table, name: str) -> str:
    """The one text of a column that the `matrix` command adds to every row, or else nothing."""
    if name not in table.names or table.looks_numeric(column := table.names.index(name)):
        return ""
    words = Evidence(table).words(column)[0]
    if len(words) != 1 or words[0] not in (*TRAVELS, OPENSTREETMAP):
        return ""
    table.taken.add(column)
    return words[0]


def _check_options(given: Options) -> None:
    """No option may seem to have worked where it has no meaning."""
    plain = Options(attach="vertex" if given.attach == "vertex" else None)
    for name in (item.name for item in fields(Options) if item.name not in _MEANINGFUL):
        value, default = getattr(given, name), getattr(plain, name)
        if value is not None and (default is None or value != default):
            flag = (
                "undirected"
                if name == "directed" and not given.directed
                else name.removesuffix("_column")
            )
            raise InputError(
                f"--{flag.replace('_', '-')} (Python: {name}=) is for networks, and has no meaning "
                "for a cost matrix; leave it out"
            )
    if "length" in given.ignore:
        raise InputError("a cost matrix has no edges to count; leave --hops or --ignore length out")


def _stated(source: Any, reading: Reading, fits: Fits) -> Stated:
    if isinstance(source, np.ndarray | list) or hasattr(source, "tocoo"):
        pairs, customers, sites, tolerance = pairs_of_object(source, None, None)
        reading.tolerance, reading.used["length"] = tolerance, "the cells"
        return Stated(pairs, customers, sites, without_columns(0, str), np.arange(len(customers)))
    file, format = opened(source, reading)
    if format.name == "json":
        raise InputError(
            "a cost matrix is read from a table, and this is JSON; save it as CSV or Parquet, or "
            "in Python give its rows of costs to CostMatrix"
        )
    if format.holds not in ("table", "map"):
        raise InputError(
            f"a cost matrix is a table, and this is {format.name or 'a ' + format.holds}; for a "
            "network, leave --matrix out (Python: use load_network)"
        )
    check_options(format, reading)
    table = noted(format.read(file, reading, of_vertices=False), reading)
    if not table.size:
        raise InputError("it has a header but no rows, so there are no customers")
    if is_long(table, reading):
        return from_long(table, reading, fits)
    return from_wide(table, reading, source if getattr(source, "ndim", 0) == 2 else None)


def _names_sites(words: SiteWords, labels: Labels, reading: Reading) -> bool:
    """Whether all that follows an option is among these labels."""
    text = labels.text()
    tables = [table for table, _ in words.tables(text, reading)]
    if tables:
        return all(named_share(table, labels)[0] == 1 for table in tables)
    typed = [part.strip() for word in words.words for part in word.split(",")]
    return bool(arrow.find_labels(arrow.from_strings(typed), text).min() >= 0)


def _add_own_places(stated: Stated, places: Coordinates, reading: Reading) -> None:
    """A wide table may have its customers' coordinates."""
    table, points = stated.table, None
    if stated.axes is not None:
        points = in_columns(table, *stated.axes, reading)
    elif table.shapes is not None and table.size == len(stated.customers):
        points = usual_points(table, reading)
    if points is not None:
        places.add(points, slice(None), stated.customer_of_row, reading)
        table.taken.update(points.columns)


def _placed_customers(table: Table, stated: Stated, reading: Reading) -> tuple[Placed, Placed]:
    """The rows that name customers, and those that name only sites, and so just give a place."""
    placed = place(table, as_side(stated.customers, "customer"), "customer", reading)
    table, is_stray = placed.table, np.ones(placed.table.size, bool)
    is_stray[placed.rows] = False
    site = np.where(is_stray, Evidence(table).find(placed.key, stated.sites.text()), -1)
    rows = np.flatnonzero(site >= 0)
    column = table.find("demand", reading) if len(rows) and reading.wants("demand") else None
    has_demand = False
    if column is not None:
        with reading.naming_errors():
            has_demand = bool((read_floats(table.only(rows), column, reading) > 0).any())
    if has_demand or len(rows) < np.count_nonzero(is_stray):
        advice = "To count such a customer, give it a row in the matrix with an empty cost"
        if unlisted := len(stated.customers) - len(np.unique(placed.ids)):
            advice = f"This table lacks {unlisted:,} of the matrix's customers, and so their demand"
        if has_demand and stated.to_swap:
            advice = stated.to_swap
        stray = sentence(placed.stray)
        reading.warn(f"some rows are left out, and count in no share, as {stray} {advice}")
    own = table.only(np.arange(table.size)[placed.rows])
    as_sites = Placed(table, rows, site[rows], reading, "key")
    return replace(placed, table=own, rows=slice(None)), as_sites


def _amounts(
    placed: Placed | None, stated: Stated, reading: Reading
) -> tuple[Floats | None, Floats | None]:
    """The offsets and demands. In a long table, all the rows of a customer must agree on them."""
    table, side = stated.table, as_side(stated.customers, "customer")
    owner = stated.customer_of_row.astype(np.int32)
    if table.size:
        side.attributes = table.only(first_rows(owner)), np.arange(len(stated.customers))
    amounts = vertex_numbers(placed, side, reading)
    for role in ("offset", "demand"):
        if (column := table.find(role, reading)) is None or column not in table.taken:
            continue
        with reading.naming_errors():
            if (clash := first_clash(read_floats(table, column, reading), owner)) is not None:
                row, first = clash
                raise table.error(
                    row,
                    column,
                    f"customer {quote(stated.customers.one(owner[row]))} has the {role} "
                    f"{quote(table.cell(row, column))}, but {quote(table.cell(first, column))} at "
                    f"{table.place(first)}; give it one, or use --ignore {role}. {stated.to_swap}",
                )
    if amounts[1] is None and reading.wants("demand") and table.size > len(stated.customers):
        _doubt_demand(table, owner, reading)
    return amounts


def _doubt_demand(table: Table, owner: Ints, reading: Reading) -> None:
    """An unused column of a long table that has one number for each customer may be the demand."""
    others = {column for pair in names.axis_pairs(table.names) for column in pair}
    others.update(names.matching(table.names, vocabulary.NO_DEMAND))
    for column in (i for i in table.spare_numbers() if i not in others):
        values, (of_row,) = arrow.encode([Evidence(table).text(column)])
        if len(values) > 1 and first_clash(of_row, owner) is None:
            reading.warn(
                f"every demand is 1, and {table.title(column)} went unused, though it has a number "
                f"for each customer; name it with {option('demand')}, or use --ignore demand"
            )
