"""The options that say how to read an input, and what of it counts."""

import argparse
from dataclasses import fields

from .._model.travel import TRAVELS
from .._read.files.input_file import Located
from .._read.formats import FORMAT_NAMES
from .._read.options import IGNORABLE, LAYOUTS, MODES, NUMBERS, Options, checked_options
from .._solve.entry import Question
from .values import amount, length


def add_reading(command: argparse.ArgumentParser, name: str, question: Question | None) -> None:
    if name != "reroot":
        _add_what_counts(command, name, question)
        _add_streets(command)
        _add_matrix(command, question)
    _add_file_details(command, name)


def reading_options(given: argparse.Namespace) -> Options:
    names = (item.name for item in fields(Options))
    stated = {name: getattr(given, name) for name in names if hasattr(given, name)}
    if getattr(given, "hops", False):
        stated["ignore"] = (*NUMBERS, *given.ignore)
    if stated.get("header") is not None:
        stated["header"] = stated["header"] == "yes"
    for name in ("vertices", "site_table", "speeds"):
        if stated.get(name) not in (None, "-"):
            stated[name] = Located(stated[name], given.folder)
    return checked_options(stated)


def _add_what_counts(
    command: argparse.ArgumentParser, name: str, question: Question | None
) -> None:
    add = command.add_argument_group("what counts").add_argument
    add(
        "--vertices",
        metavar="FILE",
        help="a table with id and any of offset, demand, x, y; points or polygons; or a GeoTIFF",
    )
    for role in NUMBERS:
        add(f"--{role}", metavar="COLUMN", help=f"the column or attribute that holds the {role}")
    add(
        "--ignore",
        action="append",
        default=[],
        choices=IGNORABLE,
        help="leave it out; may be repeated. With status, rows out of service count too; with "
        "id, coordinates decide; with labels, each is a vertex as written",
    )
    add(
        "--exclude",
        action="append",
        default=[],
        metavar="COLUMN=VALUE",
        help="leave out the edges that have this value, or with * any; may be repeated",
    )
    add(
        "--ignore-column",
        action="append",
        default=[],
        metavar="COLUMN",
        help="confirm that an unused column does not matter; may be repeated",
    )
    add("--hops", action="store_true", help="ignore length, offset and demand, and count edges")
    add("--tips", action="store_true", help="serve only the vertices of degree one, but no root")
    add(
        "--default-demand",
        type=amount,
        metavar="X",
        help="for the vertices that the table leaves out (0)",
    )
    add("--equal-demand", action="store_true", help="demand only says who is served")
    add(
        "--attach",
        choices=["vertex", "line"],
        help="a point goes to the nearest vertex, or becomes one on the nearest line",
    )
    add(
        "--count-gaps",
        action="store_true",
        help="a customer's way to the network is added to its offset",
    )
    add(
        "--max-gap",
        type=length,
        metavar="D",
        help="customers farther from the network do not count, such as 500m",
    )
    add("--unit", metavar="NAME", help="of the lengths, where the input states none")
    if name != "info":
        add(
            "--largest",
            action="store_true",
            help="keep only the largest piece, or strongly connected part",
        )
    if question is not None and question.shares_budget:
        add("--together", action="store_true", help="one budget and one answer for all pieces")
    add(
        "--spanning-tree",
        action="store_true",
        help="break cycles: solve on the minimum spanning forest",
    )


def _add_streets(command: argparse.ArgumentParser) -> None:
    group = command.add_argument_group("one-way travel and OpenStreetMap")
    either, add = group.add_mutually_exclusive_group().add_argument, group.add_argument
    either(
        "--directed",
        action="store_true",
        default=None,
        help="a row runs one way; also back where a oneway or reverse_cost column says so",
    )
    either(
        "--undirected",
        dest="directed",
        action="store_false",
        default=None,
        help="confirm that every row is an edge, and runs both ways",
    )
    add(
        "--travel",
        choices=TRAVELS,
        help="which way trips run (from-sites); with --matrix, whether --source is the site",
    )
    add("--oneway", dest="oneway_column", metavar="COLUMN", help="says which rows are one-way")
    add("--reverse-length", metavar="COLUMN", help="the length of the way back; negative for none")
    add("--mode", choices=MODES, help="for OpenStreetMap (drive); --length is minutes or metres")
    add("--speeds", metavar="FILE", help="default km/h, with the columns highway and speed")
    add(
        "--keep-all",
        action="store_true",
        help="not only an extract's largest strongly connected part",
    )


def _add_matrix(command: argparse.ArgumentParser, question: Question | None) -> None:
    """A command that needs edges knows `--matrix` only so that it can say why it refuses."""
    if question is None or not question.takes_matrix:
        command.add_argument("--matrix", action="store_true", help=argparse.SUPPRESS)
        return
    add = command.add_argument_group("cost matrices").add_argument
    add("--matrix", action="store_true", help="FILE has the costs between sites and customers")
    add("--layout", choices=LAYOUTS, help="a row for each pair, customer or site")
    add(
        "--diagonal",
        type=amount,
        metavar="X",
        help="a place's cost to itself, where it is missing",
    )
    add("--site-table", metavar="FILE", help="the sites' labels and coordinates, for maps")


def _add_file_details(command: argparse.ArgumentParser, name: str) -> None:
    add = command.add_argument_group(
        "reading (found by itself where the file is clear)"
    ).add_argument
    formats = ["newick", "nexus"] if name == "reroot" else FORMAT_NAMES
    add("--format", choices=formats, metavar="NAME", help=", ".join(formats))
    add("--encoding", metavar="NAME", help="such as cp1250")
    if name == "reroot":
        return
    columns = {
        "source": "one end of each edge",
        "target": "the other end",
        "id": "the vertex, in a parent or vertex table; or the attribute that labels it",
        "name": "the name, in a table of sites",
        "parent": "its parent",
        "next": "the next reach downstream; unlike a root, the last reach keeps its length",
    }
    for role, holds in columns.items():
        add(f"--{role}", dest=f"{role}_column", metavar="COLUMN", help=holds)
    add("--header", choices=["yes", "no"], help="whether the first row names the columns")
    add("--delimiter", metavar="CHAR", help="such as ';', tab or space")
    add(
        "--decimal",
        choices=["point", "comma", ".", ","],
        metavar="{point,comma}",
        help="the decimal mark",
    )
    for part, where in (("sheet", "workbook"), ("layer", "GeoPackage")):
        add(f"--{part}", metavar="NAME", help=f"of a {where}")
        add(f"--vertices-{part}", metavar="NAME", help="the same for --vertices")
    add(
        "--snap",
        type=amount,
        default=0.0,
        metavar="D",
        help="join line ends this near (metres for lon/lat)",
    )
    add("--join-shared", action="store_true", help="join lines at inner points that they share")
    add("--crs", metavar="CODE", help="the coordinates' reference system, such as EPSG:27700")
