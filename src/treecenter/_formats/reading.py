"""What every reader is given, and what it returns."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from .._errors import InputError
from .._labels import Label, Labels
from .._numbers import Floats, Indices, Ints
from .._origin import Geometry
from .._peeling import Layout
from . import names

if TYPE_CHECKING:
    from .table import Table

NUMBERS = ("length", "offset", "demand")


@dataclass(frozen=True)
class Options:
    """The keyword arguments of `load_forest`, which documents them."""

    length: str | None = None
    offset: str | None = None
    demand: str | None = None
    vertices: Any = None
    source_column: str | None = None
    target_column: str | None = None
    id_column: str | None = None
    parent_column: str | None = None
    ignore: tuple[str, ...] = ()
    tips: bool = False
    spanning_tree: bool = False
    format: str | None = None
    header: bool | None = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    vertices_sheet: str | None = None
    layer: str | None = None
    vertices_layer: str | None = None
    snap: float = 0.0
    crs: str | None = None


@dataclass
class Reading:
    """One input being read: the options, and what there is to tell the user afterwards."""

    options: Options
    name: str = ""
    format: str = ""
    used: dict[str, str] = field(default_factory=dict)  # role -> where it came from
    found: list[str] = field(default_factory=list)  # every column or attribute
    warnings: list[str] = field(default_factory=list)
    dropped: list[tuple[Label, Label, float]] = field(default_factory=list)
    dropped_at: list[int] = field(default_factory=list)  # an id at each dropped edge

    def warn(self, message: str) -> None:
        self.warnings.append(f"{self.name}: {message}" if self.name else message)

    def wants(self, role: str) -> bool:
        return role not in self.options.ignore

    def refuse_length_name(self) -> None:
        """For an input whose lengths are in no column that could be named."""
        if self.options.length is not None and self.wants("length"):
            raise names.not_found([], self.options.length, "length")

    def of_vertices(self, name: str) -> "Reading":
        """For the vertex table: a second input, whose notes go to the same report."""
        given = self.options
        options = replace(
            given,
            format=None,
            header=None,
            delimiter=None,
            sheet=given.vertices_sheet,
            layer=given.vertices_layer,
        )
        return replace(self, options=options, name=name)

    @contextmanager
    def naming_errors(self) -> Iterator[None]:
        """Put the input's name before any error about it."""
        try:
            yield
        except InputError as error:
            if not self.name:
                raise
            glue = ", " if str(error).startswith(("line ", "row ", "sheet ", "feature ")) else ": "
            raise type(error)(f"{self.name}{glue}{error}") from None


@dataclass
class Network:
    """Any graph, as read. Vertices are ids from 0, and lengths are valid."""

    labels: Labels
    source: Ints
    target: Ints
    length: Floats | None
    place: Callable[[int], str]  # where an edge stands in the input, such as 'line 7'
    attributes: "tuple[Table, Indices] | None" = None  # a table of vertices, and each row's id
    geometry: Geometry | None = None
    blocks: tuple[Layout, Indices] | None = None  # for a file that lists trees: those, and bounds
    phylogeny: bool = False
    on_pieces: Callable[[Ints], str] | None = None  # advice, given each vertex's piece
    describe: Callable[[int], str | None] | None = None  # an unnamed vertex, in words

    def degrees(self) -> Indices:
        n = len(self.labels)
        return np.bincount(self.source, minlength=n) + np.bincount(self.target, minlength=n)
