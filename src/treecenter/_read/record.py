"""What every reader returns: what the input states, before any column has a role."""

from dataclasses import dataclass, field
from typing import NamedTuple

from .._model.building.blocks import Blocks
from .._model.geometry import Geometry
from .._model.labels import Labels
from .._model.numbers import Floats, Ints
from .columns.table import Table

OPENSTREETMAP = "\N{COPYRIGHT SIGN} OpenStreetMap contributors (ODbL)"


class Ends(NamedTuple):
    """The vertices' labels, and each edge's two ids."""

    labels: Labels
    source: Ints
    target: Ints


class Lengths(NamedTuple):
    """Lengths that a format defines, so that there is no column to choose."""

    values: Floats
    words: str  # for the report: 'the branch lengths'
    unit: str = ""
    back: Floats | None = None  # where each way has its own. A closed way is infinitely long.


@dataclass
class Record:
    """A plain table fills only `edges`. Other formats state more."""

    edges: Table
    ends: Ends | None = None  # for each row of `edges`
    vertices: Table | None = None  # a row for each of the labels in `ends`
    crs: str | None = None  # of the vertices' coordinates
    directed: bool | None = None  # whether the format says that its edges are arcs, if it says
    lengths: Lengths | None = None
    geometry: Geometry | None = None
    is_layer: bool = False  # whether its lines meet by place, whatever the columns are named
    notes: dict[str, str] = field(default_factory=dict)  # for the report
    phylogeny: bool = False
    blocks: Blocks | None = None  # the trees, where the input lists them one by one
    left_out: Floats | None = None  # the points of the lines that the reader did not keep
    credit: str = ""  # that the data's licence asks of every output
