"""The commands, and the options that say what to solve and where to write it."""

import argparse
import sys
from argparse import Namespace
from collections.abc import Sequence
from typing import Any, NoReturn

from .. import __version__
from .._model.errors import InputError
from .._model.words import listing, printable, quote
from .._show.outputs import JSON_LINES, MAPS, PAGES, PICTURES, PRUNED_TREES, TABLES, suffix_of
from .._show.page.basemap import as_basemap
from .._solve import questions
from .._solve.entry import Option, Question
from .input_flags import add_reading
from .values import amount, amount_or_column, count, ending_in, length, share

# What each command that is no question gives, and the arguments of an example.
_OTHERS = {
    "info": ("size, pieces, cycles and columns of any graph", "backbone.graphml"),
    "reroot": ("Newick or Nexus trees, rooted at their midpoint", "species.nwk -o rooted.nwk"),
    "demo": ("a real power feeder, solved and explained", "--plot demo.png"),
}
COMMANDS = (*questions.COMMANDS, *_OTHERS)

_ABOUT = """Where should the depot, the k depots, or the one route go on this network?

The cost of a vertex is demand x (offset + distance to the nearest site or route)."""
_EXAMPLES = """examples:
  treecenter demo
  treecenter center edges.csv
  treecenter k-center edges.csv -k 3 --vertices towns.csv --plot sites.png
  treecenter max-cover city.osm.pbf --vertices homes.csv -k 5 --radius 4min
  treecenter k-median minutes.csv --matrix -k 3
  treecenter reroot species.nwk -o rooted.nwk
  treecenter center neurons/ --jobs 4 --json

`treecenter COMMAND --help` lists a command's options."""


class _Single(argparse.Action):
    """Keeps the last value, as argparse does, and notes them all, so that none is lost unsaid."""

    def __call__(
        self, parser: argparse.ArgumentParser, given: Namespace, value: Any, flag: str | None = None
    ) -> None:
        setattr(given, self.dest, value)
        vars(given).setdefault("stated", {}).setdefault(self.option_strings[-1], []).append(value)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(
            formatter_class=argparse.RawDescriptionHelpFormatter, allow_abbrev=False, **settings
        )
        self.register("action", None, _Single)

    def error(self, message: str) -> NoReturn:
        if message.endswith("required: FILE"):
            message += "; put it before the options"
        self.exit(2, f"{self.prog}: error: {printable(message)}\nSee `{self.prog} --help`.\n")


def build(words: Sequence[str]) -> argparse.ArgumentParser:
    """Only the command that `words` start with is added, as all take longer than most work."""
    parser = _Parser(prog="treecenter", description=_ABOUT, epilog=_EXAMPLES)
    parser.add_argument("--version", action="version", version=f"treecenter {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name in words[:1] if words and words[0] in COMMANDS else COMMANDS:
        question = _question(name)
        gives, example = _OTHERS[name] if question is None else (question.gives, question.example)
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
        command.set_defaults(output=[], plot=[], vertices=None, site_table=None, speeds=None)
        command.set_defaults(json=False, together=False, matrix=False)
        command.set_defaults(basemap=None, basemap_credit=None)
        if name != "demo":
            command.add_argument(
                "files",
                nargs="+",
                action="store",
                metavar="FILE",
                help="files, folders or globs; - is standard input",
            )
        if question is not None:
            _add_question(command, question)
        _add_output(command, name)
        if name != "demo":
            add_reading(command, name, question)
            _add_batch(command)
    return parser


def _question(command: str) -> Question | None:
    return None if command in _OTHERS else questions.question_for(command)


def _add_question(command: argparse.ArgumentParser, question: Question) -> None:
    kinds: dict[str, dict[str, Any]] = {
        "count": {"type": count},
        "amount": {"type": amount},
        "length": {"type": length},
        "share": {"type": share},
        "labels": {"nargs": "+", "action": "extend", "metavar": "LABEL"},
        "choice": {},
        "capacity": {"type": amount_or_column},
        "switch": {"action": "store_true", "default": None},
    }
    exclusive = None
    for item in question.options:
        settings: dict[str, Any] = {"dest": _dest(item), "help": item.help, **kinds[item.kind]}
        if item.kind in ("count", "amount", "length", "share", "capacity"):
            settings["metavar"] = item.metavar or item.keyword.upper()
        if item.choices:
            settings["choices"] = item.choices
        if item.exclusive:
            exclusive = exclusive or command.add_mutually_exclusive_group(required=True)
            exclusive.add_argument(item.flag, **settings)
        else:
            command.add_argument(item.flag, required=item.required, **settings)


def _dest(item: Option) -> str:
    """Apart from the options of reading, which share some keywords with the solvers."""
    return f"asked_{item.keyword}"


def _add_output(command: argparse.ArgumentParser, name: str) -> None:
    add = command.add_argument_group("output").add_argument
    if name == "reroot":
        add(
            "-o",
            "--output",
            action="append",
            metavar="FILE",
            help="a file (.nwk and .nex pick the format), or a folder; may be repeated",
        )
        add(
            "--keep-on",
            choices=["node", "branch"],
            help="where labels and annotations stay that could belong to either",
        )
        return
    add("--json", action="store_true", help="one JSON object a line, and nothing abbreviated")
    question = _question(name)
    if question is not None:
        suffixes = TABLES.suffixes + JSON_LINES.suffixes
        if question.has_map:
            suffixes += MAPS.suffixes
        if question.has_map and question.shares_budget:
            suffixes += PRUNED_TREES.suffixes
        words = f"write {', '.join(suffixes)}; may be repeated"
        add("-o", "--output", action="append", type=ending_in(suffixes), metavar="FILE", help=words)
    if name == "demo" or (question is not None and question.has_picture):
        words = f"draw {', '.join(PICTURES.suffixes)}; or .html, a page to explore; may be repeated"
        add(
            "--plot",
            action="append",
            type=ending_in(PICTURES.suffixes + PAGES.suffixes),
            metavar="FILE",
            help=words,
        )
    if question is not None and question.has_picture:
        words = "the page loads map tiles: OpenStreetMap's, or from a URL with {z}, {x} and {y}"
        add("--basemap", nargs="?", const=True, metavar="URL", help=words)
        add("--basemap-credit", metavar="TEXT", help="what the tiles' provider asks to have shown")


def _add_batch(command: argparse.ArgumentParser) -> None:
    group = command.add_argument_group("many files and cores")
    add = group.add_mutually_exclusive_group().add_argument
    add("--jobs", type=count, default=1, metavar="N", help="work on N files at once")
    add("--scheduler", metavar="ADDRESS", help="send the files' paths to a Dask cluster")
    words = "use at most N threads, which --jobs share (one for each core)"
    group.add_argument("--threads", type=count, metavar="N", help=words)


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    argv = sys.argv[1:] if argv is None else argv
    parser = build(argv)
    if not argv:
        parser.exit(2, parser.format_help())
    given, unknown = parser.parse_known_args(argv)
    parser.prog += f" {given.command}"
    if unknown:
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    given.output, given.plot = (list(dict.fromkeys(paths)) for paths in (given.output, given.plot))
    given.stated = getattr(given, "stated", {})  # by flag, for the options that take one value
    given.asked = {}
    if (question := _question(given.command)) is not None:
        values = {item.keyword: getattr(given, _dest(item)) for item in question.options}
        given.asked = {keyword: value for keyword, value in values.items() if value is not None}
        if question.objection and (objection := question.objection(given.asked)):
            parser.error(objection)
    if given.matrix and not (question and question.takes_matrix):
        able = (name for name in questions.COMMANDS if questions.question_for(name).takes_matrix)
        parser.error(
            f"this needs edges, and a cost matrix has none; --matrix is for {', '.join(able)}"
        )
    if given.matrix and "tip_sites" in given.asked:
        parser.error("--tip-sites needs edges, and a cost matrix has none")
    if given.command == "matrix" and not (given.output or given.json):
        parser.error("say where the matrix goes, such as -o costs.csv")
    try:
        given.tiles = as_basemap(given.basemap, given.basemap_credit)
    except InputError as error:
        parser.error(str(error))
    if given.tiles is not None and set(map(suffix_of, given.plot)).isdisjoint(PAGES.suffixes):
        parser.error("--basemap is for a page; add --plot FILE.html")
    return given


def overridden(given: Namespace) -> list[str]:
    """A warning for each option that takes one value, and was given several."""
    return [
        f"{flag} takes one value, so {quote(values[-1])} is used, and not {listing(unused)}"
        for flag, values in given.stated.items()
        if (unused := [value for value in values if value != values[-1]])
    ]


def site_tokens(given: Namespace) -> dict[Option, list[str]]:
    """What was written after each option that takes labels."""
    question = _question(given.command)
    options = () if question is None else question.options
    given_options = (item for item in options if item.keyword in given.asked)
    return {item: given.asked[item.keyword] for item in given_options if item.kind == "labels"}
