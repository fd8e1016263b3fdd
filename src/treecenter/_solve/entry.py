"""What a question declares about itself. The command line and all outputs are built from this."""

from collections.abc import Callable, Mapping
from typing import Any, Literal, NamedTuple, TypeAlias

from .answer import Answer

Asked: TypeAlias = Mapping[str, Any]  # the options that were given, by keyword


class Option(NamedTuple):
    flag: str
    keyword: str  # of the solver
    kind: Literal["count", "amount", "length", "share", "labels", "switch", "choice", "capacity"]
    help: str
    metavar: str | None = None
    required: bool = False
    exclusive: bool = False  # Of a question's exclusive options, exactly one must be given.
    choices: tuple[str, ...] = ()


class Question(NamedTuple):
    command: str
    gives: str
    example: str  # the command's arguments
    solve: Callable[..., Any]  # takes a tree, and the options as keywords
    gave: Callable[[object], bool]  # whether a result is this question's
    answer: Callable[[Any, Asked], Answer]
    options: tuple[Option, ...] = ()
    shares_budget: bool = False  # whether it takes several pieces as one
    takes_matrix: bool = False
    has_map: bool = True
    has_picture: bool = True
    solve_hops: Callable[..., Any] | None = None  # where only edges are counted
    objection: Callable[[Asked], str | None] | None = None  # to options that do not go together


CANDIDATES = Option(
    "--candidates", "candidates", "labels", "where new sites may go: labels, or a file of them"
)
EXISTING = Option("--existing", "existing", "labels", "sites that are already built, likewise")
TIP_SITES = Option("--tip-sites", "tip_sites", "switch", "new sites may go only to the tips")
K = Option("-k", "k", "count", "how many new sites at most", required=True)

TIME_LIMIT = Option(
    "--time-limit",
    "time_limit",
    "amount",
    "seconds for each answer (60; on a tree without capacities, no limit)",
    "S",
)
ROUTE_TIME_LIMIT = TIME_LIMIT._replace(help="seconds for each answer (60; a tree needs no limit)")
MAX_LENGTH = Option(
    "--max-length", "max_length", "length", "the longest that the route may be, such as 12km", "L"
)
REACH = Option(
    "--radius",
    "radius",
    "length",
    "the farthest that counts as in reach, such as 10min",
    "R",
    required=True,
)
CAPACITY = Option(
    "--capacity",
    "capacity",
    "capacity",
    "the most demand that a site can serve; or a column of the sites' tables, or of the vertices'",
    "NUMBER|COLUMN",
)
FOR_SEVERAL_SITES = CANDIDATES, EXISTING, TIP_SITES, TIME_LIMIT, CAPACITY
