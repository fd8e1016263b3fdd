"""The commands and their options."""

import argparse
import math
import sys
from collections.abc import Sequence
from pathlib import PurePath
from typing import Any, NoReturn

from .. import __version__
from .._formats.reading import NUMBERS
from .._formats.source import EXTENSIONS
from .._wording import printable

TABLES = (".csv", ".tsv", ".parquet", ".xlsx")
MAPS = (".geojson", ".gpkg")
JSON = (".json", ".jsonl")
PICTURES = (".png", ".svg", ".pdf")

# What each command gives, and the arguments of an example.
COMMANDS = {
    "center": ("the vertex of least worst cost", "edges.csv --vertices buses.csv"),
    "absolute-center": (
        "the point of least worst cost, also inside an edge",
        "river.gpkg -o point.geojson",
    ),
    "path-center": ("the route of least worst cost", "roads.csv --max-length 5 --plot route.png"),
    "median": ("the vertex of least summed cost", "edges.csv --vertices towns.csv --demand people"),
    "path-median": ("the route of least summed cost", "neuron.swc"),
    "k-center": ("at most k new sites of least worst cost", "edges.csv -k 3 --existing Athens"),
    "cover": (
        "the fewest new sites that keep every cost within a radius",
        "edges.csv --radius 2.5 --candidates plots.txt",
    ),
    "assign": ("the score of your own sites or route", "edges.csv --sites a b -o served.xlsx"),
    "tradeoff": (
        "the least worst cost against the number of sites or the route's length",
        "edges.csv --sites 8 --plot curve.png",
    ),
    "diameter": ("the longest path", "species.nwk --tips"),
    "eccentricity": ("each vertex's distance to the farthest", "edges.csv -o eccentricity.csv"),
    "canonical": ("the canonical representation C(1..M)", "edges.csv --json"),
    "info": ("size, pieces, cycles and columns of any graph", "backbone.graphml"),
    "reroot": ("Newick or Nexus trees, rooted at their midpoint", "species.nwk -o rooted.nwk"),
    "demo": ("a real power feeder, solved and explained", "--plot demo.png"),
}
_ABOUT = """Where should the depot, the k depots, or the one route go on a tree-shaped network?

The cost of a vertex is demand x (offset + distance to the nearest site or route)."""
_EXAMPLES = """examples:
  treecenter demo
  treecenter center edges.csv
  treecenter k-center edges.csv -k 3 --vertices towns.csv --plot sites.png
  treecenter reroot species.nwk -o rooted.nwk
  treecenter center neurons/ --jobs 4 --json

`treecenter COMMAND --help` lists a command's options."""


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(
            formatter_class=argparse.RawDescriptionHelpFormatter, allow_abbrev=False, **settings
        )

    def error(self, message: str) -> NoReturn:
        message += "; put it before the options" * message.endswith("required: FILE")
        self.exit(2, f"{self.prog}: error: {printable(message)}\nSee `{self.prog} --help`.\n")


def build(words: Sequence[str]) -> argparse.ArgumentParser:
    """Only commands among `words` get their options, as adding all takes longer than most work."""
    parser = _Parser(prog="treecenter", description=_ABOUT, epilog=_EXAMPLES)
    parser.add_argument("--version", action="version", version=f"treecenter {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, (gives, example) in COMMANDS.items():
        command = commands.add_parser(
            name,
            help=gives,
            description=f"Gives {gives}.",
            usage=f"%(prog)s {'' if name == 'demo' else 'FILE... '}[options]",
            prog=f"treecenter {name}",
            epilog=f"example:\n  treecenter {name} {example}",
        )
        if name not in words:
            continue
        if name != "demo":
            command.add_argument(
                "files",
                nargs="+",
                metavar="FILE",
                help="files, folders or globs; - is standard input",
            )
        _add_question(command, name)
        _add_output(command, name)
        if name != "demo":
            _add_reading(command, name)
            _add_batch(command)
    return parser


def _add_question(command: argparse.ArgumentParser, name: str) -> None:
    add = command.add_argument
    labels: dict[str, Any] = {"nargs": "+", "action": "extend", "metavar": "LABEL"}
    if name == "path-center":
        add("--max-length", type=_amount, metavar="L", help="the longest that the route may be")
    if name == "k-center":
        add("-k", type=_count, required=True, help="how many new sites at most")
    if name == "cover":
        add("--radius", type=_amount, required=True, metavar="R", help="the largest cost allowed")
    if name == "assign":
        add("--sites", dest="given", required=True, help="labels, or a file of them", **labels)
    if name == "tradeoff":
        against = command.add_mutually_exclusive_group(required=True).add_argument
        against("--sites", type=_count, metavar="K", help="for 1 to K new sites")
        against("--route", action="store_true", help="for a route of growing length")
        add(
            "--points",
            type=_count,
            default=50,
            metavar="N",
            help="about how many lengths at most (50)",
        )
    if name in ("k-center", "cover", "tradeoff"):
        add("--candidates", help="where new sites may go: labels, or a file of them", **labels)
        add("--existing", help="sites that are already built, likewise", **labels)


def _add_output(command: argparse.ArgumentParser, name: str) -> None:
    add = command.add_argument_group("output").add_argument
    if name == "reroot":
        add(
            "-o",
            "--output",
            metavar="FILE",
            help="a file (.nwk and .nex pick the format), or a folder",
        )
        return
    add("--json", action="store_true", help="one JSON object a line, and nothing abbreviated")
    if name not in ("info", "demo"):
        suffixes = (*TABLES, *JSON, *(() if name in ("canonical", "tradeoff") else MAPS))
        add(
            "-o",
            "--output",
            type=_ending_in(suffixes),
            metavar="FILE",
            help=f"write {', '.join(suffixes)}",
        )
    if name not in ("info", "canonical"):
        add("--plot", type=_ending_in(PICTURES), metavar="FILE", help=f"draw {', '.join(PICTURES)}")


def _add_reading(command: argparse.ArgumentParser, name: str) -> None:
    if name != "reroot":
        add = command.add_argument_group("what counts").add_argument
        add(
            "--vertices",
            metavar="FILE",
            help="a table with id and any of offset, demand, x, y; or a point layer",
        )
        for role in NUMBERS:
            add(
                f"--{role}", metavar="COLUMN", help=f"the column or attribute that holds the {role}"
            )
        add(
            "--ignore",
            action="append",
            default=[],
            choices=NUMBERS,
            help="leave it out; may be repeated",
        )
        add("--hops", action="store_true", help="ignore all three, and count edges")
        add("--tips", action="store_true", help="serve only the vertices of degree one")
        add(
            "--spanning-tree",
            action="store_true",
            help="break cycles: solve on the minimum spanning forest",
        )

    add = command.add_argument_group(
        "reading (found by itself where the file is clear)"
    ).add_argument
    formats = ["newick", "nexus"] if name == "reroot" else list(EXTENSIONS)
    add("--format", choices=formats, metavar="NAME", help=", ".join(formats))
    add("--encoding", metavar="NAME", help="such as cp1250")
    if name == "reroot":
        return
    columns = {
        "source": "one end of each edge",
        "target": "the other end",
        "id": "the vertex, in a parent or vertex table; or the attribute that labels it",
        "parent": "its parent",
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
        type=_amount,
        default=0.0,
        metavar="D",
        help="join line ends this near (metres for lon/lat)",
    )
    add("--crs", metavar="CODE", help="the coordinates' reference system, such as EPSG:27700")


def _add_batch(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("many files").add_mutually_exclusive_group().add_argument
    add("--jobs", type=_count, default=1, metavar="N", help="work on N files at once")
    add("--scheduler", metavar="ADDRESS", help="send the files' paths to a Dask cluster")


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    argv = sys.argv[1:] if argv is None else argv
    parser = build(argv)
    if not argv:
        parser.exit(2, parser.format_help())
    given, unknown = parser.parse_known_args(argv)
    parser.prog += f" {given.command}"
    if unknown:
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    if getattr(given, "route", False) and (given.candidates or given.existing):
        parser.error("--candidates and --existing go with --sites, not with --route")
    return given


def _amount(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not value >= 0:
        raise argparse.ArgumentTypeError(f"must be a number that is not negative, not {text!r}")
    return value


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"must be a whole number of at least 1, not {text!r}")
    return int(text)


def _ending_in(suffixes: Sequence[str]) -> Any:
    def path(text: str) -> str:
        if PurePath(text).suffix.lower() not in suffixes:
            raise argparse.ArgumentTypeError(
                f"the extension picks the format; use {', '.join(suffixes)}"
            )
        return text

    return path
